"""The files, commands and programs in the manual, run as they are printed."""

import json
import re
import shlex
import subprocess
import sys

import pytest
from conftest import ROOT

import ccx_bridge


@pytest.fixture
def follow(bladelife, write, tmp_path, monkeypatch):
    """Goes through a page's blocks in order, and returns the names that its Python has made."""
    monkeypatch.chdir(tmp_path)

    def follow(page):
        names, text = {}, (ROOT / "docs" / page).read_text(encoding="utf-8")
        for language, block in re.findall(r"^```(\w*)\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
            if language == "yaml":
                write(block.splitlines()[0].removeprefix("# "), block)
            elif language == "python":
                exec(block, names)
            else:
                for program, *arguments in map(shlex.split, block.splitlines()):
                    done = bladelife(*arguments)
                    assert (program, done.returncode) == ("bladelife", 0), done.stderr
        return names

    return follow


def test_tutorial(follow, tmp_path):
    follow("tutorial.md")
    gust, life = (json.loads((tmp_path / name / "summary.json").read_bytes()) for name in ("gust", "life"))
    assert gust["first_failure_load_factor"] > 1
    assert any("polar" in warning for warning in life["warnings"])
    assert life["history"][-1]["years"] == pytest.approx(20)
    table = re.findall(r"^\|.*\? \|(.*?)\|", (ROOT / "docs/tutorial.md").read_text(encoding="utf-8"), re.MULTILINE)
    assert table and set(re.findall(r"`(\w+)`", "".join(table))) <= set(life)


@pytest.mark.filterwarnings("ignore::UserWarning")  # the defaults of the laminate and the law
def test_python_api(follow):
    follow("python-api.md")
    page = (ROOT / "docs/python-api.md").read_text(encoding="utf-8")
    assert sorted(re.findall(r"^\| `(\w+)", page, re.MULTILINE)) == sorted(ccx_bridge.__all__)


def test_python_reference_and_typed_keys_are_current(tmp_path):
    subprocess.run([sys.executable, ROOT / "scripts/python_reference.py", tmp_path], check=True)
    for name in ("docs/python-reference.md", "ccx_bridge/api/study_keys.py"):
        assert (tmp_path / name).read_bytes() == (ROOT / name).read_bytes(), "run: python scripts/python_reference.py"
