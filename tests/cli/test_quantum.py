"""Quantum codes in the database, through the commands and the web pages."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import ctdb
from ctdb.web.app import create_app
from tests.quantum.test_stabilizer import FIVE

RECIPES = {
    "five": f"stabilizer_code(2, {FIVE})",
    "steane": 'css_code(stored("ham"), stored("ham"))',
    "surface": "surface_code(3)",
    "state": "hermitian_stabilizer_code(quadratic_residue_code(4, 5, extended=True))",
}


@pytest.fixture
def filled(cli):
    cli.json("build", "hamming_code(2, 3)", "--name", "ham")
    for name, recipe in RECIPES.items():
        cli.json("build", recipe, "--name", name, "--no-compute")
    cli.json("compute", "--quantum", "-i", "distance,properties,check-weight,purity")
    return cli


def names(cli, *arguments):
    return [record["name"] for record in cli.json(*arguments)]


def change(path, statement):
    with closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(statement).fetchall()


def test_each_kind_is_listed_apart_and_filtered(filled):
    assert names(filled, "query", "--mine") == ["ham"]
    for filters, expected in {
        "": ["five", "state", "steane", "surface"],
        "--is css": ["steane", "surface"],
        "--is pure -k 1": ["five", "steane"],
        "--is mds": ["five", "state"],
        "--is optimal -d 4": ["state"],
        "--check-weight ..4 --is css --sort -n": ["surface", "steane"],
        "--check-weight 7..": [],
    }.items():
        assert names(filled, "query", "--quantum", "--mine", *filters.split()) == expected
    assert "--quantum" in filled.refused("query", "--is", "css")
    assert "leave out" in filled.refused("query", "--quantum", "--locality", 2)
    assert r"five & 2 & [[5, 1, 3]] & 3 " in filled("query", "--quantum", "--latex").stdout
    assert filled("query", "--quantum", "--csv").stdout.splitlines()[1].endswith("of 2026-11-04,stabilizer")


def test_show_has_the_stabilizer_and_names_a_hermitian_codes_quantum_code(filled):
    shown = filled.json("show", "steane")
    assert ("generator" in shown, len(shown["stabilizer"]), shown["invariants"]["dz"]["value"]) == (False, 6, 3)
    assert "[[5, 1, 3]] stabilizer code" in filled("show", "five").stdout
    filled.json("build", "simplex_code(4, 2)", "--name", "simplex")
    assert "[[5, 1]] over GF(2)" in filled("show", "simplex").stdout


def test_compute_gives_each_code_the_invariants_that_it_has(filled):
    found = {record["name"]: record["invariants"] for record in filled.json("compute", "-i", "all")}
    assert found["five"]["normalizer-weights"]["value"] == [1, 0, 0, 30, 15, 18]
    assert ("dx" in found["five"], "dx" in found["ham"], "girth" in found["steane"]) == (False, False, False)
    assert all(result["status"] == "exact" for results in found.values() for result in results.values())
    assert "ham" not in names(filled, "compute", "--quantum", "--force")
    assert filled.json("compute", "--estimate", "--force", "-i", "all")
    assert filled.json("verify", "--deep")["ok"]


def test_a_code_that_is_not_css_is_not_left_unfinished_for_want_of_dx(cli):
    cli.json("build", RECIPES["five"], "--no-compute")
    assert "Not finished" not in cli("compute", "-i", "dx").stderr


@pytest.mark.parametrize(
    "command",
    [
        "decode five 00000",
        "encode five 1",
        "repair five 0000?",
        "ideal five --columns",
        "plot five --text",
        "simulate five --channel bsc --at 0.1",
        "css five five",
        "shards split five codes.sqlite shards",
        "compute five -i locality",
        "compute five -i dx",
    ],
)
def test_commands_for_linear_codes_refuse_a_quantum_code(cli, command):
    cli.json("build", RECIPES["five"], "--name", "five")
    assert any(cause in cli.refused(*command.split()) for cause in ("is for linear codes", "has no invariant"))


def test_recipes_outlive_the_codes_that_they_use_and_any_change_of_their_checks(filled):
    filled.json("build", 'hypergraph_product_code(stored("ham"), stored("ham"))')
    with ctdb.Database(filled.path) as db:
        checks = db.code("ham")._space.checks[::-1]
        db.add(ctdb.LinearCode.from_parity_check(2, checks))
        assert db.verify()
        db.remove(db.remove("ham"))  # after the first time it is still in the catalogue
        assert db.verify()
        assert db.code("steane").recipe == "css_code(hamming_code(2, 3), hamming_code(2, 3))"


@pytest.mark.parametrize("trust", [False, True])
def test_a_merge_takes_quantum_codes(filled, trust):
    with ctdb.Database(filled.path) as db, ctdb.Database(":memory:", atlas=False) as other:
        db.add(ctdb.StabilizerCode(2, ctdb.surface_code(4)._space.generators), "bare", compute=False)
        db.compute("bare", ["distance", "check-weight"])
        assert not other.merge(db.path, trust=trust).problems
        bare = other.get("bare")
        assert (bare.d_upper, bare.d_lower == 4, bare.family) == (4, trust, "stabilizer")
        assert other.query(quantum=True, n=16, check_weight=4)
        assert other.verify(deep=True)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        ("invariants SET value = '\"pure\"' WHERE name = 'purity'", "a generator is lighter"),
        ("invariants SET value = '2' WHERE name = 'dx'", "dx: "),
        ("invariants SET value = '3' WHERE name = 'check-weight'", "the generators give 4"),
        ("codes SET kind = 'linear'", "differ from the label"),
    ],
)
def test_verify_finds_damage(filled, damage, message):
    change(filled.path, f"UPDATE {damage}")
    assert message in filled("verify").stdout


def test_css_keeps_its_results_with_the_quantum_code_and_reuses_them_in_either_order(cli, monkeypatch):
    with ctdb.Database(cli.path, atlas=False) as db:
        product = ctdb.hypergraph_product_code(ctdb.repetition_code(2, 4), ctdb.repetition_code(2, 5))
        x, z = db.add_all([ctdb.LinearCode(2, side.basis) for side in product._space.css_codes], compute=False)
        assert db.css(x, z).label == product.label
        monkeypatch.delattr("ctdb.invariants.distance.invariant.steps")
        assert (db.css(z, x).dx.value, db.compute(product.label, "dx")[0].invariants["dx"].value) == (4, 5)


def test_an_unfinished_pair_of_format_0002_keeps_its_bounds_and_checkpoints(tmp_path):
    path = shutil.copy(Path(__file__).parents[1] / "store" / "fixtures" / "0002-css.db", tmp_path)
    before = change(path, "SELECT lower, upper, checkpoint FROM relative_distances ORDER BY code_id")
    assert all(checkpoint for *_, checkpoint in before)
    with ctdb.Database(":memory:", atlas=False) as other:
        other.merge(path, trust=True)
        assert [record.d_lower for record in other.query(quantum=True)] == [min(int(row[0]) for row in before)]
    with ctdb.Database(path, atlas=False) as db:
        sides = "SELECT lower, upper, checkpoint FROM invariants WHERE name IN ('dx', 'dz') ORDER BY name"
        assert change(path, sides) == before
        assert db.verify()


def test_the_web_pages(filled):
    with ctdb.Database(filled.path, read_only=True) as db:
        get = create_app(db, {"localhost"}).test_client().get
        assert [record["name"] for record in get("/api/query?quantum&is=css&check-weight=4&n=9").json] == ["surface"]
        assert get("/api/codes/five").json == filled.json("show", "five")
        assert "4 codes match" in get("/codes?quantum=on&mine=on").text
        assert f"{len(db.query(quantum=True)):,} quantum codes" in get("/").text
        assert all(text in get("/codes/five").text for text in ("[[5, 1, 3]]", "A logical operator of weight 3"))
        assert get("/weights.svg?code=five").status_code == 400
