"""`ctdb ideal`: the distance functions of an ideal, or of a stored code's points."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ctdb.cli.columns import print_table
from ctdb.cli.database import open_database
from ctdb.cli.options import Json, Order, option
from ctdb.cli.output import note, print_json, say
from ctdb.cli.progress import progress
from ctdb.errors import ComputationError, InputError, brief, unknown
from ctdb.limits import check_integer
from ctdb.presentation.choices import Range, parse_range

if TYPE_CHECKING:
    from ctdb import Ideal


_OF_THE_IDEAL = ("groebner-basis", "v-number")
_OF_D_AND_R = ("footprint", "hyp", "gmd", "vasconcelos")
_NAMES = _OF_THE_IDEAL + _OF_D_AND_R
_MAX_ROWS = 10_000


def ideal(
    source: Annotated[
        list[str],
        typer.Argument(
            metavar="GENERATOR... | CODE",
            help="With -q, forms; - reads them from standard input. Without -q, a stored evaluation code.",
            show_default=False,
        ),
    ],
    q: Order = None,
    degrees: Annotated[str, option("-d RANGE", "Degrees of the forms.")] = "1",
    ranks: Annotated[str, option("-r RANGE", "Numbers of forms; 1.. is all that there can be.")] = "1",
    variables: Annotated[str | None, option("--variables NAMES", "As t1,t2,t3: the greatest first.")] = None,
    order: Annotated[str, option("--order ORDER", "grevlex, grlex or lex.")] = "grevlex",
    only: Annotated[
        list[str] | None, option("--only NAME", f"Compute only this; may be repeated: {', '.join(_NAMES)}.")
    ] = None,
    columns: Annotated[bool, option("--columns", "Take the columns of any stored code as the points.")] = False,
    as_json: Json = False,
) -> None:
    """Compute the generalized distance functions of a graded ideal.

    It gives the v-number, the generalized minimum distance function (gmd), and the footprint, hyp and
    Vasconcelos functions.

    A code's affine points P are taken as the projective points [P : 1]. A value that is out of reach is
    left out, with the reason, and the exit code is then 1.

    Examples:
      ctdb ideal -q 2 "x^3" "y*z" -d 1..2 -r 1..2
      ctdb ideal mycode -d 2 -r 1.. --only gmd
    """
    for name in only or ():
        if name not in _NAMES:
            raise unknown("function", name, _NAMES)
    if q is not None and columns:
        raise InputError("--columns is for a stored code, and -q for generators: leave one out")
    ideal = _of_code(source, variables, order, columns) if q is None else _of_generators(q, source, variables, order)
    pairs = _pairs(ideal, parse_range("-d", degrees), parse_range("-r", ranks))
    wanted = [name for name in _NAMES if name in (only or _NAMES)]
    with progress() as on_progress:
        report, refusals = _values(ideal, wanted, pairs, on_progress)
    if as_json:
        print_json(report)
    else:
        _print(ideal, report)
    for refusal in refusals:
        note(refusal)
    if refusals:
        raise typer.Exit(1)


def _values(
    ideal: Ideal, wanted: list[str], pairs: list[tuple[int, int]], on_progress: Callable[[str], None]
) -> tuple[dict[str, Any], list[str]]:
    """Return the values as `--json` prints them, and the reason for each that is out of reach."""
    refusals: list[str] = []

    def attempt(label: str, work: Callable[[], Any]) -> Any:
        on_progress(f"computing {label}")
        try:
            return work()
        except ComputationError as error:
            refusals.append(f"{label}: {error}")
            return None

    report: dict[str, Any] = {"q": ideal.q, "variables": ideal.variables, "order": ideal.order}
    report |= {"dimension": ideal.dimension, "degree": ideal.degree}
    for name in wanted:
        if name in _OF_THE_IDEAL:
            key = name.replace("-", "_")
            has_value = name != "v-number" or ideal.dimension >= 0
            report[key] = attempt(name, getattr(ideal, key)) if has_value else None
    functions = [name for name in wanted if name in _OF_D_AND_R]
    report["functions"] = [
        {"d": d, "r": r} | {f: attempt(f"{f}({d}, {r})", partial(getattr(ideal, f), d, r)) for f in functions}
        for d, r in (pairs if functions else ())
    ]
    return report, refusals


def _of_generators(q: int, texts: list[str], variables: str | None, order: str) -> Ideal:
    from ctdb import Ideal
    from ctdb.formats.text import read_text

    lines = [line for text in texts for line in (read_text(text) if text == "-" else text).splitlines()]
    return Ideal(q, [piece for line in lines for piece in line.split(",") if piece.strip()], variables, order)


def _of_code(source: list[str], variables: str | None, order: str, columns: bool) -> Ideal:
    hint = "If these are generators, pass -q to say the field."
    if len(source) > 1:
        raise InputError(f"expected one CODE, not {brief(source)}. {hint}")
    with open_database() as db:
        try:
            record = db.get(source[0], generator=False)
        except InputError as error:
            raise InputError(f"{str(error).rstrip('.')}. {hint}") from None
        return db.ideal(record, variables, order, columns=columns)


def _pairs(ideal: Ideal, degrees: Range, ranks: Range) -> list[tuple[int, int]]:
    """List the pairs (d, r) in the ranges. An open range for r ends at the Hilbert function's value at d."""
    if degrees[1] is None:
        raise InputError("-d needs an upper end, as in -d 1..3")
    first_d, first_r = (
        check_integer(flag, 1 if low is None else low, 1) for flag, low in (("-d", degrees[0]), ("-r", ranks[0]))
    )
    pairs: list[tuple[int, int]] = []
    for d in range(first_d, check_integer("-d", degrees[1], 1) + 1):
        last_r = max(first_r, ideal.hilbert_function(d)) if ranks[1] is None else check_integer("-r", ranks[1], 1)
        if len(pairs) + last_r - first_r >= _MAX_ROWS:
            raise InputError(f"-d and -r ask for more than the limit of {_MAX_ROWS:,} rows")
        pairs += [(d, r) for r in range(first_r, last_r + 1)]
    return pairs


def _print(ideal: Ideal, report: dict[str, Any]) -> None:
    say(ideal)
    if report.get("groebner_basis"):
        say(f"Groebner basis ({ideal.order}):")
        for polynomial in report["groebner_basis"]:
            say(f"  {polynomial}")
    facts = ((key.replace("_", "-"), report.get(key)) for key in ("dimension", "degree", "v_number"))
    say(", ".join(f"{name} {value}" for name, value in facts if value is not None))
    rows = [["?" if value is None else value for value in row.values()] for row in report["functions"]]
    if rows:
        say()
        headers = list(report["functions"][0])
        print_table(headers, rows, right=headers)
