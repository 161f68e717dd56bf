"""Reading stored codes as records. This needs no arithmetic, except to build an atlas code's matrix."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import sqlalchemy as sa

from ctdb.codes.interface import known_of, space_of, with_known
from ctdb.codes.standing.rules import Parameters, Predicate
from ctdb.kinds import LINEAR, matrix_width
from ctdb.store import annotating, finding, packing, results
from ctdb.store.file import DatabaseFile, batches
from ctdb.store.finding import Reference
from ctdb.store.queries import CodeQuery, Filter, Names
from ctdb.store.records import ATLAS, Computed, Details, Record, Standing
from ctdb.store.schema import codes, origins

if TYPE_CHECKING:
    from ctdb.codes.linear import LinearCode
    from ctdb.formats.entry import Entry

References = Reference | Iterable[Reference]


class Catalog:
    """The records of one file.

    The tables of bounds belong to a package above this one, so what depends on them is passed in. `standing` says
    how a code compares with the best known, and `predicates` test such properties as "optimal". `refresh` is called
    before each listing, since another connection may have changed the tables.
    """

    def __init__(
        self,
        file: DatabaseFile,
        standing: Callable[[Parameters], Standing],
        predicates: dict[str, Predicate],
        refresh: Callable[[], None],
    ) -> None:
        self.file = file
        self._standing = standing
        self._refresh = refresh
        self._predicates = predicates

    def standing(self, parameters: Parameters) -> Standing:
        self._refresh()
        return self._standing(parameters)

    def query(self, wanted: Filter, sort: Names = (), limit: int | None = None, offset: int = 0) -> Iterator[Record]:
        """Yield the records that are proved to match, one at a time."""
        self._refresh()
        with self.file.reading() as connection:
            rows = CodeQuery(connection, wanted, self._predicates).rows(self._standing, sort, limit, offset)
            yield from self._as_records(rows)

    def tally(self, wanted: Filter) -> tuple[int, int]:
        self._refresh()
        with self.file.reading() as connection:
            return CodeQuery(connection, wanted, self._predicates).tally()

    def labels(self, references: References) -> list[str]:
        """Return the whole label of one code or of several, without repeats."""
        if isinstance(references, str) or not isinstance(references, Iterable):
            references = [references]
        with self.file.reading() as connection:
            return list(dict.fromkeys(finding.find(connection, one).label for one in references))

    def labels_or_own(self, references: References | None) -> list[str]:
        """Return `labels`, or for None the labels of all the user's own codes, of either kind."""
        if references is None:
            return [record.label for record in self.query(Filter(mine=True, quantum=None))]
        return self.labels(references)

    def completions(self, prefix: str) -> list[str]:
        with self.file.reading() as connection:
            return finding.completions(connection, prefix)

    def records(self, labels: Iterable[str]) -> Iterator[Record]:
        """Yield the records of whole labels, in their order. A label that is not stored is skipped."""

        def rows() -> Iterator[finding.Row]:
            for batch in batches(labels):
                with self.file.reading() as connection:
                    select = sa.select(*finding.RECORD_COLUMNS).where(codes.c.label.in_(batch))
                    found = {row.label: row for row in connection.execute(select)}
                yield from (found[label] for label in batch if label in found)

        return self._as_records(rows())

    def with_invariants(self, labels: Iterable[str]) -> Iterator[Computed]:
        """Yield what `records` does, each record with its invariants."""
        for label in labels:
            with self.file.reading() as connection:
                row = finding.by_label(connection, label)
                if row is None:
                    continue
                known = results.results_of(connection, row.id)
            yield Computed(**vars(next(self._as_records([row]))), invariants=known)

    def details(self, reference: Reference, generator: bool = True) -> Details:
        """Return everything that is stored about a code. Without `generator`, its matrix is not read."""
        with self.file.reading() as connection:
            row = finding.find(connection, reference)
            known = results.results_of(connection, row.id)
            claims = results.claims_of(connection, row.id)
            sources = finding.origin_rows(connection, row.id)
            # The catalogue and the rest of the atlas may give the same recipe.
            distinct = {source.recipe if source.kind == ATLAS else source.id: source for source in sources}
            origins = list(map(finding.origin_in, distinct.values()))
            notes = annotating.notes_of(connection, row.id)
            usual = finding.in_catalogue(connection, row.label)
            packed = finding.matrix_of(connection, row.id) if generator else None
        rows = None
        if generator and packed is None:
            rows = space_of(self.code(row.label)).basis.tolist()
        elif packed is not None and not packing.holds_checks(row.q, width := matrix_width(row.kind, row.n), packed):
            rows = packing.unpack_rows(row.q, width, packed)
        record = next(self._as_records([row]))
        matrix: dict[str, Any] = {"generator": rows} if row.kind == LINEAR else {"generator": None, "stabilizer": rows}
        return Details(
            **vars(record), invariants=known, origins=origins, claims=claims, notes=notes, catalogue=usual, **matrix
        )

    def code(self, reference: Reference) -> LinearCode | Any:
        """Return a code as an object, with the structure that its origins hold. Work on it is stored."""
        from ctdb.store.loading import Loader

        code = Loader(self.file).with_structure(reference)
        return with_known(code, results.StoredResults(self.file, code.label, known_of(code)))

    def has_sparse_checks(self, reference: Reference) -> bool:
        """Return whether any origin of a code keeps sparse parity checks. Its generator matrix is not read."""
        from ctdb.store.packed_spaces import unpack_checks

        with self.file.reading() as connection:
            row = finding.find(connection, reference)
            packed = connection.scalars(sa.select(origins.c.checks).where(origins.c.code_id == row.id)).all()
        return any(unpack_checks(row.q, matrix_width(row.kind, row.n), data).is_sparse for data in packed if data)

    def entry(self, label: str) -> Entry:
        """Return a code with its name, notes, origins and invariants, as the writers of files take it."""
        from ctdb.formats.entry import Entry

        details = self.details(label, generator=False)
        origins = [asdict(origin) for origin in details.origins]
        invariants = {name: result.to_json() for name, result in details.invariants.items()}
        notes = tuple(details.notes)
        return Entry(self.code(label), name=details.name, origins=origins, invariants=invariants, user_notes=notes)

    def _as_records(self, rows: Iterable[finding.Row]) -> Iterator[Record]:
        self._refresh()
        standing = functools.lru_cache(4096)(lambda parameters: vars(self._standing(Parameters(*parameters))))
        for label, name, q, n, k, d_lower, d_upper, family, mine, kind, *_ in rows:
            name = name or finding.usual_name(label, mine)
            compared = standing((q, n, k, d_lower, d_upper, kind))
            yield Record(label, name, q, n, k, d_lower, d_upper, family, mine, kind=kind, **compared)
