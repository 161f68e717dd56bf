"""Small derived quantum codes. Their parents know their distance, and often their purity, so each bound is tight."""

import itertools

import numpy as np

import ctdb
from tests.invariants.distance.test_symplectic import commutator, random_stabilizer


def _knowing(rng, code):
    code.compute(rng.choice(["distance", "purity", "pure-distance"]))
    return code


def parent(rng, q=None, n=None, k=None):
    """The best of a few random codes, perhaps lengthened, which makes it impure."""
    q = q or rng.choice([2, 2, 2, 3, 4, 5])
    n = n or rng.randint(2, {2: 7, 3: 4}.get(q, 3))
    k = rng.randint(0, min(2, n - 1)) if k is None else k
    if 0 < k < n - 1 and rng.random() < 0.3:
        return _knowing(rng, ctdb.stabilizer_code(q, ctdb.quantum_pad(parent(rng, q, n - 1, k), 1)._space.basis))
    draws = (random_stabilizer(np.random.default_rng(rng.randrange(9999)), q, n, k) for _ in range(6))
    return _knowing(rng, max((ctdb.stabilizer_code(q, rows) for rows in draws), key=lambda c: c.minimum_distance()))


def _positions(rng, code):
    return rng.sample(range(code.n), rng.randint(1, min(2, code.n - 1)))


def _keep(rng, code):
    return rng.choice([None, code.distance_bounds.witness])


def _subcode(rng):
    code = parent(rng)
    return code, rng.randint(0, code.k), _keep(rng, code)


def _puncture(rng):
    code = parent(rng)
    return code, _positions(rng, code), _keep(rng, code)


def _puncture_pure(rng):
    code = parent(rng)
    if code.d < 2 or not code.is_pure():
        return _puncture_pure(rng)
    return ctdb.stabilizer_code(code.q, code._space.basis) if rng.random() < 0.2 else code, rng.randrange(code.n)


def _shorten(rng):
    q, n = rng.choice([(2, 6), (2, 7), (3, 5), (3, 4), (4, 4)])
    code = parent(rng, q, n, n - rng.randint(2, 3))
    x, z = np.hsplit(code._space.basis, 2)
    for c in sorted(itertools.product(range(q), repeat=n), key=lambda _: rng.random()):
        rows = np.hstack([x, code._space.field.multiply(z, c)])
        if any(c) and not commutator(q, rows, rows).any():
            return code, [j for j in range(n) if not c[j]], [symbol for symbol in c if symbol]
    raise AssertionError("the puncture code has the word of all ones")


def _concatenate(rng):
    q, m, length, n = rng.choice([(2, 1, 4, 2), (2, 1, 2, 4), (2, 2, 2, 4), (2, 2, 2, 3), (3, 1, 2, 3), (3, 2, 2, 2)])
    inner = parent(rng, q, n, m) if m < n else ctdb.stabilizer_code(q, [[0] * 2 * n])
    return parent(rng, q**m, length, rng.randint(0, 1)), inner


def _random_code(rng, q, n, k):
    code = ctdb.random_code(q, n, k, seed=rng.randrange(9999))
    code.minimum_distance()
    return code


def _enlargement(rng):
    q, n = rng.choice([(2, 8), (2, 6), (3, 4), (4, 4), (5, 4)])
    code = ctdb.dual(ctdb.hull(_random_code(rng, q, n, n // 2)))
    larger = ctdb.sum_code(code, _random_code(rng, q, n, 2))
    if larger.k < code.k + 2:
        return _enlargement(rng)
    code.minimum_distance(), larger.minimum_distance()
    return code, larger


def _construction_x(rng):
    q, n = rng.choice([(4, 5), (4, 4), (4, 3), (9, 3), (9, 2), (16, 2)])
    code = _random_code(rng, q, n, rng.randint(1, n - 1))
    larger = ctdb.sum_code(code, ctdb.hermitian_dual(code))
    larger.minimum_distance()
    return code, rng.choice([larger, None])


ARGUMENTS = {
    "quantum_concatenate": _concatenate,
    "quantum_construction_x": _construction_x,
    "quantum_direct_sum": lambda rng: (parent(rng, 2, rng.randint(2, 5)), parent(rng, 2, rng.randint(2, 4))),
    "quantum_pad": lambda rng: (parent(rng, k=1), rng.randint(1, 2)),
    "quantum_puncture": _puncture,
    "quantum_puncture_pure": _puncture_pure,
    "quantum_shorten": _shorten,
    "quantum_subcode": _subcode,
    "steane_enlargement": _enlargement,
}
