import gzip
import tempfile
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ctdb import InputError
from ctdb.bounds.reading import read_table
from ctdb.codes.standing import shipped
from ctdb.resources import DATA
from tests.atlas.samples import cell_page

TWO_CELLS = [(2, 40, 13, 13, 14), (2, 40, 14, 12, 12)]


def read(text, q=None, encoding="utf-8"):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table.txt"
        path.write_bytes(text.encode(encoding))
        return read_table(path, q)


def cells(table):
    return [(c.q, c.n, c.k, c.lower, c.upper) for c in table.cells]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        "q,n,k,lower,upper\n2,40,13,13,14\n3,4,2,3,3\n2,40,14,12,12\n",
        "# a comment\r\nn\tk\tlower\tupper\tby\r\n40\t13\t13\t14\tX, Y\r\n\r\n40\t14\t12\t12\r\n",
        'Bounds, 2024;;;\nUpper bound;"K";N;Lower bound;\n14,0;13;40;13;\n;;;\n12;14;40;12.0;\n',
        "n  k  d\n40 13 13\u201314\n40 14 12\n",
        "# n k lower upper\n4.0e+01 1.3e+01 1.300e+01 1.4E+01\n40 14 12 12\n",
        "```\nn/k,13,14\n40,13-14,12\n```\n",
        "A title\n,12,13,14\n40,,'13-14,12\n",
        "k\\n\t40\n13\t13 - 14\n14\t12\n",
        '<table><TR><TD><A title="n=40, k=13" HREF="BKLC.php?q=2&n=40&k=13">13-14</A></TD>'
        '<td><a href="/BKLC/BKLC.php?k=14&amp;n=40&amp;q=2"><b>12</b></a></table>',
        cell_page(*TWO_CELLS[0]) + cell_page(*TWO_CELLS[1]),
    ],
)
def test_every_form_gives_the_same_cells(text, encoding):
    table = read(text, 2, encoding)
    assert (cells(table), table.unreadable) == (TWO_CELLS, [])


@pytest.mark.parametrize("text", ["1,,\n2,1,\n3,2,1\n", "1 1\n2 2 1\n3 3 2 1\n"])
def test_a_grid_needs_no_header(text):
    assert [c[1:4] for c in cells(read(text, 5))] == [
        (1, 1, 1),
        (2, 1, 2),
        (2, 2, 1),
        (3, 1, 3),
        (3, 2, 2),
        (3, 3, 1),
    ]


def test_the_shipped_grid_shows_its_field():
    lines = (DATA / "codetables" / "q3.tsv").read_text().splitlines()
    text = "\n".join(lines[:31])
    expected = [(3, n, k, *shipped.look_up(3, n, k)) for n in range(1, 31) for k in range(1, n + 1)]
    assert cells(read(text)) == expected
    with pytest.raises(InputError, match=r"GF\(3\), not GF\(4\)"):
        read(text, 4)


@pytest.mark.parametrize(
    "date", ["13-Dec", "Dec-13", "13. Dez", "12/13/2024", "13.12.2024", "2024-12-13", "2024-12-13 00:00:00"]
)
def test_a_date_is_the_range_it_was(date):
    table = read(f"n/k,14\n40,{date}\n", 2)
    assert (cells(table), table.recovered) == ([(2, 40, 14, 12, 13)], 1)


@pytest.mark.parametrize("text", ["45639", "12/11/24", "1-Dec", "8-Aug", "12.5", "?", "0", "41", "1.000", "12-"])
def test_what_is_ambiguous_is_reported_and_left_out(text):
    table = read(f"n/k,13,14\n40,13-14,{text}\n", 2)
    assert cells(table) == TWO_CELLS[:1]
    (problem,) = table.unreadable
    assert problem.startswith("line 2, [40, 14]: ")
    assert text in problem


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no table of bounds"),
        ("<html>Not found</html>", "no bounds"),
        ("n,k,lower,upper\n40,13,13,14\n", "Pass `q`"),
        ("q,n,k,lower,upper\n6,40,13,13,14\n", "line 2: there is no field"),
        ("q,n,k,lower,upper\n2,4,13,13,14\n", "1 <= k <= n"),
        ("q,n,k,lower,lb,upper\n2,40,13,12,13,14\n", "could be lower"),
        ("40,13,13,14\n40,14,12,12\n", "line 2: .* is no line of a grid"),
        ("40,13,13,14\n", "no header"),
        ("1 0 1\n0 1 1\n", "no line of a grid"),
    ],
)
def test_what_is_no_table_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_spreadsheets_error_is_no_comment():
    table = read("n,k,d\n#N/A,13,14\n#VALUE!,13,14\n40,14,12\n", 2)
    assert (cells(table), len(table.unreadable)) == (TWO_CELLS[1:], 2)


PIECES = [
    "n,k,lower,upper",
    "n/k",
    "\n",
    ",",
    "\t",
    '"',
    "1",
    "2",
    "3",
    "-",
    "Dec",
    "9" * 5000,
    "<td>",
    "<![",
    "²",
]


@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=2), max_size=25).map("".join))
def test_any_text_gives_sound_cells_or_our_error(text):
    try:
        table = read(text, 2)
    except InputError:
        return
    assert all(1 <= c.k <= c.n and 1 <= c.upper <= c.n for c in table.cells)


def test_a_gzipped_table_is_read_unless_it_is_damaged_or_huge(tmp_path):
    path, packed = tmp_path / "table.gz", gzip.compress(b"n,k,lower,upper\n40,13,13,14\n40,14,12,12\n")
    path.write_bytes(packed)
    assert cells(read_table(path, 2)) == TWO_CELLS
    megabyte = gzip.compress(bytes(2**20))
    for data, cause in [(packed[:-9], "damaged"), (packed[:12] + bytes(30), "damaged"), (megabyte * 99, "64 MiB")]:
        path.write_bytes(data)
        with pytest.raises(InputError, match=cause):
            read_table(path, 2)
