"""The arguments and options that several commands share. Use each as a parameter's annotation."""

import re
from typing import Annotated, Any

import typer

from ctdb.cli.database import complete_code
from ctdb.errors import InputError, brief


def option(usage: str, help: str, **settings: Any) -> Any:
    """Declare an option as its help shows it: the flags, and then the value's name if it takes one, as "-q Q"."""
    flags = [word for word in usage.split() if word.startswith("-")]
    metavar = None if usage.endswith(flags[-1]) else usage.split()[-1]
    return typer.Option(*flags, metavar=metavar, help=help, **settings)


def code_argument(metavar: str = "CODE", help: str = "The name, label or label prefix of a stored code.") -> Any:
    """Declare an argument that names a stored code, with completion in the shell."""
    return typer.Argument(metavar=metavar, help=help, show_default=False, autocompletion=complete_code)


Code = Annotated[str, code_argument()]
Codes = Annotated[list[str], code_argument()]
OptionalCodes = Annotated[list[str] | None, code_argument()]

Json = Annotated[bool, option("--json", "Print JSON.")]
Order = Annotated[int | None, option("-q Q", "The field's order.")]
DefaultOrder = Annotated[int, option("-q Q", "The field's order.")]

# Pass each of these through `parse_range`.
Lengths = Annotated[str | None, option("-n RANGE", "Lengths: 8, 8..12, 8.. or ..12.")]
Dimensions = Annotated[str | None, option("-k RANGE", "Dimensions.")]
Distances = Annotated[str | None, option("-d RANGE", "Minimum distances, as proved.")]

TimeLimit = Annotated[float | None, option("--time-limit S", "Stop after so many seconds.")]
Threads = Annotated[int | None, option("--threads N", "Threads to use. Default: one for each core.")]
Memory = Annotated[  # pass it through `parse_size`
    str | None, option("--memory SIZE", "Memory for tables, as 500M or 8G. Default: 2G.")
]
Scheduler = Annotated[str | None, option("--scheduler ADDRESS", "Work on this Dask cluster.")]


def parse_size(text: str | None) -> int | None:
    """Return the bytes that `--memory` allows. The units are powers of 1,024.

    >>> parse_size("1.5G"), parse_size("64MiB")
    (1610612736, 67108864)
    """
    if text is None:
        return None
    match = re.fullmatch(r"([0-9]{1,15}(?:\.[0-9]{1,9})?) ?([KMGT])(?:I?B)?", text.strip().upper())
    if not match:
        raise InputError(f"--memory takes a size such as 500M or 8G, not {brief(text)}")
    return int(float(match[1]) * 1024 ** " KMGT".index(match[2]))
