"""Read and write GAP source for GUAVA, and read what GAP's `Print` and `Display` show."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from ctdb.algebra.fields import Field
from ctdb.formats.cas import fields, functions
from ctdb.formats.cas.dialect import Dialect
from ctdb.formats.cas.program import read_program
from ctdb.formats.cas.values import Call, Scalar, Value
from ctdb.formats.document import Document, LineError, numbered_lines
from ctdb.formats.exported_code import ExportedCode
from ctdb.formats.notation import Notation
from ctdb.formats.plain_text.blocks import read_rows
from ctdb.formats.printed_output import join_broken_lines, without_prompts
from ctdb.formats.raw_matrix import RawMatrix
from ctdb.formats.registry import Confidence, Format


def _root(call: Call) -> Value:
    """Evaluate Z(q), which is the root of the Conway polynomial."""
    domain = fields.finite_field(call)
    return Scalar(domain, domain.root, declared=False) if isinstance(domain, Notation) else domain


def _without_filter(call: Call) -> Value:
    """Evaluate NewVector(filter, field, entries) or NewMatrix(filter, field, length, rows)."""
    return functions.matrix_by_columns(replace(call, arguments=call.arguments[1:]))


def _immutable(call: Call) -> Value:
    """Evaluate ImmutableMatrix(field, rows), where the field may be given by its order."""
    if not call.all(int):
        return functions.matrix(call)
    return functions.matrix(replace(call, arguments=[fields.domain_of(call.all(int)[0]), *call.arguments[1:]]))


DIALECT = Dialect(
    comment="#.*",
    functions={
        **dict.fromkeys(["GF", "GaloisField"], fields.finite_field),
        **dict.fromkeys(["NewVector", "NewMatrix"], _without_filter),
        **dict.fromkeys(["ImmutableMatrix", "ImmutableVector"], _immutable),
        **dict.fromkeys(["Immutable", "ShallowCopy", "Unpack"], functions.unchanged),
        "Z": _root,
        "PrimitiveRoot": fields.primitive_element,
        "One": fields.one,
        "Zero": fields.zero,
        "Matrix": functions.matrix_by_columns,
        "TransposedMat": functions.transpose,
        **dict.fromkeys(["GeneratorMatCode", "GeneratorMatCodeNC"], functions.code),
        **dict.fromkeys(["CheckMatCode", "CheckMatCodeMutable"], functions.code_from_checks),
        "DualCode": functions.dual,
        "NullCode": functions.zero_code,
        "WholeSpaceCode": functions.whole_space,
    },
    ends_at_newline=False,
    shares=True,
)


def recognize(document: Document) -> Confidence:
    if document.has(r"\bZ\( ?\d|MatCode ?\(|^gap> |(?:Null|WholeSpace)Code ?\(|One ?\( ?GF|:=.*\];;|GF2 (?:vec|mat)"):
        return Confidence.WORDS
    return Confidence.SHAPE.given(document.has(r"^[ .\d]++\\$"))


def read(document: Document) -> Iterator[RawMatrix]:
    """Read the text as source if it has a list or makes a code, and otherwise as the rows that `Display` shows."""
    text = without_prompts(join_broken_lines(document.text, "#"), "gap>|>", "#")
    if hidden := re.search(r"<(?:an?|an immutable) (?:\d+x\d+ matrix|GF2 vector)", text):
        line = text.count("\n", 0, hidden.start()) + 1
        raise LineError(line, "GAP has not shown the entries here. Show the matrix with Display or Print.")
    if re.search(r"(?m)^[^#\n]*?(?:\[\s*+(?:\[|New|\d*+\*?Z\()|Code ?\(|:=\s*+\[)", text):
        return read_program(text, DIALECT, document.flags.quantum)
    return read_rows(numbered_lines(text), document.flags)


def symbol_text(field: Field, symbol: int) -> str:
    return f"Z({field.q})^{field.log[symbol]}" if symbol else f"0*Z({field.q})"


def write(codes: Iterable[ExportedCode]) -> Iterator[str]:
    """Write a GUAVA program.

    The zero code and the whole space are made by name, because GUAVA fails on a zero matrix and miscounts the
    words of a square one.
    """
    yield 'LoadPackage("guava");;\n'
    for exported in codes:
        field = exported.field
        yield f"# {exported.caption}\n"
        if exported.entry.code.k in (0, exported.n):
            name = "WholeSpaceCode" if exported.entry.code.k else "NullCode"
            yield f"C{exported.suffix} := {name}({exported.n}, {field});;\n"
            continue
        yield f"{exported.variable} := [\n"
        yield from exported.listed("    [", ", ", "]", partial(symbol_text, field))
        maker = "CheckMatCode" if exported.is_check else "GeneratorMatCode"
        yield f"];;\nC{exported.suffix} := {maker}({exported.variable}, {field});;\n"


FORMAT = Format(recognize, read, write, (".g", ".gap"))
