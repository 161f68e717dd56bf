"""The codes that a search has made, in a form that can be sent to another process."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

from ctdb.codes import recipes
from ctdb.codes.interface import known_of
from ctdb.codes.labels import stored_labels
from ctdb.codes.linear import LinearCode
from ctdb.runtime.result import Result


class ProvedCode(NamedTuple):
    """A code as its recipe, with what has been proved of it."""

    recipe: str
    known: dict[str, Result]


class Notebook:
    """Codes by their labels: the finds of a search, and those that it has proved on the way, most of them in vain.

    `load_other` gives any code that is not noted here.
    """

    def __init__(self, load_other: Callable[[str], LinearCode]) -> None:
        self.notes: dict[str, ProvedCode] = {}
        self._load_other = load_other
        self._built: dict[str, LinearCode] = {}

    def keep(self, code: LinearCode) -> None:
        """Note a code."""
        self.add({code.label: ProvedCode(code.recipe, {"distance": code.distance_bounds, **known_of(code)})})

    def add(self, notes: dict[str, ProvedCode]) -> None:
        """Take the notes that are new or have a better bound, unless a recipe would then lead back to its own code."""
        for label, note in notes.items():
            old = self.notes.get(label)
            parents = stored_labels(note.recipe)
            is_better = old is None or note.known["distance"].lower > old.known["distance"].lower
            if is_better and label not in parents and label not in self.with_ancestors(parents):
                self.notes[label] = note
                self._built.pop(label, None)

    def load(self, label: str) -> LinearCode:
        """The code with this label."""
        if label not in self._built:
            if note := self.notes.get(label):
                self._built[label] = recipes.build(note.recipe, self.load)
                self._built[label]._known = dict(note.known)
            else:
                self._built[label] = self._load_other(label)
        return self._built[label]

    def with_ancestors(self, labels: Iterable[str]) -> dict[str, ProvedCode]:
        """The notes of these codes and of all that their recipes lead to, each after those that it refers to."""
        found: dict[str, ProvedCode] = {}
        for label in labels:
            if label in self.notes and label not in found:
                found |= self.with_ancestors(stored_labels(self.notes[label].recipe))
                found[label] = self.notes[label]
        return found
