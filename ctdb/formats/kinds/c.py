"""Read the two-dimensional arrays that C, C++ and Java source initializes. Other statements are passed over."""

import re
from collections.abc import Iterator

import numpy as np

from ctdb.errors import InputError, brief
from ctdb.formats import json_text
from ctdb.formats.arrays import choose_arrays, named_matrices
from ctdb.formats.document import Document, LineCounter, at_line
from ctdb.formats.prose import read_prose
from ctdb.formats.raw_matrix import RawMatrix
from ctdb.formats.registry import Confidence, Format

_COMMENT = re.compile(r"//.*|/\*(?s:.*?)(?:\*/|\Z)")
_TYPE = r"\b(?:u?int(?:\d{1,2})?(?:_t)?|char|short|long|bool(?:ean)?|byte|unsigned|float|double|vector|array)\b"
_ARRAY = re.compile(
    r"\b(?P<name>[A-Za-z_]\w*+)(?P<sizes>(?: ?\[[^\[\]]{0,40}\])*+)(?:(?<=\w\]) ++[A-Z_]++)?\s*+"
    r"(?:=\s*+(?:new \w++[\[\] ]*+\s*+)?)?(?P<rows>\{[-+\w\s.,{}]*+)"
)


def recognize(document: Document) -> Confidence:
    declaration = (
        rf"(?:{_TYPE}[^=;(\n]{{0,80}}|^[\w ]*\w \w++ ?\[\w*+)(?:\] ?\[|>)[^=;(\n]{{0,80}}(?:=[\w\s\[\]]*+)?\{{"
    )
    return Confidence.WORDS.given(document.has(declaration) and document.has(r"\}\s*+;"))


def read(document: Document) -> Iterator[RawMatrix]:
    """Yield the matrices among the arrays. Each is described by the comments above it."""
    text = _COMMENT.sub(lambda comment: re.sub(r".", " ", comment[0]), document.text)
    line = LineCounter(text)
    found: dict[str, re.Match[str]] = {}
    arrays = {}
    for match in _ARRAY.finditer(text):
        if match["sizes"].count("[") > 1 or re.match(r"\{\s*+\{", match["rows"]):
            with at_line(line(match.start())):
                if found.setdefault(match["name"], match) is not match:
                    raise InputError(f"{brief(match['name'])} is defined twice. Delete the one that is not meant.")
                arrays[match["name"]] = _array(match, text)
    names, notes = choose_arrays({name: array.shape for name, array in arrays.items()}, document.flags.quantum)
    for name in names:
        start = found[name].start()
        with at_line(line(start)):
            if re.search(rf"\b{name}(?:\[[^=;\n]{{1,80}}\])\s*+[-+^|&*%]?=(?!=)", text[found[name].end() :]):
                raise InputError(f"the program changes {brief(name)}, and is not run. Print the matrix, and add that.")
            above = "\n".join(_COMMENT.findall(document.text, text.rfind("}", 0, start) + 1, start))
            for raw in named_matrices(name, arrays[name], notes, facts=read_prose(above.split("\n"))):
                raw.line = line(start)
                yield raw


def _array(match: re.Match[str], text: str) -> np.ndarray:
    """Return an array's entries. It must be written out in full, though C would fill it up with zeros."""
    listed = re.sub(r",(?=\s*+\})|\+|(?<=[\d.])[uUlLfF]++", "", match["rows"]).replace("{", "[").replace("}", "]")
    constants = dict(re.findall(r"(\w++)[ \t=(]++(\d{1,9})\)?[ \t]*+(?:;|\n)", text[: min(match.start(), 20_000)]))
    stated = [constants.get(size.strip(), size.strip()) for size in re.findall(r"\[(.*?)\]", match["sizes"])]
    sizes = [int(size) if size.isdecimal() else -1 for size in stated]
    try:
        array = np.array(json_text.load_at(listed, 0)[0])
        array = array.reshape(sizes) if array.ndim < len(sizes) else array
        if all(size in (-1, actual) for size, actual in zip(sizes, array.shape, strict=False)):
            return array
    except (ValueError, RecursionError, OverflowError):
        pass
    raise InputError(f"{brief(match['name'])} must list a decimal number for each of its entries")


FORMAT = Format(recognize, read, suffixes=(".h", ".c"))
