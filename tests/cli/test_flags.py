from pathlib import Path

import pytest

from ctdb.errors import argument


@pytest.mark.parametrize(
    ("command", "stdin", "words"),
    [
        ("add -q 3 -", "0 1 3\n", "If this code is over GF(4), pass -q 4."),
        ("add -", "0 3 -1\n2 -1 1\n", "pass --exponents; if among shifts, pass --lift SIZE."),
        ("add -q 5 -", "3,2,2\n1,0,1\n0,1,1\n", "Pass --header or --no-header."),
        ("add -", "1 1 0\n", "For another field, pass -q."),
        ("search", "", "as in -n 40 -k 12, or -n 40..48"),
        ("query --dual-distance x", "", "--dual-distance takes a range"),
        ("bounds import -", "n,k,lower,upper\n7,4,3,3\n", "Pass -q."),
    ],
)
def test_errors_and_notes_name_flags(cli, command, stdin, words):
    assert words in cli(*command.split(), stdin=stdin).stderr
    assert argument(q=4) == "`q=4`"


def test_json_names_flags(cli):
    cli("build", "repetition_code(2, 3)", "--name", "three")
    assert cli.json("decode", "three", "1 0 1", "--soft")["note"].endswith("leave out --soft")


def test_quoted_text_is_not_rewritten(cli):
    Path("`q=4`.txt").write_text("0 1 3\n")
    assert "`q=4`.txt, line 1: symbol 3" in cli("add", "-q", 3, "`q=4`.txt").stderr
