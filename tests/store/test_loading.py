"""What a loaded code brings with it, and what it takes back to the database."""

import copy
import json
import pickle

import pytest

import ctdb
from ctdb import LinearCode
from ctdb.invariants import registry
from ctdb.workflows import untrusted

ROWS = [[1, 1, 0, 2], [2, 0, 1, 1], [0, 1, 1, 0]]  # the third is the sum of the others
ENDLESS = "construction_y1(random_code(2, 400, 200, seed=1))"


def test_loading_does_not_search_again(db, sql, monkeypatch):
    recipe = "construction_y1(random_code(2, 40, 22, seed=1))"
    record = db.build(recipe, compute=False)
    sql(db, "UPDATE origins SET recipe = ?", recipe)  # with no support in it
    finished = []
    compute = registry.compute
    monkeypatch.setattr(registry, "compute", lambda *arguments: finished.append(compute(*arguments)) or finished[-1])
    code = db.code(record)
    assert (code.label, code.recipe, code.family, finished) == (record.label, recipe, "construction-y1", [])


def test_a_searched_code_keeps_its_decoder(db):
    code = ctdb.construction_y1(ctdb.bch_code(2, 31, 5))
    loaded = db.code(db.add(code, compute=False))
    assert ctdb.decode(loaded, [1, 1] + [0] * (code.length - 2), method="algebraic").codeword == [0] * code.length


def test_a_slow_recipe_from_elsewhere_is_left_out(db, other, sql, tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(untrusted, "RECIPE_SECONDS", 0.1)
    path = tmp_path / "code.json"
    path.write_text(json.dumps({"q": 2, "generator": [[1, 1, 1]], "origins": [{"recipe": ENDLESS}]}))
    (added,) = db.add_file(path)
    assert "takes over 0.1 s" in caplog.text
    merged = other.build("hamming_code(2, 3)", compute=False)
    sql(other, "UPDATE origins SET recipe = ?", ENDLESS)
    assert "takes over 0.1 s" in db.merge(other.path).problems[0].problem
    assert [origin.recipe for record in (added, merged) for origin in db.get(record).origins] == [None, None]


def test_work_on_a_loaded_code_is_stored(db):
    record = db.add(LinearCode(2, ctdb.golay_code(2)._space.basis), compute=False)
    code = db.code(record)
    assert ctdb.decode(code, [1, 1, 1] + [0] * 20).codeword == [0] * 23
    assert (record.d, db.get(record).d) == (None, 7)
    code.covering_radius()
    assert db.get(record).invariants["covering-radius"].value == 3
    ctdb.shorten(code, [0]).weight_distribution()
    for clone in (pickle.loads(pickle.dumps(code)), copy.deepcopy(code)):
        clone.weight_distribution()
    assert "weight-distribution" not in db.get(record).invariants
    db.close()
    assert code.weight_distribution()[7] == 253


def test_the_rows_as_given_survive_storing_and_merging(db, other, tmp_path):
    (tmp_path / "rows.txt").write_text("1102\n2011\n0110\n")
    (record,) = other.add_file(tmp_path / "rows.txt", q=3)
    other.build(f"linear_code(2, {[[1, 1, 1], [1, 1, 0]]})", "recipe")
    db.merge(other.path)
    for each in (db, other):
        assert each.code(record)._given.tolist() == ROWS
        assert each.code("recipe")._given.tolist() == [[1, 1, 1], [1, 1, 0]]
    ctdb.write_codes(other.entries(record), tmp_path / "export.json")
    other.add_file(tmp_path / "export.json")
    assert other.code(record)._given.tolist() == ROWS
    for rows in (ROWS[1:], db.get(record).generator):
        db.add(LinearCode(3, rows))
        assert db.code(record)._given.tolist() == rows


def test_an_origin_without_its_rows_gets_them_from_the_same_input(db, sql):
    record = db.add(LinearCode(3, ROWS))
    sql(db, "UPDATE origins SET given = NULL")
    assert db.code(record)._given is None
    db.add(LinearCode(3, ROWS))
    assert (db.code(record)._given.tolist(), len(db.get(record).origins)) == (ROWS, 1)


@pytest.mark.parametrize("spoiled", ["(SELECT given FROM origins WHERE id = 2)", "x'00'"])
def test_false_rows_are_found(db, other, sql, spoiled):
    other.add_all([LinearCode(3, ROWS), LinearCode(3, [[2, 2, 2, 2]])])
    sql(other, f"UPDATE origins SET given = {spoiled} WHERE id = 1")
    assert len(other.verify().problems) == len(db.merge(other.path).problems) == 1


def test_a_trusted_result_confirms_no_claim(db, other):
    record = other.add(LinearCode(2, ctdb.golay_code(2)._space.basis))

    def verdicts():
        return [claim["status"] for claim in db.get(record).to_json()["claims"] if claim["invariant"] == "distance"]

    db.merge(other.path)
    db.merge(other.path, trust=True)
    assert (db.get(record).d, verdicts()) == (7, ["unproved"])
    db.compute(record, force=True)
    assert verdicts() == ["confirmed"]


def test_a_trusted_upper_bound_is_marked_too(db, other, sql):
    record = other.build("golay_code(2)")
    other.compute(record, "covering-radius")
    db.build("golay_code(2)")
    db.code(record)._known["covering-radius"] = ctdb.Result(3, 11, "sphere-covering bound")
    db.merge(other.path, trust=True)
    assert "trusted" in db.get(record).invariants["covering-radius"].method
