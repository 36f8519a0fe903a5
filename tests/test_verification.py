"""The quicker cases of `bladelife verify`. Each names its reference and its tolerance."""

import pytest
from conftest import DATA

from ccx_bridge.verification.check import Bench, Skipped
from ccx_bridge.verification.suite import CASES

LONG = {"umat-on-iea15", "overloaded-blade", "mesh-sensitivity"}


@pytest.mark.parametrize("name", [name for name in CASES if name not in LONG])
def test_case(name, tmp_path):
    try:
        checks = list(CASES[name](Bench(tmp_path, DATA)))
    except Skipped as reason:
        pytest.skip(str(reason))
    assert checks
    assert [check for check in checks if not check.passed] == []
