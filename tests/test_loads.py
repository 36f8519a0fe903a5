import math

import numpy as np
import pytest
from conftest import EXAMPLES

from ccx_bridge.blade.polar import ANGLES
from ccx_bridge.blade.reading import load_blade
from ccx_bridge.loads import wind
from ccx_bridge.loads.bem import Annuli, solve_flow
from ccx_bridge.loads.nodal import GRAVITY, resultant
from ccx_bridge.loads.operation import Site, operate, steady_motion
from ccx_bridge.loads.rotor import RPM, Rotor, operating_curve
from ccx_bridge.mesh.mesher import mesh_blade
from ccx_bridge.notes import Notes


@pytest.fixture(scope="module")
def rotor():
    return Rotor.of(load_blade(str(EXAMPLES / "small-blade.yaml"), Notes()), Notes(), shear=0)


@pytest.mark.parametrize("induction", [0.1, 1 / 3, 0.6])
def test_an_annulus_without_drag_or_losses_follows_momentum_theory(induction):
    """CT = 4 a (1 - a) up to a = 0.4, and Buhl's 8/9 - 4 a / 9 + 14 a² / 9 beyond. Fast turning leaves no swirl."""
    thrust = 4 * induction * (1 - induction) if induction < 0.4 else (8 - 4 * induction + 14 * induction**2) / 9
    ratio, blades, attack = 60.0, 3, 0.1
    polars = np.stack([2 * np.pi * np.radians(ANGLES), 0 * ANGLES, 0 * ANGLES], axis=1)[None]
    chord = thrust * 2 * np.pi / (blades * ratio**2 * 2 * np.pi * attack)
    annuli = Annuli(np.ones(1), np.array([chord]), np.array([(1 - induction) / ratio - attack]), polars, blades, 0, 1e6)
    flow = solve_flow(annuli, np.ones((1, 1)), np.full((1, 1), ratio), np.zeros(1))
    assert blades * flow.normal[0, 0] / np.pi == pytest.approx(thrust, rel=2e-3)
    assert flow.tangential[0, 0] * ratio / flow.normal[0, 0] == pytest.approx(1 - induction, rel=2e-3)


def test_operating_curve_tracks_the_ratio_then_holds_rated_power(rotor):
    curve = operating_curve(rotor, 25, Notes())
    assert np.interp(7, curve.wind, curve.speed) * rotor.radius / 7 == pytest.approx(7)
    assert curve.power[curve.wind > 13] == pytest.approx(150e3 / 0.95, rel=2e-3)
    assert (np.diff(curve.pitch) >= 0).all()


@pytest.mark.parametrize("pitch", [0, 0.3])
def test_nodal_air_loads_add_up_to_the_rotors(rotor, pitch):
    mesh = mesh_blade(rotor.blade, 400)
    motions = [steady_motion(rotor, 16, 52 * RPM, pitch, azimuth) for azimuth in np.arange(4) * np.pi / 2]
    centre, (shaft,) = motions[0].shaft()
    loads = np.mean([resultant(mesh.nodes, motion.aerodynamic_forces(mesh, 0), centre) for motion in motions], axis=0)
    totals = rotor.steady(16, 52 * RPM, pitch)
    assert 3 * loads[:3] @ shaft == pytest.approx(totals["thrust_n"], rel=0.01)
    assert 3 * loads[3:] @ shaft == pytest.approx(totals["torque_nm"], rel=0.01)


def test_gravity_pulls_a_descending_blade_towards_its_leading_edge(rotor):
    tilt = np.radians(4)
    assert steady_motion(rotor, 8, 4, 0, np.pi / 2).gravity()[0] / GRAVITY == pytest.approx(
        [np.sin(tilt), -np.cos(tilt), 0], abs=1e-9
    )


def test_kaimal_series_has_its_mean_deviation_and_spectrum():
    series = wind.kaimal_series(10, 1.8, 340, 600, 2400, np.random.default_rng(1))
    assert (series.mean(), series.std()) == pytest.approx((10, 1.8))
    power = np.abs(np.fft.rfft(series)) ** 2
    assert power[600] / power[6] == pytest.approx(((1 + 6 * 1.0 * 34) / (1 + 6 * 0.01 * 34)) ** (-5 / 3))


def test_weibull_with_shape_2_is_rayleigh():
    expected = math.exp(-math.pi / 4 * 0.3**2) - math.exp(-math.pi / 4 * 2.5**2)
    assert wind.weibull_shares(np.array([3, 10, 25]), 10, 2).sum() == pytest.approx(expected)


def test_wind_depends_on_the_seed_alone(rotor):
    first, again, other = (
        operate(rotor, Site(seed=seed, duration=10, bin_width=11), Notes()).wind for seed in (1, 1, 2)
    )
    assert (first == again).all()
    assert not np.allclose(first, other)
