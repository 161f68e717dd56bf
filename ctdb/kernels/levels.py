"""One level of the Brouwer-Zimmermann search: the light sums of w = stored + streamed rows of a systematic matrix.

Why it is exact. Up to a scalar, a sum of w rows is x - y in just one way, where x sums its last `streamed` rows, the
first of them (row m) with the factor 1, and y sums any multiples of its first `stored` rows. The sum is zero on a
block of columns exactly when x and y agree there. So each y is put in the bucket of its value on the block, and each
x is compared with its own bucket alone. The rows are taken in order, so when x's turn comes the table holds just the
y whose rows are before row m. With an empty block there is one bucket, and this is the plain scan.

An additive code over GF(r^2) has only the scalars of GF(r). Row m then takes each of its first r + 1 terms.

A binary scan may want only the sums of one parity, which is a linear function of the sum. Each term's parity then
stands in for the block, and there are two buckets. The even x are compared with one, and the odd x with the other.

A sum is in the subcode, if there is one, exactly when x and y have the same syndrome, and is then passed over.
So is an x of three rows or more whose last row is not marked as a leader: an automorphism makes it one that is.

`level_tables` has the terms, the order in which they are summed, and the table.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from ctdb.kernels.bit_slicing import BATCH, LANES, binary_weight, differing, load, lowest_bit, near_lanes, plus
from ctdb.kernels.jit import Array, inlined, kernel_for, signed
from ctdb.kernels.level_tables import (
    FINISHED,
    Buckets,
    Odometer,
    Terms,
    add_prefix,
    advance,
    bucket_of,
    last_terms,
    lay_out,
    reset,
    tabulate,
    write_sum,
)

ANY_PARITY = -1

_Near = tuple[int, int]


class _Finds(NamedTuple):
    """The sums x that wait to be compared, and what is done with a light x - y.

    In the scan they wait in a queue for their bucket. BATCH of them are compared at once, so the table is read once for
    them all. Queue b has the places from b * BATCH on.
    """

    words: Array  # the filtered groups of each waiting x
    pairs: Array  # row t has the terms of waiting x number t, and room for those of a y
    lengths: Array  # of the two queues
    batch: int  # BATCH in the scan, and 1 in the join
    is_odd: np.uint64  # 1 if only the sums of odd parity are wanted
    streamed: int
    allowed: int
    lightest_only: bool
    found: Array


@inlined
def _next_near(
    planes: int, buckets: Buckets, finds: _Finds, words: Array, groups: int, at: int, end: int, limit: int
) -> _Near:
    """`near_lanes`. A constant number of groups lets the compiler keep the words in registers."""
    table = buckets.table
    stride = buckets.stride
    near: _Near
    if finds.batch == 1 and groups == 1:
        near = near_lanes(planes, table, stride, words, 1, at, end, limit, 1)
    elif finds.batch == 1:
        near = near_lanes(planes, table, stride, words, groups, at, end, limit, 1)
    elif groups == 1:
        near = near_lanes(planes, table, stride, words, 1, at, end, limit, BATCH)
    elif groups == 2:
        near = near_lanes(planes, table, stride, words, 2, at, end, limit, BATCH)
    else:
        near = near_lanes(planes, table, stride, words, groups, at, end, limit, BATCH)
    return near[0], near[1]


@inlined
def _sum(p: int, words: int, terms: Terms, pair: Array, first: int, last: int, at: int) -> tuple[int, ...]:
    """The sum of the terms pair[first:last], in so many words from `at` on."""
    total: tuple[int, ...] = load(words, terms.words, pair[first] * terms.size + at)
    for t in range(first + 1, last):
        total = plus(p, total, load(words, terms.words, pair[t] * terms.size + at))
    return total


@inlined
def _weigh(p: int, planes: int, terms: Terms, pair: Array, streamed: int, start: int, end: int) -> int:
    """The weight of x - y in the words start..end-1 of the terms."""
    zero = signed(0)
    weight = 0
    while planes == 1 and start + 4 <= end:  # binary groups are added four at a time
        weight += binary_weight(terms.words, terms.size, pair, start)
        start += 4
    for g in range(start, end, planes):
        x = _sum(p, planes, terms, pair, zero, streamed, g)
        weight += differing(x, _sum(p, planes, terms, pair, streamed, len(pair), g))
    return weight


@inlined
def _compare(
    p: int, planes: int, terms: Terms, buckets: Buckets, finds: _Finds, queue: int, waiting: int, bucket: np.uint64,
    count: int, limit: int, stop: Array,
) -> tuple[int, int]:  # fmt: skip
    """Compare the x in a queue with a bucket, and record each light x - y. Returns the new `count` and `limit`."""
    at = signed(buckets.starts[bucket])
    end = signed(buckets.ends[bucket])
    start = signed(0 if buckets.block else planes)
    words = finds.words[queue * BATCH * (terms.width - planes) :]
    while at < end and count <= len(finds.found) and not stop[0]:
        at, mask = _next_near(planes, buckets, finds, words, terms.filtered, at, end, min(limit, finds.allowed))
        while mask:
            bit = lowest_bit(mask)
            mask &= mask - 1
            entry = at + bit % LANES
            if entry >= end or bit // LANES >= waiting:
                continue
            pair = finds.pairs[queue * BATCH + bit // LANES]
            name = signed(buckets.table[buckets.names + entry])
            for t in range(finds.streamed, len(pair)):
                pair[t] = name & (1 << buckets.bits) - 1
                name >>= buckets.bits
            weight = _weigh(p, planes, terms, pair, finds.streamed, start, terms.weighed)
            if weight <= limit and (
                terms.weighed == terms.size or _weigh(p, planes, terms, pair, finds.streamed, terms.weighed, terms.size)
            ):
                count = _record(pair, finds.found, 0 if finds.lightest_only else count)
                limit = weight - 1 if finds.lightest_only else limit
        at += LANES
    return count, limit


@inlined
def _record(pair: Array, found: Array, count: int) -> int:
    """Put a sum in found[count], if there is room. Returns the new count."""
    if count < len(found):
        for t in range(len(pair)):
            found[count, t] = pair[t]
    return count + 1


@inlined
def _stream(
    p: int, planes: int, terms: Terms, buckets: Buckets, finds: _Finds, odometer: Odometer,
    prefixes: int, count: int, limit: int, stop: Array,
) -> tuple[int, int]:  # fmt: skip
    """Compare each x with its bucket, for `prefixes` prefixes from the present one on, or for all if that is -1.

    Returns the new `count` and `limit`.
    """
    depth = odometer.depth
    changed = signed(0)
    while changed != FINISHED and prefixes and count <= len(finds.found) and not stop[0]:
        add_prefix(p, planes, terms, changed, depth, terms.width)
        prefix = load(planes, terms.sums, depth * terms.width)
        low, high = last_terms(terms, odometer)
        if depth > 1 and not terms.leads[terms.chosen[1]]:
            high = low
        for term in range(low, high):
            bucket = bucket_of(p, planes, terms, buckets, prefix, term) ^ finds.is_odd
            if buckets.starts[bucket] == buckets.ends[bucket]:
                continue
            queue = 0 if finds.batch == 1 else signed(bucket)
            waiting = 0 if finds.batch == 1 else finds.lengths[queue]
            place = queue * BATCH + waiting
            write_sum(p, planes, terms, depth, term, finds.words, place * (terms.width - planes), 1)
            if finds.batch > 1:  # otherwise the row is `terms.chosen` itself
                for t in range(depth):
                    finds.pairs[place, t] = terms.chosen[t]
                finds.lengths[queue] = (waiting + 1) % BATCH
            finds.pairs[place, depth] = term
            waiting += 1
            if waiting == finds.batch:
                count, limit = _compare(p, planes, terms, buckets, finds, queue, waiting, bucket, count, limit, stop)
        changed = advance(terms, odometer)
        prefixes -= 1
    for queue in range(2):
        waiting = finds.lengths[queue]
        if finds.batch > 1 and waiting:
            finds.lengths[queue] = 0
            bucket = np.uint64(queue)
            count, limit = _compare(p, planes, terms, buckets, finds, queue, waiting, bucket, count, limit, stop)
    return count, limit


@inlined
def _bit_length(number: int) -> int:
    bits = 0
    while number >> bits:
        bits += 1
    return bits


@cache
def level_kernel(q: int, characteristic: int, planes: int) -> Callable[..., int]:
    """The kernel for GF(q), with the field's sizes as constants. For q = 0 it takes them as arguments."""

    @kernel_for(q)
    def search(
        words: Array, leads: Array, groups: int, weighed: int, filtered: int, stored: int, streamed: int, firsts: int,
        block: int, parity: int, multiplier: np.uint64, first: int, last: int, resume: Array, prefixes: int,
        limit: int, allowed: int, lightest_only: bool, starts: Array, ends: Array, table: Array, sums: Array,
        waiting: Array, pairs: Array, lengths: Array, found: Array, stop: Array, any_q: int, any_p: int,
    ) -> int:  # fmt: skip
        """Find the sums with row m in first..last-1 that are zero on the block and have at most `limit` check
        symbols, at most `allowed` of them in the filtered groups. `parity` is 0, 1 or ANY_PARITY.

        `starts`, `ends`, `sums` and `lengths` come in as zeros. `waiting`, `pairs` and `lengths` are room for `_Finds`,
        and `pairs` has one more row, for the odometer. If `resume` is not empty, x starts from that prefix and takes
        `prefixes` of them. Each find is a row of `found`: x's terms, then y's. With `lightest_only`, each find lowers
        the limit and replaces the one before. Returns their number, or more than len(found) if there are too many.
        Setting stop[0] abandons the search.
        """
        units = (q or any_q) - 1
        p = characteristic if q else any_p
        k = len(leads) // units
        chosen = pairs[0 if block else 2 * BATCH]
        terms = Terms(
            words, groups * planes, weighed * planes, leads, units, filtered, chosen, sums, (1 + filtered) * planes
        )
        stride = len(table) // (filtered * planes + 1)
        names = filtered * planes * stride
        shift = np.uint64(65 - _bit_length(len(starts)))
        buckets = Buckets(table, stride, names, _bit_length(k * units), starts, ends, block, multiplier, shift)
        # Each is passed on in a call of its own, so that the compiler knows the size of its batch.
        of_join = _Finds(waiting, pairs, lengths, signed(1), np.uint64(0), streamed, allowed, lightest_only, found)
        is_odd = np.uint64(parity == 1)
        of_scan = _Finds(waiting, pairs, lengths, signed(BATCH), is_odd, streamed, allowed, lightest_only, found)

        if block or parity != ANY_PARITY:  # a single bucket starts the table, whatever its size
            for top in range((stored - 1) * units, (last - 1) * units):
                tabulate(p, planes, terms, buckets, stored, top, np.bool_(True), stop)
            if not block:  # so that no vector of the second bucket lies across two cache lines
                ends[0] += -ends[0] % LANES
            lay_out(buckets)

        count = signed(0)
        for m in range(stored, last):
            for top in range((m - 1) * units, m * units):
                tabulate(p, planes, terms, buckets, stored, top, np.bool_(False), stop)
            if m < first:
                continue
            odometer = Odometer(streamed - 1, (m + 1) * units, k * units)
            for first_term in range(m * units, m * units + firsts):
                chosen[0] = first_term
                reset(terms, odometer, signed(0))
                for t in range(1, len(resume)):
                    chosen[t] = resume[t]
                steps = prefixes if len(resume) else -1
                if block or not q:  # the shared kernel has one call, which is quicker to compile
                    finds = of_join if block else of_scan
                    count, limit = _stream(p, planes, terms, buckets, finds, odometer, steps, count, limit, stop)
                else:
                    count, limit = _stream(p, planes, terms, buckets, of_scan, odometer, steps, count, limit, stop)
            if count > len(found):
                break
        return count

    return search
