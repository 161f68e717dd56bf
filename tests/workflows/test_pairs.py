import sqlite3
from contextlib import closing

import pytest

import ctdb
from ctdb.invariants.distance import invariant


@pytest.fixture
def db(tmp_path):
    """The word of weight 2 is in the subcode, and the lightest outside it has weight 4."""
    with ctdb.Database(tmp_path / "pairs.sqlite", atlas=False) as database:
        database.add(ctdb.LinearCode(2, ["11000000", "00111110", "00001111"]), "code", compute=False)
        database.add(ctdb.LinearCode(2, ["11000000", "00110001"]), "subcode", compute=False)
        assert database.relative_distance("code", "subcode").value == 4
        yield database


def change(db, statement):
    with closing(sqlite3.connect(db.path)) as connection, connection:
        return connection.execute(statement).fetchall()


def test_a_stored_result_is_not_computed_again_and_goes_with_either_code(db, monkeypatch):
    monkeypatch.delattr(invariant, "steps")
    assert db.relative_distance("code", "subcode").value == 4
    assert db.verify()
    db.remove("subcode")
    assert change(db, "SELECT * FROM relative_distances") == []


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        ("value = '2', witness = '[1,1,0,0,0,0,0,0]'", "witness is in the subcode"),
        ("witness = '[1,1,1,1,0,0,0,0]'", "not a codeword"),
        ("witness = '7'", "malformed"),
        ("value = '3'", "weight 4, not 3"),
        ("code_id = other_id, other_id = code_id", "not nested"),
    ],
)
def test_verify_finds_damage(db, damage, message):
    change(db, f"UPDATE relative_distances SET {damage}")
    assert [message in problem.problem for problem in db.verify().problems] == [True]


def test_only_a_deep_check_finds_a_false_lower_bound(db):
    code = ctdb.LinearCode(2, ["100001111", "010001111", "001110011"])
    db.add_all([code, ctdb.LinearCode(2, ["001110011"])], "false", compute=False)
    assert db.relative_distance("false-1", "false-2").value == 2
    assert db.verify(deep=True)
    change(db, "UPDATE relative_distances SET value = '5', witness = '[1,0,0,0,0,1,1,1,1]' WHERE value = '2'")
    assert db.verify()
    assert "proving it again gives 2" in db.verify(deep=True).problems[0].problem


@pytest.mark.parametrize("trust", [False, True])
def test_a_merge_takes_the_witness_and_trusts_the_proof_only_if_told_to(db, trust):
    with ctdb.Database(":memory:", atlas=False) as other:
        assert not other.merge(db.path, trust=trust).problems
        rows = change(other, "SELECT value, lower, upper FROM relative_distances")
        assert rows == [("4", None, None) if trust else (None, "2", "4")]


def test_a_trusted_pair_is_marked(db):
    change(db, "UPDATE relative_distances SET method = 'a guess'")
    with ctdb.Database(":memory:", atlas=False) as other:
        other.merge(db.path, trust=True)
        taken = other.relative_distance("code", "subcode")
        assert (taken.method, taken.trusted_from) == ("a guess (trusted, from pairs.sqlite)", "pairs.sqlite")


def test_a_pair_that_rests_on_a_trusted_distance_is_trusted(db):
    rows = ctdb.golay_code(2)._space.basis
    db.add_all([ctdb.LinearCode(2, rows), ctdb.LinearCode(2, rows[:3])], "golay")
    with ctdb.Database(":memory:", atlas=False) as other:
        other.merge(db.path, trust=True)
        result = other.relative_distance("golay-1", "golay-2")
    assert (result.value, result.trusted_from) == (7, "its weight-distribution")


def test_an_unfinished_pair_keeps_its_bounds_and_its_sealed_checkpoint(db):
    code = ctdb.random_code(2, 300, 150, seed=1)
    db.add_all([code, ctdb.LinearCode(2, code._space.basis[:100])], "long", compute=False)
    first = db.relative_distance("long-1", "long-2", time_limit=0.2)
    assert not first.is_exact
    assert db.relative_distance("long-1", "long-2", time_limit=0) == first
    assert db.verify()
    change(db, "UPDATE relative_distances SET checkpoint = '{}' WHERE checkpoint IS NOT NULL")
    assert "checkpoint has been changed" in db.verify().problems[0].problem
