import re
from pathlib import Path

import numpy as np
import pytest

import ctdb
from ctdb.atlas import code_files
from ctdb.codes.standing import shipped
from ctdb.kinds import LINEAR, STABILIZER
from ctdb.search.grow_atlas import program, records_page
from ctdb.search.grow_atlas.atlas_folder import AtlasFolder

PAGE = Path(__file__).parents[3] / "docs" / "records.md"


def test_the_page_is_what_the_data_gives():
    """After a change to the atlas, run `python -m ctdb.search.grow_atlas records`."""
    assert PAGE.read_text("utf-8") == records_page.page(code_files.DATA / "atlas")
    assert len(PAGE.read_text("utf-8").split()) < 6000


def test_the_page_lists_the_codes_that_a_query_does():
    with ctdb.Database(":memory:") as db:
        labels = [record.label for record in db.query(properties="record", quantum=None)]
    assert labels
    assert sorted(labels) == sorted(re.findall(r"\|(q?\d+\.\d+\.\d+\.\w+)\|", PAGE.read_text("utf-8")))


@pytest.fixture
def rows(tmp_path, monkeypatch):
    """Runs `records` against tables in which the cells [24, 12], [31, 26] and [[21, 15]] are too low."""
    real = shipped._row
    lowered = {(2, 24, 12, LINEAR), (2, 31, 26, LINEAR), (2, 21, 15, STABILIZER)}

    def row(q, n, kind):
        return [(low - ((q, n, k, kind) in lowered), high) for k, (low, high) in enumerate(real(q, n, kind))]

    def run(*options):
        page = tmp_path / "records.md"
        assert program.main(["records", "--folder", str(tmp_path), "--page", str(page), *options]) == 0
        return [line.split("|")[1:-1] for line in page.read_text().splitlines() if line.startswith("|[")]

    monkeypatch.setattr(shipped, "_row", row)
    return run


def keep(code, folder, kind=LINEAR):
    code.minimum_distance()
    code.compute("properties")
    saved = AtlasFolder(2, folder, kind)
    saved.keep(code)
    code_files.write_atlas_codes(2, saved.codes.entries.values(), folder, kind=kind)


def test_a_record_is_marked_until_it_is_confirmed_and_one_of_a_family_is_stored(tmp_path, rows):
    keep(golay := ctdb.circulant_code(2, 12, ["1", "0o573"]), tmp_path)
    for seconds, means in (("0", "unconfirmed"), ("60", "enumeration"), ("0", "enumeration")):
        first, second = rows("--time-limit", seconds)
        assert first == ["[24,12,8]", "7", golay.label, "circulant", means]
        assert second[:2] == ["[31,26,3]", "2"]


@pytest.mark.parametrize(("girard", "is_new"), [(2, "**yes**"), (3, "no")])
def test_a_qubit_record_is_compared_with_girards_codes(tmp_path, rows, monkeypatch, girard, is_new):
    keep(code := ctdb.hermitian_stabilizer_code(ctdb.hamming_code(4, 3)), tmp_path, STABILIZER)
    monkeypatch.setattr(shipped, "qubit_lower_bounds_with_girard", lambda: np.full((257, 257), girard))
    assert rows() == [["[[21,15,3]]", "2", is_new, code.label, "hermitian-stabilizer", "theorems"]]
