"""What a report shows behind its checks: utilisations on the blade, the governing places, and the blade itself."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Floats, midpoints
from ..mesh.blade_mesh import BladeMesh
from ..report import outcome as show
from ..strength.resultants import RESULTANTS
from .blade_book import with_blade_book
from .checks import Check, governing

UTILISATION = "Utilisation"
MOST_PLACES = 4
SHOWN_FROM = 0.25  # of the largest utilisation, or of the limit if that is less
_UNITS = dict.fromkeys("NQ", "n_m") | {"M": "nm_m"}


def with_dossier(
    outcome: show.Outcome, checks: Sequence[Check], more: Callable[[Check], show.Part | None] | None = None
) -> show.Outcome:
    """`more` gives the charts and footnotes of a governing place besides its plies."""
    assert outcome.blade_map
    mesh, mapped = outcome.blade_map.mesh, [check for check in checks if check.by_element is not None]
    worst = governing(checks)
    outcome = with_blade_book(outcome, mesh, worst.place.get("span_m") if worst and worst.place else None)
    if not mapped:
        return outcome
    values = np.column_stack([check.by_element for check in mapped])  # type: ignore[misc]
    field = show.Field(UTILISATION, values, tuple(check.words for check in mapped), per="element", limit=1)
    assert outcome.blade_map
    blade_map = replace(outcome.blade_map, fields=[*outcome.blade_map.fields, field], opens_on=UTILISATION)
    along = {c.words: (midpoints(mesh.spans), c.by_row) for c in mapped if c.is_local and "aged" not in c.name}
    chart = show.Chart("Utilisation along the span", "Span (m)", "Utilisation", along, limit=1)
    places = [_place(mesh, check, more and more(check)) for check in _governing_places(mapped)]
    charts = [chart] * bool(along) + outcome.charts
    return replace(outcome, blade_map=blade_map, charts=charts, parts=[*outcome.parts, *places])


def _governing_places(checks: Sequence[Check]) -> list[Check]:
    """The worst checks, one for each element and ply."""
    ranked = sorted((check for check in checks if check.utilisation), key=lambda check: -(check.utilisation or 0))
    least = SHOWN_FROM * min(ranked[0].utilisation or 0, 1) if ranked else 0
    places: dict[tuple[object, object], Check] = {}
    for check in ranked:
        if check.place and (check.utilisation or 0) >= least and "aged" not in check.name:
            places.setdefault((check.place["element"], check.place.get("ply")), check)
    return list(places.values())[:MOST_PLACES]


def _place(mesh: BladeMesh, check: Check, more: show.Part | None) -> show.Part:
    assert check.place
    plies = mesh.laminates[check.place["element"] - 1].plies
    stack: show.Table = {"ply": [ply.label for ply in plies], "thickness_mm": [1e3 * ply.thickness for ply in plies]}
    if check.in_stack is not None:
        stack["utilisation"] = check.in_stack
    detail = f", at {check.place['detail']}" if "detail" in check.place else ""
    text = f"Utilisation {check.figure}: {show.in_words(check.place)}{detail}. Zone: {check.place['zone']}."
    part = show.Part(f"Governing place: {check.words}", text, {"Its plies, from the outside in": stack})
    return replace(part, charts=more.charts, footnotes=more.footnotes) if more else part


def resultant_fields(bounds: dict[str, Floats]) -> list[show.Field]:
    """For a .vtu file. `bounds` holds elements x RESULTANTS, under a word such as 'least', or under none."""
    return [
        show.Field(f"{word} {name} ({'N m/m' if name[0] == 'M' else 'N/m'})".strip(), values[:, k], per="element")
        for k, name in enumerate(RESULTANTS)
        for word, values in bounds.items()
    ]


def resultant_table(mesh: BladeMesh, bounds: dict[str, Floats]) -> show.Table:
    elements = range(len(mesh.elements))
    table: show.Table = {"element": np.add(elements, 1), "span_m": midpoints(mesh.spans)[mesh.row]}
    table |= {"side": [mesh.side(element) for element in elements], "zone": mesh.zones}
    return table | {
        f"{word}_{name.lower()}_{_UNITS[name[0]]}".lstrip("_"): values[:, k]
        for k, name in enumerate(RESULTANTS)
        for word, values in bounds.items()
    }
