"""The entry point. It finds the commands, runs one, and turns each error into one line and an exit code."""

from __future__ import annotations

import functools
import gc
import importlib
import logging
import os
import pkgutil
import re
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

import ctdb
from ctdb.cli import commands, database
from ctdb.cli.flags import as_flags
from ctdb.cli.options import option, with_option_groups
from ctdb.cli.output import INTERRUPTED, note, say
from ctdb.errors import ComputationError, CtdbError, InputError, spelling_arguments, unknown

PIPE_CLOSED = 141

SECTIONS = {
    "Look up a code": ("show", "query", "best", "table", "serve"),
    "Store your own codes": ("add", "build", "css", "rename", "note", "export", "remove"),
    "Prove and compare": ("compute", "equivalent", "plot", "ideal"),
    "Beat the tables": ("search", "bounds"),
    "Correct errors and protect files": ("encode", "decode", "repair", "simulate", "shards"),
    "Maintain the database and the installation": ("verify", "merge", "compile"),
}
"""The commands as `ctdb --help` lists them. A test checks that each command is here once."""


def _tidy_help(command: Any) -> None:
    """Keep a help text's examples from being rewrapped, which a backspace before them does, and hide Python's types."""
    command.help = re.sub(r"\n\n(?= *Examples?:)", "\n\n\b\n", command.help or "")
    for parameter in command.params:
        if parameter.param_type_name == "argument":
            parameter.display_type_rich = lambda ctx: None
    for child in getattr(command, "commands", {}).values():
        _tidy_help(child)


class _LazyCommands(TyperGroup):
    """The commands of every module in `commands`. To run one, only the module with its name is loaded."""

    def _load(self, only: str | None = None) -> None:
        modules = [module.name for module in pkgutil.iter_modules(commands.__path__)]
        for name in [only] if only in modules else modules:
            members = vars(importlib.import_module(f"{commands.__name__}.{name}"))
            parent = typer.Typer(rich_markup_mode=None)
            if "group" in members:
                parent.add_typer(members["group"], name=name)
            else:
                parent.command(name, context_settings=members.get("SETTINGS"))(with_option_groups(members[name]))
            self.commands[name] = typer.main.get_group(parent).commands[name]
            _tidy_help(self.commands[name])

    def list_commands(self, ctx: Any) -> list[str]:
        self._load()
        return sorted(self.commands)

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        if cmd_name not in self.commands:
            self._load(cmd_name)
        if cmd_name not in self.commands and not ctx.resilient_parsing:
            raise unknown("command", cmd_name, self.commands, "See `ctdb --help`.")
        return self.commands.get(cmd_name)

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        longest = max(len(name) for name in self.list_commands(ctx))
        room = formatter.width - longest - 6
        for title, names in SECTIONS.items():
            rows = [(name.ljust(longest), self.commands[name].get_short_help_str(room)) for name in names]
            with formatter.section(title):
                formatter.write_dl(rows)

    def invoke(self, ctx: Any) -> Any:
        try:
            try:
                return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except BrokenPipeError:
            _discard_output()
            raise typer.Exit(PIPE_CLOSED) from None
        except EOFError as error:  # typer would take it for Ctrl-C, and say nothing
            raise ComputationError(f"a file ended too early: {error}") from None


def _discard_output() -> None:
    """Send stdout to nowhere after a closed pipe. Python flushes it once more on exit, and would complain."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


app = typer.Typer(cls=_LazyCommands, rich_markup_mode=None, context_settings={"help_option_names": ["-h", "--help"]})


@app.callback(invoke_without_command=True)
def _root(
    context: typer.Context,
    path: Annotated[
        Path | None, option("--db PATH", "The database. Default: CTDB_DATABASE, else in your data folder.")
    ] = None,
    version: Annotated[bool, option("--version", "Show the version and exit.")] = False,
) -> None:
    """Linear and quantum codes in SQLite: build them, prove their distance, find them again.

    Examples:
      ctdb show golay
      ctdb best -q 2 -n 48 -k 24
      ctdb build "hamming_code(2, 4)" --name ham
      ctdb query -q 2 -n 10..20 -d 3..
    """
    database.chosen_path.set(path)
    context.with_resource(spelling_arguments(functools.partial(as_flags, context)))
    if version:
        say(f"ctdb {ctdb.__version__}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        typer.echo(context.get_help())


def _database_first(arguments: Sequence[str]) -> list[str]:
    """Move `--db PATH` to the front, so that it may also be given after the command's name."""
    database_options = []
    rest = []
    items = iter(arguments)
    for argument in items:
        if argument == "--":
            rest += [argument, *items]
        elif argument == "--db" or argument.startswith("--db="):
            path = next(items, "") if argument == "--db" else argument.removeprefix("--db=")
            if not path:
                raise InputError("--db needs the path of a database")
            database_options += ["--db", path]
        else:
            rest.append(argument)
    return database_options + rest


class _NoteHandler(logging.Handler):
    """A logging handler that prints the library's messages as notes for the user.

    The note about a new database is held back until another is due, so that an error can include it in its one line.
    """

    held = ""

    def emit(self, record: logging.LogRecord) -> None:
        self.flush()
        if record.name == "ctdb.new_database":
            self.held = record.getMessage()
        else:
            note(record.getMessage())

    def flush(self) -> None:
        if self.held:
            note(self.held)
        self.held = ""

    def fail(self, cause: str, status: int) -> int:
        """Print an error, and return the exit code `status`."""
        note(f"error: {cause} ({self.held})" if self.held else f"error: {cause}")
        self.held = ""
        return status


def program() -> Any:
    """Return the group of all commands."""
    group = typer.main.get_command(app)
    _tidy_help(group)
    return group


def run(arguments: Sequence[str]) -> int:
    """Run a command line, and give its exit code."""
    logger = logging.getLogger("ctdb")
    notes = _NoteHandler()
    logger.addHandler(notes)
    logger.setLevel(logging.INFO)
    try:
        status = program().main(_database_first(arguments), "ctdb", standalone_mode=False)
        return status if isinstance(status, int) else 0
    except typer.TyperException as error:
        context = getattr(error, "ctx", None)
        cause = " ".join(error.format_message().split())
        stop = "" if cause.endswith((".", "?")) else "."
        return notes.fail(f"{cause}{stop} See `{context.command_path if context else 'ctdb'} --help`.", 2)
    except CtdbError as error:
        return notes.fail(str(error), 2 if isinstance(error, InputError) else 1)
    except OSError as error:
        return notes.fail(": ".join(str(part) for part in (error.filename, error.strerror or error) if part), 1)
    except MemoryError:
        return notes.fail("out of memory", 1)
    except (KeyboardInterrupt, typer.Abort):
        return INTERRUPTED
    finally:
        notes.flush()
        logger.removeHandler(notes)


def main() -> None:
    gc.set_threshold(500_000)  # collecting while libraries load takes a quarter of a short command's time
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # nothing uses it, and its threads slow the start
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that a killed command saves its work, as on Ctrl-C
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="backslashreplace")
    status = run(sys.argv[1:])
    try:
        sys.stdout.flush()
    except OSError:
        _discard_output()
    gc.freeze()  # there is no need to search for garbage on the way out
    sys.exit(status)
