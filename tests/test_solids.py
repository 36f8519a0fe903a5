"""Solid meshes and their session, against closed forms."""

from dataclasses import replace

import numpy as np
import pytest

from ccx_bridge.errors import SolverError
from ccx_bridge.fracture.cracks import Crack
from ccx_bridge.materials.elasticity import Blend, blended, solid_stiffness, turned_stiffness
from ccx_bridge.materials.interface import InterfaceEntry
from ccx_bridge.materials.laminate import Laminate, Ply
from ccx_bridge.materials.material import Material
from ccx_bridge.mesh.solid import SolidMesh, block, with_cohesive
from ccx_bridge.solver.solid_session import open_solid

PLY = Material("ply", E1=140e9, E2=10e9, E3=10e9, G12=5e9, G13=5e9, G23=3.5e9, nu12=0.3, nu23=0.43)
STEEL = Material("steel", E1=2e11, E2=2e11, E3=2e11, G12=1e11, G13=1e11, G23=1e11, nu12=0, nu23=0)
GLUE = (InterfaceEntry(GIc=200),)


def box(x, y, z, material=STEEL):
    nodes, bricks = block(*map(np.asarray, (x, y, z)))
    count = bricks.size // 8
    axes = np.tile(np.eye(3), (count, 1, 1))
    return SolidMesh(nodes, bricks.reshape(-1, 8), (material,), np.zeros(count, int), axes)


def cut_at_zero(mesh, where=lambda centres: True):
    below = mesh.centres[:, 2] == mesh.centres[mesh.centres[:, 2] < 0, 2].max()
    lower = np.flatnonzero(below & where(mesh.centres))
    return with_cohesive(mesh, lower, np.ones(len(lower), int), GLUE, np.zeros(len(lower), int))


@pytest.mark.parametrize("as_blend", [False, True])
def test_turned_ply_under_a_uniform_stress(as_blend, tmp_path):
    mesh = box(*[[-1.0, 0, 2]] * 3, Blend("", turned_stiffness(PLY, 30)) if as_blend else PLY)
    c, s = np.cos(np.radians(30)), np.sin(np.radians(30))
    mesh = mesh if as_blend else replace(mesh, axes=np.tile([[c, s, 0], [-s, c, 0], [0, 0, 1]], (8, 1, 1)))
    mesh = cut_at_zero(mesh)
    stress = np.array([3e6, -1e6, 2e6, 0.5e6, 0.7e6, -0.2e6])
    e = np.linalg.solve(turned_stiffness(PLY, 30), stress)
    exact = mesh.nodes @ np.array([[e[0], e[3], e[4]], [0, e[1], e[5]], [0, 0, e[2]]])
    inner = (mesh.nodes == 0).all(axis=1)
    with open_solid(mesh, np.repeat(~inner[:, None], 3, axis=1), tmp_path / "patch.inp") as session:
        moved, reactions = session.solve(prescribed=exact[None])
        tractions = session.tractions(moved[0])
    assert moved[0] == pytest.approx(exact, abs=2e-3 * np.abs(exact).max())
    assert reactions[0, mesh.nodes[:, 2] == 2].sum(axis=0)[2] == pytest.approx(9 * 2e6, rel=0.1)
    assert tractions[inner[mesh.pairs[:, 0]]][0] == pytest.approx(stress[[4, 5, 2]], rel=0.01)
    along_fibres = 3e6 * c * c - 1e6 * s * s + 1e6 * c * s
    assert mesh.stresses(moved[0])[:, 0] == pytest.approx(3e6 if as_blend else along_fibres, rel=0.01)


@pytest.mark.parametrize("order", [[0, 1, 2, 2, 4, 5, 6, 6], [0, 1, 2, 3, 0, 5, 6, 3], [0, 1, 2, 3, 4, 5, 2, 3]])
def test_collapsed_brick_is_a_wedge(order, tmp_path):
    cube = box([0.0, 1], [0.0, 1], [0.0, 1])
    used, bricks = np.unique(cube.bricks[0, order], return_inverse=True)
    mesh = replace(cube, nodes=cube.nodes[used], bricks=bricks[None])
    with open_solid(mesh, np.ones((6, 3), bool), tmp_path / "wedge.inp") as session:
        moved, reactions = session.solve(prescribed=mesh.nodes[None] * [1e-3, 0, 0])
    assert mesh.volumes == pytest.approx(0.5)
    assert (moved * reactions).sum() == pytest.approx(2e11 * 1e-6 * 0.5)


def test_cut_that_ends_inside_keeps_its_rim():
    mesh = box(*[np.arange(-2.0, 3)] * 3)
    cut = cut_at_zero(mesh, lambda centres: (np.abs(centres[:, :2]) < 1).all(axis=1))
    assert (len(cut.nodes) - len(mesh.nodes), len(cut.cohesive)) == (1, 4)
    assert cut.point_areas.sum() == pytest.approx(4)
    assert cut.nodes[cut.bricks] == pytest.approx(mesh.nodes[mesh.bricks])


def test_unsupported_solid_is_refused(tmp_path):
    mesh = box([0.0, 1], [0.0, 1], [0.0, 1])
    with pytest.raises(SolverError, match="not supported"), open_solid(mesh, mesh.nodes < 0, tmp_path / "a.inp") as s:
        s.solve(np.ones((1, 8, 3)))


def test_split_beam_under_end_moments(tmp_path):
    """G = 12 M² / (E b² h³) when they open it. Turned round, each arm props the other, with M / 2 at its root."""
    mesh = cut_at_zero(box(np.linspace(0, 0.03, 61), [0, 0.01], np.linspace(-0.002, 0.002, 9)))
    x, _, z = mesh.nodes.T
    forces = np.zeros((1, len(z), 3))
    forces[0, :, 0] = (x == 0) * np.select([np.abs(z) == 0.002, z == 0], [250.0, -250.0])  # 1 N m on each arm
    cracked = mesh.nodes[mesh.cohesive, 0].mean(axis=1) < 0.015
    with open_solid(mesh, np.repeat((x == 0.03)[:, None], 3, axis=1), tmp_path / "split.inp") as session:
        crack = Crack(session, cracked, forces)
        opened, closed = crack.at(np.ones(1)), crack.at(-np.ones(1))
        moved = crack.displacements(-np.ones(1), closed)
    assert opened.rates[0] == pytest.approx([exact := 12 / (2e11 * 1e-4 * 8e-9), 0, 0], abs=0.01 * exact)
    assert closed.rates.sum() == pytest.approx(exact / 4, rel=0.03)
    assert mesh.jumps(moved)[:, 2].min() > -1e-4 * opened.jumps.max()


def test_blended_plies_keep_the_laminate_stiffness():
    angles = [30, -30, 0, -30, 0, 30, 0, 0, 90, 0, 30, 0]
    cuts = np.array([0, 1, 3, 6, 9, 12.0])
    layers = blended(np.array([turned_stiffness(PLY, angle) for angle in angles]), np.arange(13.0), cuts)
    plane = np.linalg.inv(np.linalg.inv(layers)[:, [0, 1, 3]][:, :, [0, 1, 3]])
    a, b, d = (np.tensordot(np.diff((cuts - 6) ** n) / n, plane, 1) for n in (1, 2, 3))
    exact = Laminate(tuple(Ply(PLY, 1.0, angle) for angle in angles)).abd
    assert np.block([[a, b], [b, d]]) == pytest.approx(exact, abs=1e-9 * exact.max())
    assert blended(solid_stiffness(PLY)[None], cuts[[0, -1]], cuts)[2] == pytest.approx(solid_stiffness(PLY), abs=1e3)
