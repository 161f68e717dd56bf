"""Read the archives of `numpy.savez` and of `scipy.sparse.save_npz`. Only numbers are read, and never a pickle."""

import io
import math
from collections.abc import Iterator

import numpy as np

from ctdb.formats.archives import library_errors, member_names, open_zip
from ctdb.formats.arrays import check_stored, choose_arrays, named_matrices
from ctdb.formats.document import Document
from ctdb.formats.kinds.npy import read_header
from ctdb.formats.raw_matrix import RawMatrix
from ctdb.formats.registry import Confidence, Format


def recognize(document: Document) -> Confidence:
    return Confidence.SIGNATURE.given(any(name.endswith(".npy") for name in member_names(document.data)))


def read(document: Document) -> Iterator[RawMatrix]:
    with library_errors("the npz file"):
        archive = open_zip(document.data)
        shapes = {}
        for member in archive.infolist():
            shape, _, dtype = read_header(archive.open(member))
            if not dtype.hasobject and dtype.itemsize * np.prod(shape, dtype=float) > member.file_size:
                raise ValueError(f"{member.filename} is shorter than its header says")
            shapes[member.filename.removesuffix(".npy")] = shape if dtype.kind in "biuf" else ()
        arrays = np.load(io.BytesIO(document.data), allow_pickle=False)
        if {"format", "shape", "data"} <= shapes.keys():
            import scipy.sparse

            if shapes["shape"] != (2,):
                raise ValueError("the shape of its sparse matrix is not two numbers")
            check_stored(arrays["shape"].tolist(), max(map(math.prod, shapes.values())))
            yield from named_matrices("", scipy.sparse.load_npz(io.BytesIO(document.data)), [])
            return
        names, notes = choose_arrays(shapes)
        for name in names:
            yield from named_matrices(
                name, arrays[name], notes, arrays["q"] if "q" in shapes and math.prod(shapes["q"]) == 1 else None
            )


FORMAT = Format(recognize, read, suffixes=(".npz",), is_binary=True)
