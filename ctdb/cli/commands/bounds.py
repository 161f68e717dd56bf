"""`ctdb bounds`: importing, updating, listing and removing tables of bounds."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from ctdb.cli.database import open_database
from ctdb.cli.options import Json, Order, QuantumTable, option
from ctdb.cli.output import count, note, print_json, say
from ctdb.cli.progress import progress
from ctdb.kinds import CodeTable, kind_for

if TYPE_CHECKING:
    from ctdb import Imported, Updated

_MOST_LISTED = 20

group = typer.Typer(help="Update, import, list and remove tables of bounds.\n\nExample:\n  ctdb bounds update -q 2")


def _note_problems(kind: str, problems: list[str]) -> None:
    for problem in problems[:_MOST_LISTED]:
        note(f"{kind}: {problem}")
    if len(problems) > _MOST_LISTED:
        note(f"{kind}: {len(problems) - _MOST_LISTED:,} more, which --json lists")


def _print_report(report: Imported, as_json: bool, counts: list[tuple[int, str]]) -> None:
    """Print what became of a table's cells. `counts` are the command's own, each with its meaning."""
    _note_problems("contradiction, not merged", report.contradictions)
    _note_problems("unreadable, left out", report.unreadable)
    if as_json:
        print_json(report.to_json())
        return
    say(f"Kept {count(report.kept, 'cell')} as {report.source} of {report.date}.")
    for number, meaning in (
        (report.new, "in no table before"),
        (report.raised, "with a higher lower bound"),
        (report.lowered, "with a smaller upper bound"),
        *counts,
        (len(report.contradictions), "left out as contradictions"),
        (len(report.unreadable), "left out as unreadable"),
    ):
        if number:
            say(f"{number:>8,} {meaning}")


def _exit_if_incomplete(report: Imported) -> None:
    if report.contradictions or report.unreadable:
        raise typer.Exit(1)


def _print_changes(report: Updated, kind: str) -> None:
    for change in report.changes[:_MOST_LISTED]:
        cell = CodeTable(change["q"], kind).cell_name(change["n"], change["k"])
        say(cell + ": {old_lower}-{old_upper} is now {lower}-{upper}".format_map(change))
    if len(report.changes) > _MOST_LISTED:
        say(f"{count(len(report.changes), 'cell')} changed in all, which --json lists.")
    if not report.changes:
        say("No bound has changed.")


@group.command()
def update(
    q: Annotated[int | None, option("-q Q", "One field. Default: all seven.")] = None,
    quantum: QuantumTable = False,
    as_json: Json = False,
) -> None:
    """Fetch today's tables from codetables.de, and report what changed.

    It asks for one page for each field. After any failure, the bounds are as they were.

    Example:
      ctdb bounds update -q 2
    """
    with open_database() as db, progress() as db.on_progress:
        report = db.update_bounds(q, quantum=quantum)
    counts = [
        (report.weaker, "whose lower bound was withdrawn"),
        (report.missing, "not on the site's pages, and left as they were"),
    ]
    _print_report(report, as_json, counts)
    if not as_json:
        _print_changes(report, kind_for(quantum))
    _exit_if_incomplete(report)


@group.command("list")
def list_(quantum: QuantumTable = False, as_json: Json = False) -> None:
    """List the tables of bounds that the database knows.

    Example:
      ctdb bounds list
    """
    with open_database() as db:
        tables = db.list_bounds(quantum=quantum)
    if as_json:
        print_json([table.to_json() for table in tables])
        return
    say(f"{'date':<10}  {'cells':>7}  source")
    for table in tables:
        remarks = f"q = {', '.join(map(str, table.fields))}{'; shipped' if table.shipped else ''}"
        say(f"{table.date:<10}  {table.cells:>7,}  {table.source} ({remarks})")


@group.command()
def remove(
    source: Annotated[str, typer.Argument(metavar="SOURCE", help="A source, as `ctdb bounds list` names it.")],
    quantum: QuantumTable = False,
    as_json: Json = False,
) -> None:
    """Drop an imported table or an update.

    Example:
      ctdb bounds remove "My table"
    """
    with open_database() as db:
        tables = db.remove_bounds(source, quantum=quantum)
    if as_json:
        print_json([table.to_json() for table in tables])
        return
    for table in tables:
        say(f"Removed {count(table.cells, 'cell')} of {table.source} of {table.date}.")


@group.command("import")
def import_(
    file: Annotated[str, typer.Argument(metavar="FILE", help="The table; - is standard input.")],
    q: Order = None,
    source: Annotated[str | None, option("--source NAME", "What answers call it. Default: the file's name.")] = None,
    date: Annotated[str | None, option("--date DATE", "The table's date, as 2024 or 2024-05-31.")] = None,
    quantum: QuantumTable = False,
    as_json: Json = False,
) -> None:
    """Load a table: long CSV or TSV, a grid, or a saved codetables.de page.

    It may be gzipped. It replaces an earlier import of the same source, or with -q that import's cells over
    that field. It can only tighten the bounds of other tables. A cell that cannot be read, or that contradicts
    anything known, is reported and left out; the others are kept, and the exit code is 1.

    Example:
      ctdb bounds import binary.tsv -q 2 --source codetables.de --date 2024
    """
    with open_database() as db:
        report = db.import_bounds(file, q, source=source, date=date, quantum=quantum)
    counts = [
        (report.weaker, "with a weaker lower bound, where the known one stays"),
        (report.recovered, "recovered from a spreadsheet's dates"),
        (report.replaced, "dropped with this source's earlier import"),
    ]
    _print_report(report, as_json, counts)
    _exit_if_incomplete(report)
