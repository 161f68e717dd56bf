"""Reed-Muller codes, affine and projective."""

from functools import partial

import numpy as np

from ctdb.algebra.expressions import MAX_EXPONENT
from ctdb.algebra.extensions import coordinates
from ctdb.algebra.fields import Field, Symbols, field_of
from ctdb.algebra.points import affine_points, projective_points
from ctdb.algebra.polytopes import bounded_exponents
from ctdb.algebra.subspaces import Subspace
from ctdb.codes import theorems
from ctdb.codes.alternant import Alternant
from ctdb.codes.constructors import constructor
from ctdb.codes.evaluation.evaluation_code import EvaluationCode
from ctdb.codes.evaluation.footprint import footprint_bound, prove_footprint
from ctdb.codes.evaluation.point_maps import projective_maps
from ctdb.limits import MAX_ORDER, check_integer


def _extended_bch_checks(field: Field, points: Symbols, d: int) -> Alternant:
    """The checks of the extended BCH code of designed distance d that contains a Reed-Muller code of distance d.

    Read each point as an element x of GF(q^m). In the point's coordinates, x^i is a polynomial whose degree is the sum
    of the digits of i in base q. For i < d - 1 that is at most the degree of the dual code.
    See Kasami, Lin and Peterson, 1968.
    """
    extension = field_of(len(points))
    # The points are in lexicographic order, so point j has the digits of j.
    elements = np.lexsort(coordinates(extension, field).T).astype(np.uint16)
    return Alternant(extension, elements, np.ones_like(elements), d - 1)


def _reed_muller(field: Field, m: int, degree: int, space: Subspace | None = None) -> EvaluationCode:
    """The Reed-Muller code, with its distance, its decoder and its dual. Pass `space` if it is known."""
    points = affine_points(field, m)
    exponents = bounded_exponents([field.q] * m, [1] * m, degree)
    code = prove_footprint(EvaluationCode._of_monomials(field, points, exponents, space), "Reed-Muller code")
    code._theorems = theorems.of_reed_muller_code(field.q, m, degree)
    if code.k < code.n:
        code._make_dual = partial(_reed_muller, field, m, m * (field.q - 1) - 1 - degree)
    if code.k < code.n <= MAX_ORDER:
        code._alternant = _extended_bch_checks(field, points, code.distance_bounds.lower)
    return code


@constructor("reed_muller_code(2, 4, 1)")
def reed_muller_code(q: int, m: int, degree: int) -> EvaluationCode:
    """The Reed-Muller code: the values on all of GF(q)^m of the polynomials in m variables up to a degree.

    The points are in lexicographic order. Write degree = r(q - 1) + s with 0 <= s < q - 1. Then:

    - n = q^m.
    - k is the number of monomials of at most that degree whose exponents are all below q.
    - d = (q - s) q^(m-r-1), or 1 if r >= m.

    Its dual is the Reed-Muller code of the degree m(q - 1) - 1 - degree. Its weight hierarchy comes from a formula,
    and so does its weight distribution if the code or its dual has the degree 2.

    The binary code that textbooks call RM(r, m) is `reed_muller_code(2, m, r)`. Its dimension is
    C(m, 0) + ... + C(m, r), and its distance is 2^(m-r).

    Args:
        q: The order of the field.
        m: The number of variables.
        degree: The greatest total degree, which is also called the order of the code.

    Returns:
        The code, with its points and polynomials.

    References:
        MacWilliams and Sloane, The Theory of Error-Correcting Codes, chapter 13.
        Kasami, Lin and Peterson, "New generalizations of the Reed-Muller codes, part I", 1968.

    Examples:
        >>> import ctdb
        >>> ctdb.reed_muller_code(2, 5, 1)
        <[32, 6, 16] Reed-Muller code over GF(2)>
        >>> ctdb.reed_muller_code(3, 2, 2)
        <[9, 6, 3] Reed-Muller code over GF(3)>
    """
    return _reed_muller(field_of(q), check_integer("m", m, 1), check_integer("degree", degree, 0))


@constructor("projective_reed_muller_code(3, 2, 2)")
def projective_reed_muller_code(q: int, m: int, degree: int) -> EvaluationCode:
    """The projective Reed-Muller code: the values on projective m-space of the homogeneous polynomials of a degree.

    The points are the vectors of m + 1 symbols whose first non-zero symbol is 1, in lexicographic order.
    Write degree - 1 = r(q - 1) + s with 0 <= s < q - 1. Then:

    - n = (q^(m+1) - 1)/(q - 1).
    - k = C(m + degree, m) if degree <= q. For a greater degree it is less.
    - d = (q - s) q^(m-r-1), or 1 if r >= m. This is the distance of the Reed-Muller code of degree - 1.

    Args:
        q: The order of the field.
        m: The dimension of the projective space. There are m + 1 variables.
        degree: The degree of the polynomials, at least 1.

    Returns:
        The code, with its points and polynomials.

    References:
        Soerensen, "Projective Reed-Muller codes", 1991.

    Examples:
        >>> import ctdb
        >>> ctdb.projective_reed_muller_code(3, 2, 2)
        <[13, 6, 6] projective Reed-Muller code over GF(3)>
    """
    field = field_of(q)
    points = projective_points(field, check_integer("m", m, 1))
    check_integer("degree", degree, 1, MAX_EXPONENT)
    # A basis: a power of one variable, times powers below q of the `free` variables after it.
    tails = [bounded_exponents([q] * free, [1] * free, degree - 1) for free in range(m + 1)]
    blocks = [np.column_stack([degree - tail.sum(axis=1), tail]) for tail in tails]
    exponents = np.vstack([np.pad(block, [(0, 0), (m - free, 0)]) for free, block in enumerate(blocks)])
    code = EvaluationCode._of_monomials(field, points, exponents)
    code._is_projective = True
    code._space.symmetries = partial(projective_maps, field, points)
    # A lightest word is a multiple of the first variable, so it lives on the affine points, which come last.
    lower, word = footprint_bound(field, points[-(q**m) :, 1:], tails[m])
    return code._by_theorem(lower, "projective Reed-Muller code", np.pad(word, (len(points) - q**m, 0)))
