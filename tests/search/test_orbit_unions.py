import random
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ctdb.algebra.fields import field_of
from ctdb.search.groups import CyclicGroup, random_split
from ctdb.search.orbit_unions import Cycles, weight_table
from tests import naive


@given(st.sampled_from([(2, 5), (3, 4), (4, 3), (9, 3)]), st.lists(st.integers(1, 255), min_size=1, max_size=3))
def test_the_table_has_the_weight_of_each_message_on_each_run(space, lengths):
    q, k = space
    columns = np.random.default_rng(lengths).integers(q, size=(sum(lengths), k), dtype=np.uint16)
    messages = naive.vectors(q, k)
    runs = np.split(naive.product(q, messages, columns.T), np.cumsum(lengths)[:-1], axis=1)
    table = weight_table(field_of(q), columns, np.array(lengths), messages @ q ** np.arange(k))
    assert np.array_equal(table, [np.count_nonzero(run, axis=1) for run in runs])


@pytest.mark.parametrize(("q", "k", "m"), [(2, 6, 7), (2, 5, 4), (3, 4, 5), (4, 4, 5), (4, 3, 3), (8, 3, 7), (9, 3, 4)])
def test_one_message_of_each_orbit_shows_every_weight_of_a_union_of_orbits(q, k, m):
    field, rng = field_of(q), random.Random(0)
    vectors = naive.vectors(q, k)
    enlarged = 0
    for group in filter(None, (CyclicGroup.random(field, m, k, k, rng) for _ in range(12))):
        cycles = Cycles(group)
        labels, messages = cycles.joined(SimpleNamespace(field=field, random=rng), rng.choice((1, 2)), 12)
        chosen = np.isin(labels, rng.choices(labels[1:], k=3))
        columns = vectors[chosen[cycles.points.orbits_of(vectors)]]
        weights = np.count_nonzero(naive.product(q, vectors, columns.T), axis=1)
        numbers = cycles.points.numbers(vectors)
        assert set(weights[np.isin(numbers, messages)]) == set(weights[numbers > 0])
        enlarged += len(set(labels)) < len(labels)
    assert enlarged


@given(st.dictionaries(st.integers(1, 12), st.integers(0, 4)), st.integers(1, 40))
def test_a_split_has_the_total_and_keeps_to_the_stock(stock, total):
    lengths = random_split(stock, total, random.Random(0))
    assert lengths is None or (sum(lengths) == total and all(lengths.count(x) <= stock[x] for x in lengths))
    assert random_split({**stock, 1: total}, total, random.Random(0))
