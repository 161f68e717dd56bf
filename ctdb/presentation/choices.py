"""The values that options may take, whether they are typed after a command or in an address."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, overload

from ctdb.errors import InputError, brief
from ctdb.invariants import properties, registry

if TYPE_CHECKING:
    from ctdb import Database

Range = tuple[int | None, int | None]

RANGES = ("n", "k", "d", "dual_distance", "locality", "check_weight", "hull")
"""The filters of `Database.query` that take a range."""
PROPERTIES = (
    *properties.NAMES,
    *properties.QUANTUM,
    "mds",
    "perfect",
    "optimal",
    "best-known",
    "record",
    "contradicted",
)
INVARIANTS = registry.NAMES


@overload
def parse_range(flag: str, text: str) -> Range: ...
@overload
def parse_range(flag: str, text: str | None) -> Range | None: ...
def parse_range(flag: str, text: str | None) -> Range | None:
    """Return the ends of a RANGE, which are both included. An open end is None.

    >>> [parse_range("-n", text) for text in ("8", "8..12", "8..", "..12")]
    [(8, 8), (8, 12), (8, None), (None, 12)]
    """
    if text is None:
        return None
    match = re.fullmatch(r"\s*([0-9]{0,18})(\.\.([0-9]{0,18}))?\s*", text)
    if not match or not (match[1] or match[2]):
        raise InputError(f"{flag} takes a range such as 8, 8..12, 8.. or ..12, not {brief(text)}")
    low, high = (int(end) if end else None for end in (match[1], match[3] if match[2] else match[1]))
    if low is not None and high is not None and low > high:
        raise InputError(f"the range {flag} {low}..{high} is empty. Did you mean {high}..{low}?")
    return low, high


def check_field(db: Database, q: int | None) -> None:
    """Refuse a q that is not the order of a field. If a stored code has this q it is one, and numpy need not load."""
    if q is not None and not db.query(q=q, limit=1):
        from ctdb.algebra.fields import field_of

        field_of(q)
