"""The loops that numba compiles. They take arrays and numbers, and know nothing of codes as objects.

Importing a kernel module loads numba, so callers import one inside the function that runs it. This file loads nothing.
It holds the clock that time limits use.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


@dataclass
class _Count:
    seconds: float
    step: float


class _Clock:
    """A clock in seconds that stands still while kernels are compiled or loaded, so a first run gets as far as any."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._lost = 0.0
        self._depth = 0
        self._paused_at = 0.0
        self._count: ContextVar[_Count | None] = ContextVar("count", default=None)

    def __call__(self) -> float:
        count = self._count.get()
        return count.seconds if count else self.real()

    def real(self) -> float:
        """The time that has passed, even inside `counting`."""
        with self._lock:
            return (self._paused_at if self._depth else time.monotonic()) - self._lost

    @contextmanager
    def counting(self, step: float) -> Iterator[None]:
        """In this block and thread, move only by `advance`. The work that a limit allows is then the same on every run.

        Units of work advance the clock by their estimated times, and any other step of a computation by `step`.
        """
        token = self._count.set(_Count(0.0, step))
        try:
            yield
        finally:
            self._count.reset(token)

    @property
    def is_counting(self) -> bool:
        return self._count.get() is not None

    def advance(self, seconds: float | None = None) -> None:
        if count := self._count.get():
            count.seconds += count.step if seconds is None else seconds

    def pause(self) -> None:
        with self._lock:
            if not self._depth:
                self._paused_at = time.monotonic()
            self._depth += 1

    def resume(self) -> None:
        with self._lock:
            self._depth -= 1
            if not self._depth:
                self._lost += time.monotonic() - self._paused_at


clock = _Clock()
