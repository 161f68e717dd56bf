"""The classical bounds on the best distance of a linear [n, k] code over GF(q), for 1 <= k <= n.

V(n, t) is the number of vectors of length n and weight at most t. See Huffman and Pless, Fundamentals of
Error-Correcting Codes, chapter 2.
"""

from bisect import bisect_left
from collections.abc import Callable
from functools import lru_cache, partial
from math import comb, exp, inf, isqrt, log, log1p

from ctdb.algebra.counting import ball_volume, log_choose
from ctdb.codes.standing import linear_programming

# Within ctdb's limits, each logarithm in this module is below 3e6 and has an error below 1e-8.
# So two that differ by more than this are in the right order.
_TOO_CLOSE = 1e-6


def _largest(holds: Callable[[int], bool], low: int, high: int) -> int:
    """The largest number in low..high that satisfies `holds`, which is true from `low` up to some point."""
    return low + bisect_left(range(low + 1, high + 1), True, key=lambda x: not holds(x))


@lru_cache(maxsize=2**16)
def _log_volume(q: int, n: int, t: int) -> float:
    """log V(n, t), for t <= n(q - 1)/q. There the terms of the sum grow, so it is added up from the last one."""
    total = 1.0
    term = 1.0
    for i in range(t, 0, -1):
        term *= i / ((n - i + 1) * (q - 1))
        total += term
        if term < 1e-15:
            break
    return log_choose(n, t) + t * log(q - 1) + log(total)


def _compare_volume(q: int, n: int, t: int, r: int) -> int:
    """The sign of V(n, t) - q^r, for r < n. It is exact, since close cases are decided with integers."""
    if t * q > n * (q - 1):
        return 1  # past the median weight, V(n, t) > q^n / 2
    if q == 2 and n == 2 * t + 1:
        return int(r < n - 1)  # by symmetry, V(n, t) = 2^(n - 1)
    gap = _log_volume(q, n, t) - r * log(q)
    difference = gap if abs(gap) > _TOO_CLOSE else ball_volume(q, n, t) - q**r
    return int(difference > 0) - int(difference < 0)


def singleton(q: int, n: int, k: int) -> int:
    """The Singleton bound: d <= n - k + 1."""
    return n - k + 1


def plotkin(q: int, n: int, k: int) -> int:
    """The Plotkin bound: d is at most the mean weight of the non-zero codewords.

    The floor of that mean is the same for all k >= 40.
    """
    words: int = q ** min(k, 40)
    return n * (q - 1) * (words // q) // (words - 1)


def griesmer(q: int, n: int, k: int) -> int:
    """The Griesmer bound: the largest d with d + ceil(d / q) + ... + ceil(d / q^(k - 1)) <= n."""

    def fits(d: int) -> bool:
        length = 0
        terms_left = k
        while terms_left and d > 1:
            length += d
            terms_left -= 1
            d = -(-d // q)
        return length + terms_left <= n  # each remaining term is 1

    return _largest(fits, 1, n - k + 1)


def hamming(q: int, n: int, k: int) -> int:
    """The Hamming (sphere-packing) bound: the balls of radius (d - 1) // 2 around the codewords are disjoint.

    For an even d, the bound is applied to the punctured code, whose balls have the same radius.
    """

    def packs(d: int) -> bool:
        length = n - 1 + d % 2
        return _compare_volume(q, length, (d - 1) // 2, length - k) <= 0

    return n if k == 1 else _largest(packs, 1, n - k + 1)


def gilbert_varshamov(q: int, n: int, k: int) -> int:
    """The Gilbert-Varshamov lower bound: a code of distance d exists if V(n - 1, d - 2) < q^(n - k)."""
    return n if k == 1 else _largest(lambda d: _compare_volume(q, n - 1, d - 2, n - k) < 0, 1, n - k + 1)


def elias_allows(q: int, n: int, k: int, d: int) -> bool:
    """Whether the Elias bound allows an [n, k, d] code.

    Let r = n (q - 1) / q. Some ball of radius w holds at least q^k V(n, w) / q^n codewords.
    If w <= r and w^2 - 2 r w + r d > 0, then no such ball holds more than r d / (w^2 - 2 r w + r d).
    The logarithm of the bound is convex in w, so w falls from its largest value for as long as that helps.
    """
    qr = n * (q - 1)
    largest = (qr - isqrt(max(0, qr * (qr - q * d)))) // q
    least_room = inf
    for w in range(largest, -1, -1):
        denominator = q * w * w - 2 * qr * w + qr * d
        if denominator <= 0:
            continue
        room = log(qr * d / denominator) + (n - k) * log(q) - _log_volume(q, n, w)
        if room < -_TOO_CLOSE:
            return False
        if room < _TOO_CLOSE and qr * d * q ** (n - k) < denominator * ball_volume(q, n, w):
            return False
        if room > least_room:
            break
        least_room = room
    return True


def johnson_allows(q: int, n: int, k: int, d: int) -> bool:
    """Whether the Johnson bound allows an [n, k, d] code.

    It adds to the Hamming bound the vectors at distance t + 1 from the code, where t = (d - 1) // 2.
    Each of them is at that distance from at most `sharing` codewords.
    For an odd d, a codeword of weight d is at distance t from C(d, t) of the vectors of weight t + 1.
    """
    if q == 2 and d % 2 == 0:
        return johnson_allows(q, n - 1, k, d - 1)
    t = (d - 1) // 2
    if t * q > n * (q - 1) or d == 1:
        return True
    sharing = n * (q - 1) // (t + 1) if d % 2 else n // (t + 1)
    log_ball = _log_volume(q, n, t)
    log_sphere = log_choose(n, t + 1) + (t + 1) * log(q - 1)
    if log_ball + log1p(exp(log_sphere - log_ball) / sharing) < (n - k) * log(q) - _TOO_CLOSE:
        return True  # there is room even for the whole sphere, so the large integers are not needed
    outside = comb(n, t + 1) * (q - 1) ** (t + 1)
    if d % 2:
        words_of_weight_d = 1
        for i in range(t, -1, -1):
            words_of_weight_d = words_of_weight_d * (n - i) * (q - 1) // (d - i)
        outside = max(0, outside - comb(d, t) * words_of_weight_d)
    return bool(ball_volume(q, n, t) * sharing + outside <= q ** (n - k) * sharing)


def delsarte_allows(q: int, n: int, k: int, d: int) -> bool:
    """Whether Delsarte's linear-programming bound allows an [n, k, d] code. It is not tried on a long code."""
    return n > linear_programming.LONGEST or q**k <= linear_programming.sizes(q, n)[d - 1]


def _lowered(allows: Callable[[int], bool], d: int) -> int:
    """Lower d until it is allowed, in steps that double. The distance just above the result is always excluded."""
    if allows(d):
        return d
    step = 1
    while d - step > 1 and not allows(d - step):
        d -= step
        step *= 2
    return _largest(allows, max(1, d - step), d - 1)


def upper_bound(q: int, n: int, k: int) -> tuple[int, str]:
    """The least of the upper bounds, and the name of the simplest one that gives it.

    >>> upper_bound(2, 23, 12), upper_bound(5, 31, 3), upper_bound(2, 1000, 500)
    ((7, 'Hamming bound'), (25, 'Plotkin bound'), (203, 'Elias bound'))
    """
    if n <= q + 1 or k in (1, n - 1, n):
        return singleton(q, n, k), "Singleton bound"  # an MDS code meets it
    values = [(bound(q, n, k), bound.__name__) for bound in (singleton, plotkin, griesmer, hamming)]
    d, name = min(values, key=lambda pair: pair[0])
    name = f"{name.title()} bound"
    if k == 2:
        return d, name  # a code meets the Griesmer bound
    for allows, other_name in (
        (elias_allows, "Elias bound"),
        (johnson_allows, "Johnson bound"),
        (delsarte_allows, "linear-programming bound"),
    ):
        if (lowered := _lowered(partial(allows, q, n, k), d)) < d:
            d = lowered
            name = other_name
    return d, name
