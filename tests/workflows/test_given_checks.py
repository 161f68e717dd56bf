"""What depends on a stored code's checks: the girth, and the lower bounds that they give."""

import numpy as np
import pytest

import ctdb

ARRAY = f"quasi_cyclic_ldpc_code({[[i * j % 13 for j in range(13)] for i in range(5)]}, 13)"
SPARSE = ["1100", "0110", "1010"]  # girth 6
HEAVIER = [*SPARSE, "1100"]  # girth 4


def opened(path):
    return ctdb.Database(path, atlas=False)


def girth(db, code):
    (computed,) = db.compute(code.label, "girth")
    return computed.invariants["girth"].value


@pytest.mark.parametrize(("order", "girths"), [((HEAVIER, SPARSE), [4, 6]), ((SPARSE, HEAVIER), [6, 6])])
def test_the_girth_is_that_of_the_sparsest_checks(order, girths):
    with opened(":memory:") as db:
        loaded = []
        for rows, expected in zip(order, girths, strict=True):
            code = ctdb.LinearCode.from_parity_check(2, rows)
            code.girth()
            db.add(code)
            loaded.append(db.code(code.label))
            loaded[0].girth()
            assert girth(db, code) == db.code(code.label).girth() == expected
            assert db.verify(deep=True)


@pytest.mark.parametrize("trust", [False, True])
@pytest.mark.parametrize(("ours", "theirs"), [(HEAVIER, SPARSE), (SPARSE, HEAVIER), (None, SPARSE)])
def test_a_merge_ends_with_the_girth_of_the_sparsest_checks(tmp_path, ours, theirs, trust):
    with opened(tmp_path / "a") as db, opened(tmp_path / "b") as other:
        for database, rows in ((db, ours), (other, theirs)):
            if rows:
                code = ctdb.LinearCode.from_parity_check(2, rows)
                database.add(code)
                girth(database, code)
        assert not db.merge(tmp_path / "b", trust=trust).problems
        details = db.get(code.label)
        assert details.invariants["girth"].value == 6
        assert "girth" not in [claim.invariant for claim in details.claims]
        assert db.verify(deep=True)


@pytest.mark.parametrize("from_recipe", [False, True])
def test_a_bound_from_the_checks_is_stored_merged_and_proved_again(tmp_path, from_recipe):
    code = ctdb.build(ARRAY)
    checks = code._given_checks
    with opened(tmp_path / "a") as db, opened(tmp_path / "b") as other:
        db.add(ctdb.LinearCode(2, code._space.basis), compute=False)
        db.add(code if from_recipe else ctdb.LinearCode.from_parity_check(2, np.array(checks)), compute=False)
        other.merge(tmp_path / "a")
        for database in (db, other):
            assert database.get(code.label).d_lower == 6
            assert database.verify(deep=True, time_limit=0)
            assert girth(database, code) == 6
