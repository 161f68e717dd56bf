"""The page of the manual that lists the atlas's codes above the shipped table, and their second confirmations."""

from __future__ import annotations

import zlib
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ctdb.atlas import code_files
from ctdb.atlas.best_codes import Atlas
from ctdb.atlas.code_files import AtlasCode, AtlasCodeCache
from ctdb.atlas.plans import CodePlan
from ctdb.codes import recipes
from ctdb.codes.standing import shipped
from ctdb.files import write_file
from ctdb.search.grow_atlas.confirming import Confirmer
from ctdb.search.grow_atlas.write_ups import write_ups

_CONFIRMATIONS = "confirmations.txt"
_INTRODUCTION = """\
# Records

The atlas is above the table of {date} in {cells:,} cells. Others may have found these codes too, since that date or
without sending them to [codetables.de](https://codetables.de).

The cells follow from the {codes:,} codes below by shortening, puncturing and padding.
`ctdb best -q Q -n N -k K --full` builds each, and prints its generator matrix.

For each field, a table sums up the codes, and then each construction follows in full. A step has the parameters of its
code, a proved lower bound on d among them, and the call that builds it. In a call, `#2` is the code of step 2.
[Constructions](constructors.md) and `help(ctdb.NAME)` explain the calls, and state their theorems with references.

These proofs of d come up most often:

- **Brouwer-Zimmermann**: the distance engine has computed the bound by that algorithm.
- **Generalized concatenation** (Blokh, Zyablov and Zinoviev): outer codes of distances D_i and nested inner codes of
  distances d_i give d >= min D_i d_i. A further code in the call encodes the extra symbols of a longer outer code.
- **Construction X** (Sloane, Reddy and Chen): a code of distance d_1, a subcode of distance d_2 and a tail of distance
  e give d >= min(d_2, d_1 + e). Constructions X3 and XX do the same with two subcodes and two tails.

The last column gives a second confirmation, which shares no code with the [distance engine](distance.md):

- **theorems**: the bound follows from the theorems of the constructions.
- **plain enumeration**: a separate, simple program has listed the combinations of few rows of systematic matrices.
  Its argument is in `ctdb/search/grow_atlas/confirming.py`.
- Where both are named, the enumeration has confirmed the parts, and a theorem does the rest.
- **out of reach**: the enumeration would take too long, so the bound rests on the first proof alone.
  This holds for {unconfirmed:,} of the codes.

`python -m ctdb.search.grow_atlas records` writes this page.
"""


@dataclass(frozen=True)
class RecordCode:
    """A code above the table that does not follow from another such by shortening, puncturing or padding."""

    q: int
    plan: CodePlan
    table_lower: int

    @property
    def key(self) -> str:
        """The key of its confirmation. It changes with the code and with its bound."""
        return f"{self.q}.{self.plan.n}.{self.plan.k}.{self.plan.d}.{zlib.crc32(self.plan.recipe.encode()):08x}"


def record_codes(q: int, entries: list[AtlasCode]) -> tuple[list[RecordCode], int]:
    """The codes from which all cells above the table follow, and the number of those cells."""
    lower = shipped.arrays(q)[0]
    atlas = Atlas.of_atlas_codes(q, entries)
    built = atlas.grid.d[: len(lower), : len(lower)]
    above = np.where((built > lower) & (lower > 0), built, 0)
    around = np.pad(above, 1)
    implied = np.max([around[2:, 2:], around[1:-1, 2:], around[:-2, 1:-1], around[2:, 1:-1] - 1], axis=0)
    cells = np.argwhere(above > implied).tolist()
    return [RecordCode(q, atlas.plan(n, k), int(lower[n, k])) for n, k in cells], int(np.count_nonzero(above))


def _read_confirmations(folder: Path) -> dict[str, str]:
    path = folder / _CONFIRMATIONS
    lines = path.read_text("ascii").splitlines() if path.exists() else []
    return {key: means for key, _, means in (line.partition(" ") for line in lines)}


def confirm_records(q: int, folder: Path, most_words: float) -> None:
    """Confirm the records over GF(q) that have no confirmation yet, and save each in the folder as it comes."""
    entries = code_files.read_atlas_codes(q, folder)
    codes = AtlasCodeCache(entries)
    confirmer = Confirmer(codes, most_words)
    records = {record.key: record for record in record_codes(q, entries)[0]}
    saved = _read_confirmations(folder)
    confirmed = {key: means for key, means in saved.items() if key in records or not key.startswith(f"{q}.")}

    def write() -> None:
        write_file(folder / _CONFIRMATIONS, (f"{key} {confirmed[key]}\n" for key in sorted(confirmed)))

    write()
    for key, record in records.items():
        if key in confirmed:
            continue
        if means := confirmer.confirm(recipes.build(record.plan.recipe, codes.__getitem__), record.plan.d):
            confirmed[key] = " and ".join(sorted(means))
            write()


def page(folder: Path) -> str:
    """The text of the page, from the atlas codes and the confirmations in a folder."""
    confirmed = _read_confirmations(folder)
    lines = []
    cells = 0
    keys = []
    for q in shipped.LENGTHS:
        entries = code_files.read_atlas_codes(q, folder)
        records, count = record_codes(q, entries)
        cells += count
        keys += [record.key for record in records]
        if records:
            lines += ["", f"## GF({q})", "", f"Cells above the table: {count:,}.", ""]
            lines.append(f"| code | table of {shipped.DATE} | construction | proof of d | confirmed by |")
            lines.append("|---" * 5 + "|")
            written = write_ups([record.plan for record in records], entries)
            for record, one in zip(records, written, strict=True):
                confirmation = confirmed.get(record.key, "out of reach")
                lines.append(f"| {one.title} | {record.table_lower} | {one.summary} | {one.proof} | {confirmation} |")
            for one in written:
                lines += ["", f"**{one.title}**", "", *one.lines]
    unconfirmed = sum(key not in confirmed for key in keys)
    introduction = _INTRODUCTION.format(date=shipped.DATE, cells=cells, codes=len(keys), unconfirmed=unconfirmed)
    return introduction + "".join(f"{line}\n" for line in lines)
