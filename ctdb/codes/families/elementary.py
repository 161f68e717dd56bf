"""The four codes that exist for every field and length: zero, universe, repetition and zero-sum."""

import numpy as np

from ctdb.algebra.fields import field_of
from ctdb.algebra.subspaces import Subspace
from ctdb.codes.constructors import constructor
from ctdb.codes.linear import LinearCode
from ctdb.limits import check_shape


@constructor("zero_code(2, 5)")
def zero_code(q: int, n: int) -> LinearCode:
    """The [n, 0] code, whose only word is zero.

    Args:
        q: The order of the field.
        n: The length.

    Returns:
        The code. By convention its distance is n.

    Examples:
        >>> import ctdb
        >>> ctdb.zero_code(2, 5)
        <[5, 0, 5] zero code over GF(2)>
    """
    check_shape(0, n)
    return LinearCode._of_space(Subspace(field_of(q), np.zeros((0, n), np.uint16)))


@constructor("universe_code(3, 4)")
def universe_code(q: int, n: int) -> LinearCode:
    """The [n, n, 1] code of all the words of GF(q)^n.

    Args:
        q: The order of the field.
        n: The length.

    Returns:
        The code, which is the dual of the zero code.

    Examples:
        >>> import ctdb
        >>> ctdb.universe_code(3, 4)
        <[4, 4, 1] whole space over GF(3)>
    """
    check_shape(n, n)
    return LinearCode._of_space(Subspace(field_of(q), np.eye(n, dtype=np.uint16)))


@constructor("repetition_code(2, 5)")
def repetition_code(q: int, n: int) -> LinearCode:
    """The [n, 1, n] repetition code, whose words are (c, c, ..., c).

    Args:
        q: The order of the field.
        n: The length.

    Returns:
        The code, which is the dual of the zero-sum code.

    References:
        Huffman and Pless, Fundamentals of Error-Correcting Codes, section 1.2.

    Examples:
        >>> import ctdb
        >>> ctdb.repetition_code(2, 5)
        <[5, 1, 5] repetition code over GF(2)>
    """
    check_shape(1, n)
    return LinearCode._of_space(Subspace(field_of(q), np.ones((1, n), np.uint16)))


@constructor("zero_sum_code(4, 5)")
def zero_sum_code(q: int, n: int) -> LinearCode:
    """The [n, n - 1, 2] single parity-check code, of the words whose symbols add up to 0.

    Over GF(2) it is the even-weight code.

    Args:
        q: The order of the field.
        n: The length. The length 1 gives the zero code.

    Returns:
        The code, which is the dual of the repetition code.

    References:
        MacWilliams and Sloane, The Theory of Error-Correcting Codes, chapter 1.

    Examples:
        >>> import ctdb
        >>> ctdb.zero_sum_code(4, 5)
        <[5, 4, 2] zero-sum code over GF(4)>
    """
    check_shape(n - 1, n)
    return LinearCode.from_parity_check(q, np.ones((1, n), np.uint16))
