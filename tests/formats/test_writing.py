import csv
import io
import json
import re
import runpy

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ctdb import InputError, LinearCode
from ctdb.formats import Entry, export_codes
from ctdb.formats.writing import render, writable_names, write_codes
from tests import naive
from tests.formats.reading import entries, entry

ONE_CODE = {"alist", "matrix-market", "npy"}
NAMELESS = {"alist", "q-extension"}
ROLES = [
    (f, is_check) for f in writable_names() for is_check in (False, True) if (f, is_check) != ("q-extension", True)
]
AWKWARD = [
    '=1+1,"x";@y',
    "a\"b'\\c\n]);;Exec(1)",
    "<b>[red]x[/]</b> */ -- % # \x1b[31m",
    "over GF(5) [1,1] \U0001d11e",
]


def content(codes, format, is_check=False):
    return b"".join(p if isinstance(p, bytes) else p.encode() for p in render(codes, format, is_check))


def corner_codes():
    rng = np.random.default_rng(1)
    for q in (2, 3, 4, 9, 13, 64, 257):
        for n in (1, 2, 3, 5):
            yield from (LinearCode(q, rng.integers(1, q, (k, n)), n) for k in {0, 1, n - 1})
            yield LinearCode(q, np.eye(n, dtype=int))
    yield LinearCode(65_536, [[1, 65_535, 12_345]])
    yield LinearCode(7, [[1, 2, 3, 4, 5, 6]])
    yield LinearCode.from_parity_check(5, [[3, 2, 2], [0, 0, 0], [3, 2, 2]])
    yield LinearCode.from_parity_check(5, [[2, 1], [4, 2]])
    yield LinearCode.from_parity_check(3, [[0, 1, 2, 1], [1, 1, 1, 1]])


@pytest.mark.parametrize(("format", "is_check"), ROLES)
def test_every_export_reads_back_with_no_flags_and_no_doubts(format, is_check):
    codes = list(corner_codes())
    for code in codes:
        found = entry(content(code, format, is_check))
        assert found.code.label == code.label
        assert found.notes == () or format in NAMELESS
    if format in ONE_CODE:
        with pytest.raises(InputError, match="holds one code"):
            content(codes, format, is_check)
    else:
        assert [found.code for found in entries(content(codes, format, is_check))] == codes


@pytest.mark.parametrize("format", writable_names())
def test_a_long_code_is_still_recognized(format):
    code = LinearCode(4, np.random.default_rng(1).integers(0, 4, (2, 12_000)))
    if format == "alist":
        code = LinearCode.from_parity_check(4, code._given[:, :1500])
    assert entry(content(code, format)).code == code


@given(naive.matrices(), st.sampled_from(ROLES))
def test_random_codes_read_back(matrix, role):
    q, rows = matrix
    code = LinearCode(q, rows)
    assert entry(content(code, *role)).code == code


@pytest.mark.parametrize("format", sorted(set(writable_names()) - NAMELESS))
@pytest.mark.parametrize("name", AWKWARD)
def test_a_name_stays_text(format, name):
    code = LinearCode(4, [[1, 2, 3]])
    data = content(Entry(code, name=name), format)
    assert (entry(data).name, entry(data).code) == (name, code)
    if format != "json":
        assert re.fullmatch(rb'[\w .()\[\]\\-]*"', data.partition(b' name="')[2].partition(b"\n")[0])


def test_other_readers_agree(tmp_path):
    rows = [[1, 0, 12, 5], [0, 1, 3, 7]]
    one = Entry(LinearCode(13, rows), name=AWKWARD[0])
    assert np.loadtxt(io.StringIO(export_codes(one, "plain"))).tolist() == rows
    cells = list(csv.reader(io.StringIO(export_codes(one, "csv"))))
    assert len(cells[0]) == 1
    assert [[int(cell) for cell in row] for row in cells[1:]] == rows
    assert json.loads(export_codes(one, "json"))[0]["generator"] == rows
    write_codes(one, tmp_path / "g.npy")
    assert np.load(tmp_path / "g.npy").tolist() == rows
    (tmp_path / "g.py").write_text(export_codes(one, "numpy"))
    assert runpy.run_path(str(tmp_path / "g.py"))["G"].tolist() == rows


def test_an_alist_keeps_the_sparse_checks():
    code = LinearCode.from_parity_check(2, ["110", "011"])
    assert export_codes(code, "alist") == "3 2\n2 2\n1 2 1\n2 2\n1 0\n1 2\n2 0\n1 2\n2 3\n"


def test_json_carries_origins_invariants_and_huge_counts():
    origins, invariants = [{"kind": "file", "source": "x"}], {"automorphisms": {"value": 7**9000}}
    found = entry(export_codes(Entry(LinearCode(2, ["111"]), origins=origins, invariants=invariants), "json"))
    assert (found.origins, found.claim) == (origins, 3)
    assert found.invariants["automorphisms"]["value"] == 7**9000


def test_what_cannot_be_written_is_refused_and_spoils_no_file(tmp_path):
    code, path = LinearCode(2, ["11"]), tmp_path / "kept.mtx"
    path.write_text("kept")
    for attempt, cause in [
        (lambda: write_codes([code, code], path), "one code"),
        (lambda: write_codes(code, tmp_path / "x.unknown"), "`format`"),
        (lambda: write_codes(code, tmp_path / "no" / "x.csv"), "cannot write"),
        (lambda: export_codes(code, "q-extension", parity_check=True), "generator matrices only"),
        (lambda: export_codes(code, "codetables"), "not written"),
        (lambda: export_codes(code, "npy"), "not text"),
        (lambda: export_codes([], "csv"), "no code"),
        (lambda: export_codes("ham", "csv"), "only codes"),
    ]:
        with pytest.raises(InputError, match=cause):
            attempt()
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("kept.mtx", "kept")]
