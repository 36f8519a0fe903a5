"""From a finished life run to its verdict, summary, tables, charts and maps."""

from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

import numpy as np

from ...ageing.state import Life, loss_times
from ...arrays import Floats
from ...fatigue.miner import MinerSums
from ...fatigue.structure import STIFFNESSES, Structure
from ...materials.defaults import with_fatigue_defaults
from ...materials.laws import STIFFNESS_LOSS, STRENGTH_LOSS
from ...materials.material import DIRECTIONS, MODES, Material
from ...mesh.blade_mesh import BladeMesh
from ...mesh.trailing_edge import adhesive_of
from ...notes import Notes
from ...report import outcome as show
from ...strength.utilisation import PARTS, parts_of
from ..checks import Check, with_checks
from ..damage_views import failure_field, failure_place, stiffness_chart
from ..mesh_views import material_table, model_summary, ply_columns, thickness_field, worst_by_row
from ..wording import in_years, readable
from .assessment import aged_errors, steepest_slope
from .constants import fatigue_constants
from .crack_results import bond_fields
from .load_views import load_outcome
from .loads import Service
from .scatter import Onset, scatter_outcome
from .settings import Settings


@dataclass(frozen=True)
class Assessment:
    """`ultimate` holds Hashin's indices under the ultimate load, for the new blade and, unless it collapsed, the aged
    one. `deflected` is that blade's shape at the largest flapwise load. `checks` are the new blade's."""

    study: Settings
    service: Service
    structure: Structure
    life: Life
    miner: MinerSums
    ultimate: list[Floats]
    deflected: Floats
    checks: list[Check]
    aged_checks: list[Check]
    crack_checks: list[Check]
    onsets: dict[str, Onset]

    @property
    def all_checks(self) -> list[Check]:
        slope = max(map(steepest_slope, self.structure.mesh.materials))
        aged = aged_errors(self.aged_checks, self.checks, slope, self.study, self._failed_at)
        return [*self.checks, *aged, *self.crack_checks]

    @property
    def _failed_at(self) -> dict[str, float]:
        """When each part first failed, as a share of the life. Fibres that break before a collapse are its cause, and
        move it with them."""
        life = self.life
        years = {part: onset.years for part, onset in self.onsets.items() if not onset.extrapolated}
        if life.collapse:
            years.pop("fibre", None)
        if life.bonds and not np.isnan(life.bonds.failed_when).all():
            years["bond"] = float(np.nanmin(life.bonds.failed_when))
        return {part: own / life.years for part, own in years.items() if life.years}


def damage_fields(structure: Structure, life: Life) -> list[show.Field]:
    mesh = structure.mesh
    strength_loss = reduce(np.maximum, mesh.by_ply(life.states[:, STRENGTH_LOSS]).swapaxes(0, 1))
    is_assessed = mesh.point_strengths[:: mesh.points_per_ply] > 0
    stiffness_left = reduce(np.minimum, mesh.by_ply(structure.shares(life.states)).swapaxes(0, 1))
    return [
        failure_field(mesh, life.failures, "Year of failure"),
        show.Field("Strength loss (%)", np.where(is_assessed, 100 * strength_loss, np.nan), readable(MODES)),
        show.Field("Stiffness loss (%)", 100 * (1 - stiffness_left), DIRECTIONS),
    ]


def life_outcome(a: Assessment, power: show.Outcome, cracks: show.Outcome) -> show.Outcome:
    mesh, life = a.structure.mesh, a.life
    assessed = np.array([[model is not None for model in m.life] for m in mesh.materials])[mesh.material_of_point]
    miner, design = (np.where(assessed, sums, np.nan) for sums in (a.miner.plain, a.miner.design))
    loads = load_outcome(a.service)
    wind_error = max(errors.values()) if (errors := loads.summary["sampling_error"]) else None
    lives = scatter_outcome(mesh, a.onsets, a.checks, wind_error, a.service.run.notes)
    summary: dict[str, Any] = model_summary(mesh) | {
        "model": "beam" if a.study.on_beam else "shell",
        "years": a.study.years,
        "first_failure_years": life.failures.first_when,
        "first_failure": failure_place(mesh, life.failures, "years"),
        "stiffness_loss_years": loss_times(life),
        "time_error": _time_error(a),
        **lives.summary,
        **cracks.summary,
        "collapse_years": life.years if life.collapse else None,
        "collapse": {"years": life.years, "reason": life.collapse} if life.collapse else None,
        "max_miner_damage": float(a.miner.plain.max()) if assessed.any() else None,
        "max_design_miner_damage": float(a.miner.design.max()) if assessed.any() else None,
        "max_raw_miner_damage": float(a.miner.raw.max()) if assessed.any() else None,
        "max_miner_place": _worst(mesh, miner, "direction", DIRECTIONS),
        "ultimate": {
            age: _reserve(mesh, a.ultimate[k]) if k < len(a.ultimate) else None for k, age in enumerate(("new", "aged"))
        },
        "dropped_damage": _dropped(mesh, a.miner),
        **loads.summary,
        **power.summary,
        "load_updates": life.load_updates,
        "stiffness_updates": life.solves,
        "history": life.history,
    }
    fields = damage_fields(a.structure, life)
    miner_fields = [
        show.Field(name, mesh.by_ply(sums).max(axis=1), DIRECTIONS, log=True, limit=1)
        for name, sums in (("Miner sum", miner), ("Design Miner sum", design))
    ]
    indices = mesh.by_ply(np.where(mesh.point_strengths > 0, a.ultimate[-1], np.nan)).max(axis=1)
    age = "new" if life.collapse else "aged"
    ultimate = show.Field(f"Hashin index under the ultimate load, {age}", indices, readable(MODES), limit=1)
    ordered = [*fields, *miner_fields] if life.failures.first else [*miner_fields, *fields[1:], fields[0]]
    history = show.as_columns(life.history)
    raw = show.Field("Raw Miner sum", mesh.by_ply(np.where(assessed, a.miner.raw, np.nan)).max(axis=1), DIRECTIONS)
    outcome = show.Outcome(
        summary,
        cracks.verdict + lives.verdict + _details(summary) + loads.verdict + power.verdict,
        cracks.figures | _figures(summary, life),
        tables={
            "history": history,
            "plies": ply_columns(mesh) | _field_columns([*fields, *miner_fields, raw]),
            "worst_plies": _worst_plies(mesh, miner_fields[0], raw, fields[0], fields[1]),
            "stiffness_loss": _loss_table(summary["stiffness_loss_years"]),
            **lives.tables,
            **cracks.tables,
            **loads.tables,
            **power.tables,
            "materials": material_table(mesh),
            "fatigue_constants": fatigue_constants([*mesh.materials, *_adhesives(a.study, mesh)]),
        },
        shown=cracks.shown
        | lives.shown
        | ({"stiffness_loss": "Years until a stiffness has fallen"} if _losses(summary) else {})
        | {"worst_plies": "The worst place of each ply", **loads.shown, "materials": "Materials"}
        | {"fatigue_constants": "Fatigue constants in use"},
        charts=_charts(a, history, miner_fields[0]) + cracks.charts + loads.charts + power.charts,
        blade_map=show.BladeMap(
            mesh,
            [*ordered, ultimate, *bond_fields(mesh, life), thickness_field(mesh)],
            {"At the largest flap load": a.deflected},
        ),
    )
    ends = "the blade collapses" if life.collapse else "a flaw becomes critical" if summary["end_of_life"] else None
    checked = with_checks(outcome, a.all_checks, "With its partial factors, the design", ends)
    design_lines = checked.verdict[: len(checked.verdict) - len(outcome.verdict)]
    expected = _expected(summary, life)
    if "inspection" in summary:  # its question comes first
        return replace(
            checked, verdict=[*cracks.verdict, *design_lines, *expected, *outcome.verdict[len(cracks.verdict) :]]
        )
    return replace(checked, verdict=[*design_lines, *expected, *outcome.verdict])


def _adhesives(study: Settings, mesh: BladeMesh) -> list[Material]:
    joints = [] if study.on_beam else [mesh.blade.tail_bond, mesh.blade.foot_bond]
    return [with_fatigue_defaults(adhesive_of(joint), Notes()) for joint in joints]


def _time_error(a: Assessment) -> dict[str, float] | None:
    """Relative. A life goes with a power of the stress, so an error e in the fatigue check of the part that fails
    first makes (1 + e)^m - 1."""
    mesh, life = a.structure.mesh, a.life
    if not life.years or not (life.failures.first or min(life.history[-1][f"{n}_stiffness"] for n in STIFFNESSES) < 1):
        return None
    point, mode = life.failures.first or (int(life.states[:, STIFFNESS_LOSS].max(axis=1).argmax()), 0)
    material = mesh.materials[mesh.material_of_point[point]]
    name = f"{PARTS[parts_of([material])[0, mode // 2]]}_fatigue"
    error = next((check.error or 0 for check in a.checks if check.name == name), 0)
    return {"mesh": (1 + error) ** steepest_slope(material) - 1, "blocks": life.block_error()}


def _loss_table(times: dict[str, dict[str, float | None]]) -> show.Table:
    losses = list(times["flap"])
    return {"loss_percent": list(map(int, losses))} | {f"{n}_years": list(own.values()) for n, own in times.items()}


def _losses(summary: dict[str, Any]) -> list[str]:
    """The first and the last loss that each stiffness reaches, in words."""
    said = []
    for name, times in summary["stiffness_loss_years"].items():
        if reached := [f"{loss} % after {in_years(years)}" for loss, years in times.items() if years is not None]:
            said.append(f"{name} {' and '.join(dict.fromkeys([reached[0], reached[-1]]))}")
    return said


def _worst(mesh: BladeMesh, values: Floats, part: str, parts: tuple[str, ...]) -> dict[str, Any] | None:
    if not np.nan_to_num(values).any():
        return None
    point, column = np.unravel_index(np.nanargmax(values), values.shape)
    return mesh.point_place(int(point)) | {part: parts[column]}


def _dropped(mesh: BladeMesh, miner: MinerSums) -> dict[str, Any] | None:
    """What the thresholds take from the largest Miner sum, and the most that they take from any."""
    if miner.unfiltered is None:
        return None
    dropped, whole = miner.unfiltered - miner.plain, float(miner.unfiltered.max())
    return {
        "unfiltered_max_miner_damage": whole,
        "share_of_max": float(dropped.flat[miner.unfiltered.argmax()]) / whole if whole else 0.0,
        "largest": float(dropped.max()),
        "largest_place": _worst(mesh, dropped, "direction", DIRECTIONS),
    }


def _reserve(mesh: BladeMesh, indices: Floats) -> dict[str, Any]:
    """The factors on the ultimate load at which a ply, and fibres, fail."""
    fibres = indices[:, :2] * ~mesh.at_points("isotropic").astype(bool)[:, None]
    return {
        "reserve_factor": 1 / float(indices.max()) if indices.any() else None,
        "place": _worst(mesh, indices, "mode", MODES),
        "fibre_reserve_factor": 1 / float(fibres.max()) if fibres.any() else None,
        "fibre_place": _worst(mesh, fibres, "mode", MODES),
    }


def _expected(summary: dict[str, Any], life: Life) -> list[str]:
    """What the progressive model says will happen."""
    last, first = life.history[-1], summary["first_failure"]
    if life.collapse:
        course = f"collapses {f'after {in_years(life.years)}' if life.years else 'at once'}: {life.collapse}"
    elif first:
        course = (
            f"is damaged but has not collapsed after {life.years:.4g} years, with "
            f"{100 * last['failed_fraction']:.2g} % of its mass failed"
        )
    else:
        lasts = "stands for" if summary["end_of_life"] else "lasts"
        course = f"{lasts} {life.years:.4g} years, and no assessed ply fails"
    lines = [f"Expected, without partial factors: the blade {course}."]
    if first:
        when = f"after {in_years(first['years'])}" if first["years"] else "under the first peak loads"
        detail = f", at {first['detail']}" if "detail" in first else ""
        lines.append(f"First failure {when}: {show.in_words(first)}{detail}.")
        if not first["years"]:
            lines.append("That is static failure of the new blade, not fatigue: check any warnings on its input first.")
    left = ", ".join(f"{name} {100 * last[f'{name}_stiffness']:.2f} %" for name in STIFFNESSES)
    lines.append(f"Stiffness left: {left}." + f" Lost: {'; '.join(_losses(summary))}." * bool(_losses(summary)))
    if (error := summary["time_error"]) and (first or _losses(summary)):
        lines.append(
            f"These times may be off by a factor of {1 + error['mesh']:.2g} from the mesh, and by "
            f"{show.rounded(100 * error['blocks'], 2)} % from the blocks."
        )
    return lines


def _details(summary: dict[str, Any]) -> list[str]:
    lines = []
    if place := summary["max_miner_place"]:
        lines.append(
            f"Largest Miner sum: {summary['max_miner_damage']:.3g}, by {place['direction']} stress "
            f"{show.in_words(place)}. With partial factors: {summary['max_design_miner_damage']:.3g}."
        )
    if summary["model"] == "beam":
        lines.append("The beam misses local peaks of stress, so it is not on the safe side: confirm with shells.")
    if dropped := summary["dropped_damage"]:
        lines.append(
            f"The thresholds drop {100 * dropped['share_of_max']:.3g} % of the damage at the worst point, where "
            f"Miner's sum is {dropped['unfiltered_max_miner_damage']:.3g} without them, and at most "
            f"{dropped['largest']:.3g} anywhere."
        )
    new, aged = summary["ultimate"]["new"], summary["ultimate"]["aged"]
    if aged and aged["fibre_reserve_factor"]:
        lines.append(
            f"Under the ultimate load, fibres break at {aged['fibre_reserve_factor']:.3g} times the load after ageing "
            f"({new['fibre_reserve_factor']:.3g} when new); a ply fails at {aged['reserve_factor']:.3g} "
            f"({new['reserve_factor']:.3g})."
        )
    return lines


def _figures(summary: dict[str, Any], life: Life) -> dict[str, str]:
    first, miner = summary["first_failure_years"], summary["max_miner_damage"]
    return {
        "First failure": "none" if first is None else in_years(first) if first else "at once",
        "Collapse": "none" if not life.collapse else in_years(life.years) if life.years else "at once",
        "Flap stiffness left": f"{100 * life.history[-1]['flap_stiffness']:.2f} %",
        "Largest Miner sum": "not assessed" if miner is None else f"{miner:.3g}",
        "Mass": f"{summary['mass_kg']:,.5g} kg",
        "Blocks": str(len(life.history) - 1),
    }


def _field_columns(fields: list[show.Field]) -> show.Table:
    def key(text: str) -> str:
        return text.lower().replace("(%)", "percent").replace(" ", "_")

    return {key(f"{field.name} {part}"): field.values[:, k] for field in fields for k, part in enumerate(field.parts)}


def _worst_plies(
    mesh: BladeMesh, miner: show.Field, raw: show.Field, failure: show.Field, loss: show.Field
) -> show.Table:
    labels, sums = np.array([ply.label for ply in mesh.plies]), np.nan_to_num(miner.values)
    rows = []
    for label in dict.fromkeys(labels.tolist()):
        own = np.flatnonzero(labels == label)
        ply = own[sums[own].max(axis=1).argmax()]
        place = mesh.place(mesh.element_of_ply[ply])
        rows.append(
            {"ply": label, "miner_sum": np.fmax.reduce(miner.values[ply]), "direction": DIRECTIONS[sums[ply].argmax()]}
            | {
                "span_m": place["span_m"],
                "side": place["side"],
                "strength_loss_percent": np.fmax.reduce(loss.values[own], None),
            }
            | {"first_failure_years": np.fmin.reduce(failure.values[own], None)}
            | {"raw_miner_sum": np.fmax.reduce(raw.values[own], None)}
        )
    return show.as_columns(sorted(rows, key=lambda row: -np.nan_to_num(row["miner_sum"])))


def _charts(a: Assessment, history: show.Table, miner: show.Field) -> list[show.Chart]:
    mesh, years = a.structure.mesh, history["years"]
    masses = mesh.point_volumes * mesh.at_points("density")
    failed = {
        name: (years, [100 * masses[when <= year].sum() / masses.sum() for year in years])
        for name, when in zip(readable(MODES), a.life.failures.when.T, strict=True)
        if not np.isnan(when).all()
    }
    nearness = {
        "largest strength loss": (years, history["max_strength_loss"]),
        "largest Hashin index": (years, history["max_failure_index"]),
    }
    along = {name: worst_by_row(mesh, miner.values[:, k]) for k, name in enumerate(DIRECTIONS)}
    return [
        stiffness_chart(history, "years", "Years"),
        *([show.Chart("Failed material", "Years", "% of the mass", failed, style="lines+markers")] if failed else []),
        show.Chart("Damage", "Years", "Share", nearness, style="lines+markers"),
        show.Chart(
            f"Largest Miner sum in {a.study.years:g} years", "Span (m)", "Miner sum", along, log_y=True, limit=1
        ),
    ]
