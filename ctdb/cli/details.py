"""Printing everything about one code, for a person to read."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ctdb.cli.output import say, say_wrapped
from ctdb.cli.steps import print_steps
from ctdb.codes.wording import family_in_words
from ctdb.kinds import LINEAR
from ctdb.limits import MAX_ENTRIES
from ctdb.presentation.values import (
    catalogue_text,
    hermitian_text,
    invariant_text,
    origin_text,
    parameters_text,
    row_text,
    status_text,
    value_text,
    witness_title,
)

if TYPE_CHECKING:
    from ctdb import Step
    from ctdb.store.records import Computed, Details, Record

_LONGEST_RECIPE = 400
_LONGEST_RECIPE_BESIDE_STEPS = 50
_MOST_ORIGINS = 20


def _print_field(title: str, text: object) -> None:
    say_wrapped(text, f"  {title:<21}")


def print_heading(record: Record) -> None:
    parameters = parameters_text(record)
    say_wrapped(f"{record.label}: {parameters} {family_in_words(record.family)} over GF({record.q})")
    for title, text in (("name", record.name), ("standing", record.standing)):
        if text:
            _print_field(title, text)


def print_invariants(record: Computed, names: Sequence[str]) -> None:
    for name in names:
        if result := record.invariants.get(name):
            _print_field(name, f"{invariant_text(record, name)} ({status_text(result)})")


def print_notes(details: Details) -> None:
    for note in details.notes:
        _print_field("note", note)


def print_details(details: Details, full: bool = False, steps: Sequence[Step] = ()) -> None:
    """Print a code's invariants, notes, claims, origins, steps and matrix. Without `full`, long parts are cut."""
    print_heading(details)
    if usual := catalogue_text(details):
        _print_field("catalogue", usual)
    print_invariants(details, list(details.invariants))
    if quantum := hermitian_text(details):
        _print_field("quantum code", quantum)
    print_notes(details)
    for claim in details.claims:
        verdict = claim.verdict(details.invariants).replace("contradicted", "CONTRADICTED")
        value = value_text(claim.invariant, claim.lower, claim.upper)
        _print_field("claim", f"{claim.invariant} {value}, by {claim.source} ({verdict})")
    has_steps = any(not step.call.startswith("stored(") for step in steps)  # a bare matrix has no construction
    longest_recipe = _LONGEST_RECIPE_BESIDE_STEPS if has_steps and len(details.origins) == 1 else _LONGEST_RECIPE
    shown = details.origins if full else details.origins[:_MOST_ORIGINS]
    for origin in shown:
        _print_field(f"origin: {origin.kind}", origin_text(origin, None if full else longest_recipe))
    if len(shown) < len(details.origins):
        _print_field("origins", f"{len(details.origins) - len(shown):,} more; --full prints them")
    title, rows = ("Generator", details.generator) if details.kind == LINEAR else ("Stabilizer", details.stabilizer)
    if rows is None and details.kind != LINEAR:
        _print_field("stabilizer", f"{details.n - details.k:,} x {2 * details.n:,}; --full prints it")
    elif rows is None and details.k * details.n > MAX_ENTRIES:
        size = f"{details.k:,} x {details.n:,}"
        _print_field("generator", f"{size}, too large to hold; `ctdb export --format alist` writes the sparse checks")
    elif rows is None:
        _print_field("generator", f"{details.k:,} x {details.n:,}; --full prints it, and `ctdb export` writes it")
    if has_steps:
        print_steps(list(steps), full)
    if rows is None:
        return
    distance = details.invariants.get("distance")
    if distance and isinstance(distance.witness, list):
        say(f"{witness_title(details)}:")
        say(row_text(details, distance.witness))
    if rows:
        say(f"{title}:")
    for row in rows:
        say(row_text(details, row))
