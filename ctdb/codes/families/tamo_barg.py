"""The locally recoverable codes of Tamo and Barg."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ctdb.algebra import polynomials
from ctdb.algebra.fields import Field, Symbols, field_of, prime_factors
from ctdb.algebra.notations import Univariate, as_univariate
from ctdb.algebra.points import as_distinct_symbols
from ctdb.algebra.polynomials import Polynomial
from ctdb.algebra.subspaces import Subspace
from ctdb.algebra.symbols import Rows, as_matrix
from ctdb.algebra.values import difference_products, polynomial_values
from ctdb.codes.constructors import constructor
from ctdb.codes.evaluation.evaluation_code import EvaluationCode
from ctdb.codes.evaluation.reed_solomon import reed_solomon_code
from ctdb.codes.families.tamo_barg_blocks import good_polynomial, longest_length, vanishing_polynomial
from ctdb.errors import InputError
from ctdb.invariants.locality.recovery import MAX_WITNESS, RecoverySet
from ctdb.limits import MAX_ORDER, check_integer, check_shape
from ctdb.runtime.result import Result

_THEOREM = "Tamo-Barg construction"


@constructor("tamo_barg_code(13, 9, 4, 2)")
def tamo_barg_code(
    q: int, n: int, k: int, r: int, blocks: Rows | None = None, polynomial: Univariate | None = None
) -> EvaluationCode:
    """The Tamo-Barg code: an optimal locally recoverable code, in which r other symbols determine each symbol.

    The n points lie in blocks of r + 1. A good polynomial g has degree r + 1 and is constant on each block. The code
    is spanned by the values of the first k of the x^i g^j with i < r, in order of degree. On a block these agree with
    polynomials of degree below r, so any r of the block's symbols give the last.

    The distance is d = n - k - ceil(k/r) + 2, and no code of locality r has a greater one.

    Args:
        q: The order of the field, at least n.
        n: The length, a multiple of r + 1.
        k: The dimension, from 1 to n r / (r + 1).
        r: The locality.
        blocks: The n / (r + 1) blocks, each a list of r + 1 symbols. By default they are found.
        polynomial: g, as text or coefficients. By default it is found from the blocks, or from a group of affine maps.

    Returns:
        The [n, k, d] code, with its points, block by block, and its polynomials.

    References:
        Tamo and Barg, "A family of optimal locally recoverable codes", 2014.

    Examples:
        >>> import ctdb
        >>> ctdb.tamo_barg_code(13, 12, 5, 2)
        <[12, 5, 6] Tamo-Barg code over GF(13)>
    """
    field = field_of(q)
    _check_parameters(q, n, k, r, must_find=blocks is None and polynomial is None)
    grid, good = _blocks_and_polynomial(field, n, r, blocks, polynomial)
    points = grid.ravel()
    good_values = _values(field, good, points)
    rows = np.empty((k, n), np.uint16)
    for m in range(k):
        rows[m] = field.multiply(field.power(points, m % r), field.power(good_values, m // r))
    space = Subspace.spanned_by(field, rows)
    code = EvaluationCode._of_functions(field, points[:, None], _TamoBargBasis(field, good, k, r), space)

    # The greatest degree is n - d, and a polynomial of that degree vanishes on whole blocks and part of one.
    whole, part = divmod(k - 1, r)
    degree = whole * (r + 1) + part
    lightest = difference_products(field, points, points[:degree])
    lightest[:degree] = 0
    checks = reed_solomon_code(q, points, 0)._alternant
    code._alternant = checks and replace(checks, redundancy=n - degree - 1)
    if r <= k and n * r <= MAX_WITNESS:
        code._known["locality"] = Result.exact(r, _THEOREM, _recovery_sets(field, grid))
    return code._by_theorem(n - degree, _THEOREM, lightest)


@dataclass(frozen=True)
class _TamoBargBasis(Sequence[Polynomial]):
    """The list of the polynomials x^i g^j, which are multiplied out only when one is asked for."""

    field: Field
    good: Polynomial
    k: int
    r: int

    def __len__(self) -> int:
        return self.k

    def __getitem__(self, index: Any) -> Any:
        return self._expanded[index]

    @functools.cached_property
    def _expanded(self) -> list[Polynomial]:
        basis: list[Polynomial] = [{(0,): 1}]
        x: Polynomial = {(1,): 1}
        for m in range(1, self.k):
            earlier, factor = (basis[-1], x) if m % self.r else (basis[-self.r], self.good)
            basis.append(polynomials.multiply(self.field, earlier, factor))
        return basis


def _recovery_sets(field: Field, grid: Symbols) -> list[dict[str, Any]]:
    """The recovery set of each position, which is the rest of its block, with the coefficients of interpolation.

    No smaller set exists, since the code contains all the polynomials of degree below r.
    """
    sets = []
    size = grid.shape[1]
    for index, block in enumerate(grid):
        check = field.invert(difference_products(field, block, block))
        for j in range(size):
            local = RecoverySet.of_check(field, check, j, smallest=True)
            sets.append(replace(local, positions=[index * size + i for i in local.positions]).to_json())
    return sets


def _values(field: Field, polynomial: Polynomial, points: Symbols) -> Symbols:
    return np.asarray(polynomial_values(field, [polynomial], points[:, None])[0])


def _blocks_and_polynomial(
    field: Field, n: int, r: int, blocks: Rows | None, given: Univariate | None
) -> tuple[Symbols, Polynomial]:
    """The blocks, one in each row, and the good polynomial. What the caller gave is checked, and the rest is found."""
    size = r + 1
    count = n // (r + 1)
    good = None if given is None else as_univariate(field, given)
    if good is not None and max(good, default=(0,)) != (size,):
        raise InputError(f"the polynomial must have degree r + 1 = {size}, not {max(good, default=(0,))[0]}")
    if blocks is None:
        good = good or good_polynomial(field, size)
        fibres: dict[int, list[int]] = {}
        for point, value in enumerate(_values(field, good, field.elements).tolist()):
            fibres.setdefault(value, []).append(point)
        full = [fibre for fibre in fibres.values() if len(fibre) == size]
        if len(full) < count:
            raise InputError(
                f"n = {n} needs {count} blocks of {size} points on which the polynomial is constant, but"
                f" {field} has {len(full)}. Leave out the polynomial, or lower n"
            )
        return np.array(full[:count], np.uint16), good
    grid = as_matrix(field, blocks, size, "blocks")
    if len(grid) != count:
        raise InputError(f"n = {n} needs {count} blocks of r + 1 = {size} points, not {len(grid)}")
    as_distinct_symbols(field, grid.ravel(), "the points of the blocks")
    good = good or vanishing_polynomial(field, grid[0])  # A good polynomial is c times this, plus a constant.
    values = _values(field, good, grid.ravel()).reshape(grid.shape)
    varying = np.flatnonzero((values != values[:, :1]).any(axis=1))
    if len(varying):
        index = varying[0]
        if given is None:
            raise InputError(f"no polynomial of degree {size} is constant on block 0 and on block {index}")
        raise InputError(f"the polynomial is not constant on block {index}")
    return grid, good


def _obstacle(q: int, n: int, k: int, r: int, must_find: bool) -> str | None:
    """Why no code has these parameters, or None if one does. `must_find` says that the blocks must be found."""
    if n % (r + 1):
        return f"r + 1 = {r + 1} must divide n = {n}"
    if k > n // (r + 1) * r:
        return f"k = {k} is above n r / (r + 1) = {n // (r + 1) * r}, the most that locality {r} allows"
    if n > q:
        return f"GF({q}) has fewer than n = {n} points"
    if must_find and n > longest_length(q, r + 1):
        return f"the subgroups of GF({q}) give no {n // (r + 1)} blocks of r + 1 = {r + 1} points"
    return None


def _check_parameters(q: int, n: int, k: int, r: int, must_find: bool) -> None:
    """Refuse parameters that give no code, and suggest some that do."""
    for name, value in (("n", n), ("k", k), ("r", r)):
        check_integer(name, value, 1)
    check_shape(min(k, n), n)
    check_integer("r", r, 1, MAX_ORDER - 1)
    if obstacle := _obstacle(q, n, k, r, must_find):
        nearby = " or ".join(f"tamo_barg_code{parameters}" for parameters in _nearby_parameters(q, n, k, r))
        raise InputError(f"{obstacle}. Nearby parameters that work: {nearby}")


def _nearby_parameters(q: int, n: int, k: int, r: int) -> list[tuple[int, int, int, int]]:
    """The nearest (q, n, k, r) that work: one with this q and r, one with this q, and one with this r."""

    def fitted(q: int, r: int) -> tuple[int, int, int, int]:
        count = min(max(round(n / (r + 1)), 1), longest_length(q, r + 1) // (r + 1))
        return q, count * (r + 1), min(k, count * r), r

    def gap(other: tuple[int, int, int, int]) -> int:
        return abs(other[1] - n) + abs(other[2] - k) + abs(other[3] - r)

    localities = range(max(1, min(r, q - 1) - 8), min(r + 8, q - 1) + 1)
    found = [fitted(q, min(r, q - 1)), min((fitted(q, other) for other in localities), key=gap)]
    length = max(round(n / (r + 1)), 1) * (r + 1)
    orders = (o for o in range(max(q, length), MAX_ORDER + 1) if len(prime_factors(o)) == 1)
    larger = next((o for o in orders if longest_length(o, r + 1) >= length), None)
    return list(dict.fromkeys(found + ([fitted(larger, r)] if larger else [])))
