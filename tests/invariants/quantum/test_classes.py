import itertools

import igraph
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ctdb
from tests.invariants.distance.test_symplectic import local_change, random_stabilizer

GATES = [x + z for x, z in itertools.permutations("XYZ", 2)]


def graph_state(graph):
    return ctdb.stabilizer_code(2, np.hstack([np.eye(graph.vcount(), dtype=int), graph.get_adjacency().data]))


def moved(paulis, permutation, cliffords):
    """By the definition: Y is the product of X and Z, so it goes to the third letter."""
    letters = [dict(zip("IXZY", ["I", *gate, *(set("XYZ") - set(gate))], strict=True)) for gate in cliffords]
    return ["".join(new[row[j]] for j, new in zip(permutation, letters, strict=True)) for row in paulis]


def test_the_classes_of_connected_graph_states_are_counted_by_oeis_a090899():
    graphs = [graph for graph in map(igraph.Graph.Atlas, range(1, 209)) if graph.is_connected()]
    classes = {(graph.vcount(), graph_state(graph).compute("class").value) for graph in graphs}
    assert np.bincount([n for n, _ in classes]).tolist() == [0, 1, 1, 1, 2, 4, 11]


@given(st.integers(0, 2**32))
def test_a_disguised_code_is_mapped_back(seed):
    rng = np.random.default_rng(seed)
    n = rng.integers(1, 16)
    rows = random_stabilizer(rng, 2, n, rng.integers(n), rng.choice([1, 0.3]))
    order = rng.permutation(n)
    first = ctdb.stabilizer_code(2, rows)
    second = ctdb.stabilizer_code(2, local_change(rng, 2, rows)[:, [*order, *order + n]])
    d = first.minimum_distance()
    answer = ctdb.equivalent(first, second)
    assert ctdb.stabilizer_code(2, moved(first.paulis(), answer.permutation, answer.cliffords)) == second
    assert second.d == d


@given(st.integers(0, 2**32))
def test_three_qubits_against_trying_every_map(seed):
    rng = np.random.default_rng(seed)
    k = rng.integers(3)
    first, second = (random_stabilizer(rng, 2, 3, k, 0.5) for _ in range(2))
    span = np.array(list(itertools.product(range(2), repeat=3 - k))) @ second % 2
    words = {"".join("IXZY"[x + 2 * z] for x, z in word.reshape(2, 3).T) for word in span}
    codes = [ctdb.stabilizer_code(2, rows) for rows in (first, second)]
    paulis = codes[0].paulis()
    maps = itertools.product(itertools.permutations(range(3)), itertools.product(GATES, repeat=3))
    assert ctdb.equivalent(*codes).equivalent == any(words.issuperset(moved(paulis, *map_)) for map_ in maps)


def test_stored_codes_are_compared_and_thinned_out():
    with ctdb.Database(":memory:", atlas=False) as db:
        for rows in (["XXXX", "ZZZZ"], ["XYXY", "ZZYX"], ["XXII", "ZZZZ"]):
            last = db.add(ctdb.stabilizer_code(2, rows))
        first, *_ = distinct = db.query(quantum=True, distinct=True, sort="added")
        assert len(distinct) == 2
        assert db.equivalent(first, last).equivalent is False
        assert db.equivalent(first, db.build("hamming_code(2, 2)")).invariant == "kind"
        assert db.verify()


def test_other_fields_are_refused():
    code = ctdb.stabilizer_code(3, [[1, 1, 0, 0]])
    with pytest.raises(ctdb.InputError, match="only for qubits"):
        ctdb.equivalent(code, code)
