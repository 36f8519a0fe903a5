"""The second tier: the shell's sections, ranked by their worst ply."""

from typing import Any

import numpy as np

from ...report import outcome as show
from ..mesh_views import thickness_field, worst_by_row
from .parent import Parent

NAMES = {"miner_sum": "Miner sum", "hashin_index": "Hashin index"}
IN_SUMMARY = 5


def ranking(parent: Parent) -> show.Outcome:
    mesh, measures = parent.mesh, parent.measures
    name, ranked = next(iter(measures.items()))
    by_row = {key: worst_by_row(mesh, values) for key, values in measures.items()}
    rows: list[dict[str, Any]] = []
    for row in np.argsort(-by_row[name][1])[: np.isfinite(by_row[name][1]).sum()]:
        ply = int(np.nanargmax(np.where(mesh.row[mesh.element_of_ply] == row, ranked, np.nan)))
        place = mesh.point_place(ply * mesh.points_per_ply)
        rows.append(
            {"rank": len(rows) + 1, "span_m": place["span_m"]}
            | {key: float(worst[row]) for key, (_, worst) in by_row.items()}
            | {key: place[key] for key in ("side", "chord_share", "ply") if key in place}
        )
    fields = [
        show.Field(f"{NAMES[key]} of the fibre plies", values, log=key == "miner_sum", limit=1)
        for key, values in measures.items()
    ]
    return show.Outcome(
        summary={"worst_sections": rows[:IN_SUMMARY]},
        verdict=[_worst(row, name) for row in rows[:1]],
        tables={"sections": show.as_columns(rows)} if rows else {},
        charts=[
            show.Chart(
                "The worst fibre ply of each section of the shells",
                "Span (m)",
                NAMES[name],
                {"": by_row[name]},
                log_y=name == "miner_sum",
            )
        ],
        blade_map=show.BladeMap(mesh, [*fields, thickness_field(mesh)]),
    )


def _worst(row: dict[str, Any], name: str) -> str:
    return f"Of the shells' sections, the worst has a {NAMES[name]} of {show.rounded(row[name])} {show.in_words(row)}."
