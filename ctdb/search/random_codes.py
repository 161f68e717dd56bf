"""How many light words a random code has, from which the methods estimate their chances."""

import math
from functools import cache

import numpy as np

from ctdb.algebra.fields import Indices

DIVISORS = {2: (1, 2, 4), 3: (1, 3), 4: (1, 2)}
"""The divisors of all weights that self-orthogonality brings, or over GF(2) a parity check."""
_LOG_FACTORIALS = np.array([math.lgamma(n + 1) for n in range(600)])


def log_binomial(n: Indices, w: Indices | int) -> np.ndarray:
    logs = _LOG_FACTORIALS[n] - _LOG_FACTORIALS[w] - _LOG_FACTORIALS[np.abs(n - w)]
    return np.where(w <= n, logs, -np.inf)


@cache
def log_balls(q: int) -> np.ndarray:
    """Entry [divisor, n, d] is the logarithm of `divisor` times the number of words with such weights below d."""
    w = np.arange(300)
    spheres = np.where(w > 0, log_binomial(w[:, None], w) + w * math.log(q - 1), -np.inf)
    balls = np.full((5, len(w), len(w) + 1), -np.inf)
    for divisor in DIVISORS.get(q, (1,)):
        divisible = np.where(w % divisor, -np.inf, spheres + math.log(divisor))
        balls[divisor, :, 1:] = np.logaddexp.accumulate(divisible, axis=1)
    return balls
