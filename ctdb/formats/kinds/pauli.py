"""Read and write the generators of a code on qubits as Pauli strings, such as `+XZZX_`. Signs are dropped."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ctdb.errors import InputError, brief
from ctdb.formats.document import Document, LineError, numbered_lines
from ctdb.formats.exported_code import ExportedCode, only_one
from ctdb.formats.plain_text.blocks import read_rows
from ctdb.formats.raw_matrix import RawMatrix
from ctdb.formats.registry import Confidence, Format
from ctdb.formats.roles import part_in_label
from ctdb.quantum.stabilizer import StabilizerCode

_DECORATION = re.compile(
    r"(?:#|//|%).*|^[^=:\"']{0,40}(?::?=|:)|^\W*+[gGSMK]?_?\{?\d++\}?[.)]?|(?:stim\.)?Pauli\w*+|\\[a-z]++|\u2297"
)
_HEADER = re.compile(r"\s*+\d++(?:[ ,]++\d++){2}\s*+")


def as_bits(string: str) -> str:
    """Return the row (X | Z) of a Pauli string without its sign, as one run of digits."""
    return string.translate(str.maketrans("I_XYZ", "00110")) + string.translate(str.maketrans("I_XYZ", "00011"))


def _words(line: str) -> list[str]:
    """Return the words of a line without its label, its comment, its signs and its punctuation."""
    return re.findall(r"(?:[-+]i)?(\w++)", _DECORATION.sub(" ", line))


def _strings(line: str) -> list[str]:
    """Return the Pauli strings on a line that has nothing else. Single letters make one string."""
    words = _words(line)
    if not all(re.fullmatch("[IXYZ_]++", word) for word in words) or not (
        words[1:] or re.search(r"[-+\w][IXYZ_]", line)
    ):
        return []
    return ["".join(words)] if {*map(len, words)} == {1} else words


def recognize(document: Document) -> Confidence:
    """Pauli strings must outnumber the lines that may be rows of numbers."""
    lines = [
        line for line in document.sample.split("\n")[:200] if not _HEADER.fullmatch(line) or not document.flags.quantum
    ]
    votes = sum(1 if _strings(line) else -bool(re.search(r"\d\W{0,3}\d\W{0,3}\d", line)) for line in lines)
    return Confidence.SIGNATURE.given(votes > 0 and not document.has(r'\A\W*?\{\s*+"|\\begin'))


def read(document: Document) -> Iterator[RawMatrix]:
    for raw in read_rows(_as_rows(document), replace(document.flags, quantum=True, digits=True)):
        raw.facts.q, raw.facts.is_stabilizer = 2, True
        raw.facts.called *= raw.facts.called == "logical"
        yield raw


def _as_rows(document: Document) -> Iterator[tuple[int, str]]:
    """Yield the lines with (X | Z) for each string. No gap ends a code while its generators are all X, or all Z."""
    letters: set[str] = set()
    for number, line in numbered_lines(document.text):
        strings = _strings(line)
        is_logical = part_in_label(re.split("[=:]", line)[0]) == "logical"
        if strings and not is_logical:
            if strings[1:] and not re.search("[-+,;\"']", line) and line.strip() != document.text.strip():
                raise LineError(number, "write each Pauli string without spaces, and put commas between several")
            letters |= set("".join(strings)) - {"I", "_"}
            yield from ((number, as_bits(string)) for string in strings)
        elif not is_logical and len(re.findall("[IXYZ_]", text := "".join(_words(line)))) > max(1, 0.55 * len(text)):
            raise LineError(number, f"{brief(line.strip())} is no Pauli string. If it is a title, begin it with #.")
        elif not strings and (len(letters) != 1 or is_logical or document.flags.split or re.search(r"\d, ?\d", line)):
            letters = letters if line.lstrip().startswith("#") and not is_logical else set()
            is_kept = _HEADER.fullmatch(line) or not line.strip() or line.lstrip().startswith("#")
            yield number, line if is_kept else f"# {line}"


def write(codes: Iterable[ExportedCode]) -> Iterator[str]:
    """Write one generator to a line, and no comment, so that each line is what `stim.PauliString` takes."""
    code = only_one(codes, "a file of Pauli strings").entry.code
    if not isinstance(code, StabilizerCode) or code.q != 2:
        raise InputError(f"Pauli strings are for codes on qubits, and this code is over GF({code.q})")
    yield from (f"+{string}\n" for string in code.paulis() or ["I" * code.n])


FORMAT = Format(recognize, read, write, (".pauli",))
