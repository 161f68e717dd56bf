"""Writing records as a table for a paper."""

from __future__ import annotations

from collections.abc import Iterable

from ctdb.errors import InputError, brief
from ctdb.kinds import STABILIZER, in_brackets
from ctdb.store.records import Record

_ESCAPES = str.maketrans(
    {
        **{character: f"\\{character}" for character in "#$%&_{}"},
        **{character: f"{{{character}}}" for character in "[*`"},  # or a row's start would be an option of \\
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\texttt{\char34}",
    }
)


def _text(text: str) -> str:
    r"""Write text so that LaTeX prints it and obeys none of it.

    >>> print(_text("50% of a_1 & \\input"))
    50\% of a\_1 \& \textbackslash{}input
    """
    return "".join(c if c.isprintable() else " " for c in text).translate(_ESCAPES)


def _span(lower: int | None, upper: int | None) -> str:
    if lower is None:
        return "" if upper is None else rf"$\le {upper}$"
    return str(lower) if lower == upper else f"{lower}--{upper}"


def latex_table(records: Iterable[Record]) -> str:
    r"""Write records as a LaTeX `tabular`, as `ctdb query --latex` prints them. It needs no package.

    A row has a code's name, or else its family, then q, n, k and d, and then the tables' bounds on the best possible
    d. Bounds that differ are written `lower--upper`. Outside the tables there is only an upper bound. Comments after
    the `tabular` name the sources of the bounds. If any code is quantum, one column has [[n, k, d]].

    Args:
        records: Records, such as those of `Database.query`.

    Returns:
        The text, with a newline at its end.

    Examples:
        >>> import ctdb
        >>> with ctdb.Database(":memory:", atlas=False) as db:
        ...     print(ctdb.latex_table([db.build("golay_code(2)", name="G_23")]))
        \begin{tabular}{lrrrrr}
        \hline
        code & $q$ & $n$ & $k$ & $d$ & bounds on the best $d$ \\
        \hline
        G\_23 & 2 & 23 & 12 & 7 & 7 \\
        \hline
        \end{tabular}
        % Bounds: ...
    """
    listed = list(records) if isinstance(records, Iterable) else [records]
    for record in listed:
        if not isinstance(record, Record):
            raise InputError(f"latex_table takes records, not {brief(record)}. Database.add_all gives those of codes.")
    is_quantum = any(record.kind == STABILIZER for record in listed)
    columns, heading = ("l", "$[[n, k, d]]$") if is_quantum else ("rrr", "$n$ & $k$ & $d$")
    lines = [
        rf"\begin{{tabular}}{{lr{columns}r}}",
        r"\hline",
        rf"code & $q$ & {heading} & bounds on the best $d$ \\",
        r"\hline",
    ]
    sources: dict[str | None, None] = {}
    for record in listed:
        n, k, d = record.n, record.k, _span(record.d_lower, record.d_upper)
        parameters = in_brackets(record.kind, n, k, d) if is_quantum else f"{n} & {k} & {d}"
        cells = (
            _text(record.name or record.family),
            record.q,
            parameters,
            _span(record.table_lower, record.table_upper),
        )
        lines.append(" & ".join(map(str, cells)) + r" \\")
        sources[record.table_source] = None
    lines += [r"\hline", r"\end{tabular}"]
    lines += [f"% Bounds: {_text(source)}" for source in sources if source]
    return "\n".join(lines) + "\n"
