"""Read and write Sage source, and read the matrices that Sage prints, which have each row in brackets."""

import re
from collections.abc import Iterable, Iterator
from functools import partial

from ctdb.algebra.polynomials import symbol_text
from ctdb.formats.cas import fields, functions, joins
from ctdb.formats.cas.dialect import Dialect
from ctdb.formats.cas.program import read_program
from ctdb.formats.cas.values import Call, Scalar, Unknown, Value
from ctdb.formats.document import Document
from ctdb.formats.exported_code import ExportedCode
from ctdb.formats.notation import Notation
from ctdb.formats.plain_text.blocks import read_rows
from ctdb.formats.printed_output import BRACKETED_ROW, bracketed_rows, without_prompts
from ctdb.formats.raw_matrix import RawMatrix
from ctdb.formats.registry import Confidence, Format


def _from_integer(call: Call) -> Value:
    """Evaluate F.from_integer(n), the element whose coefficients are the base-p digits of n."""
    match call.arguments:
        case [Notation() as domain, int(number)]:
            return Scalar(domain, domain.integer(number))
    return Unknown(call.text)


DIALECT = Dialect(
    comment=r'#.*|"""(?s:.*?)(?:"""|\Z)',
    functions={
        **dict.fromkeys(["GF", "FiniteField"], fields.finite_field),
        **dict.fromkeys(["Zmod", "Integers", "IntegerModRing"], fields.residues),
        **dict.fromkeys(["MatrixSpace", "VectorSpace"], fields.space),
        **dict.fromkeys(["matrix", "Matrix", "change_ring"], functions.matrix),
        **dict.fromkeys(["primitive_element", "multiplicative_generator"], fields.primitive_element),
        **dict.fromkeys(["from_integer", "fetch_int"], _from_integer),
        **dict.fromkeys(["transpose", "T"], functions.transpose),
        **dict.fromkeys(["from_parity_check_matrix", "LinearCodeFromCheckMatrix"], functions.code_from_checks),
        "identity_matrix": joins.identity,
        "zero_matrix": joins.zeros,
        "augment": joins.side_by_side,
        "stack": joins.stacked,
        "block_matrix": joins.blocks,
        "nrows": joins.height,
        "ncols": joins.width,
        "vector": functions.vector,
        "extension": fields.extension,
        "gen": fields.generator,
        "one": fields.one,
        "zero": fields.zero,
        "LinearCode": functions.code,
        "dual_code": functions.dual,
    },
    constants={"ZZ": fields.INTEGERS},
    indents=True,
    shares=True,
)
_SOURCE = r"\w\.<\w+> ?=|(?<![\w.])(?:[Mm]atrix|MatrixSpace|LinearCode)\((?=\s*+[\w\[])"


def recognize(document: Document) -> Confidence:
    if document.has(r"^sage: |\w\.<\w+> ?="):
        return Confidence.WORDS
    if document.has(_SOURCE) and not document.has(r":=|\{\s*+\{|\bnumpy\b|\bnp\.|^matrix\(\[\["):
        return Confidence.WORDS
    return Confidence.SHAPE.given(document.has(BRACKETED_ROW) and not document.has(r"\[\s*+\["))


def read(document: Document) -> Iterator[RawMatrix]:
    """Read the text as source if it makes a field or a matrix, and otherwise as printed rows."""
    text = without_prompts(document.text, r"sage:|\.\.\.\.:", "#")
    if re.search(rf"(?m)^[^#\n]*?(?:{_SOURCE}|\[\s*+\[[^\]]*+\],\s*+\[)", text):
        return read_program(text.replace("\\\n", " "), DIALECT, document.flags.quantum)
    return read_rows(bracketed_rows(text), document.flags)


def write(codes: Iterable[ExportedCode]) -> Iterator[str]:
    """Write a Sage program. A matrix with no rows is given by its size, since Sage makes no code from a zero row."""
    for exported in codes:
        field = exported.field
        matrix = exported.variable
        yield f"# {exported.caption}\n"
        yield f"F{'.<a>' if field.degree > 1 else ''} = {field}\n"
        if exported.is_trivial:
            yield f"{matrix} = matrix(F, 0, {exported.n})\n"
        else:
            yield f"{matrix} = matrix(F, [\n"
            yield from exported.listed("    [", ", ", "]", partial(symbol_text, field))
            yield "])\n"
        maker = "codes.from_parity_check_matrix" if exported.is_check else "LinearCode"
        yield f"C{exported.suffix} = {maker}({matrix})\n"


FORMAT = Format(recognize, read, write, (".sage",))
