import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from alembic import command
from alembic.autogenerate import compare_metadata
from alembic.config import Config
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory

from ctdb import ComputationError, Database, InputError, LinearCode, resources
from ctdb.store import schema

FIXTURES = sorted((Path(__file__).parent / "fixtures").glob("*.sqlite"))

WRITER = """
import itertools, sys
from ctdb import ComputationError, LinearCode
from ctdb import Database
path, first, count = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
print("ready", flush=True)
sys.stdin.read()
with Database(path, atlas=False) as db:
    {setup}
    for number in range(first, first + count):
        print(db.add(LinearCode(2, [format(number, "040b")]), compute=False).label, flush=True)
"""


def writer(path, first, count, setup="pass"):
    """A process that adds codes once its input is closed, and prints each label."""
    arguments = [sys.executable, "-c", WRITER.format(setup=setup), path, str(first), str(count)]
    pipe = subprocess.PIPE
    return subprocess.Popen(arguments, stdin=pipe, stdout=pipe, stderr=pipe, text=True)


def test_the_tables_and_the_migrations_agree(db):
    with db._file.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), schema.metadata) == []
        assert connection.exec_driver_sql("PRAGMA journal_mode").scalar() == "wal"
        assert connection.exec_driver_sql("PRAGMA foreign_keys").scalar() == 1
    assert ScriptDirectory(resources.MIGRATIONS).get_heads() == [schema.REVISION]


def test_alembic_works_by_itself(tmp_path, monkeypatch, sql):
    monkeypatch.setenv("CTDB_DATABASE", str(tmp_path / "made.sqlite"))
    config = Config(Path(__file__).parents[2] / "alembic.ini")
    for step, target in ((command.upgrade, "head"), (command.downgrade, "base"), (command.upgrade, "head")):
        step(config, target)
    assert sql(tmp_path / "made.sqlite", "SELECT * FROM alembic_version") == [(schema.REVISION,)]


def test_this_format_has_a_fixture():
    assert schema.REVISION in [path.stem for path in FIXTURES]


@pytest.mark.parametrize("fixture", FIXTURES, ids=lambda path: path.stem)
def test_every_earlier_database_opens(tmp_path, fixture):
    with Database(shutil.copy(fixture, tmp_path), atlas=False) as db:
        golay = db.get("golay")
        assert (golay.d, golay.invariants["weight-distribution"].value[8]) == (8, 759)
        assert db.code("checks")._given_checks.tolist() == [[1, 1, 0, 0], [0, 1, 1, 0], [1, 0, 1, 0]]
        assert db.code("solomon")._alternant.redundancy == 3
        assert db.get("claimed").claims[0].lower == 3
        assert [record.name for record in db.query(hull=12)] == ["golay"]
        assert db.verify(deep=True).ok


@pytest.mark.parametrize("fixture", FIXTURES[1:], ids=lambda path: path.stem)
def test_what_revision_0002_added_is_kept(tmp_path, fixture, sql):
    with Database(shutil.copy(fixture, tmp_path), atlas=False) as db:
        assert db.get("golay").notes == ["A note."]
        assert db.code("given").generators[0].tolist() == [1, 1, 0, 1, 0, 0, 0]
        (steane,) = db.query(quantum=True)
        assert [db.get(steane).invariants[name].value for name in ("distance", "dx", "dz")] == [3, 3, 3]
        assert sql(db, "SELECT * FROM relative_distances") == []
        (rate,) = db.simulate("given", "bsc", 0.1, errors=0)
        assert rate.frame_errors >= 5
        assert db.list_bounds()[-1].source == "A table"


def test_a_migration_keeps_a_backup_and_all_rows(db, tmp_path, monkeypatch, sql, dump):
    db.build("hamming_code(2, 3)", "hamming", compute=False)
    before = dump(db)
    db.close()
    later = shutil.copytree(resources.MIGRATIONS, tmp_path / "migrations")
    (later / "versions" / "later.py").write_text(
        "import sqlalchemy as sa\nfrom alembic import op\n"
        f"revision, down_revision = 'later', {schema.REVISION!r}\n"
        "def upgrade():\n"
        "    with op.batch_alter_table('codes', recreate='always') as codes:\n"
        "        codes.add_column(sa.Column('remark', sa.Text))\n"
    )
    backup = Path(f"{db.path}.{schema.REVISION}.backup")
    monkeypatch.setattr(resources, "MIGRATIONS", later)
    monkeypatch.setattr(schema, "REVISION", "later")
    with Database(":memory:", atlas=False) as elsewhere:
        assert elsewhere.merge(db.path).added == 1
    assert (dump(db), backup.exists()) == (before, False)
    with Database(db.path, atlas=False) as upgraded:
        assert upgraded.get("hamming").origins[0].recipe == "hamming_code(2, 3)"
    assert sql(db, "SELECT remark FROM codes") == [(None,)]
    assert dump(backup) == before


def test_what_is_not_ours_is_refused_untouched(db, tmp_path, sql):
    db.close()
    sql(db, "UPDATE alembic_version SET version_num = '9999'")
    sql(tmp_path / "foreign", "CREATE TABLE codes (zip)")
    sql(tmp_path / "migrated", "CREATE TABLE alembic_version (version_num)")
    (tmp_path / "text").write_text("1 0 1\n")
    (tmp_path / "byte").write_text("1")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for path in [*before, tmp_path]:
        with pytest.raises(InputError, match="newer release" if path == db.path else "not a ctdb database"):
            Database(path, atlas=False)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_read_only_database_answers_questions(db, monkeypatch):
    db.build("hamming_code(2, 3)", "hamming")
    db.close()
    monkeypatch.setattr(os, "access", lambda path, mode: False)  # no permission binds root
    with Database(db.path, atlas=False) as frozen:
        assert [record.d for record in frozen.compute()] == [3]
        assert frozen.verify(deep=True).ok
        with pytest.raises(ComputationError, match="read-only"):
            frozen.add(LinearCode(2, ["11"]))
        assert list(db.path.parent.iterdir()) == [db.path]


def test_six_processes_make_and_fill_one_database(tmp_path):
    path = tmp_path / "new" / "codes.sqlite"
    writers = [writer(path, 1 + 10 * i, 15) for i in range(6)]
    for process in writers:
        process.stdout.readline()
    for process in writers:
        process.stdin.close()
    for process in writers:
        with process:
            assert process.wait() == 0, process.stderr.read()
    with Database(path, atlas=False) as db:
        assert (len(db.query()), db.verify().ok) == (65, True)


@pytest.mark.skipif(os.name != "posix", reason="it needs signals and resource limits")
@pytest.mark.parametrize("mishap", ["kill", "full disk"])
def test_what_was_reported_as_stored_survives(db, mishap):
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (400_000, 400_000))"
    with writer(db.path, 1, 10**6, limit if mishap == "full disk" else "pass") as process:
        process.stdin.close()
        lines = [process.stdout.readline() for _ in range(6)]
        if mishap == "kill":
            process.send_signal(signal.SIGKILL)
        labels = [line.strip() for line in [*lines[1:], *process.stdout]]
        assert mishap == "kill" or "Check the free space" in process.stderr.read().splitlines()[-1]
    assert db._catalog.labels(labels) == labels
    assert db.verify().ok


def test_reading_an_older_database_promises_no_backup(tmp_path, caplog):
    path = tmp_path / "old.sqlite"
    path.write_bytes((Path(__file__).parent / "fixtures" / "0001.sqlite").read_bytes())
    with Database(path, atlas=False, read_only=True) as old:
        assert old.query(mine=True)
    assert (caplog.text, list(tmp_path.iterdir())) == ("", [path])


def test_revision_0003_reads_trust_and_the_kind_of_proof_from_the_methods(tmp_path, sql):
    path = shutil.copy(Path(__file__).parent / "fixtures" / "0002.sqlite", tmp_path)
    method = "Brouwer-Zimmermann (trusted, from a (1).sqlite), with weights 0 mod 2"
    sql(path, "UPDATE invariants SET method = ? WHERE name = 'distance' AND value = '8'", method)
    with Database(path, atlas=False) as db:
        marked, plain = (db.get(name).invariants["distance"] for name in ("golay", "solomon"))
    assert (marked.method, marked.trusted_from, marked.by_search) == (method, "a (1).sqlite", True)
    assert (plain.trusted_from, plain.by_search) == (None, False)
