"""Read a table of bounds from CSV or TSV. It is either long, with one cell to a line, or a grid of n by k."""

import re

from ctdb.bounds.reading.cells import BoundsFile, clean, integer, is_integer
from ctdb.errors import InputError, brief
from ctdb.formats.csv_table import split_cells
from ctdb.kinds import LINEAR

Rows = list[tuple[int, list[str]]]

_HEADERS = {
    "q": "q|field|fieldsize|order",
    "n": "n|length",
    "k": "k|dim|dimension",
    "lower": "(table|d)?(lower|lb|low|lo)(bound|d)?|dmin",
    "upper": "(table|d)?(upper|ub|high|hi)(bound|d)?|dmax",
    "bounds": "d|distance|bounds|range",
}
_FORMS = "Give columns named n, k, lower and upper; a grid with a line for each n; or a codetables.de page."


def _without_comment(line: str) -> str:
    """Return a line, or "" if it is a comment. A header behind # is kept, and so is a spreadsheet's #N/A."""
    if not re.match(r'[" ]*(```|#(?!N/A|[A-Z/0]+[!?]))', line):
        return line
    header = line.lstrip("# ")
    names = re.split(r"[\s,;]+", header.strip())
    is_header = all(any(re.fullmatch(x, _letters(name)) for x in _HEADERS.values()) for name in names)
    return header if is_header and _columns(names) else ""


def _letters(name: str) -> str:
    return re.sub(r"\(.*\)|[^a-z]", "", name.lower())


def _rows(text: str) -> Rows:
    """Return the number and the values of each line that has any. The separator is the one that most lines have."""
    numbered = enumerate(map(_without_comment, text.split("\n")), 1)
    lines = [(number, line) for number, line in numbered if line.strip()]
    sample = [line for _, line in lines[:200]]
    mark = max("\t;,|", key=lambda mark: sum(mark in line for line in sample))
    is_spaced = 2 * sum(mark in line for line in sample) < len(sample)
    rows = []
    for number, line in lines:
        values = split_cells(line, None if is_spaced else mark)
        while values and not values[-1]:
            values.pop()
        rows.append((number, [clean(value) for value in values]))
    rows = [(number, values) for number, values in rows if any(values)]
    while rows and not any(values[0] for _, values in rows):  # an empty column at the left
        rows = [(number, values[1:]) for number, values in rows]
    return rows


def _columns(values: list[str]) -> dict[str, list[int]] | None:
    """Return the positions of the columns for q, n, k and the bounds, or None if this is no long table's header."""
    words = list(map(_letters, values))
    found = {key: [i for i, w in enumerate(words) if re.fullmatch(names, w)] for key, names in _HEADERS.items()}
    if found["lower"] and found["upper"]:
        found["bounds"] = []
    elif found["lower"] or found["upper"] or not found["bounds"]:
        return None
    return found if found["n"] and found["k"] else None


def _read_long(name: str, rows: Rows, columns: dict[str, list[int]], kind: str) -> BoundsFile:
    """Read a table whose first row names the columns, and whose other rows are one cell each."""
    line, header = rows[0]
    table = BoundsFile(kind=kind)
    for key, places in columns.items():
        if len(places) > 1:
            raise InputError(f"{name}, line {line}: {len(places)} columns could be {key}. Keep one.")
    places = [i for key in ("n", "k", "lower", "upper", "bounds") for i in columns[key]]
    for line, values in rows[1:]:
        if len(values) > len(header):
            table.unreadable.append(f"line {line}: it has {len(values)} fields, and the header {len(header)}")
        elif values != header:
            values = values + [""] * (len(header) - len(values))
            table.take(line, values[columns["q"][0]] if columns["q"] else None, *(values[i] for i in places))
    return table


def _is_grid_header(values: list[str]) -> bool:
    labels = values[1:]
    return bool(labels) and not is_integer(values[0]) and all(map(is_integer, labels))


def _read_labelled_grid(rows: Rows, kind: str) -> BoundsFile:
    """Read a grid with k in its header and n in its first column. A corner such as `k/n` swaps them."""
    header = rows[0][1]
    table = BoundsFile(kind=kind)
    for line, values in rows:
        if _is_grid_header(values) and values[0] == rows[0][1][0]:
            header = values
            continue
        if len(values) > len(header):
            table.unreadable.append(f"line {line}: it has {len(values)} fields, and the header {len(header)}")
            continue
        for label, text in zip(header[1:], values[1:], strict=False):
            n, k = (label, values[0]) if header[0].lower().startswith("k") else (values[0], label)
            if text not in ("", "-"):
                table.take(line, None, n, k, text)
    return table


def _read_bare_grid(name: str, rows: Rows) -> BoundsFile:
    """Read a grid with no header, whose columns are k = 1, 2, ...

    A line starts with n, since an [n, 1] code has d = n. If n is there twice, the first is a label. Nothing else
    tells a grid from other numbers, so each line must have at most n cells, and end in d = 1 if it has all n.
    """
    is_labelled = all(values[0:1] == values[1:2] for _, values in rows)
    table = BoundsFile()
    lengths = set()
    for line, values in rows:
        cells = values[is_labelled:]
        n = integer(values[0]) if is_integer(values[0]) else 0
        if n in lengths or len(cells) > n or (len(cells) == n and not re.match(r"1\b", cells[-1])):
            raise InputError(f"{name}, line {line}: {brief(values)} is no line of a grid. {_FORMS}")
        lengths.add(n)
        for k, text in enumerate(cells, 1):
            if text:
                table.take(line, None, values[0], str(k), text)
    if 1 not in lengths:
        raise InputError(f"{name} has no header, and is no grid that starts at n = 1. {_FORMS}")
    return table


def read_csv(name: str, text: str, kind: str = LINEAR) -> BoundsFile:
    """Read a table in any of the three layouts. Lines of words above it are skipped as its title."""
    rows = _rows(text)
    for start, (_, values) in enumerate(rows):
        if columns := _columns(values):
            return _read_long(name, rows[start:], columns, kind)
        if _is_grid_header(values) and len(values[0]) <= 5:
            return _read_labelled_grid(rows[start:], kind)
        if is_integer(values[0]) and kind == LINEAR:  # nothing would tell whether a quantum grid starts at k = 0
            return _read_bare_grid(name, rows[start:])
    raise InputError(f"{name} holds no table of bounds. {_FORMS}")
