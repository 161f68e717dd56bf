"""Every error that ctdb raises on purpose. A message is one line that names the cause."""

import contextlib
import difflib
import reprlib
from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar

Spelling = Callable[[dict[str, object]], str]
"""A way to write arguments, from their names and values. The value None stands for the name alone."""


class CtdbError(Exception):
    """The base class of every error that ctdb raises on purpose.

    Examples:
        >>> import ctdb
        >>> issubclass(ctdb.InputError, ctdb.CtdbError)
        True
    """


class InputError(CtdbError, ValueError):
    """The input is malformed, impossible or past a limit. The command line exits with 2.

    Examples:
        >>> import ctdb
        >>> ctdb.repetition_code(6, 3)
        Traceback (most recent call last):
        ctdb.errors.InputError: ...6...
    """


class ComputationError(CtdbError):
    """The input is sound, but the work could not be done. The command line exits with 1."""


class ContradictionError(ComputationError):
    """Two results that should both be true disagree. Neither replaces the other."""


class TooExpensive(Exception):
    """Raised by an invariant that cannot finish within the limits. The message becomes the result's `reason`."""


class _Shortener(reprlib.Repr):
    def repr_int(self, x: int, level: int) -> str:
        return f"a number of {x.bit_length():,} bits" if x.bit_length() > 128 else repr(x)


def brief(value: object) -> str:
    """Format a value for an error message: on one line, and cut short if it is long."""
    shortener = _Shortener()
    shortener.maxstring = shortener.maxother = 60
    return " ".join(shortener.repr(value).split())


def _as_keywords(values: dict[str, object]) -> str:
    words = (name if value is None else f"{name}={value!r}" for name, value in values.items())
    return f"`{', '.join(words)}`".replace("=Ellipsis", "=...")


_spelling: ContextVar[Spelling] = ContextVar("spelling", default=_as_keywords)


def argument(name: str | None = None, /, **values: object) -> str:
    """Name a Python argument in an error, a note or a reason. The command line shows its flag instead.

    The text depends on who is calling, so ask for it when the message is made, and not in a module's constant.
    In a worker thread or process it is always Python's.

    >>> argument("errors"), argument(q=4), argument(split=False), argument(n=(40, 48), k=12), argument(lift=...)
    ('`errors`', '`q=4`', '`split=False`', '`n=(40, 48), k=12`', '`lift=...`')

    On the command line these are `--errors`, `-q 4`, `--no-split`, `-n 40..48 -k 12` and `--lift SIZE`.
    """
    return _spelling.get()(values if name is None else {name: None})


@contextlib.contextmanager
def spelling_arguments(spelling: Spelling) -> Iterator[None]:
    """Have `argument` write in another way, in this thread and until the block ends."""
    token = _spelling.set(spelling)
    try:
        yield
    finally:
        _spelling.reset(token)


def unknown(kind: str, name: str, choices: Iterable[str], hint: str = "") -> InputError:
    """Make the error for a mistyped name.

    The message suggests the nearest choice. If none is near, it gives `hint`, or else lists the choices.
    """
    names = sorted(choices)
    close = difflib.get_close_matches(str(name)[:100].lower(), names, n=1)
    advice = f"Did you mean {close[0]}?" if close else hint or f"Choose from: {', '.join(names)}."
    return InputError(f"unknown {kind} {brief(name)}. {advice}")


def missing_extra(purpose: str, extra: str) -> ComputationError:
    """The error for an optional dependency that is not installed."""
    commands = f"pip install '.[{extra}]' in ctdb's folder, or pip install 'ctdb[{extra}]'"
    return ComputationError(f"{purpose} needs the '{extra}' extra: {commands}")
