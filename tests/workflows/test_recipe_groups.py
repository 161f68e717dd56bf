"""A stored code gets its group from its recipe."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

import ctdb
from ctdb.store import notices
from ctdb.store.loading import Loader


def test_a_stored_permuted_code_is_searched_under_its_parent_s_group(tmp_path):
    order = np.random.default_rng(1).permutation(103).tolist()
    with ctdb.Database(tmp_path / "codes.db", atlas=False) as db:
        label = db.build(f"permute(quadratic_residue_code(2, 103), {order})").label
    with ctdb.Database(tmp_path / "codes.db", atlas=False) as db:
        (record,) = db.compute_stream(label, force=True)
    assert record.d == 19
    assert "under a transitive group" in record.invariants["distance"].method


def test_building_a_code_again_for_its_group_repeats_no_note(caplog):
    with ctdb.Database(":memory:", atlas=False) as db:
        label = db.build("polynomial_code(2, 60, 0x04C11DB7)").label
        assert not list(Loader(db._file).with_checks(label)._space.symmetries())
    assert caplog.text.count("is read with all of its terms") == 1


def test_another_thread_still_logs_while_notes_are_dropped(caplog):
    with notices.repeating(), ThreadPoolExecutor(1) as pool:
        notices.warn("repeated", kind="")
        pool.submit(notices.warn, "new", kind="").result()
    assert caplog.messages == ["new"]
