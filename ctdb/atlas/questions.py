"""The two questions that the atlas answers: `best`, for the code of one cell, and `table`, for many cells."""

from __future__ import annotations

import functools
import logging
from collections.abc import Callable
from typing import TYPE_CHECKING

from ctdb.algebra.fields import field_of
from ctdb.atlas import cells, sources
from ctdb.atlas.answers import Best, QuantumCell, TableCell
from ctdb.atlas.steps import NumberedSteps
from ctdb.bounds.tables import Tables
from ctdb.codes.interface import with_known
from ctdb.kinds import LINEAR, CodeTable, in_brackets
from ctdb.store.queries import Range
from ctdb.store.records import Details

if TYPE_CHECKING:
    from ctdb.codes.methods.common import Code

_log = logging.getLogger("ctdb")


def table(tables: Tables, q: int, n: Range, k: Range, only_open: bool = False) -> list[TableCell]:
    """The bounds and the distance built in each cell of two ranges, as `Database.table` documents."""
    q = field_of(q).q
    tables.refresh()
    wanted = cells.in_ranges(n, k, tables.longest(q), CodeTable(q, tables.kind).least_k)
    atlas = sources.shared_atlas(tables.file, q, tables.kind)
    make = TableCell if tables.kind == LINEAR else QuantumCell
    found = []
    for cell in wanted:
        d_built = atlas.d_built(*cell)
        bounds = tables.bounds(q, *cell).with_built(d_built)
        found.append(make(q, *cell, bounds.lower, bounds.upper, d_built, bounds.source, bounds.is_tabulated))
    return [cell for cell in found if not only_open or max(cell.table_lower, cell.d_built) < cell.table_upper]


def best(
    tables: Tables,
    q: int,
    n: int | None,
    k: int | None,
    d: int | None,
    *,
    load: Callable[[str], Code],
    describe: Callable[[Code], tuple[Details, bool]],
    online: bool,
) -> Best:
    """Build the best code with two of n, k and d as given, as `Database.best` documents.

    `load` gives a stored code by its label.
    `describe` gives the details of the code built and whether it is stored, after saving it if that is wanted.
    """
    from ctdb.atlas import building

    q = field_of(q).q
    tables.refresh()
    which = CodeTable(q, tables.kind)
    plan = cells.plan_for(which, n, k, d, functools.partial(sources.shared_atlas, tables.file))
    code, plan = building.build(plan, load)
    if online and plan.k >= which.least_k:
        from ctdb.bounds.online import import_cell

        import_cell(tables, q, plan.n, plan.k, sources.distances_built(tables.file, tables.kind))
    if d is not None and (better := cells.better_in_tables(tables, q, plan, d, by_length=n is None)):
        _log.info("The tables know a %s code, which ctdb cannot build.", in_brackets(tables.kind, *better))
    numbered = NumberedSteps(tables.file)
    numbered.add_plan(plan)
    recipe = str(numbered.stored_recipes.standalone(plan.call))
    bounds = tables.bounds(q, plan.n, plan.k).with_built(plan.d)
    details, is_stored = describe(code)
    conclusion = None if d is None else cells.conclusion(tables, plan, d, by_length=n is None)
    cell = q, plan.n, plan.k, bounds.lower, bounds.upper, bounds.source
    return Best(*cell, details, recipe, numbered.steps, is_stored, conclusion)


def code_of(answer: Best, load: Callable[[str], Code]) -> Code:
    """The code of an answer, rebuilt from its recipe, with the results that the answer holds."""
    from ctdb.store.loading import rebuild

    code = rebuild(answer.label, answer.recipe, load)
    return with_known(code, dict(answer.code.invariants))
