import ast
import re
from pathlib import Path

import pytest

import ctdb
from ctdb.errors import argument, spelling_arguments

ROOT = Path(ctdb.__file__).parent
LIBRARY = [path for path in sorted(ROOT.rglob("*.py")) if ROOT / "cli" not in path.parents]
FLAG = re.compile(r"(?:^|[\s(])(--[a-z][a-z-]+|-[qnkdrifo])(?=$|[\s.,;:)])")
OTHER_PROGRAMS = ("re.", "subprocess.", "parser.")  # calls whose strings are patterns, or the flags of another program


def text_in(node):
    if isinstance(node, ast.Constant):
        return str(node.value)
    return " ".join(map(text_in, ast.iter_child_nodes(node)))


def flags_in(node):
    """Yield each flag that a string names, other than in a docstring or in a whole command between backticks."""
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return
    if isinstance(node, ast.Call) and ast.unparse(node.func).startswith(OTHER_PROGRAMS):
        return
    if isinstance(node, ast.JoinedStr) or (isinstance(node, ast.Constant) and isinstance(node.value, str)):
        yield from FLAG.findall(re.sub(r"`(ctdb|python|dask) [^`]*`?", "", text_in(node)))
        return
    for child in ast.iter_child_nodes(node):
        yield from flags_in(child)


def arguments_at_import(node):
    if isinstance(node, ast.Call) and ast.unparse(node.func) == "argument":
        yield ast.unparse(node)
    if not isinstance(node, ast.FunctionDef | ast.Lambda):
        for child in ast.iter_child_nodes(node):
            yield from arguments_at_import(child)


@pytest.mark.parametrize(
    ("find", "fault", "found"),
    [
        (flags_in, 'f(f"{x}: pass -q 4 (--lift), or see `ctdb build --list`")', ["-q", "--lift"]),
        (arguments_at_import, 'NOTE = f"pass {argument(q=4)}"', ["argument(q=4)"]),
    ],
)
def test_the_library_leaves_it_to_its_caller_how_an_argument_is_written(find, fault, found):
    assert list(find(ast.parse(fault))) == found
    trees = {str(path.relative_to(ROOT)): ast.parse(path.read_text("utf-8")) for path in LIBRARY}
    assert [(name, text) for name, tree in trees.items() for text in find(tree)] == []


def test_an_error_names_the_python_argument():
    with ctdb.Database(":memory:", atlas=False) as db, pytest.raises(ctdb.InputError, match=r"^`errors` must be"):
        db.simulate(db.build("repetition_code(2, 3)"), "bsc", 0.1, errors=-1)


def test_another_spelling_ends_with_its_block():
    with pytest.raises(KeyError), spelling_arguments(str):
        raise KeyError(argument(q=4))
    assert argument(q=4) == "`q=4`"
