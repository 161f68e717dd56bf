import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings

import ctdb
from ctdb.algebra.fields import field_of
from ctdb.invariants import registry
from ctdb.invariants.distance.invariant import faults
from ctdb.invariants.distance.strategy import Strategy
from ctdb.runtime.job import Job
from tests import naive
from tests.invariants.distance.helpers import LEVELS, planted, prove, quadratic_residue_rows, space_of

PITFALLS = json.loads((Path(__file__).parents[2] / "cases" / "pitfalls.json").read_text())
STRATEGIES = {
    "default": Strategy(),
    "scan": Strategy(("scan",), **LEVELS),
    "join": Strategy(("join",), **LEVELS),
    "columns": Strategy(("columns",), **LEVELS),
    "one set": Strategy(("join",), sets=1, **LEVELS),
    "two sets": Strategy(("join",), sets=2, **LEVELS),
    "five sets": Strategy(("scan",), sets=5, **LEVELS),
    "small units": Strategy(("join",), sets=1, unit=2e-6, **LEVELS),
    "small column units": Strategy(("columns",), sets=1, unit=2e-6, **LEVELS),
    "symmetry": Strategy(symmetry=True, **LEVELS),
    "enumeration": Strategy(enumeration=True),
}


@pytest.mark.parametrize("strategy", STRATEGIES)
@given(naive.matrices(max_length=40))
@settings(max_examples=60)
def test_every_strategy_agrees_with_exhaustive_search(strategy, case):
    q, rows = case
    assert prove(space_of(q, rows), STRATEGIES[strategy]) == naive.distance(q, rows)


MIDDLE = [
    (2, 63, 17),
    (2, 64, 16),
    (2, 81, 17),
    (2, 82, 17),
    (2, 145, 16),
    (3, 74, 10),
    (4, 137, 8),
    (9, 70, 5),
]


@pytest.mark.parametrize(("q", "n", "k"), MIDDLE)
def test_a_planted_word_is_found_where_words_span_several_groups(q, n, k):
    rows = planted(q, n, k, n // 4, n)
    expected = naive.distance(q, rows)
    for name in ("default", "scan", "join", "two sets", "enumeration"):
        assert prove(space_of(q, rows), STRATEGIES[name]) == expected, name


@pytest.mark.parametrize(("p", "d"), [(47, 11), (71, 11), (79, 15), (103, 19), (127, 19)])
def test_quadratic_residue_codes_from_their_bare_matrices(p, d):
    """The distances are from MacWilliams and Sloane, figure 16.2."""
    result = registry.compute("distance", space_of(2, quadratic_residue_rows(p)), Job())
    assert result.value == d


def test_a_time_limit_gives_proved_bounds_and_a_witness():
    space = space_of(2, np.random.default_rng(1).integers(0, 2, (150, 300)))
    result = registry.compute("distance", space, Job.start(time_limit=0.3))
    assert result.reason == "stopped at the time limit"
    assert 2 <= result.lower < result.upper
    assert not list(faults(space, result, {}))


@pytest.mark.parametrize("q", [251, 256, 3**7, 65521, 65536])
def test_large_fields_agree_with_the_mds_theorem(q):
    field = field_of(q)
    rows = field.power(np.arange(1, 13), np.arange(5)[:, None])
    assert prove(space_of(q, rows), Strategy()) == 8
    assert prove(space_of(q, np.hstack([rows, rows[:, :2]])), Strategy()) == 8


@pytest.mark.parametrize("case", PITFALLS["parameters"], ids=lambda case: case["why"])
def test_cases_that_other_tools_have_got_wrong(case):
    code = ctdb.LinearCode(case["q"], case["rows"])
    assert (code.length, code.dimension, code.minimum_distance()) == (case["n"], case["k"], case["d"])
    assert code.weight_distribution() == case["weights"]
