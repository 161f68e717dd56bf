"""Reading pages of codetables.de: the bounds of one cell, or the whole table of one field."""

import datetime
import http.client
import logging
import os
import queue
import threading
import time
import urllib.parse
import urllib.request
from collections.abc import Callable

from ctdb.bounds import stored
from ctdb.bounds.importing import DistanceBuilt, Imported, accepted_cells, known_apart_from
from ctdb.bounds.reading.cells import BoundsFile
from ctdb.bounds.reading.codetables_page import read_page
from ctdb.bounds.tables import Tables
from ctdb.codes.standing import shipped
from ctdb.errors import ComputationError
from ctdb.kinds import LINEAR, STABILIZER, CodeTable

SETTING = "CTDB_CODETABLES_URL"
SITE = "https://www.codetables.de"
SECONDS = 8.0
"""The longest wait for the page of one cell."""
TABLE_SECONDS = 300.0
"""The longest wait for the table of one field."""
SILENT_SECONDS = 20.0
"""The longest wait for any more of a page."""
_MOST_BYTES = 2**25  # the largest table takes about 5 MB
_CELL_PAGES = {LINEAR: "BKLC/BKLC.php?q={q}", STABILIZER: "QECC.php?q={square}"}
_TABLE_PAGES = {LINEAR: "BKLC/Tables.php?q={q}", STABILIZER: "QECC/Tables_color.php?q={square}"}

_log = logging.getLogger("ctdb")


def _site() -> str:
    """The address of the site, or of the server that the user has set in its place."""
    site = (os.environ.get(SETTING) or SITE).rstrip("/")
    try:
        parts = urllib.parse.urlsplit(site)
    except ValueError:
        parts = urllib.parse.urlsplit("")
    if parts.scheme not in ("http", "https") or not parts.hostname:
        raise ComputationError(f"{SETTING} must be an address such as {SITE}")
    return site


def site_name() -> str:
    """The name under which the site's bounds are stored."""
    return str(urllib.parse.urlsplit(_site()).hostname).removeprefix("www.")


def _receive(address: str, pieces: queue.SimpleQueue[bytes | Exception], is_unwanted: threading.Event) -> None:
    """Put each piece of a page on a queue, and then b"" or the error that ended it."""
    try:
        request = urllib.request.Request(address, headers={"User-Agent": "ctdb"})
        with urllib.request.urlopen(request, timeout=2 * SILENT_SECONDS) as response:
            while not is_unwanted.is_set() and (piece := response.read1(2**16)):
                pieces.put(piece)
            pieces.put(ValueError("the page is cut short") if response.length else b"")
    except (OSError, ValueError, http.client.HTTPException) as error:
        pieces.put(error)


def _download(address: str, seconds: float, on_bytes: Callable[[int], None] = lambda size: None) -> str:
    """The text of a web page. A socket's time-out applies to each read, so a thread limits the whole wait."""
    pieces: queue.SimpleQueue[bytes | Exception] = queue.SimpleQueue()
    is_unwanted = threading.Event()
    threading.Thread(target=_receive, args=(address, pieces, is_unwanted), daemon=True).start()
    deadline = time.monotonic() + seconds
    page = bytearray()
    try:
        while len(page) <= _MOST_BYTES:
            on_bytes(len(page))
            piece = pieces.get(timeout=max(0, min(SILENT_SECONDS, deadline - time.monotonic())))
            if isinstance(piece, Exception):
                raise ComputationError(f"cannot read {address}: {piece}")
            if not piece:
                return page.decode("latin-1")
            page += piece
    except queue.Empty:
        waited = seconds if time.monotonic() >= deadline else SILENT_SECONDS
        raise ComputationError(f"{address} did not answer within {waited:g} seconds") from None
    finally:
        is_unwanted.set()
    raise ComputationError(f"{address} sends more than {_MOST_BYTES >> 20} MiB, which is no table")


def _address(pages: dict[str, str], table: CodeTable) -> str:
    return f"{_site()}/{pages[table.kind].format(q=table.q, square=table.q**2)}"


def fetch_cell(table: CodeTable, n: int, k: int) -> BoundsFile:
    """Download the bounds of one cell."""
    address = f"{_address(_CELL_PAGES, table)}&n={n}&k={k}"
    content = read_page(_download(address, SECONDS), table.kind)
    cells = [cell for cell in content.cells if (cell.q, cell.n, cell.k) == (table.q, n, k)]
    if not cells:
        raise ComputationError(f"{address} gives no bounds for {table.cell_name(n, k)}")
    return BoundsFile(cells, kind=table.kind)


def fetch_table(table: CodeTable, on_bytes: Callable[[int], None]) -> BoundsFile:
    """Download a whole table, which the site gives as one page."""
    last = shipped.longest(table)
    address = f"{_address(_TABLE_PAGES, table)}&n0=1&n1={last}&k0={table.least_k}&k1={last}"
    content = read_page(_download(address, TABLE_SECONDS, on_bytes), table.kind)
    if {cell.q for cell in content.cells} != {table.q}:
        raise ComputationError(f"{address} gives no table of bounds over GF({table.q})")
    if content.is_cut:
        raise ComputationError(f"cannot read {address}: the page is cut short")
    return content


def import_cell(tables: Tables, q: int, n: int, k: int, d_built: DistanceBuilt) -> None:
    """Fetch one cell's bounds and keep them, under the checks of an import. A failure is only a warning."""
    try:
        tables.file.check_writable()
        content = fetch_cell(CodeTable(q, tables.kind), n, k)
    except ComputationError as error:
        _log.warning("%s. Using the bounds at hand.", str(error).rstrip("."))
        return
    report = Imported(site_name(), datetime.date.today().isoformat())
    cells = accepted_cells(content, known_apart_from(tables, report.source), d_built, report)
    with tables.file.writing() as connection:
        stored.replace_cells(connection, tables.kind, cells, report.source, report.date)
    tables.refresh()
    for contradiction in report.contradictions:
        _log.warning("WARNING: %s contradicts what is known, and is not kept: %s.", report.source, contradiction)
