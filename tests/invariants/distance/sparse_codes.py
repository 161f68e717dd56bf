"""Random codes with sparse checks, which the tests of the cluster search and its benchmark share."""

import numpy as np

from ctdb.algebra.fields import field_of
from ctdb.algebra.sparse_matrices import SparseMatrix
from ctdb.algebra.subspaces import Subspace
from ctdb.invariants.distance.subcode import Subcode
from tests import naive


def with_checks(q, checks):
    checks = np.array(checks, np.uint16)
    return Subspace.orthogonal_to(field_of(q), checks).with_checks(SparseMatrix.of_dense(checks))


def css_side(q, checks, stabilizers):
    """The code of the checks, and its subcode of the stabilizers; None for that if it is the whole code."""
    space, subspace = with_checks(q, checks), with_checks(q, stabilizers).dual
    return space, Subcode.of(space, subspace) if subspace.k < space.k else None


def negated(q, matrix):
    return np.argmin(naive.tables(q)[0], axis=1)[matrix]


def sparse_checks(rng, q, count, n, most, planted=0):
    """Checks with up to `most` entries in each column. `planted` columns, if any, are made dependent."""
    checks = np.zeros((count, n), np.uint16)
    for column in checks.T:
        rows = rng.choice(count, min(count, rng.integers(max(1, most - 1), most + 1)), replace=False)
        column[rows] = rng.integers(1, q, len(rows))
    if planted:
        last, *others = rng.choice(n, planted, replace=False)
        checks[:, last] = naive.product(q, checks[:, others], rng.integers(1, q, (planted - 1, 1)))[:, 0]
    return checks


def group_element(rng, q, sizes, terms):
    """The matrix of a random element of the group algebra of a product of two cycles."""
    total = np.zeros((sizes[0] * sizes[1],) * 2, np.uint16)
    for _ in range(terms):
        shift = np.kron(*(np.roll(np.eye(size, dtype=np.uint16), rng.integers(size), 1) for size in sizes))
        total = naive.tables(q)[0][total, shift * rng.integers(1, q)]
    return total


def two_block(rng, q, sizes, terms):
    """The two matrices of a random bicycle code. They are orthogonal, and have a large group."""
    a, b = (group_element(rng, q, sizes, rng.integers(max(1, terms - 1), terms + 1)) for _ in range(2))
    return np.hstack([a, b]), np.hstack([b.T, negated(q, a.T)])


def hypergraph_product(q, a, b):
    def kron(x, y):
        return np.kron(x, y).astype(np.uint16)

    (m, n), (r, s) = a.shape, b.shape
    first = np.hstack([kron(a, np.eye(s)), kron(np.eye(m), b.T)])
    return first, np.hstack([kron(np.eye(n), b), negated(q, kron(a.T, np.eye(r)))])


def disguised(rng, q, checks, stabilizers):
    """The same pair with its columns shuffled and scaled."""
    multiply = naive.tables(q)[1]
    order, scalars = rng.permutation(checks.shape[1]), rng.integers(1, q, checks.shape[1])
    inverses = np.argmax(multiply == 1, axis=1)[scalars]
    return multiply[checks[:, order], scalars], multiply[stabilizers[:, order], inverses]


def least_weight_outside(q, space, subcode):
    """By listing every word."""
    inside = set(map(bytes, naive.codewords(q, subcode.space.basis if subcode else space.basis[:0])))
    return min(np.count_nonzero(word) for word in naive.codewords(q, space.basis) if bytes(word) not in inside)


def random_case(rng, size):
    """A field's order, a code and perhaps a subcode, of one of four kinds. The length grows with `size`."""
    while True:
        q = int(rng.choice([2, 2, 2, 2, 3, 3, 4, 5, 8, 9]))
        scale = size * {2: 1.0, 3: 0.65, 4: 0.5}.get(q, 0.36)
        kind = rng.integers(4)
        if kind < 2:
            sizes = rng.integers(1, 4), max(2, round(scale * rng.uniform(0.15, 0.4)))
            pair = two_block(rng, q, sizes, rng.integers(2, 5))
        elif kind == 2:
            n = max(2, round(scale**0.5 * rng.uniform(0.6, 1)))
            pair = hypergraph_product(q, *(sparse_checks(rng, q, rng.integers(n // 2, n), n, 2) for _ in range(2)))
        else:
            n = max(5, round(scale * rng.uniform(0.8, 1.6)))
            planted = rng.integers(2, 5 + n // 10)
            checks = sparse_checks(rng, q, round(n * rng.uniform(0.4, 0.8)), n, rng.integers(2, 6), planted)
            pair = checks, checks[:0]
        space, subcode = css_side(q, *disguised(rng, q, *pair))
        if space.k:
            return q, space, subcode if kind and subcode and subcode.space.k else None
