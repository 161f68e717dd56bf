"""`ctdb plot`."""

from pathlib import Path
from typing import Annotated

from ctdb.cli import chart
from ctdb.cli.columns import print_table
from ctdb.cli.database import open_database
from ctdb.cli.options import Code, Json, Threads, TimeLimit, option
from ctdb.cli.output import print_json, printable, say
from ctdb.cli.progress import progress
from ctdb.errors import ComputationError, InputError
from ctdb.presentation.weight_plot import random_logarithms, weight_figure


def plot(
    code: Code,
    output: Annotated[Path | None, option("--output -o FILE", "A .png, .svg or .pdf. Default: LABEL.png.")] = None,
    text: Annotated[bool, option("--text", "Draw in the terminal, and write no file.")] = False,
    time_limit: TimeLimit = None,
    threads: Threads = None,
    as_json: Json = False,
) -> None:
    """Draw a code's weight distribution beside a random code's.

    The weights are computed and stored if they are not known. A picture needs the 'plot' extra.

    Examples:
      ctdb plot golay --output golay.svg
      ctdb plot golay --text
    """
    if text and output is not None:
        raise InputError("--text writes no file: leave out either it or --output")
    with open_database() as db, progress() as db.on_progress:
        stored = db.get(code, generator=False)
        if not text:
            chart.check_can_draw(output, "a picture (unlike --text)")
        (record,) = db.compute(stored, "weight-distribution", time_limit=time_limit, threads=threads)
    result = record.invariants.get("weight-distribution")
    if result is None or not result.is_exact:
        raise ComputationError(f"the weight distribution is not known: {(result and result.reason) or 'interrupted'}")
    random = random_logarithms(record.q, record.n, record.k)
    if not text:
        output = output or Path(f"{record.label}.png")
        d = next((weight for weight, count in enumerate(result.value) if weight and count), record.n)
        title = f"{printable(record.name or record.label)}: [{record.n}, {record.k}, {d}] over GF({record.q})"
        chart.save(weight_figure(record.q, result.value, title), output)
    if as_json:
        path = output and str(output)
        print_json({"label": record.label, "output": path, "weights": result.value, "random_log10": random})
    elif text:
        headers = ["weight", "words", "random", "logarithmic scale; o is random"]
        print_table(headers, chart.text_rows(result.value, random), right=headers[:3])
    else:
        say(output)
