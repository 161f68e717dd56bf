"""Classical Goppa codes, and their lengthening at the roots of the Goppa polynomial."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ctdb.algebra import notations, univariate
from ctdb.algebra.extensions import coordinates, expand_rows
from ctdb.algebra.fields import Field, Symbols, field_of
from ctdb.algebra.notations import Univariate
from ctdb.algebra.points import as_distinct_symbols
from ctdb.algebra.subspaces import Subspace
from ctdb.algebra.symbols import Vector
from ctdb.algebra.values import polynomial_values
from ctdb.codes.alternant import Alternant
from ctdb.codes.constructors import constructor
from ctdb.codes.derived.subcodes import subcode
from ctdb.codes.linear import LinearCode
from ctdb.errors import InputError, brief
from ctdb.limits import MAX_ORDER, check_integer, check_power, check_shape


def _extension(given: Mapping[str, Any]) -> Field:
    """GF(q^m), the field of the points and of the polynomial's coefficients."""
    q = field_of(given["q"]).q
    m = check_integer("m", given["m"], 1)
    return field_of(check_power("the order of the points' field", q, m, MAX_ORDER))


def _repeatable_parts(q: int, extension: Field, polynomial: Symbols) -> list[Symbols]:
    """The square-free parts whose multiplicity is -1 modulo q. Taking them once more leaves a Goppa code the same."""
    return [part for part, power in univariate.squarefree_parts(extension, polynomial) if (power + 1) % q == 0]


def _check_rows(extension: Field, places: Symbols, multipliers: Symbols, count: int) -> Symbols:
    """The rows multipliers * places^i, for i < count."""
    return extension.multiply(multipliers, extension.power(places, np.arange(count)[:, None]))


@constructor('goppa_code(2, 3, "x^2 + x + 1")', symbol_field=_extension)
def goppa_code(q: int, m: int, polynomial: Univariate, points: Vector | None = None) -> LinearCode:
    """The classical Goppa code over GF(q) of a polynomial g and a list of points, both over GF(q^m).

    Its words are the c with sum c_j / (x - points[j]) = 0 modulo g. Let t be the degree of g.

    - n is the number of points.
    - k >= n - m t.
    - d >= t + 1. An irreducible factor of g whose multiplicity is -1 modulo q can be taken once more without changing
      the code, which raises this bound by its degree. So a binary code with a square-free g has d >= 2t + 1.

    Args:
        q: The order of the code's field.
        m: The degree of the extension. The order q^m may be at most 65,536.
        polynomial: g, as text or as its coefficients from the constant up. Here `a` generates GF(q^m).
        points: Distinct symbols of GF(q^m) that are not roots of g. By default they are all such symbols, in order.

    Returns:
        The code.

    References:
        MacWilliams and Sloane, The Theory of Error-Correcting Codes, chapter 12, section 3.
        Sugiyama, Kasahara, Hirasawa and Namekawa, "Further results on Goppa codes and their applications to
        constructing efficient binary codes", 1976.

    Examples:
        >>> import ctdb
        >>> ctdb.goppa_code(2, 3, "x^2 + x + 1")
        <[8, 2, 5] Goppa code over GF(2)>
    """
    field = field_of(q)
    extension = _extension({"q": q, "m": m})
    terms = notations.as_univariate(extension, polynomial)
    places = extension.elements if points is None else as_distinct_symbols(extension, points, "the points")
    degree = max(0, notations.degree_of(terms))
    if not 0 < degree < len(places):
        raise InputError(
            f"the Goppa polynomial's degree must be at least 1 and below the number of points,"
            f" {len(places)}; {brief(polynomial)} has degree {degree}"
        )
    check_shape(max(m * degree, len(places) - m * degree), len(places))
    values = polynomial_values(extension, [terms], places[:, None])[0]
    if points is not None and not values.all():
        raise InputError(f"the point {places[values == 0][0]} is a root of {brief(polynomial)}; leave it out")
    places = places[values != 0]
    multipliers = extension.invert(values[values != 0])
    checks = _check_rows(extension, places, multipliers, degree)
    code = LinearCode._of_space(Subspace.orthogonal_to(field, expand_rows(extension, field, checks)))

    for part in _repeatable_parts(q, extension, notations.dense(terms)):
        multipliers = extension.divide(multipliers, extension.evaluate(part, places))
        degree += len(part) - 1
    code._alternant = Alternant(extension, places, multipliers, min(degree, len(places)))
    return code._by_theorem(degree + 1, "Goppa bound")


@constructor('lengthened_goppa_code(2, 3, "x*(x + 1)")', symbol_field=_extension)
def lengthened_goppa_code(q: int, m: int, polynomial: Univariate, k: int | None = None) -> LinearCode:
    """The Goppa code on all the points of GF(q^m), with a tail in place of each root of its polynomial g.

    At a root b of multiplicity e, the check that sum c_j / (points[j] - b)^e vanishes is dropped, and the tail holds
    that syndrome instead. If e = -1 modulo q, a non-zero syndrome costs 2 in the Goppa bound, and the tail is its word
    in the [m + 1, m, 2] code. Otherwise it costs at most 1, and the tail is the syndrome, which must lie in GF(q).
    Let t be the degree of g, and s the number of roots of the first kind.

    - n = q^m + m s.
    - k >= q^m - m t + (m - 1) s.
    - d has the bound of `goppa_code`. For a binary code with a square-free g, that is 2t + 1.

    Args:
        q: The order of the code's field.
        m: The degree of the extension. The order q^m may be at most 65,536.
        polynomial: g, as for `goppa_code`.
        k: The dimension, to take a subcode as `subcode` does. By default it is the whole code.

    Returns:
        The code. The tails come last, in the order of the roots.

    References:
        Sugiyama, Kasahara, Hirasawa and Namekawa, "Further results on Goppa codes and their applications to
        constructing efficient binary codes", 1976.

    Examples:
        >>> import ctdb
        >>> ctdb.lengthened_goppa_code(2, 4, "x*(x + 1)")
        <[24, 14, 5] lengthened Goppa code over GF(2)>
    """
    field = field_of(q)
    extension = _extension({"q": q, "m": m})
    terms = notations.as_univariate(extension, polynomial)
    degree = check_integer("the Goppa polynomial's degree", notations.degree_of(terms), 1, extension.q - 1)
    check_shape(m * degree, extension.q)
    g = notations.dense(terms)
    is_root = extension.evaluate(g, extension.elements) == 0
    check_shape(max(m * degree, extension.q - m * degree), extension.q + m * int(is_root.sum()))
    code = _with_tails(field, extension, g, is_root) if is_root.any() else goppa_code(q, m, polynomial)
    return code if k is None else subcode(code, k)


def _with_tails(field: Field, extension: Field, g: Symbols, is_root: np.ndarray) -> LinearCode:
    """The lengthened Goppa code of a polynomial that has roots, from its parity checks."""
    m = coordinates(extension, field).shape[1]
    places = extension.elements[~is_root]
    factors = [np.array([extension.negate(root), 1], np.uint16) for root in extension.elements[is_root]]
    rest = univariate.quotient(extension, g, univariate.product(extension, factors))
    multipliers = extension.invert(extension.evaluate(rest, places))
    checks = expand_rows(extension, field, _check_rows(extension, places, multipliers, len(rest) - 1))
    for factor, e in zip(factors, univariate.multiplicities(extension, g, factors), strict=True):
        syndrome = expand_rows(extension, field, extension.power(extension.evaluate(factor, places), -e)[None])
        if (e + 1) % field.q:
            tail = np.eye(m, 1, dtype=np.uint16)
        else:  # the last row says that the tail has the sum 0
            tail = np.vstack([np.eye(m, m + 1, dtype=np.uint16), np.ones(m + 1, np.uint16)])
        syndrome = np.pad(syndrome, [(0, len(tail) - m), (0, checks.shape[1] - len(places))])
        checks = np.vstack([np.pad(checks, [(0, 0), (0, tail.shape[1])]), np.hstack([syndrome, tail])])
    bound = len(g) + sum(len(part) - 1 for part in _repeatable_parts(field.q, extension, g))
    return LinearCode._of_space(Subspace.orthogonal_to(field, checks))._by_theorem(bound, "lengthened Goppa bound")
