"""The dual code, under the standard and the Hermitian inner product, and the hull."""

from dataclasses import replace
from math import isqrt

import numpy as np

from ctdb.algebra.subspaces import Subspace
from ctdb.codes import theorems
from ctdb.codes.constructors import constructor
from ctdb.codes.derived.inherited_bounds import derived_code, lightest_known_word, proved_distance
from ctdb.codes.derived.same_length import intersection
from ctdb.codes.evaluation.evaluation_code import EvaluationCode
from ctdb.codes.evaluation.footprint import dual_footprint_bound
from ctdb.codes.evaluation.reed_solomon import dual_checks
from ctdb.codes.linear import LinearCode
from ctdb.codes.zeros.bch_bound import prove_by_zeros
from ctdb.errors import InputError


def _dual_by_structure(code: LinearCode) -> LinearCode:
    """The dual, with the theorem and the decoder that the code's family or its shifts give it."""
    space = code._space.dual
    if code._make_dual:
        return prove_by_zeros(code._make_dual(space))
    result = LinearCode._of_space(space)
    if checks := dual_checks(code):
        result._alternant = checks
        return result._by_theorem(code.k + 1, "dual of an MDS code")
    if isinstance(code, EvaluationCode) and space.k:
        lower, word = dual_footprint_bound(code)
        result._by_theorem(lower, "footprint bound", word if word.any() and space.contains(word[None])[0] else None)
    return prove_by_zeros(result)


@constructor("dual(hamming_code(3, 3))")
def dual(code: LinearCode) -> LinearCode:
    """The dual code: the words that are orthogonal to every codeword.

    The inner product is sum x_i y_i. The dual inherits what is known of the code's dual distance, and more by theorem:

    - The dual of a Reed-Muller, Hermitian, generalized Reed-Solomon, cyclic or constacyclic code is again such a code.
      It has that family's bound, and its algebraic decoder if the family has one.
    - The dual of an evaluation code has a footprint bound, which is exact for a Cartesian code of a given degree.
    - The dual of an MDS code is MDS, so its distance is k + 1.
    - A dual that lies in the code has at least the code's distance.

    Args:
        code: An [n, k] code.

    Returns:
        The [n, n - k] code that the parity-check matrix of `code` generates.

    References:
        Huffman and Pless, Fundamentals of Error-Correcting Codes, section 1.3.

    Examples:
        >>> import ctdb
        >>> ctdb.dual(ctdb.reed_muller_code(2, 10, 4))
        <[1024, 638, 32] dual code over GF(2)>
        >>> ctdb.hamming_code(2, 3).dual() == ctdb.simplex_code(2, 3)
        True
    """
    result = _dual_by_structure(code)
    result._theorems = result._theorems or theorems.of_dual(code)
    if proved_distance(code) == code.length - code.dimension + 1:
        result._by_theorem(code.dimension + 1, "dual of an MDS code")
    if proved_distance(result) < proved_distance(code) and result <= code:
        result._by_theorem(proved_distance(code), "subcode of its dual")
        result._alternant = result._alternant or code._alternant
    known = code._known.get("dual-distance")
    if known and known.lower is not None:
        witness = np.array(known.witness, np.uint16) if known.witness else None
        result._by_theorem(known.lower, known.method, witness, known.by_search)
    if code.distance_bounds.is_exact:
        result._known["dual-distance"] = replace(code.distance_bounds, seconds=0.0)
    return result


@constructor("hermitian_dual(hamming_code(4, 2))")
def hermitian_dual(code: LinearCode) -> LinearCode:
    """The Hermitian dual over GF(r^2): the words y with sum x_i y_i^r = 0 for every codeword x.

    It is the dual with each symbol raised to the power r. So it has the dual's weights, bounds and decoder.

    Args:
        code: An [n, k] code over a field whose order is a square r^2.

    Returns:
        The [n, n - k] code.

    References:
        Huffman and Pless, Fundamentals of Error-Correcting Codes, section 1.3.

    Examples:
        >>> import ctdb
        >>> hexacode = ctdb.quadratic_residue_code(4, 5, extended=True)
        >>> ctdb.hermitian_dual(hexacode) == hexacode, ctdb.dual(hexacode) == hexacode
        (True, False)
    """
    field = code._space.field
    r = isqrt(field.q)
    if r * r != field.q:
        raise InputError(f"a Hermitian dual needs a field whose order is a square, such as 4, 9 or 16, not {field}")
    plain = dual(code)
    conjugates = field.power(field.elements, r)
    space = Subspace(field, conjugates[plain._space.basis])
    space.symmetries = code._space.symmetries
    word = conjugates[lightest_known_word(plain)]
    bounds = plain.distance_bounds
    result = derived_code(space, proved_distance(plain), bounds.method, [word], bounds.by_search)
    if checks := plain._alternant:
        points, multipliers = checks.field.power([checks.points, checks.multipliers], r)
        result._alternant = replace(checks, points=points, multipliers=multipliers)
    return result


@constructor("hull(hamming_code(2, 3))")
def hull(code: LinearCode) -> LinearCode:
    """The hull: the intersection of a code with its dual.

    It is self-orthogonal. The Hermitian hull is `intersection(code, hermitian_dual(code))`.

    Args:
        code: An [n, k, d] code.

    Returns:
        A code of length n whose distance is at least d, and at least the dual distance.

    References:
        Assmus and Key, Designs and their Codes, 1992.

    Examples:
        >>> import ctdb
        >>> ctdb.hull(ctdb.bch_code(2, 7, 3))
        <[7, 3, 4] hull over GF(2)>
    """
    return intersection(code, dual(code))
