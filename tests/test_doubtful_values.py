import pytest

from ccx_bridge import run_study
from ccx_bridge.blade.checking import checked
from ccx_bridge.blade.reading import blade_path, read_blade
from ccx_bridge.materials.audit import audited
from ccx_bridge.materials.doubts import doubted_strengths
from ccx_bridge.materials.entry import library
from ccx_bridge.materials.material import Material
from ccx_bridge.notes import Notes

LOADS = [{"type": "line", "force": ["1 kN/m", 0, 0]}]
BALSA = Material("balsa", "core", density=110, E1=50e6, E2=50e6, G12=16.7e6, G13=150e6, G23=150e6, nu12=0.5)


def test_a_verdict_names_the_doubtful_strength_that_it_rests_on(study, tmp_path):
    weak = {"loads": LOADS, "mesh": {"elements": 1000}, "materials": {"ud": {"Yt": "0.2 MPa"}}}
    kept = run_study(study("static", **weak), tmp_path / "kept")
    assert kept["passes"] is False
    assert "ud (Yt = 0.2 MPa)" in kept["verdict"][0] and "doubtful_values" in kept["verdict"][0]
    replaced = run_study(study("static", **weak, doubtful_values="replace"), tmp_path / "replaced")
    assert replaced["passes"] and "doubtful" not in replaced["verdict"][0]
    # The first crack of E-LT-5500 at 43.7 MPa / 16.9 GPa, on this ply's 13.43 GPa.
    assert any("ud: Yt of 0.2 MPa is implausible, and is replaced by 34.7 MPa" in a for a in replaced["assumptions"])


def test_a_pass_rests_on_what_is_missing(study, tmp_path):
    summary = run_study(study("static", loads=LOADS, materials={"ud": {"S": 0}}), tmp_path / "out")
    assert summary["passes"] and "ud (no S)" in summary["verdict"][0]


def test_a_core_that_breaks_before_its_faces_is_doubted():
    weak = Material(**vars(BALSA) | {"Xt": 0.69e6, "Yt": 0.69e6, "Xc": 0.4e6, "Yc": 0.4e6, "S": 0.31e6})
    assert [doubt.key for doubt in doubted_strengths(audited(weak, Notes()))] == ["Xc", "Yc", "S"]
    replaced = audited(weak, Notes(), "replace")
    assert (replaced.Xt, replaced.S) == pytest.approx((0.69e6, 1.15e6 * 110 / 80))


def test_no_measured_card_is_doubted():
    for name in ("elt5500_ud", "saertex_biax", "qq1_triax", "px35_carbon_ud", "ep135g3_adhesive", "pvc_foam_c70_130"):
        audited(library()[name], notes := Notes())
        assert not notes.warnings


def test_no_public_blade_keeps_a_doubt(data):
    for file in [*data.glob("blades/v1/[BIn]*.yaml"), *data.glob("blades/numad/*/*.nmd")]:
        blade = checked(read_blade(blade_path(str(file), data), Notes()), Notes(), "replace")
        assert not [doubt for material in blade.plain_materials for doubt in doubted_strengths(material)], file
