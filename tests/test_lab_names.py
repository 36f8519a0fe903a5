"""Whatever a user can name in a coupon, test, screening or design study stays text."""

import csv
import re

import meshio
import pytest
from test_names import NAMES

from ccx_bridge import run_study
from ccx_bridge.blade.reading import load_blade
from ccx_bridge.files.yaml_file import read_yaml
from ccx_bridge.notes import Notes

STEP, USER, FORMULA, SCRIPT, LONG, MIXED = NAMES


@pytest.fixture
def run(write, tmp_path):
    def run(analysis, **keys):
        summary = run_study(write("s.yaml", {"format": 1, "analysis": analysis, "title": MIXED} | keys), out)
        assert "<script>alert" not in (out / "report.html").read_text(encoding="utf-8")
        cells = set()
        for path in out.glob("*.csv"):
            with path.open(encoding="utf-8", newline="") as file:
                cells |= {cell for row in csv.reader(file) for cell in row}
        assert any(cell.startswith(f"'{FORMULA}") for cell in cells)
        assert not any(cell.startswith("=") for cell in cells)
        for deck in out.glob("*.inp"):
            assert len(re.findall(r"^\*(END )?STEP", deck.read_text(), re.MULTILINE)) in (0, 2)
        for view in out.glob("*.vtu"):
            assert len(meshio.read(view).cells[0]) == summary["elements"]
        return summary

    out = tmp_path / "out"
    return run


@pytest.fixture
def named_blade(write, small_blade):
    """With a zone whose name holds the plus that joins those of overlapping zones."""
    small_blade["materials"][FORMULA] = {"from": "ud"}
    small_blade["zones"][-1] |= {"name": "=1 + 1", "ply": FORMULA}
    small_blade["webs"][0]["name"] = "'*STEP' side"
    return {"blade": write("blade.yaml", small_blade | {"name": SCRIPT}).name, "mesh": {"elements": 150}}


def test_coupons(run, tmp_path):
    rows = [{"specimen": name, "stress": k * 1e8, "strain": k * 1e-3} for name in NAMES for k in (0, 1, 1.5, 2, 9)]
    mix = {"type": "micromechanics", "fibre": {"E": 76e9, "nu": 0.2}, "matrix": {"E": 4e9, "nu": 0.35}}
    mix |= {"fibre_fraction": 0.5, "fabrics": {name: [{"angle": 45}] for name in NAMES}}
    summary = run("coupon", tests=[*({"type": "tension", "name": name, "rows": rows} for name in NAMES), mix])
    assert [test["name"] for test in summary["tests"][:-1]] == NAMES
    assert [row["specimen"] for row in summary["tests"][0]["results"]] == NAMES
    assert read_yaml(tmp_path / "out" / "material.yaml")["material"]["source"].startswith(MIXED)


def test_screening(run, named_blade):
    places = [{"name": name, "span": 4, "zone": "=1 + 1"} for name in NAMES]
    programs = [{"name": name, "blocks": [{"moment": 5, "cycles": 10}]} for name in NAMES]
    keys = {"loads": [{"type": "point", "force": [1e3, 0, 0]}], "curve": {"moment": 20, "slope": 10}}
    summary = run("screening", **named_blade, places=places, programs=programs, **keys)
    assert [place["name"] for place in summary["places"]] == [row["program"] for row in summary["programs"]] == NAMES
    assert {place["zone"] for place in summary["places"]} == {"cap + =1 + 1"}


def test_full_scale_test(run, named_blade, tmp_path):
    cases = [{"name": n, "direction": "PTS", "saddles": [{"name": n, "span": 10, "force": 1e3}]} for n in NAMES]
    sensors = [{"sensor": name, "quantity": "deflection", "span": 7 + k} for k, name in enumerate(NAMES)]
    logged = "case," + ",".join(f"{name} [mm]" for name in NAMES[:-1]) + f"\n{FORMULA},15,25,39,56,74\n"
    (tmp_path / "logged.csv").write_text(logged)
    zones = [{"name": FORMULA, "zone": "=1 + 1", "material": FORMULA}, {"side": "'*STEP' side"}]
    keys = {"measurements": [*sensors, "logged.csv"], "large_deflection": False, "fit": {"zones": zones}}
    summary = run("test", **named_blade, cases=cases, **keys)
    assert [case["name"] for case in summary["cases"]] == NAMES
    assert [(r["case"], r["sensor"]) for r in summary["readings"] if r["measured"]] == [
        (FORMULA, n) for n in NAMES[:-1]
    ]
    assert [zone["zone"] for zone in summary["fit"]["zones"]] == [FORMULA, "'*STEP' side"]


def test_design(run, tmp_path):
    materials = {name: {"from": "glass_epoxy_ud"} for name in (FORMULA, MIXED)} | {STEP: {"from": "pvc_foam_h80"}}
    keys = {"rotor": {"rated_power": "20 kW"}, "airfoil": "NACA 4424", "cases": "shah-5", "mesh": {"elements": 150}}
    keys |= {"compare": {"sections": [], "materials": []}, "buckling": "none", "rounds": 0, "materials": materials}
    run("design", structure={"material": FORMULA, "skin": MIXED, "core": STEP}, **keys)
    blade = load_blade(str(tmp_path / "out" / "blade.yaml"), Notes())
    assert {material.name for material in blade.plain_materials} == materials.keys()
