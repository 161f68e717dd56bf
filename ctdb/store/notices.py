"""Notes and warnings that a large file may cause once for each of its codes.

Only the first few of each kind are logged, and the rest are counted.
"""

import contextlib
import logging
from collections import Counter
from collections.abc import Callable, Iterator
from contextvars import ContextVar

Progress = Callable[[str], None]
"""A function that is given one line about the state of the work, for a person who is waiting."""

MOST_OF_A_KIND = 10

_counts: ContextVar[Counter[tuple[int, str]] | None] = ContextVar("counts", default=None)
_is_repetition: ContextVar[bool] = ContextVar("is_repetition", default=False)
_log = logging.getLogger("ctdb")
_log.addFilter(lambda record: not _is_repetition.get())


def tell(text: str, *, kind: str, level: int = logging.INFO) -> None:
    """Log `text`, unless too many of its kind came before. `kind` is a sentence that is true of all such messages."""
    if (counts := _counts.get()) is not None:
        counts[level, kind] += 1
    if counts is None or counts[level, kind] <= MOST_OF_A_KIND:
        _log.log(level, "%s", text)


def warn(text: str, *, kind: str) -> None:
    tell(text, kind=kind, level=logging.WARNING)


@contextlib.contextmanager
def repeating() -> Iterator[None]:
    """Drop the messages of work that is done a second time in this block. Other threads go on logging."""
    token = _is_repetition.set(True)
    try:
        yield
    finally:
        _is_repetition.reset(token)


@contextlib.contextmanager
def capped() -> Iterator[None]:
    """Limit the messages of each kind within this block, and log at its end how many were left out."""
    counts = Counter[tuple[int, str]]()
    token = _counts.set(counts)
    try:
        yield
    finally:
        _counts.reset(token)
    for (level, kind), count in counts.items():
        if count > MOST_OF_A_KIND:
            _log.log(level, "And %s more: %s", f"{count - MOST_OF_A_KIND:,}", kind)
