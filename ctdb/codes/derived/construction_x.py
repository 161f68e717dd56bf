"""Constructions X, XX and X3, which append to each word a tail that says in which coset of a subcode it lies."""

import numpy as np

from ctdb.algebra import matrices
from ctdb.algebra.fields import Symbols
from ctdb.algebra.subspaces import Subspace
from ctdb.codes.constructors import constructor
from ctdb.codes.derived.compatibility import check_same_length, common_field
from ctdb.codes.derived.inherited_bounds import derived_code, lightest_known_word, proved_distance
from ctdb.codes.derived.linear_maps import kernel
from ctdb.codes.linear import LinearCode
from ctdb.errors import InputError
from ctdb.limits import check_shape


def _tail(code: LinearCode, subcode: LinearCode, auxiliary: LinearCode) -> Symbols:
    """The tails of the code's reduced rows. They define a linear map onto `auxiliary` whose kernel is `subcode`."""
    field = common_field(code, subcode, auxiliary)
    check_same_length(code, subcode)
    if not code._space.contains(subcode._space.basis).all():
        raise InputError(f"the {subcode} is not a subcode of the {code}")
    if auxiliary.dimension != code.dimension - subcode.dimension:
        raise InputError(
            f"the auxiliary code needs dimension {code.dimension} - {subcode.dimension}, not {auxiliary.dimension}"
        )
    check_shape(code.dimension, code.length + auxiliary.length)
    if not auxiliary.dimension:
        return np.zeros((code.dimension, auxiliary.length), np.uint16)
    messages = Subspace(field, subcode._space.basis.take(code._space.pivots, axis=1))
    return auxiliary._space.combine(messages.checks.T)


def _with_tails(tails: Symbols, lower: int, theorem: str, code: LinearCode, *subcodes: LinearCode) -> LinearCode:
    """The code with the tails appended. Light words of the code and of its subcodes give the upper bound."""
    check_shape(code.dimension, code.length + tails.shape[1])
    space = Subspace(code._space.field, np.hstack([code._space.basis, tails]))
    messages = np.array([lightest_known_word(each)[code._space.pivots] for each in (code, *subcodes)])
    return derived_code(space, lower, theorem, space.combine(messages))


@constructor("construction_x(hamming_code(2, 3), simplex_code(2, 3), repetition_code(2, 1))")
def construction_x(code: LinearCode, subcode: LinearCode, auxiliary: LinearCode) -> LinearCode:
    """Construction X: lengthen a code by a tail from an auxiliary code, which is zero exactly on a subcode.

    Either a word lies in the subcode, or its tail is a non-zero word of the auxiliary code. That gives the bound.

    Args:
        code: An [n, k, d] code.
        subcode: An [n, k - b, D] code inside it.
        auxiliary: An [m, b, e] code.

    Returns:
        An [n + m, k] code with distance at least min(D, d + e).

    References:
        MacWilliams and Sloane, The Theory of Error-Correcting Codes, chapter 18, section 7.

    Examples:
        >>> import ctdb
        >>> ctdb.construction_x(ctdb.bch_code(2, 63, 9), ctdb.bch_code(2, 63, 11), ctdb.zero_sum_code(2, 4))
        <[67, 39, 11] Construction X code over GF(2)>
    """
    lower = min(proved_distance(subcode), proved_distance(code) + proved_distance(auxiliary))
    return _with_tails(_tail(code, subcode, auxiliary), lower, "Construction X", code, subcode)


@constructor(
    "construction_xx(hamming_code(2, 3), simplex_code(2, 3), repetition_code(2, 7),"
    " repetition_code(2, 1), zero_sum_code(2, 4))"
)
def construction_xx(
    code: LinearCode,
    subcode1: LinearCode,
    subcode2: LinearCode,
    auxiliary1: LinearCode,
    auxiliary2: LinearCode,
    intersection: LinearCode | None = None,
) -> LinearCode:
    """Construction XX: lengthen a code by two tails, each of which is zero exactly on one of two subcodes.

    Tail i is a word of auxiliary code i. The two subcodes meet in a code of distance d0 >= max(d1, d2).

    Args:
        code: An [n, k, d] code.
        subcode1: An [n, k - b1, d1] code inside it.
        subcode2: An [n, k - b2, d2] code inside it.
        auxiliary1: An [m1, b1, e1] code.
        auxiliary2: An [m2, b2, e2] code.
        intersection: The intersection of the subcodes. Pass it if a better bound on d0 is known for it.

    Returns:
        An [n + m1 + m2, k] code with distance at least min(d0, d1 + e2, d2 + e1, d + e1 + e2).

    References:
        Alltop, "A method for extending binary linear codes", 1984.

    Examples:
        >>> import ctdb
        >>> subcodes = ctdb.simplex_code(2, 3), ctdb.repetition_code(2, 7)
        >>> auxiliaries = ctdb.repetition_code(2, 1), ctdb.zero_sum_code(2, 4)
        >>> ctdb.construction_xx(ctdb.hamming_code(2, 3), *subcodes, *auxiliaries)
        <[12, 4, 6] Construction XX code over GF(2)>
    """
    tails = np.hstack([_tail(code, subcode1, auxiliary1), _tail(code, subcode2, auxiliary2)])
    common = kernel(code._space, tails)
    if intersection is None:
        intersection = LinearCode._of_space(common)
    elif intersection._space != common:
        raise InputError(f"the subcodes meet in a [{common.n}, {common.k}] code that is not the {intersection}")
    d, d0, d1, d2 = map(proved_distance, (code, intersection, subcode1, subcode2))
    e1, e2 = proved_distance(auxiliary1), proved_distance(auxiliary2)
    lower = min(max(d0, d1, d2), d1 + e2, d2 + e1, d + e1 + e2)
    return _with_tails(tails, lower, "Construction XX", code, subcode1, subcode2, intersection)


@constructor(
    "construction_x3(universe_code(2, 7), hamming_code(2, 3), simplex_code(2, 3),"
    " simplex_code(2, 3), repetition_code(2, 1))"
)
def construction_x3(
    code: LinearCode, subcode1: LinearCode, subcode2: LinearCode, auxiliary1: LinearCode, auxiliary2: LinearCode
) -> LinearCode:
    """Construction X3: lengthen a code by two tails, for a chain of two subcodes.

    The first tail is zero exactly on the first subcode. Within that subcode, the second is zero exactly on the second.

    Args:
        code: An [n, k, d] code.
        subcode1: An [n, k - b1, d1] code inside it.
        subcode2: An [n, k - b1 - b2, d2] code inside `subcode1`.
        auxiliary1: An [m1, b1, e1] code.
        auxiliary2: An [m2, b2, e2] code.

    Returns:
        An [n + m1 + m2, k] code with distance at least min(d + e1, d1 + e2, d2).

    References:
        Sloane, Reddy and Chen, "New binary codes", 1972.

    Examples:
        >>> import ctdb
        >>> chain = [ctdb.reed_solomon_code(8, range(8), k) for k in (4, 3, 2)]
        >>> ctdb.construction_x3(*chain, ctdb.repetition_code(8, 2), ctdb.repetition_code(8, 1))
        <[11, 4, 7] Construction X3 code over GF(8)>
    """
    first = _tail(code, subcode1, auxiliary1)
    # A word of the first subcode is determined by its symbols at that subcode's pivots, which any word has.
    messages = code._space.basis.take(subcode1._space.pivots, axis=1)
    second = matrices.product(code._space.field, messages, _tail(subcode1, subcode2, auxiliary2))
    d, d1, d2, e1, e2 = map(proved_distance, (code, subcode1, subcode2, auxiliary1, auxiliary2))
    return _with_tails(
        np.hstack([first, second]), min(d + e1, d1 + e2, d2), "Construction X3", code, subcode1, subcode2
    )
