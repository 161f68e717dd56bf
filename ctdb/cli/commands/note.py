"""`ctdb note`."""

from typing import Annotated

import typer

from ctdb.cli.database import open_database
from ctdb.cli.details import print_heading, print_notes
from ctdb.cli.options import Code, Json, option
from ctdb.cli.output import print_json


def note(
    code: Code,
    text: Annotated[str, typer.Argument(metavar="TEXT", help="The note, in quotes.")],
    remove: Annotated[bool, option("--remove", "Delete the note with this text.")] = False,
    as_json: Json = False,
) -> None:
    """Attach a note to a code.

    `ctdb show` prints a code's notes. They go with it through `ctdb merge` and the json format.

    Example:
      ctdb note ham "Table 2 of the draft"
    """
    with open_database() as db:
        details = db.note(code, text, remove=remove)
    if as_json:
        print_json(details.to_json())
    else:
        print_heading(details)
        print_notes(details)
