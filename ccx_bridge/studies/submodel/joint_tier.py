"""The fourth and fifth tiers: the refined joint, and the tractions on its cohesive layers."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from ...arrays import Floats
from ...materials.interface import InterfaceEntry
from ...notes import Notes
from ...report import outcome as show
from ...strength.tractions import onset_index
from ...submodel.criteria import resin_index
from ...submodel.refined_joint import RefinedJoint, seam_names
from ...submodel.section import Plan
from .parent import Parent
from .section_tier import ply_failure
from .views import figure, finite, section_cut, write_case

PEAKS = ("normal", "shear_across", "shear_along")


@dataclass(frozen=True)
class Interfaces:
    bond: InterfaceEntry | None
    plies: InterfaceEntry | None

    @property
    def between_plies(self) -> tuple[float, float] | None:
        return _strengths(self.plies)


@dataclass(frozen=True)
class CohesiveLayers:
    """The pieces of the cohesive layers that are assessed. `tractions` is the ultimate load's instants x pieces x 3."""

    names: Any
    lines: Floats
    strengths: Floats
    tractions: Floats

    @property
    def indices(self) -> Floats:
        return onset_index(self.tractions, self.strengths)

    @property
    def peaks(self) -> Floats:
        """pieces x PEAKS"""
        return np.column_stack([self.tractions[..., 0].max(axis=0), np.abs(self.tractions[..., 1:]).max(axis=0)])

    @property
    def shear(self) -> Floats:
        return np.linalg.norm(self.tractions[..., 1:], axis=2).max(axis=0)

    def rows(self) -> list[dict[str, Any]]:
        """One for each interface, the most exposed first."""
        rows, indices = [], self.indices
        for name in dict.fromkeys(self.names.tolist()):
            own = self.names == name
            index, peaks = float(indices[:, own].max()), self.peaks[own].max(axis=0)
            normal, shear = self.strengths[own].min(axis=0).tolist()
            rows.append(
                {"interface": name, "onset_load_factor": finite(1 / index) if index else None}
                | {f"{key}_pa": float(peak) for key, peak in zip(PEAKS, peaks, strict=True)}
                | {"normal_strength_pa": normal or None, "shear_strength_pa": shear or None}
            )
        return sorted(rows, key=lambda row: row["onset_load_factor"] or np.inf)


def _strengths(interface: InterfaceEntry | None) -> tuple[float, float] | None:
    return interface.strengths if interface and interface.normal_strength else None


def _seams(parent: Parent, joint: RefinedJoint, bond: str, interfaces: Interfaces, notes: Notes) -> CohesiveLayers:
    coarse, (cells, _, others) = joint.coarse, joint.seams.T
    kept, strengths = joint.clear[cells] | (np.array(coarse.bodies)[others] == bond), []
    for cell, other in zip(cells[kept], others[kept], strict=True):
        first, second, is_bond = coarse.plies[cell], coarse.plies[other], coarse.bodies[other] == bond
        given = _strengths(interfaces.bond if is_bond else interfaces.plies)
        weaker = [ply.material for ply in (first, second) if ply.material.kind == "core"]  # it breaks just within
        if not given and not weaker:
            weaker = [first.material, second.material]
            notes.warn(
                f"The {'interface' if is_bond else 'ply_interface'} has no strengths, so it takes the Yt and S of its "
                "weaker side. Tests may give far less."
            )
        known = np.array([(m.strengths[2], m.strengths[4]) for m in weaker] + [given] * bool(given))
        strengths.append(np.nan_to_num(np.where(known > 0, known, np.inf).min(axis=0), posinf=0))
    if not np.all(strengths):
        notes.warn("Some interfaces lack a normal or a shear strength. That traction is not assessed there.")
    seams, tractions = joint.seams[kept], np.tensordot(parent.instants, joint.tractions[:, kept], 1)
    return CohesiveLayers(np.array(seam_names(coarse, seams)), coarse.side_ends(seams), np.array(strengths), tractions)


def joint_outcome(
    parent: Parent, plan: Plan, joint: RefinedJoint, interfaces: Interfaces, path: Path, notes: Notes
) -> show.Outcome:
    assert plan.focus
    notes.assume(
        f"Tractions and stresses in the joint are means over {1e3 * plan.size:.3g} mm at the bond's edges "
        "(averaging_length), since they are singular at its corners. Onset is by the quadratic criterion, with the "
        "cohesive layers still whole. Onset by fatigue, and stresses from curing, are not assessed."
    )
    seams = _seams(parent, joint, plan.focus.bond, interfaces, notes)
    write_case(path, joint.driven, parent.instants[np.nan_to_num(seams.indices).max(axis=1).argmax()])
    in_bond, rows = joint.stresses[:, np.array(joint.coarse.bodies) == plan.focus.bond], seams.rows()
    adhesive = resin_index(plan.bonding.adhesive, np.tensordot(parent.instants, in_bond, 1))
    _, failure = ply_failure(joint.coarse, joint.stresses, parent, interfaces.between_plies, joint.clear)
    summary = {
        "name": plan.focus.name,
        "bricks": len(joint.driven.sweep.mesh.bricks),
        "adhesive_load_factor": finite(1 / adhesive) if adhesive else None,
        "first_ply_failure": failure,
    }
    pieces = {
        "interface": seams.names,
        **dict(zip(("x_m", "y_m"), seams.lines.mean(axis=1).T, strict=True)),
        "width_m": np.linalg.norm(seams.lines[:, 1] - seams.lines[:, 0], axis=1),
        **{f"{key}_pa": values for key, values in zip(PEAKS, seams.peaks.T, strict=True)},
        "onset_index": seams.indices.max(axis=0),
    }
    return show.Outcome(
        summary={"onset_load_factor": rows[0]["onset_load_factor"], "interfaces": rows, "joint": summary},
        verdict=_verdict(summary, rows[0], parent.load_name),
        figures={
            "Load factor at onset": figure(rows[0]["onset_load_factor"]),
            "Largest peel traction": figure(seams.peaks[:, 0].max() / 1e6, " MPa"),
            "Largest shear traction": figure(seams.shear.max() / 1e6, " MPa"),
        },
        tables={"interfaces": show.as_columns(rows), "tractions": pieces},
        shown={"interfaces": f"Interfaces, and their largest tractions under {parent.load_name}"},
        cuts=_cuts(joint, seams),
    )


def _verdict(joint: dict[str, Any], worst: dict[str, Any], load: str) -> list[str]:
    lines = [f"The interfaces of the {joint['name']} are not assessed, for want of strengths."]
    if onset := worst["onset_load_factor"]:
        lines = [
            f"The joint of the {joint['name']} {'starts to open' if onset < 1 else 'holds'}: onset is at {onset:.3g} "
            f"times {load}, at {worst['interface']}."
        ]
    if cracking := joint["adhesive_load_factor"]:
        lines.append(f"The adhesive reaches its tensile strength at {cracking:.3g} times {load}.")
    return lines


def _cuts(joint: RefinedJoint, seams: CohesiveLayers) -> list[show.Cut]:
    grey = section_cut("", joint.coarse, millimetres=True)
    grey = replace(grey, labels=seams.names.tolist(), lines=1e3 * seams.lines[..., ::-1])
    return [
        section_cut("The refined joint", joint.driven.sweep.profile, millimetres=True),
        replace(grey, title="Onset index of the interfaces (1 at onset)", values=seams.indices.max(axis=0), limit=1),
        replace(grey, title="Largest normal traction (MPa)", values=seams.peaks[:, 0] / 1e6),
        replace(grey, title="Largest shear traction (MPa)", values=seams.shear / 1e6),
    ]
