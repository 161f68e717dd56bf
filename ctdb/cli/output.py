"""Printing results on stdout and notes on stderr. Text from a user or a file is never read as markup."""

from __future__ import annotations

import shutil
import sys
import textwrap
from typing import TYPE_CHECKING, Any

from ctdb.formats import json_text
from ctdb.presentation.json_output import write_json

if TYPE_CHECKING:
    from rich.console import Console

COLUMNS = 80
INTERRUPTED = 130
"""The exit code after Ctrl-C."""


def printable(value: object) -> str:
    r"""Write a value as one line, with its control characters escaped so that a terminal does not obey them.

    >>> print(printable("a\x1b[31m\nb"))
    a\x1b[31m\nb
    """
    text = json_text.dumps(value) if type(value) in (int, list) else str(value)
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def say(line: object = "") -> None:
    """Print one line of the result."""
    print(printable(line))


def say_wrapped(text: object, lead: str = "") -> None:
    """Print text after `lead`. On a terminal it wraps between words, indented as far as `lead` is long."""
    if sys.stdout.isatty():
        say_narrow(text, lead, sys.maxsize)
    else:
        say(f"{lead}{printable(text)}")


def say_narrow(text: object, lead: str = "", columns: int = COLUMNS) -> None:
    """Print text after `lead`, wrapped within `columns` and the terminal, even if the output is no terminal."""
    width = max(min(columns, shutil.get_terminal_size().columns), len(lead) + 20)
    indent = " " * len(lead)
    print(textwrap.fill(printable(text), width, break_on_hyphens=False, initial_indent=lead, subsequent_indent=indent))


def note(line: str) -> None:
    """Print one line on stderr, so that it does not mix with the result."""
    print(printable(line), file=sys.stderr, flush=True)


def count(number: int, noun: str) -> str:
    """Write a number with its noun, in the singular or the plural.

    >>> count(1, "code"), count(1200, "code")
    ('1 code', '1,200 codes')
    """
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def console(*, stderr: bool = False) -> Console:
    """Return a rich console that reads no markup. Pass a user's text through `printable` first."""
    from rich.console import Console

    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def print_json(value: Any) -> None:
    """Print one JSON document. A list or an iterator is written as it comes."""
    write_json(sys.stdout, value)
