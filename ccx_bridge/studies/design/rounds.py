"""Checking the chosen blade on the shell model, and thickening it round by round until it passes."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ...blade.blade_file import read_blade_file
from ...blade.checking import checked
from ...blade.definition import Blade
from ...design.envelope import demands_on
from ...design.instants import Instants
from ...design.layouts import WallPlan
from ...design.reinforcement import reinforced
from ...design.sizing import Sizing
from ...loads.rotor import Rotor
from ...mesh.mesher import mesh_blade
from ...notes import Notes
from ..envelope import solving
from ..envelope.figures import Envelope
from ..study import Run
from .settings import Settings

BUCKLING_MODES = 8


def _blade(entries: dict[str, Any], walls: WallPlan) -> Blade:
    return checked(read_blade_file(entries | walls.entries(entries["stations"][-1]["span"]), None), Notes())


def reinforce(
    study: Settings,
    entries: dict[str, Any],
    walls: WallPlan,
    sizing: Sizing,
    rotor: Rotor,
    instants: Instants,
    folder: Path,
    run: Run,
) -> tuple[WallPlan, Envelope, list[dict[str, Any]]]:
    """The last walls, their envelope, and a row for each round. Buckling takes long, so it waits for the rest."""
    rounds, buckled, times = list[dict[str, Any]](), list[int](), np.zeros(walls.thickness.shape[:2])
    slenderness = study.mesh.slenderness or solving.slenderness_for(study)
    for number in range(study.rounds + 1):
        within = _in_round(run, number)
        mesh = mesh_blade(_blade(entries, walls), study.mesh.size, slenderness)
        envelope = solving.static_envelope(study, mesh, demands_on(mesh, rotor, instants), folder, within)
        if envelope.passes(study.limits):
            envelope = solving.with_buckling(study, envelope, folder, within, BUCKLING_MODES, buckled)
            buckled = list(dict.fromkeys(buckle.instant for buckle in envelope.buckles if buckle.mode.value < 1))
        usage, index = envelope.usage(study.limits), np.fmax.reduce(envelope.statics.index)
        in_faces = np.where(
            mesh.in_core[:: mesh.points_per_ply], np.nan, envelope.statics.wrinkling[mesh.element_of_ply]
        )
        index = np.fmax(index, in_faces)
        deflection = max(usage.get("tip deflection", 0), usage.get("tower clearance", 0))
        thicker = reinforced(walls, sizing.depths, times, mesh, index, envelope.every_buckle, deflection)
        grown = (thicker.thickness - walls.thickness).sum(axis=2) > 1e-9
        if envelope.passes(study.limits) or number == study.rounds or not grown.any():
            break
        zones = ", ".join(zone for zone, place in walls.places.items() if grown[place])
        rounds.append({"round": number, "mass_kg": mesh.mass, **envelope.figures, "reinforced": zones})
        walls, times = thicker, times + grown
    if not envelope.passes(study.limits):
        envelope = solving.with_buckling(study, replace(envelope, buckles=[]), folder, within)
    return walls, envelope, [*rounds, {"round": number, "mass_kg": mesh.mass, **envelope.figures, "reinforced": ""}]


def _in_round(run: Run, number: int) -> Run:
    return replace(run, progress=lambda doing, _: run.progress(f"Round {number}. {doing}", 0.9 - 0.8 * 0.7**number))
