"""The one way in which ctdb writes a file: it appears whole or not at all.

The content goes into a hidden scratch file beside the real place, is flushed to the disk, and is then renamed.

- A symbolic link is followed, and so stays a link.
- A database is never replaced, and neither is a source, which is a file that the content is derived from.
- A file that is replaced keeps its permissions, and a new one follows the umask. Neither is more readable than a
  source. While it is written, only its owner can read it.
"""

import contextlib
import os
import re
import stat
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from ctdb.errors import ComputationError, InputError

SCRATCH_NAME = re.compile(r"\.ctdb-partial-(.*)-[0-9a-f]{12}")
"""The name of a scratch file. It holds the first `NAME_LENGTH` characters of the name that the file will get."""
NAME_LENGTH = 40

_OPEN_DESCRIPTOR = re.compile(r"/dev/(stdout|stderr|fd/\d+)|/proc/\w+/fd/\d+")


def write_file(path: Path, pieces: Iterable[str | bytes]) -> None:
    """Write bytes, or text as UTF-8, to a file. A device or a pipe, such as /dev/stdout, is written directly."""
    try:
        is_stream = _OPEN_DESCRIPTOR.fullmatch(str(path)) or (path.exists() and not path.is_file())
        with contextlib.nullcontext([path]) if is_stream else replacing([path]) as (place,), place.open("ab") as stream:
            stream.writelines(piece if isinstance(piece, bytes) else piece.encode() for piece in pieces)
    except OSError as error:
        kind = InputError if isinstance(error, PermissionError | IsADirectoryError) else ComputationError
        raise kind(f"cannot write {path}: {str(error.strerror).lower()}") from None


@contextlib.contextmanager
def replacing(paths: Sequence[Path], sources: Iterable[Path] = ()) -> Iterator[list[Path]]:
    """Give an empty scratch file for each path, and rename them all when the block ends without an error.

    Raises:
        InputError: If a path may not be written.
        OSError: If writing fails. Then no path has changed, and no scratch file is left.
        ComputationError: If only some of the files could be renamed. The other scratch files are complete, and kept.
    """
    inputs = [source.stat() for source in sources if source.is_file()]
    targets = [_checked_target(path, inputs) for path in paths]
    if len(set(targets)) < len(targets):
        raise InputError(f"cannot write in {paths[0].parent}: two of its links lead to the same file")
    scratches = [path.with_name(f".ctdb-partial-{path.name[:NAME_LENGTH]}-{os.urandom(6).hex()}") for path in targets]
    started = 0
    try:
        models = [_create(scratch, target) for scratch, target in zip(scratches, targets, strict=True)]
        yield scratches
        for scratch, model in zip(scratches, models, strict=True):
            with scratch.open("r+b") as file:
                _set_permissions(scratch, model, inputs)
                os.fsync(file.fileno())
        for scratch, target in zip(scratches, targets, strict=True):
            started += 1  # before the rename, since Ctrl-C may come just after it
            scratch.replace(target)
    except OSError as error:
        started = renamed = max(started - 1, 0)
        if not renamed:
            raise
        raise ComputationError(
            f"cannot write {paths[renamed]}: {error.strerror}. {renamed} of the {len(paths)} files are in place,"
            " and the others are kept, complete, as .ctdb-partial-*"
        ) from None
    finally:
        for scratch in [] if started else scratches:
            with contextlib.suppress(OSError):
                scratch.unlink()
    for folder in {target.parent for target in targets}:
        with contextlib.suppress(OSError), opened_folder(folder) as descriptor:
            os.fsync(descriptor)


@contextlib.contextmanager
def opened_folder(folder: Path) -> Iterator[int]:
    """Give the descriptor of a folder, to flush or to lock it. Windows raises an OSError."""
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        yield descriptor
    finally:
        os.close(descriptor)


def real_path(path: Path) -> Path:
    """Follow all links. Unlike `Path.resolve`, this treats a loop of links alike in every version of Python."""
    return Path(os.path.realpath(path))


def _checked_target(path: Path, inputs: list[os.stat_result]) -> Path:
    """Return the real place of an output, or refuse it."""
    target = real_path(path)
    if not target.parent.is_dir():
        raise InputError(f"cannot write {path}: there is no folder {target.parent}")
    if os.path.lexists(target) and not target.is_file():
        raise InputError(f"cannot write {path}: the output must be an ordinary file, so that it can appear whole")
    if target.exists() and any(os.path.samestat(target.stat(), source) for source in inputs):
        raise InputError(f"cannot write {path}: it is also an input")
    if _is_database(target) or _is_database(Path(re.sub(r"-(wal|shm|journal)$", "", str(target)))):
        raise InputError(f"{path} is a database, or a part of one. Choose another file for the output.")
    return target


def _is_database(path: Path) -> bool:
    """Return whether a file is SQLite's. One that is in use is known by its log, since opening it would drop locks."""
    if os.path.exists(f"{path}-wal"):
        return True
    if os.path.isfile(path):
        with contextlib.suppress(OSError), path.open("rb") as stream:
            return stream.read(16) == b"SQLite format 3\0"
    return False


def _create(scratch: Path, target: Path) -> os.stat_result:
    """Make a private scratch file. Return the status of the file that it replaces, or else that of any new file."""
    scratch.touch(exist_ok=False)  # this shows the umask, which Python can otherwise read only by changing it
    model = (target if target.exists() else scratch).stat()
    scratch.unlink()
    scratch.touch(0o600, exist_ok=False)
    return model


def _set_permissions(scratch: Path, model: os.stat_result, inputs: list[os.stat_result]) -> None:
    """Give a file the owner, group and mode of `model`, and then shut out those who cannot read an input."""
    for owner in (-1, model.st_uid):  # only root may give a file away, and Windows has no chown
        with contextlib.suppress(OSError, AttributeError):
            os.chown(scratch, owner, model.st_gid)
    group = scratch.stat().st_gid
    mode = model.st_mode & 0o777
    for limit in (model, *inputs):
        if not limit.st_mode & stat.S_IROTH:
            is_for_group = limit.st_mode & stat.S_IRGRP and limit.st_gid == group
            mode &= 0o770 if is_for_group else 0o700
    with contextlib.suppress(OSError):  # some file systems have no modes
        scratch.chmod(mode)
