from dataclasses import replace

import pytest

from ctdb import build
from ctdb.atlas.code_files import AtlasCode
from ctdb.store.packing import DamagedError

HAMMING = build("hamming_code(2, 3)")


def entry_of(recipe):
    code = build(recipe, lambda label: HAMMING)
    d = code.compute()
    return AtlasCode(
        code.n,
        code.k,
        d.value,
        code.label,
        "a search",
        code.compute("properties").value,
        "".join(map(str, d.witness)),
        recipe,
    )


@pytest.fixture(scope="module")
def entries():
    recipes = [
        "hamming_code(2, 3)",
        f'dual(stored("{HAMMING.label}"))',
        "golay_code(2, extended=True)",
        "golay_code(2)",
    ]
    return [entry_of(recipe) for recipe in recipes]


def test_atlas_codes_answer_queries_before_they_have_matrices(db, sql, entries):
    db._install_atlas("1", lambda: entries)
    db._install_atlas("1", lambda: pytest.fail("they were read again"))
    db._install_atlas("1", lambda: entries)
    assert [(r.n, r.d, r.family) for r in db.query(properties="self-dual")] == [(24, 8, "golay")]
    assert db.query(mine=True) == []
    assert db.verify().ok
    assert sql(db, "SELECT count(matrix) FROM codes") == [(0,)]
    assert db.get("2.7.3").generator == HAMMING._space.dual.basis.tolist()
    assert sql(db, "SELECT count(matrix) FROM codes") == [(2,)]
    found = db.verify(atlas=True, deep=True)
    assert (found.ok, found.checked) == (True, 4)


def test_a_new_atlas_leaves_the_user_s_codes_alone(db, entries):
    db._install_atlas("1", lambda: entries[:3])
    child = db.build('shorten(stored("2.7.3"), [0])', "child")
    own = db.build("golay_code(2)", "own")
    db._install_atlas("2", lambda: entries[3:])
    assert db.query(mine=True) == [child, own]
    assert [(r.n, r.k) for r in db.query()] == [(6, 2), (7, 3), (7, 4), (23, 12)]
    assert [origin.kind for origin in db.get(own).origins] == ["recipe", "atlas"]
    assert db.verify(atlas=True).ok


def test_an_atlas_code_is_one_s_own_from_adding_to_removing(db, entries):
    db._install_atlas("1", lambda: entries)
    assert db.query(mine=True) == []
    assert db.add(HAMMING, "own") in db.query(mine=True)
    assert db.verify().ok
    db.remove("own")
    assert [(r.name, r.mine) for r in db.query(n=7, k=4)] == [("hamming-7-4", False)]
    db.remove("2.7.4")
    assert db.query(n=7, k=4) == []
    assert db.verify(atlas=True).ok


def test_an_atlas_code_whose_recipe_builds_another_code_is_never_used(db, entries):
    db._install_atlas("1", lambda: [replace(entries[0], recipe="hamming_code(2, 4)")])
    with pytest.raises(DamagedError, match="builds another code"):
        db.code("2.7.4")
    assert not db.verify(atlas=True).ok


@pytest.mark.parametrize(
    "statements",
    [
        ["UPDATE codes SET d_lower = 4, d_upper = 4 WHERE id = 1", "UPDATE invariants SET value = 4 WHERE value = '3'"],
        ["UPDATE origins SET recipe = 'hamming_code(2, 4)' WHERE code_id = 1"],
        ["UPDATE invariants SET witness = '[1]' WHERE code_id = 1"],
        ["UPDATE codes SET label = '2.7.4.aaaaaaaaaaaa' WHERE id = 1"],
    ],
)
def test_a_changed_atlas_code_is_found_without_building_it(db, sql, entries, statements):
    db._install_atlas("1", lambda: entries)
    for statement in statements:
        sql(db, statement)
    (problem,) = db.verify().problems
    assert problem.label.startswith("2.7.4.")
    assert "differs from what the atlas says" in problem.problem
