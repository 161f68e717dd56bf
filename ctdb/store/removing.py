"""Deleting codes, and rewriting the recipes that refer to them."""

from __future__ import annotations

import logging
from collections.abc import Collection
from typing import TYPE_CHECKING

import sqlalchemy as sa

from ctdb.codes.interface import matrix_construction
from ctdb.codes.labels import replace_stored, stored_labels
from ctdb.invariants.registry import OF_CHECKS
from ctdb.store import finding
from ctdb.store.file import DatabaseFile, batches
from ctdb.store.records import ATLAS
from ctdb.store.schema import claims, codes, invariants, names, notes, origins

if TYPE_CHECKING:
    from ctdb.codes.methods.common import Code

_log = logging.getLogger("ctdb")


def remove(file: DatabaseFile, labels: Collection[str]) -> None:
    """Delete codes. In other recipes, each `stored("LABEL")` of a deleted code is replaced by a recipe for it.

    A user's code that is also an atlas code is not deleted but returned to the atlas, since other codes rest on it.
    """
    replacements: dict[str, str] = {}
    # Making a replacement needs arithmetic, so it is done between transactions, until none is lacking.
    while True:
        with file.writing() as connection:
            atlas_rows = _also_in_atlas(connection, labels)
            deleted = set(labels).difference(row.label for row in atlas_rows)
            dependents = _dependent_recipes(connection, deleted)
            lacking = set().union(*dependents.values()).difference(replacements)
            if not lacking:
                for dependent in dependents:
                    recipe = replace_stored(dependent.recipe, replacements.get)
                    connection.execute(origins.update().where(origins.c.id == dependent.id), {"recipe": recipe})
                for batch in batches(deleted):
                    connection.execute(codes.delete().where(codes.c.label.in_(batch)))
                for row in atlas_rows:
                    _return_to_atlas(connection, row)
                break
        from ctdb.store.loading import Loader

        loader = Loader(file)
        replacements.update((label, _standalone_recipe(loader.with_structure(label))) for label in lacking)
        for dependent in dependents:
            if not dependent.mine:
                # Loading stores an atlas code's matrix. That marks it as used, so its recipe may change.
                loader.matrix_only(dependent.label)
    for label in replacements:
        _log.info("The recipes that referred to %s now hold its own recipe or matrix.", label)
    for row in atlas_rows:
        _log.info("%s stays as a code of the atlas. Removing it again deletes that too.", row.label)


def _also_in_atlas(connection: sa.Connection, labels: Collection[str]) -> list[finding.Row]:
    """Return those of the user's codes that have the atlas among their origins, with the first family that it gave."""
    select = sa.select(codes.c.id, codes.c.label, origins.c.family, sa.func.min(origins.c.id)).join(origins)
    select = select.where(codes.c.mine, origins.c.kind == ATLAS).group_by(codes.c.id)
    return [row for batch in batches(labels) for row in connection.execute(select.where(codes.c.label.in_(batch)))]


def _return_to_atlas(connection: sa.Connection, row: finding.Row) -> None:
    """Remove the user's origins, names, notes and claims from a code, and keep its results.

    Those that depend on the user's checks go too.
    """
    connection.execute(invariants.delete().where(invariants.c.code_id == row.id, invariants.c.name.in_(OF_CHECKS)))
    connection.execute(origins.delete().where(origins.c.code_id == row.id, origins.c.kind != ATLAS))
    for table in (names, notes, claims):
        connection.execute(table.delete().where(table.c.code_id == row.id))
    connection.execute(codes.update().where(codes.c.id == row.id).values(name=None, mine=False, family=row.family))


def _dependent_recipes(connection: sa.Connection, deleted: set[str]) -> dict[finding.Row, set[str]]:
    """Map each origin whose recipe refers to deleted codes, and whose own code stays, to those labels."""
    select = sa.select(origins.c.id, origins.c.recipe, codes.c.label, codes.c.mine).join(codes)
    rows = connection.execute(select.where(origins.c.recipe.contains('stored("')))
    named = {row: deleted.intersection(stored_labels(row.recipe)) for row in rows}
    return {row: parents for row, parents in named.items() if parents and row.label not in deleted}


def _standalone_recipe(code: Code) -> str:
    """Return a recipe that needs no database: the code's own if it is such, and otherwise its matrix."""
    return str(matrix_construction(code)) if stored_labels(code.recipe) else code.recipe
