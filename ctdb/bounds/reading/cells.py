"""The cells of a published table of bounds, and the ways in which files write their numbers and ranges."""

import re
from dataclasses import dataclass, field

from ctdb.errors import brief
from ctdb.kinds import LINEAR, CodeTable, in_brackets
from ctdb.limits import MAX_LENGTH

# 1,000 and 1.000 are left out: each may be one or a thousand.
_NUMBER = re.compile(r"\+?([0-9]{1,9}([.,]0{1,2}|\.0{4,})?|[0-9](\.[0-9]{1,20})?[eE]\+?0*[0-8])")
_MONTH_NAMES = "jan feb mar|mär|mrz apr may|mai jun jul aug sep oct|okt nov dec|dez"
_MONTHS = {name: i for i, names in enumerate(_MONTH_NAMES.split(), 1) for name in names.split("|")}


@dataclass(frozen=True, slots=True)
class Cell:
    """What a table claims about the best [n, k] code. `q` is None where the file does not say."""

    q: int | None
    n: int
    k: int
    lower: int
    upper: int
    line: int


@dataclass
class BoundsFile:
    """The cells that were read from one file, and those that could not be."""

    cells: list[Cell] = field(default_factory=list)
    recovered: int = 0
    """How many of the cells a spreadsheet had turned into dates."""
    unreadable: list[str] = field(default_factory=list)
    """For each cell that was left out, its place and the reason."""
    is_cut: bool = False
    """Whether the file is a web page that ends inside its grid."""
    kind: str = LINEAR
    """The kind of code that the table is about."""

    def take(self, line: int, q: str | None, n: str, k: str, *bounds: str) -> None:
        """Add a cell from its texts, or record why it is unreadable. `bounds` is a range, or its two ends."""
        place = f"line {line}"
        try:
            order = None if q is None else _order(q)
            length, dimension = integer(n), integer(k)
            place += f", {in_brackets(self.kind, length, dimension)}"
            least_k = CodeTable(order or 2, self.kind).least_k
            if not least_k <= dimension <= length <= MAX_LENGTH:
                raise ValueError(f"a cell needs {least_k} <= k <= n <= {MAX_LENGTH:,}")
            plain = [integer(text) for text in bounds] if len(bounds) == 2 else _range(bounds[0])
            lower, upper = plain or _range_of_date(bounds[0])
            if min(lower, upper) < 1 or max(lower, upper) > length:
                raise ValueError(f"{brief('-'.join(bounds))} is no distance of a code of length {length}")
        except ValueError as error:
            self.unreadable.append(f"{place}: {error}")
        else:
            self.cells.append(Cell(order, length, dimension, lower, upper, line))
            self.recovered += not plain


def clean(text: str) -> str:
    """Return a value without its padding, or the quotes and `=` that stop a spreadsheet from converting it."""
    return text.strip().lstrip("='").strip("\"' ")


def is_integer(text: str) -> bool:
    """Return whether a text is a whole number, also as a spreadsheet may write it: 12.0, 12,00 or 1.2E+1."""
    return bool(_NUMBER.fullmatch(text)) and float(text.replace(",", ".")).is_integer()


def integer(text: str) -> int:
    if is_integer(text):
        return int(float(text.replace(",", ".")))
    raise ValueError(f"{brief(text)} is not a whole number" if text else "a value is missing")


def _order(text: str) -> int:
    match = re.fullmatch(r"(?i)GF\(([0-9]+)\)", text)
    return integer(match[1] if match else text)


def _range(text: str) -> list[int] | None:
    """Return the lower and the upper bound in `12`, `12-14` or `12..14`, and None for any other text."""
    if is_integer(text):
        return [integer(text)] * 2
    match = re.fullmatch(r"([0-9]{1,9}) ?(?:--?|\.\.) ?([0-9]{1,9})", text)
    return [int(match[1]), int(match[2])] if match else None


def _range_of_date(text: str) -> list[int]:
    """Recover the range that a spreadsheet has turned into a date.

    A spreadsheet reads 12-13 as a month and a day, in either order, and 12-32 as the first day of a month in
    1932. Since lower < upper, the order does not matter. What matters is whether it made up the year or the day.
    A range cannot start at 1, so a day of 1 is made up.

    >>> [_range_of_date(text) for text in ("13-Dec", "9-Aug", "Dec-32", "2024-11-12", "1/12/1932")]
    [[12, 13], [8, 9], [12, 32], [11, 12], [12, 32]]
    """
    parts = re.findall(r"[0-9]+|[^\W\d_]+", re.sub(r"[ T]0?0:00(:00)?$", "", text).lower())
    numbers = [_MONTHS.get(part[:3]) or (int(part) if part[:9].isdecimal() else 0) for part in parts]
    has_month_name = sum(part[:3] in _MONTHS for part in parts) == 1
    years = [int(part) for part in parts if len(part) == 4 and part.isdecimal() and int(part) >= 1900]
    if 0 in numbers or not (len(parts) == 3 or (len(parts) == 2 and has_month_name)):
        raise ValueError(f"{brief(text)} is neither a number nor a range such as 12-14")
    pair = sorted(number for number in numbers if number not in years)
    if len(parts) == 3 and len(years) == 1 and pair[0] == 1 and pair[1] <= 12 and years[0] % 100 > 12:
        return [pair[1], years[0] % 100]
    if len(pair) != 2 or not 1 < pair[0] <= 12 or pair[0] == pair[1]:
        raise ValueError(f"{brief(text)} is a date that does not tell which range it was")
    return pair
