"""What an answer says in words: the conclusion of `best`, the reason for a step, and a standing with no table."""

import dataclasses

import pytest

import ctdb
from ctdb.codes.standing.standard_codes import standard_code
from ctdb.presentation import values
from ctdb.presentation.empty_answers import empty_answer_text


@pytest.fixture(scope="module")
def db():
    with ctdb.Database(":memory:", atlas=False) as opened:
        yield opened


@pytest.mark.parametrize(
    ("question", "start"),
    [
        ({"k": 12, "d": 8}, "24 is the shortest length of a linear code with k = 12 and d >= 8."),
        ({"n": 24, "d": 8}, "12 is the largest dimension of a linear code with n = 24 and d >= 8."),
        ({"n": 72, "d": 16}, "The largest dimension of a linear code with n = 72 and d >= 16 is from 35 to "),
        ({"k": 1, "d": 3, "quantum": True}, "5 is the shortest length of a stabilizer code"),
        ({"k": 0, "d": 4, "quantum": True}, "The shortest length of a stabilizer code with k = 0 and d >= 4 is 6."),
    ],
)
def test_best_answers_the_question_that_was_asked(db, question, start):
    assert db.best(**question).conclusion.startswith(start)


def test_best_opens_with_the_larger_lower_bound(db):
    above = dataclasses.replace(db.best(2, 24, 12), table_lower=7, table_upper=9, table_source="T")
    assert values.cell_text(above) == ("8 <= d <= 9", "the code built here, which improves on the 7 of T")


def test_best_needs_no_database(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CTDB_DATABASE", str(tmp_path / "codes.sqlite"))
    answer = ctdb.best(2, 12, 0, quantum=True)
    assert (answer.code.d, ctdb.build(answer.recipe).label) == (6, answer.label)
    assert list(tmp_path.iterdir()) == []


def test_a_step_says_why_its_distance_follows(db):
    outers = "[repetition_code(2, 5), hamming_code(4, 2)]"
    code = db.build(f"generalized_concatenate({outers}, [universe_code(2, 3), zero_sum_code(2, 3)])")
    last = db.steps(code)[-1]
    assert last.words == "generalized concatenation of outer 1, 2 with inner 3, 4"
    assert last.why.startswith("d >= min(5 * 1, 3 * 2), since")


def test_outside_the_tables_a_code_is_compared_with_reed_solomon(db):
    code = db.build("pad(reed_solomon_code(256, range(9), 6), 1)")
    assert (code.n, code.k, code.d, code.standing) == (10, 6, 4, "1 below Reed-Solomon")
    assert (code.table_lower, code.table_upper) == (None, 5)


@pytest.mark.parametrize(("q", "n", "length"), [(2, 27, 31), (3, 26, 26), (4, 9, 15)])
def test_the_standard_code_is_the_best_shortened_bch_code(q, n, length):
    checks = [(d, length - ctdb.bch_code(q, length, d, first).k) for d in range(2, length + 1) for first in (0, 1)]
    for k in range(1, n):
        assert standard_code(q, n, k) == (max((d for d, count in checks if count <= n - k), default=0), "BCH")


def test_no_upper_bound_is_shown_above_the_classical_one():
    record = ctdb.Record("label", None, 2, 1000, 500, 11, 220, "random", True, None, table_upper=203)
    assert values.distance_text(record) == "11..203"
    assert values.distance_text(dataclasses.replace(record, table_lower=100)) == "11..220"


def test_an_empty_answer_says_what_the_table_knows(db):
    text = empty_answer_text(db, {"n": (24, 24), "k": (12, 12)})
    assert "only the codes that are stored. The best [24, 12] code over GF(2) has d = 8, and `ctdb best" in text
    assert empty_answer_text(db, {"n": (3, 3), "k": (5, 5)}).endswith("stored.")
