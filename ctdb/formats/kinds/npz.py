"""Read the archives of `numpy.savez` and `scipy.sparse.save_npz`, and write quantum codes.

Only numbers are read, and never a pickle.
"""

import io
import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ctdb.formats.archives import library_errors, member_names, open_zip
from ctdb.formats.arrays import check_stored, choose_arrays, named_matrices
from ctdb.formats.document import Document
from ctdb.formats.exported_code import ExportedCode, only_one
from ctdb.formats.kinds.npy import read_header
from ctdb.formats.prose import read_prose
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
        facts = read_prose([str(arrays["ctdb"])[:2000]] if "ctdb" in shapes else [])
        names, notes = choose_arrays(shapes, document.flags.quantum or facts.is_stabilizer)
        order = arrays["q"] if "q" in shapes and math.prod(shapes["q"]) == 1 and not facts.q else None
        for name in names:
            yield from named_matrices(name, arrays[name], notes, order, replace(facts))


def write(codes: Iterable[ExportedCode]) -> Iterator[bytes]:
    """Write a quantum code as Hx and Hz if each generator is of one type, and else as its matrix (X | Z)."""
    exported = only_one(codes, "an npz file")
    x, z = np.hsplit(exported.matrix, 2)
    is_x, is_z = x.any(axis=1), z.any(axis=1)
    is_pair = is_x.any() and is_z.any() and not (is_x & is_z).any()
    arrays: dict[str, Any] = {"Hx": x[is_x], "Hz": z[is_z]} if is_pair else {"stabilizer": exported.matrix}
    stream = io.BytesIO()
    np.savez_compressed(stream, **arrays, q=exported.field.q, ctdb=exported.caption)
    yield stream.getvalue()


FORMAT = Format(recognize, read, write, (".npz",), is_binary=True)
