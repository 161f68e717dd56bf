"""The files of atlas codes, whose format `data/README.md` describes. Reading them needs no arithmetic."""

from __future__ import annotations

import re
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from ctdb.codes.interface import learn_distance
from ctdb.codes.labels import stored_labels
from ctdb.errors import ContradictionError, InputError, brief
from ctdb.files import write_file
from ctdb.resources import DATA

if TYPE_CHECKING:
    from ctdb.codes.linear import LinearCode

ATLAS = DATA / "atlas"
COLUMNS = ("n", "k", "d", "label", "method", "properties", "witness", "recipe")


@dataclass(frozen=True)
class AtlasCode:
    """One line of an atlas file: the recipe of an [n, k] code whose distance `method` proves to be at least d."""

    n: int
    k: int
    d: int
    label: str
    method: str
    properties: tuple[str, ...]
    witness: str
    """A light codeword, with its digits run together."""
    recipe: str

    @classmethod
    def of_code(cls, code: LinearCode, properties: Iterable[str] = ()) -> AtlasCode:
        """The atlas code that records a code's recipe and what has been proved of its distance."""
        if code.q > 10:
            raise InputError(f"an atlas code's symbols are single digits, so q must be at most 9, not {code.q}")
        d = code.distance_bounds
        witness = "".join(map(str, d.witness))
        n, k = code.length, code.dimension
        return cls(n, k, d.lower, code.label, d.method, tuple(properties), witness, code.recipe)

    @property
    def q(self) -> int:
        return int(self.label.partition(".")[0])

    @property
    def d_upper(self) -> int:
        """The weight of the witness, which is an upper bound on the distance."""
        return len(self.witness) - self.witness.count("0")

    @property
    def by_search(self) -> bool:
        return names_a_search(self.method)

    @property
    def parents(self) -> list[str]:
        """The labels of the atlas codes that the recipe refers to."""
        return stored_labels(self.recipe)


def names_a_search(method: str) -> bool:
    """Read `Result.by_search` from the column `method` of an atlas file, which has no other column for it."""
    return "Brouwer-Zimmermann" in method or "weight distribution" in method or "weight hierarchy" in method


def atlas_files(folder: Path = ATLAS) -> dict[int, Path]:
    """The atlas files in a folder, by the order of their field."""
    names = (re.fullmatch(r"q([0-9]+)\.tsv", path.name) for path in folder.glob("q*.tsv"))
    return dict(sorted((int(name[1]), folder / name[0]) for name in names if name))


def read_atlas_codes(q: int, folder: Path = ATLAS) -> list[AtlasCode]:
    """The atlas codes over GF(q). There are none if the folder has no file for the field."""
    path = folder / f"q{q}.tsv"
    lines = path.read_text("utf-8").splitlines() if path.exists() else []
    entries = []
    for number, line in enumerate(lines, 1):
        fields = tuple(line.split("\t"))
        if line.strip() and not line.startswith("#") and fields != COLUMNS:
            try:
                entries.append(_parse(q, fields))
            except ValueError as error:
                raise InputError(f"{path}, line {number}: {error}") from None
    return entries


def shipped_version() -> str:
    """A checksum of the shipped files, by which a database tells whether it has their codes."""
    return " ".join(f"{q}:{zlib.crc32(path.read_bytes()):08x}" for q, path in atlas_files(ATLAS).items())


def shipped_codes() -> Iterator[AtlasCode]:
    """The atlas codes that ship with ctdb, over every field."""
    for q in atlas_files(ATLAS):
        yield from read_atlas_codes(q, ATLAS)


def _parse(q: int, fields: tuple[str, ...]) -> AtlasCode:
    """The atlas code of one line. If the line is malformed, a ValueError says how."""
    if len(fields) != len(COLUMNS):
        raise ValueError(f"an atlas code has the {len(COLUMNS)} columns {', '.join(COLUMNS)}, not {len(fields)}")
    n, k, d, label, method, properties, witness, recipe = fields
    names = tuple(filter(None, properties.split(",")))
    entry = AtlasCode(int(n), int(k), int(d), label, method, names, witness, recipe)
    if not label.startswith(f"{q}.{n}.{k}."):
        raise ValueError(f"{brief(label)} is not the label of a [{n}, {k}] code over GF({q})")
    if len(witness) != entry.n or not witness.isdecimal() or not 1 <= entry.d <= entry.d_upper:
        raise ValueError(f"the witness must have {n} digits and a weight of at least d = {d}")
    return entry


def write_atlas_codes(q: int, entries: Iterable[AtlasCode], folder: Path = ATLAS, comment: str = "") -> None:
    """Replace the file of GF(q) in one step, so that a reader never sees half of it."""
    lines = [*(f"# {line}".rstrip() for line in comment.splitlines()), "\t".join(COLUMNS)]
    for entry in sorted(entries, key=lambda entry: (entry.n, entry.k, entry.label)):
        properties = ",".join(entry.properties)
        fields = (entry.n, entry.k, entry.d, entry.label, entry.method, properties, entry.witness, entry.recipe)
        lines.append("\t".join(map(str, fields)))
    folder.mkdir(parents=True, exist_ok=True)
    write_file(folder / f"q{q}.tsv", ["\n".join(lines), "\n"])


class AtlasCodeCache(dict[str, "LinearCode"]):
    """A mapping from the labels of atlas codes to `LinearCode`s, each built when it is first asked for.

    A code comes with the bound, method and witness of its entry. `entries` may grow at any time.
    """

    def __init__(self, entries: Iterable[AtlasCode]) -> None:
        self.entries = {entry.label: entry for entry in entries}

    def __missing__(self, label: str) -> LinearCode:
        import numpy as np

        from ctdb.codes.recipes import build

        if label not in self.entries:
            raise InputError(f"no atlas code has the label {brief(label)}")
        entry = self.entries[label]
        code = build(entry.recipe, self.__getitem__)
        if code.label != label:
            raise ContradictionError(f"the recipe of the atlas code {label} builds {code.label}")
        witness = np.array(list(map(int, entry.witness)), np.uint16)
        learn_distance(code, entry.d, entry.method, witness, entry.by_search)
        self[label] = code
        return code
