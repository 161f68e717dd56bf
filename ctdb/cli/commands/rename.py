"""`ctdb rename`."""

from typing import Annotated

import typer

from ctdb.cli.database import open_database
from ctdb.cli.options import Code, Json
from ctdb.cli.output import print_json
from ctdb.cli.records import print_records


def rename(
    code: Code,
    name: Annotated[str, typer.Argument(metavar="NAME", help="A name that no other code has.")],
    as_json: Json = False,
) -> None:
    """Give a code a new name.

    The name that it had becomes free. Its label stays, so recipes that refer to it still work.

    Example:
      ctdb rename ham hamming-15
    """
    with open_database() as db:
        record = db.rename(code, name)
    if as_json:
        print_json(record.to_json())
    else:
        print_records([record])
