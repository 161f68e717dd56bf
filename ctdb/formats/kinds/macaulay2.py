"""Read and write Macaulay2 source for the CodingTheory package, and read its printed matrices, lists and codes."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from ctdb.formats.cas import fields, functions
from ctdb.formats.cas.dialect import Dialect
from ctdb.formats.cas.program import read_program
from ctdb.formats.cas.values import Call, Value
from ctdb.formats.document import Document
from ctdb.formats.exported_code import ExportedCode
from ctdb.formats.macaulay2_output import lower_exponents, printed_rows, without_session
from ctdb.formats.plain_text.blocks import read_rows
from ctdb.formats.raw_matrix import RawMatrix
from ctdb.formats.registry import Confidence, Format


def _linear_code(call: Call) -> Value:
    """Evaluate linearCode, with its option ParityCheck. It may give the field as (p, degree, n, rows)."""
    keywords = dict(call.keywords)
    arguments = call.arguments
    is_check = keywords.pop("ParityCheck", 0)
    if len(call.all(int)) == 3:
        arguments = [fields.finite_field(replace(call, arguments=arguments[:2])), *arguments[2:]]
    if is_check not in (0, 1):
        raise call.cannot_follow()
    make_code = functions.code_from_checks if is_check else functions.code
    return make_code(replace(call, arguments=arguments, keywords=keywords))


DIALECT = Dialect(
    comment=r"--.*|-\*(?s:.*?)(?:\*-|\Z)|^#.*",
    functions={
        **dict.fromkeys(["GF", "toField"], fields.finite_field),
        **dict.fromkeys(["matrix", "map", "sub", "substitute", "promote"], functions.matrix),
        "entries": functions.unchanged,
        "transpose": functions.transpose,
        "linearCode": _linear_code,
        "dualCode": functions.dual,
        "zeroCode": functions.zero_code,
        "universeCode": functions.whole_space,
    },
    constants={"ZZ": fields.INTEGERS, "true": 1, "false": 0},
    brackets="{}",
    juxtaposition=True,
)


def recognize(document: Document) -> Confidence:
    if document.has(r"\b(?:linear|zero|universe)Code\b|\bmatrix ?(?:\(\w*,? ?)?\{|^[io]\d+ [:=] "):
        return Confidence.WORDS
    return Confidence.SYNTAX.given(document.has(r"\{\s*+\{") or document.has(r"^[ \t]*+\| [^|\n]*+(?:\|[ \t]*+)?$"))


def read(document: Document) -> Iterator[RawMatrix]:
    """Read the text as printed rows if it has a matrix between bars, and otherwise as source."""
    text = without_session(document.text)
    if re.search(r"(?m)^(?:(?!--)[^\n|])*+\| ", text):
        return read_rows(printed_rows(text), document.flags)
    return read_program(lower_exponents(text), DIALECT, document.flags.quantum)


def write(codes: Iterable[ExportedCode]) -> Iterator[str]:
    yield 'needsPackage "CodingTheory";\n'
    for exported in codes:
        yield f"-- {exported.caption}\nF = GF({exported.field.q}, Variable => a);\n"
        yield f"{exported.variable} = matrix(F, {{\n"
        yield from exported.listed("    {", ", ", "}", partial(exported.power, generator="a"))
        option = ", ParityCheck => true" if exported.is_check else ""
        yield f"}});\nC{exported.suffix} = linearCode(F, entries {exported.variable}{option});\n"


FORMAT = Format(recognize, read, write, (".m2",))
