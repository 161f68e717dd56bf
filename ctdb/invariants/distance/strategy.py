"""The options of a search for the minimum distance."""

from dataclasses import dataclass

from ctdb.invariants.distance.costs import METHODS, Method


@dataclass(frozen=True)
class Strategy:
    """What the search may use. Every choice gives the same distance, and the default gives it soonest."""

    methods: tuple[Method, ...] = METHODS
    """The ways in which a level may be searched."""
    clusters: bool | None = None
    """Whether to use the connected-cluster search. If so, it does the whole proof, however dense the checks are."""
    sets: int | None = None
    """The number of information sets. In each of these options, None leaves the choice to the cost model."""
    symmetry: bool | None = None
    """Whether to look for automorphisms and use them."""
    enumeration: bool | None = None
    """Whether to take the distance from the weight distribution."""
    unit: float = 0.0
    """If not 0, the seconds that each unit of work should take."""
    stern_share: float = 0.015
    """The most that Stern iterations may take, as a share of the proof's time."""
    enough: int | None = None
    """Stop once it is settled whether the distance is at least this."""
