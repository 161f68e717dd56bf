"""Cyclic, constacyclic and BCH codes, which are ideals of GF(q)[x] / (x^n - c).

Coordinate i of a word is its coefficient of x^i.
"""

import logging
from collections.abc import Iterable, Mapping
from math import gcd
from typing import Any

import numpy as np

from ctdb.algebra import cyclotomy, notations, shifts, univariate
from ctdb.algebra.fields import Field, Symbols, field_of
from ctdb.algebra.notations import Univariate
from ctdb.algebra.symbols import Symbol, as_integers, as_symbol
from ctdb.codes.constructors import constructor
from ctdb.codes.linear import LinearCode
from ctdb.codes.zeros.bch_bound import prove_by_zeros
from ctdb.errors import InputError, brief
from ctdb.limits import check_integer, check_shape


def as_constant(field: Field, constant: Symbol) -> int:
    """Read a caller's constant for a constacyclic shift, which is a non-zero symbol."""
    if symbol := as_symbol(field, constant):
        return symbol
    raise InputError("the constant must not be 0; the constant 1 gives plain cyclic shifts")


def code_of_multiples(field: Field, n: int, polynomial: Symbols) -> LinearCode:
    """The code of the multiples of degree below n of a polynomial g with g(0) != 0. Its given rows are g, xg, ..."""
    code = LinearCode._of_space(shifts.multiples(field, n, polynomial))
    if code.dimension:  # The rows are a view of one array.
        code._given = np.lib.stride_tricks.sliding_window_view(np.pad(polynomial, code.dimension - 1), n)[::-1]
    return code


def code_of_generator(field: Field, n: int, generator: Symbols, constant: int) -> LinearCode:
    """The code whose generator polynomial divides x^n - constant, with the bounds that its zeros prove."""
    return prove_by_zeros(code_of_multiples(field, n, generator), shifts.ShiftStructure(field, n, generator, constant))


def cyclic_code_with_zeros(field: Field, n: int, zeros: set[int]) -> LinearCode:
    """The largest cyclic code, of a length prime to q, whose words vanish at z^j for each j in `zeros`."""
    check_shape(sum(len(c) for c in cyclotomy.cyclotomic_cosets(field.q, n) if zeros.isdisjoint(c)), n)
    factors = [f.polynomial for f in cyclotomy.binomial_factors(field, n, 1) if not zeros.isdisjoint(f.coset)]
    return code_of_generator(field, n, univariate.product(field, factors), 1)


@constructor('constacyclic_code(3, 10, "x^4 + x^3 + 2*x + 1", -1)')
def constacyclic_code(q: int, n: int, polynomial: Univariate, constant: Symbol) -> LinearCode:
    """The constacyclic code of the multiples of a polynomial modulo x^n - constant.

    With a word (c_0, ..., c_(n-1)) it contains (constant * c_(n-1), c_0, ..., c_(n-2)). Coordinate i is the
    coefficient of x^i. The generator polynomial g is the gcd of the given polynomial and x^n - constant.

    Args:
        q: The order of the field.
        n: The length.
        polynomial: A polynomial, in any notation that `cyclic_code` takes. It need not divide x^n - constant.
        constant: A non-zero symbol. The constant 1 gives a cyclic code, and -1 a negacyclic code.

    Returns:
        The [n, n - deg g] code. Its distance is at least the BCH, Hartmann-Tzeng and Roos bounds.

    References:
        Berlekamp, Algebraic Coding Theory, 1968.

    Examples:
        >>> import ctdb
        >>> code = ctdb.constacyclic_code(3, 10, "x^4 + x^3 + 2*x + 1", -1)
        >>> code.dimension, code.minimum_distance()
        (6, 4)
    """
    field = field_of(q)
    check_shape(0, n)
    constant = as_constant(field, constant)
    terms = notations.as_univariate(field, polynomial)
    remainder = notations.residue(field, terms, n, constant)
    generator = univariate.gcd(field, univariate.binomial(field, n, constant), remainder)
    if len(generator) - 1 < notations.degree_of(terms):
        logging.getLogger("ctdb").warning(
            "%s does not divide x^%d - %d, so the code is that of their gcd, which has the degree %d."
            " For the multiples of the polynomial itself, as in a CRC, use polynomial_code.",
            *("The polynomial" if isinstance(polynomial, int) else brief(polynomial), n, constant, len(generator) - 1),
        )
    return code_of_generator(field, n, generator, constant)


def _field_of_polynomial(given: Mapping[str, Any]) -> Field:
    """The field of a galois object among the arguments of `cyclic_code`. As zeros, it would be read as exponents."""
    if given["polynomial"] is None:
        raise InputError("zeros are the exponents j of the roots z^j, as integers, and not the field's elements")
    return field_of(given["q"])


@constructor('cyclic_code(2, 7, "x^3 + x + 1")', symbol_field=_field_of_polynomial, by_position="polynomial")
def cyclic_code(q: int, n: int, polynomial: Univariate | None = None, zeros: Iterable[int] | None = None) -> LinearCode:
    """The cyclic code of the multiples of a polynomial modulo x^n - 1, or the one with given zeros.

    It contains every cyclic shift of each of its words. Coordinate i is the coefficient of x^i. The generator
    polynomial g is the gcd of the given polynomial and x^n - 1. So the code of a CRC, whose polynomial seldom divides
    x^n - 1, is not this one but `polynomial_code`.

    Args:
        q: The order of the field.
        n: The length. It must be prime to q if `zeros` are given.
        polynomial: Text in any one letter, a list of coefficients from the constant up, or a `galois.Poly`. Over GF(2)
            it may be an integer, or text with `0b`, `0o` or `0x`, in which bit i is the coefficient of x^i.
            Over another field an integer is a constant.
        zeros: In place of a polynomial, exponents j such that every word vanishes at z^j. Here z is the root of order
            n that `bch_code` uses. The conjugates q j, q^2 j, ... are added.

    Returns:
        The [n, n - deg g] code. Its distance is at least the BCH, Hartmann-Tzeng and Roos bounds.

    References:
        Huffman and Pless, Fundamentals of Error-Correcting Codes, chapter 4.

    Examples:
        >>> import ctdb
        >>> ctdb.cyclic_code(2, 7, "x^3 + x + 1")
        <[7, 4, 3] cyclic code over GF(2)>
        >>> ctdb.cyclic_code(2, 17, zeros=[1]).distance_bounds
        Result(lower=5, upper=5, method='Hartmann-Tzeng bound')
    """
    if polynomial is not None and zeros is None:
        return constacyclic_code(q, n, polynomial, 1)
    if polynomial is not None or zeros is None:
        raise InputError("give exactly one of polynomial and zeros")
    field = _field_prime_to(q, n)
    return cyclic_code_with_zeros(field, n, {j % n for j in as_integers("zeros", zeros)})


def check_bch_parameters(q: int, n: int, designed_distance: int) -> None:
    """Check the length and the designed distance of a BCH code, cyclic or constacyclic."""
    check_shape(0, n)
    if gcd(n, q) != 1:
        raise InputError(f"a BCH code's length must be prime to q = {q}, not {n}; see extend and cyclic_code")
    check_integer("the designed distance", designed_distance, 1, n)


def _field_prime_to(q: int, n: int) -> Field:
    """GF(q), after a check that some extension of it has a root of order n."""
    field = field_of(q)
    check_shape(0, check_integer("n", n))
    if gcd(n, field.q) != 1:
        raise InputError(f"no extension of {field} has a root of order {n}: n must be prime to q")
    return field


def cyclotomic_cosets(q: int, n: int) -> list[list[int]]:
    """List the q-cyclotomic cosets modulo n, which are the sets {j, q j, q^2 j, ...}.

    They match the irreducible factors of x^n - 1 over GF(q). The zeros of a cyclic code are a union of them.

    Args:
        q: The order of the field.
        n: The length, which must be prime to q.

    Returns:
        The cosets, each as j, q j, q^2 j, ... from its least member j, in the order of those members.

    References:
        Huffman and Pless, Fundamentals of Error-Correcting Codes, section 4.1.

    Examples:
        >>> import ctdb
        >>> ctdb.cyclotomic_cosets(2, 15)
        [[0], [1, 2, 4, 8], [3, 6, 12, 9], [5, 10], [7, 14, 13, 11]]
    """
    return [list(coset) for coset in cyclotomy.cyclotomic_cosets(_field_prime_to(q, n).q, int(n))]


@constructor("bch_code(2, 15, 5)")
def bch_code(q: int, n: int, designed_distance: int, offset: int = 1) -> LinearCode:
    """The BCH code: the largest cyclic code whose zeros include designed_distance - 1 consecutive powers of a root.

    Those zeros are z^offset, z^(offset + 1), ..., where z has order n. Let GF(q^m) be the smallest field that has such
    a root. If q^m <= 65,536, then z = a^((q^m - 1)/n) for that field's primitive element a.

    - k >= n - m (designed_distance - 1).
    - d >= designed_distance. The code records what all its zeros prove, which may be more.

    Args:
        q: The order of the field.
        n: The length, which must be prime to q.
        designed_distance: The designed distance, from 1 to n.
        offset: The exponent of the first zero. The default gives a narrow-sense code.

    Returns:
        The cyclic code. Coordinate i is the coefficient of x^i.

    References:
        Huffman and Pless, Fundamentals of Error-Correcting Codes, section 5.1.

    Examples:
        >>> import ctdb
        >>> ctdb.bch_code(2, 15, 5)
        <[15, 7, 5] BCH code over GF(2)>
        >>> ctdb.bch_code(2, 23, 3)
        <[23, 12, 5..7] BCH code over GF(2)>
    """
    field = field_of(q)
    check_bch_parameters(q, n, designed_distance)
    return cyclic_code_with_zeros(field, n, {(offset + i) % n for i in range(designed_distance - 1)})
