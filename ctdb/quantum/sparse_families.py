"""CSS codes with sparse checks: products of classical codes, bivariate bicycle codes and the surface code."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ctdb.algebra.expressions import parse_polynomial
from ctdb.algebra.fields import Field, Indices, Symbols, field_of
from ctdb.algebra.symbols import Rows
from ctdb.codes.assembly import assemble
from ctdb.codes.constructors import constructor
from ctdb.codes.families.circulant import quasi_cyclic_ldpc_code
from ctdb.codes.interface import known_of, space_of
from ctdb.codes.labels import stored_labels
from ctdb.codes.linear import LinearCode
from ctdb.errors import InputError
from ctdb.limits import check_integer, check_shape
from ctdb.quantum.from_codes import from_checks
from ctdb.quantum.stabilizer import StabilizerCode
from ctdb.runtime.result import Result


def _cyclic_shifts(*shapes: tuple[int, int]) -> Iterator[Indices]:
    """For places that fill arrays of these shapes in turn: the shift of all their rows, and that of their columns."""
    starts = itertools.accumulate((rows * columns for rows, columns in shapes), initial=0)
    arrays = [start + np.arange(np.prod(shape)).reshape(shape) for start, shape in zip(starts, shapes, strict=False)]
    for axis in range(2):
        yield np.concatenate([np.roll(array, 1, axis).ravel() for array in arrays])


def _product_checks(field: Field, a: Symbols, b: Symbols, size: int) -> tuple[Symbols, Symbols]:
    """HX = (A x I | I x B^T) and HZ = (I x B | -A^T x I), for Kronecker products of matrices of circulant blocks."""
    (a_rows, a_columns), (b_rows, b_columns) = (np.array(matrix.shape) // size for matrix in (a, b))
    check_shape(size * (a_rows * b_columns + a_columns * b_rows), 2 * size * (a_columns * b_columns + a_rows * b_rows))

    def kronecker(order: str, matrix: Symbols, copies: int) -> Symbols:
        blocks = matrix.reshape(len(matrix) // size, size, matrix.shape[1] // size, size)
        product: Symbols = np.einsum(f"irjc,kl->{order}", blocks, np.eye(copies, dtype=np.uint16))
        return product.reshape(len(matrix) * copies, matrix.shape[1] * copies)

    times_identity, identity_times = partial(kronecker, "ikrjlc"), partial(kronecker, "kirljc")
    hx = np.hstack([times_identity(a, b_columns), identity_times(b.T, a_rows)])
    hz = np.hstack([identity_times(b, a_columns), times_identity(field.negate(a.T), b_rows)])
    return hx, hz


def _with_its_checks(argument: Any) -> Any:
    """A code whose recipe fixes its checks. Those of a stored code change if sparser ones are added to it."""
    if not isinstance(argument, LinearCode):
        return argument
    space = space_of(argument)
    if space.given_checks is None and not stored_labels(argument.recipe):
        return argument
    return assemble(space.with_checks(space.sparse_checks), known=dict(known_of(argument)))


def _product_bounds(a: LinearCode, b: LinearCode, before: int, after: int) -> list[Result]:
    """The least weights of the logical operators of both types in one block of the places, if it has any.

    The block is an array of a.n x b.n, with so many places before and after it. First comes a word of b in one row,
    and then a word of a in one column. It is a logical operator if the other code is not always zero there.
    """
    results: list[Result] = []
    for code, other in ((b, a), (a, b)) if a.k and b.k else ():
        array = np.zeros((other.n, code.n), np.uint16)
        array[space_of(other).pivots[0]] = code.distance_bounds.witness
        word = np.pad((array.T if results else array).ravel(), (before, after))
        results.append(replace(code.distance_bounds, method="hypergraph product", witness=word.tolist()))
    return results


@constructor("hypergraph_product_code(repetition_code(2, 2), repetition_code(2, 3))", prepare=_with_its_checks)
def hypergraph_product_code(a: LinearCode | Rows, b: LinearCode | Rows) -> StabilizerCode:
    """The hypergraph product of two codes, on their parity checks as given.

    For checks A and B, it has HX = (A x I | I x B^T) and HZ = (I x B | -A^T x I), with Kronecker products.
    If the checks are independent, it is an [[n_a n_b + r_a r_b, k_a k_b]] code, where r counts the checks, with
    dx = d_b and dz = d_a. Dependent checks add logical qudits, whose distances are those of the transposed checks.

    Args:
        a: A code, or else the rows of binary checks. A code that has no checks as given has `parity_check_matrix`.
        b: Another, over the same field.

    Returns:
        The CSS code.

    References:
        Tillich and Zemor, "Quantum LDPC codes with positive rate and minimum distance proportional to the square root
        of the blocklength", 2014. Zeng and Pryadko, "Minimal distances for certain quantum product codes", 2020.

    Examples:
        >>> import ctdb
        >>> ctdb.hypergraph_product_code(ctdb.hamming_code(2, 3), ctdb.hamming_code(2, 3))
        <[[58, 16, 3]] hypergraph product code over GF(2)>
        >>> cycle = ["110", "011", "101"]
        >>> ctdb.hypergraph_product_code(cycle, cycle)  # the toric code
        <[[18, 2, 3]] hypergraph product code over GF(2)>
    """
    first, second = (x if isinstance(x, LinearCode) else LinearCode.from_parity_check(2, x) for x in (a, b))
    if first.q != second.q:
        raise InputError(f"the codes must be over one field, not GF({first.q}) and GF({second.q})")
    field = space_of(first).field
    checks = [space_of(code).sparse_checks.dense() for code in (first, second)]
    hx, hz = _product_checks(field, checks[0], checks[1], 1)
    shapes = (first.n, second.n), (len(checks[0]), len(checks[1]))
    blocks = [_product_bounds(first, second, 0, len(checks[0]) * len(checks[1]))]
    if all(map(len, checks)):
        left, right = (LinearCode.from_parity_check(field.q, matrix.T) for matrix in checks)
        blocks.append(_product_bounds(left, right, first.n * second.n, 0)[::-1])
    proved = [
        replace(min(side, key=lambda result: result.lower), witness=min(side, key=lambda result: result.upper).witness)
        for side in zip(*filter(None, blocks), strict=True)
    ]
    return from_checks(field, hx, hz, partial(_cyclic_shifts, *shapes), proved)


@constructor("lifted_product_code([[0, 1]], 2)")
def lifted_product_code(shifts: Rows, size: int) -> StabilizerCode:
    """The lifted product of a binary quasi-cyclic LDPC code with itself.

    It is the hypergraph product of the base matrix with itself, taken over the ring of circulants. For a base matrix
    of r rows and c columns, n = (c^2 + r^2) size, and k is at least (c - r)^2 size.

    Args:
        shifts: The base matrix, as for `quasi_cyclic_ldpc_code`. The entry -1 is the zero block.
        size: The size of a block.

    Returns:
        The CSS code.

    References:
        Panteleev and Kalachev, "Quantum LDPC codes with almost linear minimum distance", 2022.

    Examples:
        >>> import ctdb
        >>> code = ctdb.lifted_product_code([[0, 0, 0, 0, 0], [0, 4, 5, 7, 17], [0, 14, 18, 12, 11]], 21)
        >>> code.n, code.k
        (714, 100)
    """
    checks = space_of(quasi_cyclic_ldpc_code(shifts, size)).sparse_checks.dense()
    hx, hz = _product_checks(field_of(2), checks, checks, size)
    return from_checks(field_of(2), hx, hz, partial(_cyclic_shifts, *[(1, size)] * (hx.shape[1] // size)))


@constructor('bivariate_bicycle_code(3, 2, "1 + x", "1 + y")')
def bivariate_bicycle_code(l: int, m: int, a: str, b: str) -> StabilizerCode:  # noqa: E741
    """The bivariate bicycle code of two binary polynomials in x and y, where x^l = y^m = 1.

    x and y stand for the cyclic shifts of the rows and of the columns of an l x m array, which makes a and b into
    matrices A and B. The checks are HX = (A | B) and HZ = (B^T | A^T). With m = 1, it is a generalized bicycle code.

    Args:
        l: The order of x.
        m: The order of y.
        a: A polynomial, as text.
        b: Another.

    Returns:
        The CSS code of length 2lm.

    References:
        Bravyi, Cross, Gambetta, Maslov, Rall and Yoder, "High-threshold and low-overhead fault-tolerant quantum
        memory", 2024.

    Examples:
        >>> import ctdb
        >>> gross = ctdb.bivariate_bicycle_code(12, 6, "x^3 + y + y^2", "y^3 + x + x^2")
        >>> gross.n, gross.k
        (144, 12)
    """
    size = check_integer("l", l, 1) * check_integer("m", m, 1)
    check_shape(2 * size, 4 * size)
    places = np.arange(size).reshape(l, m)
    left, right = np.zeros((2, size, size), np.uint16)
    for matrix, polynomial in ((left, a), (right, b)):
        for i, j in parse_polynomial(field_of(2), polynomial, ["x", "y"]):
            matrix[places, np.roll(places, (-i, -j), (0, 1))] ^= 1
    hx, hz = np.hstack([left, right]), np.hstack([right.T, left.T])
    return from_checks(field_of(2), hx, hz, partial(_cyclic_shifts, (l, m), (l, m)))


@constructor("surface_code(3)")
def surface_code(d: int) -> StabilizerCode:
    """The rotated surface code on a d x d array of qubits.

    The squares of four neighbours are checks of the types X and Z in turn, as on a chessboard. The pattern goes on
    with checks on two qubits: of type X at the top and bottom, and of type Z at the sides.

    Args:
        d: The distance.

    Returns:
        The [[d^2, 1, d]] CSS code.

    References:
        Bombin and Martin-Delgado, "Optimal resources for topological two-dimensional stabilizer codes", 2007.

    Examples:
        >>> import ctdb
        >>> ctdb.surface_code(5)
        <[[25, 1, 5]] surface code over GF(2)>
    """
    n = check_integer("d", d, 1) ** 2
    check_shape(n, 2 * n)

    def block(top: int, bottom: int, left: int, right: int) -> Symbols:
        array = np.zeros((d, d), np.uint16)
        array[max(top, 0) : bottom, max(left, 0) : right] = 1
        return array.ravel()

    def checks(rows: range, columns: range, colour: int) -> Symbols:
        squares = [block(r, r + 2, c, c + 2) for r in rows for c in columns if (r + c) % 2 == colour]
        return np.array(squares, np.uint16).reshape(-1, n)

    inner, with_edges = range(d - 1), range(-1, d)
    proved = [Result(d, d, "surface code", word.tolist()) for word in (block(0, d, 0, 1), block(0, 1, 0, d))]
    half_turn = [np.arange(n)[::-1]].copy  # a function that lists this one permutation
    return from_checks(field_of(2), checks(with_edges, inner, 0), checks(inner, with_edges, 1), half_turn, proved)
