"""`ctdb add`."""

from dataclasses import dataclass
from itertools import chain
from typing import Annotated

import typer

from ctdb.cli.database import open_database
from ctdb.cli.options import Json, Order, option
from ctdb.cli.storing import Name, NoCompute, store_and_print
from ctdb.cli.wildcards import expanded


@dataclass(frozen=True)
class ReadingOptions:
    """The options that are keywords of `read_codes`."""

    q: Order = None
    parity_check: Annotated[bool, option("--parity-check", "The rows are parity checks.")] = False
    generator: Annotated[bool, option("--generator", "The rows span the code.")] = False
    modulus: Annotated[str | None, option("--modulus POLY", "The field's polynomial, if not Conway's.")] = None
    format: Annotated[str | None, option("--format F", "The format. Default: from the content.")] = None
    header: Annotated[bool | None, option("--header/--no-header", "Whether the first line is a header.")] = None
    split: Annotated[bool | None, option("--split/--no-split", "Whether a blank line ends a code.")] = None
    digits: Annotated[bool | None, option("--digits/--no-digits", "Whether each digit is a symbol.")] = None
    transpose: Annotated[bool, option("--transpose", "The file's columns are the rows.")] = False
    exponents: Annotated[
        bool | None, option("--exponents/--no-exponents", "Whether entries are powers of the generator, -1 for zero.")
    ] = None
    lift: Annotated[int | None, option("--lift SIZE", "Entries are shifts in blocks of this size.")] = None
    quantum: Annotated[bool, option("--quantum", "Read quantum codes: (X | Z), Pauli strings, or HX and HZ.")] = False
    hx: Annotated[str | None, option("--hx FILE", "The checks of type X of a CSS code.")] = None
    hz: Annotated[str | None, option("--hz FILE", "Its checks of type Z.")] = None
    interleaved: Annotated[
        bool | None, option("--interleaved/--no-interleaved", "Whether a stabilizer's columns are x1 z1 x2 z2 ...")
    ] = None


def add(
    files: Annotated[list[str] | None, typer.Argument(metavar="FILE", help="Matrices; - is standard input.")] = None,
    *,
    reading: ReadingOptions,
    name: Name = None,
    no_compute: NoCompute = False,
    as_json: Json = False,
) -> None:
    """Store the codes in files.

    Each code gets a second or two of work. If any file has a fault, nothing is stored.

    Examples:
      ctdb add -q 3 codes.txt
      ctdb add ldpc.alist --name ldpc
      ctdb add base.txt --lift 27
      ctdb add --quantum a_Hx.mtx a_Hz.mtx
      printf '1100\\n0011\\n' | ctdb add -q 2 -
    """
    from ctdb import read_codes

    entries = read_codes(list(chain(*map(expanded, files))) if files else None, **vars(reading))
    with open_database() as db:
        store_and_print(db, entries, name, not no_compute, as_json)
