import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from ctdb.cli.main import program

MANUAL = Path(__file__).parents[2] / "docs" / "commands.md"


def leaves(command, words=()):
    if not hasattr(command, "list_commands"):
        return {" ".join(words): command}
    children = {name: command.get_command(None, name) for name in command.list_commands(None)}
    return {path: leaf for name, child in children.items() for path, leaf in leaves(child, (*words, name)).items()}


def run(*arguments, script="from ctdb.cli.main import main; main()", **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, "timeout": 120} | options
    return subprocess.run([sys.executable, "-c", script, *arguments], check=False, **options)


@pytest.mark.parametrize("name", leaves(program()))
def test_each_command_is_documented_and_has_json_and_an_example(cli, name):
    outcome = cli(*name.split(), "--help")
    assert outcome.status == 0
    assert "--json" in outcome.stdout
    assert "<str>" not in outcome.stdout.replace("list[str]", "str")
    assert re.search(rf"Examples?:.*ctdb {name}\b", outcome.stdout, re.DOTALL)
    assert max(map(len, outcome.stdout.splitlines())) <= 80
    assert re.search(rf"^\| `{name}\b", MANUAL.read_text(), re.MULTILINE)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["qery"], "Did you mean query?"),
        (["query", "--limt", "3"], "--limit"),
        (["query", "-q", "two"], "-q"),
        (["query", "-q", "6", "--json"], "prime power"),
        (["compute", "-q", "6"], "prime power"),
        (["query", "-n", "8-12"], "8..12"),
        (["query", "-n", "12..8"], "Did you mean 8..12?"),
        (["query", "--is", "selfdual"], "Did you mean self-dual?"),
        (["query", "--sort", "size", "--csv"], "sort key"),
        (["query", "--csv", "--json"], "not both"),
        (["compute", "-i", "weights"], "invariant"),
        (["compute", "--memory", "much"], "500M"),
        (["build", "haming_code(2, 3)"], "Did you mean hamming_code?"),
        (["build"], "--list"),
        (["show"], "CODE"),
        (["show", "nothing"], "unknown code"),
        (["show", "x", "--db"], "--db"),
    ],
)
def test_bad_usage_gets_one_line(cli, arguments, cause):
    assert cause in cli.refused(*arguments)


def test_the_help_lists_each_command_once_with_its_whole_summary(cli):
    sections = cli("--help").stdout.partition("Look up a code:")[2]
    assert sorted(re.findall(r"^  (\w+)  ", sections, re.MULTILINE)) == program().list_commands(None)
    assert "..." not in sections
    assert max(map(len, sections.splitlines())) <= 80


def test_db_outranks_the_environment_wherever_it_stands(cli):
    cli.json("build", "repetition_code(2, 300)", "--no-compute", "--db", "chosen.sqlite")
    assert len(cli.json("--db=chosen.sqlite", "query", "--mine")) == 1
    assert not cli.path.exists()
    assert cli.json("query", "--mine") == []


def test_questions_load_no_arithmetic(cli):
    cli.json("build", "hamming_code(2, 3)", "--name", "ham")
    script = """
import sys
from ctdb.cli.main import run
for arguments in ("--help", "query -n 7 -d 3 --is perfect --is cyclic", "show ham", "show ham --json"):
    assert run(arguments.split()) == 0
print(sorted({"numpy", "numba", "galois", "alembic"} & set(sys.modules)))
"""
    assert run(script=script).stdout.splitlines()[-1] == "[]"


def test_a_closed_pipe_ends_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    outcome = run("build", "--list", stdout=writing)
    os.close(writing)
    assert (outcome.returncode, outcome.stderr) == (141, "")


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("ctdb que", "query"),
        ("ctdb compute -i cov", "covering-radius"),
        ("ctdb show h", "ham"),
        ("ctdb remove ham 2.300", "2.300.1."),
    ],
)
def test_shell_completion(cli, monkeypatch, capsys, line, expected):
    for name in ("h $(x)", "ham"):
        (record,) = cli.json("build", "repetition_code(2, 300)", "--no-compute", "--name", name)
    expected = expected.replace("2.300.1.", record["label"])
    words = {"_CTDB_COMPLETE": "complete_bash", "COMP_WORDS": line, "COMP_CWORD": str(line.count(" "))}
    for name, value in words.items():
        monkeypatch.setenv(name, value)
    with pytest.raises(SystemExit):
        cli()
    assert capsys.readouterr().out.split() == [expected]
