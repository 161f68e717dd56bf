"""Reed-Solomon codes: plain, generalized and extended. All of them are MDS."""

import numpy as np

from ctdb.algebra.fields import Field, Symbols, field_of
from ctdb.algebra.points import as_distinct_symbols
from ctdb.algebra.subspaces import Subspace
from ctdb.algebra.symbols import Vector, as_vector
from ctdb.algebra.values import difference_products
from ctdb.codes.alternant import Alternant
from ctdb.codes.constructors import constructor
from ctdb.codes.evaluation.evaluation_code import EvaluationCode
from ctdb.codes.linear import LinearCode
from ctdb.errors import InputError
from ctdb.limits import check_integer, check_shape

_THEOREM = "Reed-Solomon code (MDS)"


def _dual_multipliers(field: Field, points: Symbols) -> Symbols:
    """The multipliers of the dual code: u_j = 1 / prod (x_j - x_i), where the product is over i other than j.

    For f of degree below n, sum u_j f(x_j) is the coefficient of x^(n-1) in f. The product over the whole field is
    -1, so u_j can also be found from the symbols that are not points, which is quicker if they are fewer.
    """
    if 2 * len(points) <= field.q:
        return field.invert(difference_products(field, points, points))
    return field.negate(difference_products(field, points, np.setdiff1d(field.elements, points)))


def dual_checks(code: LinearCode) -> Alternant | None:
    """The checks of the dual, if a code's own checks show that it is a generalized Reed-Solomon code with 0 < k < n.

    They are the rows v_j x_j^i, for i < k, that span the code.
    """
    checks = code._alternant
    if not checks or checks.field.q != code.q or not 0 < checks.redundancy == code.n - code.k < code.n:
        return None
    field = checks.field
    finite = np.arange(code.n) != checks.infinity
    multipliers = np.full(code.n, field.negate(1))
    multipliers[finite] = _dual_multipliers(field, checks.points[finite])
    return Alternant(field, checks.points, field.divide(multipliers, checks.multipliers), code.k, checks.infinity)


def _lagrange_rows(field: Field, points: Symbols, k: int) -> tuple[Symbols, Symbols]:
    """The values of the Lagrange polynomials of the first k points, and the leading coefficients of those.

    The values are the code's generator matrix in reduced form, so no elimination is needed.
    """
    check_shape(check_integer(f"the dimension k, for {len(points)} points,", k, 0, len(points)), len(points))
    products = difference_products(field, points, points[:k])
    rows = np.eye(k, len(points), dtype=np.uint16)
    leading = field.invert(products[:k])
    for row, point, scale in zip(rows, points[:k], leading, strict=True):
        row[k:] = field.divide(field.multiply(scale, products[k:]), field.subtract(points[k:], point))
    return rows, leading


@constructor("reed_solomon_code(7, [1, 2, 3, 4, 5, 6], 3)")
def reed_solomon_code(q: int, points: Vector, k: int) -> EvaluationCode:
    """The Reed-Solomon code: the values of the polynomials of degree below k at n distinct points.

    A non-zero polynomial of degree below k has fewer than k roots, so the code is MDS: d = n - k + 1.

    Args:
        q: The order of the field.
        points: The n distinct symbols, in the order of the coordinates. `range(1, q)` gives all the non-zero ones,
            in the order of their integers and not of the powers of a primitive element.
        k: The dimension, from 0 to n.

    Returns:
        The [n, k, n - k + 1] code, with its points and polynomials.

    References:
        MacWilliams and Sloane, The Theory of Error-Correcting Codes, chapter 10.

    Examples:
        >>> import ctdb
        >>> ctdb.reed_solomon_code(256, range(1, 256), 223)
        <[255, 223, 33] Reed-Solomon code over GF(256)>
    """
    field = field_of(q)
    places = as_distinct_symbols(field, points, "the points")
    space = Subspace(field, _lagrange_rows(field, places, k)[0])
    code = EvaluationCode._of_functions(field, places[:, None], [{(e,): 1} for e in range(k)], space)
    code._alternant = Alternant(field, places, _dual_multipliers(field, places), space.n - k)
    return code._by_theorem(space.n - k + 1, _THEOREM)


@constructor("generalized_reed_solomon_code(5, [0, 1, 2, 3], 2, [1, 2, 3, 4])")
def generalized_reed_solomon_code(q: int, points: Vector, k: int, multipliers: Vector) -> LinearCode:
    """The generalized Reed-Solomon code: a Reed-Solomon code with each coordinate times a non-zero multiplier.

    Its words are (v_0 f(x_0), ..., v_(n-1) f(x_(n-1))), for the polynomials f of degree below k.

    Args:
        q: The order of the field.
        points: The n distinct symbols x_j.
        k: The dimension, from 0 to n.
        multipliers: The n non-zero symbols v_j.

    Returns:
        The [n, k, n - k + 1] code.

    References:
        Huffman and Pless, Fundamentals of Error-Correcting Codes, section 5.3.

    Examples:
        >>> import ctdb
        >>> ctdb.generalized_reed_solomon_code(5, [0, 1, 2, 3], 2, [1, 2, 3, 4])
        <[4, 2, 3] generalized Reed-Solomon code over GF(5)>
    """
    field = field_of(q)
    places = as_distinct_symbols(field, points, "the points")
    scales = as_vector(field, multipliers, "multipliers")
    if len(scales) != len(places):
        raise InputError(f"{len(places)} points need {len(places)} multipliers, not {len(scales)}")
    if not scales.all():
        raise InputError(f"the multipliers must not be 0, but the one at position {scales.argmin()} is")
    rows = field.divide(field.multiply(_lagrange_rows(field, places, k)[0], scales), scales[:k, None])
    code = LinearCode._of_space(Subspace(field, rows))
    checks = field.divide(_dual_multipliers(field, places), scales)
    code._alternant = Alternant(field, places, checks, len(places) - k)
    return code._by_theorem(len(places) - k + 1, _THEOREM)


@constructor("extended_reed_solomon_code(4, range(4), 3)")
def extended_reed_solomon_code(q: int, points: Vector, k: int) -> EvaluationCode:
    """The Reed-Solomon code with one more coordinate, at its end, for the point at infinity.

    The value of f at infinity is its coefficient of x^(k-1). The code is MDS, and its length can reach q + 1.
    As an evaluation code it has the homogeneous polynomials of degree k - 1, at the points (x_j, 1) and (1, 0).

    Args:
        q: The order of the field.
        points: The n distinct symbols x_j.
        k: The dimension, from 0 to n.

    Returns:
        The [n + 1, k, n - k + 2] code, with its points and polynomials.

    References:
        Huffman and Pless, Fundamentals of Error-Correcting Codes, section 5.3.

    Examples:
        >>> import ctdb
        >>> ctdb.extended_reed_solomon_code(4, range(4), 3)
        <[5, 3, 3] extended Reed-Solomon code over GF(4)>
    """
    field = field_of(q)
    places = as_distinct_symbols(field, points, "the points")
    n = len(places)
    space = Subspace(field, np.column_stack(_lagrange_rows(field, places, k)))
    pairs = np.vstack([np.column_stack([places, np.ones_like(places)]), [1, 0]]).astype(np.uint16)
    code = EvaluationCode._of_functions(field, pairs, [{(e, k - 1 - e): 1} for e in range(k)], space)
    code._is_projective = True
    checks = np.append(_dual_multipliers(field, places), field.negate(1))
    code._alternant = Alternant(field, np.append(places, np.uint16(0)), checks, n + 1 - k, infinity=n)
    return code._by_theorem(n - k + 2, _THEOREM)
