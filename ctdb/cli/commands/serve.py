"""`ctdb serve`."""

import sys
from typing import Annotated

from ctdb.cli.database import open_database
from ctdb.cli.options import Json, option
from ctdb.cli.output import note, print_json, say
from ctdb.errors import InputError


def serve(
    host: Annotated[str, option("--host H", "The address to listen on. 0.0.0.0 lets other machines in.")] = "127.0.0.1",
    port: Annotated[int, option("--port P", "The port. 0 takes any free one.", min=0, max=65535)] = 8000,
    as_json: Json = False,
) -> None:
    """Browse the database in a web browser.

    It prints the address, and answers until Ctrl-C. No request changes the database. This needs the 'web' extra.

    Examples:
      ctdb serve
      ctdb serve --host 0.0.0.0 --port 8080
    """
    from ctdb import Database
    from ctdb.web import server

    if not host.strip():  # the system would take it for every address
        raise InputError("--host needs an address, such as 127.0.0.1")
    server.check_installed()
    with (
        server.listen(host, port) as listener,
        open_database() as prepared,  # as for any command, this makes or upgrades the file
        Database(prepared.path, read_only=True) as db,
    ):

        def announce(address: str) -> None:
            if as_json:
                print_json({"url": address, "database": str(db.path)})
            else:
                say(f"Serving {db.path} at {address}")
            sys.stdout.flush()
            readers = "Only this machine" if server.is_loopback(listener) else "Anyone who reaches this port"
            note(f"{readers} can read it. Ctrl-C stops the server.")

        server.serve(db, listener, announce)
