import re

import pytest

from ctdb import LinearCode, build
from ctdb.atlas.stored_recipes import StoredRecipes
from ctdb.codes.constructors import all_constructors
from ctdb.codes.recipe_parser import parse
from tests import naive
from tests.atlas.samples import sample_atlas_codes
from tests.quantum import exhaustive


def replayed(steps, database):
    """The code of each step, built from the calls alone."""
    recipes = []
    for step in steps:
        recipes.append(re.sub(r"#(\d+)", lambda match: recipes[int(match[1]) - 1], step.call))
    return [build(recipe, database.code) for recipe in recipes]


def test_steps_open_an_atlas_code_and_share_a_part(with_atlas):
    golay, extended, *_ = sample_atlas_codes()
    record = with_atlas.build(f'direct_sum(stored("{extended.label}"), stored("{extended.label}"))', compute=False)
    assert [(s.n, s.k, s.d, s.call, s.words, s.label) for s in with_atlas.steps(record)] == [
        (23, 12, 7, "golay_code(2)", "Golay code", golay.label),
        (24, 12, 8, "extend(#1)", "extend 1", extended.label),
        (48, 24, 8, "direct_sum(#2, #2)", "direct sum of 2 and 2", record.label),
    ]


def test_the_parts_of_a_concatenation_are_steps_over_their_own_fields(bare):
    inner = 'linear_code(2, ["1110100", "0111010", "0011101"])'
    record = bare.build(f"subcode(shorten(concatenate(reed_solomon_code(8, range(8), 4), {inner}), [0]), 11)")
    bare.compute(record)
    assert [(s.q, s.n, s.k, s.d, s.words) for s in bare.steps(record)] == [
        (8, 8, 4, 5, "Reed-Solomon code"),
        (2, 7, 3, 4, "generator matrix"),
        (2, 56, 12, 20, "concatenate outer 1 with inner 2"),
        (2, 55, 11, 20, "shorten 3 at 1 position"),
    ]


NESTED = [
    "dual(pad(extend(puncture(subcode(shorten(golay_code(2), [0, 3, 4, 5]), 8), [1, 2])), 3))",
    "dual(subcode(shorten(golay_code(3), range(2)), 3))",
    "dual(extend(puncture(hamming_code(2, 3), [0, 1, 2, 3])))",
    "dual(extend(subcode(shorten(pad(hamming_code(3, 2), 2), [4, 5]), 2)))",
]


@pytest.mark.parametrize("recipe", [*(constructor.example for constructor in all_constructors().values()), *NESTED])
def test_every_constructor_has_words_and_its_steps_are_true(bare, recipe):
    record = bare.build(recipe, compute=False)
    steps = bare.steps(record)
    codes = replayed(steps, bare)
    assert codes[-1].label == record.label
    for step, code in zip(steps, codes, strict=True):
        assert (step.q, step.n, step.k) == (code.q, code.n, code.k)
        assert re.fullmatch(r'[^_#?"]{5,56}', step.words)
        assert set(re.findall(r"#(\d+)", step.call)) <= set(re.findall(r"\d+", step.words))
        if step.kind == "stabilizer":
            assert step.d <= exhaustive.invariants(step.q, code._space.basis)["distance"]
        elif step.k and step.q**step.k <= 256:
            assert step.d <= naive.distance(step.q, code._space.basis.tolist())


def test_a_matrix_is_one_step_even_if_a_later_recipe_leads_back_to_it(bare):
    record = bare.add(LinearCode(2, ["11100", "00111"]), "mine")
    bare.build('dual(stored("mine"))', "dual")
    bare.build('dual(stored("dual"))')
    assert [step.words for step in bare.steps("dual")] == [f"matrix of {record.label}", "dual of 1"]


def test_the_parts_of_a_long_code_are_named_without_being_built(bare):
    (step,) = bare.steps(bare.build("extend(repetition_code(2, 5001))", compute=False))
    assert (step.n, step.d, step.words) == (5002, 5002, "extend (repetition code)")


def test_a_standalone_recipe_stays_short_however_often_parts_are_shared(bare):
    """Each code uses the one before it twice, so written out in full the last would have 2^14 calls."""
    record = bare.add(LinearCode(2, ["110", "011"]), compute=False)
    for _ in range(14):
        part = f'stored("{record.label}")'
        record = bare.build(f"puncture(juxtapose({part}, {part}), range({record.n - 1}))", compute=False)
    recipe = str(StoredRecipes(bare._file).standalone(parse(f'stored("{record.label}")')))
    assert len(recipe) <= 20_000
    assert build(recipe).label == bare.steps(record)[-1].label == record.label


@pytest.mark.parametrize("text", ["dual(dual(", ")", "f(1) g(2)", "[[f(]"])
def test_a_code_whose_recipe_is_damaged_is_shown_as_a_matrix(bare, text):
    record = bare.build("hamming_code(2, 3)")
    with bare._file.writing() as connection:
        connection.exec_driver_sql("UPDATE origins SET recipe = ?", (text,))
    assert [step.words for step in bare.steps(record)] == [f"matrix of {record.label}"]


@pytest.mark.parametrize(
    ("recipe", "words"),
    [
        ("bch_code(2, 15, 5)", "BCH code"),
        ("zero_sum_code(2, 4)", "zero-sum code"),
        ('linear_code(2, ["1100", "0110", "0011"])', "zero-sum code"),
        ("universe_code(2, 3)", "whole space"),
    ],
)
def test_a_family_has_the_same_words_in_a_step_as_in_print(bare, recipe, words):
    first, _ = bare.steps(bare.build(f"extend({recipe})"))
    assert first.words.partition(",")[0] == words
    assert recipe.startswith("linear_code") or f"] {words} over" in str(build(recipe))
