"""Sending frames through a channel and a decoder, and counting the errors.

Every frame is the zero word. The channels are symmetric and a `FrameDecoder` treats all codewords alike, so the rates
are those of random messages, and nothing is encoded.

Frames are numbered, and sent in batches. A batch's size and noise depend only on the seed, the channel and the number
of its first frame. So the counts do not depend on the threads, and a run that starts at a later frame repeats no noise.
"""

from __future__ import annotations

import hashlib
from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ctdb.algebra.fields import Indices
from ctdb.codes.interface import space_of
from ctdb.codes.linear import LinearCode
from ctdb.decoding.channels import Channel
from ctdb.decoding.error_rates import Counts
from ctdb.decoding.frame_decoders import FrameDecoder
from ctdb.runtime.job import Job
from ctdb.runtime.work_units import Stop, run_in_order

_FIRST_BATCH_FRAMES = 128
_BATCH_BITS = 2**21
_BATCH_SECONDS = 0.5


@dataclass(frozen=True)
class Simulation:
    """A decoder of a code of length n, on a channel. The message is the bits at `information_set`.

    Only the positions `sent` go through the channel, so their number sets the rate. The others are erasures.
    """

    decoder: FrameDecoder
    n: int
    information_set: Indices
    channel: Channel
    seed: int
    sent: Indices

    @classmethod
    def of_code(
        cls, code: LinearCode, decoder: FrameDecoder, channel: Channel, seed: int, punctured: Sequence[int] = ()
    ) -> Simulation:
        sent = np.setdiff1d(np.arange(code.length), punctured)
        return cls(decoder, code.length, space_of(code).pivots, channel, seed, sent)

    def run(self, first: int, frames: int, job: Job) -> Generator[Counts, None, None]:
        """Yield the counts of each batch, in order, for `frames` frames from number `first` on."""
        if frames:
            self.count(first, 1)  # so that one thread loads the kernels and builds the tables, and Ctrl-C can stop it
        for _, counts in run_in_order(self._batches(first, first + frames), job):
            yield counts

    def _batches(self, first: int, end: int) -> Iterator[_Batch]:
        """Batches that start small, so that a run with many errors stops soon."""
        by_memory = max(_FIRST_BATCH_FRAMES // 2, _BATCH_BITS // self.n)
        largest = min(by_memory, 1 + int(_BATCH_SECONDS / (self.decoder.seconds + 1e-8)))
        while first < end:
            size = min(max(_FIRST_BATCH_FRAMES, first // 4), largest, end - first)
            yield _Batch(self, first, size)
            first += size

    def count(self, first: int, frames: int) -> Counts:
        """Send and decode one batch."""
        key = hashlib.sha256(f"{self.seed} {self.channel.name} {self.channel.at!r} {first}".encode()).digest()
        random = np.random.Generator(np.random.PCG64(int.from_bytes(key)))
        ratios = received = self.channel.receive(random, frames, len(self.sent), len(self.information_set))
        if len(self.sent) < self.n:
            ratios = Channel("bec", 1).receive(random, frames, self.n, len(self.information_set))
            ratios[:, self.sent] = received
        bits, succeeded = self.decoder.decode(ratios)
        in_error = ~succeeded | bits.any(axis=1)
        wrong_bits = bits[in_error][:, self.information_set].sum(axis=1)
        return Counts(frames, int(in_error.sum()), int(wrong_bits.sum()), int((wrong_bits**2).sum()))


@dataclass(frozen=True)
class _Batch:
    """Some frames of a simulation, as a unit of work."""

    simulation: Simulation
    first: int
    frames: int

    @property
    def seconds(self) -> float:
        return self.frames * (self.simulation.decoder.seconds + 1e-8 * self.simulation.n)

    @property
    def memory(self) -> int:
        return 40 * self.frames * self.simulation.n

    def prepare(self) -> None:
        """`Simulation.run` has loaded the kernels."""

    def run(self, stop: Stop) -> Counts:
        return self.simulation.count(self.first, self.frames)
