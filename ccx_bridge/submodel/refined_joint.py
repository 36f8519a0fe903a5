"""A joint cut out of a solid section and refined, with cohesive layers at its bond lines and between its plies."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.spatial.distance import cdist

from ..arrays import Flags, Floats, Ints, unit
from .driving import without_rigid_motion
from .joints import Joint
from .profile import Profile
from .section import FLANGE, SolidSection
from .sweep import Boundary, Driven, Sweep, drive
from .web_ends import levels_round_end, void_bricks

SLICES = 7
LENGTH = 4  # of the joint's model, over its reach
NEAR_CUT = 0.35  # results this close to a cut face, as a share of the reach, are the parent's and are left out


@dataclass(frozen=True)
class RefinedJoint:
    """`coarse` is the part of the section that was cut out; each of its cells is `refinement`² cells of the sweep.

    Results are averaged back over the coarse cells and their sides, and over no less than `size` along those, so that
    they converge where the joint's corners make the stress singular. `clear` says which cells lie away from the cuts.
    """

    coarse: Profile
    clear: Flags
    refinement: int
    size: float
    driven: Driven

    @cached_property
    def seams(self) -> Ints:
        """seams x (coarse cell, its side, the coarse cell beyond)"""
        return np.unique(self._fine_seams // [self.refinement**2, 1, self.refinement**2], axis=0)

    @property
    def _fine_seams(self) -> Ints:
        assert self.driven.sweep.seams is not None
        return self.driven.sweep.seams

    def _windows(self) -> Floats:
        """seams x fine seams: the share of each that lies on the seam, or within `size` about its middle."""
        fine = self.driven.sweep.profile
        own, others = self.coarse.side_ends(self.seams), fine.side_ends(self._fine_seams)
        widths, fine_widths = (np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1) for ends in (own, others))
        beyond = cdist(own.mean(axis=1), others.mean(axis=1)) - np.maximum(widths, self.size)[:, None] / 2
        alike = np.array(seam_names(self.coarse, self.seams))[:, None] == seam_names(fine, self._fine_seams)
        return alike * (0.5 - beyond / fine_widths).clip(0, 1)

    @cached_property
    def stresses(self) -> Floats:
        """cases x coarse cells x 6"""
        return self.driven.sweep.middle_mean(self.driven.stresses, self.refinement**2)

    @cached_property
    def tractions(self) -> Floats:
        """cases x seams x (normal, shear across the span, shear along it) in Pa, in the middle slice."""
        sweep, mesh = self.driven.sweep, self.driven.sweep.mesh
        count = len(self._fine_seams)
        elements = count * (sweep.slices // 2) + np.arange(count)
        pairs = mesh.pair_of_point.reshape(-1, 4)[elements]
        areas = mesh.point_areas.reshape(-1, 4)[elements]
        forces = np.einsum("kepi,epij,ep->kej", self.driven.tractions[:, pairs], mesh.frames[pairs], areas)
        corners = mesh.nodes[mesh.cohesive[elements, :4]]
        normal = unit(np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]))
        across = unit(np.cross(sweep.along, normal))
        axes = np.stack([normal, across, np.cross(normal, across)], axis=1)
        own = np.einsum("emj,kej->kem", axes, forces)
        windows = self._windows()
        return windows @ own / (windows @ areas.sum(axis=1))[:, None]  # t = Σ F / Σ A in each window


def seam_names(profile: Profile, seams: Ints) -> list[str]:
    """Seams of one name are one interface."""
    bodies, plies = profile.bodies, profile.plies
    return [
        f"{bodies[cell]}: {plies[cell].label} / {plies[beyond].label}"
        if bodies[cell] == bodies[beyond]
        else f"adhesive / {bodies[cell]}"
        for cell, _, beyond in seams
    ]


def bond_seams(profile: Profile, joint: Joint) -> Ints:
    """The (cell, side, cell beyond) at which something meets the joint's adhesive."""
    is_bond = np.array(profile.bodies) == joint.bond
    cell, _, beyond = profile.neighbours.T
    return profile.neighbours[~is_bond[cell] & is_bond[beyond]]


def ply_seams(profile: Profile) -> Ints:
    """Those between unlike plies, or a ply and a core, within a skin or a web."""
    bodies, labels = np.array(profile.bodies), np.array([ply.label for ply in profile.plies])
    counts = np.array([ply.material.kind in ("ply", "core") for ply in profile.plies]) & (bodies != FLANGE)
    cell, side, beyond = profile.neighbours.T
    within = (side == 2) & (bodies[cell] == bodies[beyond]) & counts[cell] & counts[beyond]
    return profile.neighbours[within & (labels[cell] != labels[beyond])]


def refine_joint(
    section: SolidSection, parent: Driven, refinement: int, path: Path, reach: float = 1.0
) -> RefinedJoint:
    """The section's focus and the walls near it, with every cut face moved as the section moves there.

    The model reaches the bond's width, or three wall thicknesses, beyond the bond; `reach` multiplies that.
    """
    joint, whole = section.plan.focus, section.profile
    assert joint
    in_bond = np.array(whole.bodies) == joint.bond
    bond = whole.corners[in_bond].reshape(-1, 2)
    walls = whole.points[section.anchors[whole.cells[in_bond].ravel()]]
    bond_width = cdist(bond, bond).max()
    wall_thickness = np.linalg.norm(walls[:, 1] - walls[:, 0], axis=1).max()
    reach *= max(bond_width, 3 * wall_thickness)
    chosen = cdist(section.column_centres(whole.points), bond).min(axis=1) < reach
    coarse, _, cut = whole.part(chosen)
    from_cut = cdist(coarse.corners.mean(axis=1), coarse.points[cut]).min(axis=1, initial=np.inf)
    divided, weights = whole.divided(refinement)
    profile, nodes, cut = divided.part(np.repeat(chosen, refinement**2))
    known, plan = parent.sweep.levels, section.plan
    half = min(LENGTH * reach / plan.blade.shape.length, 2 / 3 * float(np.ptp(known))) / 2
    levels: Floats = plan.position + np.linspace(-half, half, SLICES + 1)
    if plan.at_web_end:
        levels = levels_round_end(plan.position, half, plan.size / plan.blade.shape.length, half)

    def interpolated(values: Floats) -> Floats:
        return np.array([weights[nodes] @ level for level in CubicSpline(known, values)(levels)])

    seams = np.concatenate([bond_seams(profile, joint), ply_seams(profile)])
    void = void_bricks(plan.blade, profile, levels)
    sweep = Sweep(profile, levels, interpolated(parent.sweep.points), parent.sweep.along, seams, void=void)
    motion = np.array([interpolated(case.reshape(parent.sweep.points.shape)) for case in parent.displacements])
    boundary = Boundary(sweep.held_at(cut), without_rigid_motion(sweep.points, motion))
    return RefinedJoint(coarse, from_cut > NEAR_CUT * reach, refinement, plan.size, drive(sweep, boundary, path))
