"""`Curve`: a curve over GF(q) given by its equations, and the functions on it that have a pole at one place alone."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property, lru_cache

import numpy as np

from ctdb.algebra import matrices
from ctdb.algebra.fields import Symbols, field_of
from ctdb.algebra.symbols import as_list
from ctdb.codes.curves.cover import AbelianCover
from ctdb.codes.curves.equations import read_equations
from ctdb.codes.curves.modular import ModularCurve
from ctdb.codes.curves.riemann_roch import one_point_space
from ctdb.codes.curves.semigroup import Semigroup
from ctdb.errors import InputError, brief

_MOST_PLACES_FOR_RANKS = 512
"""With more places than this, the members of H* from n on are not worth their row reduction."""


class Curve:
    """The smooth projective curve over GF(q) of one equation, or the fibre product of several over the x-line.

    Each equation has x and a variable of its own. Its right side f(x) is a sum of polynomials and quotients of
    polynomials. It has one of these forms:

    - Kummer: `y^m = f(x)`, where m divides q - 1.
    - Artin-Schreier: `y^p - y = f(x)`, or another additive polynomial in y whose roots are simple and lie in GF(q).
    - Elliptic or hyperelliptic: `y^2 + h(x)*y = f(x)`.

    The genus and the rational places are computed, including those at infinity and above singular points.
    Over GF(9), the name `X(11)` stands for the modular curve of genus 26 with 110 points, which has no such equations.

    Args:
        q: The order of the field.
        equations: The text of an equation, or a list of them. Here `a` is the primitive element of GF(q).

    References:
        Stichtenoth, Algebraic Function Fields and Codes, second edition, section 3.7.

    Examples:
        >>> import ctdb
        >>> ctdb.Curve(8, "y^7 = x^2*(x + 1)")
        <curve of genus 3 with 24 points over GF(8)>
        >>> ctdb.Curve(4, ["y^2 + y = x^3", "z^3 = x^2 + x + 1"]).genus
        6
    """

    def __init__(self, q: int, equations: str | Iterable[str]) -> None:
        field, texts = field_of(q), equation_texts(equations)
        is_modular = texts == (ModularCurve.NAME,)
        if is_modular and field.q != 9:
            raise InputError(f"the curve {ModularCurve.NAME} is known over GF(9) alone, not over {field}")
        self._cover = ModularCurve() if is_modular else AbelianCover(field, read_equations(field, texts))

    def __repr__(self) -> str:
        return f"<curve of genus {self.genus} with {self.point_count} points over {self._cover.field}>"

    @property
    def genus(self) -> int:
        """The genus g.

        Examples:
            >>> import ctdb
            >>> ctdb.Curve(16, "y^4 + y = x^5").genus
            6
        """
        return self._cover.genus

    @property
    def point_count(self) -> int:
        """The number N of the rational places, which are the points over GF(q) of the smooth projective curve.

        Examples:
            >>> import ctdb
            >>> ctdb.Curve(16, "y^4 + y = x^5").point_count
            65
        """
        return self._cover.point_count

    def gaps(self) -> list[int]:
        """Compute the Weierstrass gaps at the place P that `curve_code` uses, which is the first most ramified one.

        Returns:
            The g numbers m for which no function has a pole of order m at P and no other pole.

        Examples:
            >>> import ctdb
            >>> ctdb.Curve(16, "y^4 + y = x^5").gaps()
            [1, 2, 3, 6, 7, 11]
        """
        return [m for m in range(2 * self.genus) if m not in self._functions]

    @cached_property
    def _functions(self) -> dict[int, Symbols]:
        """The functions that have been worked out, as `one_point_space` gives them."""
        if not self.point_count:
            raise InputError(f"the curve has no rational place over {self._cover.field}")
        return self._cover.one_point_space() if isinstance(self._cover, ModularCurve) else one_point_space(self._cover)

    def _values(self, orders: Iterable[int]) -> Symbols:
        """The values, at the rational places other than P, of a function for each of these orders of a pole at P.

        An order above 2g + 1 is a sum in more ways than there are gaps, so it belongs to a product of lower ones.
        """
        functions = self._functions
        orders = list(orders)
        for m in range(max(functions) + 1, max(orders) + 1):
            first = next(i for i in range(1, m) if i in functions and m - i in functions)
            functions[m] = self._cover.field.multiply(functions[first], functions[m - first])
        return np.array([functions[m] for m in orders])

    @cached_property
    def _semigroup(self) -> Semigroup:
        gaps = tuple(self.gaps())
        n = self.point_count - 1
        if not 0 < n <= _MOST_PLACES_FOR_RANKS:
            return Semigroup(n, gaps)
        orders = np.setdiff1d(np.arange(n + 2 * self.genus), gaps)
        independent = orders[matrices.pivot_columns(matrices.row_reduce(self._cover.field, self._values(orders).T))]
        return Semigroup(n, gaps, tuple(independent[independent >= n].tolist()))


def equation_texts(equations: str | Iterable[str]) -> tuple[str, ...]:
    """A caller's equation, or list of equations, as a tuple."""
    texts = [equations] if isinstance(equations, str) else as_list("the equations", equations)
    if not texts or not all(isinstance(text, str) for text in texts):
        raise InputError(f'the equations must be text such as "y^2 = x^3 + 1", or a list of it, not {brief(equations)}')
    return tuple(texts)


@lru_cache(maxsize=32)
def shared_curve(q: int, equations: tuple[str, ...]) -> Curve:
    """The curve of these equations, which the codes on it share, so that its functions are found once."""
    return Curve(q, equations)


def quadratic_place_count(curve: Curve) -> int:
    """The number of the places of degree 2 that `curve_code` can use: one above each rational x that has any."""
    return len(curve._cover.quadratic_fibres) if isinstance(curve._cover, AbelianCover) else 0


def nested_checks(q: int, equations: tuple[str, ...]) -> Symbols:
    """A matrix whose first n - k rows are the parity checks of the dual `curve_code` of dimension k, for every k."""
    curve = shared_curve(q, equations)
    return curve._values(curve._semigroup.ranked(dual=True)[0].tolist())
