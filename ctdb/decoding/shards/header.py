"""The header of a shard, which docs/shards.md specifies. Every later release must read what this one writes."""

from __future__ import annotations

import os
import struct
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import BinaryIO

import numpy as np
import xxhash

from ctdb.algebra.fields import field_of
from ctdb.codes.interface import space_of
from ctdb.codes.linear import LinearCode
from ctdb.errors import InputError

FIELD_ORDERS = (2, 4, 16, 256)
"""GF(256) and its subfields."""

new_checksum = xxhash.xxh3_128

_MAGIC = b"CTDBSHRD"
_VERSION = 1
_FIXED_PART = struct.Struct("<8s6IQ")  # the magic, version, index, q, n, k, block size and file size
_CHECKSUM_BYTES = 16
_MAX_BLOCK_BYTES = 2**18
_MAX_STRIPE_BYTES = 2**25


class Unusable(Exception):
    """A file is not the shard that its name says. The message is the reason, in a word or two."""


@dataclass(frozen=True)
class Manifest:
    """What all the shards of one file say alike. Shards belong together exactly when their manifests are equal."""

    q: int
    n: int
    k: int
    block_bytes: int
    file_bytes: int
    checksums: tuple[bytes, ...]
    """The checksum of each shard's payload."""
    matrix: bytes
    """The reduced generator matrix, row by row, with log2(q) bits for each symbol and the highest bit first."""

    @classmethod
    def blank(cls, code: LinearCode) -> Manifest:
        """The manifest for a file that is not yet read. Its size and checksums are 0."""
        if code.q not in FIELD_ORDERS:
            raise InputError(f"shards need a code over GF(2), GF(4), GF(16) or GF(256), not over GF({code.q})")
        if not code.dimension:
            raise InputError("shards need a code of dimension 1 or more, since the zero code holds no data")
        bits = np.unpackbits(space_of(code).basis.astype(np.uint8).reshape(-1, 1), axis=1)
        matrix = np.packbits(bits[:, -space_of(code).field.degree :]).tobytes()
        block_bytes = min(_MAX_BLOCK_BYTES, _MAX_STRIPE_BYTES >> code.length.bit_length())
        return cls(code.q, code.length, code.dimension, block_bytes, 0, (bytes(_CHECKSUM_BYTES),) * code.length, matrix)

    @cached_property
    def code(self) -> LinearCode:
        degree = field_of(self.q).degree
        bits = np.unpackbits(np.frombuffer(self.matrix, np.uint8), count=self.k * self.n * degree)
        symbols = np.packbits(bits.reshape(self.k, self.n, degree), axis=2)[:, :, 0] >> 8 - degree
        return LinearCode(self.q, symbols)

    @property
    def header_bytes(self) -> int:
        return _header_bytes(self.q, self.n, self.k)

    @property
    def payload_bytes(self) -> int:
        return -(-self.file_bytes // self.k)

    @property
    def shard_bytes(self) -> int:
        return self.header_bytes + self.payload_bytes

    def block_sizes(self) -> Iterator[int]:
        """The bytes that each stripe puts into a shard."""
        starts = range(0, self.payload_bytes, self.block_bytes)
        return (min(self.block_bytes, self.payload_bytes - start) for start in starts)

    def header(self, index: int) -> bytes:
        fixed = _FIXED_PART.pack(_MAGIC, _VERSION, index, self.q, self.n, self.k, self.block_bytes, self.file_bytes)
        body = b"".join([fixed, *self.checksums, self.matrix])
        return body + new_checksum(body).digest()


def _header_bytes(q: int, n: int, k: int) -> int:
    return _FIXED_PART.size + _CHECKSUM_BYTES * (n + 1) + -(-k * n * (q.bit_length() - 1) // 8)


def read_header(file: BinaryIO) -> tuple[int, Manifest]:
    """Read a shard's number and manifest, and check the header and the file's size. The payload is not read."""
    size = os.fstat(file.fileno()).st_size
    fixed = file.read(_FIXED_PART.size)
    if not _MAGIC.startswith(fixed[: len(_MAGIC)]):
        raise Unusable("not a shard")
    if len(fixed) < _FIXED_PART.size:
        raise Unusable("cut")
    _, version, own_index, q, n, k, block_bytes, file_bytes = _FIXED_PART.unpack(fixed)
    if version != _VERSION:
        raise Unusable(f"of the unknown format {version}")
    if q not in FIELD_ORDERS or not 1 <= k <= n or own_index >= n or not 0 < n * block_bytes <= _MAX_STRIPE_BYTES:
        raise Unusable("spoiled")
    expected = _header_bytes(q, n, k) + -(-file_bytes // k)
    if size != expected:
        raise Unusable("cut" if size < expected else "too long")
    header = fixed + file.read(_header_bytes(q, n, k) - len(fixed))
    if new_checksum(header[:-_CHECKSUM_BYTES]).digest() != header[-_CHECKSUM_BYTES:]:
        raise Unusable("spoiled")
    starts = range(len(fixed), len(fixed) + n * _CHECKSUM_BYTES, _CHECKSUM_BYTES)
    checksums = tuple(header[start : start + _CHECKSUM_BYTES] for start in starts)
    return own_index, Manifest(q, n, k, block_bytes, file_bytes, checksums, header[starts.stop : -_CHECKSUM_BYTES])
