"""`ctdb show`."""

from typing import Annotated

from ctdb.cli.database import open_database
from ctdb.cli.details import print_details
from ctdb.cli.options import Code, Json, option
from ctdb.cli.output import print_json
from ctdb.presentation.values import is_small


def show(
    code: Code,
    full: Annotated[bool, option("--full", "Print the matrix and recipes, however large.")] = False,
    as_json: Json = False,
) -> None:
    """Show everything that is known about a code.

    The textbook's codes have their usual names, and parameters find a stored code.

    Examples:
      ctdb show golay
      ctdb show "[6,3,4]_4"
      ctdb show 2.24.12 --json
    """
    with open_database() as db:
        details = db.get(code, generator=False)
        if as_json or full or is_small(details):
            details = db.get(details)
        steps = [] if as_json else db.steps(details)
    if as_json:
        print_json(details.to_json())
    else:
        print_details(details, full, steps)
