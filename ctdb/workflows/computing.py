"""Computing the invariants of stored codes. Each result is written to the database as soon as it is proved."""

from __future__ import annotations

import contextlib
import functools
import logging
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from ctdb.codes.interface import space_of
from ctdb.errors import InputError
from ctdb.invariants import registry
from ctdb.kernels import clock
from ctdb.kinds import KINDS, LINEAR, kind_of
from ctdb.runtime.job import Job
from ctdb.runtime.result import Result
from ctdb.store import results
from ctdb.store.catalog import Catalog
from ctdb.store.file import DatabaseFile
from ctdb.store.notices import Progress
from ctdb.store.queries import Names, listed
from ctdb.store.records import Computed, Estimated
from ctdb.workflows import cluster_tasks, equivalence_classes, scheduling
from ctdb.workflows.scheduling import Resources

if TYPE_CHECKING:
    from ctdb.algebra.subspaces import Subspace

_ALL_SECONDS = 60.0
"""The time limit for each code when all invariants are asked for and no limit is given."""
_CHEAP_SECONDS = 0.5
_FORMULA_SECONDS = 1e-6  # an estimate of 0 would mean that the value is stored already
_QUICK = {
    "distance": 1.5,
    "hull-dimension": 1.0,
    "properties": 1.0,
    "check-weight": 1.0,
    "dx": 0.3,
    "dz": 0.3,
    "purity": 0.3,
}
"""The invariants that are tried on every new code that has them, each with its time limit in seconds."""
_QUICK_IF_CHEAP = ("weight-distribution", "dual-distance")  # the first makes the second cheap
_QUICK_CHEAP_SECONDS = 0.02
_QUICK_TOTAL_SECONDS = 2.5


def _invariant_names(names: Names, labels: Sequence[str]) -> list[str]:
    """Check the names of invariants, drop repeats, and expand "all" to those of the codes' kinds."""
    given = listed(names)
    checked = [registry.check_name(name) for name in given if name != "all"]
    if not given:
        raise InputError("name at least one invariant, or all")
    kinds = [kind for kind in KINDS if kind in set(map(kind_of, labels))] or [LINEAR]
    available = [name for kind in kinds for name in registry.defined_for(kind)]
    for name in checked if labels else ():
        if name not in available:
            raise InputError(f"a {kinds[0]} code has no invariant {name}. It has: {', '.join(available)}")
    return list(dict.fromkeys(available if "all" in given else checked))


def _pending(label: str, names: Iterable[str], known: Mapping[str, Result]) -> list[str]:
    """Return those of the invariants that a code has, and that still need work."""
    return scheduling.unsettled(registry.defined_for(kind_of(label), names, known), known)


def _space(file: DatabaseFile, label: str, names: Sequence[str] = ()) -> Subspace:
    """Load a code with its checks. If an invariant depends on them, a recipe is built to get those not stored."""
    from ctdb.store.loading import Loader

    loader = Loader(file)
    return space_of(loader.with_structure(label) if registry.OF_CHECKS & set(names) else loader.with_checks(label))


def _apply_theorems(file: DatabaseFile, label: str, names: list[str], known: dict[str, Result]) -> dict[str, Result]:
    """Tighten `known` by what the code's recipes prove for these invariants, and return the results concerned."""
    from ctdb.codes import theorems
    from ctdb.codes.linear import as_linear
    from ctdb.store.loading import Loader

    pending = _pending(label, names, known)
    if not theorems.wanted_for(pending, known):
        return {}
    code = Loader(file, with_results=False).with_structure(label)
    return theorems.apply(as_linear(code, "a family's formula"), pending, known)


def _with_progress(job: Job, label: str, number: int, total: int, on_progress: Progress) -> Job:
    """Return the job with its progress lines headed by the code's label and its place among the codes."""
    heading = f"{label} ({number:,} of {total:,})" if total > 1 else label
    on_progress(heading)
    return replace(job, on_progress=lambda text: on_progress(f"{heading}: {text}"))


def compute_quick_invariants(file: DatabaseFile, labels: Sequence[str], on_progress: Progress) -> None:
    """Give each new code a second or two of work. The work is counted and not timed, so the load has no effect on it.

    The weight distribution and the dual distance are added if they cost next to nothing. They are not tried where a
    theorem gave d, so that storing such a code needs no compiled kernel.
    """
    from ctdb.invariants.distance.cover import elimination_seconds

    for number, label in enumerate(labels, 1):
        known = results.read(file, label)
        if known is None or not _pending(label, _QUICK, known):
            continue
        space = _space(file, label)
        with clock.counting(elimination_seconds(space) / 2):
            job = Resources(_QUICK_TOTAL_SECONDS, threads=1).job(known)
            _compute_quickly(file, label, space, _with_progress(job, label, number, len(labels), on_progress))
    equivalence_classes.recognize(file, labels)


def _compute_quickly(file: DatabaseFile, label: str, space: Subspace, job: Job) -> None:
    known = job.known
    found = dict[str, Result]()
    job.on_result = found.__setitem__
    shortcut = functools.partial(equivalence_classes.take_from_equivalent, file, label, space)
    extras = _QUICK_IF_CHEAP if scheduling.unsettled(["distance"], known) else ()
    try:
        for name in _pending(label, _QUICK, known):
            if name == "distance" or scheduling.estimate(name, space, job) < _QUICK[name]:
                scheduling.attempt(name, space, job, _QUICK[name], shortcut if name == "distance" else None)
        for name in _pending(label, extras, known) if known["distance"].is_exact else ():
            if scheduling.estimate(name, space, job.aside(known, 0.1)) > _QUICK_CHEAP_SECONDS:
                break
            scheduling.attempt(name, space, job, job.remaining)
    finally:
        distances = ("distance", *registry.CSS_SIDES)
        results.write(file, label, {name: r for name, r in found.items() if r.is_exact or name in distances})


class Computation:
    """The outcome of `Database.compute_stream`.

    Iterating over it reads the codes' records from the database one at a time, each with its invariants.

    Attributes:
        invariants: The names of the invariants that were asked for, with "all" expanded.
        interrupted: Whether Ctrl-C ended the work. What was proved by then is stored.

    Examples:
        >>> import ctdb
        >>> with ctdb.Database(":memory:", atlas=False) as db:
        ...     done = db.compute_stream(db.build("hamming_code(2, 3)"))
        ...     done.invariants, done.interrupted, [record.d for record in done]
        (['distance'], False, [3])
    """

    def __init__(
        self,
        catalog: Catalog,
        labels: Sequence[str],
        names: Names,
        resources: Resources,
        on_progress: Progress,
        force: bool,
    ) -> None:
        self.invariants = _invariant_names(names, labels)
        self.interrupted = False
        self._catalog = catalog
        self._file = catalog.file
        self._labels = labels
        self._on_progress = on_progress
        self._force = force
        self._has_default_limit = "all" in listed(names) and resources.time_limit is None
        self._resources = replace(resources, time_limit=_ALL_SECONDS) if self._has_default_limit else resources
        self._spent: dict[str, float] = defaultdict(float)
        self._has_theorems: set[str] = set()  # the codes whose theorems have been applied and stored

    def __iter__(self) -> Iterator[Computed]:
        return self._catalog.with_invariants(self._labels)

    def count_unfinished(self) -> int:
        """Count the codes for which one of the invariants is still not exact.

        Examples:
            >>> import ctdb
            >>> with ctdb.Database(":memory:", atlas=False) as db:
            ...     db.compute_stream(db.build("hamming_code(2, 3)")).count_unfinished()
            0
        """
        states = ((label, results.read(self._file, label)) for label in self._labels)
        return sum(known is not None and bool(_pending(label, self.invariants, known)) for label, known in states)

    def _run(self) -> None:
        """Do the cheap work on all of the codes, and then the rest. Ctrl-C ends it, and sets `interrupted`."""
        try:
            if self._resources.scheduler is not None and len(self._labels) > 1:
                self._on_cluster()
                return
            if not self._force and len(self._labels) * len(self.invariants) > 1:
                self._on_this_machine(_CHEAP_SECONDS)
            self._on_this_machine()
        except KeyboardInterrupt:
            self.interrupted = True
        if self._has_default_limit and any(seconds >= _ALL_SECONDS for seconds in self._spent.values()):
            note = "With all invariants, each code gets %d s. Set a time limit to change that."
            logging.getLogger("ctdb").info(note, _ALL_SECONDS)

    def _tasks(self) -> Iterator[cluster_tasks.ClusterTask]:
        """Yield the codes that have work left. The matrix of any other is not even loaded."""
        for number, label in enumerate(self._labels, 1):
            known = results.read(self._file, label)
            names = registry.defined_for(kind_of(label), self.invariants, known or {})
            if not names and len(self._labels) == 1:
                raise InputError(f"{label} is not a CSS code, so it has no invariant {self.invariants[0]}")
            if known is not None and scheduling.unsettled(names, {} if self._force else known):
                self._file.check_writable()
                known = {} if self._force else known
                if label not in self._has_theorems:
                    self._has_theorems.add(label)
                    if proved := _apply_theorems(self._file, label, names, known):
                        self._record(label, proved)
                space = _space(self._file, label, scheduling.unsettled(names, known))
                yield cluster_tasks.ClusterTask(label, number, space, known, names)

    def _record(self, label: str, found: dict[str, Result]) -> None:
        results.write(self._file, label, found, redone=self._force)

    @contextlib.contextmanager
    def _job(self, task: cluster_tasks.ClusterTask) -> Iterator[Job]:
        """Give a job that stores its results, and that has what is left of this code's time limit."""
        label = task.label
        started = clock()
        job = self._resources.job(task.known, self._spent[label])
        job.on_result = lambda name, result: self._record(label, {name: result})
        yield _with_progress(job, label, task.number, len(self._labels), self._on_progress)
        self._spent[label] += clock() - started

    def _on_this_machine(self, cheap: float = math.inf) -> None:
        """Work on each code in turn, on the invariants that should take at most `cheap` seconds."""
        for task in self._tasks():
            shortcut = functools.partial(equivalence_classes.take_from_equivalent, self._file, task.label, task.space)
            with self._job(task) as job:
                scheduling.work(task.names, task.space, job, None if self._force else shortcut, cheap)

    def _on_cluster(self) -> None:
        """Send each code to one worker. Then give the whole cluster to each code with divisible work left."""
        unfinished = []
        returned = cluster_tasks.run_tasks(self._tasks(), self._resources)
        for done, (task, seconds) in enumerate(returned, 1):
            self._record(task.label, task.known)
            self._spent[task.label] += seconds
            self._on_progress(f"{done:,} of {len(self._labels):,} codes are back from the cluster")
            if scheduling.unsettled(cluster_tasks.divisible(task.names), task.known):
                unfinished.append(task)
        for task in unfinished:
            with self._job(task) as job:
                if job.remaining > 0:
                    scheduling.work(cluster_tasks.divisible(task.names), task.space, job)


def compute(
    catalog: Catalog, labels: Sequence[str], names: Names, resources: Resources, on_progress: Progress, force: bool
) -> Computation:
    """Compute invariants of stored codes. With `force`, stored results are not used, but must agree."""
    computation = Computation(catalog, labels, names, resources, on_progress, force)
    computation._run()
    if not (computation.interrupted or catalog.file.read_only):
        equivalence_classes.recognize(catalog.file, labels)
    return computation


def estimate(
    catalog: Catalog, labels: Sequence[str], names: Names, resources: Resources, force: bool
) -> Iterator[Estimated]:
    """Predict the seconds that `compute` would need for each invariant of each code."""
    wanted = _invariant_names(names, labels)
    for record in catalog.with_invariants(labels):
        known = {} if force else dict(record.invariants)
        seconds = dict.fromkeys(registry.defined_for(record.kind, wanted, record.invariants), 0.0)
        if pending := scheduling.unsettled(seconds, known):
            _apply_theorems(catalog.file, record.label, pending, known)
            space = _space(catalog.file, record.label)
            job = replace(resources.job(known), deadline=math.inf)
            seconds |= {name: max(_FORMULA_SECONDS, scheduling.estimate(name, space, job)) for name in pending}
        yield Estimated(**vars(record), estimates=seconds)
