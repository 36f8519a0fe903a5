"""A user's names stay text, wherever they go."""

import csv
import json
import re

import meshio
import numpy as np
import pytest
from conftest import EXAMPLES

from ccx_bridge.blade.reading import load_blade
from ccx_bridge.materials.stacking import parse_stack
from ccx_bridge.mesh.mesher import mesh_blade
from ccx_bridge.notes import Notes
from ccx_bridge.report.outcome import Field
from ccx_bridge.report.paraview import write_vtu
from ccx_bridge.studies import runner

NAMES = ["*STEP", "USER1", "=1+1", "<script>alert(1)</script>", "x" * 200, "$(id); 'a', \"é\"\n*END STEP"]


@pytest.mark.parametrize("name", [*NAMES, "ud (0/90), 1200 g/m²", "a@b:c"])
def test_a_layup_holds_any_name(name):
    items = parse_stack(f"[{name}_2/0/{name}@45:1mm]", frozenset([name]))
    assert [(item.material, item.angle) for item in items] == [(name, 0), (name, 0), (None, 0), (name, 45)]


def test_paraview_files_hold_any_name(tmp_path):
    mesh = mesh_blade(load_blade(str(EXAMPLES / "small-blade.yaml"), Notes()), 100)
    names = [name.replace("\n", " ") for name in NAMES]
    fields = [Field(name, np.zeros(len(mesh.elements)), per="element") for name in names]
    write_vtu(tmp_path / "a.vtu", mesh, fields, dict.fromkeys(names, mesh.nodes))
    grid = meshio.read(tmp_path / "a.vtu")
    assert set(names) <= grid.cell_data.keys() & grid.point_data.keys()


def test_names_change_no_result_and_stay_text(write, small_blade, study, tmp_path):
    def run(names):
        small_blade["materials"] = {name: {"from": "glass_epoxy_ud", "thickness": "1 mm"} for name in names}
        small_blade["zones"] = [
            {"name": name, "add": True, "layup": f"[{name}@{9 * k}]"} for k, name in enumerate(names)
        ]
        small_blade["webs"] = [{"name": names[3], "chord": 0.3, "layup": f"[{names[0]}]"}]
        blade = write("$(id) é.yaml", small_blade | {"name": names[5], "ply": names[0]})
        keys = {"blade": blade.name, "title": names[3], "loads": [{"type": "gravity", "acceleration": [0, 9.81, 0]}]}
        out = tmp_path / f"out {len(names[0])}; é"
        runner.run(study("static", **keys), out)
        return out, json.loads((out / "summary.json").read_text(encoding="utf-8"))

    (_, plain), (out, summary) = run(list("abcdef")), run(NAMES)
    numbers = {key: value for key, value in plain.items() if isinstance(value, float)}
    assert len(numbers) > 1
    assert {key: summary[key] for key in numbers} == pytest.approx(numbers)
    assert "<script>alert" not in (out / "report.html").read_text(encoding="utf-8")
    cells = [
        cell for path in out.glob("*.csv") for row in csv.reader(path.read_text("utf-8").split("\n")) for cell in row
    ]
    assert "'=1+1" in cells
    assert not any(cell.startswith("=") for cell in cells)
    (deck, *_), (view, *_) = (sorted(out.rglob(pattern)) for pattern in ("*.inp", "*.vtu"))
    assert len(re.findall(r"^\*(END )?STEP", deck.read_text(), re.MULTILINE)) == 2
    assert len(meshio.read(view).cells[0]) == summary["elements"]
