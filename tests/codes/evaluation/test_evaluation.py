import itertools
from math import comb

import pytest

import ctdb
from ctdb.codes.evaluation.evaluation_code import EvaluationCode, projective_rows
from ctdb.ideals.ideal import Ideal
from tests import naive
from tests.codes.members import make, true_distance


@pytest.mark.parametrize(("q", "m"), [(2, 6), (3, 3), (4, 3), (5, 2), (8, 2), (9, 2)])
def test_reed_muller_parameters_and_duals(q, m):
    for degree in range(m * (q - 1)):
        code, (r, s) = make("reed_muller_code", q, m, degree), divmod(degree, q - 1)
        assert code.distance_bounds.value == (q - s) * q ** (m - r - 1)
        assert make("dual", code) == make("reed_muller_code", q, m, m * (q - 1) - 1 - degree)


def test_a_long_reed_muller_code():
    code = make("reed_muller_code", 2, 12, 4)
    assert (code.dimension, code.distance_bounds.value) == (sum(comb(12, i) for i in range(5)), 256)


@pytest.mark.parametrize(("q", "m"), [(2, 3), (3, 2), (4, 2)])
def test_a_projective_code_holds_every_form(q, m):
    for degree in range(1, 8):
        code = make("projective_reed_muller_code", q, m, degree)
        forms = [e for e in itertools.product(range(degree + 1), repeat=m + 1) if sum(e) == degree]
        assert code == make("evaluation_code", q, code._point_rows, exponents=forms)


def test_cartesian_codes_by_degree_and_by_decreasing_monomials_are_exact():
    sets = [[4, 0, 2], [1, 2, 3, 0]]
    for code in [make("cartesian_code", 5, sets, degree=degree) for degree in range(7)] + [
        make("cartesian_code", 5, sets, exponents=[[0, 0], [1, 0], [0, 1], [0, 2], [1, 1]])
    ]:
        assert code._point_rows.tolist() == list(map(list, itertools.product(*sets)))
        assert code.distance_bounds.value == true_distance(code)


def test_toric_codes():
    box = make("toric_code", 32, [[-3, -3], [6, -3], [-3, 1], [6, 1], [0, 0], [6, 1]])
    assert (box.length, box.dimension, box.distance_bounds.value) == (961, 50, (31 - 9) * (31 - 4))
    simplex = make("toric_code", 5, [[0, 0, 0], [2, 0, 0], [0, 2, 0], [0, 0, 2]])
    assert (simplex.length, simplex.dimension, simplex.distance_bounds.value) == (64, 10, 32)
    assert make("toric_code", 7, [[-2, 2], [0, 0], [-1, 1]]).polynomials == ["1", "x^4*y^2", "x^5*y"]


@pytest.mark.parametrize("r", [2, 3, 4])
def test_the_computed_order_bound_is_the_hermitian_distance(r):
    for bound in range(0, r**3 + r * r, r - 1):
        hermitian = make("hermitian_code", r * r, bound)
        code = make("order_code", r * r, [r, r + 1], bound, ideal=[f"x^{r + 1} - y^{r} - y"])
        assert code == hermitian
        assert code.distance_bounds.lower == hermitian.distance_bounds.value >= r**3 - bound


def test_a_long_plane_curve_has_the_goppa_bound():
    code = make("order_code", 121, [11, 12], 30, ideal=["x^12 - y^11 - y"])
    assert code.distance_bounds.lower == 1331 - 30


@pytest.mark.parametrize(
    ("weights", "curve"),
    [([2, 3], "x*y*(x + y)"), ([2, 2], "x^2 - y^2"), ([1, 1], "x*y"), ([2, 3], "y^2 - x^2")],
)
def test_weights_that_give_no_order_function_prove_nothing_false(weights, curve):
    for bound in range(7):
        code = make("order_code", 5, weights, bound, ideal=[curve])
        assert code.distance_bounds.lower <= true_distance(code)


def test_the_points_of_a_graph_code_are_its_edges():
    edges = list(itertools.combinations(range(4), 2))
    incidence = [[int(vertex in edge) for edge in edges] for vertex in range(4)]
    cuts = make("graph_code", 2, incidence, degree=1)
    assert naive.weights(2, cuts._space.basis) == [1, 0, 0, 4, 3, 0, 0]
    assert cuts == make("graph_code", 2, incidence, ["x1", "x2", "x3", "x4"])
    assert make("graph_code", 3, incidence, degree=1).dimension == 4
    assert make("graph_code", 4, incidence, degree=2).dimension == 6


def test_the_class_keeps_its_points_through_its_recipe():
    code = ctdb.build(EvaluationCode(4, [[0, "a"], [1, 1], [3, 0]], ["x1*x2 + a", 1]).recipe)
    assert code._point_rows.tolist() == [[0, 2], [1, 1], [3, 0]]
    assert code.polynomials == ["x*y + a", "1"]


def test_the_vanishing_ideal_of_a_grid():
    code = make("cartesian_code", 5, [[0, 1], [1, 2, 3, 4]], degree=1)
    assert code.vanishing_ideal() == Ideal(5, ["x^2 - x", "y^4 - 1"])


def test_an_order_code_takes_an_ideal_in_any_variables():
    code = ctdb.order_code(4, [2, 3], 4, ideal=ctdb.Ideal(4, ["s^3 + t^2 + t"]))
    assert code == ctdb.hermitian_code(4, 4) == ctdb.build(code.recipe)


@pytest.mark.parametrize(
    ("recipe", "degree"),
    [
        ("projective_reed_muller_code(3, 2, 2)", 2),
        ("extended_reed_solomon_code(5, range(5), 3)", 2),
        ("reed_muller_code(3, 2, 1)", 1),
    ],
)
def test_the_ideal_of_the_projective_points_gives_the_code_s_distance(recipe, degree):
    code = ctdb.build(recipe)
    ideal = ctdb.Ideal.of_points(code.q, projective_rows(code))
    assert (ideal.hilbert_function(degree), ideal.gmd(degree, 1)) == (code.dimension, code.minimum_distance())
