from pathlib import Path

import numpy as np

import ctdb
from ctdb.atlas import code_files
from ctdb.codes.standing import shipped
from ctdb.search.grow_atlas import program, records_page
from ctdb.search.grow_atlas.atlas_folder import AtlasFolder


def test_the_page_is_what_the_data_gives():
    """After a change to the atlas, run `python -m ctdb.search.grow_atlas records`."""
    page = Path(__file__).parents[3] / "docs" / "records.md"
    assert page.read_text("utf-8") == records_page.page(code_files.DATA / "atlas")


def test_a_record_is_listed_once_and_marked_until_it_is_confirmed(tmp_path, monkeypatch):
    """Against a table that lacks the extended Golay code, that code is the record from which three cells follow."""
    lower, upper = (table[:25, :25].copy() for table in shipped.arrays(2))
    lower[[24, 23, 23], [12, 12, 11]] -= 1
    monkeypatch.setattr(shipped, "arrays", lambda q: (lower, upper) if q == 2 else (np.zeros_like(lower),) * 2)
    code = ctdb.circulant_code(2, 12, ["1", "0o573"])
    code.minimum_distance()
    code.compute("properties")
    run = AtlasFolder(2, tmp_path)
    run.keep(code)
    run.save()
    page = tmp_path / "records.md"
    for words, confirmation in (("1", "out of reach"), ("1e6", "plain enumeration"), ("1", "plain enumeration")):
        assert program.main(["records", "--folder", str(tmp_path), "--page", str(page), "--most-words", words]) == 0
        (row,) = (line for line in page.read_text().splitlines() if line.startswith("| ["))
        assert row.startswith("| [24, 12, 8] | 7 | circulant code, blocks of size 12 | Brouwer-Zimmermann")
        assert f"1. [24, 12, 8] is `{code.recipe}`." in page.read_text()
        assert row.endswith(f"| {confirmation} |")
        assert "in 3 cells" in page.read_text()
