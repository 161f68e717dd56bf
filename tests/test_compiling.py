import json
import re
import subprocess
import sys
from pathlib import Path

import ctdb.kernels

SCRIPT = """
import gc, json, numba, sys
from ctdb.cli.main import run
assert run(["compile", "-q", "2", "--json"]) == 0
loaded = [each for each in gc.get_objects() if type(each) is numba.core.registry.CPUDispatcher and each.signatures]
print(json.dumps([f"{each.py_func.__module__}.{each.py_func.__name__}" for each in loaded]))
"""


def test_compile_leaves_no_kernel_for_a_later_command():
    """The kernels that only confirm the atlas's records are for maintainers."""
    written = {
        f"ctdb.kernels.{path.stem}.{name}"
        for path in Path(ctdb.kernels.__file__).parent.glob("*.py")
        for name in re.findall(r"@kernel.*\n *def (\w+)", path.read_text())
        if not path.stem.startswith("plain_")
    }
    printed = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, text=True, check=True).stdout
    assert len(written) > 20
    assert written - set(json.loads(printed.splitlines()[-1])) == set()
