import random
import shutil
import subprocess
from fractions import Fraction
from math import isqrt

import pytest

from ctdb.algebra.fields import field_of
from ctdb.codes.curves.curve import Curve
from ctdb.codes.curves.most_points import best_elliptic_curve
from ctdb.errors import InputError
from tests.codes.curves.members_curves import random_curve


@pytest.mark.parametrize(
    ("q", "equation", "genus", "points", "generators"),
    [
        (8, "y^7 = x^2*(x + 1)", 3, 24, [3, 5, 7]),  # Klein's quartic
        (9, "y^3 + y = x^4", 3, 28, [3, 4]),  # the Hermitian curve, in both of its forms
        (9, "y^4 = x^3 + x", 3, 28, [3, 4]),
        (8, "y^4 + y^2 + y = x^7", 9, 33, [4, 7]),  # the norm-trace curve
        (8, "y^8 + y = x^2*(x^8 + x)", 14, 65, [8, 10, 12, 13]),  # the Suzuki curve
    ],
)
def test_famous_curves(q, equation, genus, points, generators):
    curve = Curve(q, equation)
    semigroup = {0}
    for m in range(2 * genus):
        semigroup |= {m} if any(m - generator in semigroup for generator in generators) else set()
    assert (curve.genus, curve.point_count) == (genus, points)
    assert curve.gaps() == [m for m in range(2 * genus) if m not in semigroup]


@pytest.mark.parametrize(("p", "most"), [(2, 5), (3, 4), (5, 2)])
def test_the_counts_over_extension_fields_obey_the_functional_equation_of_the_genus(p, most):
    rng = random.Random(p)
    for _ in range(8):
        equations, curve = random_curve(rng, p, lambda curve: 0 < curve.genus <= most)
        g = curve.genus
        excess = [Curve(p**i, equations).point_count - p**i - 1 for i in range(1, g + 2)]
        coefficients = [Fraction(1)]  # of the L-polynomial, by Newton's identities
        for i in range(1, g + 2):
            coefficients.append(sum(excess[j] * coefficients[i - 1 - j] for j in range(i)) / i)
        assert all(c.denominator == 1 for c in coefficients), equations
        assert coefficients[g + 1] == p * coefficients[g - 1], equations
        assert abs(excess[0]) <= g * isqrt(4 * p), equations


@pytest.mark.skipif(not shutil.which("Singular"), reason="Singular is not installed")
@pytest.mark.parametrize(
    ("p", "equation", "plane_model"),
    [
        (2, "y^2 + y = x^3 + 1/x", "x*(y^2 + y) + x^4 + 1"),
        (2, "y^2 + y = x^4/(x^2 + x + 1)", "(x^2 + x + 1)*(y^2 + y) + x^4"),
        (3, "y^3 - y = x^2 + 1/x", "x*(y^3 - y) - x^3 - 1"),
        (5, "y^4 = x^2*(x^3 + x + 1)", "y^4 - x^2*(x^3 + x + 1)"),
        (7, "y^3 = x^3*(x + 1)^2*(x^2 + 1)", "y^3 - x^3*(x + 1)^2*(x^2 + 1)"),
        (3, "y^2 + x*y = x^5 + 1", "y^2 + x*y - x^5 - 1"),
    ],
)
def test_against_singular(p, equation, plane_model):
    script = f"""LIB "brnoeth.lib"; printlevel = -1; ring r = {p}, (x, y), lp;
        list c = Adj_div({plane_model}); c = NSplaces(1..1, c); int n; int i;
        for (i = 1; i <= size(c[3]); i++) {{ n = n + (c[3][i][1] == 1); }}
        print(string(c[2][2]) + " " + string(n)); quit;"""
    done = subprocess.run(["Singular", "-q"], input=script, capture_output=True, text=True, check=True)
    curve = Curve(p, equation)
    assert done.stdout.split()[-2:] == [str(curve.genus), str(curve.point_count)]


@pytest.mark.parametrize("q", [2, 3, 4, 5, 7, 8, 9, 11, 16, 25, 27, 32, 49, 64, 81, 101, 128, 243, 256, 2048, 2187])
def test_the_best_elliptic_curve_has_the_points_of_waterhouses_theorem(q):
    field = field_of(q)
    m = isqrt(4 * q)
    points, equation = best_elliptic_curve(field)
    curve = Curve(q, equation)
    assert (curve.genus, curve.point_count) == (1, points)
    assert points == q + m + (field.degree % 2 == 0 or field.degree == 1 or m % field.p != 0)


def test_a_slash_divides_only_its_own_term():
    assert Curve(8, "y^2 + y = x^3 + 1/x").genus == Curve(8, "y^2 + y = (x^4 + 1)/x").genus == 2
    assert Curve(8, "y^{2} + y = x^{3} + 1/x^{1}").genus == 2
    assert Curve(8, "y^2 + y = (x^3 + 1)/x").genus == 1


@pytest.mark.parametrize(
    ("q", "equations", "message"),
    [
        (5, "y^2 = x^3 = 1", 'has one "="'),
        (5, [], "must be text"),
        (5, "y^3 = x^2 + 1", "m dividing 4"),
        (5, "y^2 = 2*x^2", "not one irreducible curve"),
        (5, "y^2 = 3", "does not depend on x"),
        (2, "y^2 + y = x^2 + x + 1", "not one irreducible curve"),
        (5, ["y^2 = x", "z^2 = x^3"], "not one irreducible curve"),
        (5, ["y^2 = x", "y^2 = x + 1"], "no other equation has"),
        (5, "x^2 = x + 1", "one variable besides x"),
        (5, "y^2 = 1/x*(x + 1)", "whole denominator in brackets"),
        (5, "y^2 = 1/2x", "whole denominator in brackets"),
        (5, "y^2 = x/(x - x)", "divides by zero"),
        (5, "y^2 = x^1001", "past the limit"),
        (5, "y = x^2", "must multiply to 2..256"),
        (8, "y^4 + y = x^3", "4 distinct roots"),
    ],
)
def test_bad_equations(q, equations, message):
    with pytest.raises(InputError, match=message):
        Curve(q, equations)
