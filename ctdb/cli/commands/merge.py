"""`ctdb merge`."""

from pathlib import Path
from typing import Annotated

import typer

from ctdb.cli.database import open_database
from ctdb.cli.options import Json, option
from ctdb.cli.output import count, note, print_json, say
from ctdb.cli.progress import progress


def merge(
    other: Annotated[Path, typer.Argument(metavar="OTHER", help="The database to take in. It is not changed.")],
    trust: Annotated[bool, option("--trust", "Take its results as proved.")] = False,
    as_json: Json = False,
) -> None:
    """Take in another database.

    Matrices, recipes and witnesses are checked. Any other result stays a claim until `ctdb compute`
    proves it, or you pass --trust. What fails a check is left out, and the exit code is then 1.

    Example:
      ctdb merge colleague.sqlite
    """
    with open_database() as db, progress() as db.on_progress:
        merged = db.merge(other, trust=trust)
    for problem in merged.problems:
        note(f"WARNING: {problem}")
    if as_json:
        print_json(merged.to_json())
    else:
        say(f"{count(merged.added, 'code')} added, {merged.updated} updated, {merged.unchanged} unchanged.")
    if merged.problems:
        raise typer.Exit(1)
