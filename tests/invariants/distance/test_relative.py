import contextlib
import json
import pickle
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import ctdb
from ctdb.invariants.distance import group_search
from ctdb.invariants.distance.invariant import faults_outside, steps
from ctdb.invariants.distance.relative import NestedPair, _exchanges, _search_for_exchange
from ctdb.invariants.distance.strategy import Strategy
from ctdb.invariants.distance.subcode import Subcode
from ctdb.runtime.job import Job, OutOfTime
from ctdb.runtime.work_units import run_in_order
from tests import naive
from tests.invariants.distance.helpers import LEVELS, Impatient, gross_checks, planted, quasi_twisted, space_of
from tests.invariants.distance.test_search import STRATEGIES


def least_outside(q, rows, inner_rows):
    inner = set(map(bytes, naive.codewords(q, inner_rows)))
    return min(np.count_nonzero(word) for word in naive.codewords(q, rows) if bytes(word) not in inner)


def proved_outside(q, rows, inner_rows, strategy):
    space = space_of(q, rows)
    subcode = Subcode.of(space, space_of(q, inner_rows))
    *_, result = steps(space, Job(threads=1), strategy, subcode)
    assert not list(faults_outside(space, subcode, result))
    return result.value


@pytest.mark.parametrize("strategy", STRATEGIES)
@given(naive.matrices(max_length=30), st.integers(1, 6))
def test_every_strategy_agrees_with_exhaustive_search_when_the_subcode_holds_the_lightest_words(strategy, case, count):
    q, rows = case
    words = naive.codewords(q, rows)
    inner = words[np.argsort(np.count_nonzero(words, axis=1), kind="stable")[: count * (q - 1) : q - 1]]
    assume(space_of(q, inner).k < space_of(q, rows).k)
    inner = np.vstack([space_of(q, inner).basis, words[:1] * 0]).astype(int)
    assert proved_outside(q, rows, inner, STRATEGIES[strategy]) == least_outside(q, rows, inner)


@given(quasi_twisted(), st.integers(1, 3), st.integers(0, 2), st.sampled_from([None, 2]))
def test_a_group_is_used_only_as_far_as_it_keeps_the_subcode(case, step, difference, sets):
    q, _, rows = case
    inner = (naive.tables(q)[0][rows[difference:], rows[:-difference]] if difference else rows)[::step]
    assume(space_of(q, inner).k < space_of(q, rows).k)
    assert proved_outside(q, rows, inner, Strategy(symmetry=True, sets=sets, **LEVELS)) == least_outside(q, rows, inner)


def test_a_syndrome_of_more_than_64_symbols():
    """The subcode holds the one word of weight 2 that is added to a BCH code of distance 7, away from its columns."""
    rows = np.pad(ctdb.bch_code(2, 127, 7)._space.basis, ((0, 1), (0, 2)))
    rows[-1, -2:] = 1
    assert proved_outside(2, rows, rows[-1:], Strategy(("join",), **LEVELS)) == 7


@pytest.mark.parametrize("enumeration", [False, True])
def test_an_interrupted_run_goes_on(enumeration, monkeypatch):
    monkeypatch.setattr("ctdb.invariants.weights._UNIT_SECONDS", 1e-6)
    rows = planted(2, 40, 15, 3, 6)
    space, expected = space_of(2, rows), least_outside(2, rows, rows[:12])
    subcode = Subcode.of(space, space_of(2, rows[:12]))
    strategy, earlier, runs = Strategy(("join",), sets=1, unit=2e-5, stern_share=0, enumeration=enumeration), None, 0
    monkeypatch.setattr(Impatient, "checks", 8)  # for the job on the subcode
    job = Impatient(threads=1)
    while not (earlier and earlier.is_exact):
        job.checks, runs = 8 + runs, runs + 1
        with contextlib.suppress(OutOfTime):
            for result in steps(space, job, strategy, subcode, earlier):
                assert result.lower <= expected <= result.upper
                earlier = replace(result, checkpoint=json.loads(json.dumps(result.checkpoint)))
        assert runs < 100
    assert runs > 1


def test_the_two_sides_of_a_shuffled_bicycle_code_are_found_to_be_equivalent(monkeypatch):
    monkeypatch.setattr(group_search, "_SEARCH_SHARE", 1e9)
    order = np.random.default_rng(3).permutation(144)
    hx, hz = (space_of(2, checks[:, order]) for checks in gross_checks())
    x, z = (NestedPair(outer.dual, inner, Job(), None, lambda _: None) for outer, inner in ((hz, hx), (hx, hz)))
    assert _exchanges(_search_for_exchange(x, z), x, z)


def test_units_that_pass_over_a_subcode_can_be_sent_to_another_process(monkeypatch):
    monkeypatch.setattr(
        "ctdb.invariants.distance.search.run_in_order",
        lambda units, job: run_in_order((pickle.loads(pickle.dumps(unit)) for unit in units), job),
    )
    hx, hz = gross_checks()
    rows = space_of(2, hz).dual.basis
    assert proved_outside(2, rows, hx, Strategy(symmetry=True, enumeration=False)) == 12
