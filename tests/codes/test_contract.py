"""What every constructor promises. A new one is held to it by its example, and by a line in `ARGUMENTS`."""

import inspect
import json
import random
import subprocess
import sys

import numpy as np
import pytest

import ctdb
from ctdb.codes.constructors import all_constructors
from tests import naive
from tests.codes.members import all_arguments, further_files, is_small, member, true_distance
from tests.quantum.exhaustive import check_quantum

MEMBERS = 25
EXACT_AT_ONCE = {
    "extended_reed_solomon_code",
    "generalized_reed_solomon_code",
    "golay_code",
    "hamming_code",
    "hermitian_code",
    "projective_reed_muller_code",
    "reed_muller_code",
    "reed_solomon_code",
    "repetition_code",
    "simplex_code",
    "universe_code",
    "zero_code",
    "zero_sum_code",
}.union(*(getattr(file, "EXACT_AT_ONCE", ()) for file in further_files()))


def check_matrices(code):
    basis, checks, (k, n) = code._space.basis, code._space.checks, code._space.basis.shape
    assert basis.dtype == np.uint16
    assert basis.flags.c_contiguous
    pivots = [int(np.flatnonzero(row)[0]) for row in basis]
    assert pivots == sorted(pivots)
    assert np.array_equal(basis[:, pivots], np.eye(k))
    assert np.array_equal(np.delete(checks, pivots, axis=1), np.eye(n - k))
    assert not naive.product(code.q, basis, checks.T).any()
    if code._given is not None:
        assert ctdb.LinearCode(code.q, code._given) == code
    if code._given_checks is not None:
        assert ctdb.LinearCode.from_parity_check(code.q, code._given_checks) == code


def check_distance(code):
    bounds = code.distance_bounds
    assert bounds.lower <= true_distance(code) <= bounds.upper
    if code.dimension:
        assert np.count_nonzero(bounds.witness) == bounds.upper
        assert not naive.product(code.q, [bounds.witness], code._space.checks.T).any()


def check_alternant(code):
    structure = code._alternant
    field, finite = structure.field, np.arange(code.length) != structure.infinity
    assert len(set(structure.points[finite].tolist())) == finite.sum()
    assert structure.multipliers.all()
    rows = field.embedding(code._space.field)[code._space.basis]
    for i in range(structure.redundancy):
        powers = np.where(finite, field.power(structure.points, i), i == structure.redundancy - 1)
        assert not field.sum(field.multiply(rows, field.multiply(structure.multipliers, powers))).any()


def check(name, code):
    if isinstance(code, ctdb.StabilizerCode):
        check_quantum(code)
    else:
        check_matrices(code)
        check_distance(code)
    if getattr(code, "_alternant", None):
        check_alternant(code)
    if isinstance(code, ctdb.EvaluationCode):
        assert ctdb.build(f"evaluation_code({code.q}, {code._point_rows.tolist()}, {code.polynomials})") == code
    assert code.recipe.startswith(f"{name}(")
    assert ctdb.build(code.recipe).label == code.label
    assert code.distance_bounds.is_exact or name not in EXACT_AT_ONCE


@pytest.mark.parametrize("name", all_constructors())
def test_example(name):
    code = ctdb.build(all_constructors()[name].example)
    assert is_small(code)
    check(name, code)


@pytest.mark.parametrize("name", all_arguments())
def test_small_members(name):
    rng = random.Random(name)
    for code in {each.recipe: each for each in (member(name, rng) for _ in range(MEMBERS))}.values():
        check(name, code)


@pytest.mark.parametrize("name", all_constructors())
def test_the_docstring_has_a_summary_each_parameter_and_an_example(name):
    entry = all_constructors()[name]
    text = inspect.getdoc(entry.function)
    assert len(entry.summary) < 120
    assert all(f"\n    {parameter}: " in text for parameter in inspect.signature(entry.function).parameters)
    assert "\nReturns:\n" in text
    assert f"ctdb.{name}(" in text.partition("\nExamples:\n")[2]


def test_every_constructor_has_members():
    assert set(all_arguments()) == set(all_constructors())


def test_small_codes_load_neither_galois_nor_numba():
    script = (
        "import ctdb, json, sys\n"
        "for recipe in json.load(sys.stdin): ctdb.build(recipe)\n"
        "print([name for name in ('galois', 'numba') if name in sys.modules])"
    )
    recipes = json.dumps([each.example for name, each in all_constructors().items() if name != "construction_y1"])
    done = subprocess.run([sys.executable, "-c", script], input=recipes, capture_output=True, text=True, check=True)
    assert done.stdout.strip() == "[]"
