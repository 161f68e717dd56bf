"""Stabilizer codes from their generators, and from classical codes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from math import isqrt

import numpy as np

from ctdb.algebra.extensions import coordinates
from ctdb.algebra.fields import Field, Indices, Symbols, field_of
from ctdb.algebra.stabilizers import Stabilizer
from ctdb.algebra.symbols import Rows, as_matrix
from ctdb.codes.assembly import assemble_as
from ctdb.codes.constructors import constructor
from ctdb.codes.derived.duality import hermitian_dual
from ctdb.codes.interface import space_of
from ctdb.codes.linear import LinearCode
from ctdb.codes.nested import check_dual_inside
from ctdb.codes.symmetries import Rearranged
from ctdb.errors import InputError
from ctdb.invariants.quantum import css
from ctdb.invariants.quantum.distance import evident_bounds
from ctdb.invariants.registry import CSS_SIDES
from ctdb.quantum.inherited_bounds import learn_purity
from ctdb.quantum.stabilizer import StabilizerCode
from ctdb.runtime.result import Result, tighten


def from_checks(
    field: Field,
    hx: Symbols,
    hz: Symbols,
    symmetries: Callable[[], Iterable[Indices]] | None = None,
    proved: Sequence[Result] = (),
) -> StabilizerCode:
    """The CSS code of HX and HZ. `proved` has a theorem's lower bounds on dx and dz, each with a word to try."""
    space = Stabilizer.of_css_checks(field, hx, hz)
    space.symmetries = symmetries
    known = {}
    if proved and css.has_sides(space):
        known = {name: css.side_bounds(space, index, proved[index]) for index, name in enumerate(CSS_SIDES)}
        known["distance"] = css.distance_from(*known.values())
    return assemble_as(StabilizerCode, space, known)


def _of_classical(code: LinearCode) -> Result:
    """A classical code's bounds on its distance, as a theorem on the quantum code that it gives."""
    bounds = code.distance_bounds
    return replace(bounds, method=f"the code's distance: {bounds.method}", seconds=0.0, reason=None, checkpoint=None)


@constructor('stabilizer_code(2, ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"])')
def stabilizer_code(q: int, rows: Rows) -> StabilizerCode:
    """The quantum code whose stabilizer has the given generators.

    This is `StabilizerCode(q, rows)`, in the form that a recipe can call.

    Args:
        q: The order of the field.
        rows: The generators, which must commute: rows (X | Z) of 2n symbols or, for q = 2, Pauli strings.

    Returns:
        The [[n, n - r]] code, where r is the rank of the rows.

    References:
        Gottesman, Stabilizer Codes and Quantum Error Correction, 1997.

    Examples:
        >>> import ctdb
        >>> ctdb.stabilizer_code(2, ["XXXX", "ZZZZ"])
        <[[4, 2, 2]] stabilizer code over GF(2)>
    """
    return StabilizerCode(q, rows)


@constructor("css_code(hamming_code(2, 3), hamming_code(2, 3))", by_position="hz")
def css_code(q: int | LinearCode, hx: Rows | LinearCode, hz: Rows | None = None) -> StabilizerCode:
    """The CSS quantum code of two matrices of checks, `css_code(q, hx, hz)`, or of two codes, `css_code(x, z)`.

    Its generators are (HX | 0) and (0 | HZ). The code x has the parity checks HZ, and z has HX, as in `css_distance`.
    dx is the least weight of x outside the rows of HX, so it is at least the distance of x. The same holds for dz.

    Args:
        q: The order of the field. Or else the code x, which contains the dual of z.
        hx: The checks of type X. Or else the code z.
        hz: The checks of type Z, each of which is orthogonal to each of type X.

    Returns:
        The code, with k = n - rank(HX) - rank(HZ).

    References:
        Calderbank and Shor, "Good quantum error-correcting codes exist", 1996.
        Steane, "Multiple-particle interference and quantum error correction", 1996.

    Examples:
        >>> import ctdb
        >>> ctdb.css_code(2, ["1111"], ["1111"])
        <[[4, 2, 2]] CSS code over GF(2)>
        >>> ctdb.css_code(ctdb.golay_code(2), ctdb.golay_code(2))
        <[[23, 1, 7]] CSS code over GF(2)>
    """
    if isinstance(q, LinearCode) and isinstance(hx, LinearCode) and hz is None:
        check_dual_inside(q, hx)
        x, z = space_of(q), space_of(hx)
        checks = z.sparse_checks.dense(), x.sparse_checks.dense()
        proved = [_of_classical(q), _of_classical(hx)]
        code = from_checks(x.field, *checks, x.symmetries or z.symmetries, proved)
        return learn_purity(code, min(bounds.lower for bounds in proved), "the distances of the two codes")
    if isinstance(q, LinearCode) or isinstance(hx, LinearCode) or hz is None:
        raise InputError("css_code takes q and the matrices HX and HZ, or else two codes")
    field = field_of(q)
    n = as_matrix(field, hx or hz, name="checks").shape[1]
    return from_checks(field, as_matrix(field, hx, n, "checks HX"), as_matrix(field, hz, n, "checks HZ"))


@constructor("hermitian_stabilizer_code(hamming_code(4, 2))")
def hermitian_stabilizer_code(code: LinearCode) -> StabilizerCode:
    """The quantum code over GF(q) of a code over GF(q^2) that lies in its Hermitian dual, or contains it.

    The stabilizer is the smaller of the code and its Hermitian dual, where the symbol x + az stands for (x | z), and
    a generates GF(q^2). The distance is at least that of the larger one.

    Args:
        code: An [n, k] code over a field whose order is a square.

    Returns:
        The [[n, |n - 2k|]] code.

    References:
        Calderbank, Rains, Shor and Sloane, "Quantum error correction via codes over GF(4)", 1998, theorem 3.
        Ashikhmin and Knill, "Nonbinary quantum stabilizer codes", 2001.

    Examples:
        >>> import ctdb
        >>> ctdb.hermitian_stabilizer_code(ctdb.hamming_code(4, 2))
        <[[5, 1, 3]] Hermitian stabilizer code over GF(2)>
    """
    smaller, larger = sorted([hermitian_dual(code), code], key=lambda each: each.k)
    if not smaller <= larger:
        raise InputError(f"the {code} neither lies in its Hermitian dual nor contains it")
    words = space_of(smaller)
    subfield = field_of(isqrt(code.q))

    def expanded(rows: Symbols) -> Symbols:
        return coordinates(words.field, subfield)[rows].transpose(0, 2, 1).reshape(-1, 2 * code.n)

    checks = space_of(larger).given_checks  # their conjugates span the smaller code, and may be sparse
    rows = words.basis if checks is None else words.field.power(checks.dense(), subfield.q)
    multiples = words.field.multiply(rows, words.field.generator)
    space = Stabilizer.of_generators(subfield, expanded(np.vstack([rows, multiples])))
    space.symmetries = Rearranged.of(space_of(code), np.arange(code.n))
    proved = _of_classical(larger)
    word = np.array([proved.witness], np.uint16)
    proved = replace(proved, witness=expanded(word)[0].tolist())
    if smaller.k < larger.k and words.contains(word)[0]:
        proved = replace(proved, upper=None, witness=None)
    quantum = assemble_as(StabilizerCode, space, {"distance": tighten("distance", proved, evident_bounds(space))})
    return learn_purity(quantum, proved.lower, proved.method)
