"""How a family passes its theorems to the invariants.

A constructor puts a function in `code._theorems` for each invariant that it has a formula for. Nothing is evaluated
until that invariant is wanted. Then `proved` gives the results to start from, for a code in memory, for a stored code
and for the verifier alike. A theorem whose hypothesis shows in the matrix, such as Gleason's, is in the invariant.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

from ctdb.errors import TooExpensive
from ctdb.invariants.closed_forms.hierarchies import cartesian_hierarchy, dual_hierarchy
from ctdb.invariants.closed_forms.quadrics import second_order_weights
from ctdb.invariants.macwilliams import dual_weights
from ctdb.invariants.registry import TRAITS
from ctdb.limits import MAX_ENTRIES
from ctdb.runtime.result import NOTHING, Result, tighten

if TYPE_CHECKING:
    from ctdb.codes.methods.invariants import InvariantMethods

Theorem = Callable[[], Result]

_HIERARCHY = "weight-hierarchy"
_WEIGHTS = "weight-distribution"
_DUAL_DISTANCE = "dual-distance"


def _cartesian_hierarchy(sizes: list[int], degree: int) -> Result:
    return Result.exact(cartesian_hierarchy(sizes, degree), "formula for Reed-Muller and Cartesian codes")


def _second_order_weights(q: int, m: int) -> Result:
    return Result.exact(second_order_weights(q, m), "formula for second-order Reed-Muller codes")


def _by_wei_duality(n: int, theorem: Theorem) -> Result:
    result = theorem()
    return Result.exact(dual_hierarchy(n, result.value), f"{result.method}, and Wei duality")


def _by_macwilliams(q: int, theorem: Theorem) -> Result:
    result = theorem()
    return Result.exact(dual_weights(q, result.value), f"{result.method}, and MacWilliams")


def of_cartesian_code(sizes: list[int], degree: int) -> dict[str, Theorem]:
    """The theorems on the Cartesian code of a degree, on sets of these sizes."""
    return {_HIERARCHY: partial(_cartesian_hierarchy, sizes, degree)}


def of_reed_muller_code(q: int, m: int, degree: int) -> dict[str, Theorem]:
    """The theorems on a Reed-Muller code."""
    theorems = of_cartesian_code([q] * m, degree)
    second_order = partial(_second_order_weights, q, m)
    if degree == 2:
        theorems[_WEIGHTS] = second_order
    elif m * (q - 1) - 1 - degree == 2:
        theorems[_WEIGHTS] = partial(_by_macwilliams, q, second_order)
    return theorems


def of_dual(code: InvariantMethods) -> dict[str, Theorem]:
    """The theorems on the dual that follow from those on a code."""
    transforms = {_HIERARCHY: partial(_by_wei_duality, code.n), _WEIGHTS: partial(_by_macwilliams, code.q)}
    return {name: partial(transforms[name], theorem) for name, theorem in code._theorems.items()}


def proved(code: InvariantMethods, names: Iterable[str]) -> dict[str, Result]:
    """What theorems prove about these invariants of a code. The dual distance has the theorem of the dual's family."""
    results = {}
    for name in names:
        if name in code._theorems:
            results[name] = code._theorems[name]()
        elif name == _DUAL_DISTANCE and (code.n - code.k) * code.n <= MAX_ENTRIES:
            with suppress(TooExpensive):  # a code that is held by its sparse checks gives no dual
                results[name] = code.dual().distance_bounds
    return results


def wanted_for(invariants: Iterable[str], known: dict[str, Result]) -> list[str]:
    """The invariants that these start from, that a family may have a theorem on, and that are not yet exact."""
    starts = dict.fromkeys(TRAITS[name].starts_from for name in invariants if name in TRAITS)
    return [name for name in starts if name and not known.get(name, NOTHING).is_exact]


def apply(code: InvariantMethods, invariants: Iterable[str], known: dict[str, Result]) -> dict[str, Result]:
    """Tighten `known` by the theorems that these invariants start from, and return the results that they bear on."""
    results = proved(code, wanted_for(invariants, known))
    results = {name: tighten(name, known.get(name), result) for name, result in results.items()}
    known.update(results)
    return results
