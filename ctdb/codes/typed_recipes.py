"""Building a recipe that a user has typed, with a note on numbers that may be meant as octal.

A stored recipe has every number in decimal, however it was typed. So the note is never given for one of those.
"""

import logging
import re
from collections.abc import Iterator
from typing import Any

from ctdb.codes import recipes
from ctdb.codes.construction import Construction
from ctdb.codes.linear import LinearCode
from ctdb.codes.recipe_parser import parse

_POLYNOMIALS_AT = {"circulant_code": 2, "constacyclic_code": 2, "cyclic_code": 2, "orbit_code": 1, "polynomial_code": 2}
"""The constructors that take an integer as a binary polynomial, each with the place of that argument."""


def build(recipe: str, stored: recipes.Lookup | None = None) -> LinearCode | Any:
    """Build the code that a recipe names.

    A recipe is the text of a call of a constructor, as `code.recipe` gives it. Its arguments are numbers, text in
    quotes, True, False, None, lists, `range(...)` and further recipes. The text is parsed and never evaluated, so it
    can do no arithmetic and can call nothing else. A recipe gives the same code in every release.

    Args:
        recipe: The text, such as `extend(bch_code(2, 15, 5))`. Its brackets may nest 100 deep.
        stored: A function from a label or name to a code, which answers each `stored("LABEL")` in the recipe.
            `Database.build` supplies one.

    Returns:
        The code, with what its construction proves about its distance. A quantum code is a `StabilizerCode`.

    Examples:
        >>> import ctdb
        >>> ctdb.build("extend(bch_code(2, 15, 5))")
        <[16, 7, 6] extended code over GF(2)>
        >>> ctdb.build('dual(stored("mine"))', {"mine": ctdb.repetition_code(2, 4)}.__getitem__)
        <[4, 3, 2] dual code over GF(2)>
    """
    code = recipes.build(recipe, stored)
    prefixed = {int(text, 0) for text in re.findall(r"(?i)\b0(?:b[01]+|o[0-7]+|x[0-9a-f]+)\b", recipe)}
    for numbers in _polynomial_numbers(parse(recipe)):
        decimals = [str(number) for number in numbers if number > 7 and number not in prefixed]
        if decimals and not re.search("[89]", "".join(decimals)) and not re.search(rf"\b0+{decimals[0]}\b", recipe):
            message = "%s is read as a decimal number. If it is octal, as in most tables, write 0o%s%s."
            others = ", and the others likewise" * (len(decimals) > 1)
            logging.getLogger("ctdb").warning(message, decimals[0], decimals[0], others)
    return code


def _polynomial_numbers(call: Construction) -> Iterator[list[int]]:
    """For each call in a recipe over GF(2), the integers among its polynomials."""
    if call.name in _POLYNOMIALS_AT and [*call.arguments, call.keywords.get("q")][0] == 2:
        by_name = [value for name, value in call.keywords.items() if name.startswith("polynomial")]
        yield _integers([*call.arguments[_POLYNOMIALS_AT[call.name] :][:1], *by_name])
    for part in call.parts:
        yield from _polynomial_numbers(part)


def _integers(value: Any) -> list[int]:
    return [n for item in value for n in _integers(item)] if isinstance(value, list) else [value] * (type(value) is int)
