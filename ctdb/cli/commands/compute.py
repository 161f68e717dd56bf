"""`ctdb compute`."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ctdb.cli import options
from ctdb.cli.columns import print_table
from ctdb.cli.database import open_database
from ctdb.cli.details import print_heading, print_invariants
from ctdb.cli.filters import NO_FILTERS, FilterOptions, Limit, Sort, with_filters
from ctdb.cli.output import INTERRUPTED, count, note
from ctdb.cli.progress import progress
from ctdb.cli.records import print_records
from ctdb.invariants.registry import NAMES
from ctdb.presentation.choices import check_field
from ctdb.runtime.job import duration

if TYPE_CHECKING:
    from ctdb.database import Database
    from ctdb.store.records import Estimated
    from ctdb.workflows.computing import Computation

app = typer.Typer()

Invariants = Annotated[
    list[str] | None,
    typer.Option(
        "-i",
        "--invariant",
        metavar="INVARIANT",
        help=f"Repeat it for several: {', '.join(NAMES)}; or all. Default: distance.",
        autocompletion=lambda: [*NAMES, "all"],
    ),
]


@app.command()
@with_filters
def compute(
    codes: options.OptionalCodes = None,
    invariants: Invariants = None,
    time_limit: options.TimeLimit = None,
    threads: options.Threads = None,
    memory: options.Memory = None,
    scheduler: options.Scheduler = None,
    force: Annotated[bool, typer.Option("--force", help="Start afresh, and compare with what is stored.")] = False,
    estimate: Annotated[bool, typer.Option("--estimate", help="Only predict the time.")] = False,
    filters: FilterOptions = NO_FILTERS,
    atlas: Annotated[bool, typer.Option("--atlas", help="Let the filters choose atlas codes too.")] = False,
    sort: Sort = None,
    limit: Limit = None,
    as_json: options.Json = False,
) -> None:
    """Fill in missing invariants.

    With no CODE, it works on your own codes that match the filters. The time limit is for each code; with -i
    all it is 60 s unless you give one. Progress is stored as it is made: after the limit, Ctrl-C or a kill,
    the same command goes on from there.

    Examples:
      ctdb compute
      ctdb compute ham -i weight-distribution -i covering-radius
      ctdb compute -q 2 -n 100.. --time-limit 600
      ctdb compute big --estimate
    """
    arguments: dict[str, Any] = {
        "invariants": invariants or "distance",
        "time_limit": time_limit,
        "threads": threads,
        "memory": options.parse_size(memory),
        "scheduler": scheduler,
        "force": force,
    }
    with open_database() as db:
        check_field(db, filters.q)
        labels = _named(db, codes, filters, sort)[:limit] if codes else _matching(db, filters, atlas, sort or [], limit)
        with progress() as db.on_progress:
            outcome = db.estimate(labels, **arguments) if estimate else db.compute_stream(labels, **arguments)
        if not labels and not codes:
            note("No code matches." if atlas else "None of your codes matches. For those of the atlas, add --atlas.")
        if isinstance(outcome, list):
            _print_estimates(outcome, as_json)
        else:
            _print_results(outcome, len(labels), as_json)


def _named(db: Database, codes: list[str], filters: FilterOptions, sort: list[str] | None) -> list[str]:
    """Return the labels of those of the named codes that pass the filters. Without `sort`, they keep their order."""
    named = {record.label: record for record in (db.get(code, generator=False) for code in codes)}
    if filters == NO_FILTERS and not sort:
        return list(named)
    lengths = [record.n for record in named.values()]
    keywords = filters.keywords()
    keywords["n"] = keywords["n"] or (min(lengths), max(lengths))  # so that fewer other codes are read
    matching = [record.label for record in db.query_stream(sort=sort or (), **keywords) if record.label in named]
    return matching if sort else sorted(matching, key=list(named).index)


def _matching(db: Database, filters: FilterOptions, atlas: bool, sort: list[str], limit: int | None) -> list[str]:
    """Return the labels of the codes that pass the filters. Without `atlas`, they are the user's own."""
    keywords = filters.keywords() | {"mine": filters.mine or not atlas}
    return [record.label for record in db.query_stream(sort=sort, limit=limit, **keywords)]


def _print_results(computation: Computation, code_count: int, as_json: bool) -> None:
    if as_json or (computation.invariants == ["distance"] and code_count > 1):
        print_records(computation, as_json)
    else:
        for record in computation:
            print_heading(record)
            print_invariants(record, computation.invariants)
    if unfinished := computation.count_unfinished():
        note(f"Not finished for {count(unfinished, 'code')}. The bounds and the progress so far are stored.")
    if computation.interrupted:
        raise typer.Exit(INTERRUPTED)


def _print_estimates(records: list[Estimated], as_json: bool) -> None:
    if as_json:
        print_records(records, as_json)
        return
    rows = ((r.label, name, _cost_text(seconds)) for r in records for name, seconds in r.estimates.items())
    print_table(("label", "invariant", "time"), rows)


def _cost_text(seconds: float) -> str:
    if seconds == 0:
        return "nothing to do"
    return duration(seconds) if seconds < math.inf else "out of reach"
