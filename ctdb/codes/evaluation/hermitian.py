"""One-point codes on the Hermitian curve y^r + y = x^(r+1) over GF(r^2)."""

from functools import partial
from math import isqrt

import numpy as np

from ctdb.algebra.fields import Field, field_of
from ctdb.algebra.polytopes import bounded_exponents
from ctdb.algebra.subspaces import Subspace
from ctdb.codes.constructors import constructor
from ctdb.codes.evaluation.evaluation_code import EvaluationCode
from ctdb.codes.evaluation.footprint import product_word
from ctdb.codes.evaluation.point_maps import hermitian_maps
from ctdb.errors import InputError
from ctdb.limits import check_integer, check_power


@constructor("hermitian_code(4, 4)")
def hermitian_code(q: int, bound: int) -> EvaluationCode:
    """The one-point Hermitian code on the curve y^r + y = x^(r+1) over GF(q), where q = r^2.

    Its words are the values, at the curve's affine points, of the functions whose only pole is at infinity and has
    order at most `bound`. A basis is the x^i y^j with i < q, j < r and i r + j(r + 1) <= bound. The curve has the
    genus g = r(r - 1)/2.

    - n = r^3.
    - k is the number of those monomials. It is bound + 1 - g if 2g - 2 < bound < n.
    - d is the least of (q - i)(r - j) + j max(0, q - i - r - 1) over those monomials. This is the order bound, which
      is exact here. It is at least n - bound.

    Its dual is the Hermitian code of the bound n + 2g - 2 - bound.

    Args:
        q: The order of the field, which must be a square.
        bound: The greatest order of the pole.

    Returns:
        The code, with its points, in lexicographic order, and its polynomials.

    References:
        Yang and Kumar, "On the true minimum distance of Hermitian codes", 1992.

    Examples:
        >>> import ctdb
        >>> ctdb.hermitian_code(16, 37)
        <[64, 32, 27] Hermitian code over GF(16)>
    """
    field = field_of(q)
    r = isqrt(q)
    if r * r != q:
        raise InputError(f"a Hermitian code's q must be a square, such as 4, 9 or 16, not {q}")
    check_power("the number of points", r, 3)
    return _hermitian(field, check_integer("bound", bound, 0))


def _hermitian(field: Field, bound: int, space: Subspace | None = None) -> EvaluationCode:
    """The Hermitian code, with its distance and its dual. Pass `space` if it is known."""
    q = field.q
    r = isqrt(q)
    elements = field.elements
    norms = field.power(elements, r + 1)
    traces = field.add(field.power(elements, r), elements)
    points = np.argwhere(norms[:, None] == traces).astype(np.uint16)
    exponents = bounded_exponents([q, r], [r, r + 1], bound)
    code = EvaluationCode._of_monomials(field, points, exponents, space)
    code._space.symmetries = partial(hermitian_maps, field, points)
    if code.k < code.n:
        code._make_dual = partial(_hermitian, field, r**3 + r * (r - 1) - 2 - bound)
    lower, i, j = min(((q - i) * (r - j) + j * max(0, q - i - r - 1), i, j) for i, j in exponents.tolist())
    # A product of lines meets the bound. It has j lines y = b with b of trace 1, which meet the curve where x has
    # norm 1, and i lines x = c, with c of another norm for as long as there is one.
    roots = [elements[np.argsort(norms == 1, kind="stable")[:i]], elements[traces == 1][:j]]
    return code._by_theorem(lower, "order bound", product_word(field, points, roots))
