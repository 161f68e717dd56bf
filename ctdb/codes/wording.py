"""The words for a family or a step of a construction, wherever ctdb prints them.

They are here and not beside the constructors, because `show` and `query` print them without loading any arithmetic.
A constructor that is not listed is worded from its name, so every recipe has words.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ctdb.codes.construction import Construction


class Wording(NamedTuple):
    """The words for one constructor. Those that are empty follow from its name.

    Attributes:
        noun: What its code is called.
        step: The step that calls it. {0} and {1} are the first parts, and {all} lists them all.
            The other fields count the change of length.
        detail: The place of the argument that tells its codes apart, and the words for that argument.
    """

    noun: str = ""
    step: str = ""
    detail: tuple[int, str] | None = None


_BY_FAMILY = {
    "append-columns": Wording("lengthened code", "append {columns} to {0}"),
    "bch": Wording(detail=(2, "designed distance {}")),
    "circulant": Wording(detail=(1, "blocks of size {}")),
    "concatenate": Wording("concatenated code", "concatenate outer {0} with inner {1}"),
    "constacyclic": Wording(detail=(2, "generator {}")),
    "construction-x": Wording(step="Construction X on {0}, subcode {1}, tail {2}"),
    "css": Wording(step="CSS code of {all}"),
    "cyclic": Wording(detail=(2, "generator {}")),
    "extend": Wording("extended code", "extend {0}"),
    "generalized-concatenate": Wording(
        "generalized concatenated code", "generalized concatenation of outer {outers} with inner {inners}"
    ),
    "goppa": Wording(detail=(2, "polynomial {}")),
    "hermitian": Wording(detail=(1, "pole order up to {}")),
    "hull": Wording("hull"),
    "hypergraph-product": Wording(step="hypergraph product of {all}"),
    "juxtapose": Wording("juxtaposed code", "juxtapose {all}"),
    "pad": Wording("padded code", "pad {0} with {zeros}"),
    "permute": Wording("permuted code", "permute {0}"),
    "polynomial": Wording(detail=(2, "generator {}")),
    "product": Wording(step="product of {all}"),
    "projective-reed-muller": Wording(detail=(2, "degree {}")),
    "puncture": Wording("punctured code", "puncture {0} at {positions}"),
    "quantum-concatenate": Wording("concatenated code", "concatenate outer {0} with inner {1}"),
    "quantum-construction-x": Wording(step="quantum Construction X on {all}"),
    "quantum-direct-sum": Wording("direct sum", "direct sum of {all}"),
    "quantum-pad": Wording("lengthened code", "lengthen {0} by {positions}"),
    "quantum-puncture": Wording("punctured code", "puncture {0} at {positions}"),
    "quantum-puncture-pure": Wording("punctured code", "puncture the pure code {0} at {positions}"),
    "quantum-shorten": Wording("shortened code", "shorten {0} at {positions}, by its puncture code"),
    "quantum-subcode": Wording("subcode", "subcode of {0}"),
    "reed-muller": Wording(detail=(2, "order {}")),
    "shorten": Wording("shortened code", "shorten {0} at {positions}"),
    "steane-enlargement": Wording("enlarged CSS code", "Steane's enlargement of {0} by {1}"),
    "subcode": Wording("subcode"),
    "subfield-subcode": Wording("subfield subcode"),
    "sum": Wording(step="sum of {all}"),
    "toric": Wording(detail=(1, "vertices {}")),
    "u-u-plus-v": Wording("(u | u + v) code", "(u | u + v) with u in {0}, v in {1}"),
    "universe": Wording("whole space"),
}

_HYPHENATED = re.compile(r"\b(reed solomon|reed muller|tamo barg|quasi \w+|quadratic residue|zero sum)\b")
_CAPITALIZED = re.compile(
    r"\b(barg|cartesian|construction|golay|goppa|hamming|hermitian|kitaev|klein|muller|reed|schur|solomon|suzuki|tamo)\b"
)
_INITIALS = re.compile(r"\b(ag|bch|css|ldpc|[bxy]x?[0-9]*u?)\b")
_SHORT_AND_PLAIN = re.compile(r"[\w^*+\-()\[\], ]{1,28}", re.ASCII)


def wording_of(family: str) -> Wording:
    """The table's entry for a family, which is empty if there is none."""
    return _BY_FAMILY.get(family, Wording())


def _spelled(name: str) -> str:
    """The name of a constructor or a family as prose."""
    words = _HYPHENATED.sub(lambda match: match[0].replace(" ", "-"), re.sub("[_-]", " ", name))
    words = _CAPITALIZED.sub(lambda match: match[0].title(), words)
    return _INITIALS.sub(lambda match: match[0].upper(), words)


def family_in_words(family: str) -> str:
    """What a member of a family is called.

    >>> [family_in_words(family) for family in ("puncture", "extended-reed-solomon", "construction-xx")]
    ['punctured code', 'extended Reed-Solomon code', 'Construction XX code']
    """
    return wording_of(family).noun or f"{_spelled(family)} code"


def _listed(parts: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def _counted(number: int | None, noun: str) -> str:
    return f"some {noun}s" if number is None else f"{number:,} {noun}{'' if number == 1 else 's'}"


def _member_in_words(call: Construction) -> str:
    """The words for a call that takes no code."""
    if call.name == "linear_code":
        return "parity-check matrix" if call.keywords.get("parity_check") else "generator matrix"
    words = "extended " * bool(call.keywords.get("extended")) + family_in_words(call.family)
    if detail := wording_of(call.family).detail:
        place, phrase = detail
        value = call.arguments[place] if place < len(call.arguments) else call.keywords.get("polynomial", "")
        if _SHORT_AND_PLAIN.fullmatch(str(value)):
            return f"{words}, {phrase.format(value)}"
    return words


def name_by_parameters(q: int, n: int, k: int, d: int) -> str | None:
    """The name of the only code with these parameters, up to equivalence, for the common inner codes and tails.

    >>> name_by_parameters(2, 8, 7, 2), name_by_parameters(2, 8, 4, 4), name_by_parameters(2, 8, 4, 3)
    ('zero-sum code', 'extended Hamming code', None)
    """
    if k == n:
        return family_in_words("universe")
    if (k, d) == (1, n):
        return family_in_words("repetition")
    if (k, d) == (n - 1, 2):
        return family_in_words("zero-sum")
    return f"extended {family_in_words('hamming')}" if (q, n, d) == (2, 2 ** (n - k - 1), 4) else None


def step_in_words(call: Construction, parts: Sequence[str], places: int | None) -> str:
    """The words for a call whose parts go by these names, and whose length differs from its first part's by `places`.

    >>> from ctdb.codes.recipe_parser import parse
    >>> step_in_words(parse("shorten(golay_code(2), [0, 5])"), ["#1"], 2)
    'shorten #1 at 2 positions'
    >>> step_in_words(parse("bch_code(2, 15, 5)"), [], None)
    'BCH code, designed distance 5'
    """
    if not parts:
        return _member_in_words(call)
    preposition = "on" if call.name.startswith("construction_") else "of"
    phrase = wording_of(call.family).step or f"{_spelled(call.name)} {preposition} {{all}}"
    outers = call.arguments[0] if call.arguments else None
    levels = len(outers) if isinstance(outers, list) else len(parts) // 2
    tails = f", and tails {', '.join(parts[2 * levels :])}" if parts[2 * levels :] else ""
    return phrase.format(
        *parts,
        *"???",  # for a damaged recipe with too few parts
        all=_listed(parts),
        outers=", ".join(parts[:levels]),
        inners=", ".join(parts[levels : 2 * levels]) + tails,
        positions=_counted(places, "position"),
        columns=_counted(places, "column"),
        zeros=_counted(places, "zero"),
    )
