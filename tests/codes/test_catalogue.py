"""The catalogue against published values, and how its codes are found in a database."""

import math
import re
import shutil

import pytest

import ctdb
from ctdb import Database, InputError
from ctdb.codes import catalogue
from ctdb.search import compute_catalogue


def value(name, invariant):
    return catalogue.named(name).results[invariant].value


@pytest.fixture(scope="module")
def shipped(tmp_path_factory):
    path = tmp_path_factory.mktemp("catalogue") / "codes.sqlite"
    Database(path).close()
    return path


@pytest.fixture
def db(shipped, tmp_path):
    with Database(shutil.copy(shipped, tmp_path)) as opened:
        yield opened


# From MacWilliams and Sloane, The Theory of Error-Correcting Codes, and Huffman and Pless. The groups are monomial.
PUBLISHED = {
    "distance": {
        "golay": 8,
        "golay-23": 7,
        "golay-11": 5,
        "golay-12": 6,
        "hexacode": 4,
        "tetracode": 3,
        "qr-17-9": 5,
        "qr-41-21": 9,
        "qr-47-24": 11,
        "qr-71-36": 11,
        "qr-73-37": 13,
        "qr-79-40": 15,
        "extended-qr-24-12-q3": 9,
        "extended-qr-48-24-q3": 15,
        "extended-qr-30-15-q4": 12,
        "bch-63-18": 21,
        "bch-127-64": 21,
        "bch-127-43": 31,
        "reed-muller-128-64": 16,
        "five-qubit": 3,
        "steane": 3,
        "shor": 3,
        "four-qubit": 2,
        "eight-qubit": 3,
        "cube": 2,
        "dodecacode": 6,
        "quantum-golay": 7,
        "tetrahedral": 3,
        "tesseract": 4,
        "quantum-hamming-15-7": 3,
        "quantum-qr-29-1": 11,
        "surface-49-1": 7,
        "planar-41-1": 5,
        "toric-50-2": 5,
        # Bravyi, Cross, Gambetta, Maslov, Rall and Yoder, Nature 627 (2024)
        "bicycle-72-12": 6,
        "bicycle-90-8": 10,
        "bicycle-108-8": 10,
        "gross": 12,
        "two-gross": 18,
    },
    "automorphisms": {
        "golay": 244_823_040,
        "golay-23": 10_200_960,
        "golay-11": 2 * 7920,
        "golay-12": 2 * 95_040,
        "hexacode": 3 * 360,
        "tetracode": 48,
        "hamming": 168,
        "extended-hamming": 1344,
        "hamming-15-11": 20_160,
        "reed-muller-32-16": 32 * 9_999_360,
        "extended-qr-48-24": 47 * (47**2 - 1) // 2,
    },
    "covering-radius": {
        "golay": 4,
        "golay-23": 3,
        "golay-11": 2,
        "golay-12": 3,
        "hexacode": 2,
        "bch-31-21": 3,
        "bch-63-45": 5,
        "reed-muller-16-5": 6,
        "reed-muller-32-6": 12,
        "reed-muller-32-16": 6,
        "extended-qr-48-24": 8,
    },
    "weight-hierarchy": {"golay": [8, 12, 14, 15, 16, 18, 19, 20, 21, 22, 23, 24], "golay-12": [6, 8, 9, 10, 11, 12]},
    "weight-distribution": {"hexacode": [1, 0, 0, 0, 45, 0, 18], "golay-12": [1, *[0] * 5, 264, 0, 0, 440, 0, 0, 24]},
    "minimum-weight-count": {"golay": 759, "golay-23": 253, "extended-qr-48-24": 17_296, "reed-muller-32-16": 620},
    "hull-dimension": {"golay": 12, "hamming": 3},
    "stabilizer-weights": {"five-qubit": [1, 0, 0, 0, 15, 0], "steane": [1, 0, 0, 0, 21, 0, 42, 0]},
    "purity": {"shor": "impure", "steane": "pure"},
}


@pytest.mark.parametrize("invariant", PUBLISHED)
def test_published_values(invariant):
    assert {name: value(name, invariant) for name in PUBLISHED[invariant]} == PUBLISHED[invariant]


def test_reed_solomon_codes_have_the_weights_of_mds_codes():
    entries = [entry for entry in catalogue.entries() if entry.family.endswith("reed-solomon")]
    assert len(entries) > 50
    for entry in entries:
        q, n, k = map(int, entry.label.split(".")[:3])
        assert entry.results["distance"].value == n - k + 1
        assert entry.results["minimum-weight-count"].value == (q - 1) * math.comb(n, k - 1)


def test_each_recipe_builds_its_label_and_each_name_is_true():
    names = [name for entry in catalogue.entries() for name in entry.names.split()]
    assert len(names) == len(set(names)) > 300
    for entry in catalogue.entries():
        code = ctdb.build(entry.recipe)
        assert code.label == entry.label
        for n, k, q in re.findall(r"-(\d+)-(\d+)(?:-q(\d+))?(?: |$)", entry.names):
            assert (int(n), int(k), int(q or 2)) == (code.n, code.k, code.q)


def test_the_program_computes_what_is_shipped():
    entry = catalogue.named("tetracode")
    found = compute_catalogue.results_within(ctdb.build(entry.recipe), {}, 60)
    values = {name: result.value for name, result in entry.results.items() if name != "class"}
    assert {name: found[name].value for name in values} == values


def test_the_codes_pass_verify(db):
    names = ["golay", "hexacode", "bch-15-7", "reed-solomon-8-3-q8", "steane", "shor", "dodecacode", "gross"]
    assert db.verify(names).problems == []


@pytest.mark.parametrize(
    ("text", "name"),
    [
        *[(text, "golay") for text in ("golay", "Golay code", "[24,12,8]", "[24, 12]", "[24,12,8]_2")],
        ("[7,4,3]", "hamming-7-4"),  # a BCH code and a quadratic-residue code are equivalent to it
        ("[[7,1,3]]", "steane"),
        ("[6,3,4]_4", "hexacode"),
    ],
)
def test_a_name_or_parameters_find_a_code(db, text, name):
    found = db.get(text, generator=False)
    assert (found.name, found.catalogue["name"], found.mine) == (name, name, False)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[[9,1,3]]", "several codes .*shor.*surface-9-1"),
        ("[6,3,4]", r"over GF\(2\). Did you mean \[6, 3, 4\]_4\?"),
        ("[24,12,9]_2", "no stored code .*`ctdb best -q 2 -n 24 -k 12`"),
        ("[7,4,3]]", "unknown code"),
        ("golai", "Did you mean 'golay'"),
    ],
)
def test_what_is_not_one_code_is_refused(db, text, message):
    with pytest.raises(InputError, match=message):
        db.get(text)


def test_the_users_own_codes_and_names_come_first(db):
    assert len(db.query(family="hamming", q=2)) == 6
    assert {code.name for code in db.query(name="golay*")} == {"golay", "golay-23", "golay-12", "golay-11"}
    assert (db.query(mine=True, quantum=None), db.complete("hexa")) == ([], ["hexacode"])
    own = db.build("random_code(2, 24, 12, seed=1)", name="golay")
    assert db.get("golay").label == own.label != db.get("golay-24").label
    assert db.get(own).catalogue is None
    with pytest.raises(InputError, match="several codes"):
        db.get("[24,12]")


def test_a_users_code_keeps_its_own_origin_and_recipe(db):
    recipe = "quadratic_residue_code(2, 7)"
    own = db.get(db.build(f"dual(dual({recipe}))"))
    assert (own.name, own.catalogue["name"]) == (None, "qr-7-4")
    assert [origin.recipe for origin in own.origins] == [db.code(own).recipe] == [f"dual(dual({recipe}))"]


def test_an_equivalent_code_is_recognized_when_it_is_added_or_computed(db):
    added = db.add(ctdb.permute(ctdb.golay_code(3), [1, 0, *range(2, 11)]))
    later = db.add(ctdb.permute(ctdb.golay_code(3), [2, 1, 0, *range(3, 11)]), compute=False)
    assert (db.get(added).catalogue["name"], db.get(later).catalogue) == ("golay-11", None)
    db.compute(later)
    assert db.get(later).catalogue["label"] == ctdb.golay_code(3).label != later.label


def test_a_database_that_has_a_code_already_gains_its_invariants(tmp_path):
    with Database(tmp_path / "old.sqlite", atlas=False) as db:
        db.build("golay_code(2, extended=True)", name="old")
    with Database(tmp_path / "old.sqlite") as db:
        found = db.get("golay")
        assert (found.name, found.mine, found.invariants["covering-radius"].value) == ("old", True, 4)
        assert db.verify().ok
