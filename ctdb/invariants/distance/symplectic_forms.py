"""Three ways to write a space of words (X | Z) as a code for the distance search, with the same least weights.

- Any such space is an additive code over GF(q^2).
- That of a Hermitian code is linear over GF(q^2), so the search need not run through the scalars, and has more groups.
- Sparse generators are the checks of a linear code that has a column for each place and each direction (x : z) there.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ctdb.algebra import matrices
from ctdb.algebra.additive import AdditiveSpace, joined, split
from ctdb.algebra.fields import Field, Indices, Symbols, field_of
from ctdb.algebra.randomness import Stream
from ctdb.algebra.sparse_matrices import SparseMatrix
from ctdb.algebra.subspaces import Subspace
from ctdb.algebra.symplectic import as_checks, place_weights
from ctdb.invariants.distance.subcode import AdditiveSubcode, Subcode
from ctdb.limits import MAX_ENTRIES

_LARGEST_ADDITIVE = 16  # the additive search runs through the q^2 - 1 values of each place
_LARGEST_HERMITIAN = 256
_LONGEST_DENSE = 512  # a longer code is not tested for being Hermitian, and if it is sparse it has only that form
_TRIALS = 32


class Form(NamedTuple):
    """A code, perhaps with a subcode, and the maps from words (X | Z) to its words and back. Neither adds weight."""

    name: str
    space: Subspace
    subcode: Subcode | None
    encode: Callable[[Symbols], Symbols]
    decode: Callable[[Symbols], Symbols]
    options: dict[str, Any]
    """The fields of the search's `Strategy` that this form fixes."""


def forms(space: Subspace, subspace: Subspace | None, stabilizer: Subspace) -> Iterator[Form]:
    """The forms that suit the least weight in `space` outside `subspace`. One of those two is the stabilizer."""
    generators = stabilizer.given_rows
    is_small = space.q <= _LARGEST_ADDITIVE
    is_normalizer = space.k + stabilizer.k == space.n
    fits = ((space.q + 1) * space.n // 2) ** 2 <= MAX_ENTRIES
    if is_small and is_normalizer and fits and generators is not None and generators.is_sparse:
        yield _by_directions(space.field, generators.dense(), subspace is not None)
        if space.n // 2 > _LONGEST_DENSE:
            return
    places = _places_in_use(space, subspace)
    columns = np.concatenate([places, places + space.n // 2])
    if len(columns) < space.n:
        space = Subspace.spanned_by(space.field, space.basis[:, columns])
        rows = space.basis[:0] if subspace is None else subspace.basis[:, columns]
        subspace = Subspace.spanned_by(space.field, rows) if rows.any() else None
    units = _hermitian_units(space, subspace)
    if units is None and not is_small:
        return
    field = space.field

    def decode(words: Symbols) -> Symbols:
        whole = np.zeros((len(words), stabilizer.n), np.uint16)
        whole[:, columns] = split(field, words, units)
        return whole

    options: dict[str, Any] = {}
    if units is None:
        code: Subspace = AdditiveSpace(space)
        subcode: Subcode | None = AdditiveSubcode.of(code, AdditiveSpace(subspace)) if subspace else None
        options = {"clusters": False, "enumeration": False}
    else:
        code = _linear_span(space, units)
        subcode = Subcode.of(code, _linear_span(subspace, units)) if subspace else None
    code.symmetries = stabilizer.symmetries if len(columns) == stabilizer.n else None
    name = "additive" if units is None else "Hermitian"
    yield Form(name, code, subcode, lambda words: joined(field, words[:, columns], units), decode, options)


def _places_in_use(space: Subspace, subspace: Subspace | None) -> Indices:
    """The places on which the stabilizer's basis has no row of weight 1.

    A word that commutes with such a row has a multiple of it there, which a lightest logical operator does without.
    """
    n = space.n // 2
    rows = space.basis[:0] if subspace is None else subspace.basis
    single = rows[place_weights(rows) == 1]
    return matrices.other_columns(matrices.pivot_columns(single) % n, n)


def _linear_span(space: Subspace, units: Symbols) -> Subspace:
    return Subspace.spanned_by(field_of(space.q**2), joined(space.field, space.basis, units))


def _hermitian_units(space: Subspace, subspace: Subspace | None) -> Symbols | None:
    """A g for each place, such that writing (x, z) as x + zg makes both spaces linear over GF(q^2); if any is found.

    Multiplying by a scalar is then a 2 x 2 matrix at each place, all with one irreducible characteristic polynomial.
    The lists of matrices that keep the space solve a linear system, and random solutions are tried.
    """
    field = space.field
    n = space.n // 2
    if space.k % 2 or not space.k < space.n or field.q > _LARGEST_HERMITIAN or n > _LONGEST_DENSE:
        return None
    large = field_of(field.q**2)
    stream = Stream("Hermitian")
    words, checks = (
        matrices.product(field, stream.symbols(field, 4 * n + _TRIALS, len(rows)), rows).reshape(-1, 2, n)
        for rows in (space.basis, space.checks)
    )
    solutions = matrices.null_space(field, field.multiply(words[:, :, None], checks[:, None]).reshape(-1, 4 * n))
    drawn = matrices.product(field, stream.symbols(field, _TRIALS, len(solutions)), solutions)
    for a, b, c, d in large.embedding(field)[drawn].reshape(-1, 4, n):
        if not b.all():
            continue
        polynomial = [
            large.subtract(large.multiply(a, d), large.multiply(b, c))[0],
            large.negate(large.add(a, d))[0],
            1,
        ]
        root = np.argmin(large.evaluate(polynomial, large.elements))
        units = large.divide(large.subtract(root, a), b)
        is_outside_subfield = large.power(root, field.q) != root
        if is_outside_subfield and all(2 * _linear_span(each, units).k == each.k for each in (space, subspace) if each):
            return units
    return None


def _by_directions(field: Field, generators: Symbols, has_subcode: bool) -> Form:
    """The linear code whose column (i, j) stands for direction i at place j: (0, 1), and then (1, c) for each c.

    A word stands for the sum of its columns' directions, times its symbols. Two columns of one place add up to a
    multiple of one, so the least weights are the same. The words that stand for zero are in the subcode.
    """
    n = generators.shape[1] // 2
    q = field.q
    directions = np.array([(0, 1), *((1, c) for c in range(q))], np.uint16)
    sums = np.kron(directions, np.eye(n, dtype=np.uint16))

    def encode(words: Symbols) -> Symbols:
        x, z = np.hsplit(words, 2)
        chosen = np.where(x, 1 + field.divide(z, np.maximum(x, 1)), 0)
        return np.hstack([np.where(x, x, z) * (chosen == i) for i in range(q + 1)])

    checks = matrices.product(field, as_checks(field, generators), sums.T)
    space = Subspace.orthogonal_to(field, checks).with_checks(SparseMatrix.of_dense(checks))
    relations = np.kron(matrices.null_space(field, directions.T), np.eye(n, dtype=np.uint16))
    rows = np.vstack([encode(generators), relations]) if has_subcode else relations
    subspace = Subspace.spanned_by(field, rows).with_rows(SparseMatrix.of_dense(rows))
    return Form(
        "directions", space, Subcode.of(space, subspace), encode, lambda y: matrices.product(field, y, sums), {}
    )
