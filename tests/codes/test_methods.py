"""The class is regular: a function of a code is a method, and a property of a query is a question to a code."""

import inspect
import pickle
import pydoc
import re
import sqlite3

import pytest

import ctdb


def takes_a_code(function):
    first = next(iter(inspect.signature(function).parameters.values()), None)
    return first is not None and re.fullmatch(r"(<class ')?([\w.]*\.)?(Linear)?Code('>)?", str(first.annotation))


def functions_of_a_code():
    """Those that make a quantum code are left out: a linear code does not know of quantum ones."""
    functions = {name: value for name in ctdb.__all__ if inspect.isfunction(value := getattr(ctdb, name))}
    return {name: f for name, f in functions.items() if takes_a_code(f) and not f.__module__.startswith("ctdb.quantum")}


def test_every_function_of_a_code_is_a_method():
    functions = functions_of_a_code()
    assert {"dual", "puncture", "decode", "repair", "equivalent", "has_property"} <= set(functions)
    missing = [name for name, function in functions.items() if getattr(ctdb.LinearCode, name, None) is not function]
    assert missing == [], "add these to ctdb/codes/methods/functions.py"


def test_a_method_is_the_function_with_the_code_as_its_first_argument():
    code = ctdb.reed_muller_code(2, 3, 1)
    assert code.dual().recipe == "dual(reed_muller_code(2, 3, 1))"
    assert code.shorten(positions=[0]).recipe == "shorten(reed_muller_code(2, 3, 1), [0])"
    assert code.decode("10000000").errors == [0]
    assert list(inspect.signature(code.shorten).parameters) == ["positions"]


def test_help_shows_the_docstring_of_the_function():
    for subject in (ctdb.LinearCode, ctdb.hamming_code(2, 3).shorten):
        assert "The shortened code: keep the words" in pydoc.render_doc(subject)


def test_every_property_of_a_query_is_a_method_that_agrees_with_it():
    with ctdb.Database(":memory:", atlas=False) as db, pytest.raises(ctdb.InputError) as refusal:
        db.query(properties="?")
    names = re.findall(r"[a-z-]+", str(refusal.value).partition("Choose from:")[2])
    assert {"self-dual", "mds", "best-known", "contradicted"} <= set(names)
    recipes = ["golay_code(2, extended=True)", "bch_code(2, 23, 5)", "quadratic_residue_code(4, 5, extended=True)"]
    recipes += ["random_code(3, 12, 5, seed=1)", "zero_code(2, 3)", "reed_solomon_code(11, range(1, 11), 4)"]
    with ctdb.Database(":memory:", atlas=False) as db:
        labels = {recipe: db.build(recipe).label for recipe in recipes}
        for name in sorted(set(names) - {"css", "pure"}):  # those two are for quantum codes
            found = {record.label for record in db.query(properties=name)}
            for recipe, label in labels.items():
                answer = getattr(ctdb.build(recipe), f"is_{name.replace('-', '_')}")()
                assert answer is (label in found), (name, recipe)


def test_a_question_about_d_ends_its_search_once_it_is_decided():
    code = ctdb.random_code(2, 250, 125, seed=1)
    assert code.distance_bounds.upper > 32
    assert not code.is_best_known()
    assert code.d is None
    with pytest.raises(ctdb.ComputationError, match="undecided"):
        ctdb.random_code(2, 250, 125, seed=1).has_property("best-known", time_limit=0)


def test_a_stored_code_is_held_to_its_database_s_tables_and_claims(tmp_path):
    (tmp_path / "table.csv").write_text("q,n,k,lower,upper\n11,14,2,11,12\n")
    (tmp_path / "claim.txt").write_text("[3, 2, 3]\n110\n011\n")
    code = ctdb.juxtapose(*[ctdb.reed_solomon_code(11, range(7), 2)] * 2)
    with ctdb.Database(":memory:", atlas=False) as db:
        db.import_bounds(tmp_path / "table.csv", source="mine", date="2020")
        assert (db.code(db.add(code)).is_record(), code.is_record()) == (True, False)
        stored = db.code(code.label)
        for other in (pickle.loads(pickle.dumps(stored)), stored.permute(range(14))):
            assert (other == stored, other.is_record()) == (True, False)
        (claimed,) = db.add_file(tmp_path / "claim.txt", q=2)
        assert db.code(claimed).is_contradicted()
        assert not db.code(code.label).is_contradicted()
    assert not stored.is_record()


def test_a_code_from_no_database_opens_none(monkeypatch):
    for module in (sqlite3, sqlite3.dbapi2):
        monkeypatch.setattr(module, "connect", lambda *_, **__: pytest.fail("a database was opened"))
    code = ctdb.bch_code(2, 23, 5)
    assert [code.is_perfect(), code.is_optimal(), code.is_best_known()] == [True] * 3
    assert [code.is_mds(), code.is_record(), code.is_contradicted()] == [False] * 3


def test_a_code_survives_pickling_with_its_known_dual():
    code = pickle.loads(pickle.dumps(ctdb.hermitian_code(9, 10)))
    assert code.dual().d == ctdb.hermitian_code(9, 21).d == 6
