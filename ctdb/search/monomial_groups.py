"""Random finite groups, their monomial representations, and the irreducible submodules of those."""

from __future__ import annotations

import random
from typing import NamedTuple

import numpy as np

from ctdb.algebra import matrices, univariate
from ctdb.algebra.fields import Field, Indices, Symbols

_IDENTITY = bytes(range(256))
_MOST_RELATIONS = 6


def _random_power(permutation: bytes, rng: random.Random) -> bytes:
    """A power of a permutation that has an order of at most 16."""
    powers = [_IDENTITY, permutation]
    while powers[-1] != _IDENTITY:
        powers.append(powers[-1].translate(permutation))
    order = len(powers) - 1
    return powers[order // rng.choice([t for t in range(2, 17) if order % t == 0] or [1])]


def _random_generators(degree: int, rng: random.Random) -> list[bytes]:
    """Some translations and linear maps of a module (Z/m)^e with at most `degree` points, as permutations of bytes.

    A linear map may also turn a cycle of further points, so that it has a larger order in the group.
    """
    e = rng.choice([e for e in (1, 1, 1, 1, 1, 2, 2, 3, 4) if 2**e <= degree])
    largest = int(min(degree, 240) ** (1 / e) + 1e-9)
    m = max(2, largest // rng.choice((1, 1, 2, 2, 3, 4, 6)) - rng.choice((0, 0, 1, rng.randrange(1 + largest // 2))))
    places = m ** np.arange(e)
    vectors = np.arange(m**e)[:, None] // places % m

    def permutation(images: Indices, turned: int = 1) -> bytes:
        moved = [*(images % m @ places).tolist(), *(m**e + (i + 1) % turned for i in range(turned))]
        return bytes(moved) + _IDENTITY[len(moved) :]

    translations = [permutation(vectors + unit) for unit in np.eye(e, dtype=np.int64)]
    maps = [permutation(vectors @ np.reshape(rng.choices(range(m), k=e * e), (e, e))) for _ in range(8)]
    maps = [_random_power(one, rng) for one in maps if len(set(one)) == 256][: rng.choice((0, 1, 1, 1, 1, 2, 2))]
    turn = permutation(vectors, rng.choice((1, 1, 1, 2, 3, 4, rng.randint(2, 16))))
    maps = [one.translate(turn) for one in maps[:1]] + maps[1:]
    return maps if e > 1 and len(maps) > 1 and rng.random() < 0.5 else translations + maps


class FiniteGroup(NamedTuple):
    """A group whose elements are numbered from the identity on. The product of g and h is table[g, h]."""

    table: Indices
    generators: list[int]

    @classmethod
    def random(cls, degree: int, least: float, most: float, rng: random.Random) -> FiniteGroup | None:
        """A random group of affine maps on about `degree` points or fewer, or None if its order is out of range."""
        generators = _random_generators(degree, rng)
        elements, numbers, origins = [_IDENTITY], {_IDENTITY: 0}, []
        for number, element in enumerate(elements):
            for which, generator in enumerate(generators):
                if (product := element.translate(generator)) not in numbers:
                    numbers[product] = len(elements)
                    elements.append(product)
                    origins.append((number, which))
            if len(elements) > most:
                return None
        if len(elements) < least:
            return None
        times = np.array([[numbers[element.translate(one)] for element in elements] for one in generators])
        columns = [np.arange(len(elements))]
        for number, which in origins:
            columns.append(times[which, columns[number]])
        return cls(np.column_stack(columns), times[:, 0].tolist())

    def character(self, values: list[tuple[int, int]], modulus: int) -> dict[int, int] | None:
        """The homomorphism to Z/modulus with these pairs of an element and its value, or None if there is none.

        It is defined on the subgroup that the elements generate.
        """
        found, queue = {0: 0}, [0]
        for element in queue:
            for generator, value in values:
                product, total = int(self.table[element, generator]), (found[element] + value) % modulus
                if product not in found:
                    queue.append(product)
                if found.setdefault(product, total) != total:
                    return None
        return found


class Irreducible(NamedTuple):
    """A module that one vector v generates, by the images of v under some elements of the group.

    The images under `basis` are a basis. Each row of `relations` combines those under `elements` to zero.
    """

    basis: Indices
    elements: Indices
    relations: Symbols


class Representation(NamedTuple):
    """A monomial representation. Under element g, the image of v has scalars[g, i] v[sources[g, i]] in place i."""

    field: Field
    sources: Indices
    scalars: Symbols

    @classmethod
    def induced(cls, field: Field, group: FiniteGroup, character: dict[int, int]) -> Representation:
        """The representation on a subgroup's cosets that a character induces. The character's values are logarithms."""
        cosets = group.table[list(character)]
        firsts, numbers = np.unique(cosets.min(axis=0), return_inverse=True)
        scalars = field.exp[np.array(list(character.values()))[cosets.argmin(axis=0)]]
        products = group.table[firsts].T
        return cls(field, numbers[products], scalars[products])

    @classmethod
    def direct_sum(cls, parts: list[Representation]) -> Representation:
        """The representation on the places of all the parts, one part after another."""
        starts = np.cumsum([0] + [part.sources.shape[1] for part in parts])
        sources = np.hstack([part.sources + start for part, start in zip(parts, starts, strict=False)])
        return cls(parts[0].field, sources, np.hstack([part.scalars for part in parts]))

    def images(self, words: Symbols, elements: Indices | slice = slice(None)) -> Symbols:
        """The images of the words under these elements, or under all, along a new axis before the last."""
        return self.field.multiply(words[..., self.sources[elements]], self.scalars[elements])

    def combined(self, words: Symbols, elements: Indices, coefficients: Symbols) -> Symbols:
        """The images of the words under a linear combination of elements."""
        images = self.images(words, elements).swapaxes(0, 1).reshape(len(elements), -1)
        return matrices.product(self.field, coefficients[None], images).reshape(words.shape)

    def irreducible(self, group: FiniteGroup, rng: np.random.Generator) -> tuple[bytes, Irreducible]:
        """The character of a random submodule that is probably irreducible, and that module.

        As in Parker's MeatAxe, take a random element of the group algebra, and an irreducible factor of its minimal
        polynomial. A vector in the kernel of that factor tends to generate a smaller module.
        """
        field = self.field
        order, n = self.sources.shape
        word: Symbols = rng.integers(field.q, size=(n,), dtype=np.uint16)
        word[rng.integers(n)] = 1
        dimension, failures = n, 0
        while failures < 2 + 4 // field.q and dimension > 1:
            coefficients = rng.integers(field.q, size=8, dtype=np.uint16)
            matrix = self.combined(np.eye(n, dtype=np.uint16), rng.integers(order, size=8), coefficients)
            powers = [word[None]]
            for _ in range(dimension):
                powers.append(matrices.product(field, powers[-1], matrix))
            reduced = matrices.row_reduce(field, np.vstack(powers).T)
            minimal = np.append(field.negate(reduced[:, len(reduced)]), np.uint16(1))
            factors = [factor for factor, _ in univariate.irreducible_factors(field, minimal)]
            cofactor = univariate.quotient(field, minimal, min(factors, key=lambda f: len(f) * (0.2 + rng.random())))
            word = matrices.product(field, cofactor[None], np.vstack(powers[: len(cofactor)]))[0]
            smaller = len(matrices.row_reduce(field, self.images(word)))
            dimension, failures = smaller, (failures + 1) * (smaller == dimension)
        images = self.images(word)
        basis = matrices.pivot_columns(matrices.row_reduce(field, images.T))
        elements = np.union1d(basis, group.table[group.generators][:, basis])
        relations = matrices.null_space(field, images[elements].T)
        if len(relations) > _MOST_RELATIONS:
            mixtures = rng.integers(field.q, size=(_MOST_RELATIONS, len(relations)), dtype=np.uint16)
            relations = matrices.product(field, mixtures, relations)
        echelon = matrices.row_reduce(field, images[basis])
        traces = field.sum(self.images(echelon)[np.arange(len(basis)), :, matrices.pivot_columns(echelon)], axis=0)
        return traces.tobytes(), Irreducible(basis, elements, relations)

    def copies(self, module: Irreducible, code: Symbols) -> Symbols:
        """A basis of the words that satisfy a module's relations, modulo an invariant code in reduced echelon form.

        Each such word, other than 0, generates a copy of the module in the quotient by the code.
        """
        field, n = self.field, code.shape[1]
        pivots = matrices.pivot_columns(code)
        words = np.eye(n, dtype=np.uint16)[matrices.other_columns(pivots, n)]
        for relation in module.relations:
            if len(words):
                images = self.combined(words, module.elements, relation)
                remainders = field.subtract(images, matrices.product(field, images[:, pivots], code))
                words = combinations_in_kernel(field, words, remainders)
        return words


def combinations_in_kernel(field: Field, words: Symbols, images: Symbols) -> Symbols:
    """A basis of the combinations of the words that the linear map with these images sends to zero."""
    return matrices.product(field, matrices.null_space(field, images.T), words) if images.any() else words
