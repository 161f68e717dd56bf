"""`ctdb verify`."""

from typing import Annotated

import typer

from ctdb.cli.database import open_database
from ctdb.cli.options import Json, OptionalCodes, Threads, TimeLimit, option
from ctdb.cli.output import count, print_json, say
from ctdb.cli.progress import progress


def verify(
    codes: OptionalCodes = None,
    deep: Annotated[bool, option("--deep", "Prove the values again.")] = False,
    atlas: Annotated[bool, option("--atlas", "Rebuild the unused atlas codes too.")] = False,
    time_limit: TimeLimit = None,
    threads: Threads = None,
    as_json: Json = False,
) -> None:
    """Check what is stored.

    It checks the file, and each code's label, recipes, witnesses and the agreement of its invariants. A false
    lower bound that agrees with the rest shows only with --deep, whose time limit is for each code. The exit
    code is 1 unless all is well.

    Examples:
      ctdb verify
      ctdb verify ham --deep
    """
    with open_database() as db, progress() as db.on_progress:
        found = db.verify(codes or None, deep=deep, atlas=atlas, time_limit=time_limit, threads=threads)
    if as_json:
        print_json(found.to_json())
    else:
        for problem in (*found.problems, *found.unconfirmed):
            say(problem)
        unproved = f"; {count(len(found.unconfirmed), 'value')} not proved again" if found.unconfirmed else ""
        problems = count(len(found.problems), "problem") if found.problems else "no problems"
        say(f"Checked {count(found.checked, 'code')}: {problems}{unproved}.")
    if not found.ok:
        raise typer.Exit(1)
