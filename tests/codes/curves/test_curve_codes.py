import itertools
import random

import pytest

from ctdb import LinearCode, hermitian_code
from ctdb.codes.curves.curve import Curve, quadratic_place_count
from ctdb.codes.curves.curve_codes import curve_code, elliptic_code
from ctdb.errors import InputError
from tests.codes.curves.members_curves import random_curve
from tests.codes.members import true_distance


@pytest.mark.parametrize(("q", "least", "most"), [(2, 6, 24), (3, 7, 16), (4, 10, 14), (5, 8, 11), (9, 7, 9)])
def test_every_code_on_a_random_curve_has_its_bound_and_that_of_the_genus(q, least, most):
    rng = random.Random(q)
    for _ in range(3):
        equations, curve = random_curve(rng, q, lambda curve: curve.genus < 8 and least <= curve.point_count <= most)
        for extended, dual in itertools.product((False, True), repeat=2):
            n = curve.point_count - (not extended)
            codes = [curve_code(q, equations, k, extended, dual) for k in range(1, n)]
            for k, code in enumerate(codes, 1):
                assert (code.length, code.dimension) == (n, k)
                assert n + 1 - k - curve.genus <= code.distance_bounds.lower <= true_distance(code), code.recipe
            if not extended:
                assert all(
                    large._space.contains(small._space.basis).all() for small, large in itertools.pairwise(codes)
                )


@pytest.mark.parametrize("q", [2, 3, 4, 5, 9])
def test_each_place_of_degree_2_adds_three_symbols_and_two_units_of_distance(q):
    rng = random.Random(q)
    for _ in range(4):
        equations, curve = random_curve(
            rng, q, lambda curve: curve.genus < 5 and 3 < curve.point_count < 13 and quadratic_place_count(curve)
        )
        count = quadratic_place_count(curve)
        n = curve.point_count + 3 * count
        for k in range(1, min(6, n + 1 - count - curve.genus)):
            code = curve_code(q, equations, k, quadratic_places=count)
            assert (code.length, code.dimension) == (n, k)
            assert n + 1 - k - curve.genus - count <= code.distance_bounds.lower <= true_distance(code), code.recipe


@pytest.mark.parametrize(
    ("k", "options", "message"),
    [
        (2, {"quadratic_places": 9}, "quadratic_places must be at most 2"),
        (2, {"quadratic_places": -1}, "quadratic_places must be at least 0"),
        (9, {"quadratic_places": 1}, "the dimension k must be at most 5"),
        (2, {"quadratic_places": 1, "dual": True}, "not dual"),
        (2, {"quadratic_places": 1, "extended": False}, "must be extended"),
    ],
)
def test_bad_quadratic_places(k, options, message):
    """On this curve, which has 4 points, y^2 is a non-square at x = 1 and x = 4."""
    with pytest.raises(InputError, match=message):
        curve_code(5, "y^2 = x^3 + x", k, **options)


def test_the_codes_on_the_modular_curve_have_their_bounds():
    assert Curve(9, "X(11)").point_count == 11 * (11**2 - 1) // 12  # the supersingular points
    for k, dual in [(k, False) for k in range(1, 6)] + [(k, True) for k in range(105, 110)]:
        code = curve_code(9, "X(11)", k, dual=dual)
        assert code.distance_bounds.lower <= LinearCode(9, code._space.basis).minimum_distance()
    assert curve_code(9, "X(11)", 39).distance_bounds.lower == 46
    with pytest.raises(InputError, match=r"over GF\(9\) alone"):
        Curve(3, "X(11)")


@pytest.mark.parametrize("k", [2, 4, 6])
def test_a_code_of_middle_rate_on_the_hermitian_curve_is_the_hermitian_code(k):
    assert curve_code(4, "y^2 + y = x^3", k, extended=False) == hermitian_code(4, k)


def test_a_long_code_needs_only_the_functions_that_it_takes():
    code = curve_code(81, "y^9 + y = x^10", 3)
    assert (code.length, code.distance_bounds.lower) == (730, 720)
    with pytest.raises(InputError, match="needs dual=True"):
        curve_code(81, "y^9 + y = x^10", 727)
    assert curve_code(81, "y^9 + y = x^10", 727, dual=True).distance_bounds.lower == 3


def test_an_elliptic_code_has_a_symbol_for_each_point():
    points = 1 + sum(
        (y * y + x * y + 3 * y - x**3 - 2 * x * x - 4 * x - 7) % 11 == 0 for x in range(11) for y in range(11)
    )
    assert elliptic_code(11, [1, 2, 3, 4, 7], 3).length == points


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((5, [0, 0, 0, 0, 0], 2), "singular"),
        ((4, [0, 0, 0, 1, 1], 2), "singular"),
        ((5, [1, 1], 2), "five symbols"),
        ((4, [0, 0, 1, 0, 0], 9), "on 9 places, the dimension k must be at most 8"),
        ((2, [0, 0, 1, 1, 1], 1), "too few"),
    ],
)
def test_bad_elliptic_codes(arguments, message):
    with pytest.raises(InputError, match=message):
        elliptic_code(*arguments)
