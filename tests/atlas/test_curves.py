from math import isqrt

import pytest

from ctdb.atlas.curves import known_curves
from ctdb.codes.curves.curve import Curve

_LARGEST_GENUS_FOR_FUNCTIONS = 9
"""The semigroups of larger curves take long. Building a plan's code checks its bound in any case."""


@pytest.mark.parametrize("q", [4, 5, 7, 8, 9, 16, 25, 27, 32, 49, 64, 81])
def test_the_data_follows_from_the_equations(q):
    assert len(known_curves(q)) > 1
    for known in known_curves(q)[1:]:
        curve = Curve(q, known.equations)
        assert (curve.genus, curve.point_count) == (len(known.semigroup.gaps), known.semigroup.n + 1)
        assert curve.point_count <= q + 1 + curve.genus * isqrt(4 * q)
        if curve.genus <= _LARGEST_GENUS_FOR_FUNCTIONS or known.equations == ("X(11)",):
            assert curve._semigroup == known.semigroup
