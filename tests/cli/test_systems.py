"""What differs between systems: wildcards and signals."""

import signal
import subprocess
import sys
from pathlib import Path

import pytest

from ctdb.cli import wildcards


def test_on_windows_files_alone_are_expanded(cli, monkeypatch):
    for name, text in {"a[1].txt": "111", "b[1].txt": "1111", "101": "11111"}.items():
        Path(name).write_text(text)
    assert "cannot read" in cli.refused("add", "*.txt")
    monkeypatch.setattr(wildcards, "SHELL_EXPANDS", False)
    codes = cli.json("add", "-q", 2, "*[1].txt")
    assert [code["n"] for code in codes] == [3, 4]
    assert cli.json("decode", codes[0]["label"], "1?1")["erasures"] == [1]
    assert "cannot read *.alist" in cli.refused("add", "*.alist")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGTERM that a program can handle")
def test_sigterm_acts_as_ctrl_c(cli):
    command = [sys.executable, "-m", "ctdb", "build", "-"]
    with subprocess.Popen(command, stdin=subprocess.PIPE) as process:
        process.stdin.write(b"#" * 2**21)  # more than a pipe holds, so the command is running by the end
        process.stdin.flush()
        process.send_signal(signal.SIGTERM)
        process.stdin.close()
        assert process.wait(60) == 130
