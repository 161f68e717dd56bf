"""A table as one self-contained web page, in which a click on a cell shows its construction."""

import html
import json
from pathlib import Path
from string import Template

from ctdb.atlas.answers import TableCell
from ctdb.atlas.best_codes import Atlas
from ctdb.atlas.steps import NumberedSteps
from ctdb.atlas.views import appearance
from ctdb.kinds import LINEAR


def page(cells: list[TableCell], atlas: Atlas, steps: NumberedSteps) -> str:
    """The page's HTML. The cells share one list of steps, and each cell holds only the number of its last step."""
    classes = {each: f"s{i}" for i, each in enumerate(appearance.CELL_COLOURS)}
    dimensions = range(min(cell.k for cell in cells), max(cell.k for cell in cells) + 1)
    rows = ["<tr><th>n\\k" + "".join(f"<th>{k}" for k in dimensions)]
    sources: dict[str, int] = {}
    details = {}
    by_place = {(cell.n, cell.k): cell for cell in cells}
    for n in range(cells[0].n, cells[-1].n + 1):
        rows.append(f"\n<tr><th>{n}")
        for k in range(dimensions.start, min(dimensions.stop, n + 1)):
            if not (cell := by_place.get((n, k))):
                rows.append("<td>")
                continue
            rows.append(f"<td class={classes[appearance.colour_of(cell)]}>{cell.d_built}")
            source = sources.setdefault(cell.table_source, len(sources))
            details[f"{n},{k}"] = [cell.table_lower, cell.table_upper, source, steps.add_plan(atlas.plan(n, k)).number]
    lines = [
        [step.n, step.k, step.d, step.q, words, step.call, *([step.label, step.method] if step.label else [])]
        for step, words in zip(steps.steps, steps.marked_words, strict=True)
    ]
    quantum = [step.number for step in steps.steps if step.kind != LINEAR]
    data = {"q": atlas.q, "quantum": quantum, "sources": list(sources), "cells": details, "steps": lines}
    return Template(Path(__file__).with_suffix(".html").read_text("utf-8")).substitute(
        title=html.escape(appearance.title(cells)),
        caption=html.escape(appearance.caption(cells)),
        colours="".join(f".{name}{{{s.css}}}" for s, name in classes.items()),
        legend=" ".join(f"<span class={classes[s]}>{label}</span>" for s, label in appearance.legend(cells)),
        rows="".join(rows),
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
    )
