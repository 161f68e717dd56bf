"""The method `orbits`, for small k: a tabu search for a union of orbits of a prescribed group, as the columns.

Messages in one orbit of the transposed group have codewords of equal weight.
So a table with a row for each orbit of points and a column for each orbit of messages gives every weight.
"""

from __future__ import annotations

import math

import numpy as np

from ctdb.algebra.bit_slicing import sliced
from ctdb.algebra.fields import Field, Symbols
from ctdb.search.context import SearchContext, Target
from ctdb.search.groups import CyclicGroup, orders, random_subset
from ctdb.search.points import PointOrbits, most_vectors

_STEPS_PER_SECOND = 4e8


def tabu_search(
    context: SearchContext, weights: np.ndarray, deficits: np.ndarray, ranges: np.ndarray, seconds: float
) -> np.ndarray | None:
    """Choose a row of `weights` from each range so that their sum is at least `deficits`, or return None."""
    from ctdb.kernels import orbits as kernels

    chosen = np.array([context.random.randrange(low, high) for low, high in ranges])
    watched = context.random.choice((48, 128, 384))
    budget = int(seconds * _STEPS_PER_SECOND)
    by_word = np.ascontiguousarray(weights.T)
    state = context.random_state()
    is_found = kernels.tabu_search(weights, by_word, deficits.astype(np.int16), chosen, ranges, watched, budget, state)
    return chosen if is_found else None


def _spans(field: Field, blocks: Symbols) -> np.ndarray:
    """For each block of rows, all their linear combinations, bit-sliced and indexed by the message's number."""
    count, _, m = blocks.shape
    words = np.zeros((count, 1, m), np.uint16)
    for row in blocks.transpose(1, 0, 2):
        multiples = field.multiply(field.elements[None, :, None], row[:, None])
        words = field.add(multiples[:, :, None], words[:, None]).reshape(count, -1, m)
    rows = sliced(field, words.reshape(-1, m), field.exp[:1], np.arange(m))
    return rows.reshape(count, -1, *rows.shape[1:])


def _weights(group: CyclicGroup, points: Symbols, lengths: np.ndarray, messages: np.ndarray) -> np.ndarray:
    """The table whose entry [c, i] is the weight of the codeword of message i on the orbit of point c.

    A message is split in two. The weight is the distance between one half's word and the negative of the other's.
    """
    from ctdb.kernels import orbits as kernels

    field, m = group.binomial.field, group.binomial.m
    half = points.shape[1] // 2
    blocks = group.companion.powers(points, m) * (np.arange(m) < lengths[:, None])[:, :, None]
    blocks = blocks.transpose(0, 2, 1)
    low = _spans(field, blocks[:, :half])
    high = _spans(field, field.negate(blocks[:, half:]))
    weights = np.empty((len(points), len(messages)), np.uint8)
    kernels.pair_distances(low, high, messages % field.q**half, messages // field.q**half, weights)
    return weights


def _choose_group(context: SearchContext, target: Target, most_words: float) -> CyclicGroup | None:
    """A random group with at most about `most_words` orbits of messages. Orders that divide n are preferred."""
    n, k, _ = target
    words = context.q**k / (context.q - 1)
    fitting = [m for m in orders(context.field, k) if 2 * m <= n and words / m <= most_words and n <= 32 * m]
    odds = [m * (4 if n % m == 0 else 2 if n % m <= 2 else 1 if n % m <= m // 2 else 0.2) for m in fitting]
    for m in context.random.choices(fitting, odds, k=8) if fitting else ():
        if group := CyclicGroup.random(context.field, m, k, n // m, context.random):
            return group
    return None


def attempt(context: SearchContext) -> None:
    """Choose a target of small dimension, and search for it with one random group after another."""
    field = context.field
    size = min(most_vectors(context.field), context.attempt_seconds * 2e7)
    largest = math.log(size + 1, field.q)
    targets = context.sample(12, lambda n, k, d: (k > 2) & (k <= largest) & (2 * k <= n + 4))
    target = context.pick("orbits", targets, lambda n, k, d: field.q**k / 1e6)
    budget = context.attempt_seconds
    while target and budget > 0 and context.targets[target[:2]]:
        context.job.check()
        group = _choose_group(context, target, context.attempt_seconds * 3e5)
        budget -= _search(context, target, group) if group else budget


def _search(context: SearchContext, target: Target, group: CyclicGroup) -> float:
    """Search for the target among the unions of one group's orbits. Return an estimate of the seconds spent."""
    field = context.field
    rng = context.random
    n, k, d = target
    m = group.binomial.m
    points = PointOrbits(field, group.companion.matrix)
    messages = PointOrbits(field, group.companion.matrix.T)
    numbers = messages.first_numbers(slice(1, None))
    seconds = 2e-3 + 2e-8 * len(points.labels)
    # Split the length n into `count` full orbits and some short ones. The search chooses an orbit for each.
    whole = n // m - (n // m > 2 and rng.random() < 0.3)
    short = np.unique(points.lengths[1:])[:-1].tolist()
    short = [length for length in short for _ in range(min(2 * int(np.sum(points.lengths == length)), 8))]
    for count in (whole, n // m, n // m - 1):
        if (extra := random_subset(short, n - count * m, rng)) is not None:
            break
    else:
        return seconds
    slots = np.array([m] * count + [short[i] for i in extra])
    room = int(max(64, min(4096, context.attempt_seconds * 1e8 / (len(numbers) + 6 * m * field.q ** (k - k // 2)))))
    pools = [np.flatnonzero(points.lengths == length) for length in np.unique(slots)]
    if not all(map(len, pools)):
        return seconds
    pools = [pool[rng.sample(range(len(pool)), min(len(pool), room))] for pool in pools]
    candidates = np.concatenate(pools)
    lengths = points.lengths[candidates]
    vectors = points.vectors(candidates)
    ranges = np.column_stack([lengths.searchsorted(slots), lengths.searchsorted(slots, "right")])
    weights = _weights(group, vectors, lengths, numbers)
    seconds += 3e-9 * weights.size
    searching = min(context.attempt_seconds, 0.01 + 5 * seconds)
    if (chosen := tabu_search(context, weights, np.full(len(numbers), d), ranges, searching)) is not None:
        context.offer(group.code(vectors[sorted(chosen, key=lambda c: -lengths[c])]), d)
    return seconds + searching
