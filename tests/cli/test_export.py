import json

import pytest

FORMATS = ["magma", "gap", "sage", "macaulay2", "numpy", "latex", "alist", "matrix-market", "csv", "json"]
NAME = '=cmd|"x" <b>[red]'


@pytest.fixture
def label(cli):
    return cli.json("build", "hamming_code(4, 2)", "--name", NAME)[0]["label"]


def test_each_export_is_added_back_as_the_same_code(cli, label):
    for format in FORMATS:
        for role in ([], ["--parity-check"]):
            text = cli("export", label, "--format", format, *role).stdout
            assert [record["label"] for record in cli.json("add", "-", "--no-compute", stdin=text)] == [label]


def test_json_takes_the_name_origins_and_invariants_to_another_database(cli, label):
    (record,) = cli.json("export", label)
    assert (record["name"], record["d"], record["invariants"]["distance"]["value"]) == (NAME, 3, 3)
    assert "hamming_code(4, 2)" in [origin["recipe"] for origin in record["origins"]]
    cli.json("--db", "other.sqlite", "add", "-", stdin=json.dumps([record]))
    shown = cli.json("--db", "other.sqlite", "show", label)
    assert shown["name"] == NAME
    assert "hamming_code(4, 2)" in [origin["recipe"] for origin in shown["origins"]]


def test_output_and_json(cli, label, tmp_path):
    summary = cli.json("export", label, "--output", "code.g")
    assert summary == {"format": "gap", "labels": [label], "output": "code.g"}
    assert cli.json("export", label, "--format", "gap")["text"] == (tmp_path / "code.g").read_text()


def test_refusals(cli, label):
    assert "--format" in cli.refused("export", label)
    assert "Did you mean sage" in cli.refused("export", label, "--format", "saeg")
    assert "nothing" in cli.refused("export", label, "nothing", "--format", "csv")
    assert "is a database" in cli.refused("export", label, "--format", "csv", "--output", cli.path)
    assert cli.json("show", label)["d"] == 3


def test_the_help_offers_only_formats_that_are_written():
    from ctdb.cli.commands.export import _FORMAT_HELP
    from ctdb.formats.registry import format_names, get_format

    offered = _FORMAT_HELP.removeprefix("One of ").partition(".")[0].replace("; for a quantum code", "").split(", ")
    assert set(offered) == {name for name in format_names() if get_format(name).write}


def test_a_report_is_written_for_each_code_that_the_filters_choose(cli, tmp_path):
    cli("build", "hamming_code(2, 3)")
    cli("build", "hermitian_stabilizer_code(hamming_code(4, 2))")
    cli("export", "--is", "optimal", "--format", "report", "--output", tmp_path / "report.md")
    text = (tmp_path / "report.md").read_text()
    assert "# [7, 4, 3] code over GF(2)" in text
    assert "# [[5, 1, 3]] code over GF(2)" in text
    assert cli.json("export", "--is", "optimal", "--format", "report")["text"] == text
