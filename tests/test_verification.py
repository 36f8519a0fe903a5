"""The quicker cases of `bladelife verify`, each of which names its reference and its tolerance; and its verdicts."""

import hashlib
import json
import math

import pytest
from conftest import DATA
from typer.testing import CliRunner

from ccx_bridge.cli import app
from ccx_bridge.verification import data_files, suite
from ccx_bridge.verification.check import LONG_CASES, Bench, Skipped, below, between, near, stated
from ccx_bridge.verification.known_misses import KNOWN_MISSES, KnownMiss
from ccx_bridge.verification.suite import CASES, run_case

KNOWN = KnownMiss("made-up", "tip * (m)", (0.1, 0.3), "The root slips.")


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if case not in LONG_CASES])
def test_case(name, tmp_path):
    bench = Bench(tmp_path, DATA)
    rows, skipped = run_case(name, bench)
    assert bench.differing == {}
    assert [row for row in rows if row["status"] in ("new_miss", "miss_gone")] == []
    if skipped:
        pytest.skip(skipped)
    assert rows


@pytest.fixture
def verify(monkeypatch):
    """Runs the command on a made-up case, and returns its JSON and its lines of text."""

    def verify(case, *arguments, known=()):
        monkeypatch.setitem(CASES, "made-up", case if callable(case) else lambda _: iter(case))
        monkeypatch.setattr(suite, "KNOWN_MISSES", list(known))
        command = ["verify", "made-up", *map(str, arguments)]
        text, as_json = (CliRunner().invoke(app, command + more, catch_exceptions=False) for more in ([], ["--json"]))
        result = json.loads(as_json.stdout)
        assert text.exit_code == as_json.exit_code == (0 if result["ok"] else 1)
        return result, text.stdout.splitlines()

    return verify


def tip(value):
    return near("tip deflection (m)", value, 1, 0.05)


def test_a_stated_figure_is_no_pass(verify):
    result, lines = verify([tip(1), stated("elements", 300)])
    assert (result["ok"], result["all_passed"]) == (True, True)
    assert [line.split()[0] for line in lines[1:3]] == ["ok", "stated"]
    assert lines[-1] == "1 passed, 0 known misses, 0 new misses, 1 stated without a limit, 0 cases skipped."
    assert not verify([stated("elements", 300)])[0]["all_passed"]


def test_a_known_miss_is_shown_and_counted(verify):
    result, lines = verify([tip(1.2)], known=[KNOWN])
    (row,) = result["checks"]
    assert (result["ok"], result["all_passed"]) == (True, False)
    assert (row["passed"], row["status"], row["known_miss"]) == (False, "known_miss", KNOWN.reason)
    assert lines[1].startswith("known miss") and KNOWN.reason in lines[-2]
    assert lines[-1].startswith("0 passed, 1 known miss, 0 new misses")


@pytest.mark.parametrize(
    ("checks", "status", "said"),
    [
        ([tip(1.2), below("twist", 2, 1)], "new_miss", "1 new miss"),
        ([tip(1.4)], "new_miss", "left the recorded range"),
        ([tip(0.8)], "new_miss", "left the recorded range"),
        ([tip(math.nan)], "new_miss", "no number"),
        ([tip(math.inf)], "new_miss", "no number"),
        ([tip(1)], "miss_gone", "1 known miss gone"),
        ([stated("tip deflection (m)", 1.2)], "miss_gone", "1 known miss gone"),
        ([below("renamed", 0, 1)], "miss_gone", "no such check"),
    ],
)
def test_any_change_in_the_misses_is_noticed(verify, checks, status, said):
    result, lines = verify(checks, known=[KNOWN])
    assert (result["ok"], result["counts"][status]) == (False, 1)
    assert said in "\n".join(lines)


@pytest.mark.parametrize(("value", "status"), [(1, "passed"), (1.2, "known_miss"), (2, "new_miss")])
def test_an_erratic_miss_may_pass(verify, value, status):
    known = KnownMiss(KNOWN.case, KNOWN.check, KNOWN.figure, KNOWN.reason, erratic=True)
    assert verify([tip(value)], known=[known])[0]["checks"][0]["status"] == status


def test_known_misses_name_cases_and_give_reasons():
    for known in KNOWN_MISSES:
        assert known.case in CASES and known.reason and known.figure[0] <= known.figure[1]


def test_a_range_has_no_tolerance():
    assert [between("f", value, 2, 4).passed for value in (1.999, 2, 4, 4.001)] == [False, True, True, False]
    assert [between("f", value, 2, 4).error for value in (1, 3, 5)] == [-0.5, 0, 0.25]


def test_the_tests_behind_a_check_are_in_the_json(verify):
    result, _ = verify([tip(1).of_tests(["R = 0.1"], [2], [3])])
    assert result["checks"][0]["measurements"] == [{"group": "R = 0.1", "measured": 2, "predicted": 3}]


def reads_a_number(bench):
    yield tip(float(bench.data_file("loads/Test1.outb").read_text()))


def test_a_run_with_everything_skipped_is_not_ok(verify, tmp_path):
    result, lines = verify(reads_a_number, "--data", tmp_path, known=[KNOWN])
    assert (result["ok"], result["checks"]) == (False, [])
    assert "loads/Test1.outb" in result["skipped"]["made-up"] and "--list-data" in result["skipped"]["made-up"]
    assert lines[-1].startswith("Nothing was checked") and "1 case skipped" in lines[-1]


def test_a_run_with_some_cases_skipped_is_ok_but_not_all_passed(verify, tmp_path):
    result, _ = verify([tip(1)], "box-beams", "--data", tmp_path)
    assert (result["ok"], result["all_passed"], list(result["skipped"])) == (True, False, ["box-beams"])


@pytest.mark.parametrize("content", ["1", "<html>a page in place of the file"])
def test_a_file_with_another_checksum_is_reported(verify, tmp_path, content):
    (tmp_path / "loads").mkdir()
    (tmp_path / "loads/Test1.outb").write_text(content)
    result, lines = verify(reads_a_number, "--data", tmp_path)
    found = hashlib.sha256(content.encode()).hexdigest()
    assert not result["ok"] and result["differing_files"]["loads/Test1.outb"]["found"] == found
    assert any(line.startswith("DIFFERS: loads/Test1.outb") and found in line for line in lines)
    assert "1 data file differs" in lines[-1]


def test_a_folder_needs_all_of_its_files(tmp_path):
    (tmp_path / "blades").mkdir()
    with pytest.raises(Skipped, match="more in the folder"):
        Bench(tmp_path, tmp_path).data_file("blades")


def test_the_manifest_is_listed_with_one_source_for_each_file(bladelife, tmp_path):
    (tmp_path / "loads").mkdir()
    (tmp_path / "loads/Test1.outb").write_text("1")
    files = json.loads(bladelife("verify", "--list-data", "--data", ".", "--json").stdout)["files"]
    assert sorted(row["file"] for row in files) == sorted(data_files.checksums())
    assert all(row["source"] and row["credit"] and len(row["sha256"]) == 64 for row in files)
    assert all(row["derived"] for row in files if row["file"].endswith(".csv"))
    assert [row["file"] for row in files if row["state"] != "missing"] == ["loads/Test1.outb"]
    text = bladelife("verify", "--list-data", "--data", ".").stdout
    assert "loads/Test1.outb: differs" in text and files[0]["source"] in text and files[0]["sha256"] in text


def test_the_manifest_matches_the_reference_data(data):
    assert {row["state"] for row in data_files.listing(data)} == {"matches"}
