"""The canonical labelling of a generalized Reed-Solomon code, from its points on the projective line.

Let 2 <= k <= n - 2. A permutation takes one such code to another, with suitable scalars, exactly when a map in
PGL(2, q) takes the points of one to those of the other (Duer, "The automorphism groups of Reed-Solomon codes").

A frame is an ordered triple of the points. Exactly one map in PGL(2, q) sends it to infinity, 0 and 1. The form
of the frame is the list of the images of all the points under that map, with their colours. A frame of least form
therefore orders the columns canonically, and the group has one permutation for each such frame.
"""

from __future__ import annotations

import math

import numpy as np

from ctdb.algebra.fields import Indices
from ctdb.algebra.subspaces import Subspace
from ctdb.invariants.distance.symmetry import orbit_labels
from ctdb.invariants.equivalence.bliss import Labelling
from ctdb.invariants.equivalence.coloured_graph import Colours, mix
from ctdb.invariants.grs_points import line_points
from ctdb.runtime.job import Job

_MAX_LENGTH = 1025
_BASE = 0x9E3779B97F4A7C15  # odd, so it has an inverse modulo 2^64


class ProjectiveLine:
    """The coloured points of a generalized Reed-Solomon code.

    `logarithms[i, j]` is the logarithm of det(i, j). A map that sends point a to infinity and point b to 0 sends
    point j to det(b, j) / det(a, j), times a scalar.
    """

    def __init__(self, logarithms: Indices, units: int, colours: Colours) -> None:
        self.logarithms = logarithms
        self.units = units
        self.colours = colours
        self.n = len(colours)
        self.seconds = 5e-8 * self.n**3

    @classmethod
    def of(cls, space: Subspace, colours: Colours) -> ProjectiveLine | None:
        """The points of the code, or None if it is too long or is not a generalized Reed-Solomon code."""
        if space.n > _MAX_LENGTH or (points := line_points(space)) is None:
            return None
        products = space.field.multiply(points[:, :1], points[:, 1])
        return cls(space.field.log[space.field.subtract(products, products.T)].astype(np.int64), space.q - 1, colours)

    def labelling(self, job: Job) -> Labelling | None:
        """The canonical labelling, or None if a collision gives frames of different forms the least hash."""
        least = []
        counts = []
        for a in range(self.n):
            job.check()
            hashes = self._hashes(a)[0]
            least.append(hashes.min())
            counts.append(int(np.count_nonzero(hashes == least[-1])))
        firsts = np.flatnonzero(np.array(least) == min(least))
        frames = self._least_frames(int(firsts[0]))
        base = self._order(*frames[0])
        sizes = []
        generators: list[Indices] = []
        # A chain of stabilizers: the frames that share two points with the first, then one, then none.
        for place, images in ((2, frames[frames[:, 1] == base[1], 2]), (1, frames[:, 1]), (0, firsts)):
            labels = orbit_labels(self.n, generators)
            for image in images.tolist():
                if labels[image] != labels[base[place]]:
                    job.check()
                    among = self._least_frames(image) if place == 0 else frames
                    order = self._order(*among[np.argmax(among[:, place] == image)])
                    if not np.array_equal(self._form(order), self._form(base)):
                        return None
                    generators.append(order[np.argsort(base)])
                    labels = orbit_labels(self.n, generators)
            sizes.append(int(np.count_nonzero(labels == labels[base[place]])))
        total = sum(counts[a] for a in firsts)
        return Labelling(base, generators, total) if math.prod(sizes) == total else None

    def _places(self, a: int, b: int, c: int) -> Indices:
        """The logarithm of each point's image under the frame (a, b, c), with -2 for infinity and -1 for 0."""
        ratios = self.logarithms[b] - self.logarithms[a]
        places = (ratios - ratios[c]) % self.units
        places[[a, b]] = -2, -1
        return np.asarray(places)

    def _order(self, a: int, b: int, c: int) -> Indices:
        return np.argsort(self._places(a, b, c))

    def _form(self, order: Indices) -> Indices:
        return np.stack([self._places(*order[:3])[order], self.colours[order].astype(np.int64)])

    def _hashes(self, a: int) -> tuple[Colours, Indices, Indices]:
        """Hash the form of every frame (a, b[i], c[i, j]), and return the hashes, b and c.

        Changing c only rotates the gaps between the logarithms, so a rolling hash serves every c at once.
        """
        b = np.delete(np.arange(self.n), a)
        size = self.n - 2
        places = (self.logarithms[b] - self.logarithms[a]) % self.units
        places[:, a] = places[np.arange(len(b)), b] = self.units
        places, c = np.divmod(np.sort(places * self.n + np.arange(self.n))[:, :size], self.n)
        terms = mix(np.diff(places, append=places[:, :1] + self.units) * self.n + self.colours[c].astype(np.int64))
        up, down = (np.cumprod(np.full(size, pow(_BASE, sign, 2**64), np.uint64)) for sign in (1, -1))
        sums = np.cumsum(terms * up, axis=1)
        before = sums - terms * up
        rotations = (sums[:, -1:] - before + before * up[-1:]) * down
        return rotations + mix(self.colours[a], self.colours[b])[:, None], b, c

    def _least_frames(self, a: int) -> Indices:
        hashes, b, c = self._hashes(a)
        rows, columns = np.nonzero(hashes == hashes.min())
        return np.column_stack([np.full(len(rows), a), b[rows], c[rows, columns]])
