"""Bond lines in studies. Their stiffness and tractions are checked in the verification cases."""

import numpy as np
import pytest

from ccx_bridge import InputError
from ccx_bridge.files.tables import read_table
from ccx_bridge.studies import runner

BONDS = {"adhesive": "norpol_adhesive", "thickness": "3 mm", "width": "40 mm"}
BONDS["interface"] = {"GIc": 535, "GIIc": 1137, "normal_strength": "25 MPa"}
LOADS = [{"type": "point", "span": "10 m", "force": ["1 kN", 0, 0]}]


def test_debonded_web_carries_nothing(study, tmp_path):
    debond = {"line": "web", "side": "suction", "span": ["4 m", "5 m"]}
    path = study("static", loads=LOADS, mesh={"elements": 150}, bonds=BONDS | {"debonds": [debond]})
    summary = runner.run(path, tmp_path / "out")
    table = read_table(tmp_path / "out/bonds.csv")
    lines, shear = np.array(table.texts("line")), table.numbers("shear", "Pa", allow_blank=True)
    beside = np.abs(table.numbers("span", "m") - 4.5) < 0.5
    assert (np.isnan(shear) == beside & (lines == "web, suction side")).all()
    assert 0 < summary["bond_index"]["index"] < 1
    assert "ELSET=COHESIVE" in (tmp_path / "out/elastic.inp").read_text()
    assert "USER_I1" in (tmp_path / "out/model.inp").read_text()


@pytest.mark.xfail(strict=True, reason="a known miss: beside the debond it is about 1.2 times the median")
def test_the_trailing_edge_carries_more_beside_a_debonded_web(study, tmp_path):
    debond = {"line": "web", "side": "suction", "span": ["4 m", "5 m"]}
    path = study("static", loads=LOADS, mesh={"elements": 150}, bonds=BONDS | {"debonds": [debond]})
    runner.run(path, tmp_path / "out")
    table = read_table(tmp_path / "out/bonds.csv")
    at_tail, shear = np.array(table.texts("line")) == "trailing edge", table.numbers("shear", "Pa", allow_blank=True)
    beside = np.abs(table.numbers("span", "m") - 4.5) < 0.5
    assert shear[beside & at_tail].min() > 1.5 * np.median(shear[at_tail])


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"lines": ["wed"]}, "no bond line 'wed'. Did you mean 'web'"),
        ({"width": 40}, "bare number is in metres"),
        ({"adhesive": "glass_epoxy_biax"}, "fabric"),
        ({"debonds": [{"line": "trailing edge", "span": [5, 15]}]}, r"debonds\[1\].*on the blade"),
        ({"lines": ["web"], "debonds": [{"line": "trailing edge", "span": [5, 6]}]}, "no bond between"),
    ],
)
def test_impossible_bonds_are_refused(study, keys, said, tmp_path):
    with pytest.raises(InputError, match=said):
        runner.run(study("static", loads=LOADS, bonds=BONDS | keys), tmp_path / "out")
