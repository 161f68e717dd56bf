"""Read the full and the sparse matrices in MATLAB's MAT-files: versions 4 to 7 by scipy, and 7.3 by h5py."""

import io
import math
import re
import struct
import zlib
from collections.abc import Iterator
from typing import Any

from ctdb import limits
from ctdb.errors import InputError
from ctdb.formats.archives import check_unpacked, library_errors
from ctdb.formats.arrays import Shape, check_stored, choose_arrays, named_matrices
from ctdb.formats.document import Document
from ctdb.formats.raw_matrix import RawMatrix
from ctdb.formats.registry import Confidence, Format

_NUMERIC = re.compile(r"double|single|logical|sparse|u?int\d+")
# Version 4 has no signature. It begins with five small integers of four bytes, and the name of a variable.
_VERSION_4 = re.compile(
    rb"(?s)(?:[\x00-\x34]\0\0\0.{8}[\0\1]\0\0\0[\2-\x41]\0\0\0|\0\0[\3\4].{9}\0\0\0[\0\1]\0\0\0[\2-\x41])[A-Za-z]\w*\0"
)
_HEADER = 128
_COMPRESSED = 15
_NUMBER_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16}
_SPARSE_CLASS = 5
_LAST_NUMERIC_CLASS = 15


def recognize(document: Document) -> Confidence:
    data = document.data
    has_header = data[124:_HEADER] in (b"\0\1IM", b"\1\0MI", b"\0\2IM", b"\2\0MI")
    return Confidence.SIGNATURE.given(has_header or _VERSION_4.match(data))


def read(document: Document) -> Iterator[RawMatrix]:
    """Yield the matrices among the variables. Cells, structures and objects are not looked into."""
    with library_errors("the MAT-file"):
        import scipy.io

        stream = io.BytesIO(document.data)
        version = scipy.io.matlab.matfile_version(stream)[0]
        if version == 2:
            yield from _read_hdf5(stream, document.flags.quantum)
            return
        variables = scipy.io.whosmat(stream)
        shapes = {name: _shape(shape, kind) for name, shape, kind in variables}
        # A sparse matrix of truth values is listed as logical. `_check_head` tells it from a full one.
        sparse = [name for name, _, kind in variables if kind in ("sparse", "logical")]
        names, notes = choose_arrays(shapes, document.flags.quantum, sparse)
        if version == 1:
            _check_elements(document.data, [name in names for name, _, _ in variables])
        arrays = scipy.io.loadmat(stream, variable_names=names + ["q"] * (shapes.get("q") == (1, 1)))
        for name in names:
            yield from named_matrices(name, _pages_first(arrays[name]), notes, arrays.get("q"))


def _shape(shape: Shape, kind: str) -> Shape:
    """Return the shape of a variable with its pages first, or no shape if it holds no numbers."""
    return (*shape[2:], *shape[:2]) if _NUMERIC.fullmatch(kind) else ()


def _pages_first(array: Any) -> Any:
    """Turn MATLAB's matrices A(:, :, i) into numpy's A[i]."""
    return array.transpose(2, 0, 1) if array.ndim == 3 else array


def _check_elements(data: bytes, are_chosen: list[bool]) -> None:
    """Check what scipy takes on trust in versions 5 to 7: the sizes, and the types of each variable's parts."""
    order = "<" if data[126:_HEADER] == b"IM" else ">"
    position = _HEADER
    total = 0
    for is_chosen in are_chosen:
        kind, size = struct.unpack_from(f"{order}II", data, position)
        body = data[position + 8 : position + 8 + size]
        position += 8 + size
        if is_chosen:
            _check_head(zlib.decompressobj().decompress(body, 64)[8:] if kind == _COMPRESSED else body, order)
        if kind == _COMPRESSED:
            body = zlib.decompressobj().decompress(body, limits.MAX_FILE_BYTES - total + 9)[8:]
        total += len(body)
        check_unpacked(total)
        (flags,) = struct.unpack_from(f"{order}I", body, 8)
        if _SPARSE_CLASS <= flags & 0xFF <= _LAST_NUMERIC_CLASS:
            is_complex = bool(flags & 0x800)
            _check_parts(body, order, (5 if flags & 0xFF == _SPARSE_CLASS else 3) + is_complex)


def _check_head(head: bytes, order: str) -> None:
    """Refuse a matrix that is past the limits by its first bytes, before the rest is unpacked."""
    flags, stored, _, _, count, n = struct.unpack_from(f"{order}6I", head, 8)
    if flags & 0xFF == _SPARSE_CLASS:
        check_stored((count, n), stored)
    else:
        limits.check_shape(count, n)


def _check_parts(body: bytes, order: str, count: int) -> None:
    """Check the parts that follow the flags of a matrix: its shape, its name, and its arrays of numbers."""
    position = 16
    for _ in range(count):
        kind, size = struct.unpack_from(f"{order}II", body, position)
        is_small = kind >> 16  # then its tag and its data share eight bytes
        position += 8 if is_small else 8 + size + -size % 8
        if kind & 0xFFFF not in _NUMBER_TYPES or position > len(body) + 7:
            raise ValueError("a part of a matrix has a wrong type or size")


def _read_hdf5(stream: io.BytesIO, quantum: bool) -> Iterator[RawMatrix]:
    """Read version 7.3, which stores a full matrix transposed, and a sparse one as a group of three arrays."""
    import h5py
    import scipy.sparse

    with h5py.File(stream) as file:
        shapes: dict[str, Shape] = {}
        for name in file:
            item = _member(file, name)
            kind = bytes(item.attrs.get("MATLAB_class", b"")).decode()
            if "MATLAB_sparse" in item.attrs:
                shapes[name] = (int(item.attrs["MATLAB_sparse"]), len(_member(item, "jc")) - 1)
            else:
                is_filled = isinstance(item, h5py.Dataset) and "MATLAB_empty" not in item.attrs
                shapes[name] = _shape(item.shape[::-1], kind) if is_filled else ()
        names, notes = choose_arrays(shapes, quantum, [name for name in shapes if "MATLAB_sparse" in file[name].attrs])
        order = file["q"][()] if shapes.get("q") == (1, 1) else None
        total = 0
        for name in names:
            item = file[name]
            parts = [item] if isinstance(item, h5py.Dataset) else [_member(item, key) for key in ("data", "ir", "jc")]
            check_stored(shapes[name][-2:], max(math.prod(part.shape) for part in parts) * (len(parts) > 1))
            total += sum(math.prod(part.shape) * part.dtype.itemsize for part in parts)
            check_unpacked(total)
            arrays = tuple(part[()] for part in parts)
            matrix = scipy.sparse.csc_array(arrays, shapes[name]) if len(arrays) == 3 else _pages_first(arrays[0].T)
            yield from named_matrices(name, matrix, notes, order)


def _member(group: Any, name: str) -> Any:
    """Return a member of an HDF5 group, and refuse one whose data lie in another file."""
    import h5py

    item = group[name] if isinstance(group.get(name, getlink=True), h5py.HardLink) else None
    if item is None or (isinstance(item, h5py.Dataset) and (item.external or item.is_virtual)):
        raise InputError("a variable of the MAT-file is missing, or is a link to data elsewhere")
    return item


FORMAT = Format(recognize, read, suffixes=(".mat",), is_binary=True)
