import re

import pytest

from ctdb import ComputationError
from ctdb.bounds import online
from ctdb.cli.main import run
from ctdb.codes.standing import shipped
from tests.bounds.samples import SHIPPED, imported


def table_page(q, last, changes=None):
    """A page in the form of codetables.de's for a range of cells: the shipped bounds, apart from `changes`."""
    rows = []
    for n in range(1, last + 1):
        rows.append(f'\n<TR><TD class="table"><B>{n}</B></TD>')
        for k in range(1, n + 1):
            lower, upper = (changes or {}).get((n, k)) or shipped.look_up(q, n, k)
            link = f'<A target="bounds" title="n={n}, k={k}" class="tab" HREF="BKLC.php?q={q}&n={n}&k={k}">'
            rows.append(f'<TD NOWRAP class="table">{link}{lower if lower == upper else f"{lower}-{upper}"}</A></TD>')
        rows.append("<TD>&nbsp;</TD></TR>")
    heading = f"<H3>Bounds on the minimum distance of linear codes over GF({q})</H3>"
    return f"<HTML><BODY>{heading}<TABLE><TR><TD>length:</TD></TR></TABLE><TABLE>{''.join(rows)}</TABLE></BODY></HTML>"


def field_in(path):
    return int(re.search(r"q=(\d+)", path)[1])


def bounds(database, *cell):
    (found,) = database.table(*cell)
    return found.table_lower, found.table_upper


def test_an_update_reports_each_change_and_can_be_removed(bare, site):
    lower, upper = shipped.look_up(7, 90, 40)
    site.page = table_page(7, 100, {(90, 40): (lower + 1, upper - 1)})
    states = []
    bare.on_progress = states.append
    report = bare.update_bounds(7)
    assert site.paths == ["/BKLC/Tables.php?q=7&n0=1&n1=100&k0=1&k1=100"]
    assert (report.kept, report.raised, report.lowered, report.weaker, report.missing) == (5050, 1, 1, 0, 0)
    assert [list(change.values()) for change in report.changes] == [[7, 90, 40, lower + 1, upper - 1, lower, upper]]
    assert "GF(7)" in states[0]
    assert bounds(bare, 7, 90, 40) == (lower + 1, upper - 1)
    assert [table.cells for table in bare.remove_bounds("127.0.0.1")] == [5050]
    assert bare.table(7, 90, 40)[0].table_source == SHIPPED


def test_the_newest_copy_stands_also_where_a_bound_was_withdrawn(bare, site):
    for lower, counts in [(13, (1, 0)), (11, (0, 1)), (11, (0, 0))]:
        site.page = table_page(2, 64, {(64, 32): (lower, 16)})
        report = bare.update_bounds(2)
        assert ((report.raised, report.weaker), bounds(bare, 2, 64, 32)) == (counts, (lower, 16))
    assert (report.missing, bare.list_bounds()[-1].cells) == (32_896 - 2080, 2080)
    assert bare.table(2, 65, 32)[0].table_source == SHIPPED


def test_the_site_overrules_a_mistyped_import_and_a_contradiction_is_left_out(bare, site, caplog):
    imported(bare, "2,64,32,12,12", source="typo", date="2030")
    site.page = table_page(2, 64, {(64, 32): (13, 16), (24, 12): (9, 9)})
    (contradiction,) = bare.update_bounds(2).contradictions
    assert "[24, 12]" in contradiction
    assert (bounds(bare, 2, 64, 32), bounds(bare, 2, 24, 12)) == ((13, 16), (8, 8))
    assert "typo of 2030 gives 12-12" in caplog.text


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda page: page[: len(page) // 2], "cut short"),
        (lambda page: page[: page.rindex("\n<TR>")], "cut short"),
        (lambda page: "<html>Too many requests</html>", "no table of bounds over GF.9."),
        (lambda page: page.replace("q=9", "q=8"), "no table of bounds over GF.9."),
    ],
)
def test_a_bad_last_page_leaves_every_field_as_it_was(bare, site, spoil, reason):
    site.page = lambda path: (spoil if field_in(path) == 9 else str)(table_page(field_in(path), 8))
    with pytest.raises(ComputationError, match=reason):
        bare.update_bounds()
    assert list(map(field_in, site.paths)) == [2, 3, 4, 5, 7, 8, 9]
    assert len(bare.list_bounds()) == 1


@pytest.mark.parametrize(
    ("fault", "reason"), [({"status": 503}, "503"), ({"lacking": 5}, "cut short"), ({"page": None}, "did not answer")]
)
def test_a_failing_server_is_one_error(bare, site, monkeypatch, fault, reason):
    vars(site).update({"page": table_page(2, 8)} | fault)
    if site.page is None:
        monkeypatch.setattr(online, "SILENT_SECONDS", 0.2)
    with pytest.raises(ComputationError, match=reason):
        bare.update_bounds(2)
    assert len(bare.list_bounds()) == 1


def test_the_command_prints_what_changed(bare, site, capsys):
    site.page = table_page(2, 64, {(64, 32): (13, 16)})
    assert run(["--db", str(bare.path), "bounds", "update", "-q", "2"]) == 0
    assert "[64, 32] over GF(2): 12-16 is now 13-16" in capsys.readouterr().out
