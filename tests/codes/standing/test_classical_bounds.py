from fractions import Fraction
from math import comb

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ctdb.codes.standing import classical_bounds, shipped


def volume(q, n, t):
    return sum(comb(n, i) * (q - 1) ** i for i in range(t + 1))


@given(st.sampled_from([2, 3, 4, 5, 9, 256, 65536]), st.integers(1, 70), st.data())
def test_each_bound_is_what_its_inequality_says(q, n, data):
    k = data.draw(st.integers(1, n))
    distances = range(1, n - k + 2)
    assert classical_bounds.gilbert_varshamov(q, n, k) == max(
        d for d in distances if volume(q, n - 1, d - 2) < q ** (n - k)
    )
    assert classical_bounds.griesmer(q, n, k) == max(d for d in distances if sum(-(-d // q**i) for i in range(k)) <= n)
    assert classical_bounds.plotkin(q, n, k) == int(Fraction(n * (q - 1) * q ** (k - 1), q**k - 1))
    assert classical_bounds.hamming(q, n, k) == max(
        d for d in distances if volume(q, m := n - (d % 2 == 0), (d - 1) // 2) <= q ** (m - k)
    )


@given(st.sampled_from([2, 3, 4, 11]), st.integers(2, 60), st.data())
def test_elias_is_its_inequality_at_the_best_radius(q, n, data):
    k = data.draw(st.integers(1, n))
    r = Fraction(n * (q - 1), q)
    for d in range(1, n - k + 2):
        radii = [w for w in range(int(r) + 1) if w * w - 2 * r * w + r * d > 0]
        size = min(r * d / (w * w - 2 * r * w + r * d) * q**n / volume(q, n, w) for w in radii)
        assert classical_bounds.elias_allows(q, n, k, d) == (q**k <= size)


def test_johnson_is_met_by_the_nearly_perfect_codes_and_beats_hamming():
    """The punctured Preparata codes have 2^(n - 2m + 1) words of length n = 2^m - 1 and distance 5, for even m."""
    for n, k in [(15, 8), (63, 52), (255, 240)]:
        assert classical_bounds.johnson_allows(2, n, k, 5)
        assert not classical_bounds.johnson_allows(2, n, k + 1, 5)
    # The balls of a [90, 78, 5] code would fill the space, but there is no such perfect code.
    assert classical_bounds.hamming(2, 90, 78) == 5
    assert classical_bounds.upper_bound(2, 90, 78) == (4, "Johnson bound")


@pytest.mark.parametrize("q", shipped.LENGTHS)
def test_they_enclose_the_best_known_codes(q):
    for n in [*range(1, 27), 41, 64, 82, shipped.LENGTHS[q]]:
        for k in range(1, n + 1):
            lower, upper = shipped.look_up(q, n, k)
            assert classical_bounds.gilbert_varshamov(q, n, k) <= upper
            assert lower <= classical_bounds.upper_bound(q, n, k)[0]
            assert classical_bounds.johnson_allows(q, n, k, lower)


@pytest.mark.parametrize(("q", "n", "k", "d"), [(2, 65535, 65519, 3), (256, 65793, 65790, 3), (3, 11, 6, 5)])
def test_a_perfect_code_meets_the_hamming_bound_with_equality(q, n, k, d):
    assert classical_bounds.hamming(q, n, k) == d
    assert classical_bounds.hamming(q, n, k + 1) < d


def test_the_longest_codes_approach_the_entropy_limits():
    """At rate 1/2, H(delta) = 1/2 at delta = 0.110028.

    The Hamming bound is 2 delta, and the Elias bound is 2 delta (1 - delta).
    """
    assert classical_bounds.gilbert_varshamov(2, 100_000, 50_000) == pytest.approx(11_003, abs=6)
    assert classical_bounds.hamming(2, 100_000, 50_000) == pytest.approx(22_006, abs=10)
    assert classical_bounds.upper_bound(2, 100_000, 50_000) == (pytest.approx(19_584, abs=15), "Elias bound")
