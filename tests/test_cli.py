import json
import re
import subprocess
import sys

import meshio
import pytest
from conftest import EXAMPLES

from ccx_bridge import InputError, run_study
from ccx_bridge.blade.windio import example_path
from ccx_bridge.commands.blade import info
from ccx_bridge.solver.system import stock_solver

SMALL = EXAMPLES / "small-blade.yaml"
GRAVITY = [{"type": "gravity"}]


def test_help_imports_nothing_heavy():
    code = "import sys, ccx_bridge.cli; print({'numpy', 'pydantic', 'plotly'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"


@pytest.mark.parametrize(
    ("arguments", "keys"),
    [
        (["info", SMALL], {"length_m", "mass_kg", "cg_span_m", "warnings"}),
        (["modes", SMALL, "--elements", 200], {"modes"}),
        (["rotor", SMALL, "--wind", 8, "--rpm", 43, "--pitch", 0], {"power_w", "thrust_n"}),
        (["doctor"], {"ok", "checks"}),
        (["verify", "--list"], {"cases"}),
        (["verify", "nafems-strip"], {"ok", "checks"}),
    ],
)
def test_commands_print_text_or_one_object(bladelife, arguments, keys):
    plain, as_json = bladelife(*arguments), bladelife(*arguments, "--json")
    assert (plain.returncode, as_json.returncode) == (0, 0), plain.stderr
    assert plain.stdout.count("\n") > 2
    assert keys <= json.loads(as_json.stdout).keys()


def test_exported_deck_runs_in_stock_calculix(bladelife, tmp_path):
    if not stock_solver():
        pytest.skip("stock CalculiX is not installed")
    for name in ("blade.inp", "blade.vtu"):
        assert bladelife("export", SMALL, "-o", name, "--elements", 200).returncode == 0
    subprocess.run([stock_solver(), "-i", "blade"], cwd=tmp_path, capture_output=True, check=True)
    # CalculiX's total leaves out the load on the root's own nodes.
    assert float((tmp_path / "blade.dat").read_text().split()[-3]) == pytest.approx(-1200, rel=0.03)
    assert meshio.read(tmp_path / "blade.vtu").cells[0].type == "quad8"


def test_example_is_copied_with_its_blade_and_overwrites_nothing(bladelife, tmp_path):
    assert "iea15-life" in bladelife("example").stdout
    assert bladelife("example", "small-life").returncode == 0
    (tmp_path / "small-blade.yaml").write_text("mine")
    assert bladelife("example", "small-static").returncode == 2
    assert (tmp_path / "small-blade.yaml").read_text() == "mine"


@pytest.mark.parametrize("name", ["small-static", "small-buckling"])
def test_examples_run(name, write, tmp_path):
    text = re.sub(r"mesh: .*\n", "", (EXAMPLES / f"{name}.yaml").read_text()) + "mesh: {elements: 250}\n"
    summary = run_study(write("study.yaml", text.replace("small-blade.yaml", str(SMALL))), tmp_path / "out")
    assert (summary.get("collapse_load_factor") or summary["buckling_factor"]) > 1


def test_bad_input_exits_with_2_and_leaves_earlier_results(bladelife, study, tmp_path):
    assert bladelife("run", study("static", loads=GRAVITY)).returncode == 0
    before = sorted(tmp_path.glob("results/**/*")), (tmp_path / "results/summary.json").read_text()
    done = bladelife("run", study("static", loads=GRAVITY, mesh={"elemnts": 5}))
    assert done.returncode == 2
    assert re.search(
        r"static.yaml, line \d+, mesh.elemnts: unknown key 'elemnts'. Did you mean 'elements'", done.stderr
    )
    assert "Traceback" not in done.stderr
    assert before == (sorted(tmp_path.glob("results/**/*")), (tmp_path / "results/summary.json").read_text())


@pytest.mark.parametrize(
    ("analysis", "keys", "cause"),
    [
        ("lfie", {}, "Did you mean 'life'"),
        ("life", {"format": 2}, "formats up to 1"),
        ("life", {"years": "3 kg"}, "years: 'kg' cannot be converted"),
        ("life", {"years": -1}, "years: should be greater than 0"),
        ("life", {"site": {"turbulence": "D"}}, "site.turbulence: should be a class"),
        ("life", {"blade": "nowhere.yaml"}, "nowhere.yaml: no such file"),
        ("life", {"blade": "windio:IEA-15-240"}, "Did you mean 'IEA-15-240-RWT'"),
        ("life", {"materials": {"udd": {"Xt": 1e9}}}, "no material 'udd'. Did you mean 'ud'"),
        ("life", {"materials": {"ud": {"nu12": 3}}}, "'ud': nu12 = 3 is impossible"),
        ("life", {"rotor": {"hub_height": 5}}, "below its radius"),
        ("static", {"loads": [{"type": "gravitiy"}]}, "unknown type 'gravitiy'. Did you mean 'gravity'"),
        ("static", {"loads": [{"force": [1, 0, 0]}]}, r"loads\[1\]: the key 'type' is missing"),
        ("static", {}, "the key 'loads' is missing"),
        ("static", {"loads": [{"type": "point", "span": 13, "force": [1, 0, 0]}]}, r"loads\[1\]: the span 13 m"),
        ("static", {"loads": [{"type": "point"}]}, "all zero"),
    ],
)
def test_bad_study_is_refused_before_anything_is_written(study, tmp_path, analysis, keys, cause):
    with pytest.raises(InputError, match=cause):
        run_study(study(analysis, **keys), tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("chord: 0.32, span", "chord: 1.2, span", r"line \d+, webs\[1\]: web 'web' lies outside the section"),
        ("[triax/0_8]s", "[triaxx/0_8]s", r"zones\[6\]: the material 'triaxx' is not defined. Did you mean 'triax'"),
        ("span: 6, ", "span: 2, ", r"stations\[4\]: spans must start at 0"),
        ("NACA 4421", "DU21", "the airfoil 'DU21' is no NACA code"),
        ("span: [10, 12]", "span: [10, 14]", "lie on the blade"),
        ("name: panels,", "name: panels, side: suction,", "no layer covers the wall"),
        ("stations:", "stations: [", r"line \d+: not valid YAML"),
    ],
)
def test_bad_blade_is_refused(write, old, new, cause):
    with pytest.raises(InputError, match=cause):
        info(str(write("blade.yaml", SMALL.read_text().replace(old, new))))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (
            "material: CarbonUD",
            "material: Unobtainium",
            "layer 'Spar_Cap_SS': the material 'Unobtainium' is not defined",
        ),
        ("section_offset_y:", "section_offset_z:", "outer_shape: the key 'section_offset_y' is missing"),
    ],
)
def test_bad_windio_file_is_refused(write, old, new, cause):
    with pytest.raises(InputError, match=cause):
        info(str(write("blade.yaml", example_path("IEA-15-240-RWT").read_text().replace(old, new))))


def test_names_stay_text(write, study, small_blade, tmp_path):
    name = "=*STEP <script>alert(1)</script>"
    small_blade["materials"][name] = small_blade["materials"].pop("ud")
    write("blade.yaml", small_blade | {"ply": name, "name": name})
    run_study(study("static", blade="blade.yaml", loads=GRAVITY), tmp_path / "out")
    assert "<script>alert" not in (tmp_path / "out/report.html").read_text()
    assert "\n'=*STEP" in (tmp_path / "out/materials.csv").read_text()
