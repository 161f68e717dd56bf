"""Printing a construction as numbered steps, within 80 columns."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ctdb.cli.output import say, say_narrow
from ctdb.kinds import in_brackets

if TYPE_CHECKING:
    from ctdb import Step


def print_steps(steps: list[Step], full: bool = False) -> None:
    """Print each step's number, parameters and words, and with `full` why its d follows.

    A field is named where it is not that of the last step.
    """
    say("Construction, with a proved lower bound on each d:")
    fields = ["" if step.q == steps[-1].q else f" over GF({step.q})" for step in steps]
    parameters = [in_brackets(s.kind, s.n, s.k, s.d) + field for s, field in zip(steps, fields, strict=True)]
    width = max(map(len, parameters))
    for step, text in zip(steps, parameters, strict=True):
        say_narrow(step.words, f"{step.number:>3}  {text:<{width}}   ")
        if full:
            say_narrow(step.why, " " * (width + 8))
