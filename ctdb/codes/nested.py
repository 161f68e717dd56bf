"""The least weight outside a subcode, and the distance of a CSS quantum code."""

from __future__ import annotations

import functools
from dataclasses import replace

from ctdb.algebra.subspaces import Subspace
from ctdb.codes.derived.compatibility import check_same_space
from ctdb.codes.linear import LinearCode, as_linear
from ctdb.errors import InputError, argument
from ctdb.invariants.distance.relative import NestedPair, lesser, prove_css
from ctdb.runtime.job import Job
from ctdb.runtime.result import Result


def relative_distance(
    code: LinearCode,
    subcode: LinearCode,
    *,
    time_limit: float | None = None,
    threads: int | None = None,
    memory: int | None = None,
    scheduler: str | None = None,
) -> Result:
    """Compute the least weight of a codeword that is not in a given subcode.

    It is the first relative generalized Hamming weight of the pair, and is at least the code's minimum distance.
    If the time limit or Ctrl-C stops the work, the result holds the bounds that are proved so far, and the next call
    goes on from there.

    Args:
        code: The larger code.
        subcode: A code inside it, of smaller dimension.
        time_limit: The most seconds to spend. By default there is no limit.
        threads: The number of threads. By default every core is used.
        memory: The most bytes to use for tables. The default is 2 GiB.
        scheduler: The address of a Dask scheduler whose workers share the search.

    Returns:
        A `Result`. Its witness is a word of `code` outside `subcode`, whose weight is the upper bound.

    References:
        Luo, Mitrpant, Vinck and Chen, "Some new characters on the wire-tap channel of type II", 2005.

    Examples:
        >>> import ctdb
        >>> code = ctdb.LinearCode(2, ["110000", "001111"])
        >>> result = ctdb.relative_distance(code, ctdb.LinearCode(2, ["110000"]))
        >>> result.value, result.witness
        (4, [0, 0, 1, 1, 1, 1])
    """
    check_nested(code, subcode)
    return _pair(code, subcode._space, Job.start(time_limit, threads, memory, scheduler)).work()


def css_distance(
    x: LinearCode,
    z: LinearCode,
    *,
    time_limit: float | None = None,
    threads: int | None = None,
    memory: int | None = None,
    scheduler: str | None = None,
) -> Result:
    """Compute the distance of the CSS quantum code of two codes, each of which contains the dual of the other.

    The quantum code has length n and dimension k = dim x + dim z - n. Its distance is the lesser of the least weight
    of x outside dual(z), and the least weight of z outside dual(x). For stabilizer matrices HX and HZ, x is the code
    with the parity checks HZ, and z is the code with the parity checks HX.
    If the work is stopped, the result holds proved bounds, and the next call goes on from there.

    Args:
        x: A code that contains the dual of `z`, and is larger.
        z: The other code.
        time_limit: The most seconds to spend. By default there is no limit.
        threads: The number of threads. By default every core is used.
        memory: The most bytes to use for tables. The default is 2 GiB.
        scheduler: The address of a Dask scheduler whose workers share the search.

    Returns:
        A `Result`. Its witness is a logical operator whose weight is the upper bound: a word of x outside dual(z), or
        a word of z outside dual(x).

    References:
        Calderbank and Shor, "Good quantum error-correcting codes exist", 1996.
        Steane, "Multiple-particle interference and quantum error correction", 1996.

    Examples:
        >>> import ctdb
        >>> hamming = ctdb.hamming_code(2, 3)
        >>> ctdb.css_distance(hamming, hamming).value  # Steane's [[7, 1, 3]] code
        3
    """
    check_css(x, z)
    job = Job.start(time_limit, threads, memory, scheduler)
    x_side = _pair(x, z._space.dual, job)
    z_side = _pair(z, x._space.dual, job)
    prove_css(x_side, z_side, both=False)
    return lesser(x_side.result, z_side.result)


def _pair(code: LinearCode, subspace: Subspace, job: Job) -> NestedPair:
    """The pair, with its results kept in the larger code."""
    record = functools.partial(code._outside.__setitem__, subspace)
    return NestedPair(code._space, subspace, replace(job, known=code._known), code._outside.get(subspace), record)


def _check_comparable(first: LinearCode, second: LinearCode) -> None:
    for code in (first, second):
        as_linear(code, "a nested pair", "both arguments must be codes")
    check_same_space(first, second)


def check_nested(code: LinearCode, subcode: LinearCode) -> None:
    """Raise an error unless `subcode` is a proper subcode of `code`."""
    _check_comparable(code, subcode)
    inside = code._space.contains(subcode._space.basis)
    if not inside.all():
        hint = ". Give the larger code first" if subcode._space.contains(code._space.basis).all() else ""
        row = int(inside.argmin())
        raise InputError(f"the codes are not nested: row {row} of the subcode's generator is not in the code{hint}")
    if code == subcode:
        raise InputError("the subcode is the whole code, so no word lies outside it")


def check_dual_inside(x: LinearCode, z: LinearCode) -> None:
    """Raise an error unless dual(z) lies in x. Then dual(x) lies in z."""
    _check_comparable(x, z)
    if not x._space.contains(z._space.dual.basis).all():
        hint = ""
        if x._space.dual.contains(z._space.basis).all():
            hint = ". These two are orthogonal: if they are HX and HZ, read them as parity checks"
            hint += f" ({argument(parity_check=True)})"
        raise InputError(f"the codes are not nested: a CSS code needs the dual of Z inside X{hint}")


def check_css(x: LinearCode, z: LinearCode) -> None:
    """Raise an error unless dual(z) is a proper subcode of x."""
    check_dual_inside(x, z)
    if x.dimension + z.dimension == x.length:
        raise InputError("X is the dual of Z, so the quantum code has k = 0 and no logical operator to weigh")
