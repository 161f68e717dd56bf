"""Codes that are held by their sparse checks, from a file to the database and back. The limits are lowered."""

import sqlite3
import sys

import numpy as np
import pytest
import scipy.io
import scipy.sparse

import ctdb
from ctdb import limits
from ctdb.algebra import peeling
from ctdb.algebra.sparse_subspaces import SparseSubspace
from ctdb.invariants import registry
from ctdb.invariants.distance import search

SHIFTS = [[1, 2, 4, 8, 16], [5, 10, 20, 9, 18], [25, 19, 7, 14, 28]]


@pytest.fixture
def dense():
    """Tanner's [155, 64] code, made under the usual limits."""
    return ctdb.quasi_cyclic_ldpc_code(SHIFTS, 31)


@pytest.fixture
def checks(dense, monkeypatch):
    """Its checks. From here on, neither they nor its generator matrix may be dense."""
    matrix = scipy.sparse.csr_array(dense._given_checks.astype(float))
    usual = limits.MAX_ENTRIES
    monkeypatch.setattr(limits, "MAX_ENTRIES", 5000)
    monkeypatch.setattr(limits, "SPARSITY", 10)
    monkeypatch.setattr(search, "_IMPULSE_SECONDS", 0.02)
    yield matrix
    for name, module in list(sys.modules.items()):  # one that was first imported meanwhile has copied the limit
        if name.startswith("ctdb.") and "MAX_ENTRIES" in vars(module):
            module.MAX_ENTRIES = usual


@pytest.fixture
def db(tmp_path, checks):
    with ctdb.Database(tmp_path / "long.sqlite", atlas=False) as database:
        database.add(ctdb.LinearCode.from_parity_check(2, checks), name="long")
        yield database


def test_every_source_gives_the_label_of_the_dense_code(dense, checks, tmp_path):
    code = ctdb.quasi_cyclic_ldpc_code(SHIFTS, 31)
    for suffix in ("alist", "mtx", "json"):
        ctdb.write_codes(code, tmp_path / f"h.{suffix}", parity_check=suffix == "mtx")
    scipy.sparse.save_npz(tmp_path / "h.npz", checks)
    scipy.io.savemat(tmp_path / "h.mat", {"H": checks})
    scipy.io.savemat(tmp_path / "logical.mat", {"H": checks.astype(bool)})
    (tmp_path / "h.qc").write_text("5 3 31\n" + "".join(" ".join(map(str, row)) + "\n" for row in SHIFTS))
    for path in tmp_path.iterdir():
        (entry,) = ctdb.read_codes(path, parity_check=True)
        assert isinstance(entry.code._space, SparseSubspace)
        assert entry.code.label == dense.label
        assert entry.code._space.given_checks == dense._space.given_checks


def test_a_loaded_code_encodes_and_decodes_as_the_dense_one_with_no_new_elimination(dense, db, monkeypatch):
    db.build(f"quasi_cyclic_ldpc_code({SHIFTS}, 31)")
    monkeypatch.delattr(peeling, "first_information_set")
    code = db.code("long")
    message = np.arange(64) % 3 % 2
    (encoded,) = ctdb.encode_many(code, [message])
    assert encoded.codeword == dense.encode(message).tolist() == code.encode(message).tolist()
    received = [None, *(np.array(encoded.codeword) ^ (np.arange(155) % 40 == 7))[1:].tolist()]
    decoded = ctdb.decode(code, received)
    assert (decoded.codeword, decoded.message) == (encoded.codeword, message.tolist())
    assert decoded.method == "belief-propagation"
    assert code._space.lightest_row.tolist() == dense.distance_bounds.witness


def test_it_is_verified_and_merged(db, tmp_path):
    assert db.get("long").generator is None
    assert db.verify().ok
    with ctdb.Database(tmp_path / "other.sqlite", atlas=False) as other:
        merged = other.merge(tmp_path / "long.sqlite")
        assert (merged.added, merged.problems) == (1, [])
        assert other.code("long") == db.code("long")


@pytest.mark.parametrize("place", [0, 25, 45, 70, 93, 98, 200, -1])
def test_a_changed_byte_is_found(db, tmp_path, place):
    with sqlite3.connect(tmp_path / "long.sqlite") as connection:
        data = bytearray(connection.execute("SELECT matrix FROM codes").fetchone()[0])
        data[place] ^= 1
        connection.execute("UPDATE codes SET matrix = ?", [bytes(data)])
    connection.close()
    assert db.verify().problems


@pytest.mark.parametrize("name", [name for name in registry.defined_for("linear") if name not in ("girth", "distance")])
def test_an_invariant_stops_with_a_reason(db, name):
    (computed,) = db.compute_stream("long", name)
    assert "past the limit" in computed.invariants[name].reason
    assert db.verify()


def test_the_checks_alone_give_the_girth_and_the_distance(db):
    """Tanner's code has girth 8 and distance 20."""
    (computed,) = db.compute_stream("long", ["girth", "distance"])
    assert (computed.invariants["girth"].value, computed.d_lower, computed.d_upper) == (8, 20, 20)
    assert db.verify(deep=True)


def test_a_distance_that_the_checks_do_not_reach_stops_with_a_reason(checks, monkeypatch):
    monkeypatch.setattr(search.ClusterLevels, "level_seconds", lambda levels, weight: 1e9 if weight > 8 else 1e-4)
    result = ctdb.LinearCode.from_parity_check(2, checks).compute("distance")
    assert (result.lower, result.upper) == (9, 20)
    assert "past the limit" in result.reason


@pytest.mark.parametrize(("name", "value"), [("properties", ["lcd"]), ("hull-dimension", 3), ("dual-distance", 5)])
def test_a_value_that_cannot_be_checked_is_a_fault(db, name, value):
    (fault,) = registry.faults(name, db.code("long")._space, {name: ctdb.Result.exact(value, "a guess")})
    assert fault.startswith("it cannot be checked")


@pytest.mark.parametrize(
    "use",
    [
        lambda code: code.generator_matrix,
        lambda code: code.dual(),
        lambda code: code.puncture([0]),
        lambda code: ctdb.export_codes(code, "magma", parity_check=True),
        lambda code: ctdb.export_codes(code, "matrix-market"),
        lambda code: ctdb.decode(code, [0] * 155, method="syndrome"),
    ],
)
def test_what_needs_the_dense_matrix_says_so(checks, use):
    with pytest.raises(ctdb.ComputationError, match="needs the dense"):
        use(ctdb.LinearCode.from_parity_check(2, checks))
