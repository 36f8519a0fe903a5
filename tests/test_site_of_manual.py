"""The manual as a site, its drawings, and the commands of its how-to guides."""

import json
import re
import shutil
import subprocess
import sys

import pytest
import yaml
from conftest import ROOT
from test_manual import follow  # noqa: F401


def build(root, site):
    command = [sys.executable, "-m", "mkdocs", "build", "--site-dir", site]
    return subprocess.run(command, cwd=root, capture_output=True, text=True)


def test_site_builds_and_stands_alone(tmp_path):
    done = build(ROOT, tmp_path)
    assert done.returncode == 0, done.stderr
    assert "<mfrac>" in (tmp_path / "theory.html").read_text(encoding="utf-8")
    assert "analysis: life" in (tmp_path / "repository/examples/iea15-life.yaml.html").read_text(encoding="utf-8")
    for page in tmp_path.rglob("*.html"):
        assert not re.search(r'<(script|link|img)\b[^>]*="(https?:)?//', page.read_text(encoding="utf-8")), page


def test_build_refuses_broken_links_and_equations(tmp_path):
    slips = {
        "[a](gone.md)": "gone.md",
        "[a](#nowhere)": "#nowhere",
        "[a](../examples/gone.yaml)": "examples/gone.yaml",
        "[a](../README.md#absent)": "#absent",
        r"$\fraction{a}{b}$": "unknown command",
        r"$a \, b$": "GitHub would misread",
        "$a + b": "left over",
    }
    config = yaml.safe_load((ROOT / "mkdocs.yml").read_bytes()) | {"nav": ["index.md"]}
    files = {"mkdocs.yml": json.dumps(config), "README.md": "# Title", "docs/index.md": "\n\n".join(slips)}
    for folder in ("docs", "scripts"):
        (tmp_path / folder).mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    shutil.copy(ROOT / "scripts/manual_hooks.py", tmp_path / "scripts")
    done = build(tmp_path, tmp_path / "site")
    warnings = [line for line in done.stderr.splitlines() if line.startswith("WARNING")]
    assert done.returncode != 0
    assert [slip for slip, told in slips.items() if not any(told in line for line in warnings)] == []


def test_readme_lists_the_pages_in_the_order_of_the_site():
    table = (ROOT / "README.md").read_text(encoding="utf-8").split("| Part | Pages |")[1]
    pages = re.findall(r"[\w/-]+\.md", (ROOT / "mkdocs.yml").read_text(encoding="utf-8").split("- Tutorials:")[1])
    listed = re.findall(r"\]\((?:docs/)?(\S+\.md)\)", table)
    assert listed == [page.removeprefix("repository/") for page in pages]


def test_drawings_are_current(tmp_path):
    subprocess.run([sys.executable, ROOT / "scripts/draw_manual.py", tmp_path], check=True)
    drawn = list(tmp_path.iterdir())
    assert drawn
    for path in drawn:
        assert path.read_bytes() == (ROOT / "docs/images" / path.name).read_bytes(), "run: scripts/draw_manual.py"


@pytest.fixture
def summary(follow, tmp_path):  # noqa: F811
    """Follows a how-to guide, and gives the summaries of the runs that are named."""

    def summary(page, *runs):
        follow(f"how-to/{page}.md")
        return [json.loads((tmp_path / name / "summary.json").read_bytes()) for name in runs]

    return summary


def test_how_to_start_from_an_existing_blade(summary):
    (first_look,) = summary("existing-blade", "first-look")
    assert first_look["tip_deflection_m"] > 1


def test_how_to_use_own_materials(summary):
    (tested,) = summary("own-materials", "tested")
    assert "coupons/material.yaml" in [entry["file"] for entry in tested["inputs"]]


def test_how_to_mend_a_blade(summary):
    before, after = summary("failing-blade", "before", "after")
    assert before["passes"] is False and "remedy.yaml" in before["files"]
    assert max(check["utilisation"] or 0 for check in after["checks"]) < 1


def test_session_of_contributing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    text = (ROOT / "CONTRIBUTING.md").read_text(encoding="utf-8")
    (program,) = re.findall(r"^```python\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
    names = {}
    exec(program, names)
    assert names["solution"].reactions[0, 0] == pytest.approx(-len(names["mesh"].nodes), rel=1e-3)
