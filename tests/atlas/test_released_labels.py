"""Users have been shown the labels of each release's atlas, so `stored(...)` must go on resolving them."""

import random
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

from ctdb import Database
from ctdb.atlas import code_files
from ctdb.search.grow_atlas.atlas_folder import published_labels

FIRST_RELEASE = Path(__file__).parent / "fixtures" / "first-release.sqlite"
"""A new database, as the first release made it, but with only a sample of its 4,869 atlas codes."""


def test_every_released_label_resolves_after_an_upgrade(tmp_path):
    path = shutil.copy(FIRST_RELEASE, tmp_path)
    with closing(sqlite3.connect(path)) as connection:
        installed = [label for (label,) in connection.execute("SELECT label FROM codes")]
    published = published_labels(code_files.ATLAS)
    assert len(published) >= 4869
    assert set() < set(installed) <= set(published)
    with Database(path) as db:
        with closing(sqlite3.connect(path)) as connection:
            assert {label for (label,) in connection.execute("SELECT label FROM codes")} >= set(published)
        for label in installed + random.Random(0).sample(published, 10):
            assert db.build(f'stored("{label}")', compute=False).label == label
