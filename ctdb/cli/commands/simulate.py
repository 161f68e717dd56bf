"""`ctdb simulate`."""

from __future__ import annotations

import itertools
import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from ctdb.cli import chart
from ctdb.cli.columns import print_table
from ctdb.cli.database import open_database
from ctdb.cli.options import Codes, Json, Threads, option
from ctdb.cli.output import note, print_json, say_narrow
from ctdb.cli.progress import progress
from ctdb.errors import InputError, brief

if TYPE_CHECKING:
    from ctdb import ErrorRate


_MAX_POINTS = 1000


@dataclass(frozen=True)
class SimulationOptions:
    """The options that are keywords of `Database.simulate`."""

    errors: Annotated[int, option("--errors N", "New frame errors to collect at each point; 0 shows the stored.")] = 100
    frames: Annotated[
        int | None, option("--frames N", "The most new frames at each point. Default: up to 10 million.")
    ] = None
    seed: Annotated[int, option("--seed S", "The seed of the noise.")] = 0
    method: Annotated[
        str, option("--method METHOD", "auto, belief-propagation, ordered-statistics, syndrome or algebraic.")
    ] = "auto"
    iterations: Annotated[
        int | None, option("--iterations N", "The most passes of belief propagation. Default: 50.")
    ] = None
    order: Annotated[int | None, option("--order N", "The order of ordered-statistics decoding.")] = None
    time_limit: Annotated[float | None, option("--time-limit S", "The most seconds for each point.")] = None
    threads: Threads = None
    punctured: Annotated[bool, option("--punctured", "Do not send the positions that a qc file punctures.")] = False


def simulate(
    codes: Codes,
    channel: Annotated[str, option("--channel NAME", "awgn (Gaussian), bsc (symmetric) or bec (erasure).")],
    at: Annotated[str, option("--at LIST", "Eb/N0 in dB, or probabilities: 1,1.5,2 or FIRST:STEP:LAST.")],
    settings: SimulationOptions,
    output: Annotated[Path | None, option("--output -o FILE", "Plot the rates in a .png, .svg or .pdf.")] = None,
    as_json: Json = False,
) -> None:
    """Measure binary codes' frame and bit error rates on a channel.

    The counts are stored as they come, and a second run adds new frames to them. The intervals have 95% confidence.

    Examples:
      ctdb simulate ldpc golay --channel awgn --at 1:0.5:3 --output rates.png
      ctdb simulate ham --channel bsc --at 0.01,0.05 --errors 1000
    """
    points = _parse_points(at)
    if output is not None:
        chart.check_can_draw(output, "--output")
    with open_database() as db, progress() as db.on_progress:
        rates = db.simulate(codes, channel, points, **vars(settings))
    if as_json:
        print_json([rate.to_json() for rate in rates])
    else:
        headers = ["at", "frames", "errors", "fer", "fer interval", "ber", "ber interval"]
        for _, (first, *others) in itertools.groupby(rates, lambda rate: rate.label):
            say_narrow(f"{first.name or first.label}: {first.method}, {first.settings}", columns=80)
            print_table(headers, map(_row, [first, *others]), right=headers[:3])
    errors = settings.errors
    short = sum(rate.new_frame_errors < errors for rate in rates)
    if short and settings.frames is None:
        limit = "--frames" if settings.time_limit is None else "--time-limit or --frames"
        note(f"note: {short} of the points stopped short of {errors:,} new errors. Run it again, or raise {limit}.")
    if output is not None:
        chart.draw_error_rates(output, rates)


def _parse_points(text: str) -> list[float]:
    """Read the numbers of `--at`. A range is written as in MATLAB, and includes its last number.

    >>> _parse_points("-1, 0:0.5:1.5")
    [-1.0, 0.0, 0.5, 1.0, 1.5]
    """
    refusal = InputError(f"--at takes numbers such as 1,1.5,2 or a range such as 1:0.5:3, not {brief(text)}")
    points = []
    for piece in text.replace(",", " ").split():
        try:
            numbers = [float(number) for number in piece.split(":")]
        except ValueError:
            raise refusal from None
        if len(numbers) == 1:
            points += numbers
            continue
        if len(numbers) != 3 or not numbers[1]:
            raise refusal
        first, step, last = numbers
        steps = (last - first) / step
        if not 0 <= steps < _MAX_POINTS:
            raise InputError(f"the range --at {piece}, read as FIRST:STEP:LAST, must have 1 to {_MAX_POINTS:,} points")
        points += [round(first + i * step, 15) for i in range(math.floor(steps + 1e-9) + 1)]
    return points


def _row(rate: ErrorRate) -> list[str]:
    row = [f"{rate.at:g}", f"{rate.frames:,}", f"{rate.frame_errors:,}"]
    for value, interval in ((rate.fer, rate.fer_interval), (rate.ber, rate.ber_interval)):
        row += ["", ""] if interval is None else [f"{value:.2e}", f"{interval[0]:.1e}..{interval[1]:.1e}"]
    return [re.sub(r"(?<=e[-+])0", "", cell) for cell in row]
