"""The atlas of one database: what can be built from the atlas codes and the user's codes that it holds."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import TYPE_CHECKING

import sqlalchemy as sa

from ctdb.kinds import LINEAR, CodeTable
from ctdb.store.file import DatabaseFile
from ctdb.store.finding import ONLY_IN_CATALOGUE
from ctdb.store.schema import codes, invariants

if TYPE_CHECKING:
    from ctdb.atlas.best_codes import Atlas

_StoredCodes = tuple[tuple[int, int, int, str, int], ...]

_PURE_TO = (
    sa.select(
        sa.func.max(
            sa.case(
                (invariants.c.value == '"pure"', codes.c.d_lower),
                else_=sa.cast(sa.func.coalesce(invariants.c.value, invariants.c.lower), sa.Integer),
            )
        )
    )
    .where(invariants.c.code_id == codes.c.id, invariants.c.name.in_(["purity", "pure-distance"]))
    .scalar_subquery()
)
"""The distance to which a quantum code is proved to be pure. It is NULL or 0 if nothing is known."""
_IS_OPTIONAL = codes.c.mine | ONLY_IN_CATALOGUE
"""The codes that take part only where they do better than the atlas: the user's, and the catalogue's."""


def _best_stored(file: DatabaseFile, table: CodeTable, optional: bool) -> _StoredCodes:
    """For each length, dimension and purity, the arguments of `CodePlan.stored` for a code of the best proved d."""
    pure_to = sa.func.max(sa.func.coalesce(None if table.kind == LINEAR else _PURE_TO, 1), 1).label("pure_to")
    # With max(), SQLite takes the other columns from a row that has the maximum.
    by_cell = sa.select(codes.c.id, pure_to, sa.func.max(codes.c.d_lower)).group_by(codes.c.n, codes.c.k, pure_to)
    in_table = codes.c.kind == table.kind, codes.c.q == table.q, codes.c.k >= table.least_k
    best = by_cell.where(*in_table, _IS_OPTIONAL if optional else ~_IS_OPTIONAL).subquery()
    select = sa.select(codes.c.n, codes.c.k, codes.c.d_lower, codes.c.label, best.c.pure_to)
    with file.reading() as connection:
        rows = connection.execute(select.join(best, best.c.id == codes.c.id).order_by(codes.c.n, codes.c.k))
        return tuple(map(tuple, rows))


def _atlas(table: CodeTable, shipped: _StoredCodes, optional: _StoredCodes) -> Atlas:
    from ctdb.atlas.best_codes import Atlas
    from ctdb.atlas.plans import CodePlan

    atlas = Atlas(table.q, [CodePlan.stored(*row) for row in shipped], kind=table.kind)
    atlas.improve(CodePlan.stored(*row) for row in optional)
    return atlas


_cached_atlas = functools.lru_cache(maxsize=8)(_atlas)


def atlas_of(file: DatabaseFile, q: int, kind: str = LINEAR) -> Atlas:
    """The best codes that can be built over GF(q). The user's codes take part only where they do better."""
    table = CodeTable(q, kind)
    return _atlas(table, _best_stored(file, table, optional=False), _best_stored(file, table, optional=True))


def shared_atlas(file: DatabaseFile, q: int, kind: str = LINEAR) -> Atlas:
    """`atlas_of` for a caller that adds nothing to it. It is worked out again only if the stored codes have changed."""
    table = CodeTable(q, kind)
    return _cached_atlas(table, _best_stored(file, table, optional=False), _best_stored(file, table, optional=True))


def distances_built(file: DatabaseFile, kind: str = LINEAR) -> Callable[[int, int, int], int]:
    """A function from q, n and k to the distance that can be built. It reads each field's codes once."""
    atlas = functools.cache(functools.partial(shared_atlas, file, kind=kind))
    return lambda q, n, k: atlas(q).d_built(n, k)
