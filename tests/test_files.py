"""Every way of writing a file is held to the same rules."""

import os
import shutil
import sqlite3
import stat
from pathlib import Path

import pytest

import ctdb
from ctdb import ComputationError, Database, InputError, join_shards, repair_shards, split_file
from ctdb.store import file as database_file

pytestmark = pytest.mark.skipif(os.name != "posix", reason="it needs links and modes")

CODE = ctdb.LinearCode(2, ["1010", "0101"])
DATA = b"some data" * 99
OLD_DATABASE = Path(__file__).parent / "store" / "fixtures" / "0001.sqlite"


@pytest.fixture(autouse=True)
def _beside_some_shards(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    umask = os.umask(0o022)
    Path("data").write_bytes(DATA)
    split_file(CODE, "data", "shards")
    yield
    os.umask(umask)


def mode(path):
    return stat.S_IMODE(os.stat(path).st_mode)


def hidden():
    return [path for path in Path().rglob("*") if ".ctdb-" in str(path) and path.is_file()]


def write_table(path):
    with Database(":memory:", atlas=False) as db:
        db.write_table(path, 2, 3, 1)


def draw(path):
    chart = pytest.importorskip("matplotlib") and pytest.importorskip("ctdb.cli.chart")
    with Database(":memory:", atlas=False) as db:
        chart.draw_error_rates(Path(path), db.simulate(db.add(CODE, compute=False), "bsc", 0.1, errors=0))


WRITERS = {
    "export.csv": lambda path: ctdb.write_codes(CODE, path, "csv"),
    "joined": lambda path: join_shards("shards", path),
    "table.csv": write_table,
    "rates.svg": draw,
}


@pytest.mark.parametrize("name", WRITERS)
def test_no_output_replaces_a_database(name):
    shutil.copy(OLD_DATABASE, "closed")
    with Database("open", atlas=False) as db:
        for target in ("closed", "closed-wal", "open", "open-wal", "open-shm"):
            Path(name).symlink_to(target)
            with pytest.raises(InputError, match="is a database"):
                WRITERS[name](name)
            Path(name).unlink()
        assert db.verify().ok
    assert Path("closed").read_bytes() == OLD_DATABASE.read_bytes()


@pytest.mark.parametrize("name", WRITERS)
def test_a_link_stays_and_its_file_keeps_its_permissions(name):
    Path(name).symlink_to("real")
    os.umask(0o027)
    WRITERS[name](name)
    assert mode("real") == 0o640
    for permissions in (0o600, 0o775):
        Path("real").write_text("old")
        Path("real").chmod(permissions)
        WRITERS[name](name)
        assert (Path(name).is_symlink(), mode("real"), hidden()) == (True, permissions, [])
        assert Path("real").read_bytes() != b"old"


def test_a_pipe_and_a_redirected_output_are_written_directly():
    text = ctdb.export_codes(CODE, "csv")
    reader, writer = os.pipe()
    with open(reader) as pipe, open("log", "a") as log:
        print("first", file=log, flush=True)
        for descriptor in (writer, log.fileno()):
            ctdb.write_codes(CODE, f"/dev/fd/{descriptor}", "csv")
        os.close(writer)
        assert (pipe.read(), Path("log").read_text()) == (text, f"first\n{text}")


@pytest.mark.parametrize("permissions", [0o600, 0o640])
def test_what_comes_from_a_private_file_is_private_from_the_start(permissions):
    seen = set()

    def look(text):
        seen.update(map(mode, hidden()))

    Path("data").chmod(permissions)
    Path("older").write_text("readable by all")
    split_file(CODE, "data", "new", on_progress=look)
    Path("new/0.shard").unlink()
    repair_shards("new", on_progress=look)
    join_shards("new", "copy", on_progress=look)
    join_shards("new", "older", on_progress=look)
    Path(shutil.copy(OLD_DATABASE, "db")).chmod(permissions)
    Database("db", atlas=False).close()
    assert {mode(path) for path in [*Path("new").iterdir(), "copy", "older", "db.0001.backup"]} == {permissions}
    assert seen == {0o600}


def test_repair_mends_the_shard_behind_a_link_on_its_own_disk():
    whole = Path("shards/0.shard").read_bytes()
    Path("disk").mkdir()
    Path("disk/real").write_text("spoiled")
    Path("shards/0.shard").unlink()
    Path("shards/0.shard").symlink_to("../disk/real")
    folders = set()
    repair_shards("shards", on_progress=lambda text: folders.update(path.parent for path in hidden()))
    assert (Path("shards/0.shard").is_symlink(), Path("disk/real").read_bytes()) == (True, whole)
    assert folders == {Path("disk")}


@pytest.mark.parametrize(("links", "cause"), [({0: "1.shard"}, "also an input"), ({0: "x", 1: "x"}, "the same file")])
def test_repair_does_not_write_one_shard_over_another(links, cause):
    for index, target in links.items():
        Path(f"shards/{index}.shard").unlink()
        Path(f"shards/{index}.shard").symlink_to(target)
    with pytest.raises(InputError, match=cause):
        repair_shards("shards")


@pytest.mark.parametrize("mishap", [OSError(5, "Input/output error"), KeyboardInterrupt()])
def test_a_split_that_stops_among_its_renames_loses_nothing(mishap, monkeypatch):
    Path("new").mkdir()
    replace = Path.replace

    def replace_only_the_first(source, target):
        if target.name != "0.shard":
            raise mishap
        return replace(source, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", replace_only_the_first)
        with pytest.raises((ComputationError, KeyboardInterrupt)) as caught:
            split_file(CODE, "data", "new")
    assert caught.type is KeyboardInterrupt or "1 of the 4 files are in place" in str(caught.value)
    join_shards("new", "new/copy")
    assert (Path("new/copy").read_bytes(), len(hidden())) == (DATA, 3)
    repair_shards("new")
    assert all(Path("new", path.name).read_bytes() == path.read_bytes() for path in Path("shards").iterdir())
    assert hidden() == []


def test_the_sound_shards_that_a_killed_earlier_release_staged_are_used():
    staged = Path("shards/.ctdb-partial-abc/new")
    staged.mkdir(parents=True)
    for name in ("1.shard", "2.shard", "3.shard"):
        Path("shards", name).rename(staged / name)
    (staged / "2.shard").write_bytes((staged / "2.shard").read_bytes()[:-1] + b"?")
    assert repair_shards("shards").rebuilt == [2]
    join_shards("shards", "copy")
    assert Path("copy").read_bytes() == DATA


def test_the_staged_shards_of_another_file_do_not_outvote_the_named_ones():
    Path("other").write_text("another file")
    split_file(ctdb.LinearCode(2, ["1" * 9]), "other", "others")
    for path in Path("others").iterdir():
        path.rename(f"shards/.ctdb-partial-{path.name}-0123456789ab")
    join_shards("shards", "copy")
    assert Path("copy").read_bytes() == DATA


def test_an_upgrade_leaves_whatever_has_its_backups_name(caplog):
    shutil.copy(OLD_DATABASE, "db")
    shutil.copy(OLD_DATABASE.with_stem("0002"), "db.0001.backup")
    Path("db.0001.2.backup").write_text("notes")
    Database("db", atlas=False).close()
    assert Path("db.0001.backup").read_bytes() == OLD_DATABASE.with_stem("0002").read_bytes()
    assert Path("db.0001.2.backup").read_text() == "notes"
    assert "kept as db.0001.3.backup" in caplog.text


def test_a_backup_that_cannot_be_written_is_named_and_nothing_is_upgraded(monkeypatch):
    class FullDisk:
        def backup(self, copy):
            raise sqlite3.OperationalError("database or disk is full")

    shutil.copy(OLD_DATABASE, "db")
    monkeypatch.setattr(database_file, "sqlite_connection", lambda connection: FullDisk())
    with pytest.raises(ComputationError, match=r"^cannot write db\.0001\.backup.*disk is full"):
        Database("db", atlas=False)
    assert (list(Path().glob("*db*")), Path("db").read_bytes()) == ([Path("db")], OLD_DATABASE.read_bytes())


@pytest.mark.parametrize("name", ["db.0001.backup", "db.0001.2.backup"])
def test_looking_into_a_backup_does_not_upgrade_it(name):
    shutil.copy(OLD_DATABASE, name)
    with Database(name) as backup:
        assert backup.get("golay").d == 8
    assert (list(Path().glob("db*")), Path(name).read_bytes()) == ([Path(name)], OLD_DATABASE.read_bytes())
