import gc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ctdb import InputError, LinearCode, build
from ctdb.decoding import local_repair
from ctdb.decoding.local_repair import repair, repair_array, repair_many
from tests import naive
from tests.invariants.test_locality import smallest_set


@given(naive.matrices(max_words=256, max_length=9), st.booleans(), st.integers(0, 2**32))
def test_repair_agrees_with_exhaustive_search(matrix, stored, seed):
    q, rows = matrix
    code, words, rng = LinearCode(q, rows), naive.codewords(q, rows), np.random.default_rng(seed)
    n = code.length
    if stored:
        code.compute("locality")
    sent = words[rng.integers(len(words), size=4)].tolist()
    batch = [[None if rng.random() < 0.3 else x for x in word] for word in sent]
    for original, word, repaired in zip(sent, batch, repair_many(code, batch), strict=True):
        known = [j for j in range(n) if word[j] is not None]
        erased = [j for j in range(n) if word[j] is None]
        sizes = [smallest_set(words, j, known) for j in erased]
        if None in sizes:
            assert (repaired.status, repaired.codeword) == ("failed", None)
            continue
        assert (repaired.codeword, repaired.erasures, repaired.exhaustive) == (original, erased, True)
        assert [used.smallest for used in repaired.sets] == [
            len(used.positions) == size for used, size in zip(repaired.sets, sizes, strict=True)
        ]
        if repaired.method == "local" or sum(sizes) <= code.dimension:
            assert all(used.smallest for used in repaired.sets)
        assert repaired.read == sorted({j for used in repaired.sets for j in used.positions})
        assert set(repaired.read) <= set(known)
        alone = [smallest_set(words, j, set(range(n)) - {j}) for j in erased]
        assert repaired.method == ("local" if sizes == alone else "global")


def test_another_smallest_set_serves_when_the_stored_one_is_broken():
    code = build("simplex_code(2, 3)")
    partner = code.compute("locality").witness[0]["positions"][0]
    repaired = repair(code, [None if j in (0, partner) else 0 for j in range(7)])
    assert (repaired.method, [len(used.positions) for used in repaired.sets]) == ("local", [2, 2])


def test_two_erasures_in_a_block_fall_back_on_the_whole_code():
    repaired = repair(build("tamo_barg_code(13, 9, 4, 2)"), "? ? 1 1 1 1 1 1 1")
    assert (repaired.codeword, repaired.method) == ([1] * 9, "global")
    assert "whole code" in repaired.reason


def test_the_whole_code_costs_at_most_k_reads():
    code = build("tamo_barg_code(16, 15, 8, 4)")
    sent = code._space.combine(np.arange(8, dtype=np.uint16)[None])
    repaired = repair(code, [None if j in (0, 1, 7, 12) else x for j, x in enumerate(sent[0].tolist())])
    assert (repaired.codeword, repaired.method, len(repaired.read)) == (sent[0].tolist(), "global", 8)
    for j, used in zip(repaired.erasures, repaired.sets, strict=True):
        assert naive.product(16, sent[:, used.positions], np.array([used.coefficients]).T) == sent[0, j]


def test_an_mds_code_reads_k_symbols_in_all():
    repaired = repair(build(f"reed_solomon_code(64, {list(range(60))}, 30)"), [None] * 9 + [7] * 51)
    assert (repaired.codeword, len(repaired.read), repaired.exhaustive) == ([7] * 60, 30, True)


def test_a_wrong_symbol_fails_even_if_it_is_not_read():
    repaired = repair(build("tamo_barg_code(13, 9, 4, 2)"), "? 1 1 1 1 1 1 1 2")
    assert (repaired.status, repaired.codeword) == ("failed", None)


def test_with_no_time_the_word_is_right_and_the_set_unproved():
    repaired = repair(build("random_code(2, 40, 20, 1)"), "?" + "0" * 39, time_limit=0)
    assert (repaired.codeword, repaired.exhaustive) == ([0] * 40, False)


@given(naive.matrices(max_words=256, max_length=9), st.integers(0, 2**32))
def test_exactly_the_wanted_positions_that_are_determined_are_filled(matrix, seed):
    code = LinearCode(*matrix)
    words = naive.codewords(*matrix)
    rng = np.random.default_rng(seed)
    sent = words[rng.integers(len(words))]
    erased, wanted = rng.random((2, code.length)) < 0.6
    determined = (words[(words == sent)[:, ~erased].all(axis=1)] == sent).all(axis=0)
    repaired = repair(code, np.ma.array(sent, mask=erased), positions=np.flatnonzero(wanted))
    left = erased & ~(wanted & determined)
    assert repaired.word == np.ma.array(sent, mask=left).tolist()
    assert repaired.filled == np.flatnonzero(erased & ~left).tolist()
    assert repaired.status == ("ok" if determined[wanted].all() else "failed")
    assert repaired.codeword == (None if left.any() else sent.tolist())


def test_a_masked_matrix_is_repaired_and_a_bad_row_fails_alone():
    code = build("reed_solomon_code(256, range(15), 8)")
    messages = np.random.default_rng(1).integers(256, size=(700, 8))
    sent = naive.product(256, messages, code._space.basis).astype(int)
    words = np.ma.array(sent.copy(), mask=False)
    words[:, [1, 4, 14]] = 999
    words[:, [1, 4, 14]] = np.ma.masked
    assert [repaired.codeword for repaired in repair_many(code, words)] == sent.tolist()
    words[5, 0] = 256
    assert [row for row, repaired in enumerate(repair_many(code, words)) if repaired.status == "failed"] == [5]


@given(naive.matrices(max_words=256, max_length=7), st.booleans(), st.integers(0, 2**32))
def test_an_array_is_filled_where_all_fitting_codewords_agree(matrix, is_one_pattern, seed):
    q, rows = matrix
    code = LinearCode(q, rows, length=rows.shape[1])
    random = np.random.default_rng(seed)
    codewords = naive.codewords(q, code._space.basis)
    sent = np.vstack([random.choice(codewords, 9), random.integers(q, size=(3, code.length))]).astype(int)
    erased = np.broadcast_to(random.random((1 if is_one_pattern else 12, code.length)) < 0.4, sent.shape)
    words = np.ma.array(np.where(erased, 99_999, sent), mask=erased)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(local_repair, "_BLOCK_SYMBOLS", 20)
        repaired = repair_array(code, words)
    for word, holes, answer in zip(sent, erased, repaired.tolist(), strict=True):
        fitting = codewords[((codewords == word) | holes).all(axis=1)]
        assert answer == [column[0] if len(set(column)) == 1 else None for column in fitting.T.tolist()]
    assert np.array_equal(words.mask, erased)


@pytest.mark.parametrize("words", [[[1, 0, 1]], np.ma.array([[1, 0]]), np.ma.array([[1, 0, 2]]), np.ma.zeros((1, 3))])
def test_a_malformed_array_is_refused(words):
    with pytest.raises(InputError):
        repair_array(build("zero_sum_code(2, 3)"), words)


@pytest.mark.parametrize("odd", [-1, 9, -9, 2**70, 1.0, True, "?", None])
def test_lists_that_are_read_at_once_mean_what_they_do_alone(odd):
    code = build("zero_sum_code(9, 3)")
    words = [[0, None, 5], [odd, None, 1]]
    assert repair_many(code, words) == repair_many(code, map(tuple, words))


def test_repair_leaves_garbage_collection_on(monkeypatch):
    monkeypatch.delattr(gc, "disable")
    assert repair_many(LinearCode(2, ["111"]), ["1?1"])[0].codeword == [1, 1, 1]
