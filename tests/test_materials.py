from dataclasses import replace

import numpy as np
import pytest

from ccx_bridge.errors import InputError
from ccx_bridge.materials.audit import audited
from ccx_bridge.materials.defaults import for_design, with_fatigue_defaults
from ccx_bridge.materials.entry import MaterialEntry, define, library
from ccx_bridge.materials.laminate import Laminate, Ply
from ccx_bridge.materials.material import Goodman, Harris
from ccx_bridge.materials.stacking import parse_stack
from ccx_bridge.notes import Notes


def material(notes=None, **keys):
    return audited(define({"m": MaterialEntry.model_validate(keys)}, {}, None)["m"], notes or Notes())


@pytest.mark.parametrize(
    ("name", "published"),
    [
        ("glass_epoxy_biax", (13.92e9, 13.92e9, 11.50e9, 0.533)),
        ("glass_epoxy_triax", (21.79e9, 14.67e9, 9.413e9, 0.478)),
    ],
)
def test_fabrics_have_the_constants_of_raeis_hosseiny_table_4(name, published):
    plies = [Ply(audited(library()[p.material], Notes()), p.share, p.angle) for p in library()[name].plies]
    assert list(Laminate(tuple(plies)).in_plane_constants().values()) == pytest.approx(published, rel=0.005)


def test_every_library_material_names_its_source():
    assert all(entry.source for entry in library().values())


def test_transverse_shear_of_one_ply_and_of_a_sandwich():
    face, core = material(E="70 GPa", nu=0.3, density=2700), material(E="1 MPa", G="30 MPa", nu=0.3, density=80)
    assert Laminate((Ply(face, 0.01),)).transverse_shear_moduli == pytest.approx(5 / 6 * face.G12)
    sandwich = Laminate((Ply(face, 0.0005), Ply(core, 0.04), Ply(face, 0.0005)))
    assert sandwich.transverse_shear_moduli == pytest.approx(30e6 * 0.0405**2 / (0.04 * 0.041), rel=0.002)
    assert sandwich.shear_stress_per_force(np.array([0.5]))[1, 0] == pytest.approx(1 / 0.0405, rel=0.002)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[±45/0_2/core]s", "45 -45 0 0 core core 0 0 -45 45"),
        ("[+-45, 90]", "45 -45 90"),
        ("[∓30/0₂]T", "-30 30 0 0"),
        ("[(0/90)_2/45]", "0 90 0 90 45"),
        ("[0/90]2s", "0 90 0 90 90 0 90 0"),
        ("[ud_50/ud_50_2/ud_2]", "ud_50 ud_50 ud_50 ud ud"),
        ("[±45_2]", "45 -45 45 -45"),
    ],
)
def test_stacking_notation(text, expected):
    assert " ".join(item.material or f"{item.angle:g}" for item in parse_stack(text, frozenset({"ud_50"}))) == expected


def test_stacking_with_material_angle_and_thickness():
    first, second, third = parse_stack("[carbon@±10:0.4mm/foam: 2 cm]")
    assert (first.material, first.angle, second.angle) == ("carbon", 10, -10)
    assert (first.thickness, third.thickness) == pytest.approx((0.0004, 0.02))


@pytest.mark.parametrize("text", ["[0/90", "[0//90]", "[0_0]", "[[[0_99]99]99]", "[ud@x]", "[ud:3kg]", "", "0/90]s"])
def test_bad_stacking_is_refused(text):
    with pytest.raises(InputError, match="cannot read the layup"):
        parse_stack(text)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"from": "glass_epoxy_ud", "nu12": 2.0}, "nu12 = 2 is impossible"),
        ({"from": "glass_epoxy_ud", "E2": -1}, "E2 = -1 is impossible"),
        ({"from": "glass_epoxy_ud", "nu23": 1.2}, "nu23 = 1.2 is impossible"),
        ({"E": 1e9, "nu": 0.6, "density": 1000}, "nu = 0.6 is impossible"),
        ({"from": "cardenas_ply"}, "density is missing"),
        ({"from": "glass_epoxy_du"}, "Did you mean 'glass_epoxy_ud'"),
    ],
)
def test_impossible_materials_are_refused(keys, cause):
    with pytest.raises(InputError, match=cause):
        material(**keys)


def test_audit_names_missing_zero_and_implausible_values():
    material(notes := Notes(), E1="40 GPa", E2="10 GPa", G12="4 GPa", nu12=0.3, density=190, Xt=9e6, Xc="600 MPa", Yt=0)
    said = " ".join(notes.warnings)
    for words in ("missing strength Yc, S", "zero strength Yt", "Xt = 9 MPa is implausible", "density of 190"):
        assert words in said


def test_overrides_keep_what_they_do_not_name():
    ply = material(**{"from": "cardenas_ply"}, density=1600, nu12=0.3, fatigue={"shear": {"slope": 12}})
    assert ply.life == (Harris(1.3689, 0.1097), Harris(0.999, 0.096), Goodman(12))
    assert ply.Xt == 820e6


def test_fatigue_defaults_are_stated_and_skip_what_has_no_strength():
    carbon = replace(material(**{"from": "carbon_epoxy_ud"}), Yt=0)
    whole = with_fatigue_defaults(carbon, notes := Notes())
    assert [life and life.name for life in whole.life] == ["carbon", None, "glass_biaxial"]
    assert for_design(whole).life == (Goodman(14), None, Goodman(14))
    assert "usual slope for carbon, 14" in notes.assumptions[0]
    assert "linear strength loss" in notes.assumptions[0]
    assert "transverse" in notes.warnings[-1]
