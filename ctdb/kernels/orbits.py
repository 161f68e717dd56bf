"""Kernels for searches among the orbits of a cyclic group on the points of a small vector space.

A vector has two forms. Its number is the integer whose digits in base p are its coordinates over GF(p).
Its packed form holds, one to a byte, the digits of that number in base `base`, the largest power of p up to 256.
Packed vectors are added byte by byte, with the table `sums`. In characteristic 2 the two forms are equal.

These kernels only propose codes. The distance of each is proved afterwards.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from ctdb.kernels.bit_slicing import differing, load, plus, store
from ctdb.kernels.jit import Array, helper, kernel, kernel_for, signed


@helper
def _add(sums: Array, x: int, y: int) -> int:
    """The sum of two packed vectors."""
    if len(sums) == 256:
        return x ^ y
    total = 0
    for shift in (0, 8, 16, 24):
        total |= signed(sums[x >> shift & 255, y >> shift & 255]) << shift
    return total


@helper
def _number(base: int, x: int) -> np.uint64:
    """The number of a packed vector."""
    return np.uint64((x & 255) + base * ((x >> 8 & 255) + base * ((x >> 16 & 255) + base * (x >> 24 & 255))))


@helper
def random_below(state: Array, bound: int) -> int:
    """A random integer below `bound`, from the upper bits of Knuth's linear congruential generator."""
    state[0] = state[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return signed((state[0] >> np.uint64(32)) * np.uint64(bound) >> np.uint64(32))


@kernel
def tabulate_map(sums: Array, p: int, images: Array, table: Array) -> None:
    """Fill table[number] with each vector's packed image under the linear map that sends the basis to `images`."""
    size = 1
    for image in images:
        for number in range(size, size * p):
            table[number] = _add(sums, signed(table[number - size]), signed(image))
        size *= p


@kernel
def label_orbits(
    base: int, identity: Array, step: Array, scale: Array, labels: Array, firsts: Array, lengths: Array
) -> int:
    """Number the orbits of the group that a matrix and the scalars generate, and return how many there are.

    `identity`, `step` and `scale` are tables from `tabulate_map`: of the identity, the matrix and a primitive scalar.
    labels[number] becomes each vector's orbit. The zero vector has orbit 0.
    firsts[orbit] becomes the orbit's first vector, packed, and lengths[orbit] its number of projective points.
    """
    count = 1
    for first in range(1, len(labels)):
        if labels[first]:
            continue
        point = np.uint64(first)
        length = 0
        while not labels[point]:
            multiple = point
            while not labels[multiple]:
                labels[multiple] = count
                multiple = _number(base, signed(scale[multiple]))
            point = _number(base, signed(step[point]))
            length += 1
        firsts[count] = identity[first]
        lengths[count] = length
        count += 1
    return count


@helper
def _fits(
    sums: Array, base: int, labels: Array, depths: Array, columns: Array, units: int, d: int, work: Array
) -> bool:
    """Whether an orbit can join the chosen columns so that any d - 1 columns stay independent.

    It cannot if a combination of j of its points is also a combination of at most d - 1 - j chosen columns.
    By symmetry, the orbit's first point may be taken to be among the j. The caller has checked j = 1.
    The number of combinations tried is added to work[1, d].
    """
    stack, partial = work[0], work[1]
    partial[0] = columns[0]
    stack[0] = 0
    for size in range(2, min(d - 1, len(columns) // units) + 1):
        t = 1
        stack[1] = units - 1
        while t:
            stack[t] += 1
            if stack[t] == len(columns):
                t -= 1
                continue
            partial[t] = _add(sums, partial[t - 1], signed(columns[stack[t]]))
            partial[d] += 1
            if t < size - 1:
                t += 1
                stack[t] = stack[t - 1] // units * units + units - 1
            elif depths[labels[_number(base, partial[t])]] < d - size:
                return False
    return True


@kernel
def first_fit(
    sums: Array,
    base: int,
    units: int,
    step: Array,
    scale: Array,
    labels: Array,
    firsts: Array,
    lengths: Array,
    d: int,
    given: Array,
    pool: Array,
    goal: int,
    budget: int,
    state: Array,
    best: Array,
) -> tuple[int, int]:
    """Greedily choose many orbits in which any d - 1 points are independent, as columns of a parity-check matrix.

    A pass keeps the `given` orbits and a random part of those from an earlier pass.
    It then goes through `pool` from a random place, and takes each orbit that fits.
    depths[orbit] is the least number of chosen columns whose span holds that orbit's vectors, if it is below d - 1.

    The search stops at `goal` points or after `budget` steps. It leaves the largest choice in `best`, and returns
    its numbers of orbits and of points.
    """
    depths = np.empty(len(firsts), np.uint8)
    columns = np.empty(lengths.max() * units, np.int64)
    work = np.zeros((2, d + 1), np.int64)
    current = np.empty(len(best), np.int32)
    trial = np.empty(len(best), np.int32)
    overrun = 10 * budget  # how far a pass that is under way may exceed the budget
    held, held_points = 0, 0  # the orbits and the points in `current`
    best_count, best_points = 0, 0
    stale = 0  # the passes since `current` last grew
    while budget > 0 and best_points < goal:
        depths[:] = 255
        depths[0] = 0
        count, points = 0, 0
        for i in range(len(given), held):  # shuffle, so that a prefix is a random part
            j = i + random_below(state, held - i)
            current[i], current[j] = current[j], current[i]
        free = held - len(given)
        kept = max(
            len(given), held - 1 - random_below(state, max(1, min(free, 2 + random_below(state, free // 2 + 1))))
        )
        if stale > 100:
            kept = len(given)
            held_points = 0
            stale = 0
        start = random_below(state, len(pool))
        for turn in range(kept + len(pool)):
            if turn < kept:
                orbit = given[turn] if turn < len(given) else current[turn]
            else:
                at = start + turn - kept
                orbit = pool[at if at < len(pool) else at - len(pool)]
                if depths[orbit] < d - 1:
                    continue
            # List the orbit's vectors, with the multiples of each point together.
            size = lengths[orbit] * units
            point = signed(firsts[orbit])
            for i in range(size):
                if i % units == 0 and i:
                    point = signed(step[_number(base, columns[i - units])])
                columns[i] = point
                point = signed(scale[_number(base, point)])
            budget -= 3 * size
            if turn >= kept and not _fits(sums, base, labels, depths, columns[:size], units, d, work):
                continue
            for depth in range(d - 2):
                budget -= len(depths) // 8
                for source in range(len(depths)):
                    if depths[source] == depth:
                        budget -= size
                        for i in range(size):
                            target = labels[_number(base, _add(sums, signed(firsts[source]), columns[i]))]
                            depths[target] = min(depths[target], depth + 1)
            trial[count] = orbit
            count += 1
            points += lengths[orbit]
            if count == len(best) or points >= goal or budget < -overrun:
                break
        budget -= len(pool) // 2 + 100 + work[1, d]
        work[1, d] = 0
        stale = 0 if points > held_points else stale + 1
        if points >= held_points:
            held, held_points = count, points
            for i in range(count):
                current[i] = trial[i]
        if points > best_points:
            best_count, best_points = count, points
            for i in range(count):
                best[i] = trial[i]
    return best_count, best_points


@cache
def weights_kernel(q: int, p: int, planes: int) -> Callable[..., None]:
    """The kernel that tabulates weights over GF(q), with the field's sizes as constants."""

    @kernel_for(q)
    def orbit_weights(
        bases: Array, owners: Array, half: int, lows: Array, highs: Array, sums: Array, weights: Array
    ) -> None:
        """For each code c of at most 64 places, add the weight of the word of message i to weights[owners[c], i].

        bases[c] spans the code over GF(p), bit-sliced. `sums` gets all the combinations of its first `half` rows, and
        then the negatives of those of the others. Word i is the difference of the entries lows[i] and highs[i].
        """
        for c in range(len(bases)):
            start, size = 0, planes
            for row in range(bases.shape[1] // planes):
                if row == half:
                    start, size = size, planes
                step = load(planes, bases[c], row * planes)
                for _ in range(p - 2 if start else 0):
                    step = plus(p, step, load(planes, bases[c], row * planes))
                for at in range(start + size, start + size * p, planes):
                    store(sums, at, 1, plus(p, load(planes, sums, at - size), step))
                size *= p
            total = weights[owners[c]]
            for i in range(len(total)):
                total[i] += differing(load(planes, sums, lows[i] * planes), load(planes, sums, highs[i] * planes))

    return orbit_weights


@kernel
def tabu_search(
    by_candidate: Array,
    by_word: Array,
    lacking: Array,
    chosen: Array,
    ranges: Array,
    watched: int,
    budget: int,
    state: Array,
) -> bool:
    """Choose a candidate from ranges[slot] for each slot, so that every word gains the weight that it is lacking.

    by_candidate[c, i] and by_word[i, c] are both the weight that candidate c gives word i.
    A step replaces one chosen candidate, so as to leave the least shortfall on the `watched` words that lack most.
    A word counts for more the longer it has fallen short. A candidate that leaves is tabu for a few steps.

    The result says whether `chosen` is a solution. `lacking` is overwritten.
    """
    words = len(lacking)
    importance = np.ones(words, np.int16)
    tabu_until = np.zeros(len(by_candidate), np.int64)
    costs = np.empty(len(by_candidate), np.int32)
    needs = np.empty(words, np.int16)
    counts = np.empty(256, np.int32)
    for c in chosen:
        for i in range(words):
            lacking[i] -= by_candidate[c, i]
    step = 0
    while budget > 0:
        step += 1
        short = 0
        for i in range(words):
            short += lacking[i] > 0
            importance[i] = min(importance[i] + (lacking[i] > 0), 100)
        if not short:
            return True
        if step % 16 == 0:
            for i in range(words):
                importance[i] = (3 * importance[i] + 2) // 4
        least = 2**31
        best_slot = 0
        best_candidate = chosen[0]
        first = random_below(state, len(chosen))
        for turn in range(min(len(chosen), 6)):
            slot = (first + turn) % len(chosen)
            low, high = ranges[slot, 0], ranges[slot, 1]
            if high - low < 2:
                budget -= 10
                continue
            leaving = by_candidate[chosen[slot]]
            cost = costs[low:high]
            for i in range(words):
                needs[i] = min(max(lacking[i] + leaving[i], 0), 255)
            # From a sample, find the need `cut` that about `watched` words reach.
            counts[:] = 0
            sampled = 1 + words // 2048
            for i in range(0, words, sampled):
                counts[needs[i]] += sampled
            cut = 255
            taken = counts[255]
            while cut > 1 and taken < watched:
                cut -= 1
                taken += counts[cut]
            cost[:] = 0
            for i in range(words):
                if needs[i] >= cut:
                    row = by_word[i, low:high]
                    need = np.uint8(needs[i])
                    factor = np.int32(importance[i])
                    for c in range(len(cost)):
                        cost[c] += factor * np.int32(np.uint8(max(need, row[c]) - row[c]))
            budget -= words + taken * (len(cost) // 12 + 8) + len(cost) + 100
            offset = random_below(state, len(cost))
            for at in range(len(cost)):
                c = at + offset if at + offset < len(cost) else at + offset - len(cost)
                if cost[c] < least and tabu_until[low + c] < step and low + c != chosen[slot]:
                    least = cost[c]
                    best_slot = slot
                    best_candidate = low + c
        tabu_until[chosen[best_slot]] = step + 2 + random_below(state, 4)
        leaving = by_candidate[chosen[best_slot]]
        entering = by_candidate[best_candidate]
        for i in range(words):
            lacking[i] += np.int16(leaving[i]) - np.int16(entering[i])
        chosen[best_slot] = best_candidate
    return False
