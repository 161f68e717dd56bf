"""The choice of how to raise the lower bound: by which plan, by clusters, or by enumerating the code."""

from __future__ import annotations

import math
from dataclasses import replace

from ctdb.algebra.sparse_subspaces import SparseSubspace
from ctdb.algebra.subspaces import Subspace
from ctdb.invariants import weights
from ctdb.invariants.distance.clusters.levels import ClusterLevels
from ctdb.invariants.distance.costs import Costs, first_terms
from ctdb.invariants.distance.cover import elimination_seconds
from ctdb.invariants.distance.group_search import looking_seconds
from ctdb.invariants.distance.outline import Outline, best_outline
from ctdb.invariants.distance.plan import EnumerationPlan
from ctdb.invariants.distance.proof import DistanceProof
from ctdb.invariants.distance.strategy import Strategy
from ctdb.invariants.distance.symmetry import Symmetry
from ctdb.runtime.job import Job

_LONGEST_PROOF = 1e8  # seconds; a longer proof is not begun
_FIRST_STAGE = 0.2  # seconds that a stage may always take


class DistancePlanner:
    """Estimates the cost of each way to finish a proof, and picks the cheapest. It proves nothing itself.

    Times are seconds on one thread. `plan` is always the plan under way, if there is one.
    """

    def __init__(self, space: Subspace, job: Job, strategy: Strategy, proof: DistanceProof) -> None:
        self._space = space
        self._job = job
        self._strategy = strategy
        self._proof = proof
        self._outlines: dict[tuple[int, Symmetry | None], Outline] = {}
        memory = job.memory // job.threads
        firsts = first_terms(space.field, space.is_linear)
        self.costs = Costs(
            space.field, space.k, space.n - space.k, memory, strategy.methods, strategy.unit, firsts=firsts
        )
        self.symmetry: Symmetry | None = None
        """A group of automorphisms, once one has been found."""
        self.clusters: ClusterLevels | None = None
        """The connected-cluster search, once there are checks that suit it."""

    @property
    def has_information_sets(self) -> bool:
        """Whether the code has a generator matrix, and there is time to bring it into another systematic form."""
        return not isinstance(self._space, SparseSubspace) and elimination_seconds(self._space) <= self._job.remaining

    def seconds(self, plan: EnumerationPlan | None) -> float:
        """About how long the cheapest proof takes from here, if no lighter word turns up."""
        if self._proof.is_settled:
            return 0.0
        by_clusters = self.clusters.seconds(self._proof.wanted_weight) if self.clusters else math.inf
        return min(by_clusters, self._seconds_without_clusters(plan))

    def _seconds_without_clusters(self, plan: EnumerationPlan | None) -> float:
        if not self.has_information_sets:
            return math.inf
        afresh = self._outline(self._proof.wanted_weight).seconds
        return min(self._seconds_left(plan), afresh, self._enumeration_seconds())

    def prefers_clusters(self, plan: EnumerationPlan | None, level_seconds: float) -> bool:
        """Whether the next level of clusters, which takes `level_seconds`, is the best thing to do.

        A level that costs little is always done, since it shows how fast the cost grows. If no proof is within reach,
        the choice is the cheaper way to raise the lower bound.
        """
        assert self.clusters
        if self._strategy.clusters or not self.has_information_sets:
            return True
        otherwise = self._seconds_without_clusters(plan)
        by_clusters = self.clusters.seconds(self._proof.wanted_weight)
        if min(otherwise, by_clusters) < _LONGEST_PROOF:
            return by_clusters < otherwise or level_seconds < min(otherwise, self._job.remaining) / 16
        return level_seconds < max(_FIRST_STAGE / 16, self._outline(self._proof.result.lower).seconds)

    def should_look_for_symmetry(self) -> bool:
        """Whether looking for a symmetry is cheap beside the proof and the time limit."""
        if self._strategy.symmetry is not None:
            return self._strategy.symmetry
        looking = looking_seconds(self._space)
        return 10 * looking < self.seconds(None) and looking < self._job.remaining / 4

    def should_enumerate(self, plan: EnumerationPlan, level: int) -> bool:
        """Whether to compute the weight distribution in place of this level.

        Even where that is the cheaper proof, the levels that cost little beside it come first.
        """
        seconds = self._enumeration_seconds()
        if seconds >= min(self._seconds_left(plan), _LONGEST_PROOF):
            return False
        return seconds < 1 or plan.level(self.costs, level).seconds > seconds / 50

    def choose(self, plan: EnumerationPlan | None) -> EnumerationPlan:
        """The plan to follow next: the one under way, unless a new one is much cheaper."""
        left = self._seconds_left(plan)
        outline = self._outline(self._proof.wanted_weight)
        if min(left, outline.seconds) > _LONGEST_PROOF:
            if plan and self._proof.result.lower <= plan.weight:
                return plan
            return self.next_stage(self._job.remaining * self._job.threads / 2)
        if plan and left < math.inf and (left < 2 * outline.seconds or self._strategy.sets):
            return plan
        new = outline.to_plan(self._space, self.symmetry, self.costs, self._job)
        # The real information sets may cover the columns less evenly than the outline assumed.
        return plan if plan and left <= new.seconds(self.costs) < _LONGEST_PROOF else new

    def next_stage(self, seconds: float) -> EnumerationPlan:
        """A plan that only raises the lower bound some way, for a code whose proof cannot finish.

        A search for much lighter words gets through far more levels. The stage goes as far as four times the cost of
        the least rise allows, within `seconds`.
        """
        stage = self._outline(self._proof.result.lower)
        budget = min(max(_FIRST_STAGE, 4 * stage.seconds), seconds)
        step = 1
        while step:
            weight = stage.weight + step
            if weight <= self._proof.wanted_weight and self._outline(weight).seconds < budget:
                stage = self._outline(weight)
                step *= 2
            else:
                step //= 2
        return stage.to_plan(self._space, self.symmetry, self.costs, self._job)

    def _outline(self, weight: int) -> Outline:
        """The best outline for the words up to `weight`, changed as the strategy demands."""
        key = weight, self.symmetry
        if key not in self._outlines:
            self._outlines[key] = best_outline(self._space, self.costs, weight, self.symmetry)
        best = self._outlines[key]
        symmetric = self.symmetry is not None and bool(self._strategy.symmetry or best.symmetric)
        return replace(best, count=self._strategy.sets or best.count, symmetric=symmetric)

    def _seconds_left(self, plan: EnumerationPlan | None) -> float:
        """The time that the plan still needs; infinite if it does not look for every wanted word."""
        if plan is None or plan.weight < self._proof.wanted_weight:
            return math.inf
        return plan.seconds(self.costs)

    def _enumeration_seconds(self) -> float:
        if self._proof.known_distance or self._strategy.enumeration is False:
            return math.inf
        if self._strategy.enumeration:
            return 0.0
        seconds = weights.plain_seconds(self._space, self._job)
        if subcode := self._proof.subcode:
            seconds += weights.plain_seconds(subcode.space, self._job.aside())
        return 2e-3 + seconds * self._job.threads
