"""Algebraic-geometry codes from the functions on a curve that have a pole at one place alone."""

from collections.abc import Iterable

import numpy as np

from ctdb.algebra.fields import field_of
from ctdb.algebra.polynomials import polynomial_text
from ctdb.algebra.subspaces import Subspace
from ctdb.algebra.symbols import Vector, as_vector
from ctdb.codes.constructors import constructor
from ctdb.codes.curves.cover import AbelianCover
from ctdb.codes.curves.curve import Curve, equation_texts, quadratic_place_count, shared_curve
from ctdb.codes.curves.riemann_roch import one_point_space
from ctdb.codes.linear import LinearCode
from ctdb.errors import InputError, brief
from ctdb.limits import check_integer, check_shape


def _code_on(curve: Curve, k: int, extended: bool, dual: bool) -> LinearCode:
    """The code of dimension k that takes the first functions of `Semigroup.ranked`."""
    length = curve.point_count - (not extended)
    if length < 2:
        raise InputError(f"the curve has {curve.point_count} rational places, which is too few for a code")
    check_integer(f"on {length:,} places, the dimension k", k, 1, length - 1)
    taken = length - k if dual else k
    check_shape(max(k, taken), length)
    distances = curve._semigroup.distances(dual, extended)
    if k not in distances:
        raise InputError(f"on this curve, the dimension k = {k:,} needs dual={not dual}")
    rows = curve._values(curve._semigroup.ranked(dual)[0][:taken].tolist())
    if extended:
        rows = np.column_stack([rows, (np.arange(taken) == taken - 1).astype(np.uint16)])
    space = (Subspace.orthogonal_to if dual else Subspace.spanned_by)(curve._cover.field, rows)
    return LinearCode._of_space(space)._by_theorem(distances[k], "order bound")


def _code_with_quadratic_places(curve: Curve, k: int, count: int) -> LinearCode:
    """The code of the k lowest orders, the last of which is m, with a [3, 2, 2] codeword for each place of degree 2.

    Such a place has weight at least 2 unless it takes up two of the function's m zeros. So d >= N + 2 count - m.
    """
    check_integer("on this curve, quadratic_places", count, 0, quadratic_place_count(curve))
    cover, gaps, points = curve._cover, curve.gaps(), curve.point_count
    assert isinstance(cover, AbelianCover)
    orders = np.setdiff1d(np.arange(points + 2 * count), gaps).tolist()
    orders = orders[: check_integer("with these places, the dimension k", k, 1, len(orders))]
    functions = one_point_space(cover, orders[-1], count)
    rows = np.array([functions[m] for m in orders])
    sums = cover.field.add(rows[:, points - 1 :: 2], rows[:, points::2])
    space = Subspace.spanned_by(cover.field, np.column_stack([rows, sums, np.eye(k, dtype=np.uint16)[-1]]))
    return LinearCode._of_space(space)._by_theorem(points + 2 * count - orders[-1], "Xing-Niederreiter-Lam bound")


@constructor('curve_code(8, "y^7 = x^2*(x + 1)", 4)')
def curve_code(
    q: int, equations: str | Iterable[str], k: int, extended: bool = True, dual: bool = False, quadratic_places: int = 0
) -> LinearCode:
    """The algebraic-geometry code of dimension k on a Kummer or Artin-Schreier curve, or a fibre product of them.

    Let the curve have the genus g and N rational places, of which P is the first most ramified. The words are the
    values, at the other places, of functions whose only pole is at P. The code takes the k orders of a pole that have
    the best order bounds. For middle rates those are the k lowest, and it is the one-point code of L((k + g - 1)P).
    The last symbol stands for P: it is the coefficient of the last function taken.

    - n = N.
    - d >= N + 1 - k - g. The code records the order bound, which is often higher at low and at high rates.

    Args:
        q: The order of the field.
        equations: The text of an equation, or a list of them, as for `Curve`.
        k: The dimension, from 1 to n - 1.
        extended: Whether the code has the symbol for P. Without it, n = N - 1 and d >= N - k - g, and each code
            contains those of lower dimension, as Construction X needs.
        dual: Whether n - k functions serve as parity checks instead. This has the same bound from the genus. It often
            has a better order bound at high rates, and larger subfield subcodes.
        quadratic_places: How many places of degree 2 are used too, each as a word of the [3, 2, 2] code. Each adds 3
            to n, and 2 to the bound from the genus. They lie above different rational x. The code must be extended,
            and not dual.

    Returns:
        The [n, k] code.

    References:
        Stichtenoth, Algebraic Function Fields and Codes, second edition, section 2.2.
        Geil, Munuera, Ruano and Torres, "On the order bounds for one-point AG codes", 2011.
        Xing, Niederreiter and Lam, "A generalization of algebraic-geometry codes", 1999.

    Examples:
        >>> import ctdb
        >>> code = ctdb.curve_code(8, "y^7 = x^2*(x + 1)", 10)
        >>> code.length, code.dimension, code.distance_bounds.lower
        (24, 10, 12)
    """
    curve = shared_curve(field_of(q).q, equation_texts(equations))
    if quadratic_places == 0:
        return _code_on(curve, k, extended, dual)
    if dual or not extended:
        raise InputError("a code with quadratic_places must be extended, and not dual")
    return _code_with_quadratic_places(curve, k, quadratic_places)


@constructor("elliptic_code(4, [0, 0, 1, 0, 0], 4)")
def elliptic_code(q: int, coefficients: Vector, k: int, extended: bool = True) -> LinearCode:
    """The code of dimension k on the elliptic curve y^2 + a1 x y + a3 y = x^3 + a2 x^2 + a4 x + a6.

    It is the `curve_code` of that equation.

    - n is the number N of the curve's points, with the one at infinity. Hasse's theorem says N <= q + 1 + 2 sqrt(q).
    - d >= n - k.

    Args:
        q: The order of the field.
        coefficients: The symbols a1, a2, a3, a4, a6. The curve must be smooth.
        k: The dimension, from 1 to n - 1.
        extended: Whether the code has a symbol for every point. Without the last, the codes on a curve are nested.

    Returns:
        The [n, k] code.

    References:
        Tsfasman, Vladut and Nogin, Algebraic Geometric Codes: Basic Notions, 2007.

    Examples:
        >>> import ctdb
        >>> ctdb.elliptic_code(4, [0, 0, 1, 0, 0], 4)
        <[9, 4, 5] elliptic code over GF(4)>
    """
    field = field_of(q)
    symbols = as_vector(field, coefficients, "the coefficients").tolist()
    if len(symbols) != 5:
        raise InputError(f"the coefficients are the five symbols a1, a2, a3, a4, a6, not {brief(coefficients)}")
    a1, a2, a3, a4, a6 = symbols
    sides = {(0, 2): 1, (1, 1): a1, (0, 1): a3}, {(3, 0): 1, (2, 0): a2, (1, 0): a4, (0, 0): a6}
    equation = " = ".join(polynomial_text(field, {u: c for u, c in side.items() if c}, "xy") for side in sides)
    if (field.p == 2 and not a1 and not a3) or (curve := shared_curve(field.q, (equation,))).genus != 1:
        raise InputError(f"{equation} is singular over {field}, so it is not an elliptic curve")
    return _code_on(curve, k, extended, dual=k == curve.point_count - 1 > 1 and extended)
