"""The workbench in the real FreeCAD, installed into a home of its own. The scripts that it runs are in freecad/."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import windIO
from conftest import DATA, EXAMPLES
from scipy.interpolate import CubicSpline

from ccx_bridge.blade.reading import load_blade
from ccx_bridge.commands.blade import info
from ccx_bridge.commands.export import export
from ccx_bridge.notes import Notes
from ccx_bridge.solver.build import cache_folder

SCRIPTS = Path(__file__).with_name("freecad")
SMALL = str(EXAMPLES / "small-blade.yaml")
BLADES = {
    "iea15": "windio:IEA-15-240-RWT",
    "iea22": "windio:IEA-22-280-RWT",
    "nrel5mw": str(DATA / "blades/v2/nrel5mw.yaml"),
}


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    variables = {key: value for key, value in os.environ.items() if not key.startswith("XDG_")}
    variables |= {"HOME": str(tmp_path_factory.mktemp("home")), "BLADELIFE_CACHE": str(cache_folder())}
    variables |= {"QTWEBENGINE_DISABLE_SANDBOX": "1", "SCRIPTS": str(SCRIPTS), "LANG": "C.UTF-8"}
    done = subprocess.run(
        [sys.executable, "-m", "ccx_bridge", "workbench"], env=variables, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return variables


@pytest.fixture
def freecad(environment, tmp_path):
    def run(script, *arguments):
        window = ["xvfb-run", "-a", "-s", "-screen 0 1500x860x24", "freecad"]
        command = [*(window if script.startswith("window") else ["freecadcmd"]), SCRIPTS / "harness.py"]
        variables = environment | {"SCRIPT": script, "ARGUMENTS": json.dumps(arguments)}
        (outcome := tmp_path / "outcome.json").unlink(missing_ok=True)
        done = subprocess.run(
            command, cwd=tmp_path, env=variables, capture_output=True, text=True, errors="replace", timeout=600
        )
        said = (done.stdout + done.stderr)[-3000:]
        assert outcome.exists(), said
        result = json.loads(outcome.read_text())
        if "failure" in result or "Traceback" in said:
            pytest.fail(f"{result.get('failure')}\n{said}", pytrace=False)
        return result["value"]

    return run


@pytest.fixture(params=BLADES)
def reference_blade(request):
    if request.param == "nrel5mw":
        request.getfixturevalue("data")
    return BLADES[request.param]


def test_reference_blades_give_sound_shapes(freecad, reference_blade, tmp_path):
    facts = freecad("macros.shape_facts", reference_blade, 12_000, str(tmp_path / "blade.step"))
    assert facts["valid"]
    assert (facts["shells"], facts["loose_skin_faces"], facts["open_edges_between_the_ends"]) == (1, 0, 0)
    assert facts["step_area_ratio"] == pytest.approx(1, abs=1e-3)
    assert {
        name: cad / meshed for name, (cad, meshed, _) in facts["zones"].items() if abs(cad / meshed - 1) > 0.01
    } == {}


@pytest.mark.parametrize("windio", [False, True])
def test_yaml_exports_keep_the_mass(reference_blade, windio, tmp_path):
    export(reference_blade, path := tmp_path / "out.yaml", 2000, windio)
    if windio:
        windIO.validate(path, "turbine/turbine_schema")
    assert info(str(path))["mass_kg"] == pytest.approx(info(reference_blade)["mass_kg"], rel=5e-4)


@pytest.mark.parametrize("name", [SMALL, BLADES["iea15"]])
def test_step_file_sliced_again_has_the_same_chord_and_twist(freecad, bladelife, name, tmp_path):
    assert bladelife("export", name, "-o", "blade.step").returncode == 0
    stations, shape = (
        freecad("macros.sliced_stations", str(tmp_path / "blade.step"), 15),
        load_blade(name, Notes()).shape,
    )
    # A slice shows only the geometric chord line, from the trailing edge to the farthest point. The tip's chord
    # changes too fast to compare, and near the round root no such line stands out.
    for station in stations[:-1]:
        section = shape.section(float(shape.position(station["span"])))
        assert station["chord"] == pytest.approx(section.chord, rel=0.01)
        outline = CubicSpline(section.arcs[2:-2], section.outline[2:-2])(np.linspace(0.3, 0.7, 20_000))
        x, y = max(section.outline[0] - outline, key=np.linalg.norm)
        if station not in stations[:2]:
            assert station["twist"] == pytest.approx(np.degrees(np.arctan2(x, y)), abs=0.2)


def test_section_curves_and_their_loft_along_x(freecad):
    for stations in freecad("macros.stations_from_curves_and_loft"):
        span, chord, twist, axis = np.array(
            [[s[key] for key in ("span", "chord", "twist", "pitch_axis")] for s in stations]
        ).T
        chord_lines = np.interp(span, [0, 3, 8], np.array([1, 0.8, 0.4]) * np.exp(1j * np.radians([10, 5, 0])))
        assert chord == pytest.approx(np.abs(chord_lines), rel=0.01)
        assert twist == pytest.approx(np.degrees(np.angle(chord_lines)), abs=0.2)
        assert span[-1] == pytest.approx(8, rel=1e-3)
        assert ((axis >= 0) & (axis <= 1)).all()


def test_macro_edits_zones_and_runs_a_study(freecad):
    facts = freecad("macros.zone_edits_and_a_study")
    assert facts["split"] == pytest.approx([0.75, 1], rel=0.01)
    assert facts["patch"] == pytest.approx(1, rel=0.05)
    assert facts["stack"] == pytest.approx(0.0027, rel=0.01)
    summary = json.loads(Path(facts["report"]).with_name("summary.json").read_text())
    assert facts["largest_index"] == pytest.approx(summary["failure_indices"]["hashin"]["index"], rel=1e-3)


def test_whole_way_in_the_window_and_on_in_a_new_process(freecad, bladelife, tmp_path):
    mass = freecad("window.whole_way")
    elements = 900 if os.environ.get("PICTURES") else 300
    assert bladelife("export", "blade.yaml", "-o", "command.inp", "--elements", elements).returncode == 0
    deck = (tmp_path / "window.inp").read_text()
    assert deck == (tmp_path / "command.inp").read_text()
    assert "** nose + patch" in deck
    windIO.validate(tmp_path / "turbine.yaml", "turbine/turbine_schema")
    masses = [info(str(tmp_path / name))["mass_kg"] for name in ("blade.yaml", "turbine.yaml", "study-blade.yaml")]
    assert masses == pytest.approx([masses[0]] * 3, rel=1e-3)
    assert mass == pytest.approx(masses[0], rel=0.02)

    shutil.rmtree(tmp_path / "blade-studies")
    assert bladelife("export", SMALL, "-o", "headless.FCStd", "--elements", 200).returncode == 0
    valid, heavier = freecad("macros.reopened", str(tmp_path / "headless.FCStd"))
    assert valid
    assert heavier > 1.2
    assert freecad("window.carry_on")
