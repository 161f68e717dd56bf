"""Turning a filter on codes into SQL.

A condition has one of SQL's three truth values: true, false, or NULL where too little is proved to say. A code
matches only if every condition is true. It is undecided if none is false and some are NULL.
"""

from __future__ import annotations

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa

from ctdb.codes.standing.rules import Parameters, Predicate
from ctdb.errors import InputError, argument, brief, unknown
from ctdb.invariants import properties, registry
from ctdb.kinds import KINDS, LINEAR, STABILIZER
from ctdb.limits import check_integer
from ctdb.store.file import sqlite_connection
from ctdb.store.finding import RECORD_COLUMNS, storable
from ctdb.store.schema import claims, codes, invariants, origins

Range = int | tuple[int | None, int | None] | None
Names = str | Sequence[str]
Condition = sa.ColumnElement[Any]

_PARAMETERS = [codes.c[name] for name in Parameters._fields]
_SORT_KEYS: dict[str, sa.ColumnElement[Any]] = {
    **{name: codes.c[name] for name in ("q", "n", "k", "d_lower", "d_upper", "label", "name", "family", "mine")},
    "d": codes.c.d_lower,
    "rate": sa.cast(codes.c.k, sa.Float) / codes.c.n,
    "added": codes.c.id,
}


@dataclass(frozen=True)
class Filter:
    """The conditions of a query. `Database.query` describes each of them."""

    q: Range = None
    n: Range = None
    k: Range = None
    d: Range = None
    dual_distance: Range = None
    locality: Range = None
    family: str | None = None
    properties: Names = ()
    missing: Names = ()
    mine: bool = False
    quantum: bool | None = False
    check_weight: Range = None


def listed(names: Names) -> list[str]:
    """Split names at commas, and write each in lower case with hyphens, as the registry of invariants does."""
    given = [names] if isinstance(names, str) else names
    return [part.strip().lower().replace("_", "-") for name in given for part in str(name).split(",")]


def range_ends(name: str, given: Range) -> tuple[int, int]:
    """Return both ends of a range, which are included. An open end becomes 0 or 2^62."""
    ends = tuple(given) if isinstance(given, tuple | list) else (given, given)
    if len(ends) != 2:
        raise InputError(f"{name} must be an integer or a pair (low, high), not {brief(given)}")
    low, high = (None if end is None else check_integer(name, end, 0, 2**62) for end in ends)
    return low or 0, 2**62 if high is None else high


def _within(name: str, given: Range, lower: Condition, upper: Condition) -> Condition:
    """Return the condition that a value with the bounds lower..upper is in a range. A bound may be NULL."""
    low, high = range_ends(name, given)
    is_inside = sa.and_(sa.func.coalesce(lower, 0) >= low, sa.func.coalesce(upper, 2**62) <= high)
    return sa.case((is_inside, sa.true()), (sa.or_(lower > high, upper < low), sa.false()))


def _of_invariant(name: str, value: Condition) -> Condition:
    """Evaluate `value` on the code's row for an invariant. The outcome is NULL if there is no such row."""
    is_its_row = sa.and_(invariants.c.code_id == codes.c.id, invariants.c.name == name)
    # One pass over the index finds the codes that have a row, far sooner than a look-up for each of a million codes.
    have_it = sa.select(invariants.c.code_id).where(invariants.c.name == name).correlate(None)
    return sa.case((codes.c.id.in_(have_it), sa.select(value).where(is_its_row).scalar_subquery()))


def _has_false_claim() -> Condition:
    """Return the condition that some source claims a distance outside the proved bounds."""
    lower, upper = (sa.cast(sa.func.nullif(bound, "null"), sa.Integer) for bound in (claims.c.lower, claims.c.upper))
    is_false = sa.or_(lower > codes.c.d_upper, upper < codes.c.d_lower)
    return sa.exists().where(claims.c.code_id == codes.c.id, claims.c.name == "distance", is_false)


def family_name(text: str) -> str:
    """Return a family's name as it is stored: "Reed_Solomon_code" becomes "reed-solomon"."""
    return storable(str(text)).strip().lower().replace("_", "-").replace(" ", "-").removesuffix("-code")


def _invariant_ranges(wanted: Filter) -> dict[str, Range]:
    ranges = {"dual-distance": wanted.dual_distance, "locality": wanted.locality, "check-weight": wanted.check_weight}
    return {name: given for name, given in ranges.items() if given is not None}


def _kinds(wanted: Filter) -> list[str]:
    """Return the kinds of code that a filter can match. It is refused if it asks one kind what only the other has."""
    kinds = list(KINDS) if wanted.quantum is None else [STABILIZER if wanted.quantum else LINEAR]
    owners = dict.fromkeys((*properties.NAMES, "perfect"), LINEAR) | dict.fromkeys(properties.QUANTUM, STABILIZER)
    asked = {name: [owners[name]] for name in listed(wanted.properties) if name in owners}
    for name in map(registry.check_name, [*listed(wanted.missing), *_invariant_ranges(wanted)]):
        asked[name] = [kind for kind in KINDS if registry.TRAITS[name].module_for(kind)]
    for name, having in asked.items():
        if not (kinds := [kind for kind in kinds if kind in having]):
            flag = argument(quantum=True)
            advice = f"linear codes: leave out {flag}" if LINEAR in having else f"quantum codes: pass {flag}"
            raise InputError(f"{name} is only for {advice}")
    return kinds


class CodeQuery:
    """A filter as SQL, on one connection. `predicates` test the properties that follow from the parameters."""

    def __init__(self, connection: sa.Connection, wanted: Filter, predicates: dict[str, Predicate]) -> None:
        self._connection = connection
        self._predicates = predicates
        self._two_valued = list(self._two_valued_conditions(wanted))
        names = listed(wanted.properties)
        self._two_valued.append(codes.c.kind.in_(_kinds(wanted)))
        self._three_valued = [self._property(name) for name in names if name not in predicates]
        if tested := sorted(predicates.keys() & names):
            self._three_valued.append(self._passes(tested))
        if wanted.d is not None:
            low, high = range_ends("d", wanted.d)
            self._two_valued += [codes.c.d_upper >= low, codes.c.d_lower <= high]
            self._three_valued.append(_within("d", wanted.d, codes.c.d_lower, codes.c.d_upper))
        lower, upper = (
            sa.cast(sa.func.coalesce(invariants.c.value, bound), sa.Integer)
            for bound in (invariants.c.lower, invariants.c.upper)
        )
        for name, given in _invariant_ranges(wanted).items():
            self._three_valued.append(_of_invariant(name, _within(name, given, lower, upper)))

    @staticmethod
    def _two_valued_conditions(wanted: Filter) -> list[Condition]:
        """Return the conditions that are true or false for every code, however little is proved."""
        conditions: list[Condition] = [codes.c.mine] if wanted.mine else []
        for name, given in (("q", wanted.q), ("n", wanted.n), ("k", wanted.k)):
            if given is not None:
                low, high = range_ends(name, given)
                conditions.append(codes.c[name] == low if low == high else codes.c[name].between(low, high))
        if wanted.family is not None:
            members = sa.select(origins.c.code_id).where(origins.c.family == family_name(wanted.family))
            conditions.append(codes.c.id.in_(members))
        for name in map(registry.check_name, listed(wanted.missing)):
            if name == "distance":
                conditions.append(codes.c.d_lower < codes.c.d_upper)
            else:
                conditions.append(_of_invariant(name, invariants.c.value).is_(None))
        return conditions

    def _property(self, name: str) -> Condition:
        """Return the condition that a code has a property that no predicate tests."""
        if name == "pure":
            return _of_invariant("purity", invariants.c.value == '"pure"')
        if name in (*properties.NAMES, "css"):
            return sa.func.instr(codes.c.properties, f'"{name}"') > 0
        if name == "contradicted":
            return _has_false_claim()
        raise unknown("property", name, [*properties.NAMES, *properties.QUANTUM, *self._predicates, "contradicted"])

    def _passes(self, names: list[str]) -> Condition:
        """Return the condition that some predicates all hold. They share one SQL function, since calls are slow."""
        predicates = [self._predicates[name] for name in names]

        @functools.lru_cache(4096)
        def decide(*parameters: Any) -> bool | None:
            verdicts = [predicate(Parameters(*parameters)) for predicate in predicates]
            return False if False in verdicts else None if None in verdicts else True

        function = "_".join(["is", *names]).replace("-", "_")
        sqlite_connection(self._connection).create_function(function, len(_PARAMETERS), decide)
        return sa.Function(function, *_PARAMETERS)

    def rows(self, sort: Names = (), limit: int | None = None, offset: int = 0) -> sa.CursorResult[Any]:
        """Return the rows of the codes that are proved to match, with the columns of a record."""
        # The last keys are those of the index, so the usual order needs no sorting.
        order = [*map(_sort_key, listed(sort)), codes.c.kind, *_PARAMETERS[:-1], codes.c.mine, codes.c.id]
        matching = sa.select(*RECORD_COLUMNS).where(*self._two_valued, *self._three_valued).order_by(*order)
        if check_integer("the offset", offset, 0, 2**62):
            matching = matching.offset(int(offset))
        if limit is not None:  # choose from the index alone, and only then read the rows
            chosen = matching.with_only_columns(codes.c.id).limit(check_integer("the limit", limit, 0, 2**62))
            matching = sa.select(*RECORD_COLUMNS).where(codes.c.id.in_(chosen.correlate(None))).order_by(*order)
        return self._connection.execute(matching)

    def tally(self) -> tuple[int, int]:
        """Count the codes that are proved to match, and those that could also match if more were proved."""
        verdict = sa.Grouping(sa.and_(sa.true(), *self._three_valued)).label("verdict")
        # An offset stops SQLite from merging the two selects, which would work out each verdict twice.
        verdicts = sa.select(verdict).select_from(codes).where(*self._two_valued).offset(0).subquery().c.verdict
        counts = sa.select(sa.func.count().filter(verdicts), sa.func.count().filter(verdicts.is_(None)))
        matching, undecided = self._connection.execute(counts).one()
        return matching, undecided


def _sort_key(key: str) -> sa.ColumnElement[Any]:
    name = key.removeprefix("-").replace("-", "_")
    if name not in _SORT_KEYS:
        raise unknown("sort key", name, _SORT_KEYS)
    return (_SORT_KEYS[name].desc() if key.startswith("-") else _SORT_KEYS[name].asc()).nulls_last()
