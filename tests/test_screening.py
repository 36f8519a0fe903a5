import numpy as np
import pytest
from conftest import EXAMPLES

import ccx_bridge
from ccx_bridge.errors import InputError
from ccx_bridge.hand_methods.gl_spectrum import Spectrum, strengths_at_angle
from ccx_bridge.materials.entry import library
from ccx_bridge.studies.wording import duration

approx = pytest.approx


@pytest.fixture
def screening(write, tmp_path):
    def screening(**keys):
        return ccx_bridge.run_study(write("s.yaml", {"format": 1, "analysis": "screening"} | keys), tmp_path / "out")

    return screening


def test_the_closed_form_is_miners_sum_over_the_spectrum_at_any_slope():
    spectrum, stress, strength = Spectrum(12, 2.0, 1.3), 60e6, 500e6
    total = spectrum.cycles_to_failure(stress, strength)
    edges = np.r_[0, np.geomspace(total / 1000, total, 20001)]
    ranges = np.minimum(1.5, 0.5 * np.log10(total / ((edges[1:] + edges[:-1]) / 2))) * stress
    assert np.sum(np.diff(edges) * (1.3 * ranges / (2 * (strength - 2 * stress))) ** 12) == approx(1, rel=1e-5)


def test_backwards_undoes_forwards(screening):
    place = {"stress": "-20 MPa", "compression_strength": "300 MPa", "step": {"thin": "10 mm", "thick": "12 mm"}}
    (ahead,) = screening(rpm=15, places=[place | {"notch_factor": 1.5}])["places"]
    assert ahead["step_factor"] == approx([1 + 0.6 * 1000 / 2728, 1.6])
    assert ahead["life_years"][0] == approx(ahead["life_cycles"][0] / (15 * 525960))
    (back,) = screening(rpm=15, places=[place | {"failed_after": ahead["life_years"][1]}])["places"]
    assert back["explaining_notch_factor"][1] == approx(1.5)


def test_an_overloaded_place_fails_at_once(screening):
    summary = screening(cycles_per_year=1e7, places=[{"stress": "200 MPa", "strength": "400 MPa"}])
    assert summary["places"][0]["life_years"] == [0, 0]
    assert "fails at once" in summary["verdict"][0]


def test_lives_are_told_in_units_that_suit_them():
    texts = [duration(years) for years in (12345, 1, 0.5, 2 / 365.25 / 24, 1e-5)]
    assert texts == ["12,300 years", "1 year", "183 days", "2 hours", "5.26 minutes"]


def test_a_pair_of_plies_at_an_angle_takes_its_weakest_mode():
    ply = library()["glass_epoxy_ud"]
    assert strengths_at_angle(ply, 0) == approx((ply.Xt, ply.Xc))
    assert strengths_at_angle(ply, -45) == approx((2 * ply.S, 2 * ply.S))
    assert strengths_at_angle(ply, 90) == approx((ply.Yt, ply.Yc))


def test_a_program_from_a_file_with_means_and_magnification(screening, write):
    write("blocks.csv", "amplitude [kN·m];mean [kN·m];cycles\n10;0;1000\n8;25;500\n")
    per_program = 1000 * 0.2**8 + 500 * (16 / 50) ** 8
    program = {"blocks": "blocks.csv", "failed_after_cycles": 1500 * 10}
    keys = {"curve": {"moment": "100 kN*m", "slope": 8}, "magnification": 2, "damage_limit": 10 * per_program}
    (row,) = screening(programs=[program], **keys)["programs"]
    assert (row["damage_per_program"], row["life_programs"]) == approx((per_program, 10))
    assert row["explaining_magnification"] == approx(2)


def test_a_blade_is_screened_under_its_own_air_load(screening, tmp_path):
    places = [{"span": 1.2, "side": "suction", "zone": "root", "step": {}}]
    summary = screening(blade=str(EXAMPLES / "small-blade.yaml"), mesh={"elements": 250}, places=places)
    (place,), worst = summary["places"], summary["worst"]
    assert place["stress_pa"] < 0 and place["strength_pa"] == place["compression_strength_pa"]
    assert 1 < place["step_factor"][0] < place["step_factor"][1]
    at_the_limit = worst["strength_pa"] / abs(worst["stress_pa"] * worst["allowable_factor"])
    assert 6.919e-3 * 20 * summary["cycles_per_year"] / (at_the_limit - 2.67) ** 9 == approx(1, rel=1e-3)
    assert (tmp_path / "out" / "results.vtu").exists()


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({}, "give 'places', a 'blade' or 'programs'"),
        ({"places": [{"stress": 1e7}]}, r"places\[1\]: give 'strength' or 'layers'"),
        ({"places": [{"strength": 4e8}]}, "give 'stress'"),
        ({"places": [{"stress": -1e7, "strength": 4e8}]}, "compression_strength"),
        ({"places": [{"stress": 1e7, "strength": 4e8, "failed_after": 5}]}, "cycles_per_year"),
        ({"places": [{"stress": 1e7, "strength": 4e8, "step": {"thin": 0.01}}]}, "'thick' or 'eccentricity'"),
        ({"places": [{"stress": 12, "strength": 4e8}]}, "stress: 12 Pa is too small.* '12 MPa'"),
        ({"places": [{"name": "a", "stress": 1e7, "strength": 4e8}] * 2}, "two places are called 'a'"),
        ({"places": [{"stress": 1e7, "strength": 4e8, "side": "web"}]}, "need a 'span'"),
        ({"places": [{"span": 3}]}, "need a 'blade'"),
        ({"blade": str(EXAMPLES / "small-blade.yaml"), "mesh": {"elements": 150}, "places": [{"span": 13}]}, "not on"),
        ({"programs": [{"blocks": [{"moment": 1}]}]}, "go together"),
        ({"programs": [{"blocks": [{"moment": 1}]}], "curve": {"moment": 9, "slope": 9}}, "row 1: the key 'cycles'"),
    ],
)
def test_bad_input_is_refused(keys, message, screening, tmp_path):
    with pytest.raises(InputError, match=message):
        screening(**keys)
    assert not (tmp_path / "out").exists()
