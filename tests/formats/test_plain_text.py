"""Matrices with one row to a line: headers, row numbers, and where a code ends."""

import pytest

from tests.formats.reading import entries, entry, seen


def test_a_header_gives_a_claim_and_tells_where_a_code_ends():
    found = entries("3,1,3\n111\n\n5,2,3\n10110\n01101\n2,1,2\n11\n")
    assert [(e.line, e.code.length, e.code.dimension, e.claim) for e in found] == [
        (1, 3, 1, 3),
        (4, 5, 2, 3),
        (7, 2, 1, 2),
    ]


def test_the_header_flags_settle_a_line_that_could_be_either():
    content = "3,2,2\n1,0,1\n0,1,1\n"
    assert seen(entry(content, q=5, header=True))[2] == [[1, 0, 1], [0, 1, 1]]
    assert seen(entry(content, q=5, header=False))[2] == [[3, 2, 2], [1, 0, 1], [0, 1, 1]]
    assert entry(content, q=3).claim == 2


def test_two_codes_or_one_is_said_and_can_be_settled():
    content = "1000\n0100\n\n0010\n0001\n"
    first, second = entries(content, q=2)
    assert (first.code.dimension, second.code.dimension) == (2, 2)
    assert "`split=False`" in second.notes[0]
    assert entry(content, q=2, split=False).code.dimension == 4
    assert not any(e.notes for e in entries(content, q=2, split=True))
    assert "`split=True`" in entry("100\n\n010\n", q=2).notes[0]
    assert "`split=True`" in entry("# one\n100\n# two\n010\n", q=2).notes[0]
    assert len(entries("# one\n100\n# two\n010\n", q=2, split=True)) == 2
    assert len(entries("100\n\n010\n", q=2, split=True)) == 2
    assert not any(e.notes for e in entries("11\n\n111\n", q=2))


@pytest.mark.parametrize(("gap", "height"), [("", 1), ("", 2), ("", 3), ("", 4), (",,,,", 2)])
def test_a_blank_line_parts_codes_of_any_heights_and_never_silently(gap, height):
    rows = ["1,0,0,0,0", "0,1,0,0,0", "0,0,1,0,0", "0,0,0,1,0", "0,0,0,0,1"]
    content = "\n".join([*rows[:height], gap, *rows[height:]])
    first, second = entries(content, q=2)
    assert (first.code.dimension, second.code.dimension) == (height, 5 - height)
    assert "`split=False`" in second.notes[0]
    assert entry(content, q=2, split=False).code.dimension == 5


@pytest.mark.parametrize("gap", [",,,,", "  "])
def test_an_empty_row_does_not_cut_off_a_single_one(gap):
    stray = entry(f"1,0,0,0,0\n{gap}\n0,1,0,0,0\n0,0,1,0,0\n", q=2)
    assert (stray.code.dimension, "`split=True`" in stray.notes[0]) == (3, True)


def test_a_title_holds_its_rows_together_across_empty_ones():
    assert entry("A [5, 4] code\n10000\n01000\n\n00100\n00010\n", q=2).notes == ()


def test_a_header_holds_its_rows_together_across_empty_ones():
    rows = ["10000", "01000", "00100", "00010", "00001"]
    content = "5,5,1\n{}\n\n{}\n{}\n\n{}\n\n{}\n\n11111\n".format(*rows)
    assert [e.code.dimension for e in entries(content)] == [5, 1]


@pytest.mark.parametrize(
    "content",
    [
        ",c0,c1,c2,c3\n0,1,0,1,1\n1,0,1,1,2",
        "row,x1,x2,x3,x4\n1,1,0,1,1\n2,0,1,1,2",
        '"","V1","V2","V3","V4"\n"1",1,0,1,1\n"2",0,1,1,2',
        '"V1" "V2" "V3" "V4"\n"1" 1 0 1 1\n"2" 0 1 1 2',
        "   0  1  2  3\n0  1  0  1  1\n1  0  1  1  2",
        "1. 1 0 1 1\n2. 0 1 1 2",
        "r1: 1 0 1 1\nr2: 0 1 1 2",
        "g1 = (1,0,1,1)\ng2 = (0,1,1,2)",
        "1. 0. 1. 1.\n0. 1. 1. 2.",
        "\u23a11  0  1  1\u23a4\n\u23a2          \u23a5\n\u23a30  1  1  2\u23a6",
        '{"G": [[1, 0, 1, 1], [0, 1, 1, 2]]}',
    ],
)
def test_what_numbers_or_frames_the_rows_is_no_symbol(content):
    assert seen(entry(content, q=3)) == (3, "G", [[1, 0, 1, 1], [0, 1, 1, 2]])


def test_omegas_may_be_barred_and_run_together():
    for content in ("10\u03c9\u03c9\u0304", "1 0 \u03c9 \u03c9\u0304"):
        assert seen(entry(content, q=4)) == (4, "G", [[1, 0, 2, 3]])
