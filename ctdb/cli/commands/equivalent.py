"""`ctdb equivalent`."""

from dataclasses import asdict
from typing import Annotated

import typer

from ctdb.cli import options
from ctdb.cli.database import open_database
from ctdb.cli.output import print_json, say
from ctdb.cli.progress import progress


def equivalent(
    a: Annotated[str, options.code_argument("A")],
    b: Annotated[str, options.code_argument("B", "The other code.")],
    time_limit: options.TimeLimit = None,
    threads: options.Threads = None,
    as_json: options.Json = False,
) -> None:
    """Decide whether permuting and scaling the columns of A gives B.

    A yes comes with a checked map: column j of the image is column permutation[j] of A times scalars[j], and
    the image spans B. A no names an invariant that differs. Both a no and "undecided" exit with 1.

    For qubit codes, a Clifford gate takes the place of each scalar. It is written as the images of X and Z.

    Example:
      ctdb equivalent mine theirs --time-limit 60
    """
    with open_database() as db, progress() as db.on_progress:
        answer = db.equivalent(a, b, time_limit=time_limit, threads=threads)
    if as_json:
        print_json(asdict(answer))
    elif answer.equivalent:
        say("equivalent")
        say(f"permutation: {' '.join(map(str, answer.permutation or []))}")
        name, values = ("cliffords", answer.cliffords) if answer.cliffords else ("scalars", answer.scalars or [])
        say(f"{name}: {' '.join(map(str, values))}")
    else:
        say(f"{'undecided' if answer.equivalent is None else 'not equivalent'}: {answer.reason}")
    if not answer.equivalent:
        raise typer.Exit(1)
