"""CPython 3.11.5 to 3.11.7 count the depth of all syntax trees in one shared variable (CPython's issue 106905).

A garbage collection can switch threads inside `ast.parse`. If the other thread then parses, the first gets a
`SystemError`. The fixture forces that order of events.
"""

import ast
import gc
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from ctdb.codes.recipe_parser import parse
from ctdb.kernels import cache


@pytest.fixture
def interrupted():
    """Call a function, and let another thread parse at each collection inside its first `ast.parse`."""
    parses = []

    def on_collection(phase, info):
        frame = sys._getframe().f_back
        if frame and frame.f_code is ast.parse.__code__ and frame is (parses or [frame])[0]:
            parses.append(frame)
            other_thread.submit(compile, "x", "other", "eval", ast.PyCF_ONLY_AST).result()

    def call(function, *arguments):
        thresholds = gc.get_threshold()
        gc.callbacks.append(on_collection)
        gc.set_threshold(1)
        try:
            return function(*arguments)
        finally:
            gc.set_threshold(*thresholds)
            gc.callbacks.remove(on_collection)

    with ThreadPoolExecutor(1) as other_thread:
        yield call


def test_a_recipe_is_read_while_another_thread_parses(interrupted):
    recipe = "dual(extend(hamming_code(2, 3)))"
    parse(recipe)  # loads the constructors
    assert str(interrupted(parse, recipe)) == recipe


def test_a_kernels_imports_are_read_while_another_thread_parses(interrupted, tmp_path):
    (tmp_path / "toy").mkdir()
    lines = [
        "import os, toy.a as a",
        "from . import b",
        "def f():",
        "    from toy.c import (  # (d)",
        "        e,",
        "    )",
    ]
    (tmp_path / "toy" / "kernel.py").write_text("\n".join(lines))
    _, names = interrupted(cache._read_module, tmp_path, "toy.kernel")
    assert set(names) == {"toy.a", "toy", "toy.b", "toy.c", "toy.c.e"}
