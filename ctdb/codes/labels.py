"""The form of a code's label, and the references `stored("LABEL")` in the text of a recipe.

These functions are for recipes that ctdb has printed, where a reference always has a whole label in double quotes.
They search the text and do not parse it, so they are quick and need no arithmetic.
"""

import re
from collections.abc import Callable

LABEL = re.compile(r"q?[0-9]+\.[0-9]+\.[0-9]+\.[a-z2-7]{12}")
"""A label, as `Code.label` makes it: the letter q for a quantum code, then q, n, k and twelve characters of a hash."""

_REFERENCE = re.compile(rf'stored\("({LABEL.pattern})"\)')


def stored_labels(recipe: str) -> list[str]:
    """The labels of the stored codes that a recipe refers to, in order.

    >>> stored_labels('dual(stored("2.3.2.azgsewvg55x7"))')
    ['2.3.2.azgsewvg55x7']
    """
    return _REFERENCE.findall(recipe)


def replace_stored(recipe: str, text_of: Callable[[str], str | None]) -> str:
    """The recipe with each reference replaced by `text_of(label)`. A reference stays where that is None.

    >>> replace_stored('dual(stored("2.3.2.azgsewvg55x7"))', {"2.3.2.azgsewvg55x7": "zero_sum_code(2, 3)"}.get)
    'dual(zero_sum_code(2, 3))'
    """
    return _REFERENCE.sub(lambda reference: text_of(reference[1]) or reference[0], recipe)
