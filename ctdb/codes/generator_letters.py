"""The letters that papers use for the field's generator, which ctdb calls a: w, omega and alpha.

Any of them may also be a variable, and a recipe never changes its meaning. So a letter stands for the generator only in
a call that has no meaning otherwise.
"""

import inspect
import re
from collections.abc import Callable
from typing import Any, TypeVar

from ctdb.algebra.expressions import UnknownLetter

Answer = TypeVar("Answer")

_LETTER = re.compile("(?<![A-Za-z_])[aw](?![A-Za-z0-9_])|[\N{GREEK SMALL LETTER ALPHA}\N{GREEK SMALL LETTER OMEGA}]")


def call_with_any_letter(function: Callable[..., Answer], bound: inspect.BoundArguments) -> Answer:
    """Call a constructor. If it meets an unknown letter, write the generator as a in `bound`, and call it again.

    Two different letters, such as a and w, may be two elements, so those stay refused.
    """
    letters: set[str] = set()

    def respelled(value: Any) -> Any:
        if isinstance(value, str):
            letters.update(_LETTER.findall(value))
            return _LETTER.sub(lambda match: "a*" if value[match.end() :][:1].isalpha() else "a", value)
        return list(map(respelled, value)) if isinstance(value, list) else value

    try:
        return function(*bound.args, **bound.kwargs)
    except UnknownLetter as error:
        bound.arguments.update({name: respelled(value) for name, value in bound.arguments.items()})
        if len(letters) != 1 or "a" in letters:
            raise
        try:
            return function(*bound.args, **bound.kwargs)
        except UnknownLetter:
            raise error from None
