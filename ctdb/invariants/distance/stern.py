"""Stern's algorithm for a light word: each iteration searches one block of one low level of a random information set.

It proves nothing about lighter words, but each word that it finds is an upper bound, and a lower upper bound makes
every later level cheaper.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ctdb.algebra import matrices
from ctdb.algebra.counting import log_choose
from ctdb.algebra.fields import Symbols
from ctdb.algebra.randomness import Stream
from ctdb.algebra.subspaces import Subspace
from ctdb.invariants.distance.costs import Costs
from ctdb.invariants.distance.cover import InformationSet, elimination_seconds
from ctdb.invariants.distance.impulses import ImpulseBatch, ImpulseSearch
from ctdb.invariants.distance.level_kernels import kernel_to_use
from ctdb.invariants.distance.passes import Pass, TablePass, load_tables_kernel
from ctdb.invariants.distance.shapes import LevelShape, with_best_table
from ctdb.invariants.distance.subcode import Subcode
from ctdb.runtime.work_units import Stop

_LONGEST_ITERATION = 0.1  # seconds
_ENOUGH_MEETINGS = 4.0  # the iterations stop when they should have met any one wanted word this often
_IMPULSE_SHARE = 0.95
_QUICK_STERN = 1.0  # seconds; impulses are not needed where the iterations meet a wanted word in this time
_PLAIN_ITERATIONS = 3  # on sparse checks, a few of Prange's often settle the question, and need no further kernel
_STERN_FIRST = 0.01  # seconds before the first impulse, so that a quick proof need not load their kernels


class SternParameters(NamedTuple):
    """What one iteration does on its information set: it lists the sums of w rows that are zero on `block` columns.

    With w = 1 this is Prange's algorithm, and with no block it is Lee and Brickell's. `stored` and `filtered` are
    as in `LevelShape`.
    """

    seconds: float
    chance: float
    """The probability that one iteration meets a given word of the wanted weight."""
    w: int = 1
    block: int = 0
    stored: int = 0
    filtered: int = 0


@lru_cache(maxsize=256)
def best_parameters(costs: Costs, weight: int, elimination: float) -> SternParameters:
    """The parameters that are likeliest, for their time, to meet a word of this weight."""
    k = costs.k
    checks = costs.checks

    def log_rate(option: SternParameters) -> float:
        supports = log_choose(k, option.w) + log_choose(checks - option.block, weight - option.w)
        return supports - log_choose(k + checks, weight) - math.log(option.seconds)

    prange = SternParameters(elimination + 5e-5, 0)
    options = [prange]
    for w in range(2, min(k, weight, 8) + 1):
        balanced = round(math.log(max(costs.entries(k, w // 2), 1), costs.field.q))  # one entry to a bucket
        blocks = {0, *(min(max(balanced - less, 0), checks, costs.longest_block()) for less in (0, 2, 4))}
        scan = LevelShape(0.0, "scan", 0, weight - w)
        for block in blocks:
            shape = with_best_table(costs, w, checks, scan, block, may_mirror=False)
            if shape.seconds < min(_LONGEST_ITERATION, 200 * elimination):
                seconds = prange.seconds + shape.seconds
                options.append(SternParameters(seconds, 0, w, block, shape.stored, shape.filtered))
    best = max(options, key=log_rate)
    return SternParameters(best.seconds, math.exp(log_rate(best)) * best.seconds, *best[2:])


@dataclass(frozen=True, eq=False)
class SternBatch:
    """A unit of work: some Stern iterations, which return the lightest word of at most `weight` that they meet.

    Each iteration's number is the seed of its information set, so no two batches repeat one.
    """

    space: Subspace
    subcode: Subcode | None
    parameters: SternParameters
    numbers: range
    weight: int
    memory: int = 0

    @property
    def seconds(self) -> float:
        return self.parameters.seconds * len(self.numbers)

    def prepare(self) -> None:
        matrices.row_reduce(self.space.field, self.space.basis[:1])
        if self.parameters.w > 1:
            load_tables_kernel(self.space.field, kernel_to_use(self.space.field))

    def run(self, stop: Stop) -> Symbols:
        best = self.space.basis[:0]
        weight = self.weight
        for number in self.numbers:
            if stop[0]:
                break
            words = self._iterate(number, weight, stop)
            if len(words):
                best = words
                weight = int(np.count_nonzero(words)) - 1
        return best

    def _iterate(self, number: int, weight: int, stop: Stop) -> Symbols:
        field = self.space.field
        _, _, w, block, stored, filtered = self.parameters
        order = Stream("Stern", number).permutation(self.space.n)
        information = InformationSet.first_in(self.space, order)
        rows = Pass(field=field, information=information, w=1, weight=weight, subcode=self.subcode).run(stop)
        if len(rows) or w == 1:
            return rows
        checks = information.checks[np.argsort(order[information.checks])]
        return TablePass(
            field=field, information=information, w=w, weight=weight, block=checks[:block],
            window=checks[block:], allowed=weight - w, stored=stored, filtered=filtered,
            rows=range(stored, self.space.k - w + stored + 1), subcode=self.subcode,
        ).run(stop)  # fmt: skip


class SternSchedule:
    """Schedules batches of Stern iterations of growing size, until a lighter word has become unlikely.

    Where sparse checks allow error impulses, those get most of the time. A round of them counts as an iteration.
    """

    def __init__(self, space: Subspace, subcode: Subcode | None, costs: Costs, iterations: int) -> None:
        self._space = space
        self._subcode = subcode
        self._costs = costs
        self._elimination = elimination_seconds(space)
        self._parameters: SternParameters | None = None
        self._weight = 0
        self._meetings = 0.0  # how often a given word of `_weight` should have been met
        self._on_impulses = 0.0  # the part of `spent` that went to them
        self.impulses = ImpulseSearch.of(space, subcode)
        self.iterations = iterations
        """The number of iterations scheduled so far, those of earlier runs included."""
        self.spent = 0.0
        """The estimated seconds of this run's batches."""

    def next_batch(self, weight: int, budget: float, longest: float) -> SternBatch | ImpulseBatch | None:
        """A batch that looks for words up to `weight` for at most `longest` seconds.

        It is None if that is unlikely to help, or if all the batches together would take over `budget` seconds.
        """
        if budget < self.spent + 4 * self._elimination and not self.impulses:
            return None
        if (
            self.impulses
            and self.iterations < _PLAIN_ITERATIONS
            and self._elimination < min(budget - self.spent, longest)
        ):
            plain = SternParameters(self._elimination, 0)
            return SternBatch(self._space, self._subcode, plain, self._take(0, plain.seconds), weight)
        if weight != self._weight:
            self._weight = weight
            self._meetings = 0.0
        if self._parameters is None or self.spent > 0.01:  # at first the weight falls too fast to plan for each
            self._parameters = best_parameters(self._costs, weight, self._elimination)
        each = self._parameters.seconds
        batch_seconds = min(0.1, longest / 8, self.spent / 4, budget - self.spent)
        if self.impulses and each > _QUICK_STERN * self._parameters.chance and self.spent + each > _STERN_FIRST:
            is_their_turn = self._on_impulses <= _IMPULSE_SHARE * (self.spent + each)
            if is_their_turn and self.impulses.seconds <= min(budget - self.spent, longest):
                return self.impulse_batch(self.impulses, weight, batch_seconds)
        if each > min(budget - self.spent, longest) or self._meetings > _ENOUGH_MEETINGS:
            return None
        numbers = self._take(batch_seconds, each)
        self._meetings += len(numbers) * self._parameters.chance
        return SternBatch(self._space, self._subcode, self._parameters, numbers, weight)

    def impulse_batch(self, search: ImpulseSearch, weight: int, seconds: float) -> ImpulseBatch:
        """A batch of error impulses that looks for words up to `weight`, for about `seconds`."""
        batch = ImpulseBatch(search, self._take(seconds, search.seconds), weight)
        self._on_impulses += batch.seconds
        return batch

    def _take(self, seconds: float, each: float) -> range:
        """The numbers of as many new iterations as fit in `seconds`, and of at least one."""
        count = max(1, int(seconds / each))
        self.iterations += count
        self.spent += count * each
        return range(self.iterations - count, self.iterations)
