"""The atlas of one database: what can be built from the atlas codes and the user's codes that it holds."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import TYPE_CHECKING

import sqlalchemy as sa

from ctdb.kinds import LINEAR
from ctdb.store.file import DatabaseFile
from ctdb.store.schema import codes

if TYPE_CHECKING:
    from ctdb.atlas.best_codes import Atlas

_StoredCodes = tuple[tuple[int, int, int, str], ...]


def _best_stored(file: DatabaseFile, q: int, mine: bool) -> _StoredCodes:
    """For each length and dimension, the n, k, d and label of one stored code whose proved distance is the largest."""
    # With max(), SQLite takes the other columns from a row that has the maximum.
    by_cell = sa.select(codes.c.id, sa.func.max(codes.c.d_lower)).group_by(codes.c.n, codes.c.k)
    best = by_cell.where(codes.c.kind == LINEAR, codes.c.q == q, codes.c.k > 0, codes.c.mine == mine).subquery()
    select = sa.select(codes.c.n, codes.c.k, codes.c.d_lower, codes.c.label).join(best, best.c.id == codes.c.id)
    with file.reading() as connection:
        return tuple(map(tuple, connection.execute(select.order_by(codes.c.n, codes.c.k))))


def _atlas(q: int, shipped: _StoredCodes, mine: _StoredCodes) -> Atlas:
    from ctdb.atlas.best_codes import Atlas
    from ctdb.atlas.plans import CodePlan

    atlas = Atlas(q, [CodePlan.stored(*row) for row in shipped])
    atlas.improve(CodePlan.stored(*row) for row in mine)
    return atlas


_cached_atlas = functools.lru_cache(maxsize=8)(_atlas)


def atlas_of(file: DatabaseFile, q: int) -> Atlas:
    """The best codes that can be built over GF(q). The user's codes take part only where they do better."""
    return _atlas(q, _best_stored(file, q, mine=False), _best_stored(file, q, mine=True))


def shared_atlas(file: DatabaseFile, q: int) -> Atlas:
    """`atlas_of` for a caller that adds nothing to it. It is worked out again only if the stored codes have changed."""
    return _cached_atlas(q, _best_stored(file, q, mine=False), _best_stored(file, q, mine=True))


def distances_built(file: DatabaseFile) -> Callable[[int, int, int], int]:
    """A function from q, n and k to the distance that can be built. It reads each field's codes once."""
    atlas = functools.cache(functools.partial(shared_atlas, file))
    return lambda q, n, k: atlas(q).d_built(n, k)
