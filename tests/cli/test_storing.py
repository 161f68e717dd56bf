"""The commands add, build, query, show, compute, remove, verify and merge."""

import csv
import io
import re
import sqlite3
import sys
from pathlib import Path

import pytest

from ctdb.cli.columns import print_table
from ctdb.cli.output import print_json
from ctdb.invariants import registry
from ctdb.runtime.result import Result

HAMMING = "1000110\n0100101\n0010011\n0001111\n"
KEYS = {"label", "name", "q", "n", "k", "d", "d_lower", "d_upper"}


def test_the_main_job(cli):
    Path("two.txt").write_text(f"7,4,3\n{HAMMING}\n4,1,4\n1111\n")
    added = cli.json("add", "two.txt", "-", "-q", 2, stdin="110\n011\n")
    assert [(r["n"], r["k"], r["d"]) for r in added] == [(7, 4, 3), (4, 1, 4), (3, 2, 2)]
    assert set(added[0]) >= KEYS
    assert cli.json("query", "--mine", "-n", "4..", "-d", "..3") == added[:1]
    label = added[0]["label"]
    (computed,) = cli.json("compute", label[:-3], "-i", "weight-distribution")
    assert computed["invariants"]["weight-distribution"]["value"] == [1, 0, 0, 7, 7, 0, 0, 1]
    shown = cli.json("show", label)
    assert shown["generator"] == [list(map(int, row)) for row in HAMMING.split()]
    assert sum(shown["invariants"]["distance"]["witness"]) == 3
    assert ("two.txt", 1) in [(origin["source"], origin["line"]) for origin in shown["origins"]]
    assert "0:1, 3:7, 4:7, 7:1" in cli("show", label).stdout
    assert cli.json("verify", "--deep")["ok"]
    assert cli.json("remove", label) == added[:1]
    assert cli.json("query", "--mine") == added[:0:-1]


def test_a_fault_in_any_input_stores_nothing(cli):
    Path("good.txt").write_text(HAMMING)
    Path("bad.txt").write_text("1 0 1\n1 2 0\n")
    assert "bad.txt, line 2" in cli.refused("add", "-q", 2, "good.txt", "bad.txt")
    assert "absent.txt" in cli.refused("add", "good.txt", "absent.txt")
    assert "prime power" in cli.refused("build", "hamming_code(2, 3)", "hamming_code(6, 3)")
    assert cli.json("query", "--mine") == []


def test_a_contradicted_claim_is_loud(cli):
    outcome = cli("add", "-", "-q", 2, stdin=f"7,4,5\n{HAMMING}")
    assert outcome.status == 0
    assert "WARNING" in outcome.stderr
    assert "CONTRADICTED" in cli("show", cli.json("query", "--mine")[0]["label"]).stdout


def test_query_counts_what_is_undecided(cli):
    cli.json("build", "random_code(2, 300, 8, 1)", "--no-compute")
    outcome = cli("query", "-n", 300, "-d", "100..", "--json")
    assert (outcome.status, outcome.json) == (0, [])
    assert "1 more code could match" in outcome.stderr


def test_recipes_from_standard_input(cli):
    built = cli.json("build", "-", "--no-compute", stdin="# two\nzero_code(5, 2)\n\nuniverse_code(5, 2)\n")
    assert [(record["k"], record["d"]) for record in built] == [(0, 2), (2, 1)]


def test_each_listed_constructor_has_a_signature_and_an_example(cli):
    listed = cli.json("build", "--list")
    assert all(item["signature"].startswith(item["name"]) and item["name"] in item["example"] for item in listed)
    assert "hamming_code(q, r)" in cli("build", "--list").stdout


@pytest.mark.parametrize("is_terminal", [False, True])
def test_a_name_stays_text(cli, monkeypatch, is_terminal):
    name = '=[/b]:x:,"\x1b[2J'
    assert cli.json("build", "repetition_code(2, 300)", "--name", name)[0]["name"] == name
    monkeypatch.setenv("COLUMNS", "120")
    monkeypatch.setattr(sys.stdout, "isatty", lambda: is_terminal)
    for arguments in (["query", "--mine"], ["show", name]):
        assert '=[/b]:x:,"\\x1b[2J' in cli(*arguments).stdout
    (row,) = csv.DictReader(io.StringIO(cli("query", "--mine", "--csv").stdout))
    assert (row["name"], row["d"]) == ("'" + '=[/b]:x:,"\\x1b[2J', "300")
    assert list(row)[10:] == ["standing", "table_lower", "table_upper", "table_source", "kind"]


def test_json_streams_and_keeps_huge_counts(capsys):
    def items():
        yield 10**5000
        assert capsys.readouterr().out == "[\n1" + "0" * 5000
        yield 2

    print_json(items())
    assert capsys.readouterr().out == ",\n2\n]\n"


def test_an_estimate_changes_nothing(cli):
    (record,) = cli.json("build", "random_code(2, 300, 100, 1)", "--no-compute")
    (predicted,) = cli.json("compute", "--estimate", "-i", "weight-distribution", "-i", "hull-dimension")
    assert predicted["estimates"]["weight-distribution"] is None
    assert 0 < predicted["estimates"]["hull-dimension"] < 1
    assert list(cli.json("show", record["label"])["invariants"]) == ["distance"]


def test_ctrl_c_prints_the_bounds_and_starts_no_other_code(cli, monkeypatch):
    def steps(space, job):
        yield Result(9, None, "a start")
        raise KeyboardInterrupt

    cli.json("build", "random_code(2, 300, 8, 1)", "random_code(2, 301, 8, 1)", "--no-compute")
    monkeypatch.setattr(registry, "invariant", lambda *_: registry.Invariant(steps, lambda *_: 1e3, None))
    outcome = cli("compute", "--json")
    assert (outcome.status, [record["d_lower"] for record in outcome.json]) == (130, [9, 2])


def test_merge_and_verify_exit_with_1_on_a_fault(cli):
    cli.json("--db", "theirs.sqlite", "build", "repetition_code(2, 300)", "repetition_code(2, 301)")
    with sqlite3.connect("theirs.sqlite") as connection:
        connection.execute("UPDATE codes SET matrix = zeroblob(38) WHERE n = 301")
    connection.close()
    checked, merged = (
        cli("--db", "theirs.sqlite", "verify", "--json"),
        cli("merge", "theirs.sqlite", "--json"),
    )
    assert (checked.status, merged.status, merged.json["added"]) == (1, 1, 1)
    assert checked.json["problems"] == merged.json["problems"]


@pytest.mark.parametrize("width", [40, 66, 80, 200])
def test_a_narrow_terminal_loses_no_word(capsys, monkeypatch, width):
    row = [
        "256.255.223.i4q47jcgokbo",
        255,
        "15..17",
        "a rather long name",
        "reed-solomon",
        "at least 4 below",
    ]
    monkeypatch.setenv("COLUMNS", str(width))
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    print_table(["label", "n", "d", "name", "family", "standing"], [row], right=["n", "d"])
    lines = re.sub(r"\x1b\[[0-9;]*m", "", capsys.readouterr().out).splitlines()
    assert set(" ".join(map(str, row)).split()) <= set(" ".join(lines).split())
    assert width < 80 or max(map(len, lines)) <= width


def test_a_long_table_fits_the_terminal_and_loses_no_row(cli, monkeypatch):
    labels = [record["label"] for record in cli.json("query", "--limit", 450)]
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    lines = cli("query", "--limit", 450).stdout.splitlines()
    assert max(map(len, lines)) <= 80
    assert [line.split()[0] for line in lines if line[:1].isdigit()] == labels
    assert len(labels) == 450


def test_wide_characters_keep_their_column(capsys):
    print_table(["name", "n"], [["汉明", 7], ["abcd", 15]], right=["n"])
    assert capsys.readouterr().out.splitlines() == ["name   n", "汉明   7", "abcd  15"]


def test_a_new_database_is_announced_once_and_within_an_error(cli):
    assert f"Made a new database, {cli.path}." in cli.refused("show", "ham")
    assert "new database" not in cli.refused("show", "ham")
    assert "new database" in cli("--db", "typo.sqlite", "query", "--mine", "--json").stderr


def test_rename_and_note(cli):
    cli.json("build", "hamming_code(2, 3)", "--name", "old")
    assert cli.json("rename", "old", "new")["name"] == "new"
    assert "unknown code" in cli.refused("note", "old", "text")
    assert cli.json("note", "new", "first")["name"] == "new"
    assert "second" in cli("note", "new", "second").stdout
    assert cli.json("show", "new")["notes"] == ["first", "second"]
    assert cli.json("note", "new", "first", "--remove")["notes"] == ["second"]
    assert "second" in cli("show", "new").stdout


def test_compute_sorts_named_codes_before_the_limit(cli):
    cli.json("build", "hamming_code(2, 3)", "hamming_code(2, 5)", "hamming_code(2, 4)", "--name", "h")
    for options, lengths in (([], [15, 7, 31]), (["--sort", "-n"], [31, 15, 7]), (["--sort", "n", "--limit", 1], [7])):
        assert [record["n"] for record in cli.json("compute", "h-3", "h-1", "h-2", *options)] == lengths


def test_a_bare_query_on_a_terminal_starts_with_ones_own_codes(cli, monkeypatch):
    (record,) = cli.json("build", "repetition_code(11, 3)")
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    outcome = cli("query")
    labels = [line.split()[0] for line in outcome.stdout.splitlines() if line[:1].isdigit()]
    assert (labels[0], len(labels)) == (record["label"], 11)
    assert "from the atlas" in outcome.stderr
    assert cli.json("query", "--limit", 1)[0]["q"] == 2


def test_a_code_above_the_table_is_a_record(cli, tmp_path):
    (tmp_path / "old.csv").write_text("q,n,k,lower,upper\n11,10,3,7,8\n11,10,4,7,7\n")
    assert cli("bounds", "import", "old.csv").status == 0
    cli.json("build", "reed_solomon_code(11, range(10), 3)", "reed_solomon_code(11, range(10), 4)")
    (found,) = cli.json("query", "-q", 11, "--is", "record")
    assert (found["d"], found["table_lower"], found["table_upper"]) == (8, 7, 8)
    assert r"& 11 & 10 & 3 & 8 & 7--8 \\" in cli("query", "-q", 11, "--is", "record", "--latex").stdout
