from collections import defaultdict

import pytest

from ctdb.algebra.fields import field_of
from ctdb.invariants.distance import level_kernels, passes
from ctdb.invariants.distance.strategy import Strategy
from tests import naive
from tests.invariants.distance.helpers import LEVELS, planted, prove, space_of

CASES = [("shared", q) for q in (3, 4, 5, 7, 8, 9, 11, 13, 16)] + [("own", q) for q in (3, 4, 5, 9)]


@pytest.mark.parametrize(("kind", "q"), CASES)
def test_either_kernel_agrees_with_listing_every_word(kind, q, monkeypatch):
    monkeypatch.setattr(passes, "kernel_to_use", getattr(level_kernels, f"{kind}_kernel"))
    k = max(k for k in range(9) if q**k <= 2**16)
    for seed in range(4):
        rows = planted(q, 4 * k + 60 * (seed % 2), k, 3 * k, seed)
        expected = naive.distance(q, rows)
        for method in ("scan", "join"):
            assert prove(space_of(q, rows), Strategy(methods=(method,), sets=1, **LEVELS)) == expected


def test_a_field_gets_its_own_kernel_once_sharing_has_cost_enough(monkeypatch):
    monkeypatch.setattr(level_kernels, "_lost", defaultdict(float))
    monkeypatch.setattr(level_kernels, "_may_share", lambda field: True)
    ternary, large = field_of(3), field_of(9)
    for field in (ternary, large):
        assert level_kernels.kernel_to_use(field) == level_kernels.shared_kernel(field)
        level_kernels.count_use(field, 3.0)
    assert level_kernels.kernel_to_use(ternary) == level_kernels.own_kernel(ternary)
    assert level_kernels.kernel_to_use(large) == level_kernels.shared_kernel(large)
