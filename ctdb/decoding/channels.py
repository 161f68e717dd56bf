"""The three binary channels that `simulate` knows, as the log-likelihood ratios that they give for the zero word.

The hard decision on a ratio is its sign bit. An erased bit is +0 or -0 at random, so that a decoder that keeps the hard
decision guesses right half of the time, as it would for a random codeword.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from numbers import Real

import numpy as np

from ctdb.decoding.words import Ratios
from ctdb.errors import InputError, argument, brief, unknown

_CERTAIN = np.float32(1000)

# For each channel: what its parameter is, and the least and greatest value.
_PARAMETERS = {
    "awgn": ("Eb/N0 in dB", -100, 100),
    "bsc": ("the probability that a bit is flipped", 0, 0.5),
    "bec": ("the probability that a bit is erased", 0, 1),
}


@dataclass(frozen=True)
class Channel:
    """A channel by its name, at one value of its parameter."""

    name: str
    at: float

    @classmethod
    def checked(cls, name: str, at: float) -> Channel:
        """A user's channel. `at` is rounded to 12 digits, so that 0.1 + 0.2 adds to the counts of 0.3."""
        if not isinstance(name, str) or name not in _PARAMETERS:
            raise unknown("channel", name, _PARAMETERS)
        meaning, low, high = _PARAMETERS[name]
        if isinstance(at, bool) or not isinstance(at, int | float | Real) or not low <= at <= high:
            raise InputError(f"for {name}, {argument('at')} is {meaning}, from {low} to {high}, not {brief(at)}")
        return cls(name, float(f"{float(at):.12g}") + 0.0)  # the sum turns -0.0 into 0.0

    def receive(self, random: np.random.Generator, frames: int, n: int, k: int) -> Ratios:
        """The ratios for `frames` zero words of an [n, k] code."""
        if self.name == "awgn":
            # A 0 is sent as +1, with noise of variance N0/2. Each of the n symbols has the energy of k/n message bits.
            variance = n / (2 * k * 10 ** (self.at / 10))
            ratios = random.standard_normal((frames, n), np.float32)
            ratios *= 2 / math.sqrt(variance)
            ratios += 2 / variance
            return ratios
        uniform = random.random((frames, n))
        if self.name == "bsc":
            ratio = np.float32(math.log1p(-self.at) - math.log(self.at)) if self.at else _CERTAIN
            return np.where(uniform < self.at, -ratio, ratio)
        guesses = np.where(uniform < self.at / 2, np.float32(-0.0), np.float32(0.0))
        return np.where(uniform < self.at, guesses, _CERTAIN)
