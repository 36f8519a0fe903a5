"""What a life study leaves behind when the machine, not the blade, is at fault."""

import json
import resource
import signal

import numpy as np
import pytest
from test_life import HARD, solvers_in, start

from ccx_bridge import InputError, memory, run_study
from ccx_bridge.ageing import checkpoint


@pytest.mark.parametrize(("mishap", "status"), [("interrupt", 130), ("full disk", 2)])
def test_mishap_leaves_no_solver_and_a_whole_checkpoint(study, tmp_path, mishap, status):
    """A limit on the size of files stands for the full disk: either way, a write fails half done."""
    with start(study("life", **HARD), tmp_path / "out") as process:
        if mishap == "interrupt":
            process.send_signal(signal.SIGINT)
        else:
            resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (200_000, 200_000))
        said = process.stderr.read()
    assert (process.returncode, "Traceback" in said, solvers_in(tmp_path)) == (status, False, [])
    with np.load(path := tmp_path / "out/.working/checkpoint.npz") as stored:
        header = json.loads(str(stored["header"]))
        assert checkpoint.load(path, header["run"], header["mesh"]).years > 0
    assert not list(path.parent.glob("**/.[0-9]*"))


def test_job_too_large_for_the_machine_is_refused_beforehand(study, tmp_path, monkeypatch):
    monkeypatch.setattr(memory, "usable_memory", lambda: 4e9)
    with pytest.raises(InputError, match=r"mesh\.elements.*90,000 elements need about \d+.* GB.* would fit"):
        run_study(study("life", mesh={"elements": 90_000}), tmp_path / "out")
    assert not (tmp_path / "out").exists()
