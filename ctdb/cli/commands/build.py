"""`ctdb build`."""

from collections.abc import Iterator
from typing import Annotated

import typer

from ctdb.cli.database import open_database
from ctdb.cli.options import Json, option
from ctdb.cli.output import print_json, say, say_wrapped
from ctdb.cli.storing import Name, NoCompute, store_and_print
from ctdb.errors import InputError


def build(
    recipes: Annotated[
        list[str] | None,
        typer.Argument(metavar="RECIPE", help="Calls of constructors; - reads one from each line of input."),
    ] = None,
    name: Name = None,
    no_compute: NoCompute = False,
    list_all: Annotated[bool, option("--list", "List the constructors.")] = False,
    as_json: Json = False,
) -> None:
    """Store the codes that recipes name.

    In a recipe, stored("CODE") is a code of the database.

    Examples:
      ctdb build "hamming_code(2, 4)" --name ham
      ctdb build 'shorten(stored("ham"), [0, 1])'
      ctdb build --list
    """
    if list_all:
        _list_constructors(as_json)
        return
    if not recipes:
        raise InputError('give a recipe, such as "hamming_code(2, 4)". `ctdb build --list` shows them all.')
    from ctdb import build as build_code

    with open_database() as db:
        codes = (build_code(recipe, db.code) for recipe in _with_input(recipes))
        store_and_print(db, codes, name, not no_compute, as_json)


def _with_input(recipes: list[str]) -> Iterator[str]:
    """Yield the recipes, with those on standard input in the place of "-"."""
    for recipe in recipes:
        if recipe == "-":
            from ctdb.formats.text import read_text

            yield from (line for line in read_text("-").splitlines() if line.strip()[:1] not in ("", "#"))
        else:
            yield recipe


def _list_constructors(as_json: bool) -> None:
    from ctdb.codes.constructors import all_constructors

    found = all_constructors()
    if as_json:
        keys = ("signature", "summary", "example")
        print_json([{"name": name} | {key: getattr(found[name], key) for key in keys} for name in found])
        return
    for constructor in found.values():
        say(constructor.signature)
        say_wrapped(constructor.summary, "    ")
        say(f"    Example: {constructor.example}")
        say()
