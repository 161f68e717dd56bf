"""What ctdb's other packages may read of a code, and how they add to what it knows.

These are functions and not members, so that they stay out of the public surface of `LinearCode`.
`ctdb.codes.assembly` makes a code from such parts.
"""

from __future__ import annotations

import copy
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar

from ctdb.codes.standing.rules import Parameters
from ctdb.runtime.result import Result, tighten

if TYPE_CHECKING:
    from ctdb.algebra.fields import Symbols
    from ctdb.algebra.subspaces import Subspace
    from ctdb.codes.alternant import Alternant
    from ctdb.codes.construction import Construction
    from ctdb.codes.methods.base import CodeBase
    from ctdb.codes.methods.common import Code
    from ctdb.codes.standing.database_view import DatabaseView
    from ctdb.runtime.job import Job

AnyCode = TypeVar("AnyCode", bound="Code")


def space_of(code: Code) -> Subspace:
    """The code's subspace, with its checks as given."""
    return code._space


def known_of(code: Code) -> Mapping[str, Result]:
    """The results that are known so far, by the name of their invariant."""
    return code._known


def parameters_of(code: Code) -> Parameters:
    """The code's q, n, k and the bounds on d that are proved so far."""
    bounds = code.distance_bounds
    return Parameters(code.q, code.n, code.k, bounds.lower, bounds.upper, code._space.kind)


def construction_of(code: Code) -> Construction | None:
    """The call that made the code, or None if it was made from a matrix."""
    return code._construction


def matrix_construction(code: Code) -> Construction:
    """A call that spells out the code's matrix, and so refers to no other code."""
    return code._matrix_construction()


def given_rows_of(code: Code) -> Symbols | None:
    """The spanning rows as they were given, if there were any. A quantum code's are its subspace's `given_checks`."""
    return code._given


def alternant_of(code: CodeBase) -> Alternant | None:
    """The parity checks in alternant form, if the code's family has them."""
    return code._alternant


def job_on(code: Code, job: Job) -> Job:
    """A job with the same limits, which starts from the code's results and adds to them."""
    return replace(job, known=code._known)


def exact_value(code: Code, invariant: str) -> Any:
    """Compute an invariant with no time limit, and return its value. Mere bounds are an error."""
    return code._exact_value(invariant)


def with_known(code: AnyCode, known: dict[str, Result]) -> AnyCode:
    """A copy of a code that keeps its results in `known`."""
    twin = copy.copy(code)
    twin._known = known
    return twin


def with_construction(code: AnyCode, construction: Construction) -> AnyCode:
    """A copy of a code whose recipe is this call. The caller vouches that the call makes the code."""
    twin = copy.copy(code)
    twin._construction = construction
    return twin


def with_database(code: AnyCode, view: DatabaseView) -> AnyCode:
    """A copy of a code that is compared with the tables and the claims of this database."""
    twin = copy.copy(code)
    twin._database = view
    return twin


def learn(code: Code, name: str, result: Result) -> None:
    """Tighten what the code knows of an invariant by a result that has been proved for it."""
    code._known[name] = tighten(name, code._known.get(name), result)


def learn_distance(
    code: CodeBase, lower: int, theorem: str, witness: Symbols | None = None, by_search: bool = False
) -> None:
    """Record that `theorem` proves d >= lower. The witness is checked to be a codeword, and bounds d from above."""
    code._by_theorem(lower, theorem, witness, by_search)
