"""Why the distance of a step follows from the distances of its parts."""

from collections.abc import Sequence

from ctdb.codes.construction import Construction
from ctdb.codes.wording import wording_of

_KEEP_DISTANCE = ("shorten", "subcode", "pad", "permute", "quantum-pad")


def _bound(call: Construction, d: Sequence[int], places: int) -> tuple[str, int] | None:
    """The formula for a call whose parts have the distances d, and its value. The length changes by `places`."""
    match call.family, d:
        case family, [first] if family in _KEEP_DISTANCE:
            return str(first), first
        case "puncture" | "quantum-puncture" | "quantum-puncture-pure", [first]:
            return f"{first} - {places}", first - places
        case "extend", [first] if first % 2:
            return f"{first} + 1", first + 1
        case "concatenate" | "quantum-concatenate" | "product", [first, second]:
            return f"{first} * {second}", first * second
        case "juxtapose", [first, second]:
            return f"{first} + {second}", first + second
        case "direct-sum", [first, second]:
            return f"min({first}, {second})", min(first, second)
        case "u-u-plus-v", [u, v]:
            return f"min(2 * {u}, {v})", min(2 * u, v)
        case "construction-x", [code, subcode, tail]:
            return f"min({subcode}, {code} + {tail})", min(subcode, code + tail)
        case "generalized-concatenate", [_, _, *_] if len(call.arguments) == 2 and not call.keywords:
            levels = list(zip(d[: len(d) // 2], d[len(d) // 2 :], strict=False))
            products = ", ".join(f"{outer} * {inner}" for outer, inner in levels)
            return f"min({products})", min(outer * inner for outer, inner in levels)
    return None


def reason(call: Construction, q: int, d: int, of_parts: Sequence[int], places: int, method: str | None) -> str:
    """Say why a step over GF(q) has distance at least d: by a formula if one gives d, or else by what proved it.

    >>> from ctdb.codes.recipe_parser import parse
    >>> reason(parse("puncture(golay_code(2), [0, 5])"), 2, 5, [7], 2, None)
    'd >= 7 - 2, since a word loses at most 1 at each position'
    >>> reason(parse("puncture(golay_code(2), [0, 5])"), 2, 6, [7], 2, "a search")
    'd >= 6 (a search)'
    """
    since = wording_of(call.family).since
    bound = _bound(call, of_parts, places) if q == 2 or call.family != "extend" else None
    if bound and bound[1] == d:
        return f"d >= {bound[0]}, since {since}"
    if method:
        return f"d >= {d} ({method})"
    return f"d >= {d}, " + (f"since {since}" if since and not call.parts else "by the theorem on this construction")
