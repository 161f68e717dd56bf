"""Read Excel workbooks. Each sheet with numbers on it is read as CSV would be, and its name as a title."""

import datetime
import io
import re
from collections.abc import Iterator
from typing import Any

from ctdb.errors import InputError, brief
from ctdb.formats.archives import library_errors, member_names, open_zip
from ctdb.formats.document import Document, LineError
from ctdb.formats.notation import NUMBER
from ctdb.formats.plain_text.blocks import read_rows
from ctdb.formats.raw_matrix import RawMatrix
from ctdb.formats.registry import Confidence, Format
from ctdb.formats.roles import role_of
from ctdb.formats.text import tidy
from ctdb.limits import check_shape

_NUMBERS = re.compile(r"-?[0-9][-0-9., ]*+")
_MOST_ROWS = 2**20  # Excel's own limit


def recognize(document: Document) -> Confidence:
    return Confidence.SIGNATURE.given("xl/workbook.xml" in member_names(document.data))


def read(document: Document) -> Iterator[RawMatrix]:
    """Yield the matrices of all visible sheets. A line in a message is a row of the sheet."""
    with library_errors("the workbook"):
        import openpyxl

        open_zip(document.data)
        values, formulas = (
            openpyxl.load_workbook(io.BytesIO(document.data), read_only=True, data_only=saved, keep_links=False)
            for saved in (True, False)
        )
        sheets = [
            (sheet.title, _rows(sheet, formulas[sheet.title]))
            for sheet in values.worksheets
            if sheet.sheet_state == "visible"
        ]
    for title, rows in sheets:
        if any(_NUMBERS.fullmatch(cell) for row in rows for cell in row):
            heading = f"{title} =" if title.isidentifier() and role_of(title) else f"# {title}"
            try:
                yield from read_rows([(1, heading), *enumerate(_lines(rows), 1)], document.flags)
            except LineError as error:
                raise LineError(error.line, f"in the sheet {brief(title)}, {error}") from None


def _rows(values: Any, formulas: Any) -> list[list[str]]:
    """Return the text of the cells of a sheet, each row without its empty end.

    If the sheet extends past its last filled column, its longest rows keep one empty cell, so that this is noted.
    """
    rows: list[list[str]] = []
    width = 1
    stated_width = values.max_column or 0
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # the stated size is often wrong
    for saved, typed in zip(values.values, formulas.values, strict=True):
        if any(value is None and formula is not None for value, formula in zip(saved, typed, strict=True)):
            raise LineError(len(rows) + 1, "a formula has no saved value. Open the workbook, and save it again.")
        row = [_text(value, values.parent.epoch) for value in saved]
        width = max(width, len(row))
        while row and not row[-1]:
            row.pop()
        rows.append(row)
        check_shape(len(rows), width)
        if len(rows) > _MOST_ROWS:
            raise InputError(f"a sheet is past the limit of {_MOST_ROWS:,} rows")
    filled = max(map(len, rows), default=0)
    return [row + [""] * (1 < len(row) == filled < max(width, stated_width)) for row in rows]


def _text(value: Any, epoch: datetime.datetime) -> str:
    """Return the text of a cell. A time, or a date soon after the workbook's first day, is a number in that format."""
    from openpyxl.utils.datetime import to_excel

    if isinstance(value, datetime.time | datetime.timedelta) or getattr(value, "year", 9999) < 1970:
        value = to_excel(value, epoch)
        if value == 59:  # Excel has a 29 February 1900, which openpyxl gives as the day before
            raise InputError("a cell with a date format holds 59 or 60. Format the cells as numbers.")
        value = int(value) if value == int(value) else value
    return "" if value is None else " ".join(tidy(str(value)).split())


def _lines(rows: list[list[str]]) -> list[str]:
    """Join the cells of each row, without the empty columns left of the table. A lone cell is a line as it is."""
    tabular = [row for row in rows if sum(map(bool, row)) > 1]
    margin = min((next(i for i, cell in enumerate(row) if cell) for row in tabular), default=0)
    width = max(map(len, tabular), default=2)
    lines = []
    for row in rows:
        is_lone = sum(map(bool, row)) == 1 and not (tabular and NUMBER.fullmatch(row[-1]))
        padded = row + [""] * (width - len(row))
        lines.append(row[-1] if is_lone else ",".join(padded[margin:] if any(row[margin:]) else padded))
    return lines


FORMAT = Format(recognize, read, suffixes=(".xlsx",), is_binary=True)
