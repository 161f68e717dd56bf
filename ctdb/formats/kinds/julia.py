"""Read Julia source for Oscar, Hecke, Nemo and CodingTheory.jl, and the matrices that Julia prints."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ctdb.formats.cas import fields, functions, joins
from ctdb.formats.cas.dialect import Dialect
from ctdb.formats.cas.program import read_program
from ctdb.formats.cas.values import Call, CodeValue, ListValue, Value
from ctdb.formats.document import Document
from ctdb.formats.plain_text.blocks import read_rows
from ctdb.formats.printed_output import bracketed_rows
from ctdb.formats.raw_matrix import RawMatrix
from ctdb.formats.registry import Confidence, Format


def _linear_code(call: Call) -> Value:
    """Evaluate LinearCode(G), or LinearCode(H, true) for parity checks."""
    match call.arguments:
        case [ListValue(axes=2) as rows, *rest] if rest in ([], [0], [1]) and not call.keywords:
            return CodeValue(rows, rest == [1])
    raise call.cannot_follow()


def _over_field(call: Call) -> Value:
    """Evaluate matrix(F, rows). A lone vector would be a column, and is not followed."""
    if not call.all(int) and any(items.axes == 1 for items in call.all(ListValue)):
        raise call.cannot_follow()
    return functions.matrix(replace(call, keywords={}))


DIALECT = Dialect(
    comment=r'#=(?s:.*?)(?:=#|\Z)|#.*|"""(?s:.*?)(?:"""|\Z)',
    functions={
        **dict.fromkeys(["GF", "finite_field", "FiniteField", "FlintFiniteField"], fields.finite_field),
        **dict.fromkeys(["matrix_space", "MatrixSpace"], fields.space),
        **dict.fromkeys(["matrix", "change_base_ring"], _over_field),
        **dict.fromkeys(["sparse", "Matrix", "BitMatrix", "copy", "deepcopy"], functions.sole_argument),
        **dict.fromkeys(["transpose", "permutedims"], functions.transpose),
        **dict.fromkeys(["LinearCode", "linear_code"], _linear_code),
        **dict.fromkeys(["nrows", "number_of_rows"], joins.height),
        **dict.fromkeys(["ncols", "number_of_columns"], joins.width),
        "gen": fields.generator,
        "one": fields.one,
        "zero": fields.zero,
        "dual": functions.dual,
        "identity_matrix": joins.identity,
        "I": joins.identity,
        "zero_matrix": joins.zeros,
        "hcat": joins.side_by_side,
        "vcat": joins.stacked,
        "size": joins.size,
    },
    constants={"ZZ": fields.INTEGERS, "true": 1, "false": 0},
    tables=True,
    vectors=True,
    shares=True,
)
_WORDS = (
    r"^ *+(?:using [A-Z]\w*+ *+(?:[,:;]|$)|import (?:Oscar|Hecke|Nemo)|julia> )"
    r"|\w, ?\w+ ?= ?(?:finite_field|FiniteField)\("
    r"|\bmatrix\((?:\w++|GF\([\d, ^]++\)), *+\[\s*+\w[^\[\],]*+\]|^\d++\u00d7\d++ \w*+(?:Matrix|Array)"
)
_TYPE = r"\b(?:U?Int\d*+|Bool)(?=\[)"


def recognize(document: Document) -> Confidence:
    return Confidence.SIGNATURE.given(document.suffix == ".jl" or document.has(_WORDS))


def read(document: Document) -> Iterator[RawMatrix]:
    """Read the text as source if a matrix is typed in it, and otherwise as printed rows."""
    text = _typed(document.text)
    if re.search(r"(?m)^[^#\n]*?[=(,]\s*+\w*+\[", text):
        text = re.sub(r"(?<=[(,]) ?:(\w+)", r'"\1"', re.sub(_TYPE, "", text))  # a symbol names a generator
        return read_program(text, DIALECT, document.flags.quantum)
    printed = re.sub(r"(?m)^(?=julia>|\d++\u00d7)", "# ", document.text)
    return read_rows(bracketed_rows(re.sub(r"\bo\b", "a", printed)), document.flags)  # Oscar's generator is o


def _typed(text: str) -> str:
    """Blank the output of a copied session. An input goes on for as long as a bracket is open."""
    if "julia>" not in text:
        return text
    lines = []
    depth = 0
    for line in text.split("\n"):
        is_typed = depth > 0 or line.lstrip().startswith("julia>")
        lines.append(line.replace("julia>", "", 1) if is_typed else "")
        depth += sum(map(lines[-1].count, "([")) - sum(map(lines[-1].count, ")]"))
    return "\n".join(lines)


FORMAT = Format(recognize, read, suffixes=(".jl",))
