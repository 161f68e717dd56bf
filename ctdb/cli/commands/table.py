"""`ctdb table`."""

from __future__ import annotations

import itertools
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from ctdb.cli.database import open_database
from ctdb.cli.options import DefaultOrder, Dimensions, Json, Lengths, QuantumTable, option
from ctdb.cli.output import console, count, note, print_json, say_wrapped
from ctdb.presentation.choices import parse_range

if TYPE_CHECKING:
    from ctdb import TableCell
    from ctdb.atlas.views.appearance import CellColour

_OTHER_LINES = 11
_COLUMN_WIDTH = 6  # on average, among short codes


def _screenful() -> int:
    """The greatest length up to which the whole grid fits on the terminal, with the lines below it."""
    screen = console()
    return max(4, min(screen.height - _OTHER_LINES, screen.width // _COLUMN_WIDTH))


def _print_grid(cells: list[TableCell]) -> None:
    """Print the cells with a row for each n and a column for each k, in blocks that fit the terminal's width."""
    from rich.console import COLOR_SYSTEMS
    from rich.style import Style

    from ctdb.atlas.views import appearance

    screen = console()
    system = None if screen.no_color else COLOR_SYSTEMS.get(screen.color_system or "")
    styles = {each: Style(color=each.ink, bgcolor=each.background) for each in appearance.CELL_COLOURS}

    def painted(text: str, colour: CellColour) -> str:
        return styles[colour].render(text, color_system=system)

    widths: dict[int, int] = {}
    for cell in sorted(cells, key=lambda cell: cell.k):
        widths[cell.k] = max(widths.get(cell.k, len(str(cell.k))), len(appearance.text(cell)))
    margin = max(3, len(str(cells[-1].n)))
    block_of = {}
    block = 0
    used = margin
    for k, width in widths.items():
        if screen.is_terminal and used > margin and used + width + 2 > screen.width:
            block = block + 1
            used = margin
        block_of[k] = block
        used = used + width + 2
    ordered = sorted(cells, key=lambda cell: block_of[cell.k])
    for block, part in itertools.groupby(ordered, key=lambda cell: block_of[cell.k]):
        print("n\\k".rjust(margin) + "".join(f" {k:>{w}} " for k, w in widths.items() if block_of[k] == block))
        for n, row in itertools.groupby(part, key=lambda cell: cell.n):
            drawn = {c.k: painted(f" {appearance.text(c):>{widths[c.k]}} ", appearance.colour_of(c)) for c in row}
            texts = (drawn.get(k, " " * (width + 2)) for k, width in widths.items() if block_of[k] == block)
            print(f"{n:>{margin}}{''.join(texts)}".rstrip())
        print()
    legend = [painted(f" {label} ", each) if system else label for each, label in appearance.legend(cells)]
    for start in range(0, len(legend), 3):
        print((" " if system else ", ").join(legend[start : start + 3]))
    for line in (*appearance.KEY, appearance.caption(cells)):
        say_wrapped(line)


def table(
    q: DefaultOrder = 2,
    n: Lengths = None,
    k: Dimensions = None,
    output: Annotated[Path | None, option("--output -o FILE", "Write a .csv, .png, .svg or .html file.")] = None,
    quantum: QuantumTable = False,
    only_open: Annotated[bool, option("--open", "Only the cells in which a record is possible.")] = False,
    as_json: Json = False,
) -> None:
    """Show the grid of bounds, and the distances that ctdb builds.

    On a terminal and with no range, it shows the short codes that fit. In the HTML page, a cell opens its construction.

    Examples:
      ctdb table -q 2 -n 40..48 -k 20..24
      ctdb table -q 3 --output ternary.html
      ctdb table --quantum -n ..30
    """
    lengths = parse_range("-n", n)
    dimensions = parse_range("-k", k)
    is_first_look = n is None and k is None and output is None and not (as_json or only_open) and console().is_terminal
    if is_first_look:
        lengths = (1, _screenful())
    cells: list[TableCell]
    with open_database() as db:
        if output is None:
            cells = db.table(q, lengths, dimensions, quantum=quantum, only_open=only_open)
        else:
            cells = db.write_table(output, q, lengths, dimensions, quantum=quantum, only_open=only_open)
            note(f"Wrote {count(len(cells), 'cell')} to {output}.")
    if as_json:
        print_json(cell.to_json() for cell in cells)
    elif not cells:
        note(f"The ranges hold no {'open ' * only_open}cell with {int(not quantum)} <= k <= n.")
    elif output is None:
        _print_grid(cells)
    if is_first_look:
        say_wrapped(f"This is n <= {cells[-1].n}. For more, give ranges such as -n 40..48 -k 20..24,")
        say_wrapped("or write the whole table with --output table.html.")
