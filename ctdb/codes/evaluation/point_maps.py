"""Maps of an evaluation code's points that may keep the code. Their permutations are its `Subspace.symmetries`."""

from collections.abc import Iterable, Iterator
from math import isqrt

import numpy as np

from ctdb.algebra.fields import Field, Indices, Symbols
from ctdb.invariants.columns import normalized


def _permutations(points: Symbols, images: Iterable[Symbols]) -> Iterator[Indices]:
    """The permutation that each matrix of images makes of the points, if it makes one."""
    order = np.lexsort(points.T)
    back = np.argsort(order)
    for image in images:
        image_order = np.lexsort(image.T)
        if np.array_equal(image[image_order], points[order]):
            yield image_order[back]


def _with_coordinate(points: Symbols, i: int, values: Symbols) -> Symbols:
    image = points.copy()
    image[:, i] = values
    return image


def _affine_images(field: Field, points: Symbols) -> Iterator[Symbols]:
    for i, values in enumerate(points.T):
        if size := np.count_nonzero(np.unique(values)):
            # If the non-zero values are a coset of a subgroup, this is its generator.
            root = field.exp[(field.q - 1) // size]
            yield _with_coordinate(points, i, field.multiply(values, root))
        for step in field.exp[: field.degree]:
            yield _with_coordinate(points, i, field.add(values, step))
    yield np.roll(points, 1, axis=1)


def affine_maps(field: Field, points: Symbols) -> Iterator[Indices]:
    """Scale or translate one coordinate, or rotate them all. On the torus the scalings are transitive."""
    return _permutations(points, _affine_images(field, points))


def projective_maps(field: Field, points: Symbols) -> Iterator[Indices]:
    """Generators of the projective linear group, on all the points whose first non-zero symbol is 1."""
    first = points[:, 0]
    images = [
        np.roll(points, 1, axis=1),
        _with_coordinate(points, 0, field.add(first, points[:, 1])),
        _with_coordinate(points, 0, field.multiply(first, field.exp[1])),
    ]
    return _permutations(points, (normalized(field, image) for image in images))


def hermitian_maps(field: Field, points: Symbols) -> Iterator[Indices]:
    """Generators of the automorphisms of the Hermitian curve over GF(r^2) that fix its point at infinity.

    They are (x, y) -> (c x, c^(r+1) y) for a primitive c, and (x + a, y + a^r x + b) for the points (a, b) with a = 1.
    """
    r = isqrt(field.q)
    x, y = points.T
    images = [field.multiply(points, field.power(field.exp[1], [1, r + 1]))]
    images += [np.column_stack([field.add(x, 1), field.add(field.add(y, x), b)]) for b in y[x == 1][:2]]
    return _permutations(points, images)
