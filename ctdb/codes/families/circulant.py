"""Codes whose matrices are blocks of circulants, side by side, as papers and standards print them."""

import logging
import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np

from ctdb.algebra import notations, univariate
from ctdb.algebra.expressions import UnknownLetter
from ctdb.algebra.fields import Field, Symbols, field_of
from ctdb.algebra.notations import Univariate
from ctdb.algebra.sparse_matrices import SparseMatrix
from ctdb.algebra.sparse_subspaces import space_of_checks
from ctdb.algebra.symbols import Rows, Symbol, as_list
from ctdb.codes.constructors import constructor
from ctdb.codes.families.cyclic import as_constant, code_of_generator
from ctdb.codes.linear import LinearCode
from ctdb.errors import InputError, brief
from ctdb.limits import MAX_SPARSE_WEIGHT, check_integer, check_shape, check_sparse_shape

_log = logging.getLogger("ctdb")

_SYMBOL_IN_PRINT = re.compile(r"[bw\N{GREEK SMALL LETTER OMEGA}\N{GREEK SMALL LETTER ALPHA}](\^\{?[0-9]+\}?)?")
"""How papers write the symbols of an extension field, apart from the powers of a."""


def _is_symbol(field: Field, value: object) -> bool:
    """Whether a value could be one coefficient of a polynomial."""
    if isinstance(value, str):
        is_long_number = re.fullmatch(r"[0-9]{6,}", value)
        return not (notations.is_packed(value) or notations.variable_of(field, value) or is_long_number)
    return not isinstance(value, list) and not (isinstance(value, int) and field.q == 2 and value > 1)


def _generators(field: Field, m: int, polynomials: object) -> list[list[Any]]:
    """The caller's polynomials as a list of generators, each with a polynomial for each block.

    An inner list is a polynomial's coefficients if it can be. As a generator it would have only constants.
    """
    items = as_list("polynomials", polynomials)
    if not items or [] in items:
        raise InputError("polynomials must hold a polynomial for each block, and no empty list")
    if len(items) > 2 and all(type(item) is int and item < field.q for item in items):
        raise InputError(
            f"{brief(items)} may be one polynomial or {len(items)} constants: put the coefficients of a polynomial in"
            " a list of their own, or write the constants as text"
        )
    if not all(isinstance(item, list) for item in items):
        return [items]
    entries = [entry for item in items for entry in item]
    lengths = sorted({len(item) for item in items})
    if others := [entry for entry in entries if not _is_symbol(field, entry)]:
        if field.degree > 1 and all(isinstance(entry, str) and _SYMBOL_IN_PRINT.fullmatch(entry) for entry in others):
            raise UnknownLetter(
                f"{brief(others[0])} may be a coefficient or a polynomial: write the symbols of {field} as powers of a,"
                " and the variable as x"
            )
        if len(lengths) > 1:
            raise InputError(f"each generator must have the same number of polynomials, not {brief(lengths)}")
        return items
    if len(lengths) == 1 and lengths != [m] and all(isinstance(entry, str) and entry.isdigit() for entry in entries):
        raise InputError(
            f"{brief(items)} may be lists of coefficients, or generators of constants: write coefficients as"
            ' integers, or one constant with the variable, as in "x^0"'
        )
    return [items]


def _first_rows(field: Field, m: int, generators: list[list[Any]], constant: int) -> Symbols:
    """The coefficients of each polynomial modulo x^m - constant, indexed by generator, block and exponent."""
    letters = {notations.variable_of(field, polynomial) for row in generators for polynomial in row}
    variables = sorted(letter for letter in letters if letter)
    if len(variables) > 1:
        hint = f"; the primitive element of {field} is a" if field.degree > 1 else ""
        raise UnknownLetter(f"the polynomials must have one variable, not {' and '.join(variables)}{hint}")

    def first_row(polynomial: object) -> Symbols:
        notations.refuse_digits(field, polynomial)
        terms = notations.as_univariate(field, polynomial)
        degree = notations.degree_of(terms)
        if degree > m and notations.is_packed(polynomial):
            message = "%s has the degree %d, which is above m = %d, so it is reduced. Is its notation the intended one?"
            _log.warning(message, brief(polynomial), degree, m)
        return notations.residue(field, terms, m, constant)

    return np.array([[first_row(polynomial) for polynomial in row] for row in generators])


def _prove_block_bound(code: LinearCode, blocks: Symbols, constant: int) -> LinearCode:
    """Bound the distance of a code with one generator by that of the constacyclic code in its blocks.

    Let g be the gcd of x^m - constant and all the polynomials. A block whose own gcd is g has the code's whole
    dimension, so there each non-zero codeword is a non-zero multiple of g.
    """
    field = code._space.field
    m = blocks.shape[1]
    divisors = [univariate.gcd(field, univariate.binomial(field, m, constant), block) for block in blocks]
    full = [divisor for divisor in divisors if len(divisor) - 1 == m - code.dimension]
    if not full:
        return code
    block_distance = code_of_generator(field, m, full[0], constant).distance_bounds.lower
    return code._by_theorem(len(full) * block_distance, "zeros of each block")


@constructor('circulant_code(2, 12, ["1", "0o573"])')
def circulant_code(
    q: int, m: int, polynomials: Iterable[Univariate] | Iterable[Iterable[Univariate]], constant: Symbol = 1
) -> LinearCode:
    """The quasi-cyclic or quasi-twisted code of (f_1 | f_2 | ...) and its shifts, block by block, as papers print it.

    Its words are (u f_1 | ... | u f_l) for all polynomials u, with each block taken modulo x^m - constant.
    Coordinate i of a block is its coefficient of x^i. So the generator matrix is a row of l circulants, or of twisted
    circulants, whose first rows are the coefficients of the f_j.

    - n = l m.
    - k = m - deg g, where g is the gcd of x^m - constant and all the f_j.
    - d is at least the bound of g's constacyclic code, times the number of f_j whose gcd with x^m - constant is g.

    A polynomial is text in one letter, or a list of coefficients from the constant up. Over GF(2) it may be an integer,
    or text with `0b`, `0o` or `0x`, in which bit i is the coefficient of x^i. Papers differ in the order of their
    digits, so a bare string of digits is refused.

    Args:
        q: The order of the field.
        m: The size of a circulant.
        polynomials: The polynomials f_1, ..., f_l. For several generators, give a list of such lists: the code is
            then the sum of their codes. Inner lists that hold nothing but symbols are lists of coefficients.
        constant: A non-zero symbol. The constant 1 gives a quasi-cyclic code.

    Returns:
        The code. Its `generators` are the m shifts of each generator.

    References:
        Aydin, Siap and Ray-Chaudhuri, "The structure of 1-generator quasi-twisted codes and new linear codes", 2001.

    Examples:
        >>> import ctdb
        >>> golay = ctdb.circulant_code(2, 12, ["1", "0o573"])
        >>> golay.length, golay.dimension, golay.minimum_distance()
        (24, 12, 8)
        >>> ctdb.circulant_code(3, 2, [[1, 0], [1, 1]], constant=-1).generators.tolist()
        [[1, 0, 1, 1], [0, 1, 2, 1]]
        >>> ctdb.circulant_code(2, 7, [["x + 1", "1"], ["0", "x^3 + x + 1"]]).dimension
        10
    """
    field = field_of(q)
    check_integer("the size m of a circulant", m, 1)
    constant = as_constant(field, constant)
    generators = _generators(field, m, polynomials)
    n = m * len(generators[0])
    check_shape(m * len(generators), n)
    first_rows = _first_rows(field, m, generators, constant)
    # Shift i of a block is the window that starts i places before the block itself.
    doubled = np.concatenate([field.multiply(constant, first_rows), first_rows], axis=2)
    shifts = np.lib.stride_tricks.sliding_window_view(doubled, m, axis=2)[:, :, m:0:-1]
    code = LinearCode(q, shifts.transpose(0, 2, 1, 3).reshape(-1, n))
    return _prove_block_bound(code, first_rows[0], constant) if len(generators) == 1 else code


def _base_row(row: object) -> list[list[int]]:
    """A row of a base matrix, as the list of the shifts in each of its blocks."""
    if isinstance(row, str):
        row = [int(word) if re.fullmatch(r"-?[0-9]{1,18}", word) else word for word in row.replace(",", " ").split()]
    blocks = []
    for entry in as_list("each row of shifts", row):
        listed = entry if isinstance(entry, list) else [entry]
        whole = [int(shift) if isinstance(shift, float) and shift.is_integer() else shift for shift in listed]
        blocks.append([shift for shift in whole if check_integer("a shift", shift, -1) >= 0])
    return blocks


@constructor("quasi_cyclic_ldpc_code([[0, 0, 0, -1], [0, 1, 3, 2]], 5)")
def quasi_cyclic_ldpc_code(shifts: Rows, size: int) -> LinearCode:
    """The binary quasi-cyclic LDPC code whose parity checks are lifted from a base matrix of shifts.

    Each entry of the base matrix becomes a square block of the parity-check matrix. The entry -1 is the zero block.
    An entry s >= 0 is the identity shifted right by s, so that its row i has a one in column i + s modulo `size`.

    - n is `size` times the number of columns of the base matrix.
    - n - k is at most `size` times the number of its rows.

    Args:
        shifts: The base matrix. An entry may also be a list of shifts, for the sum of their blocks.
        size: The size of a block, which standards call the lifting size or the expansion factor Z.

    Returns:
        The code, which keeps its sparse checks.

    References:
        Fossorier, "Quasi-cyclic low-density parity-check codes from circulant permutation matrices", 2004.

    Examples:
        >>> import ctdb
        >>> tanner = ctdb.quasi_cyclic_ldpc_code([[1, 2, 4, 8, 16], [5, 10, 20, 9, 18], [25, 19, 7, 14, 28]], 31)
        >>> tanner.length, tanner.dimension
        (155, 64)
    """
    check_integer("the size of a block", size, 1)
    base = [_base_row(row) for row in as_list("shifts", shifts)]
    widths = sorted({len(row) for row in base})
    if len(widths) != 1:
        raise InputError(f"shifts must be a matrix whose rows have one length, not the lengths {brief(widths)}")
    n = widths[0] * size
    check_sparse_shape(len(base) * size, n)
    largest = max((shift for row in base for block in row for shift in block), default=0)
    if largest >= size:
        _log.warning("The shift %d is not below the size of a block, %d. Shifts are taken modulo it.", largest, size)
    counts = Counter((i, j, s % size) for i, row in enumerate(base) for j, block in enumerate(row) for s in block)
    circulants = [circulant for circulant, count in counts.items() if count % 2]  # two equal ones cancel
    if len(circulants) * size > MAX_SPARSE_WEIGHT:
        check_shape(len(base) * size, n)
    block_rows, block_columns, offsets = np.array(circulants, np.int32).reshape(-1, 3).T[:, :, None]
    places = np.arange(size, dtype=np.int32)
    rows = block_rows * size + places
    columns = block_columns * size + (places + offsets) % size
    checks = SparseMatrix.of_entries((len(base) * size, n), rows.ravel(), columns.ravel(), 1)
    return LinearCode._of_space(space_of_checks(field_of(2), checks))
