"""The deck that ages by itself, and the command that runs any deck."""

import json
import re

import numpy as np
import pytest

from ccx_bridge import InputError, run_study
from ccx_bridge.commands.export import export

STRENGTH, PEAK = 600e6, 300e6


@pytest.fixture
def pulled_tube(write):
    """The stress of its pulls at the root is PEAK, and falls along the span."""
    ply = {"E1": 40e9, "E2": 10e9, "G12": 4e9, "nu12": 0, "density": 1900, "Xt": STRENGTH, "Xc": STRENGTH}
    ply["fatigue"] = {"slope": 10, "law": "goodman"}
    stations = [{"span": span, "chord": 1, "airfoil": "circle", "pitch_axis": 0.5} for span in (0, 10)]
    blade = {"materials": {"m": ply}, "ply": "m", "stations": stations, "zones": [{"name": "wall", "layup": "[0:4mm]"}]}
    write("tube.yaml", {"format": 1} | blade)
    write("pulls.csv", f"max [N],min [N],count\n{PEAK * np.pi * 0.996 * 0.004},0,100\n")
    recorded = {"files": [{"path": "pulls.csv", "type": "blocks", "component": "axial", "repeats": 300}]}
    study = {"format": 1, "analysis": "life", "blade": "tube.yaml", "years": 2.5, "recorded": recorded}
    return write("life.yaml", study | {"mesh": {"elements": 200}, "blocks": {"stiffness_change": 0.3}})


def test_the_deck_fails_a_tube_at_goodmans_life_and_writes_its_states(pulled_tube, bladelife, tmp_path):
    written = bladelife("export", pulled_tube, "-o", "life.inp", "--json")
    assert json.loads(written.stdout)["blocks"] == [{"block": 1, "cycles": pytest.approx(75_000), "visits": 2}]
    assert "ELSET=COHESIVE" in (tmp_path / "life.inp").read_text()
    done = json.loads(bladelife("ccx", "life", "--json").stdout)
    first = done["first_failure"]
    assert first["mode"] == "fibre_tension"
    assert 2 * STRENGTH / (1 + (30_000 * first["years"]) ** 0.1) == pytest.approx(PEAK, rel=0.03)
    assert first["years"] == pytest.approx(run_study(pulled_tube, tmp_path / "out")["first_failure_years"], rel=0.1)
    assert first["element"] <= 30  # in the first row
    frd = (tmp_path / "life.frd").read_text()
    assert re.findall(r"^ -5  (SDV *\d+)", frd, re.MULTILINE)[-26:] == [f"SDV{k}" for k in range(1, 27)]


def test_wind_becomes_a_few_blocks_that_say_what_they_lose(study, tmp_path):
    path = study("life", site={"bin_width": 11, "duration": 60}, mesh={"elements": 120}, load_factor=1.5)
    result = export(str(path), tmp_path / "life.inp", 2000, False)
    low, high = map(float, re.search(r"they do (\S+) to (\S+) times", result["verdict"][0]).groups())
    assert 2 <= len(result["blocks"]) <= 6
    assert 1 / 3 < low < high < 3
    deck = (tmp_path / "life.inp").read_text()
    counted = sum(float(line.split()[3]) for line in deck.splitlines() if line.startswith("**> CYCLES"))
    assert counted == pytest.approx(sum(block["cycles"] for block in result["blocks"]))


def test_what_no_deck_holds_is_refused(study, bladelife, tmp_path):
    with pytest.raises(InputError, match="only a life"):
        export(str(study("static", loads=[])), tmp_path / "a.inp", 2000, False)
    with pytest.raises(InputError, match="leave out 'model'"):
        export(str(study("life", model="beam")), tmp_path / "a.inp", 2000, False)
    with pytest.raises(InputError, match=r"only be written as a \.inp"):
        export(str(study("life")), tmp_path / "a.vtu", 2000, False)
    missing = bladelife("ccx", "nothing")
    assert (missing.returncode, "nothing.inp" in missing.stderr, "Traceback" in missing.stderr) == (2, True, False)
    (tmp_path / "bad.inp").write_text("*NODE\nx\n*STEP\n*STATIC\n*END STEP\n")
    bad = bladelife("ccx", "bad.inp")
    assert (bad.returncode, "bad.log" in bad.stderr) == (3, True)
