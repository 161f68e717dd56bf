import itertools
import math
from statistics import NormalDist

import numpy as np
import pytest

from ctdb import ComputationError, Database, InputError, LinearCode
from ctdb.decoding.error_rates import Counts, estimates
from ctdb.decoding.simulation import Simulation
from ctdb.workflows import simulations
from tests import naive


@pytest.fixture
def db():
    with Database(":memory:", atlas=False) as db:
        db.build("hamming_code(2, 3)", name="ham")
        yield db


def counts(rate):
    return rate.frames, rate.frame_errors, rate.bit_errors


def assert_near(observed, expected, frames):
    """Within four standard deviations. The mean of a frame's bits varies no more than a single bit does."""
    assert abs(observed - expected) < 4 * math.sqrt(expected * (1 - expected) / frames)


@pytest.mark.parametrize(
    ("recipe", "n", "t", "method"),
    [
        ("hamming_code(2, 3)", 7, 1, "auto"),
        ("hamming_code(2, 4)", 15, 1, "ordered-statistics"),
        ("bch_code(2, 23, 5)", 23, 3, "auto"),
        ("bch_code(2, 23, 5)", 23, 3, "ordered-statistics"),
        ("bch_code(2, 31, 7)", 31, 3, "algebraic"),
    ],
)
def test_the_symmetric_channel_matches_the_closed_form(db, recipe, n, t, method):
    p = 0.07
    (rate,) = db.simulate(db.build(recipe), "bsc", p, errors=2000, method=method)
    assert_near(rate.fer, 1 - sum(math.comb(n, i) * p**i * (1 - p) ** (n - i) for i in range(t + 1)), rate.frames)


def test_the_bit_error_rate_matches_a_sum_over_all_errors(db):
    p = 0.1
    words = naive.codewords(2, db.code("ham")._space.basis)
    expected = 0
    for error in itertools.product([0, 1], repeat=7):
        nearest = words[(words != error).sum(axis=1).argmin()]
        expected += p ** sum(error) * (1 - p) ** (7 - sum(error)) * nearest[db.code("ham").information_set].mean()
    (rate,) = db.simulate("ham", "bsc", p, errors=10_000)
    assert_near(rate.ber, expected, rate.frames)


def test_the_erasure_channel_matches_the_closed_form(db):
    p = 0.3  # the 7 supports of weight 3 hide a codeword, and so do any 4 positions
    (rate,) = db.simulate("ham", "bec", p, errors=5000)
    hidden = 7 * p**3 * (1 - p) ** 4 + sum(math.comb(7, i) * p**i * (1 - p) ** (7 - i) for i in range(4, 8))
    assert_near(rate.fer, hidden, rate.frames)


@pytest.mark.parametrize("method", ["belief-propagation", "ordered-statistics"])
def test_a_repetition_code_matches_the_closed_forms_and_ties_favour_no_word(db, method):
    code = db.build("repetition_code(2, 2)")
    (rate,) = db.simulate(code, "awgn", 2, errors=3000, method=method)
    assert_near(rate.ber, NormalDist().cdf(-math.sqrt(2 * 10**0.2)), rate.frames)
    (rate,) = db.simulate(code, "bec", 0.5, errors=3000, method=method)
    assert_near(rate.fer, 0.25, rate.frames)
    assert_near(rate.ber, 0.125, rate.frames)
    (rate,) = db.simulate(code, "bsc", 0.2, errors=3000, method=method)
    assert_near(rate.ber, 0.2**2 + 0.2 * 0.8, rate.frames)


def test_the_counts_depend_on_the_seed_and_not_on_threads_or_saving(monkeypatch):
    def run(seed, threads):
        with Database(":memory:", atlas=False) as db:
            return counts(*db.simulate(db.build("golay_code(2)"), "awgn", 2, errors=300, seed=seed, threads=threads))

    first = run(1, 1)
    monkeypatch.setattr(simulations, "_SAVE_SECONDS", 0)
    assert run(1, 3) == first != run(2, 1)


def test_later_runs_and_other_seeds_add_new_noise(db, monkeypatch):
    noise = []
    receive = simulations.Channel.receive
    monkeypatch.setattr(simulations.Channel, "receive", lambda *given: noise.append(receive(*given)) or noise[-1])
    runs = [db.simulate("ham", "awgn", 0, frames=100, seed=seed)[0] for seed in (0, 0, 5)]
    assert [(rate.frames, rate.new_frames) for rate in runs] == [(100, 100), (200, 100), (300, 100)]
    assert runs[-1].frame_errors == sum(rate.new_frame_errors for rate in runs)
    assert len(np.unique(np.vstack(noise), axis=0)) == 300
    assert counts(*db.simulate("ham", "awgn", 0, errors=0)) == counts(runs[-1])


def test_decoders_settings_and_checks_are_never_mixed(db):
    choices = [{}, {"order": 1}, {"method": "syndrome"}, {"method": "belief-propagation"}]
    choices.append({"method": "belief-propagation", "iterations": 3})
    assert [db.simulate("ham", "awgn", 1, frames=10, **choice)[0].frames for choice in choices] == [10] * 5
    for checks in (["110", "011", "101"], ["110", "011"]):  # the sparser ones are used
        code = db.add(LinearCode.from_parity_check(2, checks))
        assert db.simulate(code, "awgn", 1, frames=10, method="belief-propagation")[0].frames == 10


def test_frames_that_another_process_has_counted_meanwhile_are_not_counted_twice(db, monkeypatch):
    starts = []
    run = Simulation.run
    monkeypatch.setattr(Simulation, "run", lambda self, first, *more: starts.append(first) or run(self, first, *more))

    def cut_in(text):
        if len(starts) == 1:
            with Database(db.path, atlas=False) as other:
                other.simulate("ham", "bsc", 0.1, frames=70)

    db.on_progress = cut_in
    (rate,) = db.simulate("ham", "bsc", 0.1, frames=100)
    assert (starts, rate.frames, rate.new_frames) == ([0, 0, 70], 170, 100)


def test_ctrl_c_keeps_the_counts_and_removing_the_code_drops_them(db):
    def interrupt(text):
        raise KeyboardInterrupt

    db.on_progress = interrupt
    with pytest.raises(KeyboardInterrupt):
        db.simulate("ham", "bsc", 0.001)
    db.on_progress = lambda text: None
    assert db.simulate("ham", "bsc", 0.001, errors=0)[0].frames > 0
    db.remove("ham")
    (rate,) = db.simulate(db.build("hamming_code(2, 3)"), "bsc", 0.001, errors=0)
    assert (rate.frames, rate.fer, rate.ber_interval) == (0, None, None)


def test_both_intervals_cover_the_truth_19_times_in_20_although_errors_come_in_bursts():
    rng = np.random.default_rng(1)
    covered = np.zeros(2)
    for _ in range(1000):
        wrong = rng.integers(1, 40, rng.binomial(2000, 0.03))
        found = estimates(Counts(2000, len(wrong), int(wrong.sum()), int((wrong**2).sum())), 100)
        for i, (key, truth) in enumerate([("fer_interval", 0.03), ("ber_interval", 0.006)]):
            covered[i] += found[key][0] < truth < found[key][1]
    assert (abs(covered - 950) < 25).all()


@pytest.mark.parametrize(
    ("arguments", "options", "cause"),
    [
        (("gauss", 1), {}, "unknown channel"),
        (("bsc", [0.1, 0.7]), {}, "from 0 to 0.5, not 0.7"),
        (("awgn", math.nan), {}, "Eb/N0"),
        (("awgn", []), {}, "at least one"),
        (("awgn", "1"), {}, "must be a list"),
        (("bec", 0.1), {"method": "syndrome"}, "not simulated on bec"),
        (("bec", 0.1), {"errors": -1}, "`errors`"),
        (("bec", 0.1), {"seed": 2**70}, "`seed`"),
        (("awgn", 1), {"iterations": 5}, "method='belief-propagation'"),
    ],
)
def test_bad_input_is_refused(db, arguments, options, cause):
    with pytest.raises(InputError, match=cause):
        db.simulate("ham", *arguments, **options)


def test_a_trusted_merge_adds_other_seeds_and_keeps_the_longer_run_of_one_seed(db, caplog):
    def run(database, seed, frames):
        return database.simulate("ham", "bsc", 0.1, seed=seed, frames=frames, errors=10**6)[0]

    with Database(":memory:", atlas=False) as other:
        other.build("repetition_code(2, 3)")  # so that the two databases number their codes differently
        other.build("hamming_code(2, 3)", name="ham")
        ours = [run(db, 0, 300), run(db, 1, 20)]
        theirs = [run(other, 0, 100), run(other, 1, 50), run(other, 2, 7)]
        simulations.merge(db._catalog.file, other._catalog.file, None)
        assert run(db, 0, 0).frames == 320
        assert "`trust=True`" in caplog.text
        for _ in range(2):
            simulations.merge(db._catalog.file, other._catalog.file, "other")
            merged = run(db, 0, 0)
            assert merged.frames == 357
            assert merged.frame_errors == sum(rate.new_frame_errors for rate in [ours[0], *theirs[1:]])


@pytest.mark.parametrize(
    "damage", ["frame_errors = frames + 1", "frames = 'many'", "bit_errors = 5 * frame_errors", "bit_error_squares = 0"]
)
def test_impossible_counts_are_found_by_verify_merge_and_simulate(db, sql, damage):
    db.simulate("ham", "bsc", 0.2, frames=50)
    assert db.verify().ok
    sql(db, f"UPDATE simulations SET {damage}")
    (problem,) = db.verify().problems
    with Database(":memory:", atlas=False) as other:
        assert other.merge(db.path, trust=True).problems == [problem]
        assert other.simulate("ham", "bsc", 0.2, errors=0)[0].frames == 0
    with pytest.raises(ComputationError, match="the stored counts are damaged"):
        db.simulate("ham", "bsc", 0.2, errors=0)
