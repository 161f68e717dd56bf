"""Building the code that a recipe names."""

import copy
from collections.abc import Callable
from typing import Any

from ctdb.algebra.cut_off import check_cut_off
from ctdb.codes.construction import Construction
from ctdb.codes.constructors import all_constructors
from ctdb.codes.linear import LinearCode
from ctdb.codes.methods.common import Code
from ctdb.codes.recipe_parser import parse
from ctdb.errors import InputError, brief

Lookup = Callable[[str], Code]


def build(recipe: str, stored: Lookup | None = None) -> LinearCode | Any:
    """Build the code of a recipe that ctdb wrote. `typed_recipes.build` is for a user's, and describes both."""
    return _build_value(parse(recipe, all_constructors()), stored)


def _build_value(value: Any, stored: Lookup | None) -> Any:
    """A parsed value with each call in it replaced by its code."""
    if isinstance(value, list):
        return [_build_value(item, stored) for item in value]
    if not isinstance(value, Construction):
        return value
    if value.name == "stored":
        return _look_up(value, stored)
    arguments = [_build_value(item, stored) for item in value.arguments]
    keywords = {name: _build_value(item, stored) for name, item in value.keywords.items()}
    check_cut_off()
    return all_constructors()[value.name].function(*arguments, **keywords)


def _look_up(call: Construction, stored: Lookup | None) -> Code:
    """The code of `stored(...)`. Its recipe has the whole label, as a name or prefix may come to mean another code."""
    if call.keywords or [type(argument) for argument in call.arguments] != [str]:
        raise InputError('stored takes one label or name, in quotes: stored("LABEL")')
    if stored is None:
        raise InputError(f"stored({brief(call.arguments[0])}) needs a database: use Database.build")
    code = copy.copy(stored(call.arguments[0]))
    code._construction = Construction("stored", (code.label,))
    return code
