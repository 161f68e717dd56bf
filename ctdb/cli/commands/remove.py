"""`ctdb remove`."""

from ctdb.cli.database import open_database
from ctdb.cli.options import Codes, Json
from ctdb.cli.output import count, note
from ctdb.cli.records import print_records


def remove(codes: Codes, as_json: Json = False) -> None:
    """Delete codes, with all that is known of them.

    A recipe that refers to one of them gets that code's own recipe or matrix instead, so it still works.

    Example:
      ctdb remove ham 2.13.9
    """
    with open_database() as db:
        removed = db.remove(codes)
    print_records(removed, as_json)
    note(f"Removed {count(len(removed), 'code')}.")
    if lost := sum(not record.mine for record in removed):
        note(f"The atlas has lost {count(lost, 'code')}, so `ctdb best` may give worse codes from this database.")
