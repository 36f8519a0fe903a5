"""The workbench in the real FreeCAD, installed into a home of its own. The scripts that it runs are in freecad/."""

import ast
import json
import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import meshio
import numpy as np
import pytest
import windIO
from conftest import DATA, EXAMPLES
from made_up_files import numad_folder

from ccx_bridge.blade.reading import load_blade
from ccx_bridge.blade.sections import mass_properties
from ccx_bridge.cad import server
from ccx_bridge.commands.blade import info
from ccx_bridge.files.yaml_file import read_yaml
from ccx_bridge.notes import Notes
from ccx_bridge.solver.build import cache_folder

SCRIPTS = Path(__file__).with_name("freecad")
ROOT = Path(__file__).parents[1]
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
    def run(script, *arguments, program="freecad", **changed):
        window = ["xvfb-run", "-a", "-s", "-screen 0 1600x1000x24", program]
        command = [*(window if script.startswith("window") else ["freecadcmd"]), SCRIPTS / "harness.py"]
        variables = environment | {"SCRIPT": script, "ARGUMENTS": json.dumps(arguments)} | changed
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


@pytest.fixture(params=["Debian's", "conda-forge's 1.1"])
def either_freecad(request, freecad, environment, tmp_path):
    """In a home of its own, so that the window has its default layout."""
    folder = ROOT / ".freecad" / "bin" if "1.1" in request.param else Path(shutil.which("freecad")).parent
    if not (folder / "freecad").exists():
        pytest.skip("FreeCAD 1.1 needs micromamba, with which scripts/test installs it")
    (home := tmp_path / "home").mkdir()
    own = {"HOME": str(home), "BLADELIFE_FREECAD": str(folder / "freecadcmd")}

    def run(script, *arguments, as_add_on=False):
        subprocess.run([sys.executable, "-m", "ccx_bridge", "workbench"], env=environment | own, check=True)
        if as_add_on:
            (installed,) = home.rglob("Mod/BladeLife")
            shutil.rmtree(installed)
            installed.symlink_to(ROOT)
            for settings in home.rglob("user.cfg"):
                settings.unlink()
        return freecad(script, *arguments, program=str(folder / "freecad"), **own)

    return run


@pytest.fixture(params=BLADES)
def reference_blade(request):
    if request.param == "nrel5mw":
        request.getfixturevalue("data")
    return BLADES[request.param]


def zone_areas_in_deck(path):
    """From the nodes and elements that CalculiX is given. Each section's comment names its zone."""
    mesh, areas = meshio.read(path), Counter()
    a, b, c, d = mesh.points[mesh.cells[0].data[:, :4].T]
    ends = [(a, b, d), (b, c, a), (c, d, b), (d, a, c)]  # both ways of cutting each element into two triangles
    of_elements = sum(np.linalg.norm(np.cross(q - p, r - p), axis=1) for p, q, r in ends) / 4
    for zone, number in re.findall(r"^\*\* (.*)\n(?:\*\* Listed.*\n)?\*ELSET, ELSET=E(\d+)", path.read_text(), re.M):
        areas[zone] += of_elements[int(number) - 1]
    return dict(areas)


def assert_same_planform(stations, shape):
    spans, chords, twists = np.array([[station[key] for key in ("span", "chord", "twist")] for station in stations]).T
    assert spans[[0, -1]] == pytest.approx(shape.span(np.array([0, 1])), abs=0.1 * chords[-1])  # an end may be tilted
    assert chords == pytest.approx(shape.chord(shape.position(spans)), rel=0.01)
    assert twists == pytest.approx(shape.twist(shape.position(spans)), abs=0.2)


def test_reference_blade_in_cad_and_in_its_exports(freecad, reference_blade, tmp_path):
    facts, blade = freecad("macros.shape_facts", reference_blade), load_blade(reference_blade, Notes())
    sound = {"valid": True, "shells": 1, "loose_skin_faces": 0, "open_edges_between_the_ends": 0}
    assert facts["mould"] == facts["mid"] == sound
    on_mould, moved_out = np.array(list(facts["mould_zones"].values())).T
    assert on_mould == pytest.approx(moved_out, rel=0.01)
    in_cad = {zone: area for zone, (area, _) in facts["mid_zones"].items()}
    assert in_cad == pytest.approx(zone_areas_in_deck(tmp_path / "blade.inp"), rel=0.01)
    assert facts["step_area"] == pytest.approx(on_mould.sum(), rel=1e-3)
    assert len(facts["stations"]) == 21
    assert_same_planform(facts["stations"], blade.shape)

    windIO.validate(tmp_path / "turbine.yaml", "turbine/turbine_schema")
    masses = [info(str(tmp_path / name))["mass_kg"] for name in ("blade.yaml", "turbine.yaml")]
    assert masses == pytest.approx([mass_properties(blade).mass] * 2, rel=5e-4)


def test_bond_lines_have_their_width_and_a_swept_blade_is_sliced_again(freecad, write, small_blade):
    small_blade["stations"][-1]["sweep"] = 0.4
    areas, stations = freecad("macros.bond_areas_and_stations", path := str(write("swept.yaml", small_blade)), "15 mm")
    lengths = {"leading edge": 12, "trailing edge": 12, "web, suction side": 11.4, "web, pressure side": 11.4}
    # The strips are longer than their spans where they climb from the root to the largest chord.
    assert {name: areas[name] / 0.015 for name in lengths} == pytest.approx(lengths, rel=0.02)
    assert_same_planform(stations, load_blade(path, Notes()).shape)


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


def test_lofts_whose_seams_do_and_do_not_mark_the_chord(freecad):
    for stations in freecad("macros.stations_from_lofts"):
        assert [station["chord"] for station in stations] == pytest.approx([1, 0.75, 0.5], rel=0.002)
        assert [station["twist"] for station in stations] == pytest.approx([10] * 3, abs=0.2)


def test_macro_edits_zones_and_runs_a_study(freecad):
    facts = freecad("macros.zone_edits_and_a_study")
    assert facts["split"] == pytest.approx([0.75, 1], rel=0.01)
    assert facts["patch"] == pytest.approx(1, rel=0.05)
    assert facts["tape"] == pytest.approx(1, rel=0.01)
    assert facts["stack"] == pytest.approx(0.0027, rel=0.01)
    summary = json.loads(Path(facts["report"]).with_name("summary.json").read_text())
    assert facts["largest_index"] == pytest.approx(summary["failure_indices"]["hashin"]["index"], rel=1e-3)


def test_names_stay_text_through_a_study_and_a_saved_document(freecad):
    names = ['<script>"a" & b', "*STEP", "USER1", "=1+1", "x" * 200]
    label, chosen, plies = freecad("macros.named_parts", names)
    assert label == names[0]
    assert names[0] in chosen
    assert all(any(name in ply for ply in plies) for name in names)


def as_typed(data, names, prefix=""):
    for key, value in data.items():
        if isinstance(value, dict) and value and any(name.startswith(f"{prefix}{key}.") for name in names):
            yield from as_typed(value, names, f"{prefix}{key}.")
        elif prefix + key in names:
            yield prefix + key, value if names[prefix + key] == "text" and isinstance(value, str) else json.dumps(value)


def test_every_example_can_be_typed_into_the_study_panel(tmp_path):
    forms = {name: {key["name"]: key["form"] for key in keys} for name, keys in server.analyses().items()}
    studies = [data for data in map(read_yaml, EXAMPLES.glob("*.yaml")) if "analysis" in data]
    assert {study["analysis"] for study in studies} == set(forms)
    for study in studies:
        typed = dict(as_typed(study, forms[study["analysis"]]))
        server.study(study["analysis"], typed, None, str(tmp_path), str(tmp_path / "study.yaml"))
        assert read_yaml(tmp_path / "study.yaml") == study


def test_every_example_goes_through_the_forms_whole(tmp_path):
    for study in (data for data in map(read_yaml, EXAMPLES.glob("*.yaml")) if "analysis" in data):
        keys = {key: value for key, value in study.items() if key not in ("format", "analysis")}
        assert server.sections_of(study["analysis"], server.values_of(study["analysis"], keys)) == keys


def test_life_with_a_debond_and_a_test_comparison_without_yaml(either_freecad):
    assert either_freecad("window_forms.without_yaml")


def test_document_of_the_first_release_opens_whole(either_freecad):
    assert either_freecad("window_forms.released", str(ROOT / "tests/released/0.1.0/blade.FCStd"))


def test_repository_is_an_add_on_that_sets_up_its_bridge(either_freecad):
    assert either_freecad("window_forms.set_up_from_the_dialog", as_add_on=True) == str(ROOT / ".venv/bin/python")


def test_analyses_without_a_blade_in_the_window(freecad):
    assert freecad("window.later_analyses", str(EXAMPLES))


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


def test_numad_blade_and_its_masses_in_the_window(freecad, tmp_path):
    path = str(numad_folder(tmp_path) / "tube.nmd")
    mass = mass_properties(load_blade(path, Notes())).mass
    before, after = freecad("window.numad", path)
    assert (before, after - before) == pytest.approx((mass, 50), rel=0.02)


def imports_among_modules(root):
    """Which of the modules under `root` each one names in an import, inside functions too."""
    paths = {".".join(path.relative_to(root).with_suffix("").parts): path for path in root.rglob("*.py")}
    modules = {name.removesuffix(".__init__") for name in paths}
    graph = {}
    for name, path in paths.items():
        imported = set()
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imported.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                source = resolve_name("." * node.level + (node.module or ""), name.rpartition(".")[0])
                members = [f"{source}.{alias.name}" for alias in node.names]
                imported.update(member if member in modules else source for member in members)
        graph[name.removesuffix(".__init__")] = imported & modules
    return graph


def test_modules_import_each_other_without_a_cycle():
    graph = imports_among_modules(ROOT / "freecad_workbench")
    assert "freecad.bladelife.gui.providers" in graph["freecad.bladelife.objects"]  # one inside a function
    TopologicalSorter(graph).prepare()  # raises CycleError, which names the modules
