"""The parameters of the parts of a recipe. A recipe does not state them, so the parts are built."""

import numpy as np

from ctdb.atlas.calls import ConstructorCall
from ctdb.atlas.histories import Histories
from ctdb.codes import recipes
from ctdb.codes.interface import learn_distance, space_of
from ctdb.codes.linear import LinearCode

_MOST_SYMBOLS = 2**17


def _distance_by_listing(code: LinearCode) -> int:
    """The least weight of a non-zero word. For a tiny code, listing them is quicker than loading the search."""
    field = space_of(code).field
    scalars = np.arange(code.q, dtype=np.uint16)[:, None]
    words = np.zeros((1, code.length), np.uint16)
    for row in space_of(code).basis:
        words = field.add(words[:, None], field.multiply(scalars, row)).reshape(-1, code.length)
    return int(np.count_nonzero(words[1:], axis=1).min())


class Parts:
    """The codes of calls. Each is built once, and has the best bound on d that costs next to nothing."""

    def __init__(self, histories: Histories) -> None:
        self._histories = histories
        self._built: dict[str, LinearCode] = {}

    def code(self, call: ConstructorCall) -> LinearCode:
        text = call.text
        if text not in self._built:
            self._built[text] = self._histories.code(call.label) if call.label else self._build(call)
        return self._built[text]

    def _build(self, call: ConstructorCall) -> LinearCode:
        parts = [self.code(part) for part in call.parts]
        recipe = call.with_parts(f'stored("{index}")' for index in range(len(parts)))
        code = recipes.build(recipe, lambda index: parts[int(index)])
        if code.distance_bounds.is_exact:
            return code
        if code.q**code.dimension * code.length <= _MOST_SYMBOLS:
            learn_distance(code, _distance_by_listing(code), "enumeration")
        elif history := self._histories.get(code.label):
            learn_distance(code, history.d, "the stored code")
        return code
