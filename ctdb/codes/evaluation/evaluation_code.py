"""`EvaluationCode`, the class of the codes that keep their points and polynomials."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Self

import numpy as np

from ctdb.algebra import galois_bridge
from ctdb.algebra.fields import Field, Indices, Symbols
from ctdb.algebra.points import as_points
from ctdb.algebra.polynomials import Polynomial, polynomial_text
from ctdb.algebra.subspaces import Subspace
from ctdb.algebra.symbols import Rows
from ctdb.algebra.values import polynomial_values
from ctdb.algebra.variables import variable_names
from ctdb.codes.construction import Construction
from ctdb.codes.evaluation.arguments import Polynomials, as_polynomials, monomials
from ctdb.codes.evaluation.footprint import prove_footprint
from ctdb.codes.evaluation.point_maps import affine_maps
from ctdb.codes.linear import LinearCode
from ctdb.ideals.ideal import Ideal
from ctdb.limits import check_shape

if TYPE_CHECKING:
    from galois import FieldArray


class EvaluationCode(LinearCode):
    """A linear code whose words are the values of polynomials at a list of points.

    It is the span of the words (f(P_0), ..., f(P_(n-1))), for the given polynomials f and distinct points P_j.
    Besides all that a `LinearCode` has, it keeps its `points` and `polynomials`. Constructors such as
    `reed_muller_code` return one. Its distance is at least the footprint bound.

    Args:
        q: The order of the field.
        points: The n distinct points, each a list of m symbols.
        polynomials: The polynomials, as text in `x, y, z` or in `x1, ..., xm`.

    References:
        Ball et al., "Coding theory package for Macaulay2".

    Examples:
        >>> import ctdb
        >>> code = ctdb.EvaluationCode(3, [[0, 0], [0, 1], [1, 2]], ["1", "x1 + y^2"])
        >>> code.dimension, code.polynomials
        (2, ['1', 'x + y^2'])
    """

    _point_rows: Symbols
    """The points, one in each row."""
    _functions: Sequence[Polynomial]
    _is_projective = False
    """Whether the points are projective and the polynomials homogeneous."""

    def __init__(self, q: int, points: Rows, polynomials: Polynomials) -> None:
        field = galois_bridge.as_field(q)
        rows = as_points(field, points)
        code = self._of_functions(field, rows, as_polynomials(field, polynomials, rows.shape[1]))
        vars(self).update(vars(code))
        self._construction = Construction("evaluation_code", (field.q, rows.tolist(), self.polynomials))
        prove_footprint(self)

    @classmethod
    def _of_functions(
        cls, field: Field, points: Symbols, functions: Sequence[Polynomial], space: Subspace | None = None
    ) -> Self:
        """The code of points and polynomials that are checked already. Pass `space` if a formula gives it."""
        check_shape(len(functions), len(points))
        code = cls._of_space(space or Subspace.spanned_by(field, polynomial_values(field, functions, points)))
        code._space.symmetries = partial(affine_maps, field, points)
        code._point_rows = points
        code._functions = functions
        return code

    @classmethod
    def _of_monomials(cls, field: Field, points: Symbols, exponents: Indices, space: Subspace | None = None) -> Self:
        """The code of checked points and of the monomials with these rows of exponents."""
        check_shape(len(exponents), len(points))
        return cls._of_functions(field, points, monomials(exponents), space)

    @property
    def points(self) -> FieldArray:
        """The points, as an n x m array. Row j is the point of coordinate j.

        Examples:
            >>> import ctdb
            >>> ctdb.reed_muller_code(2, 2, 1).points.tolist()
            [[0, 0], [0, 1], [1, 0], [1, 1]]
        """
        return self._to_galois(self._point_rows)

    @property
    def polynomials(self) -> list[str]:
        """The polynomials whose values span the code, as text. Their values may be linearly dependent.

        Examples:
            >>> import ctdb
            >>> ctdb.reed_solomon_code(5, range(5), 3).polynomials
            ['1', 'x', 'x^2']
        """
        names = variable_names(self._point_rows.shape[1])
        return [polynomial_text(self._space.field, function, names) for function in self._functions]

    @property
    def generators(self) -> FieldArray:
        """The matrix whose row i holds the values of polynomial i at the points.

        Examples:
            >>> import ctdb
            >>> ctdb.reed_solomon_code(4, range(4), 2).generators.tolist()
            [[1, 1, 1, 1], [0, 1, 2, 3]]
        """
        return self._to_galois(polynomial_values(self._space.field, self._functions, self._point_rows))

    def vanishing_ideal(self, order: str | Sequence[int] = "grevlex") -> Ideal:
        """Compute the ideal of all the polynomials that are zero at every point of the code.

        The points count as affine points, also for a projective code.

        Args:
            order: The monomial order: its name, or a weight for each variable.

        Returns:
            The `Ideal`, whose generators are its reduced Groebner basis.

        References:
            Cox, Little and O'Shea, Ideals, Varieties, and Algorithms, chapters 1 and 2.

        Examples:
            >>> import ctdb
            >>> ctdb.cartesian_code(5, [[0, 1], [1, 2, 3, 4]], degree=1).vanishing_ideal().generators
            ['x^2 + 4*x', 'y^4 + 4']
        """
        return Ideal.of_points(self.q, self._point_rows, order=order, affine=True)


def projective_rows(code: EvaluationCode) -> Symbols:
    """A code's points in projective space, where an affine point P is [P : 1]."""
    return np.pad(code._point_rows, [(0, 0), (0, int(not code._is_projective))], constant_values=1)
