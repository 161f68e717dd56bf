"""Wildcards in the names of files, which the shells of Windows leave to the program.

Typer would expand every argument, and so also a recipe with `*` or a word with `?`. Only files are expanded here.
"""

import glob
import sys

SHELL_EXPANDS = sys.platform != "win32"


def expanded(name: str) -> list[str]:
    """The files that match `*` and `?` in a name, or else the name itself. As in Windows, `[` is a plain character."""
    return [name] if SHELL_EXPANDS else sorted(glob.glob(name.replace("[", "[[]"))) or [name]
