"""Families of quasi-twisted codes with given check polynomials and a given multiplier."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ctdb.algebra import matrices
from ctdb.algebra.companions import Companion
from ctdb.algebra.fields import Symbols, field_of
from ctdb.search.binomials import Binomial, Factors, shifts
from ctdb.search.groups import random_subset
from ctdb.search.quasi_twisted.multipliers import Multiplier


@lru_cache(maxsize=2**14)
def _fixed_polynomials(multiplier: Multiplier, factors: Factors, power: int) -> Symbols:
    """A basis over GF(p) of the polynomials in an ideal that a power of the multiplier fixes."""
    field = multiplier.binomial.field
    ideal = multiplier.binomial.generator_matrix(factors)
    basis = field.multiply(ideal[:, None], field.exp[: field.degree, None]).reshape(-1, multiplier.binomial.m)
    if power == multiplier.order:
        return basis
    images = basis
    for _ in range(power):
        images = multiplier.apply(images)
    differences = field.digits(field.subtract(images, basis)).reshape(len(basis), -1).astype(np.uint16)
    return matrices.product(field, matrices.null_space(field_of(field.p), differences.T), basis)


@dataclass(frozen=True)
class Family:
    """The codes with one generator (f_1 | ... | f_l) for each check polynomial, all of which the multiplier fixes.

    The multiplier permutes the blocks in `cycles`. A cycle of length e holds f and its next e - 1 images.
    So the generators form a vector space over GF(p), in which a random walk is a matter of additions.
    """

    binomial: Binomial
    multiplier: Multiplier
    cycles: tuple[int, ...]
    checks: tuple[Factors, ...]

    @classmethod
    def random(
        cls, multiplier: Multiplier, blocks: int, k: int, codimension: int, is_divisible: bool, rng: random.Random
    ) -> Family | None:
        """A random family of dimension k, or None if the random choices allow none.

        With `codimension`, the first check polynomial begins with factors of that degree.
        Their removal gives the subcode for Construction X.
        With `is_divisible`, half of the draws prefer factors that make every code of the family self-orthogonal.
        """
        binomial = multiplier.binomial
        repeats = binomial.repeats
        orbits = multiplier.orbits
        most = min(blocks - 1, -(-k // binomial.m) + rng.choice((0, 0, 0, 1, 1, 2, 3)))
        room = [most * repeats] * len(orbits)
        if is_divisible and rng.random() < 0.5:
            orbit_of = {factor: i for i, orbit in enumerate(orbits) for factor in orbit}
            for i in rng.sample(range(len(orbits)), len(orbits)):
                if room[i] and (other := orbit_of[binomial.conjugate(orbits[i][0])]) != i:
                    room[other] = 0
                elif room[i] and multiplier.degrees[i] > 4 * multiplier.order:
                    room[i] = most * (repeats // 2)
        available = [i for i in range(len(orbits)) if room[i]]
        if (first := random_subset([multiplier.degrees[i] for i in available], codimension, rng)) is None:
            return None
        first = [available[i] for i in first]
        copies = [i for i in available for _ in range(room[i] - (i in first))]
        if (rest := random_subset([multiplier.degrees[i] for i in copies], k - codimension, rng)) is None:
            return None
        checks: list[list[int]] = [[] for _ in range(most)]
        times = [0] * len(orbits)
        for i in first + sorted(copies[place] for place in rest):
            checks[times[i] // repeats] += orbits[i]
            times[i] += 1
        cycles = multiplier.random_cycles(blocks, rng)
        return cls(binomial, multiplier, cycles, tuple(tuple(check) for check in checks if check)) if cycles else None

    @cached_property
    def degrees(self) -> list[int]:
        """The degree of each check polynomial, which is the dimension that its generator contributes."""
        return [sum(self.binomial.degrees[factor] for factor in check) for check in self.checks]

    def periodic_subcodes(self) -> Iterator[tuple[int, int]]:
        """The period and the dimension of each subcode on which a power of the shift is a scalar, for simple roots."""
        field, m, modulus = self.binomial.field, self.binomial.m, self.binomial.modulus
        roots = [self.binomial.cosets[i] for check in self.checks for i in check] if self.binomial.repeats == 1 else []
        for period in (period for period in range(1, m // 2 + 1) if m % period == 0):
            dimensions: Counter[int] = Counter()
            for coset in roots:
                if coset[0] * period * (field.q - 1) % modulus == 0:
                    dimensions[coset[0] * period % modulus] += len(coset)
            yield from ((period, dimension) for dimension in dimensions.values())

    def orthogonality_conditions(self) -> list[float]:
        """For each generator, about how many equations make it orthogonal to itself and to the earlier ones."""
        degrees, repeats, conjugate = self.binomial.degrees, self.binomial.repeats, self.binomial.conjugate

        def between(first: Factors, second: Factors) -> int:
            return sum(degrees[i] * max(0, first.count(i) + second.count(conjugate(i)) - repeats) for i in {*first})

        with_earlier = [sum(between(check, other) for other in self.checks[:j]) for j, check in enumerate(self.checks)]
        return [(between(one, one) / 2 + with_earlier[j]) / self.multiplier.order for j, one in enumerate(self.checks)]

    def random_generators(self, count: int, rng: np.random.Generator) -> Symbols:
        """The generators of `count` random codes, indexed by [code, generator, block, coefficient]."""
        multiplier = self.multiplier
        field = self.binomial.field
        generators = np.empty((count, len(self.checks), sum(self.cycles), self.binomial.m), np.uint16)
        starts = np.cumsum(self.cycles) - self.cycles
        for length in set(self.cycles):
            places = starts[np.array(self.cycles) == length]
            for j, check in enumerate(self.checks):
                basis = _fixed_polynomials(multiplier, tuple(sorted(check)), length)
                coefficients = rng.integers(field.p, size=(count * len(places), len(basis)), dtype=np.uint16)
                generators[:, j, places] = matrices.product(field, coefficients, basis).reshape(count, len(places), -1)
            for i in range(1, length):
                generators[:, :, places + i] = multiplier.apply(generators[:, :, places + i - 1])
        return generators

    def matrices(self, generators: Symbols) -> Symbols:
        """The matrices of several codes: generator after generator, as many shifts of each as its degree."""
        field, constant = self.binomial.field, self.binomial.constant
        parts = [shifts(field, generators[:, j], constant, degree) for j, degree in enumerate(self.degrees)]
        return np.concatenate(parts, axis=2).transpose(0, 2, 1, 3).reshape(len(generators), sum(self.degrees), -1)

    def _first_factors(self, degree: int) -> Symbols:
        """The product of the first check polynomial's first factors, up to this degree."""
        count = int(np.searchsorted(np.cumsum([self.binomial.degrees[i] for i in self.checks[0]]), degree)) + 1
        return self.binomial.divisor(self.checks[0][:count])

    def remainders(self, degree: int) -> Symbols:
        """For each row of a matrix, its class modulo the subcode that `subcode_generators` gives."""
        rows = np.zeros((sum(self.degrees), degree), np.uint16)
        companion = Companion(self.binomial.field, [self._first_factors(degree)])
        rows[: self.degrees[0]] = companion.powers(np.eye(1, degree, dtype=np.uint16), self.degrees[0])[0]
        return rows

    def subcode_generators(self, generators: Symbols, degree: int) -> Symbols:
        """The generators of a code's subcode that lacks the first factors, of this degree in all."""
        field = self.binomial.field
        shifted = shifts(field, generators[0], self.binomial.constant, degree + 1)
        first = field.sum(field.multiply(shifted, self._first_factors(degree)[:, None]), axis=1)
        return np.concatenate([first[None], generators[1:]]).astype(np.uint16)
