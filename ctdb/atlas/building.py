"""Building the code that a plan describes.

A plan's bound on the distance holds at whichever places it shortens or punctures.
Here the places are chosen so that a word of minimum weight survives, and loses just as much weight as the bound does.
So if the parent's distance is exact, the derived code's is too.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ctdb.algebra import matrices
from ctdb.algebra.fields import Indices
from ctdb.algebra.randomness import Stream
from ctdb.atlas.plans import CodePlan
from ctdb.codes import recipes
from ctdb.codes.construction import rows_in_recipe
from ctdb.codes.constructors import all_constructors
from ctdb.codes.interface import learn_distance, space_of
from ctdb.codes.linear import LinearCode
from ctdb.codes.methods.common import Code
from ctdb.errors import ContradictionError
from ctdb.kinds import in_brackets

_MOST_ROWS = 1500
_MOST_OPERATIONS = 10**7


def _look_for_a_witness(code: LinearCode) -> None:
    """Lower the code's upper bound on d with the lightest rows of a few random systematic generator matrices.

    This is too little work to be worth loading the distance algorithms.
    """
    space = space_of(code)
    stream = Stream("witness", code.length, code.dimension)
    for _ in range(min(_MOST_ROWS // space.k, _MOST_OPERATIONS // (space.k**2 * space.n), 50)):
        if code.distance_bounds.is_exact:
            return
        rows, _ = matrices.systematic_on(space.field, space.basis, stream.permutation(space.n))
        learn_distance(code, 0, "none", rows[np.argmin(np.count_nonzero(rows, axis=1))])


def _as_argument(places: Indices) -> Sequence[int]:
    """Places as a recipe names them: a range if they are consecutive, and otherwise a list."""
    listed: list[int] = sorted(places.tolist())
    is_run = len(listed) > 2 and listed[-1] - listed[0] + 1 == len(listed)
    return range(listed[0], listed[-1] + 1) if is_run else listed


def _places(plan: CodePlan, parent: LinearCode) -> Sequence[int]:
    """Where to puncture or shorten the parent.

    Puncturing is inside the witness's support. Shortening is at independent places, outside that support if possible.
    """
    count = parent.length - plan.n
    in_support = np.array(parent.distance_bounds.witness) != 0
    if plan.name == "puncture":
        return _as_argument(np.flatnonzero(in_support)[-count:])
    pivots = space_of(parent).pivots[~in_support[space_of(parent).pivots]]
    if len(pivots) < count:
        order = np.argsort(in_support, kind="stable")
        _, pivots = matrices.systematic_on(space_of(parent).field, space_of(parent).basis, order)
    return _as_argument(pivots[:count])


def _arguments(plan: CodePlan, parent: Code) -> tuple[Any, ...]:
    """The arguments of a step, chosen so that the parent's witness survives."""
    if isinstance(parent, LinearCode):
        return (_places(plan, parent),) if plan.name in ("shorten", "puncture") else plan.arguments
    word = parent.distance_bounds.witness
    keep = rows_in_recipe(parent.q, [word])
    if plan.name in ("quantum_puncture", "quantum_puncture_pure"):
        support = np.flatnonzero(np.reshape(word, (2, -1)).any(axis=0))
        return _as_argument(support[plan.n - parent.n :]), *keep * (plan.name == "quantum_puncture")
    return *plan.arguments, *keep * (plan.name == "quantum_subcode")


def build(plan: CodePlan, load: Callable[[str], Code]) -> tuple[Code, CodePlan]:
    """The plan's code, and the plan with the places that were chosen. `load` gives a stored code by its label."""
    done: dict[str, tuple[Code, CodePlan]] = {}

    def carry_out(plan: CodePlan) -> tuple[Code, CodePlan]:
        if plan.name == "subcode":  # the shortening below it is at independent places, so the dimension is right
            return carry_out(plan.parts[0])
        if (recipe := plan.recipe) not in done:
            done[recipe] = _step(plan, [carry_out(part) for part in plan.parts], load)
        return done[recipe]

    return carry_out(plan)


def _step(plan: CodePlan, parts: list[tuple[Code, CodePlan]], load: Callable[[str], Code]) -> tuple[Code, CodePlan]:
    """Make the outermost call of a plan whose parts are built, and check that the code is as good as planned."""
    plan = replace(plan, parts=tuple(part for _, part in parts))
    parents = [code for code, _ in parts]
    if parents:
        plan = replace(plan, arguments=_arguments(plan, parents[0]))
        code = all_constructors()[plan.name].function(*parents, *plan.arguments)
    else:
        code = recipes.build(plan.recipe, load)
    if (code.n, code.k) != (plan.n, plan.k) or code.distance_bounds.lower < plan.d:
        raise ContradictionError(
            f"{plan.name} gave the {code}, not a {in_brackets(plan.kind, plan.n, plan.k, plan.d)} code"
        )
    if isinstance(code, LinearCode) and plan.k and (not parents or plan.name == "juxtapose"):
        _look_for_a_witness(code)
    return code, plan
