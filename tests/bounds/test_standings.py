import pytest

from ctdb import build
from ctdb.codes.standing import rules
from ctdb.codes.standing.cell_bounds import CellBounds
from ctdb.codes.standing.rules import Parameters
from tests.bounds.samples import imported


@pytest.mark.parametrize(
    ("d", "table", "text", "optimal", "best_known"),
    [
        ((16, 16), (16, 16), "optimal", True, True),
        ((12, 12), (12, 16), "best known", False, True),
        ((12, 16), (12, 16), "at least best known", None, True),
        ((10, 10), (12, 16), "2 below best known", False, False),
        ((10, 14), (12, 16), "undecided: best known is 12", False, None),
        ((13, 14), (12, 16), "above L by at least 1", False, True),
        ((16, 16), (12, 16), "optimal, above L by 4", True, True),
        ((17, 17), (12, 16), "contradicts U, whose upper bound is 16", True, True),
        ((14, 14), (12, 16, False), "no table: U is 16", False, False),
        ((16, 16), (12, 16, False), "optimal", True, True),
    ],
)
def test_standings(d, table, text, optimal, best_known):
    code, bounds = Parameters(2, 64, 32, *d), CellBounds(*table[:2], "L", "U", *table[2:])
    assert rules.standing(code, bounds) == text
    assert (rules.is_optimal(code, bounds), rules.is_best_known(code, bounds)) == (
        optimal,
        best_known,
    )


def test_queries_follow_an_import(bare):
    bare.add_all(
        [build(r) for r in ("hamming_code(2, 3)", "extend(bch_code(2, 63, 11))", "zero_code(2, 3)")],
        compute=False,
    )
    assert [r.n for r in bare.query(properties="optimal")] == [7]
    assert [r.n for r in bare.query(properties="best-known")] == [7, 64]
    imported(bare, "2,64,36,12,12")
    assert [r.n for r in bare.query(properties="optimal")] == [7, 64]


def test_above_names_the_tables_date(bare):
    imported(bare, "11,133,3,120,121", source="old", date="1999")
    assert bare.build("simplex_code(11, 3)", compute=False).standing == "optimal, above old of 1999 by 1"


def test_a_record_is_proved_above_a_table(bare):
    imported(bare, "11,133,3,120,121", "11,12,2,11,11")
    for recipe in ("simplex_code(11, 3)", "simplex_code(11, 2)", "simplex_code(13, 3)", "zero_code(2, 3)"):
        bare.build(recipe, compute=False)
    assert [(r.n, r.table_lower, r.table_upper) for r in bare.query(properties="record")] == [(133, 120, 121)]
    assert [(r.table_lower, r.table_upper) for r in bare.query(q=13)] == [(None, 169)]
