"""Punctured and shortened LDPC codes are decoded on their parent's checks."""

import itertools
import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ctdb
from ctdb.codes.interface import space_of
from ctdb.codes.parent_checks import decoding_checks_of

FILE = Path(__file__).parent / "fixtures" / "punctured.qc"
SENT = np.r_[:480, 576:672]


@pytest.fixture
def db():
    with ctdb.Database(":memory:", atlas=False) as db:
        db.add_all(ctdb.read_codes(FILE), name="parent", compute=False)
        db.build('puncture(stored("parent"), range(480, 576))', "sent", compute=False)
        yield db


def rate(db, name, **options):
    return db.simulate(name, "awgn", 2, errors=10**6, threads=1, **{"frames": 2000, **options})[0]


@given(st.lists(st.lists(st.integers(0, 1), min_size=8, max_size=8), min_size=2, max_size=5), st.data())
def test_the_checks_follow_any_chain_of_steps(rows, data):
    code = ctdb.linear_code(2, rows, parity_check=True)
    for step in data.draw(st.lists(st.sampled_from([ctdb.puncture, ctdb.shorten]), min_size=1, max_size=3)):
        code = step(code, data.draw(st.lists(st.integers(0, code.n - 1), min_size=1, max_size=2, unique=True)))

    def words(checks):
        vectors = np.array(list(itertools.product((0, 1), repeat=checks.matrix.n)))
        return set(map(tuple, vectors[~(vectors @ checks.matrix.dense().T % 2).any(axis=1)][:, checks.sent]))

    messages = np.array(list(itertools.product((0, 1), repeat=code.k)), int).reshape(2**code.k, code.k)
    expected = set(map(tuple, messages @ space_of(code).basis % 2))
    checks = decoding_checks_of(code)
    assert words(checks) == expected <= words(checks.without_stopping_set())
    ratios = data.draw(st.lists(st.integers(-5, 5), min_size=code.n, max_size=code.n))
    answer = ctdb.decode(code, ratios, soft=True, method="belief-propagation")
    assert answer.codeword is None or tuple(answer.codeword) in expected


def test_the_pattern_of_a_file_is_offered_and_its_counts_are_kept_apart(db, caplog):
    whole = rate(db, "parent")
    assert "480..575" in caplog.text
    assert "punctured=True" in caplog.text
    by_pattern, by_recipe = rate(db, "parent", punctured=True), rate(db, "sent")
    assert by_pattern.settings == f"{whole.settings}, punctured at 480..575"
    assert whole.frames == by_pattern.frames == 2000
    # A separate sum-product decoder in numpy lost 76 of 2,000 frames.
    assert 0.02 < by_recipe.fer == by_pattern.fer < 0.06


def test_a_pattern_is_needed_and_a_decoder_that_takes_erasures(db):
    with pytest.raises(ctdb.InputError, match="needs a code from a qc file"):
        rate(db, "sent", punctured=True)
    with pytest.raises(ctdb.InputError, match="with punctured positions"):
        rate(db, "parent", punctured=True, method="syndrome")


@pytest.mark.parametrize("pattern", ["0..671", "600..672", "9..3", "all"])
def test_an_impossible_pattern_is_refused(db, pattern):
    db.add_all([ctdb.Entry(db.code("parent"), "other.qc", punctured=pattern)], compute=False)
    with pytest.raises(ctdb.InputError, match="cannot be sent"):
        rate(db, "parent", punctured=True)


def test_the_error_rate_agrees_with_the_ldpc_package(db):
    ldpc = pytest.importorskip("ldpc")
    checks = space_of(db.code("parent")).given_checks.dense().astype(np.uint8)
    peer = ldpc.BpDecoder(checks, error_rate=0.1, max_iter=100, bp_method="product_sum", input_vector_type="syndrome")
    random, frames, errors = np.random.default_rng(1), 600, 0
    variance = len(SENT) / (2 * db.get("sent").k * 10**0.15)
    for _ in range(frames):
        ratios = np.zeros(672)
        ratios[SENT] = 2 * random.normal(1, math.sqrt(variance), len(SENT)) / variance
        flips = (ratios < 0).astype(np.uint8)
        peer.update_channel_probs(1 / (1 + np.exp(abs(ratios))))
        errors += (peer.decode(checks @ flips % 2) != flips).any()
    (ours,) = db.simulate("sent", "awgn", 1.5, errors=10**6, frames=4000, threads=1)
    assert abs(ours.fer - errors / frames) < 3.5 * math.sqrt(ours.fer * (1 - ours.fer) / frames)


@pytest.mark.parametrize("reverse", [False, True])
def test_words_of_a_stored_chain_are_decoded(db, reverse):
    db.build('puncture(shorten(stored("sent"), range(20)), range(100, 110))', "chain", compute=False)
    code = db.code("chain")
    random = np.random.default_rng(2)
    word = np.array(code.encode(random.integers(0, 2, code.k)), int)[:: -1 if reverse else 1]
    ratios = 5 * random.normal(1 - 2 * word, 0.6)
    ratios[30:40] = 0
    soft = ctdb.decode(code, ratios, soft=True, reverse=reverse)
    assert (soft.method, soft.codeword) == ("belief-propagation", word.tolist())
    assert len(soft.errors) > 15
    erased = [None if random.random() < 0.25 else int(bit) for bit in word]
    assert ctdb.decode(code, erased, method="belief-propagation", reverse=reverse).codeword == word.tolist()


def test_punctured_positions_that_no_check_recovers_do_not_fail_a_frame():
    # The last two blocks are only in the last row of checks, so they stay unknown.
    shifts = [[1, 2, 4, 8, -1, -1], [5, 10, 20, 9, -1, -1], [0, -1, -1, 3, 0, 0]]
    code = ctdb.quasi_cyclic_ldpc_code(shifts, 31).puncture(range(124, 186))
    answer = ctdb.decode(code, [-1] + [4] * 123, soft=True)
    assert (answer.method, answer.errors) == ("belief-propagation", [0])
