"""Two codes side by side: the direct sum, the (u | u + v) construction, and juxtaposition."""

import numpy as np

from ctdb.algebra.subspaces import Subspace
from ctdb.codes.constructors import constructor
from ctdb.codes.derived.compatibility import check_same_space, common_field
from ctdb.codes.derived.inherited_bounds import derived_code, lightest_known_word, proved_distance
from ctdb.codes.linear import LinearCode
from ctdb.errors import InputError
from ctdb.limits import check_shape


@constructor("direct_sum(hamming_code(2, 3), repetition_code(2, 4))")
def direct_sum(first: LinearCode, second: LinearCode) -> LinearCode:
    """The direct sum: the words (u | v) with u in the first code and v in the second.

    Args:
        first: An [n1, k1, d1] code.
        second: An [n2, k2, d2] code over the same field.

    Returns:
        The [n1 + n2, k1 + k2, min(d1, d2)] code. A code of dimension 0 does not count in the minimum.

    References:
        Huffman and Pless, Fundamentals of Error-Correcting Codes, section 1.5.

    Examples:
        >>> import ctdb
        >>> ctdb.direct_sum(ctdb.hamming_code(2, 3), ctdb.repetition_code(2, 4))
        <[11, 5, 3] direct sum code over GF(2)>
    """
    field = common_field(first, second)
    check_shape(first.dimension + second.dimension, first.length + second.length)
    after = (0, second.length)
    before = (first.length, 0)
    rows = [np.pad(first._space.basis, [(0, 0), after]), np.pad(second._space.basis, [(0, 0), before])]
    words = [np.pad(lightest_known_word(first), after), np.pad(lightest_known_word(second), before)]
    lower = min(proved_distance(first), proved_distance(second))
    return derived_code(Subspace(field, np.vstack(rows)), lower, "direct sum", words)


@constructor("u_u_plus_v(zero_sum_code(2, 4), repetition_code(2, 4))")
def u_u_plus_v(first: LinearCode, second: LinearCode) -> LinearCode:
    """Plotkin's construction: the words (u | u + v) with u in the first code and v in the second.

    Args:
        first: An [n, k1, d1] code.
        second: An [n, k2, d2] code over the same field.

    Returns:
        The [2n, k1 + k2, min(2 d1, d2)] code. A code of dimension 0 does not count in the minimum.

    References:
        MacWilliams and Sloane, The Theory of Error-Correcting Codes, chapter 2, section 9.

    Examples:
        >>> import ctdb
        >>> ctdb.u_u_plus_v(ctdb.zero_sum_code(2, 4), ctdb.repetition_code(2, 4))
        <[8, 4, 4] (u | u + v) code over GF(2)>
    """
    field = check_same_space(first, second)
    before = (first.length, 0)
    check_shape(first.dimension + second.dimension, 2 * first.length)
    rows = [np.tile(first._space.basis, 2), np.pad(second._space.basis, [(0, 0), before])]
    words = [np.tile(lightest_known_word(first), 2), np.pad(lightest_known_word(second), before)]
    lower = min(2 * proved_distance(first), proved_distance(second))
    return derived_code(Subspace.spanned_by(field, np.vstack(rows)), lower, "(u | u + v) construction", words)


@constructor("juxtapose(simplex_code(2, 3), zero_sum_code(2, 4))")
def juxtapose(first: LinearCode, second: LinearCode) -> LinearCode:
    """The juxtaposition of two codes of one dimension: each message's two codewords, one after the other.

    The generator matrix is (G1 | G2), where G1 and G2 are in reduced row echelon form.

    Args:
        first: An [n1, k, d1] code.
        second: An [n2, k, d2] code over the same field.

    Returns:
        An [n1 + n2, k] code with distance at least d1 + d2.

    Examples:
        >>> import ctdb
        >>> ctdb.juxtapose(ctdb.simplex_code(2, 3), ctdb.zero_sum_code(2, 4))
        <[11, 3, 6] juxtaposed code over GF(2)>
    """
    field = common_field(first, second)
    if first.dimension != second.dimension:
        raise InputError(f"the codes must have one dimension, not {first.dimension} and {second.dimension}")
    check_shape(first.dimension, first.length + second.length)
    space = Subspace(field, np.hstack([first._space.basis, second._space.basis]))
    messages = np.array([lightest_known_word(code)[code._space.pivots] for code in (first, second)])
    return derived_code(
        space, proved_distance(first) + proved_distance(second), "juxtaposition", space.combine(messages)
    )
