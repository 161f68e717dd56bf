"""A time limit on a whole block of work. It is here so that arithmetic, which has no job, can keep to it."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from ctdb.kernels import clock


class CutOff(Exception):
    """Raised inside `cut_off_after` or `without_searches`. No computation catches it, so the whole block is left."""


_cut_off: ContextVar[float] = ContextVar("cut_off", default=math.inf)


@contextmanager
def cut_off_after(seconds: float) -> Iterator[None]:
    """Limit the time of a block whose jobs the caller does not make, such as the building of a recipe."""
    token = _cut_off.set(min(_cut_off.get(), clock() + seconds))
    try:
        yield
    finally:
        _cut_off.reset(token)


def check_cut_off(ahead: float = 0) -> None:
    """Raise `CutOff` if the time of `cut_off_after` is up. Long work that has no job calls this between its steps.

    Before a step that cannot be interrupted, `ahead` is the seconds that the step may take.
    """
    if clock() + ahead >= _cut_off.get():
        raise CutOff
