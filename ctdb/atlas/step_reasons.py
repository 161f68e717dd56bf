"""Why the distance of a step follows from the distances of its parts."""

from collections.abc import Sequence

from ctdb.codes.construction import Construction

_OF_FAMILIES = {
    "bch": "the BCH bound holds for its consecutive zeros",
    "extended-reed-solomon": "a nonzero polynomial has fewer than k roots",
    "hamming": "no two columns of its checks are dependent",
    "reed-muller": "a polynomial of that degree is 0, or nonzero that often",
    "reed-solomon": "a nonzero polynomial has fewer than k roots",
    "repetition": "all the symbols of a word are equal",
    "simplex": "every hyperplane misses that many of its columns",
    "zero-sum": "one nonzero symbol cannot have the sum 0",
}


def _bound(call: Construction, q: int, distances: Sequence[int], places: int) -> tuple[int, str] | None:
    """The bound for a call whose parts have these distances, and its argument. The length changes by `places`."""
    match call.family, distances:
        case "shorten" | "subcode" | "pad" | "permute", [d]:
            return d, f"{d}, since each word has the weight of a word of its part"
        case "quantum-pad", [d]:
            return d, f"{d}, since no logical operator needs the new places"
        case "puncture" | "quantum-puncture" | "quantum-puncture-pure", [d]:
            return d - places, f"{d} - {places}, since a word loses at most 1 at each position"
        case "extend", [d] if q == 2 and d % 2:
            return d + 1, f"{d} + 1, since the parity bit makes every weight even"
        case "concatenate", [outer, inner]:
            return outer * inner, f"{outer} * {inner}, since each nonzero outer symbol becomes a nonzero inner word"
        case "product", [a, b]:
            return a * b, f"{a} * {b}, since every row and every column of a word is a word of a factor"
        case "juxtapose", [a, b]:
            return a + b, f"{a} + {b}, since a nonzero word is nonzero in both parts"
        case "direct-sum", [a, b]:
            return min(a, b), f"min({a}, {b}), since a nonzero word is nonzero in one of the parts"
        case "u-u-plus-v", [u, v]:
            return min(2 * u, v), f"min(2 * {u}, {v}), since a word is (u | u), or else weighs at least as much as v"
        case "construction-x", [d, sub, tail]:
            return min(sub, d + tail), f"min({sub}, {d} + {tail}), since a word outside the subcode has a nonzero tail"
        case "generalized-concatenate", [_, _, *_] if len(call.arguments) == 2 and not call.keywords:
            levels = list(zip(distances, distances[len(distances) // 2 :], strict=False))
            products = ", ".join(f"{outer} * {inner}" for outer, inner in levels)
            since = "at the first level with a nonzero outer word, each nonzero symbol gives a nonzero inner word"
            return min(outer * inner for outer, inner in levels), f"min({products}), since {since}"
    return None


def reason(call: Construction, q: int, d: int, of_parts: Sequence[int], places: int, method: str | None) -> str:
    """Say why a step over GF(q) has distance at least d: by a formula if one gives d, or else by what proved it.

    >>> from ctdb.codes.recipe_parser import parse
    >>> reason(parse("puncture(golay_code(2), [0, 5])"), 2, 5, [7], 2, None)
    'd >= 7 - 2, since a word loses at most 1 at each position'
    >>> reason(parse("puncture(golay_code(2), [0, 5])"), 2, 6, [7], 2, "a search")
    'd >= 6 (a search)'
    """
    if (bound := _bound(call, q, of_parts, places)) and bound[0] == d:
        return f"d >= {bound[1]}"
    if method:
        return f"d >= {d} ({method})"
    since = _OF_FAMILIES.get(call.family)
    return f"d >= {d}, since {since}" if since else f"d >= {d}, by the theorem on this construction"
