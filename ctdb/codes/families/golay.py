"""The binary and ternary Golay codes."""

from ctdb.codes.constructors import constructor
from ctdb.codes.families.quadratic_residue import quadratic_residue_code
from ctdb.codes.linear import LinearCode
from ctdb.errors import InputError, brief

_LENGTH_AND_DISTANCE = {2: (23, 7), 3: (11, 5)}


@constructor("golay_code(2)")
def golay_code(q: int, extended: bool = False) -> LinearCode:
    """The perfect binary [23, 12, 7] or ternary [11, 6, 5] Golay code, or its extension.

    They are built as quadratic-residue codes, so they are cyclic. The extended codes are self-dual, with the
    parameters [24, 12, 8] and [12, 6, 6].

    Args:
        q: The order of the field, 2 or 3.
        extended: Whether to add a last symbol that makes each word's sum 0.

    Returns:
        The code.

    References:
        Huffman and Pless, Fundamentals of Error-Correcting Codes, section 1.9.

    Examples:
        >>> import ctdb
        >>> ctdb.golay_code(2)
        <[23, 12, 7] Golay code over GF(2)>
        >>> ctdb.golay_code(3, extended=True)
        <[12, 6, 6] Golay code over GF(3)>
    """
    if q not in _LENGTH_AND_DISTANCE:
        raise InputError(f"the Golay codes are over GF(2) and GF(3), so q must be 2 or 3, not {brief(q)}")
    n, d = _LENGTH_AND_DISTANCE[q]
    return quadratic_residue_code(q, n, extended)._by_theorem(d + extended, "Golay code")
