import contextlib
import re
import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ctdb
from ctdb import CtdbError, InputError, LinearCode, build, linear_code
from ctdb.codes.constructors import all_constructors
from ctdb.codes.recipe_parser import parse
from tests import naive


def test_literals_keywords_and_nested_calls():
    tree = parse("""dual( linear_code(3, ([1, -2, +0,], '0a', "\\u0041"), length =None, x=[1.5e1, True, range(3)]))""")
    (inner,) = tree.arguments
    assert (tree.name, inner.name, inner.arguments) == ("dual", "linear_code", (3, [[1, -2, 0], "0a", "A"]))
    assert inner.keywords == {"length": None, "x": [15.0, True, range(3)]}


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("007", 7),
        ("[-007, +01.50, .5e1, 2.]", [-7, 1.5, 5.0, 2.0]),
        ("(3)", [3]),
        ("((3), (None), ())", [[3], [None], []]),
        (r'"\/\ud83d\ude00\""', '/\U0001f600"'),
        ('"é\n#(\0"', "é\n#(\0"),
        ("""'a\n"'""", 'a\n"'),
        ("\u00a0range\r\n(\t2\n,\n)", range(2)),
    ],
)
def test_what_python_would_read_otherwise(text, value):
    assert repr(parse(f"\n  dual\n({text})\n").arguments) == repr((value,))


def test_a_large_matrix_takes_little_more_memory_than_its_lists():
    rows = [[1, 0] * 100] * 100
    recipe = f"linear_code(2, {rows})"
    all_constructors()
    tracemalloc.start()
    tree = parse(recipe)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert tree.arguments == (2, rows)
    assert peak < 50 * 200 * 100


@given(naive.matrices(orders=[2, 4, 13, 16], max_length=5), st.booleans())
def test_the_recipe_of_a_matrix_rebuilds_it(matrix, is_check):
    code = (LinearCode.from_parity_check if is_check else LinearCode)(*matrix)
    assert build(code.recipe) == code
    assert build(code.recipe).recipe == code.recipe


def test_a_call_from_python_is_recorded_as_literals():
    code = linear_code(np.int64(4), np.array([[1, 2]]), parity_check=False)
    assert (code.recipe, code.family) == ("linear_code(4, [[1, 2]])", "linear")
    assert build(linear_code(4, [(1, "a")], True).recipe) == LinearCode(4, [[2, 1]])


def test_a_seed_that_is_drawn_is_recorded():
    code = all_constructors()["random_code"].function(2, 40, 20)
    assert build(code.recipe) == code


def test_stored_records_the_whole_label_and_leaves_the_code_alone():
    kept = LinearCode(2, ["110"])
    code = build('dual(stored("name"))', {"name": kept}.__getitem__)
    assert code.recipe == f'dual(stored("{kept.label}"))'
    assert kept.recipe == 'linear_code(2, ["110"])'


REFUSED = {
    "": "must be a call",
    "3": "must be a call",
    "haming_code(2, 3)": "Did you mean hamming_code",
    "hamming_code": "expected (",
    "hamming_code(2, 3": "character 13: '(' was never closed",
    "hamming_code(2, 3).dual()": "character 19: '.' does not belong",
    "hamming_code(2, 1 + 2)": "no arithmetic",
    "hamming_code(2**9**9, 3)": "no arithmetic",
    "hamming_code(2)": "missing a required argument",
    "hamming_code(2, 3.0)": "must be an integer",
    "hamming_code(2, True)": "must be an integer",
    "hamming_code(q=2, 3)": "follows keyword argument",
    "hamming_code(q=2, q=3)": "twice",
    "hamming_code(2, 99999999999)": "limit",
    "hamming_code(2, 1e999)": "inf",
    "linear_code(4, [[a]])": "in quotes",
    "linear_code(2, [range(1000000000)])": "limit",
    'linear_code(2, ["\\x"])': "backslash",
    f"hamming_code({'9' * 5000}, 2)": "too long",
    "dual(" * 5000: "nest",
    "dual(" + "[" * 5000: "nest",
    "dual(3)": "must be a code",
    'stored("x")': "needs a database",
    "stored(1)": "one label",
    "__import__('os')": "unknown constructor",
    "hamming_code(2, 4-1)": "no arithmetic",
    "hamming_code(2, " + "1+" * 20_000 + "1)": "no arithmetic",
    "hamming_code(2, " + "-" * 20_000 + "3)": "no arithmetic",
    "hamming_code(2, 3]": "does not belong",
    "hamming_code(2, 3) # a comment": "does not belong",
    "hamming_code(2, 3), hamming_code(2, 4)": "left over",
    "hamming_code(2, 0z3)": "is no value",
    "hamming_code(2, _)": "is no value",
    "hamming_code(**[2, 3])": "cannot unpack",
    "hamming_code(2, 3 if True else 4)": "expected one",
    'linear_code(2, ["110" "011"])': "comma",
    "linear_code(2, [[1, 0] [1]])": "comma",
    'linear_code(2, [-"110"])': "expected one",
    "linear_code(2, [range(stop=2)])": "range takes",
    "dual(" * 100 + "[]" + ")" * 100: "nest",
    "dual(" * 99 + "1 1" + ")" * 99: "comma",
    "dual(eval('1'))": "unknown constructor",
}


@pytest.mark.parametrize("recipe", REFUSED, ids=range(len(REFUSED)))
def test_refusals(recipe):
    with pytest.raises(InputError, match=re.escape(REFUSED[recipe])):
        build(recipe)


def test_the_deepest_nesting_that_is_allowed_builds_and_prints():
    recipe = "dual(" * 98 + 'linear_code(2, ["110"])' + ")" * 98
    assert (build(recipe), build(recipe).recipe) == (LinearCode(2, ["110"]), recipe)


PIECES = [*"()[],='\"\\-. ", "dual", "linear_code", "range", "stored", "None", "2", "1e9", "q", '"10"']


@settings(max_examples=300)
@given(st.text() | st.lists(st.sampled_from(PIECES)).map(lambda pieces: "dual(" + "".join(pieces)))
def test_any_text_gives_a_code_or_our_error(recipe):
    with contextlib.suppress(InputError):
        assert isinstance(build(recipe), LinearCode)


ODD = [
    "0",
    "-1",
    "1",
    "1" + "0" * 30,
    "0.5",
    "None",
    "True",
    '""',
    '"x"',
    "[]",
    "[[]]",
    '["a"]',
    "[[1], [1, 0]]",
]


@pytest.mark.parametrize("name", all_constructors())
def test_an_odd_argument_gives_a_code_or_our_error(name):
    example = all_constructors()[name].example
    arguments = list(re.finditer(r'"[^"]*"|\[[^\[\]]*\]|\b\d+\b', example))[:5]
    for argument in arguments:
        for odd in ODD:
            with contextlib.suppress(CtdbError):
                assert isinstance(
                    build(example[: argument.start()] + odd + example[argument.end() :]),
                    LinearCode | ctdb.StabilizerCode,
                )


def test_a_chain_deeper_than_the_limit_has_a_recipe_that_builds():
    code = ctdb.hamming_code(2, 3)
    for _ in range(250):
        code = ctdb.pad(code, 1)
    assert ctdb.build(code.recipe) == code
