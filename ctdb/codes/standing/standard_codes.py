"""The distance that a standard family reaches in any cell. Outside the tables, a code is compared with it."""

from functools import lru_cache
from itertools import count

from ctdb.limits import MAX_ENTRIES


@lru_cache(maxsize=4096)
def standard_code(q: int, n: int, k: int) -> tuple[int, str]:
    """The distance and the family of an [n, k] code that ctdb builds, found with no matrix. It may be 0, for none.

    Up to length q + 1 this is a Reed-Solomon code. A longer one is a primitive BCH code, shortened. Its zeros are
    z^j for as many consecutive j, from 0 or from 1, as n - k checks allow. Each conjugate of a zero takes a check.

    >>> standard_code(256, 10, 6), standard_code(2, 1000, 900)
    ((5, 'Reed-Solomon'), (21, 'BCH'))
    """
    if n <= q + 1:
        return n - k + 1, "Reed-Solomon"
    degree = next(m for m in count(2) if q**m > n)
    length = q**degree - 1
    if length**2 > MAX_ENTRIES:
        return 0, "BCH"
    best = 0
    for first in (0, 1):
        zeros: set[int] = set()
        for j in range(first, length):
            zeros.update(j * q**i % length for i in range(degree))
            if len(zeros) > n - k:
                break
            best = max(best, j - first + 2)
    return best, "BCH"
