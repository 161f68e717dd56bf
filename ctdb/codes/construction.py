"""The call of a constructor that made a code, and how it prints as a recipe.

Every recipe that ctdb writes is printed here. The module needs no arithmetic, so it is quick to import.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

MAX_DIGITS = 80
"""The most characters that a number in a recipe may have, counting its sign."""


@dataclass(frozen=True)
class Verbatim:
    """An argument that prints as the given text, without quotes."""

    recipe: str


@dataclass(frozen=True, eq=False)
class Construction:
    """A constructor's name and arguments. Its `str` is the recipe.

    An argument is a number, text, None, a range, a list of arguments, another `Construction`, or anything that
    has a `recipe`, such as a code.

    >>> print(Construction("shorten", (Construction("golay_code", (2,), {"extended": True}), range(3))))
    shorten(golay_code(2, extended=True), range(3))
    >>> print(Construction("puncture", (Verbatim("#1"), range(1, 9, 2))))
    puncture(#1, range(1, 9, 2))
    """

    name: str
    arguments: tuple[Any, ...]
    keywords: dict[str, Any] = field(default_factory=dict)

    @property
    def family(self) -> str:
        """The constructor's name without `_code`, and with hyphens."""
        return self.name.removesuffix("_code").replace("_", "-")

    @property
    def label(self) -> str | None:
        """The label in a call of `stored`, and None for any other call."""
        return str(self.arguments[0]) if self.name == "stored" and self.arguments else None

    @cached_property
    def parts(self) -> list[Construction]:
        """The calls among the arguments, in lists too, in the order in which they print."""
        return list(_calls([*self.arguments, *self.keywords.values()]))

    def with_parts(self, parts: Iterable[Any]) -> Construction:
        """The same call, with these values in place of its parts."""
        remaining = iter(parts)

        def replaced(value: Any) -> Any:
            if isinstance(value, list):
                return [replaced(item) for item in value]
            return next(remaining) if isinstance(value, Construction) else value

        arguments = tuple(map(replaced, self.arguments))
        return Construction(self.name, arguments, {name: replaced(value) for name, value in self.keywords.items()})

    @cached_property
    def depth(self) -> int:
        """An upper bound on how deep the recipe's brackets nest."""
        return _depth([*self.arguments, *self.keywords.values()])

    def __str__(self) -> str:
        keywords = [f"{name}={_text(value)}" for name, value in self.keywords.items()]
        return f"{self.name}({', '.join([*map(_text, self.arguments), *keywords])})"


def rows_in_recipe(q: int, rows: list[list[int]]) -> list[Any]:
    """A matrix as an argument. For q <= 10 each row is text, which is shorter."""
    return ["".join(map(str, row)) for row in rows] if q <= 10 else rows


def _calls(values: list[Any]) -> Iterator[Construction]:
    for value in values:
        if isinstance(value, list):
            yield from _calls(value)
        elif isinstance(value, Construction):
            yield value


def _depth(value: Any) -> int:
    if isinstance(value, list):
        return 1 + max(map(_depth, value), default=0)
    if value is None or isinstance(value, int | float | str):
        return 0
    if isinstance(value, range):
        return 1
    call = value if isinstance(value, Construction) else value._construction
    return call.depth if call else 3  # A bare matrix prints as a call around a list of lists.


def _text(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_text, value))}]"
    if isinstance(value, str):
        return json.dumps(value)
    if value is None or isinstance(value, int | float | Construction):
        return str(value)
    if isinstance(value, range):
        return f"range({value.stop})" if (value.start, value.step) == (0, 1) else repr(value)
    return str(value.recipe)
