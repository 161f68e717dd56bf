"""What `add` and `build` prove at once depends on the code alone."""

import itertools
from types import SimpleNamespace

import pytest

import ctdb
from ctdb import kernels
from ctdb.workflows import computing


def proved_at_once(recipe):
    with ctdb.Database(":memory:", atlas=False) as db:
        record = db.get(db.build(recipe).label)
    return {name: (result.lower, result.upper, result.witness) for name, result in record.invariants.items()}


@pytest.mark.parametrize(
    ("recipe", "is_exact"),
    [("random_code(2, 28, 7, seed=1)", True), ("surface_code(5)", True), ("random_code(2, 200, 100, seed=1)", False)],
)
def test_a_machine_on_which_everything_takes_seconds_proves_the_same(recipe, is_exact, monkeypatch):
    monkeypatch.setitem(computing._QUICK, "distance", 0.2)
    expected = proved_at_once(recipe)
    assert (expected["distance"][0] == expected["distance"][1]) == is_exact
    monkeypatch.setattr(kernels, "time", SimpleNamespace(monotonic=itertools.count(0, 10).__next__))
    assert proved_at_once(recipe) == expected
