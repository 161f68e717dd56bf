"""The program that `ctdb.invariants.equivalence.bliss` runs as a child. It reads graphs and writes labellings."""

import array
import contextlib
import importlib
import os
import pickle
import signal
import sys


def _exit_with_parent(parent: int) -> None:
    """Check twice a second that the parent is alive. No other thread runs during bliss, but a signal handler does."""
    if sys.platform != "win32":
        signal.signal(signal.SIGALRM, lambda *_: os.getppid() == parent or os._exit(1))
        signal.setitimer(signal.ITIMER_REAL, 0.5, 0.5)


def serve() -> None:
    _exit_with_parent(int(sys.argv[1]))
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
    sys.set_int_max_str_digits(0)
    # igraph would load these, for drawing and conversions, and they take longer than most searches.
    sys.modules.update(dict.fromkeys(["matplotlib", "numpy", "plotly"]))  # type: ignore[arg-type]
    igraph = importlib.import_module("igraph")
    while True:  # until the parent closes the pipe
        n, colours, ends = pickle.load(sys.stdin.buffer)
        numbers = iter(array.array("q", ends))
        graph = igraph.Graph(len(colours), zip(numbers, numbers, strict=True), directed=True)
        options = {"color": colours, "sh": "fl"}
        generators = [generator[:n] for generator in graph.automorphism_group(**options)]
        order = graph.count_automorphisms(**options) if generators else 1
        vertices = igraph.Graph(len(colours), vertex_attrs={"old": range(len(colours))})
        labelling = vertices.permute_vertices(graph.canonical_permutation(**options)).vs["old"]
        pickle.dump(([v for v in labelling if v < n], generators, order), sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    with contextlib.suppress(EOFError):
        serve()
