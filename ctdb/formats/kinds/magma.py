"""Read and write Magma source, and read the matrices and codes that Magma prints."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from ctdb.errors import argument, brief
from ctdb.formats.cas import fields, functions, joins
from ctdb.formats.cas.dialect import Dialect
from ctdb.formats.cas.program import read_program
from ctdb.formats.document import Document, LineError
from ctdb.formats.exported_code import ExportedCode
from ctdb.formats.plain_text.blocks import read_rows
from ctdb.formats.printed_output import BRACKETED_ROW, OPENING, bracketed_rows, join_broken_lines, without_prompts
from ctdb.formats.prose import read_prose
from ctdb.formats.raw_matrix import RawMatrix
from ctdb.formats.registry import Confidence, Format

DIALECT = Dialect(
    comment=r"//.*|/\*(?s:.*?)(?:\*/|\Z)|^#.*",
    functions={
        **dict.fromkeys(["GF", "FiniteField", "GaloisField"], fields.finite_field),
        **dict.fromkeys(["ext", "ExtensionField"], fields.extension),
        **dict.fromkeys(["Integers", "IntegerRing", "ResidueClassRing"], fields.residues),
        **dict.fromkeys(["KMatrixSpace", "RMatrixSpace", "VectorSpace", "KSpace", "RSpace"], fields.space),
        **dict.fromkeys(["Matrix", "ChangeRing"], functions.matrix_by_columns),
        **dict.fromkeys(["Nrows", "NumberOfRows"], joins.height),
        **dict.fromkeys(["Ncols", "NumberOfColumns"], joins.width),
        "IdentityMatrix": joins.identity,
        "ZeroMatrix": joins.zeros,
        "HorizontalJoin": joins.side_by_side,
        "VerticalJoin": joins.stacked,
        "Vector": functions.vector,
        "Polynomial": fields.polynomial,
        "PrimitiveElement": fields.primitive_element,
        "One": fields.one,
        "Zero": fields.zero,
        "Transpose": functions.transpose,
        "sub": functions.rows_in,
        "LinearCode": functions.code,
        "Dual": functions.dual,
        "ZeroCode": functions.zero_code,
        "UniverseCode": functions.whole_space,
    },
    ends_at_newline=False,
    angles=True,
)
_COLLECTION = rf"^ *+{OPENING} *+\n\s*+[\[(][^\[\],;\n]++(?:[\])],? *+)?$"  # as Magma prints a sequence or a set
_SOURCE = r"^[^/#\n]*?(?::=[ \t]*+(?!$)|\b(?:LinearCode|Matrix) ?[(<]|\) ?! ?\[)|:=\s*+\[\s*+\["
_EXTENDED = re.compile(r"\bQuantumCode ?\(([^:;]*+): *+ExtendedFormat *+:= *+true *+\)")  # its code holds (X | Z)
_FIELD_NAME = re.compile(
    r"(?:Code ?<|Matrix ?\(|Space ?\() *+((?:[FK]|GF)\w*+) *+,|\[ *+([FK]\w*+) *+\||\b(?:GF|FiniteField)\((q)\)"
)


def recognize(document: Document) -> Confidence:
    names = r"\bLinearCode ?[(<]|Matrix(?:Space)? ?\(|\w<\w+> ?:=|\[ ?(?:GF\(.{1,9}\)|\w+) ?\|"
    if document.has(names) and document.has(r":=|LinearCode ?<|\) ?! ?\["):
        return Confidence.WORDS
    if document.has(_COLLECTION) and not document.has(r"= *+[\w.(]*+\["):
        return Confidence.WORDS
    if document.has(r":=\s*+[\[A-Z]"):
        return Confidence.SYNTAX
    return Confidence.SYNTAX.given(
        document.has(BRACKETED_ROW) and document.has(r"(?:Code|Quantum code) over GF|\$\.1|^> .*;")
    )


def read(document: Document) -> Iterator[RawMatrix]:
    """Read the text as source if it assigns or makes a matrix, and otherwise as printed rows in brackets."""
    text = without_prompts(join_broken_lines(document.text, "//"), ">", "//")
    if re.search(_SOURCE, text, re.MULTILINE):
        text = re.sub(r"(?<=[\[{])[@*]|[@*](?=[\]}])", " ", text)  # {@ @} and [* *] are lists
        text = _EXTENDED.sub(r"\1", text)
        if document.flags.quantum and re.search(r"(?m)^[^/\n]*\b(?:QuantumCode|CSSCode) ?\(", text):
            raise LineError(
                1, "the source makes a quantum code that is not in the extended format. Print it, and add that."
            )
        return _with_field(text, document)
    flags = document.flags
    if flags.split is None and document.has(_COLLECTION) and document.has(r"\], *+\n *+\n"):
        flags = replace(flags, split=True)  # a comma and a blank line end each matrix, even one of a single row
    return read_rows(bracketed_rows(text), flags)


def _with_field(text: str, document: Document) -> Iterator[RawMatrix]:
    """Read source in which a field may be used but not defined. The flag or a comment then gives that field."""
    code = re.sub(DIALECT.comment, "", text)
    used = {"".join(names) for names in _FIELD_NAME.findall(code)}
    missing = sorted(used - set(re.findall(r"(\w++)\s*+(?:<[\w, ]*+>\s*+)?(?:,[\w, ]{1,40})?:=", code)))
    stated = read_prose("\n".join(re.findall(DIALECT.comment, text) if missing else []).split("\n"))
    q = stated.q or document.flags.q
    if missing and q is None:
        raise LineError(
            1, f"the file uses {brief(missing[0])} for its field, but does not define it. Pass {argument('q')}."
        )
    definitions = "".join(f"{name} := {q if name == 'q' else f'GF({q})'}; " for name in missing)
    for raw in read_program(definitions + text, DIALECT, document.flags.quantum):
        raw.facts.modulus = raw.facts.modulus or stated.modulus
        yield raw


def write(codes: Iterable[ExportedCode]) -> Iterator[str]:
    for exported in codes:
        field = exported.field
        matrix = exported.variable
        yield f"// {exported.caption}\nF{'<w>' if field.degree > 1 else ''} := {field};\n"
        yield f"{matrix} := Matrix(F, {len(exported.matrix)}, {exported.n}, [\n"
        yield from exported.listed("    ", ", ", "", partial(exported.power, generator="w"))
        code = f"Dual(LinearCode({matrix}))" if exported.is_check else f"LinearCode({matrix})"
        code = f"QuantumCode({code} : ExtendedFormat := true)" if exported.is_quantum else code
        yield f"]);\nC{exported.suffix} := {code};\n"


FORMAT = Format(recognize, read, write, (".magma", ".mag", ".mgm"))
