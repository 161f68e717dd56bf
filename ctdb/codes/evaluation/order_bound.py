"""The order (Feng-Rao) bound on the distance of an evaluation code, computed from its points.

See Andersen and Geil, "Evaluation codes from order domain theory", 2008.
"""

import numpy as np

from ctdb.algebra import matrices
from ctdb.algebra.fields import Field, Symbols
from ctdb.algebra.values import monomial_values
from ctdb.ideals.vanishing import buchberger_moeller

_MAX_WORK = 2 * 10**9  # symbol operations, each about a nanosecond
_MAX_POINTS = 1_000
_MAX_VARIABLES = 16


def order_bound(field: Field, points: Symbols, weights: list[int], k: int) -> int:
    """The bound for the span of the first k standard monomials, or 1 if computing it would take seconds.

    As functions on the points, the standard monomials b_1, ..., b_n are a basis. Say that a function ends at the last
    of them that it involves, and let b_i b_j end at rho(i, j). If rho(i, j) > rho(u, j) for all u < i, then c b_j ends
    at rho(i, j) for every word c that ends at b_i. Functions that end at different places are independent, and the
    multiples of c span a space whose dimension is the weight of c. So the number of such values rho(i, j) is at most
    that weight. Nothing is assumed of the ideal, since each rho is computed.
    """
    n, m = points.shape
    if n > _MAX_POINTS or m > _MAX_VARIABLES:
        return 1
    standard = np.array(buchberger_moeller(field, points, weights)[0])
    products, places = np.unique((standard[:k, None] + standard).reshape(-1, m), axis=0, return_inverse=True)
    if n * n * len(products) > _MAX_WORK:
        return 1
    values = monomial_values(field, np.vstack([standard, products]), points)
    involved = matrices.row_reduce(field, values.T)[:, n:] != 0
    rho = (involved * np.arange(1, n + 1)[:, None]).max(axis=0)[places.reshape(k, n)]
    earlier = np.pad(np.maximum.accumulate(rho)[:-1], [(1, 0), (0, 0)])
    return min(len(np.unique(row[row > before])) for row, before in zip(rho, earlier, strict=True))
