"""The commands' JSON, under /api/."""

import io
from typing import Any

from flask import Blueprint, Response

from ctdb.presentation.json_output import write_json
from ctdb.web import questions
from ctdb.web.parameters import Arguments

routes = Blueprint("api", __name__, url_prefix="/api")

_NO_EFFECT = ("json", "full")  # the answer is always the whole JSON


def json_response(value: Any) -> Response:
    """Send a value exactly as a command prints it with --json."""
    text = io.StringIO()
    write_json(text, value)
    return Response(text.getvalue(), mimetype="application/json")


@routes.get("/query")
def query() -> Response:
    return json_response([record.to_json() for record in questions.matching()])


@routes.get("/best")
def best() -> Response:
    return json_response(questions.best(Arguments(*questions.CELL, *_NO_EFFECT)).to_json())


@routes.get("/table")
def table() -> Response:
    arguments = Arguments("q", "n", "k", "quantum", "open", *_NO_EFFECT)
    lengths = arguments.range("n") or (None, None)
    cells = questions.table(arguments.order(), lengths, arguments.range("k"), *map(arguments.flag, ("quantum", "open")))
    return json_response([cell.to_json() for cell in cells])


@routes.get("/codes/<text:code>")
def show(code: str) -> Response:
    Arguments(*_NO_EFFECT)
    return json_response(questions.with_matrix(questions.stored(code)).to_json())
