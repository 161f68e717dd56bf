"""The files of atlas codes, whose format `data/README.md` describes. Reading them needs no arithmetic."""

from __future__ import annotations

import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ctdb.atlas.plans import CodePlan
from ctdb.codes.catalogue import LIST_FILE, RESULTS_FILE, CatalogueCode
from ctdb.codes.catalogue import entries as catalogue_codes
from ctdb.codes.interface import known_of, with_known
from ctdb.codes.labels import stored_labels
from ctdb.errors import ContradictionError, InputError, brief
from ctdb.files import write_file
from ctdb.kinds import KINDS, LABEL_PREFIXES, LINEAR, CodeTable, kind_of
from ctdb.resources import DATA
from ctdb.runtime.result import Result, tighten

if TYPE_CHECKING:
    from ctdb.codes.linear import LinearCode
    from ctdb.quantum.stabilizer import StabilizerCode

ATLAS = DATA / "atlas"
COLUMNS = ("n", "k", "d", "label", "method", "properties", "witness", "recipe")
_DIGIT_VALUES = bytes.maketrans(b"0123456789", bytes(range(10)))


@dataclass(frozen=True)
class AtlasCode:
    """One line of an atlas file: the recipe of an [n, k] code whose distance `method` proves to be at least d."""

    n: int
    k: int
    d: int
    label: str
    method: str
    properties: tuple[str, ...]
    """For a quantum code, `pure` says that it is pure to the distance d."""
    witness: str
    """A light codeword, with a digit for each place. In a quantum code's, the digit of (x | z) is x + qz."""
    recipe: str

    @classmethod
    def of_code(cls, code: LinearCode | StabilizerCode, properties: Iterable[str] = ()) -> AtlasCode:
        """The atlas code that records a code's recipe and what has been proved of its distance.

        A quantum code's properties are found here, which may take a search of its stabilizer.
        """
        from ctdb.quantum.inherited_bounds import decide_purity
        from ctdb.quantum.stabilizer import StabilizerCode
        from ctdb.runtime.job import Job

        d = code.distance_bounds
        digits = d.witness
        symbols = code.q
        if isinstance(code, StabilizerCode):
            properties = ["css"] * code.is_css() + ["pure"] * decide_purity(code, Job(threads=1))
            digits = [x + code.q * z for x, z in zip(digits[: code.n], digits[code.n :], strict=True)]
            symbols *= code.q
        if symbols > 10:
            raise InputError(f"an atlas code's symbols are single digits, so there must be at most 9, not {symbols}")
        witness = "".join(map(str, digits))
        return cls(code.n, code.k, d.lower, code.label, d.method, tuple(properties), witness, code.recipe)

    @property
    def q(self) -> int:
        return CodeTable.of_label(self.label).q

    @property
    def plan(self) -> CodePlan:
        """The plan that takes this code as it is."""
        return CodePlan.stored(self.n, self.k, self.d, self.label, self.d if "pure" in self.properties else 1)

    @property
    def results(self) -> dict[str, Result]:
        """What the line states, as results by the name of their invariant."""
        word = list(self.witness.encode().translate(_DIGIT_VALUES))
        if kind_of(self.label) != LINEAR:
            q = self.q
            word = [digit % q for digit in word] + [digit // q for digit in word]
        known = {
            "distance": Result(self.d, self.d_upper, self.method, word, by_search=self.by_search),
            "properties": Result.exact(sorted(set(self.properties) - {"pure"}), "linear algebra"),
        }
        if "pure" in self.properties:
            known["pure-distance"] = Result(self.d, None, "the atlas")
            if self.d == self.d_upper:
                known["purity"] = Result.exact("pure", "the atlas")
        return known

    @property
    def d_upper(self) -> int:
        """The weight of the witness, which is an upper bound on the distance."""
        return len(self.witness) - self.witness.count("0")

    @property
    def by_search(self) -> bool:
        """`Result.by_search`, as the column `method` shows it. An atlas file has no other column for it."""
        return any(name in self.method for name in ("Brouwer-Zimmermann", "weight distribution", "weight hierarchy"))

    @property
    def parents(self) -> list[str]:
        """The labels of the atlas codes that the recipe refers to."""
        return stored_labels(self.recipe)


def atlas_files(folder: Path = ATLAS, kind: str = LINEAR) -> dict[int, Path]:
    """The atlas files of one kind in a folder, by the order of their field."""
    paths = {q: folder / f"{CodeTable(q, kind).stem}.tsv" for q in range(2, 10)}
    return {q: path for q, path in paths.items() if path.exists()}


def read_atlas_codes(q: int, folder: Path = ATLAS, kind: str = LINEAR) -> list[AtlasCode]:
    """The atlas codes over GF(q). There are none if the folder has no file for the field."""
    table = CodeTable(q, kind)
    path = folder / f"{table.stem}.tsv"
    lines = path.read_text("utf-8").splitlines() if path.exists() else []
    entries = []
    for number, line in enumerate(lines, 1):
        fields = tuple(line.split("\t"))
        if line.strip() and not line.startswith("#") and fields != COLUMNS:
            try:
                entries.append(_parse(table, fields))
            except ValueError as error:
                raise InputError(f"{path}, line {number}: {error}") from None
    return entries


def shipped_version() -> str:
    """A checksum of the shipped files, by which a database tells whether it has their codes."""
    paths = [path for kind in KINDS for path in atlas_files(ATLAS, kind).values()]
    paths += [LIST_FILE, RESULTS_FILE]
    return " ".join(f"{path.stem}:{zlib.crc32(path.read_bytes()):08x}" for path in paths)


def shipped_codes() -> Iterator[AtlasCode | CatalogueCode]:
    """The codes that ship with ctdb: those of the catalogue, and then those of every table."""
    yield from catalogue_codes()
    for kind in KINDS:
        for q in atlas_files(ATLAS, kind):
            yield from read_atlas_codes(q, ATLAS, kind)


def _parse(table: CodeTable, fields: tuple[str, ...]) -> AtlasCode:
    """The atlas code of one line. If the line is malformed, a ValueError says how."""
    if len(fields) != len(COLUMNS):
        raise ValueError(f"an atlas code has the {len(COLUMNS)} columns {', '.join(COLUMNS)}, not {len(fields)}")
    n, k, d, label, method, properties, witness, recipe = fields
    names = tuple(filter(None, properties.split(",")))
    entry = AtlasCode(int(n), int(k), int(d), label, method, names, witness, recipe)
    if not label.startswith(f"{LABEL_PREFIXES[table.kind]}{table.q}.{n}.{k}."):
        raise ValueError(f"{brief(label)} is not the label of a code {table.cell_name(entry.n, entry.k)}")
    if len(witness) != entry.n or not witness.isdecimal() or not 1 <= entry.d <= entry.d_upper:
        raise ValueError(f"the witness must have {n} digits and a weight of at least d = {d}")
    return entry


def write_atlas_codes(
    q: int, entries: Iterable[AtlasCode], folder: Path = ATLAS, comment: str = "", kind: str = LINEAR
) -> None:
    """Replace the file of GF(q) in one step, so that a reader never sees half of it."""
    lines = [*(f"# {line}".rstrip() for line in comment.splitlines()), "\t".join(COLUMNS)]
    for entry in sorted(entries, key=lambda entry: (entry.n, entry.k, entry.label)):
        properties = ",".join(entry.properties)
        fields = (entry.n, entry.k, entry.d, entry.label, entry.method, properties, entry.witness, entry.recipe)
        lines.append("\t".join(map(str, fields)))
    folder.mkdir(parents=True, exist_ok=True)
    write_file(folder / f"{CodeTable(q, kind).stem}.tsv", ["\n".join(lines), "\n"])


class AtlasCodeCache(dict[str, "LinearCode | Any"]):
    """A mapping from the labels of atlas codes to codes, each built when it is first asked for.

    A code comes with the bound, method and witness of its entry. `entries` may grow at any time.
    """

    def __init__(self, entries: Iterable[AtlasCode]) -> None:
        self.entries = {entry.label: entry for entry in entries}

    def __missing__(self, label: str) -> LinearCode | Any:
        from ctdb.codes.recipes import build

        if label not in self.entries:
            raise InputError(f"no atlas code has the label {brief(label)}")
        entry = self.entries[label]
        code = build(entry.recipe, self.__getitem__)
        if code.label != label:
            raise ContradictionError(f"the recipe of the atlas code {label} builds {code.label}")
        stated = entry.results
        del stated["properties"]
        known = dict(known_of(code))
        for name, result in stated.items():  # the entry goes first, so that the result keeps its method
            known[name] = tighten(name, result, known.get(name, result))
        code = with_known(code, known)
        self[label] = code
        return code
