"""The cache on disk for compiled kernels.

A compiled kernel holds the code of every helper that it calls, but numba's own cache looks only at the kernel's file.
This cache looks at the content of that file and of all that it imports from its package, directly or not.

Each compiled version of a kernel has one file: a SHA-256 checksum, and then the pickled machine code. The checksum
covers the sources too. So a file that is out of date and a file that is spoiled both fail it, and are compiled again.
"""

import functools
import hashlib
import logging
import pickle
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
from numba.core import caching, serialize

from ctdb.files import replacing

_CHECKSUM_BYTES = hashlib.sha256().digest_size
_IMPORT = re.compile(r"^ *(?:from (\.*)([\w.]*) )?import (\([^)]*|.*)", re.MULTILINE)
"""An import as the formatter writes it. `ast.parse` is not used, since before Python 3.11.8 it is not thread-safe."""


@functools.cache
def _read_module(root: Path, module: str) -> tuple[bytes, list[str]]:
    """Return the source of a module under the folder `root`, and the names that it imports from its own package.

    A name that is not a module, such as that of a function, has no source.
    """
    stem = root.joinpath(*module.split("."))
    path = stem / "__init__.py" if stem.is_dir() else stem.with_suffix(".py")
    if not path.is_file():
        return b"", []
    source = path.read_bytes()
    names: list[str] = []
    for dots, origin, listed in _IMPORT.findall(re.sub("#.*", "", source.decode())):
        prefix = [*(path.relative_to(root).parts[: -len(dots)] if dots else ()), *filter(None, [origin])]
        names += [".".join(prefix), *(".".join([*prefix, name]) for name in re.findall(r"[\w.]+", listed))]
    return source, [name for name in names if name.split(".")[0] == module.split(".")[0]]


@functools.cache
def _digest_of_sources(module: str, path: Path) -> bytes:
    """Hash numba's version, the module in the file `path`, and all that it imports from its package."""
    root = path.parents[module.count(".")]
    modules = [module]
    digest = hashlib.sha256(numba.__version__.encode() + path.read_bytes())
    for name in modules:
        source, imported = _read_module(root, name)
        digest.update(source)
        modules += sorted(set(imported).difference(modules, [__name__]))  # no kernel holds code of this module
    return digest.digest()


@functools.cache
def _warn_of_failed_write(folder: Path, cause: str | None) -> None:
    message = "Compiled kernels cannot be kept in %s: %s. Set NUMBA_CACHE_DIR to another folder."
    logging.getLogger("ctdb").warning(message, folder, cause)


class _KernelFiles:
    """The files of one kernel. A key is numba's description of the argument types and the processor."""

    def __init__(self, folder: Path, name: str, sources: bytes) -> None:
        self._folder = folder
        self._name = name
        self._sources = sources

    def _path(self, key: Any) -> Path:
        return self._folder / f"{self._name}.{hashlib.sha256(repr(key).encode()).hexdigest()[:16]}.nbc"

    def _checksum(self, pickled: bytes) -> bytes:
        return hashlib.sha256(self._sources + pickled).digest()

    def load(self, key: Any) -> Any:
        """Return the compiled kernel, or None if there is no sound file for it."""
        try:
            content = self._path(key).read_bytes()
        except OSError:
            return None
        pickled = content[_CHECKSUM_BYTES:]
        if content[:_CHECKSUM_BYTES] != self._checksum(pickled):
            return None
        stored_key, compiled = pickle.loads(pickled)
        return compiled if stored_key == key else None

    def save(self, key: Any, compiled: Any) -> None:
        """Write the file in one step, so that another process never reads half of it."""
        pickled = serialize.dumps((key, compiled))
        with replacing([self._path(key)]) as (scratch,):
            scratch.write_bytes(self._checksum(pickled) + pickled)


class KernelCache(caching.FunctionCache):  # type: ignore[misc]
    """numba's cache for one function, in the folder that numba chooses, but with the files described above."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        sources = _digest_of_sources(function.__module__, Path(function.__code__.co_filename))
        self._cache_file = _KernelFiles(Path(self.cache_path), self._impl.filename_base, sources)

    def has_files(self) -> bool:
        return any(Path(self.cache_path).glob(f"{self._impl.filename_base}.*.nbc"))

    def save_overload(self, signature: Any, compiled: Any) -> None:
        """Keep a compiled kernel if that is possible. A full disk must not stop the computation."""
        try:
            super().save_overload(signature, compiled)
        except OSError as error:
            _warn_of_failed_write(Path(self.cache_path), error.strerror)
