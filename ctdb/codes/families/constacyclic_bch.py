"""Constacyclic BCH codes, and BCH codes lengthened by tails that encode their next syndromes.

The roots of x^n - c are numbered by their indices, as in `bch_bound`: the index i stands for z^(1 + r i), or for z^i
if the order r of c is 1.
"""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from ctdb.algebra import cyclotomy, matrices, univariate
from ctdb.algebra.cyclotomy import Factor
from ctdb.algebra.fields import Field, Symbols, field_of
from ctdb.algebra.subspaces import Subspace
from ctdb.codes.constructors import constructor
from ctdb.codes.derived.compatibility import as_codes, common_field
from ctdb.codes.derived.inherited_bounds import proved_distance
from ctdb.codes.families.cyclic import check_bch_parameters, code_of_generator
from ctdb.codes.linear import LinearCode
from ctdb.errors import InputError, brief
from ctdb.limits import check_integer, check_shape


def _constant(field: Field, order: int) -> int:
    if (field.q - 1) % check_integer("the constant's order", order, 1):
        raise InputError(f"the constant's order must divide q - 1 = {field.q - 1}, not {order}")
    return int(field.exp[(field.q - 1) // order])


def _roots_and_zeros(
    field: Field, n: int, order: int, designed_distance: int, offset: int
) -> tuple[list[Factor], set[Factor]]:
    """The irreducible factor of x^n - c for each root from the index `offset` on, and those of the BCH code's zeros."""
    check_bch_parameters(field.q, n, designed_distance)
    factors = cyclotomy.binomial_factors(field, n, _constant(field, order))
    by_index = {j // order: factor for factor in factors for j in factor.coset}
    roots = [by_index[(offset + i) % n] for i in range(n)]
    zeros = set(roots[: designed_distance - 1])
    check_shape(n - sum(len(factor.coset) for factor in zeros), n)
    return roots, zeros


@constructor("constacyclic_bch_code(5, 6, 4, 3)")
def constacyclic_bch_code(q: int, n: int, order: int, designed_distance: int, offset: int = 0) -> LinearCode:
    """The largest constacyclic code whose zeros include designed_distance - 1 consecutive roots of x^n - c.

    The constant is c = a^((q - 1)/r), of order r. The roots are z^(1 + r i) for a root z of order r n, and the zeros
    are those with i = offset, offset + 1, ... For r = 1 the roots are the z^i, and the code is that of `bch_code`.

    - k >= n - m (designed_distance - 1), where z lies in GF(q^m).
    - d >= designed_distance.

    Args:
        q: The order of the field.
        n: The length, which must be prime to q.
        order: The order r of the constant, a divisor of q - 1. The order 2 gives a negacyclic code.
        designed_distance: The designed distance, from 1 to n.
        offset: The number i of the first zero.

    Returns:
        The constacyclic code. Coordinate i is the coefficient of x^i.

    References:
        Krishna and Sarwate, "Pseudocyclic maximum-distance-separable codes", 1990.

    Examples:
        >>> import ctdb
        >>> ctdb.constacyclic_bch_code(5, 6, 4, 3)
        <[6, 4, 3] constacyclic BCH code over GF(5)>
    """
    field = field_of(q)
    _, zeros = _roots_and_zeros(field, n, order, designed_distance, offset)
    generator = univariate.product(field, [factor.polynomial for factor in zeros])
    return code_of_generator(field, n, generator, _constant(field, order))


@lru_cache(maxsize=256)
def _remainders(field: Field, n: int, factor: Factor) -> Symbols:
    """The matrix whose row i is x^i modulo the factor. It maps a word to its syndrome at the factor's roots."""
    rows = np.eye(n, len(factor.coset), dtype=np.uint16)
    for i in range(len(factor.coset), n):
        rows[i, 1:] = rows[i - 1, :-1]
        rows[i] = field.subtract(rows[i], field.multiply(rows[i - 1, -1], factor.polynomial[:-1]))
    return rows


def _share_out(
    code: LinearCode, upcoming: list[Factor], name: str, auxiliaries: object
) -> list[tuple[LinearCode, list[Factor]]]:
    """Give each auxiliary code the next factors, until their degrees add up to its dimension."""
    shares = []
    for auxiliary in as_codes(name, auxiliaries):
        common_field(code, auxiliary)
        totals = np.cumsum([len(factor.coset) for factor in upcoming]).tolist()
        if auxiliary.dimension not in totals:
            raise InputError(
                f"the dimension of a code in `{name}` must be that of the next syndromes,"
                f" one of {brief(totals[:5])}, not {auxiliary.dimension}"
            )
        count = totals.index(auxiliary.dimension) + 1
        shares.append((auxiliary, upcoming[:count]))
        upcoming = upcoming[count:]
    return shares


@constructor("lengthened_bch_code(2, 15, 1, 3, 1, [repetition_code(2, 1)], [zero_sum_code(2, 5)])")
def lengthened_bch_code(
    q: int,
    n: int,
    order: int,
    designed_distance: int,
    offset: int,
    before: Iterable[LinearCode],
    after: Iterable[LinearCode],
) -> LinearCode:
    """A BCH code with tails that encode its syndromes at the roots just before and just after its zeros.

    This is Construction X, XX or X3 on the chains of BCH codes, and any mixture of them. Each auxiliary code encodes
    the syndromes of the next cyclotomic cosets on its side, as many as its dimension holds. If the first i tails on
    one side and the first j on the other are zero, the word has a longer run of zeros, with the BCH bound d_ij.
    The bound on d is the least of d_ij plus the distances of the next auxiliary codes on the two sides.

    Args:
        q: The order of the field.
        n: The length of the BCH code, which must be prime to q.
        order: The order of its constant, as for `constacyclic_bch_code`. The order 1 gives a cyclic code.
        designed_distance: Its designed distance, from 1 to n.
        offset: The number of its first zero.
        before: The auxiliary codes for the roots offset - 1, offset - 2, ...
        after: The auxiliary codes for the roots that follow the last zero.

    Returns:
        A code with the dimension of the BCH code. The tails follow it, those of `before` first.

    References:
        Bierbrauer and Edel, "Extending and lengthening BCH-codes", 1997.

    Examples:
        >>> import ctdb
        >>> ctdb.lengthened_bch_code(2, 15, 1, 3, 1, [ctdb.repetition_code(2, 1)], [ctdb.zero_sum_code(2, 5)])
        <[21, 11, 6] lengthened BCH code over GF(2)>
    """
    field = field_of(q)
    forwards, zeros = _roots_and_zeros(field, n, order, designed_distance, offset)
    check_shape(sum(len(factor.coset) for factor in zeros), n)
    checks = np.hstack([np.zeros((n, 0), np.uint16), *(_remainders(field, n, factor) for factor in zeros)])
    code = LinearCode._of_space(Subspace.orthogonal_to(field, np.ascontiguousarray(checks.T)))
    sides = [
        _share_out(code, [factor for factor in dict.fromkeys(roots) if factor not in zeros], name, auxiliaries)
        for name, auxiliaries, roots in (("before", before, forwards[::-1]), ("after", after, forwards))
    ]
    check_shape(code.dimension, n + sum(auxiliary.length for side in sides for auxiliary, _ in side))
    blocks = [code._space.basis]
    for auxiliary, share in (*sides[0], *sides[1]):
        syndromes = matrices.product(field, blocks[0], np.hstack([_remainders(field, n, factor) for factor in share]))
        blocks.append(auxiliary._space.combine(syndromes))

    bounds = []
    for i, j in np.ndindex(len(sides[0]) + 1, len(sides[1]) + 1):
        vanishing = zeros.union(*(share for _, share in (*sides[0][:i], *sides[1][:j])))
        nonzeros = [index for index, factor in enumerate(forwards) if factor not in vanishing]
        if nonzeros:
            tails = sum(proved_distance(auxiliary) for auxiliary, _ in (*sides[0][i : i + 1], *sides[1][j : j + 1]))
            bounds.append(nonzeros[0] + n - nonzeros[-1] + tails)
    lengthened = LinearCode._of_space(Subspace(field, np.hstack(blocks)))
    return lengthened._by_theorem(min(bounds, default=1), "lengthened BCH bound")
