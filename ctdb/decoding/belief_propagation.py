"""Belief propagation for binary LDPC codes. It needs only the positions in each parity check."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass

import numpy as np

from ctdb.algebra.fields import Indices
from ctdb.codes.interface import space_of
from ctdb.codes.linear import LinearCode
from ctdb.decoding.words import Mask, Ratios

ITERATIONS = 50


@dataclass(frozen=True)
class BeliefPropagation:
    """A layered sum-product decoder. Check i holds the positions columns[starts[i]:starts[i + 1]], and is not empty."""

    starts: Indices
    columns: Indices
    iterations: int

    method = "belief-propagation"

    @classmethod
    def of_code(cls, code: LinearCode, iterations: int = ITERATIONS) -> BeliefPropagation:
        """The decoder on the checks as they were given, since row reduction would make them dense."""
        checks = space_of(code).sparse_checks
        return cls(np.unique(checks.starts), checks.columns.astype(np.int64), iterations)

    @property
    def settings(self) -> str:
        """All that the results depend on. One code may be given by several sets of checks."""
        digest = hashlib.sha256(np.concatenate([self.starts, self.columns]).astype("<u4").tobytes())
        return f"{self.iterations} iterations, checks {digest.hexdigest()[:8]}"

    @property
    def seconds(self) -> float:
        """About the most time that a frame takes."""
        return 5e-10 * len(self.columns) * self.iterations

    def decode(self, ratios: Ratios) -> tuple[Mask, Mask]:
        """Return the decided bits of each frame, and whether they are a codeword. An undecided bit stays as it came."""
        from ctdb.kernels.belief_propagation import propagate

        beliefs, converged = propagate(self.starts, self.columns, ratios, self.iterations)
        return (beliefs < 0) | ((beliefs == 0) & np.signbit(ratios)), converged

    def are_codewords(self, words: Mask) -> Mask:
        """For each row, whether it satisfies every check."""
        return np.asarray(~np.logical_xor.reduceat(words[:, self.columns], self.starts[:-1], axis=1).any(axis=1))
