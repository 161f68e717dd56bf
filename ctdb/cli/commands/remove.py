"""`ctdb remove`."""

import sys
from typing import Annotated

import typer

from ctdb.cli.database import open_database
from ctdb.cli.filters import NO_FILTERS, Atlas, FilterOptions, Limit, Sort, no_match
from ctdb.cli.options import Json, OptionalCodes, option
from ctdb.cli.output import count, note
from ctdb.cli.records import print_records


def remove(
    codes: OptionalCodes = None,
    filters: FilterOptions = NO_FILTERS,
    atlas: Atlas = False,
    sort: Sort = None,
    limit: Limit = None,
    yes: Annotated[bool, option("--yes -y", "Do not ask before a removal by filter.")] = False,
    as_json: Json = False,
) -> None:
    """Delete codes, with all that is known of them.

    With no CODE, it deletes your own codes that match the filters, and on a terminal it asks first.
    A recipe that refers to one of them gets that code's own recipe or matrix instead, so it still works.

    Examples:
      ctdb remove ham 2.13.9
      ctdb remove --source colleague -d ..5
    """
    filters.require_choice(codes)
    with open_database() as db:
        labels = filters.labels(db, codes, atlas, sort, limit)
        if labels and not (codes or yes) and sys.stdin and sys.stdin.isatty():
            question = f"Remove {count(len(labels), 'code')}, with all names, notes and results?"
            if not typer.confirm(question, err=True):
                note("Nothing was removed.")
                raise typer.Exit(1)
        removed = db.remove(labels)
    print_records(removed, as_json)
    note(f"Removed {count(len(removed), 'code')}." if removed else no_match(atlas or bool(codes)))
    if lost := sum(not record.mine for record in removed):
        note(f"The atlas has lost {count(lost, 'code')}, so `ctdb best` may give worse codes from this database.")
