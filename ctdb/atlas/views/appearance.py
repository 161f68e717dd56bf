"""How a table looks, on a terminal and in a file: each cell's colour and text, the legend and the caption."""

from collections import Counter
from typing import NamedTuple

from ctdb.atlas.answers import TableCell, table_of
from ctdb.kinds import LINEAR


class CellColour(NamedTuple):
    """The colours of a cell's background and text, and what they mean.

    Cells that reach the table are blue and the others orange, which colour-blind readers can tell apart.
    """

    meaning: str
    background: str
    ink: str = "#000000"

    @property
    def css(self) -> str:
        return f"background:{self.background};color:{self.ink}"

    @property
    def css_class(self) -> str:
        return f"cell-{self.meaning.replace(' ', '-')}"


ABOVE = CellColour("above the table", "#8e2f9e", "#ffffff")
OPTIMAL = CellColour("optimal", "#2166ac", "#ffffff")
BEST_KNOWN = CellColour("best known", "#92c5de")
BELOW_1 = CellColour("1 below", "#fee8b0")
BELOW_2 = CellColour("2 or 3 below", "#fdb863")
BELOW_4 = CellColour("4 or more below", "#e0701a")
UNTABULATED = CellColour("no table", "#d4d4d4")
CELL_COLOURS = (ABOVE, OPTIMAL, BEST_KNOWN, BELOW_1, BELOW_2, BELOW_4, UNTABULATED)

KEY = (
    "A cell such as 12-16 bounds the best d, and ctdb builds a code with d >= 12.",
    "In 12-16 (11), ctdb builds d >= 11 instead.",
)


def colour_of(cell: TableCell) -> CellColour:
    """The colour that shows how the distance built compares with the cell's bounds."""
    gap = cell.table_lower - cell.d_built
    if cell.tabulated and gap < 0:
        return ABOVE
    if cell.d_built == cell.table_upper:
        return OPTIMAL
    if not cell.tabulated:
        return UNTABULATED
    if gap == 0:
        return BEST_KNOWN
    if gap == 1:
        return BELOW_1
    return BELOW_2 if gap < 4 else BELOW_4


def text(cell: TableCell) -> str:
    """A cell as text: its bounds, and in brackets the distance built if that differs from the lower bound."""
    built = cell.d_built
    lower = cell.table_lower
    upper = cell.table_upper
    bounds = str(lower) if lower == upper else f"{lower}-{upper}"
    return bounds if built == lower else f"{bounds} ({built})"


def legend(cells: list[TableCell]) -> list[tuple[CellColour, str]]:
    """The colours in use, each with its meaning and its number of cells."""
    counts = Counter(map(colour_of, cells))
    return [(each, f"{each.meaning} ({counts[each]:,})") for each in CELL_COLOURS if counts[each]]


def title(cells: list[TableCell]) -> str:
    q, kind = table_of(cells[0])
    return f"{'Linear' if kind == LINEAR else 'Quantum'} codes over GF({q}): the distance that ctdb builds"


def caption(cells: list[TableCell]) -> str:
    """Sentences that say how many cells reach the lower bound, and from which tables the bounds come."""
    tabulated = [cell for cell in cells if cell.tabulated]
    sentences = []
    if tabulated:
        reached = sum(cell.d_built >= cell.table_lower for cell in tabulated)
        share = 1000 * reached // len(tabulated) / 10  # never rounded up to 100
        sources = {cell.table_source for cell in tabulated}
        names = {name for both in sources for name in both.removeprefix("lower: ").split("; upper: ")}
        sentences += [
            f"{reached:,} of {len(tabulated):,} cells ({share}%) reach the lower bound.",
            f"Bounds: {'; '.join(sorted(names))}.",
        ]
    if len(tabulated) < len(cells):
        sentences.append("Where there is no table, the bounds are from theorems and ctdb's codes.")
    return " ".join(sentences)
