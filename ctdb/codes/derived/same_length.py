"""The intersection, the sum and the Schur product of two codes of one length."""

from collections.abc import Sequence

import numpy as np

from ctdb.algebra.polynomials import Polynomial
from ctdb.algebra.subspaces import Subspace
from ctdb.codes.alternant import strongest
from ctdb.codes.constructors import constructor
from ctdb.codes.derived.compatibility import check_same_space
from ctdb.codes.derived.inherited_bounds import derived_code, lightest_known_word, proved_distance
from ctdb.codes.derived.linear_maps import kernel
from ctdb.codes.evaluation.evaluation_code import EvaluationCode
from ctdb.codes.evaluation.footprint import prove_footprint
from ctdb.codes.evaluation.reed_solomon import dual_checks, generalized_reed_solomon_code
from ctdb.codes.linear import LinearCode
from ctdb.codes.zeros.bch_bound import prove_by_zeros

_MAX_PRODUCTS = 1_000_000
"""The most pairs of monomials that are multiplied to give a Schur product its polynomials."""


@constructor("intersection(bch_code(2, 15, 3), bch_code(2, 15, 3, offset=3))")
def intersection(a: LinearCode, b: LinearCode) -> LinearCode:
    """The intersection: the words that lie in both codes.

    The intersection of two cyclic codes has the zeros of both, and the bounds that those prove.

    Args:
        a: An [n, k1, d1] code.
        b: An [n, k2, d2] code over the same field.

    Returns:
        A code of length n, with dimension at least k1 + k2 - n and distance at least max(d1, d2).

    References:
        Huffman and Pless, Fundamentals of Error-Correcting Codes, section 4.3.

    Examples:
        >>> import ctdb
        >>> ctdb.intersection(ctdb.cyclic_code(2, 15, zeros=[1]), ctdb.cyclic_code(2, 15, zeros=[3]))
        <[15, 7, 5] intersection code over GF(2)>
    """
    check_same_space(a, b)
    small, large = sorted([a._space, b._space], key=lambda space: space.k)
    space = kernel(small, large.syndromes(small.basis))
    lower = max(proved_distance(a), proved_distance(b))
    result = derived_code(space, lower, "intersection", map(lightest_known_word, (a, b)))
    result._alternant = strongest(a._alternant, b._alternant)
    return prove_by_zeros(result)


def _on_the_same_points(a: LinearCode, b: LinearCode) -> tuple[EvaluationCode, EvaluationCode] | None:
    """The two codes, if they evaluate polynomials at the same list of affine points."""
    if not (isinstance(a, EvaluationCode) and isinstance(b, EvaluationCode)) or a._is_projective or b._is_projective:
        return None
    return (a, b) if np.array_equal(a._point_rows, b._point_rows) else None


def _evaluating(model: EvaluationCode, functions: Sequence[Polynomial], space: Subspace | None = None) -> LinearCode:
    """The evaluation code of the distinct ones among `functions` at the points of `model`, with its bound."""
    distinct = list({frozenset(function.items()): function for function in functions}.values())
    return prove_footprint(EvaluationCode._of_functions(model._space.field, model._point_rows, distinct, space))


@constructor("sum_code(repetition_code(2, 7), simplex_code(2, 3))")
def sum_code(a: LinearCode, b: LinearCode) -> LinearCode:
    """The sum: the words u + v with u in one code and v in the other, which is the least code that contains both.

    The sum of two cyclic codes has the bounds of their common zeros. The sum of two evaluation codes at the same affine
    points is an evaluation code, with its footprint bound.

    Args:
        a: An [n, k1, d1] code.
        b: An [n, k2, d2] code over the same field.

    Returns:
        A code of length n, whose dimension is k1 + k2 less that of the intersection.

    References:
        Huffman and Pless, Fundamentals of Error-Correcting Codes, section 4.3.

    Examples:
        >>> import ctdb
        >>> ctdb.sum_code(ctdb.repetition_code(2, 7), ctdb.bch_code(2, 7, 4, offset=0))
        <[7, 4, 3] sum code over GF(2)>
    """
    field = check_same_space(a, b)
    space = Subspace.spanned_by(field, np.vstack([a._space.basis, b._space.basis]))
    pair = _on_the_same_points(a, b)
    if pair:
        result = _evaluating(pair[0], [*pair[0]._functions, *pair[1]._functions], space)
    else:
        result = LinearCode._of_space(space)
    for part in (a, b):
        if part.k == space.k:
            bounds = part.distance_bounds
            result._by_theorem(bounds.lower, bounds.method, lightest_known_word(part), bounds.by_search)
            result._alternant = strongest(result._alternant, part._alternant)
        elif part.k and part.distance_bounds.upper < result.distance_bounds.upper:
            result._by_theorem(1, "sum", lightest_known_word(part))
    return prove_by_zeros(result)


def _product_of_reed_solomon_codes(a: LinearCode, b: LinearCode) -> LinearCode | None:
    """The Schur product of two generalized Reed-Solomon codes at the same finite points, or None for other codes."""
    first = dual_checks(a)
    second = dual_checks(b)
    if not (first and second and first.infinity is second.infinity is None):
        return None
    if not np.array_equal(first.points, second.points):
        return None
    multipliers = first.field.multiply(first.multipliers, second.multipliers)
    return generalized_reed_solomon_code(a.q, first.points, min(a.n, a.k + b.k - 1), multipliers)


def _product_of_monomial_codes(a: LinearCode, b: LinearCode) -> LinearCode | None:
    """The Schur product of two codes that evaluate monomials at the same points, or None for other codes."""
    pair = _on_the_same_points(a, b)
    if not pair or not 0 < len(pair[0]._functions) * len(pair[1]._functions) <= _MAX_PRODUCTS:
        return None
    if any(len(function) != 1 for code in pair for function in code._functions):
        return None
    first, second = (np.array([next(iter(function)) for function in code._functions]) for code in pair)
    sums = (first[:, None] + second).reshape(-1, first.shape[1])
    reduced = np.where(sums > 0, (sums - 1) % (a.q - 1) + 1, 0)  # since x^q = x
    return _evaluating(pair[0], [{tuple(e): 1} for e in np.unique(reduced, axis=0).tolist()])


def _span_of_products(first: Subspace, second: Subspace) -> Subspace:
    """The span of the products of the rows. About n of them are taken at a time, until they span the whole space."""
    field = first.field
    span = Subspace(field, first.basis[:0])
    step = 1 + first.n // max(1, second.k)
    for start in range(0, first.k, step):
        products = field.multiply(first.basis[start : start + step, None], second.basis).reshape(-1, first.n)
        span = Subspace.spanned_by(field, np.vstack([span.basis, products]))
        if span.k == span.n:
            break
    return span


@constructor("schur_product(reed_muller_code(2, 4, 1), reed_muller_code(2, 4, 1))")
def schur_product(a: LinearCode, b: LinearCode) -> LinearCode:
    """The Schur product: the span of the coordinatewise products (u_0 v_0, ..., u_(n-1) v_(n-1)) of two codes' words.

    It is also called the star product, and the product of a code with itself is its square. The product of two
    generalized Reed-Solomon codes, or of two codes of monomials, at the same points is again such a code, and so is
    that of two constacyclic codes. It then has that family's bound.

    Args:
        a: An [n, k1] code.
        b: An [n, k2] code over the same field.

    Returns:
        A code of length n and dimension at most k1 k2.

    References:
        Randriambololona, "On products and powers of linear codes under componentwise multiplication", 2015.

    Examples:
        >>> import ctdb
        >>> code = ctdb.reed_solomon_code(11, range(11), 3)
        >>> ctdb.schur_product(code, code)
        <[11, 5, 7] Schur product code over GF(11)>
    """
    check_same_space(a, b)
    result = _product_of_reed_solomon_codes(a, b) or _product_of_monomial_codes(a, b)
    return result or prove_by_zeros(LinearCode._of_space(_span_of_products(a._space, b._space)))
