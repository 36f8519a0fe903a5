"""The chosen records, the slow cycles, the flexible rotor as the default, and the range of a life."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm

from ccx_bridge import run_study
from ccx_bridge.beam.flexible_rotor import FlexibleRotor
from ccx_bridge.beam.thin_walled import ThinWalledBeam
from ccx_bridge.blade.reading import load_blade
from ccx_bridge.blade.turbine import Turbine
from ccx_bridge.loads import slow_cycles
from ccx_bridge.loads.draws import STRATA, at_random, sampling_error, stratified
from ccx_bridge.loads.nodal import resultant
from ccx_bridge.loads.rotor import Rotor
from ccx_bridge.mesh.mesher import mesh_blade
from ccx_bridge.notes import Notes
from ccx_bridge.verification.default_lives import ROTORS
from ccx_bridge.verification.models import example_life

SHORT = {"duration": 40, "bin_width": 7}


@pytest.mark.parametrize("spread", [0.01, 1, 4])
def test_chosen_draws_do_the_damage_of_all(spread):
    damages = np.random.default_rng(0).lognormal(0, spread, 96)
    draws = stratified(damages)
    assert len({draw.number for draw in draws}) == STRATA
    assert sum(draw.share for draw in draws) == pytest.approx(1)
    found = sum(draw.share * damages[draw.number] for draw in draws)
    assert found**0.1 == pytest.approx(damages.mean() ** 0.1, rel=0.01)


def test_the_sampling_error_of_plain_draws_is_their_standard_error():
    random = np.random.default_rng(1)
    found, stated = [], []
    for damages in random.lognormal(0, 0.3, (300, 4, 6)):
        found.append(damages.sum() ** 0.1)
        stated.append(sampling_error([list(zip(at_random(6), own, strict=True)) for own in damages]))
    assert np.mean(stated) == pytest.approx(np.std(found) / np.mean(found), rel=0.15)
    assert sampling_error([list(zip(at_random(1), [1.0], strict=True))]) is None


def test_the_mean_wind_keeps_its_hours_and_crosses_its_median_as_a_markov_process_does():
    classes = slow_cycles.hourly_classes(np.array([2000.0, 2000, 4000]))
    assert np.bincount(classes) == pytest.approx([2000, 2000, 4000], rel=0.15)
    crossings = np.mean(np.diff(classes == 2))
    assert crossings == pytest.approx(np.arccos(np.exp(-1 / slow_cycles.PERSISTENCE)) / np.pi, rel=0.15)


def test_starts_go_from_no_load_to_the_largest_of_their_wind():
    _, mesh, history, cases = example_life("small-life.yaml", mesh={"elements": 250}, site=SHORT, aeroelastic=False)
    flap = resultant(mesh.nodes, cases.forces, mesh.blade.shape.axis_point(0.0))[:, 4]
    moments = [factors @ flap for factors in cases.records()]
    added = {record.name: (record, own) for record, own in zip(history.records, moments, strict=True) if record.name}
    record, start = added["starts and stops at cut-in"]
    assert record.repeats == 1000
    assert start == pytest.approx([0, max(own.max() for own in moments[:STRATA]), 0], rel=1e-3)
    assert np.ptp(added["slow cycles"][1]) > 0.9 * np.ptp(np.concatenate(moments[:-4]))


def test_a_life_is_flexible_by_default_and_has_a_range(study, tmp_path):
    summary = run_study(study("life", aeroelastic=None, site=SHORT, blocks={"longest": 10}), tmp_path / "out")
    assert summary["loads"] == "aeroelastic"
    assert 0 < summary["sampling_error"]["flap"] < 0.2
    assert 0 < summary["slow_cycle_share"]["flap"] < 1
    utilisations = {check["name"]: check["utilisation"] for check in summary["checks"]}
    assert all(utilisations[f"{name}_aged"] >= own for name, own in utilisations.items() if name.endswith("ultimate"))
    life = summary["lives"]["matrix"]
    deviation = np.hypot(life["material_log10_deviation"], life["wind_log10_deviation"])
    bounds = life["median_years"] * 10 ** norm.ppf([0.05, 0.95], scale=deviation)
    assert [life["years_5_percent"], life["years_95_percent"]] == pytest.approx(bounds)


def test_an_extrapolated_life_is_the_one_that_is_run(study, tmp_path):
    keys = {"site": SHORT, "load_factor": 1.3, "materials": {"ud": {"fatigue": {"slope": 10, "law": "goodman"}}}}
    keys["materials"]["glass_epoxy_ud_50"] = keys["materials"]["ud"] | {"from": "glass_epoxy_ud_50"}
    short = run_study(study("life", **keys, years=0.01), tmp_path / "short")["lives"]["matrix"]
    assert short["extrapolated"]
    years = min(1.2 * short["median_years"], 1000)
    long = run_study(study("life", **keys, years=years), tmp_path / "long")["lives"]["matrix"]
    assert long["median_years"] == pytest.approx(short["median_years"], rel=0.01)


def test_a_very_stiff_blade_has_the_rigid_rotors_envelope(study, tmp_path):
    """In steady wind, where neither the wake nor stall can lag."""
    stiff = {"E1": 4e13, "E2": 1e13, "G12": 5e12, "G23": 5e12}
    keys = {"cases": ["NWP"], "buckling": "none", "wind": {"shear": 0}}
    keys["materials"] = {"ud": stiff, "glass_epoxy_ud_50": stiff | {"from": "glass_epoxy_ud_50"}}
    flexible, rigid = (
        run_study(study("envelope", aeroelastic=how, **keys), tmp_path / str(how)) for how in (None, False)
    )
    assert any("running rotor is flexible" in text for text in flexible["assumptions"])
    for ours, theirs in zip(flexible["checks"][:2], rigid["checks"][:2], strict=True):
        assert ours["utilisation"] == pytest.approx(theirs["utilisation"], rel=0.03)


def test_the_pitch_settles_where_the_power_jumps(data):
    """On Sandia's NRT, a station stalls at the very pitch that holds the rated power in 12 m/s."""
    blade = load_blade(str(data / "blades/numad/NRT/numad.nmd"), Notes())
    blade = replace(blade, turbine=Turbine.model_validate(ROTORS["NRT"]))
    rotor = FlexibleRotor.of(Rotor.of(blade, Notes()), ThinWalledBeam(mesh_blade(blade, 2000)).properties())
    curve = rotor.operating_curve(13, Notes())
    power = rotor.stable(curve.wind[-3:], curve.speed[-3:], curve.pitch[-3:]).power
    assert power == pytest.approx(195e3 / 0.95, rel=0.01)
