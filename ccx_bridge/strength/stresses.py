"""From the stresses of a solve to those that are assessed: the stresses of the strains averaged over the stress length.

Every array of stresses is points x PLY_STRESSES, in Pa, with or without a last axis of load cases.
"""

from functools import lru_cache

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Flags, Floats, Ints
from ..materials.c_calls import call
from ..materials.card import card
from ..materials.laws import PLY_STRESSES, STIFFNESS_LOSS, lost_directions
from ..mesh.blade_mesh import BladeMesh
from ..mesh.shell import ShellMesh

LEAST_INTACT = 0.3  # where less of a window is intact, the point's own strain makes up this share


def assessed_stress(mesh: BladeMesh, raw: Floats, states: Floats | None = None, overwrite: bool = False) -> Floats:
    """σ = Q(damage) mean(ε). The cores' transverse shear is that of the mean shear force. To `overwrite` the raw
    stresses saves their memory."""
    if not (shear := mesh.shear_averaging):
        return with_core_shear(mesh, raw)
    points, per_force = _cores(mesh)
    forces = shear.along @ shear_forces(mesh, raw).reshape(2 * len(mesh.elements), -1)
    in_cores = forces * np.repeat(per_force, raw[0, 0].size, axis=1)
    values = np.array(raw, np.float32, order="C", copy=None if overwrite else True)
    stress = _of_mean_strains(mesh, values, states)
    stress[points, 3:] = (shear.across @ in_cores).reshape(len(points), 2, *raw.shape[2:])
    return stress


def _of_mean_strains(mesh: BladeMesh, values: Floats, states: Floats | None) -> Floats:
    """Overwrites `values`. A new ply has one Q everywhere, so its stresses are averaged as they are."""
    if states is None or not states[:, STIFFNESS_LOSS.start :].any():
        return mesh.averaging(values, overwrite=True)
    cards = np.array([card(material) for material in mesh.materials])
    card_of = mesh.material_of_point
    plies = cards, np.ascontiguousarray(card_of, np.int64), len(states), states, values[0, 0].size
    call("to_strains", *plies, 0, values)
    values = _over_intact(mesh, values, lost_directions(cards, card_of, states))
    call("to_strains", *plies, 1, values)
    return values


def as_when_new(mesh: ShellMesh, stress: Floats, states: Floats) -> Floats:
    """The stresses that new plies would have at the strains of these."""
    cards = np.array([card(material) for material in mesh.materials])
    values = np.array(stress, np.float32, order="C")
    plies = cards, np.ascontiguousarray(mesh.material_of_point, np.int64), len(states)
    call("to_strains", *plies, states, values[0, 0].size, 0, values)
    call("to_strains", *plies, np.zeros_like(states), values[0, 0].size, 1, values)
    return values


def _over_intact(mesh: BladeMesh, strains: Floats, lost: Flags) -> Floats:
    """The mean over the points that have not lost the strain's direction. The others keep their own strain.

    A failed point's strain is the opening of a crack. In the mean it would break every neighbour, loaded or not.
    """
    if not lost.any():
        return mesh.averaging(strains, overwrite=True)
    intact = mesh.averaging((~lost).astype(np.float32))
    near = np.nonzero((np.abs(intact - 1) > 1e-5) | lost)
    own = strains[near]
    strains[np.nonzero(lost)] = 0
    means = mesh.averaging(strains, overwrite=True)
    made_up = (LEAST_INTACT - intact[near]).clip(0)
    # ε = (mean of the intact strains + w ε_own) / (intact share + w), where w makes that share up to LEAST_INTACT
    mended = (means[near].T + made_up * own.T) / (intact[near] + made_up)
    means[near] = np.where(lost[near], own.T, mended).T
    return means


def with_core_shear(mesh: ShellMesh, raw: Floats) -> Floats:
    """A copy in which the cores' transverse shear stresses are those of equilibrium, in the laminate's axes.

    The plies of a shell share one transverse shear modulus, so a core's own stress must come from the shear force.
    """
    stress = np.array(raw, np.float32, order="C")
    points, per_force = _cores(mesh)
    forces = shear_forces(mesh, stress)[mesh.element_of_ply[points // mesh.points_per_ply], points % 2]
    stress[points, 3:] = (per_force.T * forces.T).T
    return stress


def shear_forces(mesh: ShellMesh, raw: Floats) -> Floats:
    """elements x 2 x (xz, yz): the transverse shear force in N/m on each half across, in the laminate's axes.

    It is the mean along the element, because the two lengthwise points swing widely in a warped one.
    """
    forces = _integrator(mesh) @ raw.reshape(len(raw) * len(PLY_STRESSES), -1)
    return np.asarray(forces).reshape(len(mesh.elements), 2, 2, *raw.shape[2:])


@lru_cache(maxsize=2)  # a life's mesh, and its remedy's
def _integrator(mesh: ShellMesh) -> csr_array:
    """Vx = Σ (s13 cos θ - s23 sin θ) dz, and Vy = Σ (s13 sin θ + s23 cos θ) dz."""
    element = np.repeat(mesh.element_of_ply, mesh.points_per_ply)
    angles = np.repeat(np.radians([ply.angle for ply in mesh.plies]), mesh.points_per_ply)
    turn = np.array([np.cos(angles), -np.sin(angles), np.sin(angles), np.cos(angles)])
    half = 2 * element + np.arange(mesh.point_count) % 2
    thicknesses = [ply.thickness for ply in mesh.plies]
    # dz = t / (the ply's points on one half)
    weights = (turn * 2 * np.repeat(thicknesses, mesh.points_per_ply) / mesh.points_per_ply).astype(np.float32)
    rows = 2 * half + np.array([[0], [0], [1], [1]])
    columns = len(PLY_STRESSES) * np.arange(mesh.point_count) + np.array([[3], [4], [3], [4]])
    shape = 4 * len(mesh.elements), len(PLY_STRESSES) * mesh.point_count
    used = weights != 0
    return csr_array((weights[used], (rows[used].astype(np.int32), columns[used].astype(np.int32))), shape=shape)


@lru_cache(maxsize=2)  # a life's mesh, and its remedy's
def _cores(mesh: ShellMesh) -> tuple[Ints, Floats]:
    """The points in cores, and their transverse shear stresses per shear force."""
    in_middle = {laminate: laminate.shear_stress_per_force(np.array([0.5]))[:, 0] for laminate in set(mesh.laminates)}
    per_force = np.concatenate([in_middle[laminate] for laminate in mesh.laminates])
    points = np.flatnonzero(mesh.in_core)
    return points, per_force[points // mesh.points_per_ply].astype(np.float32)
