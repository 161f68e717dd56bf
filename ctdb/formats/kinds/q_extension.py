"""Read and write the files of Bouyukliev's Q-Extension: for each code a line `? k n q number`, and then k rows."""

import re
from collections.abc import Iterable, Iterator

from ctdb.algebra.fields import field_of
from ctdb.errors import InputError, argument
from ctdb.formats.document import Document, LineError, at_line, numbered_lines
from ctdb.formats.exported_code import ExportedCode
from ctdb.formats.plain_text.rows import split_line
from ctdb.formats.raw_matrix import Facts, RawMatrix, Row
from ctdb.formats.registry import Confidence, Format
from ctdb.limits import check_shape

_HEADER = re.compile(r"\?[\s,;]*+(\d{1,20})[\s,;]++(\d{1,20})[\s,;]++(\d{1,20})\b.*")


def recognize(document: Document) -> Confidence:
    return Confidence.WORDS.given(document.has(r'^[ \t"]*+\?[ \t,;]*+\d++[ \t,;]++\d'))


def read(document: Document) -> Iterator[RawMatrix]:
    """Yield each matrix. What follows one, such as its weights and its group, is skipped unless it is one more row."""
    raw = None
    k = n = 0
    rows: list[Row] = []
    numbers: list[int] = []
    for number, line in [*numbered_lines(document.text), (0, "?")]:
        line = line.partition("#")[0].strip(' \t,;"')
        with at_line(number):
            if line.startswith("?") and raw:
                if len(rows) < k:
                    raise LineError(raw.line, f"the header promises {k} rows, but {len(rows)} follow")
                yield raw
            if line.startswith("?") and number:
                rows, numbers = [], []
                raw, k, n = _begin(number, line, document)
                raw.rows, raw.row_lines = rows if k else ["0" * n], numbers
            elif line.startswith("!"):
                raise InputError("a matrix of exponents, marked !, is not read. Save it in decimal form.")
            elif raw and line and number:
                is_run = line.isdigit() and n > 1
                cells = split_line(line, is_run or (None if (raw.facts.q or 2) <= 10 else False)).cells
                if len(rows) == k and len(cells) == n and line[0].isdigit() and not re.search(r"[a-zA-Z]", line):
                    raise InputError(f"the header promises {k} rows, but this is one more")
                if len(rows) < k and len(cells) != n:
                    raise InputError(f"the row has {len(cells)} symbols, but the header says {n}")
                if len(rows) < k:
                    rows.append(cells)
                    numbers.append(number)


def _begin(number: int, line: str, document: Document) -> tuple[RawMatrix, int, int]:
    """Read a header, and return a matrix that has no rows yet, with k and n."""
    if not (header := _HEADER.fullmatch(line)):
        raise InputError("a header of Q-Extension is ? and then k, n and q")
    k, n, q = map(int, header.groups())
    check_shape(k, n)
    raw = RawMatrix(number, [], Facts(q=q, is_check=False))
    if field_of(q).degree > 1 and q > 4 and document.flags.modulus is None:
        raw.notes.append(f"GF({q}) is taken on its Conway polynomial. For another, pass {argument('modulus')}.")
    return raw, k, n


def write(codes: Iterable[ExportedCode]) -> Iterator[str]:
    for index, exported in enumerate(codes, 1):
        if exported.is_check:
            raise InputError(
                f"a file of Q-Extension holds generator matrices only. Leave out {argument(parity_check=True)}."
            )
        yield f"? {len(exported.matrix)} {exported.n} {exported.field.q} {index}\n"
        yield from (row + "\n" for row in exported.rows("" if exported.field.q <= 10 else ","))


FORMAT = Format(recognize, read, write, (".qext",))
