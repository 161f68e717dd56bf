import pytest

import ctdb
from ctdb.codes.standing import shipped
from ctdb.kinds import LINEAR, STABILIZER


@pytest.fixture
def db():
    with ctdb.Database(":memory:", atlas=False) as db:
        yield db


@pytest.mark.parametrize(("q", "n", "k", "d", "kind"), [(2, 35, 7, 16, LINEAR), (2, 17, 9, 4, STABILIZER)])
def test_a_known_optimal_code_is_planned_and_found_if_the_table_lacks_it(db, monkeypatch, q, n, k, d, kind):
    real = shipped.look_up
    assert real(q, n, k, kind) == (d, d)
    monkeypatch.setattr(shipped, "look_up", lambda *cell: (d - 1, d) if cell == (q, n, k, kind) else real(*cell))
    quantum = kind == STABILIZER
    assert [cell[:4] for cell in db.plan_records(q, n, k, quantum=quantum)] == [(n, k, d, d - 1)]
    found = db.search(q, n, k, record=True, quantum=quantum, threads=1)
    assert found
    assert all(one.d_lower > one.table_lower for one in db.query(mine=True))
    assert db.table(q, n, k, quantum=quantum)[0].d_built == d


def test_a_code_that_only_reaches_the_table_is_not_stored(db):
    """The cyclic code [51, 19, 14] is better than the standard families, and is in the table."""
    assert db.search(2, 51, 19, record=True, methods="all-cyclic", time_limit=1, threads=1) == []
    assert db.query(mine=True) == []
    assert db.search(2, 51, 19, 14, methods="all-cyclic", threads=1)


def test_a_plan_has_each_cell_once_and_above_both_the_table_and_the_atlas(db):
    plan = db.plan_records(4, (60, 70), limit=30)
    cells = {(cell.n, cell.k): cell for cell in db.table(4, (60, 70))}
    assert len({one[:2] for one in plan}) == 30
    assert all(max(cells[n, k].table_lower, cells[n, k].d_built) < d <= cells[n, k].table_upper for n, k, d, *_ in plan)
