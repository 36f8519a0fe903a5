"""Batches. Every scheduler and worker here listens on loopback only."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import ExitStack

import numpy as np
import psutil
import pytest
from conftest import EXAMPLES
from scipy import stats

from ccx_bridge import InputError, run_study
from ccx_bridge.batch.cluster import connected, queue_cluster
from ccx_bridge.batch.distributions import Distribution
from ccx_bridge.batch.entries import QueueEntry, Resources
from ccx_bridge.batch.launcher import launcher
from ccx_bridge.batch.plan import plan, read_batch
from ccx_bridge.batch.results import RunResult, outcome_of
from ccx_bridge.files.yaml_file import parse_yaml
from ccx_bridge.notes import Notes
from ccx_bridge.report.page import render

LOCAL = ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]
STATIC = {"format": 1, "analysis": "static", "blade": "blade.yaml", "mesh": {"elements": 100}}
STATIC |= {"loads": [{"type": "point", "force": ["1 kN", 0, 0]}]}


@pytest.fixture
def batch(write, small_blade):
    def batch(**keys):
        write("blade.yaml", small_blade)
        write("static.yaml", STATIC)
        return write("batch.yaml", {"format": 1, "studies": "static.yaml"} | keys)

    return batch


def planned(path):
    return plan(*read_batch([path]))


def sent(run, name):
    return parse_yaml(run.bundle.files[name].content.decode(), name)


def wait_for(condition):
    end = time.monotonic() + 300
    while not (found := condition()):
        assert time.monotonic() < end
        time.sleep(0.05)
    return found


def runs_under(process):
    return [child for child in psutil.Process(process.pid).children() if "ccx_bridge.child_process" in child.cmdline()]


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def listens_on(pid):
    return {each.laddr.ip for each in psutil.Process(pid).net_connections() if each.status == psutil.CONN_LISTEN}


@pytest.fixture
def start(tmp_path):
    with ExitStack() as stack:

        def start(*arguments, folder=tmp_path):
            folder.mkdir(exist_ok=True)
            log = stack.enter_context((tmp_path / "log.txt").open("a"))
            command = [sys.executable, "-m", *map(str, arguments)]
            process = stack.enter_context(subprocess.Popen(command, cwd=folder, stdout=log, stderr=log))
            stack.callback(process.kill)
            return process

        yield start


def test_a_killed_worker_loses_no_study_and_results_equal_a_serial_run(batch, start, write, tmp_path):
    factors, serial = [1, 2, 3], []
    batch(sweep={"load_factor": factors})
    for factor in factors:
        serial.append(run_study(write("one.yaml", STATIC | {"load_factor": factor}), tmp_path / "serial"))
    start("dask", "scheduler", *LOCAL, "--port", 0, "--scheduler-file", known := tmp_path / "scheduler.json")
    address = json.loads(wait_for(lambda: known.exists() and known.read_text()))["address"]
    client = start("ccx_bridge", "batch", "batch.yaml", "--scheduler", address)
    wait_for(lambda: "Waiting for workers" in (tmp_path / "log.txt").read_text())
    for name in ("blade.yaml", "static.yaml"):  # so the workers cannot be reading ours
        (tmp_path / name).unlink()
    options = [*LOCAL, "--nthreads", 1, "--no-nanny", "--local-directory", "."]
    workers = [start("dask", "worker", address, *options, folder=tmp_path / name) for name in ("first", "second")]
    victim, (run,) = wait_for(lambda: next(((w, runs) for w in workers if (runs := runs_under(w))), None))
    victim.kill()
    wait_for(lambda: has_ended(run))
    assert client.wait(600) == 0, (tmp_path / "log.txt").read_text()
    rows = json.loads((tmp_path / "results/summary.json").read_text())["runs"]
    assert [row["changes"]["load_factor"] for row in rows] == factors
    for row, alone in zip(rows, serial, strict=True):
        summary = json.loads((tmp_path / "results" / row["folder"] / "summary.json").read_text())
        for key in ("tip_displacement_m", "first_failure_load_factor", "mass_kg"):
            assert summary[key] == pytest.approx(alone[key], rel=1e-6)


def test_runs_in_turn_share_a_launcher_that_outlives_their_failures_and_then_ends(batch, tmp_path):
    batch()
    variables, static = os.environ | {"WHOSE": str(tmp_path)}, ["run", "static.yaml"]
    with launcher(variables) as first:
        status, said = first.run(tmp_path, ["run", "missing.yaml"], lambda: None)
        assert (status, "missing.yaml" in said) == (2, True)
        (process,) = [own for own in runs_under(psutil.Process()) if own.environ().get("WHOSE") == str(tmp_path)]
    with launcher(variables) as second:
        assert second is first
        assert second.run(tmp_path, static, lambda: [run.kill() for run in process.children()])[0] == -signal.SIGKILL
        status, said = second.run(tmp_path, static, lambda: None)
        assert (status, "missing.yaml" in said, (tmp_path / "results/summary.json").exists()) == (0, False, True)
    wait_for(lambda: has_ended(process))


def test_a_failing_study_stops_no_other_and_a_rerun_skips_what_is_done(batch, bladelife, start, tmp_path):
    layups = ["[0_24]", "[nothing]", "[0_48]"]
    batch(sweep={"blade.zones.cap plies.layup": layups[:2]})
    interrupted = start("ccx_bridge", "batch", "batch.yaml", "--workers", 1)
    (run,) = wait_for(lambda: runs_under(interrupted))
    assert listens_on(interrupted.pid) == {"127.0.0.1"}
    interrupted.send_signal(signal.SIGTERM)
    assert interrupted.wait(300) == 128 + signal.SIGTERM
    wait_for(lambda: has_ended(run))

    done = bladelife("batch", "batch.yaml", "--json")
    assert done.returncode == 2, done.stderr
    good, bad = json.loads(done.stdout)["runs"]
    assert "'nothing' is not defined" in bad["error"]
    assert (tmp_path / "results" / good["folder"] / "report.html").exists()

    batch(sweep={"blade.zones.cap plies.layup": layups[::2]}, keep="summary")
    done = bladelife("batch", "batch.yaml", "--json")
    summary = json.loads(done.stdout)
    assert (done.returncode, summary["skipped"]) == (0, 1)
    thin, thick = (row["figures"] for row in summary["runs"])
    assert thin == good["figures"]
    assert thick["mass_kg"] > thin["mass_kg"]
    assert thick["tip_deflection_m"] < thin["tip_deflection_m"]
    assert len((tmp_path / "results/runs.csv").read_text().splitlines()) == 3
    assert os.listdir(tmp_path / "results" / summary["runs"][1]["folder"]) == ["summary.json"]  # noqa: PTH208


def test_runs_wait_for_a_free_core(monkeypatch, tmp_path):
    from ccx_bridge.batch import worker

    monkeypatch.setattr(worker, "usable_cores", lambda: [0, 1, 2])
    monkeypatch.setattr(worker.tempfile, "tempdir", str(tmp_path))

    def busy(_):
        with worker._cores(2):
            began = time.monotonic()
            time.sleep(0.3)
            return began, time.monotonic()

    with connected(Resources(workers=3), None) as client:
        times = np.ravel(sorted(client.gather(client.map(busy, range(3)))))
    assert (np.diff(times) >= 0).all()


def test_bundle_holds_every_named_file_and_changes_with_them(write, small_blade, tmp_path):
    (tmp_path / "shapes").mkdir()
    write("shapes/tip.dat", "1 0\n0.3 0.1\n0 0\n0.3 -0.1\n")
    small_blade["stations"][-1]["airfoil"] = str(tmp_path / "shapes/tip.dat")
    write("blade.yaml", small_blade)
    (tmp_path / "cases").mkdir()
    write("cases/static.yaml", STATIC | {"blade": "../blade.yaml"})
    path = write("batch.yaml", {"format": 1, "studies": "cases/*.yaml", "cases": [{"loads[1].force[2]": "2 kN"}]})
    (run,) = planned(path)
    assert set(run.bundle.files) == {"cases/static.yaml", "blade.yaml", "shapes/tip.dat"}
    assert sent(run, "blade.yaml")["stations"][-1]["airfoil"] == "shapes/tip.dat"
    assert sent(run, "cases/static.yaml")["loads"][0]["force"] == ["1 kN", "2 kN", 0]
    assert planned(path)[0].name == run.name
    write("shapes/tip.dat", "1 0\n0.3 0.2\n0 0\n0.3 -0.1\n")
    assert planned(path)[0].name != run.name


@pytest.mark.parametrize("name", ["*STEP", "=1+1", "<script>", "x" * 200, "ud 0.5 [A]"])
def test_any_name_can_be_swept_and_stays_text(batch, name):
    values = [{"from": "glass_epoxy_ud", "Xt": strength} for strength in (8e8, 9e8)]
    sweep = {f'materials."{name}"': values, "title": [f"{name}.csv"], f'blade.materials."{name}".from': ["epoxy"]}
    entry, path = read_batch([batch(sweep=sweep)])
    runs = plan(entry, path)
    assert [sent(run, "static.yaml")["materials"] for run in runs] == [{name: value} for value in values]
    assert sent(runs[0], "static.yaml")["title"] == f"{name}.csv"
    assert sent(runs[0], "blade.yaml")["materials"][name] == {"from": "epoxy"}
    results = [RunResult(runs[0], {"mass_kg": 1, **vars(Notes())}, 0, ""), RunResult(runs[1], None, 2, name)]
    assert "<script>.csv" not in render(name, outcome_of(entry, results, notes := Notes()), notes, [])


def test_no_more_runs_go_at_once_than_fit_the_memory(batch, monkeypatch):
    from ccx_bridge.batch import entries

    monkeypatch.setattr(entries, "usable_cores", lambda: range(16))
    monkeypatch.setattr(entries, "usable_memory", lambda: 10e9)
    assert [run.elements for run in planned(batch(sweep={"mesh.elements": [100, 9000]}))] == [100, 9000]
    assert [Resources(threads=2, memory=memory).fitting_runs for memory in (1e9, 3e9, 30e9)] == [8, 3, 1]


def test_a_sweep_over_two_keys_has_a_line_for_each_value_of_the_other(batch):
    entry, path = read_batch([batch(sweep={"load_factor": [2, 1], "loads[1].span": ["5 m", "10 m"]})])
    runs = plan(entry, path)
    results = [RunResult(run, {"tip_deflection_m": k, **vars(Notes())}, 0, "") for k, run in enumerate(runs)]
    _, by_factor, by_span = outcome_of(entry, results, Notes()).charts
    assert np.array(by_factor.series["loads[1].span 10 m"]).tolist() == [[1, 2], [3, 1]]
    assert (by_span.x_label, by_span.y_label) == ("loads[1].span (m)", "Tip deflection (m)")


def test_more_samples_keep_the_earlier_ones(batch):
    vary = {"materials.ud.Xt": {"type": "normal", "mean": "900 MPa", "std": "0.05 GPa"}}
    few, more = (planned(batch(monte_carlo={"samples": count, "vary": vary})) for count in (3, 5))
    assert [run.name for run in few] == [run.name for run in more[:3]]
    assert sent(few[0], "static.yaml")["materials"]["ud"]["Xt"] == few[0].drawn["materials.ud.Xt"]
    assert planned(batch(monte_carlo={"samples": 1, "seed": 2, "vary": vary}))[0].name != few[0].name


@pytest.mark.parametrize(
    ("keys", "reference"),
    [
        ({"type": "normal", "mean": "2 GPa", "std": "100 MPa"}, stats.norm(2, 0.1)),
        ({"type": "lognormal", "mean": "2 GPa", "cov": 0.75}, stats.lognorm(np.log(1.5625) ** 0.5, scale=1.6)),
        ({"type": "weibull", "mean": np.pi**0.5, "cov": (4 / np.pi - 1) ** 0.5}, stats.weibull_min(2, scale=2)),
        ({"type": "uniform", "low": "1 m", "high": "3000 mm"}, stats.uniform(1, 2)),
    ],
)
def test_draws_follow_their_distribution(keys, reference):
    drawn = [float(str(value).split()[0]) for value in Distribution(**keys).draws(20_000, 1, "key")]
    assert stats.kstest(drawn, reference.cdf).pvalue > 0.001


def test_spread_of_life_counts_blades_that_outlive_their_run(batch):
    """By Kaplan and Meier, 4/5 survive 2 years and 4/5 x 2/3 survive 8, and then 4/15 survive 12."""
    entry, path = read_batch([batch()])
    (run,), lives = plan(entry, path), [(2, 20), (None, 5), (8, 20), (12, 20), (None, 20)]
    summaries = [{"first_failure_years": life, "years": years, **vars(Notes())} for life, years in lives]
    outcome = outcome_of(entry, [RunResult(run, summary, 0, "") for summary in summaries], Notes())
    (row,) = outcome.summary["spread"]
    assert [row[key] for key in ("not_reached", "p5", "p50", "p95", "mean")] == [2, 2, 12, None, None]
    assert outcome.charts[0].series["all runs"][1][-1] == pytest.approx(100 * 11 / 15)
    assert "95 % value beyond 20. 2 of 5 runs" in outcome.verdict[1]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"sweep": {"load_facter": [1, 2]}}, "Did you mean 'load_factor'"),
        ({"sweep": {"blade.zones.caps.layup": ["[0]"]}}, "Did you mean 'cap'"),
        ({"sweep": {"loads[3].span": [1]}}, "no entry 3, only 1"),
        ({"sweep": {"loads[0]": [1]}}, r"line \d+, sweep: 'loads\[0\]' is no key"),
        ({"sweep": {"years": [1]}, "cases": [{"years": 2}]}, "set in two ways"),
        ({"studies": "none.yaml"}, "no such file: none.yaml"),
        ({"monte_carlo": {"samples": 2, "vary": {"years": {"type": "normal", "mean": 1}}}}, "takes mean and cov"),
        ({"monte_carlo": {"samples": 10**6, "vary": {"years": {"type": "choice", "values": [1]}}}}, "the most is"),
    ],
)
def test_bad_batches_are_refused_before_anything_runs(batch, keys, message):
    with pytest.raises(InputError, match=message):
        planned(batch(**keys))


@pytest.mark.parametrize(("kind", "line"), [("slurm", "--cpus-per-task=8"), ("pbs", "ncpus=8")])
def test_queue_jobs_ask_for_their_cores_and_run_no_more_studies_than_fit(kind, line):
    with queue_cluster(QueueEntry(type=kind, jobs=2, cores=8, memory="16 GB", options={"queue": "long"}), 2) as cluster:
        script = cluster.job_script()
        assert listens_on(os.getpid()) == {"127.0.0.1"}
    assert all(part in script for part in (line, "long", "--nthreads 4", "tcp://127.0.0.1:"))


def test_the_example_is_a_sound_batch():
    assert len({run.name for run in planned(EXAMPLES / "small-batch.yaml")}) == 24
