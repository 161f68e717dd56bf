"""The parameters of the steps that change one code, where they follow from that code's without any arithmetic."""

from collections.abc import Callable
from typing import NamedTuple

from ctdb.codes.construction import Construction
from ctdb.kinds import LINEAR


class StepParameters(NamedTuple):
    """The parameters of an [n, k] code over GF(q) whose distance is at least d."""

    q: int
    n: int
    k: int
    d: int
    kind: str = LINEAR


def is_shortening(call: Construction) -> bool:
    """Whether a call is `subcode(shorten(code, positions), k)`, by which a plan shortens to a known dimension."""
    return call.name == "subcode" and [(part.name, len(part.parts)) for part in call.parts] == [("shorten", 1)]


def _number(call: Construction) -> int | None:
    """The last argument if it is a number, or its size if it is a list of numbers. Any other form gives None."""
    last = None if call.keywords else call.arguments[-1]
    if isinstance(last, int) and call.name in ("subcode", "pad"):
        return last
    return len(set(last)) if isinstance(last, list) and all(isinstance(x, int) for x in last) else None


def by_rule(
    call: Construction, parameters_of: Callable[[Construction], StepParameters | None]
) -> StepParameters | None:
    """The parameters of a call's code, or None if it takes the code's matrix to tell them."""
    if call.name not in ("subcode", "puncture", "pad", "extend") or len(call.parts) != 1:
        return None
    shortened = _number(call.parts[0]) if is_shortening(call) else 0
    number = 1 if call.name == "extend" else _number(call)
    if shortened is None or not number:
        return None
    parent = parameters_of(call.parts[0].parts[0] if is_shortening(call) else call.parts[0])
    if parent is None or parent.k == 0:
        return None
    q, n, k, d, _ = parent
    if call.name == "subcode":
        return StepParameters(q, n - shortened, number, d)
    if call.name == "puncture":
        return StepParameters(q, n - number, k, d - number) if number < d else None
    if call.name == "pad":
        return StepParameters(q, n + number, k, d)
    return StepParameters(q, n + 1, k, d + d % 2) if q == 2 else None
