"""A code's construction and the proof of its distance, written out for the page of records."""

from __future__ import annotations

import re
from contextlib import closing
from dataclasses import replace
from typing import NamedTuple

from ctdb.atlas.answers import Step
from ctdb.atlas.code_files import AtlasCode, AtlasCodeCache, names_a_search
from ctdb.atlas.plans import CodePlan
from ctdb.atlas.steps import NumberedSteps
from ctdb.codes import recipes
from ctdb.codes.labels import stored_labels
from ctdb.codes.linear import LinearCode
from ctdb.codes.wording import wording_of
from ctdb.search.found_codes import with_ancestors
from ctdb.store import atlas_codes
from ctdb.store.file import MEMORY
from ctdb.store.upgrading import open_file

_STEP_NUMBER = re.compile(r"#([0-9]+)")
_COMPUTED = "Brouwer-Zimmermann"


class WriteUp(NamedTuple):
    """A code's parameters, its construction and its proof in a few words each, and a line for each step."""

    title: str
    summary: str
    proof: str
    lines: list[str]


def _with_ranges(call: str) -> str:
    """The call with each long list 0, 1, 2, ... written as a range.

    >>> _with_ranges("reed_solomon_code(8, [0, 1, 2, 3, 4], 2)")
    'reed_solomon_code(8, range(5), 2)'
    """

    def shorter(match: re.Match[str]) -> str:
        count = match[0].count(",") + 1
        return f"range({count})" if match[0] == str(list(range(count))) else match[0]

    return re.sub(r"\[0, 1, 2, 3, [0-9, ]*\]", shorter, call)


class _Writer:
    """Writes up the last of some numbered steps."""

    def __init__(self, numbered: NumberedSteps, codes: AtlasCodeCache) -> None:
        self._steps = {step.number: step for step in numbered.steps}
        self._words = dict(enumerate(numbered.marked_words, 1))
        self._calls = dict(enumerate(numbered.calls, 1))
        self._codes = codes
        self._q = numbered.steps[-1].q
        for step in numbered.steps:
            if step.call.startswith("generalized_concatenate"):
                self._prove_levels(step)

    def _code(self, number: int) -> LinearCode:
        step = self._steps[number]
        if step.label:
            return self._codes[step.label]
        return recipes.build(_STEP_NUMBER.sub(r'stored("\1")', step.call), lambda part: self._code(int(part)))

    def _prove_levels(self, step: Step) -> None:
        """Compute the distances that a concatenation's bound needs, where no theorem gives them."""
        levels = self._calls[step.number].arguments[:2]
        outers, inners = ([int(part.recipe[1:]) for part in parts] for parts in levels)
        for outer, inner in zip(outers, inners, strict=True):
            for number in (inner, outer):
                if self._steps[outer].d * self._steps[inner].d < step.d:
                    d = self._code(number).minimum_distance(threads=1)
                    if d > self._steps[number].d:
                        self._steps[number] = replace(self._steps[number], d=d, method=_COMPUTED)

    def _parameters(self, number: int) -> str:
        step = self._steps[number]
        return f"[{step.n}, {step.k}, {step.d}]" + f" over GF({step.q})" * (step.q != self._q)

    def _theorem(self, number: int) -> str:
        """What proves the bound of one step, given those of its parts."""
        step = self._steps[number]
        if theorem := step.method or wording_of(self._calls[number].family).process:
            return theorem
        theorem = self._code(number).distance_bounds.method
        return f"the bound for a {step.words}" if theorem == "subcode" else theorem

    def _summary(self, number: int) -> tuple[str, str]:
        """A step's construction and its proof, in a few words each."""
        step = self._steps[number]
        theorem = self._theorem(number)
        derivation = wording_of(self._calls[number].family).process
        if derivation and (part := _STEP_NUMBER.search(step.call)):
            words, proof = self._summary(int(part[1]))
            return f"{words}; then {derivation}", theorem if names_a_search(theorem) else f"{proof}; then {derivation}"
        return _STEP_NUMBER.sub(lambda part: self._parameters(int(part[1])), self._words[number]), theorem

    def write_up(self) -> WriteUp:
        lines = [
            f"{number}. {self._parameters(number)} is `{_with_ranges(step.call)}`."
            + f" Proof of d: {step.method}." * bool(step.method)
            for number, step in self._steps.items()
        ]
        summary, proof = self._summary(len(lines))
        return WriteUp(self._parameters(len(lines)), summary.replace("|", r"\|"), proof.replace("|", r"\|"), lines)


def write_ups(plans: list[CodePlan], entries: list[AtlasCode]) -> list[WriteUp]:
    """The write-up of each plan. `entries` has the atlas codes that the plans refer to."""
    codes = AtlasCodeCache(entries)
    used = with_ancestors((label for plan in plans for label in stored_labels(plan.recipe)), codes.entries)
    written = []
    with closing(open_file(MEMORY)) as file:
        atlas_codes.install(file, "records", lambda: list(used.values()))
        for plan in plans:
            numbered = NumberedSteps(file)
            numbered.add_plan(plan)
            written.append(_Writer(numbered, codes).write_up())
    return written
