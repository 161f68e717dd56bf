"""MacKay's format for a sparse parity-check matrix of n columns and m rows.

The lines are: `n m`; the greatest column and row weights; the column weights; the row weights; for each
column its rows; for each row its columns. Places count from 1, and 0 pads a line. Over a larger field the
first line is `n m q`, and a symbol or an exponent follows each place.

Shorter forms leave out the greatest weights, the two lines of weights, or one of the two halves.
"""

import contextlib
import itertools
import logging
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from ctdb.algebra.fields import Indices
from ctdb.algebra.sparse_matrices import SparseMatrix
from ctdb.errors import InputError, argument, brief
from ctdb.formats.csv_table import number_lines
from ctdb.formats.document import Document, LineError, at_line
from ctdb.formats.exported_code import ExportedCode, only_one
from ctdb.formats.raw_matrix import Facts, RawMatrix, SparseEntries
from ctdb.formats.registry import Confidence, Format
from ctdb.limits import check_sparse_shape

Lines = Iterator[tuple[int, list[str]]]


def recognize(document: Document) -> Confidence:
    """Look for the sizes, and then for the greatest weights or for two lines of weights with equal sums."""
    lines = [words for _, words in itertools.islice(number_lines(document.text[:1_000_000]), 3)]
    if len(lines) < 3 or len(lines[0]) not in (2, 3):
        return Confidence.NO
    if not all(re.fullmatch("[0-9]{1,30}", word) for words in lines for word in words):
        return Confidence.NO
    n, m = int(lines[0][0]), int(lines[0][1])
    if len(lines[1]) != 2:
        has_weights = (len(lines[1]), len(lines[2])) == (n, m) and n != m
        return Confidence.SYNTAX.given(has_weights and sum(map(int, lines[1])) == sum(map(int, lines[2])))
    if len(lines[2]) == 2:  # only the rest of it tells it from a matrix of two columns
        try:
            return Confidence.SYNTAX.given(n > 1 and list(read(document)))
        except InputError:
            return Confidence.NO
    return Confidence.SYNTAX.given(n and m and (len(lines[2]) == n or n > 3))


def read(document: Document) -> Iterator[RawMatrix]:
    """Yield the parity-check matrix, after checking that all that the file says of it agrees."""
    lines = list(number_lines(document.text))
    for number, first in lines[:1]:
        sizes = _integers(number, first)
        if len(sizes) not in (2, 3):
            raise LineError(number, "an alist begins with n and m, and over a larger field q")
        n, m, q = [*sizes, 2][:3]
        with at_line(number):
            check_sparse_shape(m, n)
        rows, columns, values, numbers = _in_any_form(lines, n, m, with_symbols=len(sizes) == 3)
        stated = q if len(sizes) == 3 or document.flags.q is None else None
        matrix = SparseEntries((m, n), rows, columns, values.tolist())
        raw = RawMatrix(number, matrix, Facts(q=stated, is_check=True), numbers.tolist())
        if document.flags.exponents is None and 0 in values:
            raw.exponents = True
            raw.notes.append(
                f"the alist lists the value 0, so its values are read as exponents, as by {argument(exponents=True)}."
            )
        elif document.flags.exponents is None and q > 2:
            raw.notes.append(
                f"the alist's values are read as symbols. If they are exponents, pass {argument(exponents=True)}."
            )
        yield raw


def _in_any_form(lines: list[tuple[int, list[str]]], n: int, m: int, with_symbols: bool) -> Indices:
    """Return the row, column, value and line of each entry, by the first form that fits the whole file.

    If none does, the error is that of the fullest form.
    """
    has_greatest = len(lines) > 1 and len(lines[1][1]) == 2
    body = lines[1 + has_greatest :]
    halves = [(True, True), (True, False), (False, True)]
    errors = []
    for by_columns, by_rows in halves if has_greatest else halves[::-1]:
        try:
            reader = _AlistNumbers(iter(body), lines[0][0], with_symbols)
            return reader.matrix(reader.weights(n + m), n, m, by_columns, by_rows)
        except LineError as error:
            errors.append(error)
    for by_columns, by_rows in halves if has_greatest else []:
        if len(body) == n * by_columns + m * by_rows:
            with contextlib.suppress(LineError):
                weights = [sum(map(bool, _integers(number, words)[:: 1 + with_symbols])) for number, words in body]
                weights = [-1] * n * (not by_columns) + weights + [-1] * m * (not by_rows)
                filled = (line for line, weight in zip(body, weights[n * (not by_columns) :], strict=False) if weight)
                entries = _AlistNumbers(filled, lines[0][0], with_symbols).matrix(weights, n, m, by_columns, by_rows)
                if [np.bincount(entries[axis], minlength=1).max() for axis in (1, 0)] == _integers(*lines[1]):
                    return entries
    raise errors[0]


def _integers(number: int, words: list[str]) -> list[int]:
    for word in words:
        if not (word.isascii() and word.isdigit() and len(word) < 19):
            raise LineError(number, f"an alist holds whole numbers from 0 on, not {brief(word)}")
    return list(map(int, words))


class _AlistNumbers:
    """A reader of the numbers after the first line, however they are broken into lines."""

    def __init__(self, lines: Lines, number: int, with_symbols: bool) -> None:
        self.lines = lines
        self.number = number
        self.with_symbols = with_symbols

    def next_line(self) -> list[int]:
        line = next(self.lines, None)
        if line is None:
            raise LineError(self.number, "the alist ends here, before all that its weights promise")
        self.number = line[0]
        return _integers(*line)

    def weights(self, count: int) -> list[int]:
        weights: list[int] = []
        while len(weights) < count:
            weights += self.next_line()
        if len(weights) > count:
            raise LineError(self.number, "the alist has more weights than columns and rows")
        return weights

    def matrix(self, weights: list[int], n: int, m: int, by_columns: bool, by_rows: bool) -> Indices:
        """Read the halves that the file has, to its end. A weight of -1 is one that the file does not give."""
        by_column = self.entries(weights[:n], m) if by_columns else None
        by_row = self.entries(weights[n:], n) if by_rows else None
        if by_column is not None and by_row is not None:
            _compare(by_column, by_row)
        for extra, words in self.lines:
            if set(words) != {"0"}:
                raise LineError(extra, "the alist has ended, but more follows. Give each code its own file.")
        entries = np.asarray(by_column)[[1, 0, 2, 3]] if by_row is None else by_row
        counts = np.concatenate([np.bincount(entries[1], minlength=n), np.bincount(entries[0], minlength=m)])
        if any(weight not in (-1, count) for weight, count in zip(weights, counts.tolist(), strict=True)):
            raise LineError(self.number, "the alist's lists do not have the weights that it states")
        return entries

    def entries(self, weights: list[int], bound: int) -> Indices:
        """Read one list of places, each at most `bound`, for each weight.

        Return four arrays, which give each entry's list, its place counted from 0, its symbol and its line.
        """
        found: list[tuple[int, int, int, int]] = []
        for index, weight in enumerate(weights):
            end = len(found) + weight
            while len(found) < end:
                numbers = self.next_line()
                places, symbols = (numbers[::2], numbers[1::2]) if self.with_symbols else (numbers, [1] * len(numbers))
                if len(places) != len(symbols):
                    raise LineError(self.number, "a place has no symbol after it")
                if max(places) > bound:
                    raise LineError(self.number, f"place {max(places)} is past the last, {bound}")
                found += [(index, p - 1, s, self.number) for p, s in zip(places, symbols, strict=True) if p]
            if len({entry[1] for entry in found[end - weight :]}) != weight or len(found) != end:
                raise LineError(self.number, f"this line should list {weight} different places, by its weight")
        return np.array(found, np.int64).reshape(-1, 4).T


def _compare(by_column: Indices, by_row: Indices) -> None:
    """Refuse an alist whose two halves describe different matrices."""
    first = {(row, column, symbol): line for column, row, symbol, line in by_column.T.tolist()}
    second = {(row, column, symbol): line for row, column, symbol, line in by_row.T.tolist()}
    if differences := first.keys() ^ second.keys():
        entry = min(differences)
        cause = f"the columns' lists and the rows' lists disagree at row {entry[0] + 1}, column {entry[1] + 1}"
        raise LineError((first | second)[entry], cause)


def write(codes: Iterable[ExportedCode]) -> Iterator[str]:
    """Write parity checks, whichever matrix was asked for, since every reader of an alist expects them."""
    exported = only_one(codes, "an alist")
    if not exported.is_check:
        logging.getLogger("ctdb").info("An alist holds parity checks, so those are written.")
        exported = replace(exported, is_check=True)
    matrix = exported.sparse_matrix
    by_columns = matrix.transposed()
    q = exported.field.q
    weights = [by_columns.row_weights, matrix.row_weights]
    yield f"{exported.n} {len(matrix)}" + (f" {q}\n" if q > 2 else "\n")
    yield f"{weights[0].max()} {weights[1].max()}\n"
    yield from (" ".join(map(str, counts.tolist())) + "\n" for counts in weights)
    yield from _lists(by_columns, int(weights[0].max()), q)
    yield from _lists(matrix, int(weights[1].max()), q)


def _lists(matrix: SparseMatrix, width: int, q: int) -> Iterator[str]:
    """Yield a line of places for each row, padded with zeros to `width`. For q > 2 a symbol follows each place."""
    for places, symbols in map(matrix.row, range(len(matrix))):
        numbers = np.zeros((max(width, 1), 2), np.int64)
        numbers[: len(places)] = np.column_stack([places + 1, symbols])
        yield " ".join(map(str, numbers[:, : 1 + (q > 2)].ravel().tolist())) + "\n"


FORMAT = Format(recognize, read, write, (".alist",), writes_sparse=True)
