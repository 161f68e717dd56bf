"""What a released program may rely on: names, signatures, flags and JSON keys. It may grow, and never shrink.

After adding to it, pin the addition with `python -m tests.test_public`, and check that the diff only adds lines.
"""

import ast
import contextlib
import dataclasses
import importlib.metadata
import inspect
import io
import json
import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import pytest

import ctdb
from ctdb.cli.main import program, run
from ctdb.codes.constructors import all_constructors

PINNED = Path(__file__).with_name("cases") / "public.txt"
COMMANDS = [
    ["build", "hamming_code(2, 3)", "--name", "ham"],
    ["build", "--list"],
    ["add", "rows.txt", "--name", "rows"],
    ["add", "folder"],
    ["query", "--mine"],
    ["compute", "ham", "-i", "all"],
    ["compute", "rows", "--estimate"],
    ["show", "ham"],
    ["best", "-n", "24", "-k", "12"],
    ["best", "--quantum", "-n", "6", "-k", "1"],
    ["table", "-n", "8", "-k", "4"],
    ["search", "-q", "11", "-n", "19", "-k", "3", "-d", "16", "--method", "orbits"],
    ["bounds", "import", "bounds.csv"],
    ["bounds", "list"],
    ["bounds", "remove", "bounds.csv"],
    ["rename", "rows", "renamed"],
    ["rename", "renamed", "rows"],
    ["note", "ham", "A note."],
    ["encode", "ham", "1011"],
    ["decode", "ham", "1000000"],
    ["repair", "ham", "000000?"],
    ["export", "ham"],
    ["equivalent", "ham", "ham"],
    ["plot", "ham", "--text"],
    ["ideal", "-q", "2", "x^3", "y*z"],
    ["css", "ham", "ham"],
    ["build", "surface_code(2)", "--name", "surface"],
    ["compute", "surface", "-i", "all"],
    ["show", "surface"],
    ["simulate", "ham", "--channel", "bsc", "--at", "0.1", "--errors", "1"],
    ["shards", "split", "ham", "rows.txt", "shards"],
    ["shards", "repair", "shards"],
    ["shards", "join", "shards", "joined.txt"],
    ["verify"],
    ["compile", "-q", "2"],
    ["merge", "other.sqlite"],
    ["remove", "rows"],
]


def parameters(name, function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        position = f"{place} " * (parameter.kind is parameter.POSITIONAL_OR_KEYWORD)
        default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
        if place or "." not in name or parameter.name not in ("self", "code"):
            yield f"python {name}({position}{parameter.name}{default})"


def python_names():
    for name in ctdb.__all__:
        value = getattr(ctdb, name)
        yield f"python {name}"
        if inspect.isfunction(value) or name in ("LinearCode", "StabilizerCode", "Ideal", "Database"):
            yield from parameters(name, value)
        if not inspect.isclass(value) or issubclass(value, Exception):
            continue
        if dataclasses.is_dataclass(value):
            yield from (f"python {name}.{field.name}" for field in dataclasses.fields(value))
        for attribute, member in inspect.getmembers(value):
            is_own = inspect.isroutine(member) and str(getattr(member, "__module__", "")).startswith("ctdb")
            if (is_own or inspect.isdatadescriptor(member)) and not attribute.startswith("_"):
                yield f"python {name}.{attribute}"
                yield from parameters(f"{name}.{attribute}", member) if is_own else ()


def flags(command, path):
    yield f"flag {path}"
    yield from (f"flag {path} {flag}" for p in command.params for flag in p.opts + p.secondary_opts if flag[0] == "-")
    for name in command.list_commands(None) if hasattr(command, "list_commands") else ():
        yield from flags(command.commands[name], f"{path} {name}")


def keys(value, path):
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"json {path}.{key}"
            yield from keys(item, f"{path}.{key}") if key != "witness" else ()
    for item in value if isinstance(value, list) else ():
        yield from keys(item, f"{path}[]")


def json_keys(folder):
    with contextlib.chdir(folder):
        Path("rows.txt").write_text("5,2,3\n11100\n00111\n")
        Path("folder").mkdir()
        Path("folder/rows.txt").write_text("5,2,3\n11100\n00111\n")
        Path("bounds.csv").write_text("q,n,k,lower,upper\n5,6,3,4,4\n")
        ctdb.Database("other.sqlite", atlas=False).close()
        for command in COMMANDS:
            with contextlib.redirect_stdout(io.StringIO()) as output:
                assert run(["--db", "codes.sqlite", *command, "--json"]) == 0, command
            yield from keys(json.loads(output.getvalue()), command[0])


def surface(folder):
    return {*python_names(), *flags(program(), "ctdb"), *json_keys(folder)}


def test_the_public_surface_is_what_is_pinned(tmp_path):
    now, pinned = surface(tmp_path), set(PINNED.read_text().splitlines())
    without_defaults = {re.sub(r"=.*\)$", ")", line) for line in now}  # a required parameter may become optional
    assert sorted(pinned - now - without_defaults) == [], "a program written against these would break"
    assert sorted(now - pinned) == [], "these are new promises: pin them, or keep them private"


def public_functions():
    for name in ctdb.__all__:
        value = getattr(ctdb, name)
        if inspect.isfunction(value):
            yield name, value
        for attribute, member in inspect.getmembers(value, inspect.isroutine) if inspect.isclass(value) else ():
            if not attribute.startswith("_") and str(getattr(member, "__module__", "")).startswith("ctdb"):
                yield f"{name}.{attribute}", member


def test_every_public_function_explains_each_parameter_and_has_an_example():
    gaps = []
    for name, function in public_functions():
        docstring = inspect.getdoc(function) or ""
        wanted = [">>>", *(f"{p}:" for p in inspect.signature(function).parameters if p != "self")]
        gaps += [f"{name} lacks {text}" for text in wanted if text not in docstring]
    assert gaps == []


def test_completion_on_a_code_or_a_database_offers_only_what_is_pinned():
    pinned = set(PINNED.read_text().splitlines())
    with ctdb.Database(":memory:", atlas=False) as db:
        objects = [db, ctdb.golay_code(2), ctdb.surface_code(2), ctdb.reed_muller_code(2, 3, 1), ctdb.Ideal(2, ["x"])]
        offered = {f"python {type(x).__name__}.{name}" for x in objects for name in dir(x) if name[0] != "_"}
    assert offered - pinned == {"python Database.on_progress"}


def test_no_two_classes_have_one_name():
    trees = [ast.parse(path.read_text("utf-8")) for path in Path(ctdb.__file__).parent.rglob("*.py")]
    counts = Counter(node.name for tree in trees for node in ast.walk(tree) if isinstance(node, ast.ClassDef))
    assert [name for name, count in counts.items() if count > 1] == []


def test_the_library_and_the_command_give_the_installed_version(capsys):
    assert ctdb.__version__ == importlib.metadata.version("ctdb")
    assert run(["--version"]) == 0
    assert capsys.readouterr().out == f"ctdb {ctdb.__version__}\n"


def test_every_constructor_is_public():
    assert set(all_constructors()) <= set(ctdb.__all__)


@pytest.mark.parametrize(
    "command", [["--help"], ["query", "-n", "24", "-k", "12"], ["show"], ["table", "-n", "8"]], ids=str
)
def test_a_question_without_arithmetic_loads_neither_galois_nor_numba(command, tmp_path):
    script = "import sys, ctdb.cli.main as m; print(m.run(sys.argv[1:]), {'galois', 'numba'} & set(sys.modules))"
    environment = os.environ | {"CTDB_DATABASE": str(tmp_path / "codes.sqlite")}
    if command[0] == "show":
        with ctdb.Database(tmp_path / "codes.sqlite") as db:
            command = ["show", db.query(q=2, n=(40, 64), k=(10, 30))[0].label]
    done = subprocess.run([sys.executable, "-c", script, *command], env=environment, capture_output=True, text=True)
    assert done.stdout.splitlines()[-1] == "0 set()", done.stderr


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        lines = surface(scratch) | set(PINNED.read_text().splitlines())
        PINNED.write_text("".join(f"{line}\n" for line in sorted(lines)))
