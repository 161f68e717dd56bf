"""Small members of the quantum families."""

from contextlib import suppress

import numpy as np

import ctdb
from tests.invariants.distance.test_symplectic import random_stabilizer

EXACT_AT_ONCE = {"surface_code"}


def _rows(rng, q, count, n):
    return [[rng.randrange(q) for _ in range(n)] for _ in range(count)]


def _generators(rng):
    q, n = rng.choice([2, 3, 4, 5]), rng.randint(1, 4)
    return q, random_stabilizer(np.random.default_rng(rng.randrange(999)), q, n, rng.randrange(n))


def css_arguments(rng):
    q, n = rng.choice([(2, 8), (2, 6), (3, 6), (3, 4), (4, 4), (5, 4)])
    x = ctdb.LinearCode.from_parity_check(q, _rows(rng, q, rng.randint(0, n // 2), n), n)
    hx = x._space.combine(np.array(_rows(rng, q, rng.randint(1, n // 2 + 1), x.k), np.uint16))
    return (q, hx, x._space.checks) if rng.random() < 0.5 else (x, ctdb.LinearCode.from_parity_check(q, hx))


def _hermitian(rng):
    q, n = rng.choice([(4, 5), (4, 6), (9, 4), (16, 3), (25, 2)])
    code = ctdb.LinearCode(q, _rows(rng, q, rng.randint(1, n // 2), n))
    hull = ctdb.intersection(code, ctdb.hermitian_dual(code))
    if not hull.k and rng.random() < 0.98:
        return _hermitian(rng)
    return (
        rng.choice(
            [
                hull,
                ctdb.hermitian_dual(hull),
                ctdb.LinearCode.from_parity_check(q, ctdb.hermitian_dual(hull)._space.checks, n),
            ]
        ),
    )


def _product(rng):
    q = rng.choice([2, 2, 3])
    checks = [_rows(rng, q, rng.randint(1, 2), rng.randint(2, 3)) for _ in range(2)]
    return checks if q == 2 else [ctdb.LinearCode.from_parity_check(q, rows) for rows in checks]


def _polynomial(rng):
    return " + ".join(f"x^{rng.randrange(4)}*y^{rng.randrange(3)}" for _ in range(rng.randint(1, 3)))


def _circulant(rng):
    """Random strings, drawn until their shifts commute."""
    while True:
        sizes = rng.choice([[5], [3, 3], [4, 2], [3, 3, 1], [2, 2, 2]])
        texts = [" ".join("".join(rng.choices("IXYZ", k=size)) for size in sizes) for _ in range(rng.randint(1, 2))]
        arguments = texts, rng.random() < 0.3, rng.random() < 0.3
        with suppress(ctdb.InputError):
            ctdb.circulant_stabilizer_code(*arguments)
            return arguments


ARGUMENTS = {
    "bivariate_bicycle_code": lambda rng: (rng.randint(1, 3), rng.randint(1, 2), _polynomial(rng), _polynomial(rng)),
    "circulant_stabilizer_code": _circulant,
    "css_code": css_arguments,
    "hermitian_stabilizer_code": _hermitian,
    "hypergraph_product_code": _product,
    "lifted_product_code": lambda rng: ((np.array(_rows(rng, 3, 1, 2)) - 1).tolist(), 2),
    "stabilizer_code": _generators,
    "surface_code": lambda rng: (rng.randint(1, 3),),
}
