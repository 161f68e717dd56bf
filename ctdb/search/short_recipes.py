"""Codes made from a search's arrays, with recipes that are short enough to store and to read."""

import numpy as np

from ctdb.algebra.fields import Field, Symbols
from ctdb.codes.families.circulant import circulant_code
from ctdb.codes.from_matrix import linear_code
from ctdb.codes.linear import LinearCode


def recipe_rows(field: Field, rows: Symbols) -> list[str] | list[list[int]]:
    """The rows of a matrix in their shortest form for a recipe: strings of digits, if the field allows."""
    listed: list[list[int]] = rows.tolist()
    return ["".join(map(str, row)) for row in listed] if field.q <= 10 else listed


def circulant_recipe_code(field: Field, generators: Symbols, constant: int) -> LinearCode:
    """The `circulant_code` of an array indexed by [generator, block, coefficient], with a short recipe.

    A binary polynomial is written in octal, and any other as its coefficients from the constant up.
    """

    def written(polynomial: Symbols) -> str | list[int]:
        coefficients: list[int] = np.trim_zeros(polynomial, "b").tolist() or [0]
        return oct(sum(bit << i for i, bit in enumerate(coefficients))) if field.q == 2 else coefficients

    rows = [[written(polynomial) for polynomial in generator] for generator in generators if generator.any()]
    twist = (constant,) if constant != 1 else ()
    return circulant_code(field.q, generators.shape[2], rows[0] if len(rows) == 1 else rows, *twist)


def code_of_rows(field: Field, rows: Symbols, **options: bool) -> LinearCode:
    """The `linear_code` of a matrix, with that constructor's options."""
    return linear_code(field.q, recipe_rows(field, rows), **options)


def systematic_rows(checks: Symbols) -> Symbols:
    """The generator matrix [I | checks]."""
    return np.hstack([np.eye(len(checks), dtype=np.uint16), checks])
