"""How each stored code was made, and recipes that need no database."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import sqlalchemy as sa

from ctdb.atlas.step_parameters import StepParameters
from ctdb.codes.construction import Construction
from ctdb.codes.interface import matrix_construction
from ctdb.codes.labels import stored_labels
from ctdb.codes.recipe_parser import parse
from ctdb.errors import InputError
from ctdb.kinds import kind_of
from ctdb.limits import MAX_NESTING
from ctdb.store.file import DatabaseFile
from ctdb.store.finding import COUNTS_AS_ORIGIN
from ctdb.store.records import ATLAS
from ctdb.store.schema import codes, invariants, origins

if TYPE_CHECKING:
    from ctdb.codes.linear import LinearCode

LONGEST_CHAIN = MAX_NESTING // 2
"""The most stored codes that are followed in a row, each made from the next."""
_SHORT_RECIPE = 20_000

_DISTANCE = sa.and_(invariants.c.code_id == codes.c.id, invariants.c.name == "distance")
_ORIGINS = (
    sa.select(codes.c.q, codes.c.n, codes.c.k, codes.c.d_lower, invariants.c.method, origins.c.kind, origins.c.recipe)
    .select_from(codes.outerjoin(invariants, _DISTANCE).outerjoin(origins, origins.c.code_id == codes.c.id))
    .where(codes.c.label == sa.bindparam("label"), COUNTS_AS_ORIGIN)
    .order_by(origins.c.id)
)


class StoredRecipe(NamedTuple):
    """The parameters of a stored code, and how it was made.

    `call` is its parsed recipe, or None for a bare matrix. `method` is what proved d,
    and `in_atlas` says whether the code is in the atlas.
    """

    parameters: StepParameters
    call: Construction | None
    method: str | None
    in_atlas: bool


def _parsed(recipe: str | None) -> Construction | None:
    try:
        return parse(recipe) if recipe else None
    except InputError:  # `verify` reports a damaged recipe
        return None


class StoredRecipes:
    """The recipes and parameters of one database's codes. Each is read once."""

    def __init__(self, file: DatabaseFile) -> None:
        self._file = file
        self._read: dict[str, StoredRecipe | None] = {}
        self._standalone: dict[str, Construction] = {}

    def get(self, label: str) -> StoredRecipe | None:
        """The recipe and parameters of a code, or None if it is not stored.

        Its recipe is that of its first origin. A later recipe may lead back to the code itself, as the dual of its
        dual does, so one is taken only if it refers to no stored code.
        """
        if label not in self._read:
            with self._file.reading() as connection:
                rows = connection.execute(_ORIGINS, {"label": label}).all()
            self._read[label] = None
            if rows:
                q, n, k, d, method, _, first = rows[0]
                later = (row.recipe for row in rows if row.recipe and not stored_labels(row.recipe))
                is_in_atlas = any(row.kind == ATLAS for row in rows)
                call = _parsed(first or next(later, None))
                parameters = StepParameters(q, n, k, d, kind_of(label))
                self._read[label] = StoredRecipe(parameters, call, method, is_in_atlas)
        return self._read[label]

    def code(self, label: str) -> LinearCode | Any:
        """A stored code with its results. No recipe is run if its matrix is stored."""
        from ctdb.store.loading import Loader

        return Loader(self._file).matrix_only(label)

    def standalone(self, call: Construction, chain: tuple[str, ...] = ()) -> Construction:
        """The call with each stored code written out. `chain` has the codes that are being written out around it."""
        if call.label:
            return self._written_out(call.label, chain)
        return call.with_parts(self.standalone(part, chain) for part in call.parts)

    def _written_out(self, label: str, chain: tuple[str, ...]) -> Construction:
        """A recipe for a stored code that refers to no other.

        A part is written as often as it is used, which can double the text at each level.
        So the code's matrix takes the place of a recipe that is much longer than it, or that nests too deep.
        """
        if label not in self._standalone:
            stored = self.get(label)
            call = None
            if stored and stored.call and label not in chain and len(chain) < LONGEST_CHAIN:
                call = self.standalone(stored.call, (*chain, label))
                n, k = stored.parameters.n, stored.parameters.k
                if len(str(call)) > max(_SHORT_RECIPE, n * k) or call.depth > LONGEST_CHAIN:
                    call = None
            self._standalone[label] = call or matrix_construction(self.code(label))
        return self._standalone[label]
