"""Recipes as people type them: octal without a prefix, other letters for the generator, and curves either way round."""

import pytest

import ctdb
from ctdb.algebra.cut_off import CutOff, cut_off_after

ALPHA = "\N{GREEK SMALL LETTER ALPHA}"


@pytest.mark.parametrize(
    ("recipe", "meant"),
    [
        ("circulant_code(2, 9, [1, 117])", "0o117"),
        ("extend(circulant_code(q=2, m=12, polynomials=[[1, 573], [0, 13]]))", "0o573"),
        ("cyclic_code(2, 15, 721)", "0o721"),
        ("polynomial_code(2, 20, polynomial=13)", "0o13"),
        ("circulant_code(2, 9, [1, 0o165])", None),
        ("circulant_code(2, 12, [1, 0o14])", None),
        ("circulant_code(2, 9, [117, 79])", None),
        ("circulant_code(16, 2, [[1, 12], [13, 1]])", None),
        ("cyclic_code(2, 31, zeros=[11, 15])", None),
    ],
)
def test_a_number_that_may_be_octal_gets_a_note(recipe, meant, caplog):
    ctdb.build(recipe)
    assert (meant in caplog.text) if meant else ("octal" not in caplog.text)


def test_a_stored_recipe_gets_no_note_on_octal(caplog):
    with ctdb.Database(":memory:", atlas=False) as db:
        db.build("circulant_code(2, 9, [1, 0o165])", "c")
        assert "117" in db.code("c").recipe
        db.build('extend(stored("c"))')
    assert "octal" not in caplog.text


@pytest.mark.parametrize("letter", ["w", ALPHA, "\N{GREEK SMALL LETTER OMEGA}"])
@pytest.mark.parametrize(
    "recipe",
    [
        'circulant_code(4, 5, ["1", "x^4 + @^2*x^2 + @*x + 1"])',
        'circulant_code(4, 3, ["@", "t + 1"])',
        'circulant_code(4, 3, [["1", "@", "0"], ["@^2", "1", "1"]])',
        'constacyclic_code(4, 3, "x^3 + @", "@")',
        'linear_code(4, [["1", "@", "@^2"]])',
        'curve_code(4, "y^2 + y = x^3 + @*x", 2)',
        'curve_code(4, "x^3 + @*x = y^2 + y", 2)',
        'goppa_code(2, 3, "x^2 + x + @^3")',
    ],
)
def test_another_letter_is_the_generator(recipe, letter):
    code, expected = (ctdb.build(recipe.replace("@", each)) for each in (letter, "a"))
    assert (code.label, code.recipe) == (expected.label, expected.recipe)


@pytest.mark.parametrize("recipe", ['cyclic_code(4, 3, "@^2 + @ + 1")', 'circulant_code(4, 3, ["1", "@ + a"])'])
def test_w_stays_a_variable_where_it_can_be_one(recipe):
    assert ctdb.build(recipe.replace("@", "w")) == ctdb.build(recipe.replace("@", "x"))


@pytest.mark.parametrize(
    "recipe",
    [
        'cyclic_code(4, 5, "x^2 + w*x + a")',
        'cyclic_code(2, 7, "x + w")',
        'polynomial_code(4, 2, "w^3 + w + 1")',
        'curve_code(4, ["w^2 + w = x^3", "y^2 + y = w*x"], 2)',
        'curve_code(4, "w^2 = x^3 + w", 2)',
    ],
)
def test_a_letter_that_may_be_something_else_is_refused(recipe):
    with pytest.raises(ctdb.InputError):
        ctdb.build(recipe)


def test_a_curve_may_be_one_polynomial_or_have_x_on_the_left():
    elliptic = ctdb.curve_code(4, "y^2 + y + x^3", 5)
    assert elliptic == ctdb.curve_code(4, "w^2 + w = x^3", 5)
    assert (elliptic.n, elliptic.minimum_distance()) == (9, 4)
    hermitian = ctdb.curve_code(9, "x^4 = y^3 + y", 5)
    assert (hermitian.n, hermitian.minimum_distance()) == (28, 21)


@pytest.mark.parametrize(
    "recipe",
    [
        "bch_code(65536, 65537, 65530)",
        'cyclic_code(65536, 99999, "x^99998 + a*x + 1")',
        'constacyclic_code(65536, 99999, "x^99998 + a*x + 1", "a")',
    ],
)
def test_a_time_limit_refuses_a_long_call_of_flint_before_it_starts(recipe, monkeypatch):
    monkeypatch.setattr("ctdb.algebra.univariate._ring", lambda field: pytest.fail("FLINT was called"))
    with pytest.raises(CutOff), cut_off_after(15):
        ctdb.build(recipe)
