from collections import Counter

import numpy as np
import pytest
from conftest import EXAMPLES

from ccx_bridge.blade.reading import load_blade
from ccx_bridge.blade.sections import mass_properties
from ccx_bridge.loads.load_introduction import row_patterns, station_patterns
from ccx_bridge.loads.nodal import resultant
from ccx_bridge.mesh.mesher import mesh_blade
from ccx_bridge.mesh.trailing_edge import BOND
from ccx_bridge.notes import Notes
from ccx_bridge.verification.models import beam


@pytest.fixture(
    scope="module", params=[str(EXAMPLES / "small-blade.yaml"), "windio:IEA-15-240-RWT", "windio:IEA-22-280-RWT"]
)
def mesh(request):
    return mesh_blade(load_blade(request.param, Notes()), 2000)


def test_size_is_near_the_one_asked_for(mesh):
    assert len(mesh.elements) == pytest.approx(2000, rel=0.1)


def test_skin_is_closed_and_webs_share_its_nodes(mesh):
    uses = Counter(mesh.elements[mesh.wall == 0, 4:].ravel().tolist())
    ends = np.union1d(mesh.station_nodes(0), mesh.station_nodes(len(mesh.spans) - 1))
    assert all(count == 2 or node in ends for node, count in uses.items())
    assert set(mesh.elements[(mesh.wall > 0) & (mesh.column == 0), 7].tolist()) <= set(uses)


def test_no_element_is_folded(mesh):
    assert (np.einsum("egi,ei->eg", mesh.gauss_areas, mesh.axes[:, 2]) > 0).all()


def test_every_material_keeps_its_mass(mesh):
    meshed = np.bincount(mesh.material_of_point, mesh.point_volumes * mesh.at_points("density"))
    expected = mass_properties(mesh.blade).by_material
    for material, mass in zip(mesh.materials, meshed, strict=True):
        if BOND in material.name:
            assert mass < 1e-4 * mesh.mass
            continue
        # A meshed web runs on to the skins' mid-surfaces, which adds to the biax that only webs have.
        assert mass == pytest.approx(expected[material.name], rel=0.07 if "biax" in material.name else 0.04)


def test_lines_follow_web_feet_and_cap_edges(mesh):
    inner = np.flatnonzero((mesh.positions > 0.15) & (mesh.positions < 0.45))
    caps = [edge for layer in mesh.blade.layers if "cap" in layer.name.lower() for edge in (layer.start, layer.end)]
    for edge in [*caps, *(foot for web in mesh.blade.webs for foot in (web.suction, web.pressure))]:
        assert np.abs(mesh.arcs[inner] - edge(mesh.positions[inner])[:, None]).min(axis=1).max() < 0.003


def test_root_laminate_lies_inside_the_mould_line(mesh):
    root = mesh.blade.shape.section(0.0)
    skin = np.flatnonzero((mesh.row == 0) & (mesh.wall == 0))
    radii = np.linalg.norm(
        mesh.nodes[mesh.elements[skin, 0]] - root.in_space(root.at(np.array([0, 0.5])).mean(axis=0)), axis=1
    )
    thickness = np.median([mesh.laminates[element].thickness for element in skin])
    assert root.chord / 2 - np.median(radii) == pytest.approx(thickness / 2, rel=0.05)


def test_unit_loads_have_unit_resultants(mesh):
    axis = mesh.blade.shape.axis_point(mesh.positions)
    for (nodes, forces), origin in (
        (row_patterns(mesh, 9), axis[9:11].mean(axis=0)),
        (station_patterns(mesh, 20), axis[20]),
    ):
        assert resultant(mesh.nodes[nodes], forces, origin) == pytest.approx(np.eye(6), abs=1e-9)


def test_positive_angles_turn_towards_the_leading_edge_on_both_sides(write, small_blade):
    small_blade |= {"zones": [{"name": "skin", "layup": "[20]"}], "webs": []}
    mesh = mesh_blade(load_blade(str(write("blade.yaml", small_blade)), Notes()), 400)
    flat = np.flatnonzero((np.abs(mesh.axes[:, 2, 0]) > 0.99) & (mesh.centres[:, 2] > 6))
    angles = np.radians([mesh.laminates[element].plies[0].angle for element in flat])[:, None]
    fibres = np.cos(angles) * mesh.axes[flat, 0] + np.sin(angles) * mesh.axes[flat, 1]
    assert len(set(np.sign(mesh.axes[flat, 2, 0]))) == 2
    assert fibres[:, 1] == pytest.approx(-np.sin(np.radians(20)), abs=0.02)


def test_mass_converges_with_the_square_of_the_facets_width():
    tube = beam(10, 1, "circle", {"E": 3e9, "nu": 0.3, "density": 1000}, layup="[m:20mm]")
    meshes = [mesh_blade(tube, count) for count in (250, 1000)]
    coarse, fine = (1 - mesh.mass / (1e4 * np.pi * (0.5**2 - 0.48**2)) for mesh in meshes)
    assert coarse / fine == pytest.approx((meshes[1].arcs.shape[1] / meshes[0].arcs.shape[1]) ** 2, rel=0.3)
    assert 0 < fine < 0.002
