"""The beam from the outside: its commands, its files, and a life on it. `bladelife verify` checks its mechanics."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest
from conftest import EXAMPLES

from ccx_bridge import run_study
from ccx_bridge.beam.flexible_rotor import FlexibleRotor
from ccx_bridge.commands.blade import rotor
from ccx_bridge.commands.export import export
from ccx_bridge.errors import InputError
from ccx_bridge.files.number_rows import even_blocks
from ccx_bridge.studies import runner
from ccx_bridge.verification.models import beam_file

BOX = [[1, 0.25], [0, 0.25], [0, -0.25], [1, -0.25]]
METAL = {"E": 70e9, "G": 28e9, "density": 2700}


@pytest.fixture
def box(write):
    """1 m by 0.5 m, 1 mm thick and 40 m long, twisted by 20°, with its axis a quarter of the chord from its nose."""
    blade = beam_file(40, 1, BOX, METAL, layup="[0:1mm]")
    blade["stations"] = [station | {"twist": 20, "pitch_axis": 0.25} for station in blade["stations"]]
    return str(write("box.yaml", blade))


FLAP, EDGE, MASS = 70e6 * (2 * 0.25**2 + 2 * 0.5**3 / 12), 70e6 * (0.5**2 + 2 / 12), 3 * 2.7


def test_beamdyn_file_is_in_the_twisted_axes_about_the_reference_axis(box, bladelife, tmp_path):
    done = bladelife("export", box, "-o", "b.dat", "--to", "beamdyn", "--elements", 200, "--json")
    assert json.loads(done.stdout)["files"] == ["b.dat", "b_primary.dat"]
    stiffness, inertia = np.array(even_blocks(tmp_path / "b.dat")[4].rows).reshape(2, 6, 6)
    axial = 3 * 70e6
    expected = [[axial, axial / 4, 0], [axial / 4, EDGE + axial / 16, 0], [0, 0, FLAP]]
    assert stiffness[2:5, 2:5] == pytest.approx(np.array(expected), rel=0.01, abs=2e4)
    assert inertia[0, [0, 5]] == pytest.approx([MASS, -MASS / 4], rel=0.01)
    assert even_blocks(tmp_path / "b_primary.dat")[-1].rows[-1] == pytest.approx([0, 0, 40, 20])


def test_elastodyn_file_has_the_cantilevers_mode(box, tmp_path):
    export(box, path := tmp_path / "ElastoDyn_blade.dat", 200, False)
    assert even_blocks(path)[0].rows[2][1:] == pytest.approx([0.25, 20, MASS, FLAP, EDGE], rel=0.01)
    factors = [float(value) for value in re.findall(r"(\S+) +BldFl1Sh", path.read_text())]
    assert (sum(factors), factors @ 0.5 ** np.arange(2, 7)) == pytest.approx((1, 0.3395), rel=0.005)


def test_hawc2_files_refer_to_the_half_chord(box, tmp_path):
    export(box, tmp_path / "b.st", 200, False)
    row = np.array(even_blocks(tmp_path / "b.st")[-1].rows[2])
    assert row[[2, 3, 7, 8]] == pytest.approx(0, abs=2e-3)
    assert row[[1, 24, 27]] == pytest.approx([MASS, FLAP, EDGE], rel=0.01)
    last = (tmp_path / "b_c2_def.htc").read_text().splitlines()[-2].rstrip(";").split()[2:]
    twist = np.radians(20)
    assert list(map(float, last)) == pytest.approx([-np.cos(twist) / 4, np.sin(twist) / 4, 40, -20])
    with pytest.raises(InputError, match="--to beamdyn, elastodyn or hawc2"):
        export(box, tmp_path / "b.dat", 200, False)


def test_a_stiff_flexible_rotor_is_the_rigid_one(small_blade, write):
    small_blade["materials"]["ud"] |= {"E1": 4e12, "E2": 1e12, "G12": 4e11}
    small_blade["rotor"]["tilt"] = 0
    rigid, flexible = (rotor(str(write("b.yaml", small_blade)), 9, 45, 0, 0, 1.225, bends) for bends in (False, True))
    for key in ("power_w", "thrust_n"):
        assert flexible[key] == pytest.approx(rigid[key], rel=0.003)
    assert 0 < flexible["tip_deflection_m"] < 0.02


class Stop(Exception):
    pass


def test_a_softening_beam_gets_new_loads_and_resumes_with_the_same_result(write, tmp_path):
    site = {"classes": [{"mean": 14, "deviation": 2.6}], "duration": 10, "records_per_bin": 1}
    study = {"format": 1, "analysis": "life", "blade": str(EXAMPLES / "cardenas-blade.yaml"), "model": "beam"}
    study |= {"site": site, "mesh": {"elements": 100}, "aeroelastic": {"refresh": 0.005}, "rotor": {"max_rpm": 110}}
    path = write("life.yaml", study | {"blocks": {"longest": 5, "fixed": True}, "load_factor": 2})
    whole = run_study(path, tmp_path / "whole")
    assert (whole["model"], whole["loads"], whole["load_updates"]) == ("beam", "aeroelastic", 1)

    curve = np.loadtxt(tmp_path / "whole/power_curve.csv", delimiter=",", skiprows=1)
    at_14 = [np.interp(14, curve[:, 0], curve[:, k]) for k in (1, 2)]
    assert list(whole["annual_energy_kwh"].values()) == pytest.approx(8766 * np.array(at_14), rel=0.002)
    assert at_14[0] != at_14[1]
    new, aged = (
        np.array(even_blocks(tmp_path / f"whole/beam/{age}/HAWC2_blade.st")[-1].rows) for age in ("new", "aged")
    )
    assert (aged[-3:, 29] < new[-3:, 29]).all()
    assert aged[:-3, 29] == pytest.approx(new[:-3, 29], rel=1e-4)  # the thick sections' shear cycles are too light
    assert (aged[:, 1] == new[:, 1]).all()

    def stop(doing, share):
        if doing.startswith("Year 10"):
            raise Stop

    with pytest.raises(Stop):
        runner.run(path, tmp_path / "stopped", stop)
    assert run_study(path, tmp_path / "stopped") == whole
    if not (aged[:, 29] < new[:, 29]).all():
        pytest.xfail("a known miss: not every section softens, since light cycles take nothing along Shokrieh's curves")


def test_blade_need_not_settle_below_its_cut_in(study, tmp_path, monkeypatch):
    steady = FlexibleRotor.steady

    def restless(self, wind, *others):
        found = steady(self, wind, *others)
        return replace(found, settled=found.settled & (wind > 1.5))

    monkeypatch.setattr(FlexibleRotor, "steady", restless)
    summary = run_study(study("life", model="beam", years=1, site={"duration": 30, "bin_width": 11}), tmp_path / "out")
    assert summary["annual_energy_kwh"]["new"] > 0
