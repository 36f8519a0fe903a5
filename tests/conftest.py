import subprocess
import sys
from pathlib import Path

import pytest

from ccx_bridge.files.yaml_file import read_yaml, to_yaml

ROOT = Path(__file__).parents[1]
DATA = ROOT.parent / "shared" / "data"
EXAMPLES = ROOT / "examples"


@pytest.fixture
def data():
    if not DATA.is_dir():
        pytest.skip("the public reference data is not in ../shared/data")
    return DATA


@pytest.fixture
def write(tmp_path):
    def write(name, content):
        (tmp_path / name).write_text(content if isinstance(content, str) else to_yaml(content), encoding="utf-8")
        return tmp_path / name

    return write


@pytest.fixture
def small_blade():
    return read_yaml(EXAMPLES / "small-blade.yaml")


@pytest.fixture
def study(write):
    """Writes a study of the small example blade on a coarse mesh."""

    def study(analysis, **keys):
        usual = {"blade": str(EXAMPLES / "small-blade.yaml"), "mesh": {"elements": 250}}
        return write(f"{analysis}.yaml", {"format": 1, "analysis": analysis} | usual | keys)

    return study


@pytest.fixture
def bladelife(tmp_path):
    def bladelife(*arguments, **options):
        command = [sys.executable, "-m", "ccx_bridge", *map(str, arguments)]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, **options)

    return bladelife
