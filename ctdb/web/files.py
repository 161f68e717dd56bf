"""What is sent as a file: the results of a search, a code's exports, its weight plot, and the colours of the grid.

An address names a stored code by `code`, or else a best code by q and two of n, k and d.
"""

from __future__ import annotations

import io
import tempfile
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING

from flask import Blueprint, Response, send_file

import ctdb
from ctdb.errors import InputError, unknown
from ctdb.formats.csv_table import write_csv
from ctdb.kinds import LINEAR
from ctdb.web import limits, questions
from ctdb.web.parameters import Arguments

if TYPE_CHECKING:
    from ctdb.store.records import Details

routes = Blueprint("files", __name__)


def stored_weights(code: Details) -> list[int] | None:
    """Return the weight distribution if it is known exactly."""
    result = code.invariants.get("weight-distribution")
    return result.value if result else None


@routes.get("/codes.csv")
def results() -> Response:
    text = io.StringIO()
    write_csv(text, [field.name for field in fields(ctdb.Record)], (r.to_json().values() for r in questions.matching()))
    return send_file(io.BytesIO(text.getvalue().encode()), "text/csv", as_attachment=True, download_name="codes.csv")


@routes.get("/download")
def download() -> Response:
    arguments = Arguments("code", *questions.CELL, "format", "parity-check")
    formats = ctdb.export_formats()
    format = arguments.text("format") or ""
    if format not in formats:
        raise unknown("format", format, formats)
    is_checks = arguments.flag("parity-check")
    db = questions.database()
    with questions.one_at_a_time(), tempfile.TemporaryDirectory() as folder:
        if reference := arguments.text("code"):
            record = questions.stored(reference)
            if not (is_checks and format in limits.SPARSE_FORMATS and db.has_sparse_checks(record)):
                limits.check("n", record.n, limits.MATRIX_LENGTH, "export")
            (entry,) = db.entries(record)
        else:
            entry = ctdb.Entry(db.code(questions.best(arguments)))
        path = Path(folder, f"{entry.code.label}{'-checks' if is_checks else ''}{formats[format]}")
        ctdb.write_codes(entry, path, format, parity_check=is_checks)
        content = io.BytesIO(path.read_bytes())
    return send_file(content, "application/octet-stream", as_attachment=True, download_name=path.name)


@routes.get("/weights.svg")
def plot() -> Response:
    arguments = Arguments("code", *questions.CELL)
    reference = arguments.text("code")
    code = questions.stored(reference) if reference else questions.best(arguments).code
    if code.kind != LINEAR:
        raise InputError(f"the plot is for linear codes, and {code.label} is a quantum code")
    weights = stored_weights(code)
    if not limits.can_plot(code, weights is not None):
        raise InputError("the weights of this code are past this server's limits. Use `ctdb plot`.")
    picture = io.BytesIO()
    with questions.one_at_a_time():
        figure = ctdb.weight_figure(code.q, weights or _counted_weights(code))
        figure.set_size_inches(6, 3.2)
        figure.savefig(picture, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    # Matplotlib draws with style attributes.
    policy = {"Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'"}
    return Response(picture.getvalue(), mimetype="image/svg+xml", headers=policy)


def _counted_weights(code: Details) -> list[int]:
    """Count the weights on a copy of the code, which belongs to no database."""
    if code.k == 0:
        return [1] + [0] * code.n
    rows = code.generator or questions.with_matrix(code).generator
    return list(ctdb.LinearCode(code.q, rows).weight_distribution())


@routes.get("/cells.css")
def cell_colours() -> Response:
    return Response(ctdb.TableCells.style_sheet(), mimetype="text/css")
