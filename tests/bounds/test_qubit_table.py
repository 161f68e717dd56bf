import numpy as np
import pytest

import ctdb
from ctdb.cli.main import run
from ctdb.codes.standing import shipped
from ctdb.kinds import QUBITS, STABILIZER


def test_the_shipped_table_obeys_the_rules_of_derivation():
    lower, upper = shipped.arrays(*QUBITS)
    n, k = np.indices(lower.shape)
    assert np.count_nonzero(lower) == 33_152
    assert (lower <= upper).all()
    assert (upper <= (n - k) // 2 + 1)[lower > 0].all()
    assert (lower[1:, 1:] >= lower[:-1, 1:]).all()
    assert (lower[:, 1:-1] >= lower[:, 2:]).all()
    jumps = np.argwhere(upper > np.maximum(np.roll(upper, 1, axis=0), np.roll(upper, -1, axis=0)) + 4)
    assert jumps.tolist() == [[68, 16], [96, 50], [99, 0], [113, 73], [252, 216]]
    assert round(len(shipped.qubit_cells_without_construction()) / 33_152, 2) == 0.45
    assert np.count_nonzero(shipped.qubit_lower_bounds_with_girard() > lower) == 1_873


def bounds(database, n, k, quantum=True):
    (cell,) = database.table(2, n, k, quantum=quantum)
    return cell.table_lower, cell.table_upper


def test_an_import_is_kept_apart_from_the_linear_tables(bare, tmp_path):
    path = tmp_path / "mine.csv"
    path.write_text("n,k,lower,upper\n99,0,21,35\n5,1,4,4\n16,5,4,4\n8,3,2,2\n")
    linear = bounds(bare, 16, 5, quantum=False)
    report = bare.import_bounds(path, source="mine", quantum=True)
    assert (report.kept, report.lowered, len(report.contradictions)) == (2, 2, 2)
    assert "[[5, 1]] over GF(2)" in report.contradictions[0]
    assert (bounds(bare, 99, 0), bounds(bare, 16, 5), bounds(bare, 16, 5, quantum=False)) == ((21, 35), (4, 4), linear)
    assert [table.cells for table in bare.list_bounds(quantum=True)] == [33_152, 2]
    assert [table.cells for table in bare.list_bounds()] == [126_033]
    with pytest.raises(ctdb.InputError, match="no imported table"):
        bare.remove_bounds("mine")
    bare.remove_bounds("mine", quantum=True)
    assert bounds(bare, 16, 5) == (4, 5)


def table_page(last, changes):
    """A page with a link for each cell, whose address names GF(4), as the site's addresses do for qubits."""
    cells = (
        '<TD><A HREF="../QECC.php?q=4&n={}&k={}">{}-{}</A></TD>'.format(n, k, *pair)
        for n in range(1, last + 1)
        for k in range(n + 1)
        for pair in [changes.get((n, k)) or shipped.look_up(2, n, k, STABILIZER)]
    )
    return f"<HTML><BODY><TABLE><TR>{''.join(cells)}</TR></TABLE></BODY></HTML>"


def test_an_update_and_a_single_cell_come_from_the_pages_of_quantum_codes(bare, site, capsys, tmp_path):
    site.page = table_page(20, {(16, 5): (4, 4)})
    assert run(["--db", str(bare.path), "bounds", "update", "--quantum"]) == 0
    assert "[[16, 5]] over GF(2): 4-5 is now 4-4" in capsys.readouterr().out
    assert site.paths == ["/QECC/Tables_color.php?q=4&n0=1&n1=256&k0=0&k1=256"]
    assert bounds(bare, 16, 5) == (4, 4)
    (tmp_path / "page.html").write_text(site.page)
    with pytest.raises(ctdb.InputError, match="quantum=True"):
        bare.import_bounds(tmp_path / "page.html")
    site.page = "<H3>Bounds on [[68,16]]<SUB>2</SUB></H3><TD>lower bound:</TD><TD>12</TD><TD>upper bound:</TD><TD>19"
    assert bare.best(2, 68, 16, online=True, quantum=True).table_upper == 19
    assert site.paths[-1] == "/QECC.php?q=4&n=68&k=16"
