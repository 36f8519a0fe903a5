"""CalculiX's own results, converted for ParaView."""

import re
import subprocess

import meshio
import numpy as np
import pytest

from ccx_bridge.errors import SolverError
from ccx_bridge.report.frd import convert_frd, main
from ccx_bridge.solver.build import ensure_solver

CORNERS = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]])
EDGES = [[0, 1], [1, 2], [2, 3], [3, 0], [4, 5], [5, 6], [6, 7], [7, 4], [0, 4], [1, 5], [2, 6], [3, 7]]
POINTS = np.vstack([CORNERS, CORNERS[EDGES].mean(axis=1)])  # in the order of both a deck and VTK
GRADIENT = 1e-3 * np.array([[1, 2, 3], [2, -9, 4], [3, 4, 2]])
MODULUS = 1000


def solved(folder, step):
    """One brick, with gaps in its node numbers."""
    numbers = [str(3 * k) for k in range(1, 21)]
    lines = ["*NODE", *(f"{number},{x},{y},{z}" for number, (x, y, z) in zip(numbers, POINTS, strict=True))]
    lines += ["*ELEMENT,TYPE=C3D20,ELSET=E", f"1,{','.join(numbers[:15])},", ",".join(numbers[15:])]
    lines += ["*MATERIAL,NAME=M", "*ELASTIC", f"{MODULUS},0", "*DENSITY", "1", "*SOLID SECTION,ELSET=E,MATERIAL=M"]
    (folder / "a.inp").write_text("\n".join([*lines, "*STEP", *step, "*END STEP\n"]))
    subprocess.run([ensure_solver(), "a"], cwd=folder, check=True, capture_output=True)
    return folder / "a.frd"


@pytest.fixture
def strained(tmp_path):
    held = [f"{3 * k + 3},{d + 1},{d + 1},{value:.6f}" for (k, d), value in np.ndenumerate(POINTS @ GRADIENT)]
    return solved(tmp_path, ["*STATIC", "*BOUNDARY", *held, "*NODE FILE", "U", "*EL FILE", "S"])


def test_uniformly_strained_brick(strained):
    convert_frd(strained)
    grid = meshio.read(strained.with_suffix(".vtu"))
    arrays = grid.point_data
    stress = MODULUS * GRADIENT
    principal = np.linalg.eigvalsh(stress)
    assert set(arrays) == {"U", "S", "S_Mises", "S_Principal", "ERROR"}
    assert grid.points[grid.cells_dict["hexahedron20"][0]] == pytest.approx(POINTS)
    assert arrays["U"] == pytest.approx(POINTS @ GRADIENT)
    assert arrays["S"][7] == pytest.approx([1, -9, 2, 2, 4, 3], rel=1e-3)
    assert arrays["S_Principal"][7] == pytest.approx([*principal, principal[0]], rel=1e-3)
    assert arrays["S_Mises"][7] == pytest.approx(np.sqrt(1.5 * principal.var() * 3), rel=1e-3)
    assert 'ComponentName3="Worst"' in strained.with_suffix(".vtu").read_text()
    assert not strained.with_suffix(".pvd").exists()


def test_each_mode_has_a_file_in_a_series(tmp_path):
    held = [f"{number},1,3" for number in (3, 6, 9)]
    convert_frd(solved(tmp_path, ["*FREQUENCY", "10", "*BOUNDARY", *held, "*NODE FILE", "U"]))
    names = re.findall(r'file="(.*?)"', (tmp_path / "a.pvd").read_text())
    assert names == [f"a.{k:02}.vtu" for k in range(1, 11)]
    assert all(meshio.read(tmp_path / name).point_data["U"].any() for name in names)


def test_long_records_odd_numbers_and_nodes_without_values(strained):
    text = strained.read_text()
    block = [re.search(r"^  100C.*", text, re.MULTILINE)[0], " -4  SDV         7    1"]
    block += [f" -5  SDV{k}        1    1    0    0" for k in range(1, 8)]
    block += [f" -1{6:10}" + "-1.00000E+00" * 5 + " 1.00000-100", f" -2{'':10}{'NaN':>12}", " -3", " 9999"]
    strained.write_text(text.replace(" 9999", "\n".join(block)))
    convert_frd(strained)
    values = meshio.read(strained.with_suffix(".vtu")).point_data["SDV"]
    np.testing.assert_array_equal(values[:2], [[0] * 7, [-1] * 5 + [1e-100, np.nan]])


def test_broken_files_are_named(strained, capsys):
    strained.write_text(strained.read_text()[:-100])
    with pytest.raises(SolverError, match=r"a\.frd: it ends within a block"):
        convert_frd(strained)
    strained.write_text("something else")
    with pytest.raises(SolverError, match="no mesh"):
        convert_frd(strained)
    assert main([str(strained.with_name("none.frd"))]) == 3
    assert "No such file" in capsys.readouterr().err
