"""Quantum codes from two codes: direct sums, concatenation, Steane's enlargement and Construction X."""

from __future__ import annotations

from math import isqrt

import numpy as np

from ctdb.algebra import matrices, symplectic
from ctdb.algebra.extensions import coordinates
from ctdb.algebra.fields import Field, Symbols
from ctdb.algebra.stabilizers import Stabilizer
from ctdb.algebra.subspaces import Subspace
from ctdb.codes.constructors import constructor
from ctdb.codes.derived import inherited_bounds as classical
from ctdb.codes.derived.duality import hermitian_dual
from ctdb.codes.interface import space_of
from ctdb.codes.linear import LinearCode
from ctdb.codes.nested import check_dual_inside, check_nested
from ctdb.errors import InputError
from ctdb.limits import check_shape
from ctdb.quantum.from_codes import hermitian_stabilizer_code
from ctdb.quantum.inherited_bounds import derived_code, lightest_known_word, pure_to, stabilizer_of
from ctdb.quantum.stabilizer import StabilizerCode


def _placed(words: Symbols, before: int, after: int) -> Symbols:
    """Words (X | Z), with so many zero places before and after their own."""
    return np.hstack([np.pad(half, ((0, 0), (before, after))) for half in np.hsplit(words, 2)])


@constructor("quantum_direct_sum(surface_code(2), surface_code(3))")
def quantum_direct_sum(first: StabilizerCode, second: StabilizerCode) -> StabilizerCode:
    """Two quantum codes side by side: [[n1, k1, d1]] and [[n2, k2, d2]] give [[n1 + n2, k1 + k2, min(d1, d2)]].

    If just one of the codes has k > 0, the distance is that code's.

    Args:
        first: The code on the first places.
        second: A code over the same field.

    Returns:
        The direct sum, which is pure to each distance to which both codes are.

    References:
        Calderbank, Rains, Shor and Sloane, "Quantum error correction via codes over GF(4)", 1998, section 4.

    Examples:
        >>> import ctdb
        >>> ctdb.quantum_direct_sum(ctdb.surface_code(2), ctdb.surface_code(3))
        <[[13, 2, 2]] direct sum over GF(2)>
    """
    a, b = stabilizer_of(first), stabilizer_of(second)
    if a.q != b.q:
        raise InputError(f"the codes must be over one field, not over {a.field} and {b.field}")
    check_shape(a.k + b.k, a.n + b.n)
    left = _placed(np.vstack([lightest_known_word(first), a.generators]), 0, second.n)
    right = _placed(np.vstack([lightest_known_word(second), b.generators]), first.n, 0)
    space = Stabilizer.of_generators(a.field, np.vstack([left[1:], right[1:]]))
    d = min((code.distance_bounds.lower for code in (first, second) if code.k), default=1)
    return derived_code(space, d, min(pure_to(first), pure_to(second)), "direct sum", [left[0], right[0]])


@constructor('quantum_concatenate(surface_code(2), stabilizer_code(2, ["ZZ"]))')
def quantum_concatenate(outer: StabilizerCode, inner: StabilizerCode) -> StabilizerCode:
    """Encode each qudit of an [[N, K, D]] code over GF(q^m) by an [[n, m, d]] code over GF(q): [[N n, K m, D d]].

    A symbol of X is written in the basis 1, a, a^2, ... of GF(q^m), and one of Z in a dual basis. So the outer
    stabilizers still commute when each symbol becomes a logical operator of its own copy of the inner code.

    Args:
        outer: The quantum code over GF(q^m).
        inner: The quantum code over GF(q), with m > 0 logical qudits.

    Returns:
        The concatenated code.

    References:
        Rains, "Nonbinary quantum codes", 1999, section 4.

    Examples:
        >>> import ctdb
        >>> ctdb.quantum_concatenate(ctdb.surface_code(2), ctdb.surface_code(2))
        <[[16, 1, 4]] concatenated code over GF(2)>
    """
    large, small = stabilizer_of(outer), stabilizer_of(inner)
    if outer.q != inner.q**inner.k:
        raise InputError(
            f"the outer code must be over GF({inner.q}^{inner.k}) for the inner {inner}, not {large.field}"
        )
    check_shape(outer.n * inner.n, 2 * outer.n * inner.n)
    field = large.field
    powers = field.power(field.generator, np.arange(inner.k))
    of_symbol = coordinates(field, small.field)
    x, z = np.hsplit(field.multiply(large.generators[:, None], powers[:, None]).reshape(-1, large.n), 2)
    coefficients = np.concatenate([of_symbol[x], of_symbol[field.multiply(z[..., None], powers), 0]], axis=-1)
    blocks = matrices.product(small.field, coefficients.reshape(-1, 2 * inner.k), small.logical_operators())
    encoded = np.hstack([half.reshape(len(x), outer.n * inner.n) for half in np.hsplit(blocks, 2)])
    copies = np.hstack([np.kron(np.eye(outer.n, dtype=np.uint16), half) for half in np.hsplit(small.generators, 2)])
    space = Stabilizer.of_generators(small.field, np.vstack([copies, encoded]))
    d = outer.distance_bounds.lower * inner.distance_bounds.lower
    return derived_code(space, d, pure_to(inner), "concatenation")


@constructor("steane_enlargement(reed_muller_code(2, 3, 1), reed_muller_code(2, 3, 2))")
def steane_enlargement(code: LinearCode, larger: LinearCode) -> StabilizerCode:
    """Steane's enlargement of the CSS code of an [n, k, d] code: [[n, k + K - n, min(d, D + ceil(D / q))]].

    Let the rows of B extend a basis of the code to one of a larger [n, K, D] code. The normalizer gains the rows
    (B | AB), where A has no eigenvalue in GF(q). So the halves of a new word are independent words of the larger code.

    Args:
        code: A linear code that contains its dual.
        larger: A code that contains it, with K >= k + 2.

    Returns:
        The quantum code, which is pure to that distance.

    References:
        Steane, "Enlargement of Calderbank-Shor-Steane quantum codes", 1999.
        Hamada, "Concatenated quantum codes constructible in polynomial time", 2008, for every q.

    Examples:
        >>> import ctdb
        >>> ctdb.steane_enlargement(ctdb.reed_muller_code(2, 3, 1), ctdb.reed_muller_code(2, 3, 2))
        <[[8, 3, 3]] enlarged CSS code over GF(2)>
    """
    check_dual_inside(code, code)
    check_nested(larger, code)
    if (m := larger.k - code.k) < 2:
        raise InputError(f"the larger code's dimension must be at least {code.k + 2}, not {larger.k}")
    small, large = space_of(code), space_of(larger)
    field = small.field
    b = large.basis[~np.isin(large.pivots, small.pivots)]
    # A is the companion matrix of x^m - x - c. As x^m - x is zero at both 0 and 1, it misses some value c.
    c = np.setdiff1d(field.elements, field.subtract(field.power(field.elements, m), field.elements))[0]
    ab = np.vstack([b[1:], field.add(b[1], field.multiply(b[0], c))])
    zeros = np.zeros_like(small.basis)
    normalizer = Subspace.spanned_by(field, np.block([[small.basis, zeros], [zeros, small.basis], [b, ab]]))
    space = Stabilizer.of_generators(field, symplectic.normalizer(normalizer).basis)
    d = min(classical.proved_distance(code), -(-(field.q + 1) * classical.proved_distance(larger) // field.q))
    word = np.pad(classical.lightest_known_word(code), (0, code.n))
    return derived_code(space, d, d, "Steane's enlargement", [word])


def _made_self_orthogonal(field: Field, rows: Symbols) -> Symbols:
    """The rows with as many more columns as their Hermitian Gram matrix G has rank, after which G is zero.

    Take v with b = v G v* not zero. The column s G v*, where s s* = -1 / b, lowers the rank of G by one.
    """
    root = isqrt(field.q)
    norms = field.power(field.elements, root + 1)
    gram = matrices.product(field, rows, field.power(rows, root).T)
    while gram.any():
        i = int(np.argmax(gram.diagonal() != 0))
        column, b = gram[:, i], gram[i, i]
        if not b:  # v* = e_i + c e_j serves, if the trace of c G[i, j] is not zero
            i, j = np.argwhere(gram)[0]
            multiples = field.multiply(field.elements, gram[i, j])
            traces = field.add(multiples, field.power(multiples, root))
            c = int(np.argmax(traces != 0))
            column, b = field.add(gram[:, i], field.multiply(gram[:, j], c)), traces[c]
        column = field.multiply(column, np.argmax(norms == field.negate(field.invert(b))))[:, None]
        rows = np.hstack([rows, column])
        gram = field.add(gram, field.multiply(column, field.power(column, root).T))
    return rows


@constructor("quantum_construction_x(zero_sum_code(4, 5))", by_position="larger")
def quantum_construction_x(code: LinearCode, larger: LinearCode | None = None) -> StabilizerCode:
    """Quantum Construction X, from an [n, k, d] code over GF(q^2) that need not contain its Hermitian dual.

    Let the sum of the code and that dual have dimension k + e and distance D. With e more places the dual becomes
    self-orthogonal, and gives an [[n + e, 2k - n + e, min(d, D + 1)]] code over GF(q).

    Args:
        code: A linear code over a field whose order is a square.
        larger: A code that contains the sum, for its proved distance D. By default D is taken to be 1.

    Returns:
        The quantum code, which is pure to that distance.

    References:
        Lisoněk and Singh, "Quantum codes from nearly self-orthogonal quaternary linear codes", 2014, theorem 2.

    Examples:
        >>> import ctdb
        >>> ctdb.quantum_construction_x(ctdb.zero_sum_code(4, 5))
        <[[6, 4, 2]] quantum Construction X code over GF(2)>
    """
    dual = hermitian_dual(code)
    if larger is not None and not (code <= larger and dual <= larger):
        raise InputError(f"the {larger} does not contain both the {code} and its Hermitian dual")
    field = space_of(code).field
    rows = _made_self_orthogonal(field, space_of(dual).basis)
    e = rows.shape[1] - code.n
    of_new_words = 1 + (1 if larger is None else classical.proved_distance(larger))
    d = min(classical.proved_distance(code), of_new_words if e else classical.UNBOUNDED)
    space = Subspace.orthogonal_to(field, field.power(rows, isqrt(field.q)))
    word = np.pad(classical.lightest_known_word(code), (0, e))
    return hermitian_stabilizer_code(classical.derived_code(space, d, "quantum Construction X", [word]))
