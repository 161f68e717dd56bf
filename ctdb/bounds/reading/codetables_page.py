"""Read the bounds on a page of codetables.de, which shows one cell with its construction, or a grid of links."""

import re
from html.parser import HTMLParser

from ctdb.bounds.reading.cells import BoundsFile, clean
from ctdb.formats.text import tidy
from ctdb.kinds import LINEAR, STABILIZER

_BOUNDS = r" lower bound: ?([0-9]+) upper bound: ?([0-9]+)"
_ONE_CELL = {
    LINEAR: r"(?i)Bounds on linear codes \[ ?([0-9]+), ?([0-9]+) ?\] over GF\(([0-9]+)\)" + _BOUNDS,
    STABILIZER: r"(?i)Bounds on \[\[ ?([0-9]+), ?([0-9]+) ?\]\][ _]?([0-9]+)" + _BOUNDS,
}
_LINKS = {LINEAR: "BKLC.php", STABILIZER: "QECC.php"}
_QUANTUM_ORDERS = {str(q * q): str(q) for q in (2, 3, 4, 5, 7, 8)}
"""The address of a quantum code over GF(q) names the field GF(q^2)."""


def is_page(text: str) -> bool:
    """Return whether a text is a web page, or the copied text of one cell's page."""
    return bool(re.search(r"(?i)<(html|table|body|td|h3)\b|lower bound:\s*[0-9]", text[:100_000]))


class _PageParser(HTMLParser):
    """An HTML parser that gathers a page's text, and takes each link to a cell as that cell's bounds."""

    def __init__(self, kind: str) -> None:
        super().__init__()
        self.table = BoundsFile(kind=kind)
        self.texts: list[str] = []
        self._link: tuple[dict[str, str], int] | None = None
        """The open link's q, n and k, and how many texts came before it."""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        address = dict(attrs).get("href") or ""
        query = dict(re.findall(r"[?&]([qnk])=([0-9]+)", address))
        if tag == "a" and _LINKS[self.table.kind] in address and len(query) == 3:
            if self.table.kind == STABILIZER:
                query["q"] = _QUANTUM_ORDERS.get(query["q"], f"the root of {query['q']}")
            self._link = query, len(self.texts)

    def handle_data(self, data: str) -> None:
        self.texts.append(data)

    def handle_endtag(self, tag: str) -> None:
        if tag in ("a", "td") and self._link:
            query, start = self._link
            self._link = None
            bounds = clean(tidy("".join(self.texts[start:])))
            self.table.take(self.getpos()[0], query["q"], query["n"], query["k"], bounds)
            self.table.is_cut = True
        if tag == "table":
            self.table.is_cut = False


def read_page(text: str, kind: str = LINEAR) -> BoundsFile:
    """Read the cells of a page. On the page of one cell the links are ignored, since they hold no bounds."""
    page = _PageParser(kind)
    page.feed(text.replace("<![", "&lt;!["))  # HTMLParser cannot take every marked section
    page.close()
    cells = re.findall(_ONE_CELL[kind], " ".join(" ".join(page.texts).split()))
    table = BoundsFile(kind=kind) if cells else page.table
    for n, k, q, lower, upper in cells:
        table.take(1, q, n, k, lower, upper)
    return table
