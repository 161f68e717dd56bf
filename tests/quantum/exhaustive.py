"""What listing all of its words says of a small stabilizer code."""

import numpy as np

from ctdb.algebra import symplectic
from ctdb.invariants import registry
from tests import naive
from tests.invariants.distance.helpers import space_of
from tests.invariants.distance.test_symplectic import commutator


def weights(words):
    x, z = np.hsplit(words, 2)
    return ((x != 0) | (z != 0)).sum(axis=1)


def invariants(q, rows):
    """Every invariant of the code with these generators, by name."""
    n = rows.shape[1] // 2
    stabilizer = naive.codewords(q, rows)
    normalizer = naive.codewords(q, normalizer_basis(q, rows))
    assert len(stabilizer) * len(normalizer) == q ** (2 * n)
    assert not commutator(q, normalizer, rows).any()
    inside = set(map(bytes, stabilizer))
    logical = normalizer[[bytes(word) not in inside for word in normalizer]]
    logical = logical if len(logical) else stabilizer[1:]
    d = weights(logical).min()
    of_type = [lambda words: words[~words[:, n:].any(axis=1)], lambda words: words[~words[:, :n].any(axis=1)]]
    is_css = len(of_type[0](stabilizer)) * len(of_type[1](stabilizer)) == len(stabilizer)
    values = {
        "distance": d,
        "purity": "impure" if (weights(stabilizer[1:]) < d).any() else "pure",
        "pure-distance": weights(normalizer[1:]).min(),
        "properties": ["css"] if is_css else [],
        "check-weight": weights(rows).max(initial=0),
        "stabilizer-weights": np.bincount(weights(stabilizer), minlength=n + 1).tolist(),
        "normalizer-weights": np.bincount(weights(normalizer), minlength=n + 1).tolist(),
    }
    if is_css and all(len(pick(logical)) for pick in of_type):
        values |= {name: weights(pick(logical)).min() for name, pick in zip(("dx", "dz"), of_type, strict=True)}
    return values


def normalizer_basis(q, rows):
    """`invariants` checks that it commutes with the rows, and that it spans enough."""
    return symplectic.normalizer(space_of(q, rows)).basis


def check_quantum(code):
    """The generators span the stabilizer, and what the constructor has proved is true and has sound witnesses."""
    space = code._space
    assert not commutator(code.q, space.basis, space.basis).any()
    assert np.array_equal(space_of(code.q, space.generators).basis, space.basis)
    true = invariants(code.q, space.generators)
    known = {"distance": code.distance_bounds, **code._known}
    for name, result in known.items():
        assert result.lower <= true[name] <= (result.upper or true[name])
        assert registry.faults(name, space, known) == []
