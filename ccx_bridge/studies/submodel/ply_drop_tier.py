"""A ply drop: its failure indices over the life, and its knock-down factors against the untapered laminate."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from ...arrays import Floats
from ...materials.interface import Spring
from ...notes import Notes
from ...report import outcome as show
from ...submodel.criteria import CRITERIA, least, resin_index
from ...submodel.driving import shell_strains
from ...submodel.knock_down import DELAMINATION, ByEnergy, LoadedPatch, knock_downs
from ...submodel.ply_drop import POCKET, PlyDrop, solve_patch, strain_mismatch
from ...submodel.profile import Profile
from ...submodel.stacks import thickness
from ..wording import readable
from .drop_geometry import knocked_down_zone
from .keys import Settings
from .parent import Parent
from .views import figure, finite, first_failure, write_case


def assess_ply_drop(
    study: Settings,
    parent: Parent,
    element: int,
    drop: PlyDrop,
    between: tuple[float, float] | None,
    toughness: Spring,
    path: Path,
    notes: Notes,
) -> show.Outcome:
    strains = shell_strains(parent.shells, element)
    loads = parent.cycles, parent.instants, between, study.ply_drop.shear_nonlinearity
    plain = LoadedPatch.of(solve_patch(drop, strains, 1, path, tapered=False), drop, *loads)
    tapered = LoadedPatch.of(solve_patch(drop, strains, study.solid.refinement, path), drop, *loads)
    instant = parent.instants[np.abs(tapered.stress[:, tapered.hosts, 0]).max(axis=1).argmax()]
    write_case(path, tapered.patch.driven, instant)
    _state_laws(study, between, notes)
    energy = ByEnergy.of(drop, toughness, strains[:, 0], parent.cycles, parent.instants)
    factors, by_energy = knock_downs(tapered, plain), energy.knock_downs(plain)
    factors[:, 0] = np.fmin(factors[:, 0], by_energy)
    applied, fatigue_life = np.fmin.reduce(factors), _fatigue_life(tapered)
    life = parent.years if parent.years and study.ply_drop.life != "fatigue" else fatigue_life
    history = [
        {"life_fraction": share, parent.clock: share * (life or 0)} | _state(tapered, plain, share * (life or 0))
        for share in sorted({0.0, *(study.ply_drop.life_fractions if life else ())})
    ]
    by_kind = zip(("static", "fatigue"), factors, strict=True)
    summary: dict[str, Any] = {
        "knock_down": {kind: {"fibre": finite(fibre), "matrix": finite(matrix)} for kind, (fibre, matrix) in by_kind},
        "zone": knocked_down_zone(parent.mesh, element, applied),
        f"fatigue_life_{parent.clock}": fatigue_life,
        f"untapered_fatigue_life_{parent.clock}": _fatigue_life(plain),
        "energy": {
            "G_j_m2": energy.release_rate,
            "load_factor": finite(energy.load_factor),
            f"onset_{parent.clock}": finite(1 / energy.damage) if energy.damage else None,
            "knock_down": finite(least(by_energy)),
        },
        "resin_load_factor": _resin_factor(tapered, drop, parent, notes),
        "bricks": len(tapered.patch.driven.sweep.mesh.bricks),
    }
    table, factor_rows = show.as_columns(history), [{"strength": k, **row} for k, row in summary["knock_down"].items()]
    series = {
        name: (table["life_fraction"], table[key])
        for key, name in zip(CRITERIA, readable(CRITERIA), strict=True)
        if any(table[key])
    }
    return show.Outcome(
        summary={
            "knock_down_factor": finite(least(applied)),
            "first_failure_load_factor": history[0]["load_factor"],
            "strain_mismatch": strain_mismatch(plain.patch, drop, parent.instants, strains),
            "ply_drop": summary,
            "history": history,
        },
        verdict=_verdict(applied, history, summary, parent, element),
        figures={
            "Knock-down, fibres": figure(applied[0]),
            "Knock-down, matrix": figure(applied[1]),
            "Load factor at first failure": figure(history[0]["load_factor"]),
            "Fatigue life of the drop": figure(fatigue_life, f" {parent.clock}"),
        },
        tables={"history": table, "knock_down": show.as_columns(factor_rows)},
        shown={"history": f"Failure indices under {parent.load_name}", "knock_down": "Knock-down factors"},
        charts=[
            show.Chart(
                "Failure indices at the drop", "Fraction of life", "Index (1 at failure)", series, style="lines+markers"
            )
        ],
        cuts=_cuts(tapered, drop, instant),
    )


def _state_laws(study: Settings, between: tuple[float, float] | None, notes: Notes) -> None:
    if not study.ply_drop.shear_nonlinearity:
        notes.assume("The plies' shear_nonlinearity is not given, so the criteria take their shear as linear.")
    if not between:
        notes.assume("The ply_interface has no strengths, so a ply's Yt and S stand for those through its thickness.")
    notes.assume(
        "Stresses stay those of the new, elastic plies while the strengths fall. The strengths between plies fall as "
        "the transverse and shear ones do. Cores and coatings are not assessed at the drop."
    )
    if study.loads:
        notes.assume(f"The life is the drop's own, under cycles between {study.stress_ratio:g} and 1 times the load.")


def _fatigue_life(patch: LoadedPatch) -> float | None:
    rate = patch.ageing.damage_rates().max()
    return finite(1 / rate) if rate else None


def _resin_factor(tapered: LoadedPatch, drop: PlyDrop, parent: Parent, notes: Notes) -> float | None:
    index = resin_index(drop.resin, tapered.stress[:, np.array(tapered.patch.coarse.bodies) == POCKET])
    if index > 1:
        notes.warn(
            f"The resin cracks at the plies' end, at {1 / index:.2g} times {parent.load_name}, but is kept whole here. "
            "Name a very soft 'resin' to see the drop with a cracked pocket."
        )
    return finite(1 / index) if index else None


def _state(tapered: LoadedPatch, plain: LoadedPatch, periods: float) -> dict[str, Any]:
    (indices, factors), untapered = tapered.assessed(periods), least(plain.assessed(periods)[1])
    failure = first_failure(tapered.patch.coarse, factors) or {}
    return {
        **{name: finite(-least(-values)) for name, values in zip(CRITERIA, indices.T, strict=True)},
        "load_factor": failure.get("load_factor"),
        "untapered_load_factor": finite(untapered),
        "mode": failure.get("mode"),
        "ply": failure.get("ply"),
    }


def _verdict(
    applied: Floats, history: list[dict[str, Any]], summary: dict[str, Any], parent: Parent, element: int
) -> list[str]:
    new, clock = history[0], parent.clock
    fatigue_life, untapered = summary[f"fatigue_life_{clock}"], summary[f"untapered_fatigue_life_{clock}"]
    last = [row for row in history if row[clock] < (fatigue_life or np.inf)][-1]
    if not new["load_factor"]:
        return ["The ply drop is not assessed, for want of strengths."]
    lines = [
        f"A ply drop {show.in_words(parent.mesh.place(element))} has a knock-down factor of {figure(applied[0])} for "
        f"broken fibres or delamination, and {figure(applied[1])} for matrix cracks.",
        f"When new, it first fails at {new['load_factor']:.3g} times {parent.load_name}, by "
        f"{new['mode'].replace('_', ' ')} in {new['ply']}. The untapered laminate does at "
        f"{figure(new['untapered_load_factor'])} times.",
    ]
    if fatigue_life:
        short = f", short of the {parent.years:g} in service" if fatigue_life < (parent.years or 0) else ""
        harmless = "The drop is not what limits it: the" if (untapered or np.inf) <= fatigue_life else "The"
        lines.append(
            f"Its fatigue life by Miner's sum, to the first crack of any kind, is {figure(fatigue_life)} "
            f"{clock}{short}. {harmless} untapered laminate's is {figure(untapered, f' {clock}', 'endless')}."
        )
    if last is not new:
        lines[-1] += (
            f" After {figure(last[clock])} {clock} the drop bears {last['load_factor']:.3g} times {parent.load_name}."
        )
    energy = summary["energy"]
    lines.append(
        f"By its energy, it delaminates at {figure(energy['load_factor'])} times {parent.load_name}, or after "
        f"{figure(energy[f'onset_{clock}'], otherwise='endless')} {clock}. That alone is a knock-down of "
        f"{figure(energy['knock_down'])}."
    )
    entry = ", ".join(f"{key}: {json.dumps(value)}" for key, value in summary["zone"].items())
    return [*lines, f"To apply it in another study, add this to its zones: {{{entry}}}"]


def _cuts(tapered: LoadedPatch, drop: PlyDrop, instant: Floats) -> list[show.Cut]:
    """Close to the pocket, with the mould face at the bottom."""
    driven, middle = tapered.patch.driven, np.array([drop.pocket / 2, thickness(drop.under)])
    reach = np.array([drop.pocket / 2 + 5 * drop.dropped.thickness, 4 * drop.dropped.thickness])

    def cut(title: str, profile: Profile, values: Floats | None = None, limit: float | None = None) -> show.Cut:
        corners = (profile.corners * [1, -1]).clip(middle - reach, middle + reach)
        near = np.flatnonzero(np.ptp(corners, axis=1).all(axis=1))
        axes, labels = ("From the plies' end (mm)", "From the mould face (mm)"), [profile.plies[k].label for k in near]
        return show.Cut(
            title, *axes, 1e3 * corners[near], labels, None if values is None else values[near], limit=limit
        )

    stress = np.tensordot(instant, driven.sweep.middle_mean(driven.stresses), 1) / 1e6
    return [
        cut("The ply drop", driven.sweep.profile),
        cut("Stress along the fibres (MPa)", driven.sweep.profile, stress[:, 0]),
        cut("Shear between the plies (MPa)", driven.sweep.profile, stress[:, 4]),
        cut("Delamination index when new", tapered.patch.coarse, tapered.assessed()[0][:, DELAMINATION], limit=1),
    ]
