"""A small file of each kind that is easily misread, against the parameters in its manifest."""

import csv
from itertools import pairwise
from pathlib import Path

import pytest

from ctdb import InputError, read_codes

FOLDER = Path(__file__).parents[1] / "cases" / "inputs"
ROWS = list(csv.DictReader((FOLDER / "MANIFEST.tsv").read_text().splitlines(), delimiter="\t"))


def keywords(flags):
    words = flags.split()
    given = {word[2:].replace("-", "_"): True for word in words if word.startswith("--")}
    return given | {flag.lstrip("-"): int(value) for flag, value in pairwise(words) if value.isdigit()}


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["file"])
def test_each_file_gives_its_codes(row):
    flag = row["or a message that names"] or ""
    if flag and not flag.startswith("-"):
        with pytest.raises(InputError, match=flag):
            list(read_codes(FOLDER / row["file"]))
        return
    if flag:
        (first,) = read_codes(FOLDER / row["file"], **keywords(row["flags"]))
        assert any(f"`{flag.lstrip('-')}" in note for note in first.notes)
    codes = [entry.code for entry in read_codes(FOLDER / row["file"], **keywords(f"{row['flags']} {flag}"))]
    form = "[[{},{},{}]]" if "--quantum" in row["flags"] else "[{},{},{}]"
    assert {code.q for code in codes} == {int(row["q"])}
    assert " ".join(form.format(code.n, code.k, code.minimum_distance()) for code in codes) == row["codes"]
