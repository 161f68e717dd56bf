import sqlite3

import pytest

from ctdb import Database, InputError
from tests.bounds.samples import SHIPPED, imported


def sources(database):
    return [(table.source, table.cells) for table in database.list_bounds() if not table.shipped]


def stored_by_an_earlier_release(database, *rows):
    with sqlite3.connect(database.path) as connection:
        connection.executemany("INSERT INTO bounds VALUES (?, ?, ?, ?, ?, ?, ?, 'linear')", rows)
    connection.close()


def test_an_import_tightens_and_never_loosens(bare):
    report = imported(bare, "2,64,32,13,16", "2,64,31,11,15", "11,20,10,8,10", source="new", date="2030")
    assert (report.kept, report.raised, report.weaker, report.lowered, report.new) == (3, 1, 1, 1, 1)
    assert report.contradictions == []
    assert [c[3:5] + c[6:7] for c in bare.table(2, 64, (31, 33))] == [
        (12, 15, f"lower: {SHIPPED}; upper: new of 2030"),
        (13, 16, "new of 2030"),
        (12, 14, SHIPPED),
    ]
    imported(bare, "2,64,32,12,16", source="newer", date="2031")
    assert bare.table(2, 64, 32)[0].table_lower == 13


@pytest.mark.parametrize("dates", [("2030", "2030"), ("2030", "2031"), (None, "2030"), ("2030", None)])
def test_an_import_replaces_that_of_the_same_source_even_where_they_contradict(bare, dates):
    imported(bare, "2,64,32,12,12", "11,20,10,8,10", source="mine", date=dates[0])
    report = imported(bare, "2,64,32,13,16", source="mine", date=dates[1])
    assert (report.contradictions, report.replaced, sources(bare)) == ([], 2, [("mine", 1)])
    assert bare.table(2, 64, 32)[0][3:5] == (13, 16)


def test_an_import_of_one_field_or_of_nothing_leaves_the_rest(bare):
    imported(bare, "2,64,32,13,16", source="mine", date="2030", q=2)
    imported(bare, "11,20,10,8,10", source="mine", date="2030", q=11)
    assert imported(bare, "2,24,12,9,9", source="mine").kept == 0
    assert sources(bare) == [("mine", 2)]


def test_removing_a_mistyped_bound_ends_the_standing_that_it_gave_on_every_connection(bare):
    record = bare.build("extend(bch_code(2, 63, 11))", compute=False)
    with Database(bare.path, atlas=False) as other:
        assert other.get(record).standing == "best known"
        imported(bare, "2,64,36,12,12", source="typo")
        assert (other.get(record).standing, len(other.query(properties="optimal"))) == ("optimal", 1)
        assert [table.cells for table in bare.remove_bounds("typo")] == [1]
        assert (other.query(properties="optimal"), other.get(record).standing) == ([], "best known")


@pytest.mark.parametrize("name", ["old.csv", "old.csv, import"])
def test_an_earlier_releases_import_is_listed_and_dropped(bare, name):
    stored_by_an_earlier_release(bare, *[(11, 20, 10, 8, 10, "old.csv, import", day) for day in ("2024", "2025")])
    assert sources(bare) == [("old.csv", 1), ("old.csv", 1)]
    assert len(bare.remove_bounds(name)) == 2
    assert (sources(bare), bare.table(11, 20, 10)[0].tabulated) == ([], False)


def test_an_earlier_import_that_the_shipped_table_contradicts_is_passed_over(bare):
    stored_by_an_earlier_release(bare, (5, 31, 3, 23, 24, "old", "2006"), (2, 24, 12, 8, 8, "old", "2006"))
    for cell, d in [((5, 31, 3), 25), ((2, 24, 12), 8)]:
        (found,) = bare.table(*cell)
        assert (found.table_lower, found.table_upper, found.table_source) == (d, d, SHIPPED)


def test_an_old_table_above_the_shipped_one_gets_a_warning(bare, caplog):
    imported(bare, "2,64,32,13,16", date="2006")
    assert "may have been withdrawn" in caplog.text


def test_the_shipped_table_cannot_be_removed_or_imitated(bare):
    with pytest.raises(InputError, match="ships with ctdb"):
        bare.remove_bounds("Grassl's table")
    with pytest.raises(InputError, match="no imported table"):
        bare.remove_bounds("%")
    with pytest.raises(InputError, match="`source`"):
        imported(bare, "2,64,32,11,16", source="codetables.de, update")


@pytest.mark.parametrize(
    ("lines", "reason"),
    [
        (["2,24,12,9,9"], f"above the upper bound 8 ({SHIPPED})"),
        (["2,24,12,7,7"], f"below the lower bound 8 ({SHIPPED})"),
        (["2,64,32,14,13"], "14 is above the upper bound 13"),
        (["2,64,32,14,16", "2,64,32,12,13"], "(line 3)"),
        (["11,10,5,7,7"], "Singleton bound"),
        (["11,133,3,119,120"], "below 121, which is proved"),
    ],
)
def test_a_contradiction_is_reported_and_not_merged(bare, lines, reason):
    cell = list(map(int, lines[0].split(",")[:3]))
    before = bare.table(*cell)
    report = imported(bare, *lines, "13,20,10,8,10")
    (contradiction,) = report.contradictions
    assert reason in contradiction
    assert (report.kept, bare.table(*cell), bare.table(13, 20, 10)[0].tabulated) == (1, before, True)
