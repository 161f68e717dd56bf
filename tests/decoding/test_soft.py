import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ctdb import InputError, LinearCode, build, decode, decode_many
from ctdb.decoding.belief_propagation import BeliefPropagation
from ctdb.decoding.frame_decoders import choose_decoder
from ctdb.decoding.ordered_statistics import OrderedStatistics
from ctdb.kernels.belief_propagation import UNIT, propagate
from tests import naive


def array_code(p=23, rows=3, columns=6):
    """Fan's array code, an LDPC code with no cycle of length 4."""
    blocks = [[np.roll(np.eye(p, dtype=int), i * j * j, axis=1) for j in range(columns)] for i in range(rows)]
    return LinearCode.from_parity_check(2, np.block(blocks))


def random_codewords(code, rng, count):
    return code._space.combine(rng.integers(2, size=(count, code.dimension), dtype=np.uint16))


def exact_sum_product(checks, ratios, iterations):
    """The layered schedule with the tanh rule, in floating point."""
    beliefs = ratios.copy()
    messages = np.zeros((len(ratios), *checks.shape))
    done = np.zeros(len(ratios), bool)
    for _ in range(iterations):
        live = np.flatnonzero(~done)[:, None]
        for i, support in enumerate(map(np.flatnonzero, checks)):
            incoming = beliefs[live, support] - messages[live, i, support]
            halves = np.tanh(incoming / 2)
            others = (halves.prod(axis=1, keepdims=True) / halves).clip(-1 + 1e-12, 1 - 1e-12)
            messages[live, i, support] = 2 * np.arctanh(others)
            beliefs[live, support] = incoming + messages[live, i, support]
        done = ~((beliefs < 0) @ checks.T % 2).any(axis=1)
    return beliefs


@given(naive.matrices(orders=[2], max_words=256), st.integers(0))
def test_ordered_statistics_on_a_small_code_is_maximum_likelihood(matrix, seed):
    code = LinearCode(*matrix)
    words = naive.codewords(*matrix).astype(int)
    ratios = np.random.default_rng(seed).normal(0, 2, (5, code.length))
    likeliest = words[np.argmin(ratios @ words.T, axis=1)]
    assert [answer.codeword for answer in decode_many(code, ratios, soft=True)] == likeliest.tolist()


@pytest.mark.parametrize("order", [0, 1, 2])
def test_ordered_statistics_tries_exactly_the_candidates_of_its_order(order):
    rng = np.random.default_rng(order)
    code = LinearCode(2, rng.integers(2, size=(8, 70)))
    words = naive.codewords(2, code._space.basis).astype(int)
    ratios = rng.normal(0, 2, (20, 70))
    bits, _ = OrderedStatistics.of_space(code._space, order).decode(ratios)
    for frame, answer in zip(ratios, bits, strict=True):
        chosen = []
        for j in np.argsort(-abs(frame)):
            if len(chosen) < 8 and len(np.unique(words[:, [*chosen, j]], axis=0)) == 2 ** (len(chosen) + 1):
                chosen.append(j)
        candidates = words[(words[:, chosen] != (frame[chosen] < 0)).sum(axis=1) <= order]
        assert answer.tolist() == candidates[np.argmin(candidates @ frame)].tolist()


def test_one_check_gives_nearly_the_exact_posteriors():
    ratios = np.random.default_rng(1).normal(0, 4, (100, 3))
    beliefs, _ = propagate(np.array([0, 3]), np.arange(3), ratios, 1)
    assert abs(beliefs / UNIT - exact_sum_product(np.ones((1, 3), int), ratios, 1)).max() < 0.2


def test_belief_propagation_fails_about_as_often_as_the_exact_rule():
    code = array_code()
    ratios = np.random.default_rng(1).normal(3, 6**0.5, (600, code.length))
    exact = (exact_sum_product(code._given_checks.astype(int), ratios, 20) < 0).any(axis=1).sum()
    bits, _ = BeliefPropagation.of_code(code, 20).decode(ratios)
    assert exact > 50
    assert abs(bits.any(axis=1).sum() - exact) <= 0.1 * exact


def test_a_frame_s_result_does_not_depend_on_its_lane_or_its_neighbours():
    checks = BeliefPropagation.of_code(array_code()).checks.matrix
    ratios = np.random.default_rng(2).normal(3, 6**0.5, (100, 138))
    together, _ = propagate(checks.starts, checks.columns, ratios, 9)
    alone = [propagate(checks.starts, checks.columns, frame[None], 9)[0][0] for frame in ratios]
    assert np.array_equal(together, alone)


@pytest.mark.parametrize(
    ("code", "method"),
    [
        (array_code(), "belief-propagation"),
        (build("extend(hamming_code(2, 3))"), "belief-propagation"),
        (build("extend(hamming_code(2, 3))"), "ordered-statistics"),
        (build("extend(hamming_code(2, 3))"), "syndrome"),
        (build("bch_code(2, 31, 7)"), "algebraic"),
    ],
)
def test_a_decoder_treats_every_codeword_as_it_does_zero_even_in_a_tie(code, method):
    rng = np.random.default_rng(3)
    decoder = choose_decoder(code, "bsc", method, None, None)
    ratios = rng.choice([2.0, -2.0, 0.0, -0.0, 1e3], (300, code.length), p=[0.5, 0.06, 0.1, 0.1, 0.24])
    sent = random_codewords(code, rng, 300) != 0
    bits, found = decoder.decode(ratios)
    shifted_bits, shifted_found = decoder.decode(np.where(sent, -ratios, ratios))
    assert bits.any()
    assert np.array_equal(shifted_bits, bits ^ sent)
    assert np.array_equal(shifted_found, found)


@pytest.mark.parametrize("method", ["belief-propagation", "ordered-statistics"])
@pytest.mark.parametrize("size", [None, 1, 1e6, np.inf])
def test_errors_and_erasures_are_corrected_whatever_the_scale(method, size):
    code = array_code()
    (sent,) = random_codewords(code, np.random.default_rng(4), 1).tolist()
    word = [bit ^ (j in (3, 50, 99)) for j, bit in enumerate(sent)]
    if size is not None:
        word = [size * (1 - 2 * bit) for bit in word]
    word[7] = None
    answer = decode(code, word, method=method, soft=size is not None)
    assert (answer.codeword, answer.errors, answer.erasures, answer.method) == (sent, [3, 50, 99], [7], method)
    assert (answer.exhaustive, answer.radius, answer.tie) == (False, None, None)
    assert "not proved nearest" in answer.reason


@pytest.mark.parametrize("method", ["belief-propagation", "ordered-statistics"])
def test_erasures_that_hide_a_codeword_are_never_guessed(method):
    code = build("hamming_code(2, 3)")
    supports = naive.codewords(2, code._space.basis)[1:] != 0
    patterns = np.array(list(itertools.product([False, True], repeat=7)))
    for erased, answer in zip(patterns, decode_many(code, 5.0 * ~patterns, soft=True, method=method), strict=True):
        if (supports <= erased).all(axis=1).any():
            assert (answer.status, answer.codeword) == ("failed", None)
        elif method == "ordered-statistics" or erased.sum() < 3:
            assert answer.codeword == [0] * 7


@pytest.mark.parametrize("method", ["belief-propagation", "ordered-statistics"])
@pytest.mark.parametrize(("recipe", "expected"), [("universe_code(2, 3)", [0, 1, 0]), ("zero_code(2, 3)", [0, 0, 0])])
def test_the_trivial_codes(method, recipe, expected):
    assert decode(build(recipe), [1, -1, 2], soft=True, method=method).codeword == expected


def test_a_failure_on_sparse_checks_names_the_method_to_try():
    code = array_code(7, 3, 5)
    answer = decode(code, [1] * 9 + [0] * 26)
    assert answer.status == "failed"
    assert "`method='belief-propagation'`" in answer.reason


def test_bits_that_are_given_as_ratios_get_a_note():
    assert "leave out `soft=True`" in decode(build("repetition_code(2, 3)"), "1 0 1", soft=True).note


@pytest.mark.parametrize(
    ("q", "word", "options", "cause"),
    [
        (3, "1 1 1", {}, "binary code"),
        (2, "1 1", {}, "3 numbers, not 2"),
        (2, "1 nan 1", {}, "position 1"),
        (2, [1, 1, [1]], {}, "position 2"),
        (2, "1 1 1", {"method": "syndrome"}, "takes hard words"),
        (2, "1 1 1", {"nearest": True}, "`nearest=True`"),
    ],
)
def test_bad_soft_input_is_refused(q, word, options, cause):
    with pytest.raises(InputError, match=cause):
        decode(build(f"repetition_code({q}, 3)"), word, soft=True, **options)


@pytest.mark.parametrize("word", ["1.5, 2, -1", "-0.25 1 1", [1, -3.5, 0]])
def test_ratios_given_as_a_hard_word_name_the_flag(word):
    with pytest.raises(InputError, match="`soft=True`"):
        decode(LinearCode(2, ["111"]), word)
