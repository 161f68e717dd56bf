"""One search on several cores or machines.

Each worker runs the whole search with random choices of its own, a few seconds at a time.
Between two such rounds it reports its finds and efforts, and learns those of the others.
"""

from __future__ import annotations

import signal
import uuid
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Future, wait
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Protocol

from ctdb.atlas import code_files
from ctdb.atlas.best_codes import Atlas
from ctdb.atlas.plans import CodePlan
from ctdb.codes.assembly import assemble
from ctdb.codes.interface import space_of
from ctdb.errors import ComputationError
from ctdb.runtime.job import Job
from ctdb.search.context import Efforts, SearchContext, WantedCells, merge_efforts
from ctdb.search.methods import Schedule
from ctdb.search.notebook import Notebook, ProvedCode

_ROUND_SECONDS = 3.0
_SLICE_SECONDS = 0.2
_LAST_WAIT_SECONDS = 0.5


class Pool(Protocol):
    """Workers that run functions: the processes of this machine, or a Dask cluster."""

    @property
    def slots(self) -> int: ...

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Future[Any]: ...


class _Processes:
    def __init__(self, executor: Any, slots: int) -> None:
        self.submit = executor.submit
        self.slots = slots


@contextmanager
def local_processes(count: int) -> Iterator[Pool]:
    """A pool of processes on this machine. Unlike those of `multiprocessing`, they do not run the user's script."""
    from loky import ProcessPoolExecutor

    executor = ProcessPoolExecutor(count, initializer=signal.signal, initargs=(signal.SIGINT, signal.SIG_IGN))
    try:
        yield _Processes(executor, count)
    except BrokenExecutor as error:
        raise ComputationError(
            "a process of the search has died, perhaps for want of memory. Try --threads 1."
        ) from error
    finally:
        executor.shutdown(kill_workers=True)


@dataclass(frozen=True)
class _Round:
    """All that a worker needs for one round. `notes` has each source that is not a shipped atlas code."""

    search: str
    q: int
    cells: WantedCells
    method_names: list[str]
    sources: list[CodePlan]
    notes: dict[str, ProvedCode]
    efforts: Efforts
    seed: int = 0
    seconds_left: float = 0.0


class _Report(NamedTuple):
    """The labels of a round's finds, the notes that build them, and the worker's efforts."""

    found: list[str]
    notes: dict[str, ProvedCode]
    efforts: Efforts


class _Worker:
    """The state of a search in one worker, which lasts from round to round."""

    def __init__(self, first: _Round) -> None:
        self.search = first.search
        self._notebook = Notebook(code_files.AtlasCodeCache(code_files.read_atlas_codes(first.q)).__getitem__)
        atlas = Atlas(first.q, first.sources)
        load, keep = self._notebook.load, self._notebook.keep
        self._context = SearchContext(atlas, first.cells, load, keep, Job(threads=1), first.seed, dict(first.efforts))
        self._schedule = Schedule(self._context, first.method_names)

    def run(self, task: _Round) -> _Report:
        """Search until the round is over or something is found."""
        context = self._context
        context.job = Job.start(task.seconds_left, threads=1)
        self._notebook.add(task.notes)
        context.atlas.improve(task.sources)
        context.refresh()
        merge_efforts(context.efforts, task.efforts)
        context.found.clear()
        end = self._schedule.seconds + _ROUND_SECONDS
        while self._schedule.run(_SLICE_SECONDS) and not context.found and self._schedule.seconds < end:
            pass
        labels = [code.label for code in context.found]
        return _Report(labels, self._notebook.with_ancestors(labels), context.efforts | {"runs": 0})


_idle_workers: list[_Worker] = []


def _run_round(task: _Round) -> _Report:
    """Run a round in this process, whose threads may each be running another."""
    try:
        while (worker := _idle_workers.pop()).search != task.search:
            pass
    except IndexError:
        worker = _Worker(task)
    report = worker.run(task)
    _idle_workers.append(worker)
    return report


def run_with(pool: Pool, schedule: Schedule, notebook: Notebook, after_slice: Callable[[], None]) -> None:
    """Run a search both here and in each slot of the pool, until the time is up or no cell is open."""
    context = schedule.context
    shipped = {entry.label: entry.d for entry in code_files.read_atlas_codes(context.q)}
    task = _Round(uuid.uuid4().hex, context.q, context.cells, schedule.names, [], {}, context.efforts)
    portable: dict[str, ProvedCode] = {}
    running: set[Future[_Report]] = set()

    def next_round() -> _Round:
        sources = [plan for plan in context.atlas.grid.plans if plan.label]
        for plan in sources:
            if (label := str(plan.label)) not in portable and plan.d > shipped.get(label, 0):
                code = notebook.load(label)  # a worker gets the matrix, since the recipe may need the database
                portable[label] = ProvedCode(assemble(space_of(code)).recipe, {"distance": code.distance_bounds})
        seed = context.random.getrandbits(62)
        return replace(
            task,
            sources=sources,
            notes=dict(portable),
            efforts=dict(context.efforts),
            seed=seed,
            seconds_left=max(0, context.job.remaining),
        )

    def collect(seconds: float) -> None:
        for future in wait(running, seconds).done:
            running.remove(future)
            report = future.result()
            merge_efforts(context.efforts, report.efforts)
            notebook.add(report.notes)
            for code in map(notebook.load, report.found):
                if context.improves(code.length, code.dimension, code.distance_bounds.lower):
                    context.accept(code)

    while True:
        while len(running) < pool.slots and context.job.remaining > _SLICE_SECONDS:
            running.add(pool.submit(_run_round, next_round()))
        if not schedule.run(_SLICE_SECONDS):
            break
        collect(0)
        after_slice()
    collect(0 if context.is_done else _LAST_WAIT_SECONDS)
