"""Qubit codes whose stabilizer is kept by a cyclic shift of each block of its places."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ctdb.algebra import additive, matrices
from ctdb.algebra.fields import field_of
from ctdb.algebra.stabilizers import Stabilizer
from ctdb.algebra.symbols import as_list
from ctdb.codes.assembly import assemble_as
from ctdb.codes.constructors import constructor
from ctdb.errors import InputError, brief
from ctdb.kinds import PAULIS
from ctdb.limits import check_shape
from ctdb.quantum.stabilizer import StabilizerCode


@constructor('circulant_stabilizer_code(["XZZXI"])')
def circulant_stabilizer_code(generators: Sequence[str], linear: bool = False, twisted: bool = False) -> StabilizerCode:
    """The qubit code whose stabilizer is spanned by some Pauli strings and their cyclic shifts.

    Spaces divide a string into blocks, which are all shifted at once. One block gives an additive cyclic code, and
    several a quasi-cyclic one. A block of one letter is a fixed place.
    The letters I, X, Z and Y stand for the elements 0, 1, a and a^2 of GF(4).

    Args:
        generators: Pauli strings with blocks of the same lengths. All their shifts must commute.
        linear: Whether their multiples by a are stabilizers too, so that the code is Hermitian.
        twisted: Whether a letter that wraps round its block is multiplied by a, as in a quasi-twisted code.
            Such a code is always taken to be linear.

    Returns:
        The code, whose length is the number of letters in a string.

    References:
        Calderbank, Rains, Shor and Sloane, "Quantum error correction via codes over GF(4)", 1998, section 5.

    Examples:
        >>> import ctdb
        >>> ctdb.circulant_stabilizer_code(["XZZXI"]).minimum_distance()
        3
        >>> ctdb.circulant_stabilizer_code(["XZZXI I", "XXXXX X"], linear=True).minimum_distance()  # the hexacode
        4
    """
    texts = as_list("generators", generators)
    for text in texts or [""]:
        if not isinstance(text, str) or not text.strip() or text.strip(PAULIS + " "):
            raise InputError(f"a generator must be a string of the letters I, X, Y and Z, not {brief(text)}")
    sizes, *others = {tuple(map(len, text.split())) for text in texts}
    if others:
        raise InputError("the blocks must have the same lengths in every generator")
    order = math.lcm(*sizes)
    check_shape(2 * order * len(texts), 2 * sum(sizes))
    bits, field = field_of(2), field_of(4)
    starts = np.cumsum(sizes) - sizes
    shift = np.concatenate([start + np.roll(np.arange(size), 1) for start, size in zip(starts, sizes, strict=True)])
    factors = np.where(np.isin(np.arange(len(shift)), starts) & bool(twisted), field.generator, 1)
    words = [np.array([[PAULIS.index(letter) for letter in text if letter != " "] for text in texts], np.uint16)]
    for _ in range(order - 1):
        words.append(field.multiply(words[-1][:, shift], factors))
    if linear or twisted:
        words.append(field.multiply(np.vstack(words), field.generator))
    space = Stabilizer.of_generators(bits, matrices.row_reduce(bits, additive.split(bits, np.vstack(words))))
    space.symmetries = [shift].copy  # a function that lists this one permutation
    return assemble_as(StabilizerCode, space, {})
