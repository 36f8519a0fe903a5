"""A solid section of an aged blade: each cell takes what the shell's ply beside it has lost."""

from dataclasses import replace
from functools import cache

import numpy as np

from ..arrays import Floats
from ..materials.card import card
from ..materials.laws import STRENGTH_LOSS, failed_modes, stiffness_shares
from ..materials.material import STRENGTH_KEYS, Material
from ..mesh.blade_mesh import BladeMesh
from .driving import nearest_on
from .section import FLANGE, SolidSection

STEP = 0.02  # to which shares are rounded, so that cells have few materials
LEAST_MODULUS = 0.01


def worn_section(section: SolidSection, mesh: BladeMesh, states: Floats, row: int) -> SolidSection:
    """By the shells' `row`. Adhesive and flanges have no shell, and stay new."""
    profile, outline = section.profile, mesh.blade.shape.section(section.plan.position)
    elements = np.flatnonzero(mesh.row == row)
    centres = section.column_centres(outline.in_space(profile.points))
    lines = mesh.nodes[mesh.elements[elements][:, [7, 5]]]
    in_row = nearest_on(lines, mesh.wall[elements], centres, section.wall[profile.cells].max(axis=1))[0]
    nearest = elements[in_row]
    left = _left(mesh, states)
    plies = list(profile.plies)
    for cell, (ply, element) in enumerate(zip(profile.plies, nearest, strict=True)):
        stack = np.flatnonzero(mesh.element_of_ply == element)
        alike = [k for k in stack if mesh.plies[k].material.E1 == ply.material.E1 and mesh.plies[k].angle == ply.angle]
        if alike and profile.bodies[cell] != FLANGE and ply.material.kind != "adhesive":
            shares = np.average(left[alike], axis=0, weights=[mesh.plies[k].thickness for k in alike])
            rounded = tuple((STEP * np.round(shares / STEP)).tolist())
            plies[cell] = replace(ply, material=_worn(ply.material, rounded))
    return replace(section, profile=replace(profile, plies=tuple(plies)))


def _left(mesh: BladeMesh, states: Floats) -> Floats:
    """plies x (E1, E2, G12, then the strengths), over the new ones. A mode that has mostly failed has no strength."""
    cards = np.array([card(material) for material in mesh.materials])
    moduli = mesh.by_ply(stiffness_shares(cards, mesh.material_of_point, states)).mean(axis=1)
    strengths = mesh.by_ply(1 - states[:, STRENGTH_LOSS]).mean(axis=1)
    has_failed = mesh.by_ply(failed_modes(states)).mean(axis=1) > 0.5
    return np.column_stack([moduli, np.where(has_failed, 0, strengths)])


@cache
def _worn(m: Material, shares: tuple[float, ...]) -> Material:
    """Only the compliance's diagonal rises, as in the shells."""
    if np.allclose(shares, 1):
        return m
    along, across, shear = np.maximum(shares[:3], LEAST_MODULUS).tolist()
    changed = {"E1": along * m.E1, "E2": across * m.E2, "G12": shear * m.G12, "nu12": along * m.nu12}
    changed |= {"nu23": min(along, across) * m.nu23}
    changed |= {key: share * (getattr(m, key) or 0) for key, share in zip(STRENGTH_KEYS, shares[3:], strict=True)}
    name = f"{m.name}, with {' '.join(f'{100 * share:.0f}' for share in shares)} % left"
    return replace(m, name=name, isotropic=False, **changed)
