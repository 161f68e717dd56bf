"""`ctdb encode`."""

from typing import Annotated

import typer

import ctdb
from ctdb.cli import words
from ctdb.cli.database import open_database
from ctdb.cli.options import Code, Json, option
from ctdb.cli.output import say

Message = Annotated[list[str] | None, typer.Argument(metavar="MESSAGE", help=words.SYMBOLS_HELP, show_default=False)]


SETTINGS = words.SETTINGS


def encode(
    code: Code,
    message: Message = None,
    file: words.Input = None,
    given: Annotated[bool, option("--given", "Multiply the message by the rows as they were given.")] = False,
    reverse: words.Reverse = False,
    as_json: Json = False,
) -> None:
    """Print the codeword that holds a message.

    The k symbols of the message stand in the pivot columns of the code's reduced generator matrix. With --given,
    the codeword is the message times your own generator matrix.

    Examples:
      ctdb encode ham 1011
      ctdb encode rs --input messages.txt
    """
    lines = words.read_lines(code, message, file, "MESSAGE")
    with open_database() as db:
        stored = db.code(code)
    outcomes = ctdb.encode_many(stored, lines.texts, given=given, reverse=reverse)
    words.report(lines, iter(outcomes), as_json, lambda encoded: say(words.spaced(encoded.codeword)))
