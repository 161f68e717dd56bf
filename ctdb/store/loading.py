"""Turning the rows of a stored code back into a `LinearCode` or a `StabilizerCode`."""

from __future__ import annotations

import contextlib
import copy
import functools
import logging
from collections.abc import Callable, Iterable, Mapping, Sequence

import sqlalchemy as sa

from ctdb.algebra.cut_off import CutOff
from ctdb.algebra.fields import Indices, Symbols
from ctdb.algebra.sparse_matrices import SparseMatrix
from ctdb.algebra.sparse_subspaces import SparseSubspace
from ctdb.codes import recipes
from ctdb.codes.assembly import combine
from ctdb.codes.interface import given_rows_of, known_of, space_of, with_construction, with_known
from ctdb.codes.methods.common import Code
from ctdb.codes.recipe_parser import parse
from ctdb.errors import CtdbError, brief
from ctdb.invariants.sparse.bounds import tightened_by_checks
from ctdb.kinds import LINEAR, kind_of
from ctdb.quantum.stabilizer import code_of_space
from ctdb.runtime.job import without_searches
from ctdb.runtime.result import Result
from ctdb.store import finding, notices, packed_spaces, packing
from ctdb.store.file import DatabaseFile
from ctdb.store.finding import Reference
from ctdb.store.packing import DamagedError
from ctdb.store.records import ATLAS
from ctdb.store.results import results_of
from ctdb.store.schema import codes, origins

_RECIPES_TRIED = 8


def code_of(label: str, q: int, n: int, matrix: bytes) -> Code:
    """Return the code of a packed matrix, after checking that it is the one that the label names."""
    try:
        code = code_of_space(packed_spaces.unpack_space(q, n, matrix, kind_of(label)))
    except CtdbError as error:
        raise DamagedError(f"{label}: {error}") from None
    if code.label != label:
        raise DamagedError(f"{label}: the stored matrix does not match the label")
    return code


def rebuild(label: str, recipe: str, stored: Callable[[str], Code]) -> Code:
    """Return the code of a recipe, after checking that it is the one that the label names."""
    try:
        code = recipes.build(recipe, stored)
    except (CtdbError, RecursionError) as error:
        raise DamagedError(f"{label}: the recipe {brief(recipe)} fails: {error}") from None
    if code.label != label:
        raise DamagedError(f"{label}: the recipe {brief(recipe)} builds another code, {code.label}")
    return code


def checks_of(code: Code, sources: Iterable[finding.Row]) -> list[SparseMatrix]:
    """Return the distinct parity checks that these origins of a code keep."""
    packed = dict.fromkeys(source.checks for source in sources if source.checks is not None)
    return [packed_spaces.unpack_checks(code.q, space_of(code).n, data) for data in packed]


def bounds_from(code: Code, checks: Iterable[SparseMatrix]) -> Result:
    """Return a code's bounds on d, tightened by each of these matrices, which must be parity checks of it."""
    distance = code.distance_bounds
    for matrix in checks if space_of(code).kind == LINEAR else ():
        distance = tightened_by_checks(distance, space_of(code), matrix)
    return distance


def _sparsest(checks: Iterable[SparseMatrix]) -> SparseMatrix | None:
    """Return the first matrix with the fewest non-zero entries. Those are a stored code's checks as given."""
    return min(checks, key=lambda matrix: matrix.weight, default=None)


def _given_rows(code: Code, sources: Sequence[finding.Row], rebuilt: Mapping[str, Code]) -> Symbols | None:
    """Return the rows of the latest origin that has any. The user's own origins go before those from elsewhere."""
    for source in sorted(sources, key=lambda source: (source.via is not None or source.kind == ATLAS, -source.id)):
        if source.given is not None:
            return packing.decompress(code.q, space_of(code).n, source.given) if source.given else space_of(code).basis
        if source.recipe in rebuilt and given_rows_of(rebuilt[source.recipe]) is not None:
            return given_rows_of(rebuilt[source.recipe])
    return None


def _symmetries(file: DatabaseFile, label: str) -> Iterable[Indices]:
    """Build a stored code from its recipes, without repeating their notes. Return the permutations that they offer."""
    with notices.repeating():
        offered = space_of(Loader(file, with_results=False).with_structure(label)).symmetries
    return offered() if offered else ()


class Loader:
    """A loader of stored codes for one task. It builds each code once, however many recipes refer to it.

    Without `with_results`, a code knows only what the theorems of its recipes prove.
    """

    def __init__(self, file: DatabaseFile, *, with_results: bool = True) -> None:
        self._file = file
        self._with_results = with_results
        self._built: dict[str, Code] = {}
        self._building: set[str] = set()

    def matrix_only(self, reference: Reference) -> Code:
        """Load a code's matrix and results. This is quick, since no recipe is rebuilt if a matrix is stored."""
        with self._file.reading() as connection:
            row = finding.find(connection, reference)
            matrix = finding.matrix_of(connection, row.id)
            known = results_of(connection, row.id) if self._with_results else {}
        if matrix is None:
            return self.with_structure(row.label)
        return with_known(code_of(row.label, row.q, row.n, matrix), known)

    def with_checks(self, reference: Reference) -> Code:
        """Load what `matrix_only` does, and the origins' checks. A recipe is built only if its group is needed."""
        code = self.matrix_only(reference)
        with self._file.reading() as connection:
            select = sa.select(origins.c.checks, origins.c.recipe).join(codes).where(codes.c.label == code.label)
            sources = connection.execute(select.order_by(origins.c.id)).all()
        if checks := checks_of(code, sources):
            code = code_of_space(space_of(code).with_checks(_sparsest(checks)), dict(known_of(code)))
        if any(source.recipe for source in sources):
            space_of(code).symmetries = functools.partial(_symmetries, self._file, code.label)
        return code

    def with_structure(self, reference: Reference) -> Code:
        """Load a code with its results and all that its origins know: points, a decoder, the matrices as given.

        An atlas code that has no matrix yet is built from its recipe, and its matrix is then stored.
        """
        with self._file.reading() as connection:
            row = finding.find(connection, reference)
            if row.label in self._built:
                return copy.copy(self._built[row.label])
            matrix = finding.matrix_of(connection, row.id)
            known = results_of(connection, row.id) if self._with_results else {}
            sources = finding.origin_rows(connection, row.id)
        from_matrix = [] if matrix is None else [code_of(row.label, row.q, row.n, matrix)]
        recipe_texts = [source.recipe for source in sources if source.recipe][:_RECIPES_TRIED]
        rebuilt = self._rebuilt(row.label, recipe_texts, from_matrix[0] if from_matrix else None)
        versions = [*rebuilt.values(), *from_matrix]
        if not versions:
            raise DamagedError(f"{row.label}: it has no matrix, and no recipe that builds it")
        checks = checks_of(versions[0], sources)
        of_versions = [each for version in versions if (each := space_of(version).given_checks) is not None]
        code = combine(versions, _sparsest(checks or of_versions), _given_rows(versions[0], sources, rebuilt))
        code = with_known(code, known or {**known_of(code), "distance": bounds_from(code, checks)})
        if matrix is None and not self._file.read_only:
            with self._file.writing() as connection:
                packed = packing.pack(code.q, space_of(code).basis)
                connection.execute(codes.update().where(codes.c.label == row.label).values(matrix=packed))
        self._built[row.label] = code
        return copy.copy(code)

    def _rebuilt(self, label: str, recipe_texts: list[str], from_matrix: Code | None) -> dict[str, Code]:
        """Build the code from each recipe. One that fails is a warning if there is a matrix, and otherwise an error."""
        if label in self._building:  # a recipe may lead back to its own code, as dual(dual(C)) does
            return {}
        self._building.add(label)
        versions = {}
        try:
            for text in recipe_texts:
                if from_matrix is None:
                    versions[text] = rebuild(label, text, self.with_structure)
                    continue
                try:
                    versions[text] = self._without_searching(from_matrix, text)
                except DamagedError as error:
                    logging.getLogger("ctdb").warning("%s. Using the stored matrix.", error)
        finally:
            self._building.remove(label)
        return versions

    def _without_searching(self, from_matrix: Code, recipe: str) -> Code:
        """Build a code from its recipe. If that needs a search, its outcome is the stored matrix, so use that.

        A code that is held by its sparse checks is not built again either, since its label takes long to work out.
        """
        if not isinstance(space_of(from_matrix), SparseSubspace):
            with contextlib.suppress(CutOff), without_searches():
                return rebuild(from_matrix.label, recipe, self.with_structure)
        return with_construction(code_of_space(space_of(from_matrix)), parse(recipe))
