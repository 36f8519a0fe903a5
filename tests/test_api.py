"""The public Python API. Expected values are closed forms."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pint
import pytest
from conftest import EXAMPLES, ROOT
from made_up_blades import layer, turbine
from made_up_files import numad_folder

import ccx_bridge
from ccx_bridge import BladeModel, FatigueLaw, InputError, PlyStack, StudyPlan, StudyResults

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")  # the defaults of laminates and laws

UNITS = pint.UnitRegistry()
RELEASED = ROOT / "tests/released/0.1.0/screening"  # as that release wrote it, but for its report and its study
LENGTH, RADIUS, WALL, DENSITY, E, NU = 10.0, 0.25, 0.005, 2000.0, 20e9, 0.25
METAL = {"E": E, "nu": NU, "density": DENSITY, "Xt": 200e6, "Xc": 200e6, "S": 100e6}
E1, E2, G12, NU12 = 40e9, 10e9, 4e9, 0.25
UD = {"E1": E1, "E2": E2, "G12": G12, "nu12": NU12, "density": 1900, "thickness": "1 mm"}
UD |= {"Xt": 800e6, "Xc": 600e6, "Yt": 40e6, "Yc": 120e6, "S": 60e6}
TUBE = {
    "materials": {"metal": METAL},
    "stations": [{"span": span, "chord": 2 * RADIUS, "airfoil": "circle"} for span in (0, LENGTH)],
    "zones": [{"name": "wall", "layup": f"[metal:{WALL}]"}],
}


def tube_mass(wall):
    return DENSITY * LENGTH * np.pi * (RADIUS**2 - (RADIUS - wall) ** 2)


def pull(blade, **keys):
    loads = [{"type": "point", "force": np.array([1.0, 0, 0]) * UNITS.kN}]
    return StudyPlan.of("static", blade=blade, mesh={"elements": np.int64(100)}, loads=loads, remedy=False, **keys)


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def tube():
    return BladeModel(TUBE)


def test_import_is_light_and_every_name_loads():
    program = "import sys, ccx_bridge; assert not {'numpy', 'pydantic', 'ccx_bridge.api'} & sys.modules.keys()"
    subprocess.run([sys.executable, "-c", program], check=True)
    assert all(getattr(ccx_bridge, name) and name in dir(ccx_bridge) for name in ccx_bridge.__all__)
    assert not hasattr(ccx_bridge, "Blade")


def test_a_tube_is_inspected_and_changed(tube):
    thicker = tube.changed({"zones.wall.scale": np.float32(2), "materials.metal.density": 1 * UNITS("g/cm^3")})
    assert (tube.length_m, tube.cg_span_m) == pytest.approx((LENGTH, LENGTH / 2))
    assert tube.mass_kg == pytest.approx(tube_mass(WALL), rel=3e-3)  # the circle is a polygon
    assert thicker.zones["mass_kg"] == pytest.approx([tube_mass(2 * WALL) / 2], rel=3e-3)
    assert tube.planform(["500 cm", 10])["chord_m"] == pytest.approx([2 * RADIUS] * 2)
    tube.to_dict()["zones"].clear()
    assert tube.to_dict()["zones"]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"zones.wal.scale": 2}, "zones.wal.scale: no entry is called 'wal'. Did you mean 'wall'?"),
        ({"zones.wall.scal": 2}, "blade, zones[1].scal: unknown key 'scal'. Did you mean 'scale'?"),
        ({"materials.metl.Xt": 1e8}, "the blade has no material 'metl'. Did you mean 'metal'?"),
        ({"stations[2].chord": 2 * UNITS.kg}, "blade, stations[2].chord: 'kg' cannot be converted to m"),
        ({"stations[2].chord": np.nan}, "is not a finite number"),
        ({"stations[3].chord": 1}, "the list has no entry 3"),
        ({"zones.wall.scale": {1, 2}}, "zones.wall.scale: expected a number"),
        ({"smoth": None}, "there is no 'smoth' to take out"),
    ],
)
def test_a_bad_change_is_refused_with_its_place(tube, changes, message):
    with pytest.raises(InputError, match=re.escape(message)):
        tube.changed(changes)


def test_a_saved_blade_needs_no_other_file_and_replaces_none(write):
    card = write("card.yaml", {"format": 1, "material": METAL})
    box = write("box.dat", "1 0.5\n0 0.5\n0 -0.5\n1 -0.5\n")
    stations = [row | {"airfoil": "box.dat"} for row in TUBE["stations"]]
    blade = BladeModel(TUBE | {"materials": {"metal": Path("card.yaml")}, "stations": stations})
    with pytest.raises(InputError, match="exists already"):
        blade.save(card)
    card.unlink(), box.unlink()
    blade.changed({"name": "box"}).save("box.yaml")
    area = (2 * RADIUS) ** 2 - (2 * RADIUS - 2 * WALL) ** 2
    assert BladeModel("box.yaml").mass_kg == pytest.approx(DENSITY * LENGTH * area, rel=0.011)  # corners overlap


def test_blades_of_other_programs_are_changed_and_keep_their_readers_remarks(write, tmp_path):
    numad = BladeModel(numad_folder(tmp_path) / "tube.nmd")
    assert any("mass without stiffness: resin" in text for text in numad.changed({"name": "tube"}).warnings)
    windio = BladeModel(write("windio.yaml", turbine([layer("skin")])))
    density = windio.to_dict()["materials"]["glass"]["density"]
    heavier = windio.changed({"materials.glass.density": 1.1 * density})
    assert heavier.mass_kg == pytest.approx(1.1 * windio.mass_kg, rel=1e-3)


def test_a_changed_blade_runs_and_the_command_repeats_it(tube, write, bladelife, tmp_path, monkeypatch):
    write("card.yaml", {"format": 1, "material": {"E": 2 * E}})
    study = pull(tube, materials={"metal": "card.yaml"}).changed({"blade.zones.wall.scale": 2})
    (tmp_path / "elsewhere").mkdir()
    monkeypatch.chdir("elsewhere")
    shares = []
    results = study.run("deep/out", progress=lambda doing, share: shares.append(share))

    inertia = np.pi / 4 * (RADIUS**4 - (RADIUS - 2 * WALL) ** 4)
    deflection = 1e3 * LENGTH**3 / (3 * 2 * E * inertia)  # F L³ / (3 E I)
    # The mesh is very coarse, and shear adds 0.5 %. To lose the change or the card would double the deflection.
    assert results["tip_deflection_m"] == pytest.approx(deflection, rel=0.05)
    assert np.abs(results["root_moment_nm"]) == pytest.approx([0, 1e3 * LENGTH, 0], abs=10)
    assert shares and 0 <= min(shares) <= max(shares) <= 1
    plies, mesh = results.table("plies"), results.arrays("results.vtu")
    assert plies["thickness_m"] == pytest.approx(2 * WALL) and plies["element"].dtype == np.int64
    assert np.hypot(*mesh["nodes"][:, :2].T) == pytest.approx(RADIUS - WALL, abs=1.1 * WALL)
    assert results.passes and results.check(results.checks[0].name).utilisation < 1
    for name in (name for name in results.files if name.endswith(".csv")):
        assert len({column.shape for column in results.table(name).values()}) == 1

    done = bladelife("run", results.folder / "study.yaml", "--out", "again", "--json")
    assert json.loads(done.stdout) | {"files": None} == results.summary | {"files": None}, done.stderr


def test_a_blade_runs_from_its_file_until_that_changes(tube, write):
    tube.save("tube.yaml")
    study = pull(BladeModel("tube.yaml"))
    first = study.run("out")
    assert [entry["file"] for entry in first["inputs"]] == ["study.yaml", "../tube.yaml"]
    write("tube.yaml", "something else")
    mine = write("out/notes.txt", "mine")
    second = study.changed({"load_factor": 2}).run("out")
    assert second["tip_deflection_m"] == pytest.approx(2 * first["tip_deflection_m"])
    assert first.folder == second.folder / "earlier/1" and mine.read_text() == "mine"
    assert second.table("plies")["hashin"] == pytest.approx(2 * first.table("plies")["hashin"], rel=1e-4)


def test_a_script_gives_the_summary_of_the_command():
    shutil.copy(EXAMPLES / "marin-screening.yaml", "study.yaml")
    text = Path("study.yaml").read_bytes()
    by_command, by_script = ccx_bridge.run_study("study.yaml", "out"), StudyPlan("study.yaml").run(".").summary
    own = dict.fromkeys(["inputs", "files", "warnings"])
    assert by_script | own == by_command | own
    assert Path("study.yaml").read_bytes() == text and "results-study.yaml" in by_script["files"]


def test_bad_input_leaves_no_trace_and_names_no_temporary_file(tube):
    with pytest.raises(InputError, match=r"^study, loads\[1\]"):
        pull(tube).changed({"loads[1].span": 2 * LENGTH}).run("out")
    with pytest.raises(InputError, match=r"^blade: material 'metal'"):
        pull(tube, materials={"metal": {"nu": 0.7}}).run("out")
    with pytest.raises(InputError, match="Did you mean 'static'"):
        StudyPlan({"analysis": "statik"})
    assert not Path("out").exists()


def test_a_stopped_run_is_unfinished(tube):
    def stop(doing, share):
        if Path("out/.working").exists():
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        pull(tube).run("out", progress=stop)
    with pytest.raises(InputError, match="the run is unfinished"):
        StudyResults("out")


def test_results_of_the_first_release():
    results = StudyResults(RELEASED)
    places = results.table("1-places")
    assert (results.analysis, results.checks, results.passes) == ("screening", (), None)
    assert list(places["case"]) == ["milder", "more severe"]
    factors = places["step_factor"] * places["notch_factor"]
    assert places["local_stress_pa"] == pytest.approx(places["stress_pa"] * factors, rel=1e-5)
    for ask, message in (
        (lambda: results.check("fibre_fatigue"), "release 0.1.0 has no checks"),
        (lambda: results["place"], "Did you mean 'places'"),
        (lambda: results.table("places"), "Did you mean '1-places'"),
    ):
        with pytest.raises(InputError, match=message):
            ask()


def test_what_is_no_finished_result_says_what_it_is(write):
    summary = json.loads((RELEASED / "summary.json").read_bytes())
    of_batch = {key: value for key, value in summary.items() if key != "analysis"}
    for folder, message in (("nowhere", "no such folder"), (".", "no results folder")):
        with pytest.raises(InputError, match=message):
            StudyResults(folder)
    for content, message in (
        ([], "no summary of BladeLife's"),
        (summary | {"format": 2}, "formats up to 1"),
        (of_batch, "of a batch"),
        (summary | {"complete": False}, "unfinished"),
    ):
        write("summary.json", json.dumps(content))
        with pytest.raises(InputError, match=message):
            StudyResults(".")
    write("summary.json", json.dumps(summary))
    Path(".working").mkdir()
    with pytest.raises(InputError, match="a later run"):
        StudyResults(".")
    assert "a later run" in StudyResults(".", unfinished=True).warnings[0]


def test_columns_keep_blanks_and_names(write):
    shutil.copy(RELEASED / "summary.json", ".")
    write("1-places.csv", "zone,layup,x_m\n1,'-45,-1.5e-07\n2,0_24,\n")
    table = StudyResults(".").table("1-places.csv")
    assert (list(table["zone"]), list(table["layup"])) == (["1", "2"], ["-45", "0_24"])
    np.testing.assert_array_equal(table["x_m"], [-1.5e-7, np.nan])


def test_cross_ply_has_the_stiffnesses_of_the_textbook():
    stack, t = PlyStack("[0/90]", ply="ud", materials={"ud": UD}), 1e-3
    q11, q22 = np.array([E1, E2]) / (1 - NU12**2 * E2 / E1)
    found = stack.abd[0, 0], stack.abd[2, 2], stack.abd[0, 3], stack.abd[3, 3]
    assert found == pytest.approx([(q11 + q22) * t, 2 * G12 * t, (q22 - q11) * t**2 / 2, (q11 + q22) * t**3 / 3])
    assert (stack.thickness_m, stack.mass_kg_m2) == pytest.approx((2 * t, 1900 * 2 * t))


def test_stresses_of_an_off_axis_ply_and_of_a_bent_plate(tube):
    stress, (cos, sin) = 50e6, (np.cos(np.pi / 6), np.sin(np.pi / 6))
    table = PlyStack("[ud@30]", materials={"ud": UD}).stresses(forces=["50 kN/m", 0, 0])
    found = [table[name][0] for name in ("s11_pa", "s22_pa", "s12_pa")]
    assert found == pytest.approx(stress * np.array([cos**2, sin**2, -sin * cos]))
    index = stress * np.hypot(sin**2 / UD["Yt"], sin * cos / UD["S"])  # shear is the larger term
    assert [*table["hashin"], *table["shear"]] == pytest.approx([index] * 4, rel=1e-5)
    bent = PlyStack("[metal:10mm]", materials=tube).stresses(moments=[100, 0, 0])
    assert bent["s11_pa"] == pytest.approx(6 * 100 / 0.01**2 * np.array([-1, 1]))  # 6 M / h²


def test_laws_have_their_closed_forms():
    amplitude, mean = np.array([[100e6], [200e6]]), np.array([0, 300e6])
    goodman = FatigueLaw(UD | {"fatigue": {"law": "goodman", "slope": 9}})
    room = 800e6 + 600e6 - np.abs(2 * mean - 800e6 + 600e6)
    assert goodman.cycles_to_failure(amplitude=amplitude, mean=mean) == pytest.approx((room / (2 * amplitude)) ** 9)
    assert goodman.cycles_to_failure(amplitude=0) == np.inf
    curve = {"curves": [{"R": -1, "strength": "50 MPa", "slope": 8}]}
    shear = FatigueLaw("ud", "shear", materials={"ud": UD | {"fatigue": {"shear": curve}}})
    assert shear.cycles_to_failure(amplitude=25 * UNITS.MPa) == pytest.approx(2**8)


def test_a_law_says_what_it_assumes_and_refuses_what_it_lacks():
    with pytest.warns(UserWarning) as shown:
        law = FatigueLaw("glass_epoxy_ud")
    assert any("median S-N curves" in text for text in law.assumptions)
    assert any("median S-N curves" in str(each.message) and each.filename == __file__ for each in shown)
    with pytest.warns(UserWarning, match="Is '200 MPa' meant"):
        law.cycles_to_failure(amplitude=200)
    for make, message in (
        (lambda: FatigueLaw({"Xt": 8e8}), "needs Xt and Xc"),
        (lambda: FatigueLaw("glass_epoxy_triax"), "is a fabric"),
        (lambda: FatigueLaw("glass_epoxy_ud", "fiber"), "Did you mean 'fibre'"),
        (lambda: law.cycles_to_failure(amplitude=-1e8), "half the range"),
        (lambda: PlyStack("[0/90]"), "name its material with 'ply'"),
    ):
        with pytest.raises(InputError, match=message):
            make()


def test_the_optimiser_lightens_the_cap_until_a_fatigue_check_is_just_met(bladelife):
    assert bladelife("example", "lighter-cap", "--out", "copy").returncode == 0
    done = subprocess.run([sys.executable, "copy/lighter-cap.py"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "Confirm this on the default shells" in done.stdout
    before = StudyResults("lighter-cap-results/trial-1")
    after = StudyResults(re.search(r"its report are in (.*)", done.stdout)[1])
    assert 0.99 < after.check("matrix_fatigue").utilisation <= 1
    assert after["mass_kg"] < before["mass_kg"]
