import pytest

from ctdb.atlas import code_files
from ctdb.database import Database
from tests.atlas.samples import sample_atlas_codes


@pytest.fixture
def atlas_folder(tmp_path, monkeypatch):
    """A small atlas in place of the shipped one."""
    folder = tmp_path / "atlas"
    for q in (2, 3):
        code_files.write_atlas_codes(q, [entry for entry in sample_atlas_codes() if entry.q == q], folder)
    monkeypatch.setattr(code_files, "ATLAS", folder)
    monkeypatch.setattr(code_files, "catalogue_codes", list)
    return folder


@pytest.fixture
def with_atlas(tmp_path, atlas_folder):
    with Database(tmp_path / "codes.sqlite") as database:
        yield database


@pytest.fixture
def bare(tmp_path):
    with Database(tmp_path / "codes.sqlite", atlas=False) as database:
        yield database
