"""The parameters of the parts of a recipe. A recipe does not state them, so the parts are built."""

import numpy as np

from ctdb.atlas.stored_recipes import StoredRecipes
from ctdb.codes import recipes
from ctdb.codes.construction import Construction
from ctdb.codes.interface import learn, learn_distance, space_of
from ctdb.codes.linear import LinearCode
from ctdb.runtime.result import Result

_MOST_SYMBOLS = 2**17


def _distance_by_listing(code: LinearCode) -> int:
    """The least weight of a non-zero word. For a tiny code, listing them is quicker than loading the search."""
    field = space_of(code).field
    scalars = np.arange(code.q, dtype=np.uint16)[:, None]
    words = np.zeros((1, code.length), np.uint16)
    for row in space_of(code).basis:
        words = field.add(words[:, None], field.multiply(scalars, row)).reshape(-1, code.length)
    return int(np.count_nonzero(words[1:], axis=1).min())


class BuiltCodes:
    """A cache of the codes that calls make. Each has the best bound on d that is quick to prove."""

    def __init__(self, stored_recipes: StoredRecipes) -> None:
        self._stored_recipes = stored_recipes
        self._built: dict[str, LinearCode] = {}

    def code(self, call: Construction) -> LinearCode:
        text = str(call)
        if text not in self._built:
            self._built[text] = self._stored_recipes.code(call.label) if call.label else self._build(call)
        return self._built[text]

    def _build(self, call: Construction) -> LinearCode:
        parts = [self.code(part) for part in call.parts]
        recipe = str(call.with_parts(Construction("stored", (str(index),)) for index in range(len(parts))))
        code = recipes.build(recipe, lambda index: parts[int(index)])
        if code.distance_bounds.is_exact:
            return code
        if isinstance(code, LinearCode) and code.q**code.k * code.n <= _MOST_SYMBOLS:
            learn_distance(code, _distance_by_listing(code), "enumeration")
        elif stored := self._stored_recipes.get(code.label):
            learn(code, "distance", Result(stored.parameters.d, None, "the stored code"))
        return code
