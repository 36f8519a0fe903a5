"""No command destroys an input, resumes from stale ones, or lets a bad one reach the C code."""

import ctypes
import re
import resource
import signal
import subprocess
import sys

import numpy as np
import pytest
from conftest import ROOT
from made_up_files import CIRCLE
from test_life import start

from ccx_bridge import InputError, run_study
from ccx_bridge.batch.cluster import queue_cluster, walltime
from ccx_bridge.batch.entries import QueueEntry
from ccx_bridge.commands.export import export
from ccx_bridge.files.schema import validate
from ccx_bridge.materials import c_calls


@pytest.fixture
def blade(write, small_blade):
    """With an airfoil and a material in files of their own."""
    small_blade["stations"][0]["airfoil"] = write("foil.dat", f"Circle\n{CIRCLE}").name
    small_blade["materials"]["ud"] = write("ud.yaml", {"format": 1, "material": small_blade["materials"]["ud"]}).name
    return write("blade.yaml", small_blade)


@pytest.mark.parametrize(("name", "program"), [("foil.dat", "elastodyn"), ("ud.yaml", None), ("blade.yaml", None)])
def test_export_refuses_a_file_that_the_blade_reads(blade, name, program):
    before = (path := blade.with_name(name)).read_bytes()
    with pytest.raises(InputError, match="choose another name"):
        export(str(blade), path, 150, False, program)
    assert path.read_bytes() == before


def test_export_keeps_what_it_replaces_and_leaves_what_it_was_not_asked_for(blade, write, tmp_path):
    result = export(str(blade), write("study.yaml", "mine"), 150, False)
    assert (tmp_path / "earlier/1/study.yaml").read_text() == "mine"
    assert "earlier" in " ".join(result["warnings"])
    beside = write("BeamDyn_primary.dat", "mine")
    with pytest.raises(InputError, match="is there already"):
        export(str(blade), tmp_path / "BeamDyn.dat", 150, False)
    assert (beside.read_text(), (tmp_path / "BeamDyn.dat").exists()) == ("mine", False)


def test_run_into_the_studys_own_folder_leaves_its_inputs_and_other_files(write, tmp_path):
    moments = "case,sensor,span [m],moment [kN m]\nPTS,root,0,50\n"
    cases = [{"direction": "PTS", "saddles": [{"span": 10, "force": 5000}]}]
    keys = {"format": 1, "analysis": "test", "length": 12, "measurements": "moments.csv", "cases": cases}
    files = [write("study.yaml", keys), write("moments.csv", moments), write("notes.txt", "mine")]
    before = [file.read_bytes() for file in files]
    assert run_study(files[0], tmp_path)["verdict"] == run_study(files[0], tmp_path)["verdict"]
    assert [file.read_bytes() for file in files] == before


def loads(write, scale):
    flap = scale * (40 + 25 * np.sin(np.arange(41) * np.pi / 2))
    return write("loads.csv", "time [s],flap [kN m]\n" + "".join(f"{k / 2},{value}\n" for k, value in enumerate(flap)))


RECORDED = {"files": [{"path": "loads.csv", "hours": 8760}]}


def test_run_starts_afresh_when_a_load_file_has_changed(study, write, bladelife, tmp_path):
    path = study("life", recorded=RECORDED, mesh={"elements": 150}, blocks={"longest": 0.5, "fixed": True})
    loads(write, 1)
    with start(path, tmp_path / "out") as process:
        process.kill()
    loads(write, -1)
    again, fresh = run_study(path, tmp_path / "out"), run_study(path, tmp_path / "fresh")
    assert again["history"] == fresh["history"]


@pytest.mark.parametrize("model", ["shell", "beam"])
@pytest.mark.parametrize(("scale", "said"), [(0, "nothing but zeros"), (1e26, "unit")])
def test_loads_that_are_none_or_absurd_are_refused(study, write, bladelife, model, scale, said):
    loads(write, scale)
    done = bladelife("run", study("life", recorded=RECORDED, model=model))
    assert (done.returncode, said in done.stderr, "Warning" in done.stderr) == (2, True, False), done.stderr


def test_declared_types_are_those_of_the_c_functions():
    source = re.sub(r"/\*.*?\*/", "", "".join(p.read_text() for p in (ROOT / "umat/laws").glob("*.c")), flags=re.DOTALL)
    plain = {"double": ctypes.c_double, "int64_t": ctypes.c_int64, "int": ctypes.c_int, "void": None}
    plain["Direction"] = ctypes.c_int
    rows = {"float": c_calls.FLOATS, "int64_t": c_calls.INTS, "int8_t": c_calls.BYTES, "_Bool": c_calls.FLAGS}
    structs = {"Points": c_calls.Points, "Spectra": c_calls.CSpectra, "Records": c_calls.CRecords}
    rows |= {name: ctypes.POINTER(struct) for name, struct in structs.items()}
    rows["int32_t"] = c_calls.SHORT_INTS
    for name, declared in c_calls.SIGNATURES.items():
        result, arguments = re.search(rf"(?m)(\w+) {name}\(([^{{;]*)\) {{", source).groups()
        found = [plain[result]]
        for argument in arguments.replace("const ", "").split(",") if arguments != "void" else []:
            kind = re.search(r"\w+", argument)[0]
            found.append(rows.get(kind, c_calls.DOUBLES) if re.search(r"[*\[]", argument) else plain[kind])
        assert found == [c_calls.FLOATS if own is c_calls.GAPPED else own for own in declared], name


def test_array_of_another_type_does_not_reach_c():
    with pytest.raises(ctypes.ArgumentError):
        c_calls.call("log_life", np.zeros(200, np.float32), 0, 1.0, 1.0)


def test_running_out_of_memory_ends_with_a_message(write):
    program = "import numpy as np, sys; from ccx_bridge import cli; from ccx_bridge.commands import cycles as c\n"
    program += "c.read_series = lambda *_: np.ones(2**33); sys.argv[1:] = ['cycles', sys.argv[1]]; cli.main()"
    done = subprocess.run(
        [sys.executable, "-c", program, write("a.csv", "t,M\n0,1\n")],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**33, 2**33)),
    )
    assert (done.returncode > 0, "memory" in done.stderr, "Traceback" in done.stderr) == (True, True, False)


def test_sigterm_ends_a_command_that_is_held_up_in_a_library():
    program = (
        "import ctypes, signal; from ccx_bridge import stopping; stopping.GRACE = 0.1; stopping.end_on_sigterm()\n"
    )
    program += (
        "signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM]); print(flush=True); ctypes.CDLL(None).sleep(99)"
    )
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        process.terminate()
        assert process.wait(60) == 128 + signal.SIGTERM


@pytest.mark.parametrize(("memory", "asked"), [("64GiB", "mem=64gb"), ("1.5 GiB", "mem=1536mb")])
def test_pbs_gets_whole_units_of_its_own_and_time_for_the_batch(memory, asked):
    queue = validate(QueueEntry, {"type": "pbs", "cores": 2, "memory": memory, "jobs": 2}, None)
    assert walltime(queue, 2, [3600] * 10) == "06:00:00"
    with queue_cluster(queue, 2, [3600] * 10) as cluster:
        assert asked in cluster.job_script()
        assert "walltime=06:00:00" in cluster.job_script()
