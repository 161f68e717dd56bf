from dataclasses import replace

import pytest

from ctdb import Database, LinearCode, build

# Its rows have weight 4 and more, but the sum of the first two has weight 2.
SLY = ["1001110", "0101110", "0011011"]
HAMMING = "code_id = (SELECT id FROM codes WHERE name = 'hamming')"
ITS_DISTANCE = f"{HAMMING} AND name = 'distance'"


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    path = tmp_path_factory.mktemp("sound") / "codes.sqlite"
    with Database(path, atlas=False) as db:
        db.compute(db.build("hamming_code(2, 3)", "hamming"), "all")
        db.add(LinearCode.from_parity_check(3, ["1111", "0121"]), "checked", compute=False)
        db.add(LinearCode(2, SLY), "sly", compute=False)
        assert db.verify(deep=True).ok
    return path.read_bytes()


@pytest.fixture
def db(tmp_path, sound):
    (tmp_path / "codes.sqlite").write_bytes(sound)
    with Database(tmp_path / "codes.sqlite", atlas=False) as store:
        yield store


def set_value(name, value):
    return f"UPDATE invariants SET value = '{value}' WHERE {HAMMING} AND name = '{name}'"


@pytest.mark.parametrize(
    ("statement", "sign"),
    [
        ("UPDATE codes SET matrix = x'864a2c1c' WHERE name = 'hamming'", "does not match the label"),
        ("UPDATE codes SET matrix = x'10' WHERE name = 'checked'", "wrong size"),
        ("UPDATE codes SET matrix = NULL WHERE name = 'sly'", "no matrix"),
        ("UPDATE codes SET label = '2.7.4.aaaaaaaaaaaa' WHERE name = 'hamming'", "does not match the label"),
        ("UPDATE codes SET k = 5 WHERE name = 'hamming'", "differ from the label"),
        ("UPDATE codes SET n = 'seven' WHERE name = 'hamming'", "differ from the label"),
        ("UPDATE codes SET q = 6 WHERE name = 'hamming'", "differ from the label"),
        (
            "UPDATE codes SET d_lower = 4, d_upper = 4 WHERE name = 'hamming'",
            "differ from the stored distance",
        ),
        ("UPDATE codes SET properties = '[\"lcd\"]' WHERE name = 'hamming'", "`properties`"),
        ("UPDATE codes SET mine = 0 WHERE name = 'sly'", "`mine`"),
        ("UPDATE codes SET name = 'sly' WHERE name = 'hamming'", "its name"),
        ("DELETE FROM codes WHERE name = 'sly'", "a code that is not there"),
        (f"DELETE FROM origins WHERE {HAMMING}", "no origin"),
        (f"DELETE FROM invariants WHERE {ITS_DISTANCE}", "differ from the stored distance"),
        ("DROP TABLE claims", "no such table"),
        (f"UPDATE origins SET recipe = 'hamming_code(2, 4)' WHERE {HAMMING}", "builds another code"),
        (f"UPDATE origins SET recipe = 'open(\"x\")' WHERE {HAMMING}", "fails"),
        ("UPDATE origins SET checks = x'00' WHERE checks IS NOT NULL", "checks"),
        (f"UPDATE invariants SET witness = '[1,1,0,1,0,0,0]' WHERE {ITS_DISTANCE}", "witness"),
        (f"UPDATE invariants SET witness = '[1,1,1,1,1,1,1]' WHERE {ITS_DISTANCE}", "witness"),
        (f"UPDATE invariants SET witness = NULL WHERE {ITS_DISTANCE}", "witness"),
        (f"UPDATE invariants SET witness = '[' WHERE {ITS_DISTANCE}", "cannot be read"),
        (f"UPDATE invariants SET status = 'bounds', lower = 3, upper = 3 WHERE {ITS_DISTANCE}", "malformed"),
        (set_value("weight-distribution", "[1,0,0,6,8,0,0,1]"), "weight-distribution"),
        (set_value("weight-hierarchy", "[2,5,6,7]"), "weight-hierarchy"),
        (set_value("dual-distance", 3), "dual-distance"),
        (set_value("hull-dimension", 2), "hull-dimension"),
        (set_value("properties", '["lcd"]'), "properties"),
        (set_value("covering-radius", '{"a": 1}'), "covering-radius"),
    ],
)
def test_tampering_is_found(db, sql, statement, sign):
    sql(db, statement)
    found = db.verify()
    assert not found.ok
    assert sign in " ".join(map(str, found.problems))


def test_only_a_deep_check_finds_a_consistent_lie(db, sql):
    its = "WHERE name = 'distance' AND code_id = (SELECT id FROM codes WHERE name = 'sly')"
    sql(db, f"UPDATE invariants SET lower = 3 {its}")
    sql(db, "UPDATE codes SET d_lower = 3 WHERE name = 'sly'")
    assert db.verify().ok
    assert "distance: 3..4 is stored" in str(db.verify("sly", deep=True).problems[0])


def test_what_a_deep_check_has_no_time_for_is_not_passed(db):
    code = LinearCode(2, build("random_code(2, 200, 100, 1)")._space.basis)._by_theorem(18, "hearsay")
    found = db.verify(db.add(code, compute=False), deep=True, time_limit=0)
    assert (found.ok, found.problems, len(found.unconfirmed)) == (False, [], 1)


def test_a_damaged_page_is_found(db, sql):
    ((page,),) = sql(db, "SELECT rootpage FROM sqlite_master WHERE name = 'origins'")
    db.close()
    with db.path.open("r+b") as file:
        file.seek((page - 1) * 4096)
        file.write(b"\xff" * 4096)
    with Database(db.path, atlas=False) as damaged:
        assert damaged.verify().problems[0].label is None


def test_a_changed_checkpoint_is_found_and_never_used(db, sql):
    code = LinearCode(2, ["10001110", "01001101", "00101011", "00010111"])
    code._known["distance"] = replace(code.distance_bounds, checkpoint={"position": 1})
    record = db.add(code, compute=False)
    assert db.verify().ok
    assert db.get(record).invariants["distance"].checkpoint == {"position": 1}
    sql(db, "UPDATE invariants SET checkpoint = replace(checkpoint, '1', '9')")
    assert "its checkpoint has been changed" in str(db.verify().problems[0])
    assert db.get(record).invariants["distance"].checkpoint is None
    assert db.compute(record)[0].d == 4
    assert db.verify().ok
