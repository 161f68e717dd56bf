"""Read and write the matrix environments of LaTeX. The text before each is read as its title."""

import re
from collections.abc import Iterable, Iterator
from functools import partial

from ctdb.errors import argument
from ctdb.formats.document import Document, LineCounter, LineError
from ctdb.formats.exported_code import ExportedCode
from ctdb.formats.plain_text.rows import split_line
from ctdb.formats.prose import inherit, read_prose
from ctdb.formats.raw_matrix import Facts, RawMatrix, Row
from ctdb.formats.registry import Confidence, Format
from ctdb.formats.roles import read_variable
from ctdb.limits import check_shape

_BEGIN = re.compile(r"\\begin\{([pbBvV]?(?:small)?matrix\*?|[pb]?Nice(?:Matrix|Array)|array|tabular)\}")
_COLUMN_LAYOUT = re.compile(r"\s*+(?:\[[tbclr]\])?\s*+(?:\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\})?")
_DECORATION = re.compile(
    r"\\(?:h(?:dash)?line|(?:top|mid|bottom)rule|vline|q?quad|displaystyle|[,;:! ])|~|\$"
    r"|\\(?:cline|[hv]?phantom|[hv]space\*?)\{[^{}]*+\}|\\(?:math|text)?(?:bf|rm|tt|it|sf)\b|\\(?:boldsymbol|bm|text)\b"
)
_BARRED = re.compile(r"\\(?:bar|overline)\s*+\{?\s*+(?:\\omega|omega|w)\b")
_VARIABLE = re.compile(
    r"\b([GH])(?:\b|(?=_))\}?(?:_\{?(\w{1,20})\}?)?(?:\^\{?(?:T|t|\\top)\}?)?\s*+&?:?=[^=A-Z]{0,60}$"
)
_TRANSPOSED = re.compile(r"\s*+(?:\\right\s*+\S)?\s*+\^\{?(?:\\(?:math\w\w)?\{?)?(?:T|t|op|intercal)")
_GAP = r"(?:\s|~|\\[,;:! ]|\\q?quad|\\(?:left|right)\.)*+"
_NEIGHBOUR = r"(?:\\(?:mid|middle|vert|vrule)\b\|?|(?<!\\left)\||\bI(?:_\{?\w{1,9}\}?|\b))"
_BLOCK_BEFORE = re.compile(rf"{_NEIGHBOUR}{_GAP}$")
_BLOCK_AFTER = re.compile(_GAP + _NEIGHBOUR)


def recognize(document: Document) -> Confidence:
    return Confidence.SIGNATURE.given(_BEGIN.search(document.sample) or document.has(r"^[^&\n]*+&.*\\\\\s*+$"))


def read(document: Document) -> Iterator[RawMatrix]:
    """Yield each matrix. One that is transposed, or is a block of a larger one as in (I | A), is refused."""
    whole = document.text
    text = re.sub(r"(?<!\\)%.*", lambda comment: " " * len(comment[0]), whole)
    line = LineCounter(text)
    earlier = Facts()
    position = 0
    for before, start, end in _bodies(text, line):
        facts = read_prose(re.sub(r"[$~]", " ", whole[position:before]).split("\n"))
        lead = text[max(position, before - 100) : before]
        if variable := _VARIABLE.search(lead):
            read_variable("_".join(filter(None, variable.groups())), facts)
        inherit(facts, earlier)
        raw = RawMatrix(line(before), [], facts)
        rows: list[Row] = []
        numbers = []
        for row in re.compile(r"(?:[^\\]++|\\(?!\\|cr\b))++").finditer(text, start, end):
            body = row[0].removeprefix("\\") if text[row.start() - 1] == "\\" else row[0]
            check_shape(len(rows) + 1, body.count("&") + 1)
            if cells := _cells(body, raw, document):
                rows.append(cells)
                numbers.append(line(row.end() - len(body.lstrip())))
        after = text.find("}", end) + 1
        if after and _TRANSPOSED.match(text, after) and not document.flags.transpose:
            raise LineError(line(end), f"the matrix is transposed. Pass {argument(transpose=True)}.")
        if start > before and (_BLOCK_BEFORE.search(lead) or _BLOCK_AFTER.match(text, after)):
            raise LineError(line(before), "this matrix is a block of a larger one. Write that out in full.")
        raw.rows, raw.row_lines = rows, numbers
        earlier = facts
        position = end
        yield raw


def _bodies(text: str, line: LineCounter) -> Iterator[tuple[int, int, int]]:
    """Yield where each environment begins, and where its rows start and end. Rows may also have no environment."""
    end = 0
    while begin := _BEGIN.search(text, end):
        has_layout = begin[1] in ("array", "tabular") or begin[1].endswith(("*", "Array"))
        layout = _COLUMN_LAYOUT.match(text, begin.end()) if has_layout else None
        start = layout.end() if layout else begin.end()
        end = text.find(f"\\end{{{begin[1]}}}", start)
        if end < 0:
            raise LineError(line(begin.start()), f"the {begin[1]} is never ended")
        yield begin.start(), start, end
    if not end and (first := re.search(r"(?m)^[^&\n]*+&", text)):
        yield first.start(), first.start(), len(text)


def _cells(row: str, raw: RawMatrix, document: Document) -> str | list[str]:
    """Return the entries of a row, without LaTeX's spacing, rules and fonts."""
    row = _DECORATION.sub(" ", re.sub(r"^(?:\[[-\d.]+\w\w\]|\\?cr\b)", "", row))
    row = re.sub(r"\\[cldv]?dots\b", "...", _BARRED.sub("omegabar", row))
    row = row.replace("\\cdot", "*").replace("\\", " ").replace("{", " ").replace("}", " ")
    if not row.strip():
        return []
    if "&" in row:
        cells = [re.sub(r"(?<=[^\w.]) | (?=[^\d.])", "", " ".join(cell.split())) for cell in row.split("&")]
        zeros = ("*", "") if document.flags.lift else ("*",)  # a lone \cdot, or the empty cell of a zero block
        cells = ["." if cell in zeros else cell for cell in cells]
        if not any(len(cell) > 3 and cell.isdigit() and (len(cell) > 5 or cell[0] == "0") for cell in cells):
            return cells
    found = split_line(" ".join(row.replace("&", " ").split()), document.flags.digits)
    raw.run_together |= bool(found.groups)
    return found.cells


def _symbol_text(exported: ExportedCode, symbol: int) -> str:
    generator = "\\omega" if exported.field.q == 4 else "\\alpha"
    return re.sub(r"\^(\d+)", r"^{\1}", exported.power(symbol, generator))


def write(codes: Iterable[ExportedCode]) -> Iterator[str]:
    """Write each matrix for math mode. It is an array, because amsmath's matrices stop at ten columns."""
    for exported in codes:
        name = exported.variable[0] + (f"_{{{exported.suffix}}}" if exported.suffix else "")
        yield f"% {exported.caption}\n{name} = \\left(\\begin{{array}}{{*{{{exported.n}}}{{c}}}}\n"
        for index, row in enumerate(exported.rows(" & ", partial(_symbol_text, exported)), 1):
            yield f"{row} \\\\\n" if index < len(exported.matrix) else f"{row}\n"
        yield "\\end{array}\\right)\n"


FORMAT = Format(recognize, read, write, (".tex",))
