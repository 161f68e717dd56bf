import csv
import json
import re
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest

from ctdb.atlas import code_files
from tests import naive
from tests.atlas.samples import sample_atlas_codes


@pytest.fixture(autouse=True)
def _no_seeds(tmp_path, monkeypatch):
    monkeypatch.setattr(code_files, "ATLAS", tmp_path / "atlas")
    monkeypatch.setattr(code_files, "catalogue_codes", list)


def test_best_gives_bounds_steps_and_a_matrix(cli):
    best = cli.json("best", "-q", 2, "-n", 14, "-k", 6)
    assert [best[key] for key in ("q", "n", "k", "table_lower", "table_upper")] == [2, 14, 6, 5, 5]
    assert "2026" in best["table_source"]
    assert best["code"]["d"] == naive.distance(2, best["code"]["generator"]) == 5
    lines = cli("best", "-n", 14, "-k", 6).stdout.splitlines()
    assert lines[-6:] == ["".join(map(str, row)) for row in best["code"]["generator"]]
    steps = cli("best", "-n", 14, "-k", 10).stdout.splitlines()[4:6]
    assert steps == ["  1  [15, 11, 3]   Hamming code", "  2  [14, 10, 3]   shorten 1 at 1 position"]


@pytest.mark.parametrize("cell", [(2, 64, 32), (2, 250, 9), (256, 30, 4), (3, 400, 200)])
def test_best_stays_on_the_screen_and_full_gives_the_rest(cli, cell):
    question = ("best", "-q", cell[0], "-n", cell[1], "-k", cell[2])
    lines = cli(*question).stdout.splitlines()
    assert (max(map(len, lines)) <= 80, len(lines) <= 24) == (True, True)
    full = cli(*question, "--full").stdout.splitlines()
    assert cli.json(*question)["recipe"] in full
    assert full[-cell[2] - 1] == "Generator:"


def test_a_bare_table_is_a_screenful_only_on_a_terminal(cli, monkeypatch):
    assert "\n100 " in cli("table", "-q", 7).stdout
    for name, value in {"FORCE_COLOR": "1", "TERM": "xterm", "COLUMNS": "80", "LINES": "24"}.items():
        monkeypatch.setenv(name, value)
    shown = cli("table", "-q", 7).stdout
    assert len(shown.splitlines()) < 24
    assert "--output" in shown


def test_tables_are_listed_and_removed(cli):
    cli.json("bounds", "import", "-", "--source", "mine", "--date", 2030, stdin="q,n,k,d\n2,14,6,5\n")
    listed = [(table["source"], table["date"], table["cells"]) for table in cli.json("bounds", "list")]
    assert listed == [("Grassl's table", "2026-10-12", 126_033), ("mine", "2030", 1)]
    assert cli("bounds", "remove", "mine").stdout == "Removed 1 cell of mine of 2030.\n"
    assert "no imported table" in cli.refused("bounds", "remove", "mine")


def test_a_saved_code_is_as_show_prints_it(cli):
    unsaved = cli.json("best", "-n", 14, "-d", 5)["code"]
    saved = cli.json("best", "-n", 14, "-d", 5, "--save")["code"]
    assert saved == cli.json("show", unsaved["label"])
    assert (saved.keys(), saved["generator"]) == (unsaved.keys(), unsaved["generator"])
    cli.json("best", "-n", 14, "-d", 5, "--name", "mine")
    assert cli.json("show", "mine") == saved | {"name": "mine"}


def test_best_tells_of_a_code_that_it_cannot_build(cli):
    assert "The tables know a [24, 7, 10] code" in cli("best", "-k", 7, "-d", 10).stderr


def test_refusals(cli):
    assert "two of n, k and d" in cli.refused("best", "-n", 5)
    assert "prime power" in cli.refused("table", "-q", 6)
    assert ".html" in cli.refused("table", "--output", "grid.pdf")
    assert "cannot write" in cli.refused("table", "-n", 5, "--output", "nowhere/grid.csv")
    assert "nothing to draw" in cli.refused("table", "-n", 5, "-k", 9, "--output", "grid.html")
    assert "cannot read" in cli.refused("bounds", "import", "missing.csv")
    assert "2024-05-31" in cli.refused("bounds", "import", "-", "--date", "2024-13")


def test_the_grid(cli, monkeypatch):
    arguments = ("table", "-n", "47..48", "-k", "20..24")
    cells = cli.json(*arguments)
    assert [(c["n"], c["k"], c["table_lower"], c["table_upper"]) for c in cells[-2:]] == [
        (48, 23, 12, 12),
        (48, 24, 12, 12),
    ]
    plain = cli(*arguments).stdout
    assert plain.splitlines()[2].split()[::5] == ["48", "12"]
    (short,) = cli.json("table", "-n", "160", "-k", "80")
    assert (
        f"{short['table_lower']}-{short['table_upper']} ({short['d_built']})"
        in cli("table", "-n", "160", "-k", "80").stdout
    )
    assert "\x1b" not in plain
    for name, value in {
        "FORCE_COLOR": "1",
        "TERM": "xterm-256color",
        "COLUMNS": "20",
        "NO_COLOR": "",
    }.items():
        monkeypatch.setenv(name, value)
    coloured = cli(*arguments).stdout
    assert "\x1b[" in coloured
    assert coloured.count("n\\k") == 2


def test_an_import_reports_contradictions_and_keeps_the_rest(cli):
    outcome = cli("bounds", "import", "-", "-q", 2, stdin="n,k,lower,upper\n24,12,9,9\n64,32,13,16\n")
    assert outcome.status == 1
    assert "contradiction, not merged: line 2, [24, 12]" in outcome.stderr
    assert cli.json("table", "-n", 64, "-k", 32)[0]["table_lower"] == 13


def test_files_keep_a_sources_name_as_text(cli):
    name = "=</script><b>$x^$"
    cli.json("bounds", "import", "-", "--source", name, "--date", 2030, stdin="q,n,k,d\n2,14,6,5\n")
    for suffix in ("csv", "html", "svg", "png"):
        assert cli("table", "-n", "13..14", "--output", f"grid.{suffix}").status == 0
    rows = list(csv.DictReader(Path("grid.csv").read_text().splitlines()))
    assert list(rows[18].values()) == ["2", "14", "6", "5", "5", "5", f"'{name} of 2030"]
    assert cli.json("bounds", "import", "grid.csv")["kept"] == len(rows) == 27
    assert Path("grid.png").read_bytes().startswith(b"\x89PNG")
    assert ElementTree.parse("grid.svg").getroot().tag.endswith("svg")
    page = Path("grid.html").read_text()
    assert "<b>" not in page
    assert not re.search(r"https?:|src=|href=", page)
    data = json.loads(re.search(r'application/json">(.*?)</script>', page)[1])
    _, _, source, step = data["cells"]["14,6"]
    assert (data["sources"][source], data["steps"][step - 1][:3]) == (f"{name} of 2030", [14, 6, 5])


def test_the_hints_of_a_query_lead_somewhere(cli):
    seed = next(seed for seed in sample_atlas_codes() if seed.q == 2 and not seed.parents)
    code_files.write_atlas_codes(2, [replace(seed, d=1)], code_files.ATLAS)
    question = ("query", "-q", 2, "-n", seed.n, "-k", seed.k, "-d", f"{seed.d}..")
    best, compute = re.findall(r"`ctdb (.*?)`", cli(*question).stderr)
    assert cli.json(*best.split())["k"] == seed.k
    cli.json(*compute.split())
    assert [record["label"] for record in cli.json(*question)] == [seed.label]
    assert "lost 1 code" in cli("remove", seed.label).stderr


def test_only_the_open_cells_are_shown_each_under_its_own_dimension(cli, tmp_path):
    """Up to length 32 the binary table is open only at [32, 14], which is 8-9, and at [32, 18], which is 6-7."""
    assert [(cell["n"], cell["k"]) for cell in cli.json("table", "-n", "..32", "--open")] == [(32, 14), (32, 18)]
    heading, *rows = cli("table", "-n", "32..34", "-k", "12..18", "--open").stdout.split("\n\n")[0].splitlines()
    assert rows[0].index("6-7") + 3 == heading.index("18") + 2
    assert "no open cell" in cli("table", "-n", "7", "--open").stderr
    cli("table", "-n", "32", "--open", "--output", tmp_path / "open.html")
    assert ">8<td><td><td><td class=" in (tmp_path / "open.html").read_text()
