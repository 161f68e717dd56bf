"""The cells of a table as a list that can show itself as a coloured grid in HTML."""

import html
import itertools
import re
from collections.abc import Callable

from ctdb.atlas.answers import TableCell
from ctdb.atlas.views import appearance
from ctdb.atlas.views.appearance import CellColour

_MOST_IN_A_NOTEBOOK = 64  # lengths, and dimensions


class TableCells(list[TableCell]):
    """The list of cells that `Database.table` gives. A notebook shows it as a coloured grid.

    Examples:
        >>> import ctdb
        >>> with ctdb.Database(":memory:", atlas=False) as db:
        ...     cells = db.table(2, n=7, k=(3, 4))
        >>> [cell.d_built for cell in cells]
        [4, 3]
    """

    def to_html(self, link: Callable[[TableCell], str] | None = None, *, styled: bool = True) -> str:
        """The grid as a piece of HTML, with a row for each n, a column for each k, and a legend.

        Args:
            link: A function from a cell to the address that it links to. By default there are no links.
            styled: Whether each cell carries its own colours. Otherwise it has a class of `style_sheet`.

        Returns:
            HTML that needs no script and, if it is styled, no style sheet.

        Examples:
            >>> import ctdb
            >>> with ctdb.Database(":memory:", atlas=False) as db:
            ...     'href="/best?n=7"' in db.table(2, 7, 4).to_html(lambda cell: f"/best?n={cell.n}")
            True
        """
        if not self:
            return "<p>No cells.</p>"

        def look(colour: CellColour) -> str:
            return f'style="{colour.css};white-space:nowrap"' if styled else f'class="{colour.css_class}"'

        anchor = '<a style="color:inherit"' if styled else "<a"

        def drawn(cell: TableCell | None) -> str:
            if cell is None:
                return "<td></td>"
            text = re.sub(r" (.*)", r"<br><small>\1</small>", appearance.text(cell))
            if link:
                text = f'{anchor} href="{html.escape(link(cell))}">{text}</a>'
            return f"<td {look(appearance.colour_of(cell))}>{text}</td>"

        dimensions = sorted({cell.k for cell in self})
        rows = ["<th>n\\k</th>" + "".join(f"<th>{k}</th>" for k in dimensions)]
        for n, cells in itertools.groupby(sorted(self), key=lambda cell: cell.n):
            by_k = {cell.k: cell for cell in cells}
            rows.append(f"<th>{n}</th>" + "".join(drawn(by_k.get(k)) for k in dimensions if k <= n))
        table = "\n".join(f"<tr>{row}</tr>" for row in rows)
        legend = " ".join(f"<span {look(colour)}>{label}</span>" for colour, label in appearance.legend(self))
        notes = html.escape(" ".join([*appearance.KEY, appearance.caption(self)]))
        return f"<table><caption>{appearance.title(self)}</caption>\n{table}</table>\n<p>{legend}</p>\n<p>{notes}</p>"

    @staticmethod
    def style_sheet() -> str:
        """The colours of `to_html(styled=False)`, for a page that allows no style attributes.

        Returns:
            CSS with a class for each colour.

        Examples:
            >>> import ctdb
            >>> ".cell-optimal{" in ctdb.TableCells.style_sheet()
            True
        """
        return "".join(f".{colour.css_class}{{{colour.css}}}" for colour in appearance.CELL_COLOURS)

    def _repr_html_(self) -> str:
        lengths = set(sorted({cell.n for cell in self})[:_MOST_IN_A_NOTEBOOK])
        dimensions = set(sorted({cell.k for cell in self})[:_MOST_IN_A_NOTEBOOK])
        shown = TableCells(cell for cell in self if cell.n in lengths and cell.k in dimensions)
        rest = f"<p>These are {len(shown):,} of {len(self):,} cells. Narrow n and k to see others.</p>"
        return shown.to_html() + (rest if len(shown) < len(self) else "")
