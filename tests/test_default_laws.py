"""The damage rule, the curves of the classes and the floor of Shokrieh's curves, against their formulas."""

from dataclasses import replace

import numpy as np
import pytest

from ccx_bridge.fatigue.coupon import Coupon, CycleBlock
from ccx_bridge.materials import laws
from ccx_bridge.materials.audit import audited
from ccx_bridge.materials.card import card
from ccx_bridge.materials.classes import construction_of, laminate_classes
from ccx_bridge.materials.defaults import for_design, with_fatigue_defaults
from ccx_bridge.materials.entry import MaterialEntry, define, library
from ccx_bridge.materials.laminate import Laminate, Ply
from ccx_bridge.materials.material import ClassCurves, Goodman, Material
from ccx_bridge.materials.points import Spectra, StressedPoints
from ccx_bridge.notes import Notes

XT, XC = 800e6, 500e6


def material(notes=None, **keys):
    entry = MaterialEntry.model_validate({"from": "glass_epoxy_ud", "Xt": XT, "Xc": XC} | keys)
    return with_fatigue_defaults(audited(define({"m": entry}, {}, None)["m"], Notes()), notes or Notes())


def pulled(peaks, ratio=0.1, shares=(1.0,)):
    peaks = np.array(peaks, float)
    return CycleBlock(peaks * (1 + ratio) / 2, peaks * (1 - ratio) / 2, np.array(shares))


def life(ply, block):
    return Coupon(Laminate((Ply(ply, 1.0, 0.0),))).after([block]).cycles


def test_a_spectrum_lasts_as_wahls_residual_strength_says():
    """R = Xt - (Xt - S) (n / N)^ν, joined by equivalent cycles, meets the largest peak."""
    ply, block = material(fatigue={"slope": 10, "law": "goodman"}), pulled([480e6, 280e6], shares=(1e-3, 0.999))
    use = np.array([480e6, 280e6]) / XT
    lives = (np.minimum(XT - block.means, XC + block.means) / block.amplitudes) ** 10
    for rule, exponent in (("interaction", 1 / 0.265), ("linear", 1)):
        expected = 1 / (block.shares / lives * ((1 - use) / (1 - use[0])) ** exponent).sum()
        assert life(replace(ply, damage_rule=rule), block) == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize("ratio", [0.9, 0.5, 0.1, -1, 10])
def test_a_constant_amplitude_lasts_as_the_class_curve_says(ratio):
    curve = next(curve for curve in laminate_classes()["glass_unidirectional"].curves if ratio == curve.R)
    peak = curve.share * (XT if ratio in (0.9, 0.5, 0.1) else XC)
    block = pulled([-peak], 1 / ratio) if ratio > 1 else pulled([peak], ratio)
    assert life(material(), replace(block, amplitudes=np.abs(block.amplitudes))) == pytest.approx(1e5, rel=2e-3)


def test_reversed_cycles_leave_the_strength_in_compression():
    constants = card(material())
    half = laws.cycles_to_failure(constants, 0, 0, 250e6) / 2
    state = laws.after_cycles(constants, laws.new_states(1)[0], 0, 0, 250e6, half)
    assert state[:2] == pytest.approx([0.5 * (1 - 250e6 / XC), 0])


@pytest.mark.parametrize("name", ["elt5500_ud", "qq1_triax", "saertex_biax", "px35_carbon_ud", "ep135g3_adhesive"])
@pytest.mark.parametrize("direction", [0, 1, 2])
def test_sums_over_classes_are_the_scalar_laws(name, direction):
    ply, random = with_fatigue_defaults(audited(library()[name], Notes()), Notes()), np.random.default_rng(direction)
    constants, weakest = card(ply), min(ply.strengths[2 * direction : 2 * direction + 2])
    stress = np.zeros((1, 5, 1))
    stress[0, direction] = 1
    points = StressedPoints(constants[None], np.zeros(1, int), stress)
    for mean, amplitude in weakest * random.uniform([-0.55, 0.12], [0.55, 0.4], (30, 2)):
        block = CycleBlock(np.array([mean]), np.array([amplitude]), np.ones(1))
        spectra = Spectra(np.zeros((1, 3), np.int64), np.array([[0, 1]]), block.spectra)
        cycles = laws.cycles_to_failure(constants, direction, mean, amplitude)
        if cycles < 1e25:
            assert points.miner_rates(spectra)[0, direction] * cycles == pytest.approx(1, rel=1e-3)
            expected = laws.after_cycles(constants, laws.new_states(1)[0], direction, mean, amplitude, cycles / 3)
            assert points.aged(spectra, points.all, laws.new_states(1), cycles / 3)[0] == pytest.approx(
                expected, abs=1e-3
            )


def test_a_named_law_keeps_its_meaning_and_a_bare_slope_turns_the_class():
    assert material(fatigue={"fibre": {"slope": 12}}).life[0] == Goodman(12)
    assert material(fatigue={"slope": 12, "law": "goodman"}).life == (Goodman(12),) * 3
    ply = material(notes := Notes(), fatigue={"slope": 12})
    assert isinstance(ply.life[0], ClassCurves)
    assert next(curve.slope for curve in ply.life[0].curves if curve.R == 0.1) == pytest.approx(12)
    assert for_design(ply).life == (Goodman(12),) * 3
    assert "SNL/MSU/DOE" in notes.assumptions[0]


@pytest.mark.parametrize(
    ("moduli", "construction"),
    [
        ((44.6, 17, 3.3), "unidirectional"),
        ((28.7, 16.6, 8.4), "triaxial"),
        ((11.1, 11.1, 13.5), "biaxial"),
        ((25, 25, 4), "cross_ply"),
        ((12, 42, 4), "across"),
    ],
)
def test_a_ply_is_classed_by_its_moduli(moduli, construction):
    assert (
        construction_of(Material("m", **dict(zip(("E1", "E2", "G12"), 1e9 * np.array(moduli), strict=True))))
        == construction
    )


def test_the_shear_modulus_falls_with_the_logarithm_of_the_damage():
    constants, softening = card(material()), laminate_classes()["glass_biaxial"].softening
    cycles, state = laws.cycles_to_failure(constants, 2, 11e6, 9e6), laws.new_states(1)[0]
    for _ in range(4):
        state = laws.after_cycles(constants, state, 2, 11e6, 9e6, cycles / 40)
    assert state[7] == pytest.approx(softening.most * np.log1p(0.1 / softening.onset) / np.log1p(1 / softening.onset))


def test_a_light_cycle_takes_nothing_along_shokriehs_curves():
    constants = card(material(**{"from": "cardenas_ply"}, density=1600, nu12=0.3))
    assert laws.after_cycles(constants, laws.new_states(1)[0], 0, -550, 450, 1).max() < 1e-12
    once, in_parts = laws.after_cycles(constants, laws.new_states(1)[0], 0, -110e6, 90e6, 3), laws.new_states(1)[0]
    for _ in range(30):
        in_parts = laws.after_cycles(constants, in_parts, 0, -110e6, 90e6, 0.1)
    assert in_parts == pytest.approx(once, rel=1e-6)
