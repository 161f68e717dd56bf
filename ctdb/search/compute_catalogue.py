"""The maintainers' program that computes the labels and the invariants of the catalogue's codes.

Run it as `python -m ctdb.search.compute_catalogue` after adding a line to `data/catalogue.tsv`.
"""

import argparse
import gzip
import json
from dataclasses import asdict, replace

from ctdb.codes import catalogue, recipes, theorems
from ctdb.codes.interface import known_of, space_of
from ctdb.codes.linear import LinearCode
from ctdb.codes.methods.common import Code
from ctdb.files import write_file
from ctdb.invariants import registry
from ctdb.runtime.job import Job
from ctdb.runtime.result import Result
from ctdb.workflows import scheduling

_COLUMNS = ("label", "names", "family", "recipe", "description")
_DISTANCES = ("distance", *registry.CSS_SIDES)
_ALWAYS_TRIED = (*_DISTANCES, "automorphisms")  # a group is often found far sooner than is estimated
_LEFT_OUT = ("girth",)  # it describes sparse checks, which these linear codes do not have
_MOST_RECOVERY_SYMBOLS = 500  # the witness of the locality has a recovery set for each coordinate, which is bulky


def results_within(code: Code, earlier: dict[str, Result], seconds: float) -> dict[str, Result]:
    """Add to a code's results those that take at most `seconds` each.

    Only a distance is kept if it has no more than bounds.
    """
    space = space_of(code)
    known = {"distance": code.distance_bounds, **known_of(code), **earlier}
    names = [name for name in registry.defined_for(space.kind) if name not in _LEFT_OUT]
    if isinstance(code, LinearCode):
        theorems.apply(code, names, known)
    for name in ("properties", *names):
        if not registry.defined_for(space.kind, [name], known):
            continue
        job = Job.start(seconds, threads=1).aside(known)
        if name in _ALWAYS_TRIED or scheduling.estimate(name, space, job) < seconds / 2:
            registry.attempt(name, space, job)
    if "locality" in known and code.n * (known["locality"].upper or code.n) > _MOST_RECOVERY_SYMBOLS:
        del known["locality"]
    return {
        name: replace(known[name], seconds=0.0, reason=None, checkpoint=None)
        for name in names
        if name in known and (known[name].is_exact or name in _DISTANCES)
    }


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description="Compute the invariants of the catalogue's new codes.")
    parser.add_argument("names", nargs="*", help="codes that are to get more work, although they have results")
    parser.add_argument("--seconds", type=float, default=2, help="the time limit of each invariant")
    options = parser.parse_args(arguments)
    stored = catalogue.results_by_label()
    entries = []
    for entry in catalogue.entries():
        code = recipes.build(entry.recipe)
        entries.append(entry := catalogue.CatalogueCode(code.label, *entry[1:]))
        if code.label not in stored or entry.name in options.names:
            known = results_within(code, entry.results if code.label in stored else {}, options.seconds)
            stored[code.label] = {
                name: {key: value for key, value in asdict(result).items() if value or key in ("lower", "upper")}
                for name, result in known.items()
            }
            print(entry.name, code.label, *(name for name in known if known[name].is_exact), flush=True)
    write_file(catalogue.LIST_FILE, ["\t".join(line) + "\n" for line in [_COLUMNS, *entries]])
    text = json.dumps({entry.label: stored[entry.label] for entry in entries}, separators=(",", ":"))
    write_file(catalogue.RESULTS_FILE, [gzip.compress(text.encode(), mtime=0)])


if __name__ == "__main__":
    main()
