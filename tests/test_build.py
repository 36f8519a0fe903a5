"""Building the solver. The tests start from a copy of the cache, so that they compile little."""

import os
import shutil
import subprocess
import sys

import pytest

from ccx_bridge.errors import SolverError
from ccx_bridge.solver import build, patching, selection, source

BUILD = [sys.executable, "-c", "from ccx_bridge.solver.build import ensure_solver; print(ensure_solver())"]


def test_interrupted_build_is_finished_by_two_at_once_and_compiles_only_what_is_missing(tmp_path):
    binary = build.ensure_solver()
    stock = shutil.copytree(
        binary.parents[1], tmp_path / binary.parents[1].name, ignore=shutil.ignore_patterns("bladelife-*")
    )
    (stock / "objects/dgmres.f.o").rename(stock / "objects/dgmres.f.12345")
    kept = (stock / "objects/e_c3d.f.o").stat().st_mtime_ns
    environment = os.environ | {"BLADELIFE_CACHE": str(tmp_path)}
    builders = [subprocess.Popen(BUILD, env=environment, stdout=subprocess.PIPE, text=True) for _ in range(2)]
    assert {builder.communicate()[0].strip() for builder in builders} == {str(stock / binary.parent.name / "ccx")}
    assert (stock / "objects/e_c3d.f.o").stat().st_mtime_ns == kept
    assert subprocess.run([sys.executable, "-m", "ccx_bridge", "doctor", "--no-mend"], env=environment).returncode == 0


def test_calculix_does_not_shadow_openblas():
    exported = subprocess.run(
        ["nm", "-g", "--defined-only", build.ensure_solver()], capture_output=True, text=True
    ).stdout
    assert "umat_user_" in exported
    assert not {"dgemm_", "dtrsm_", "daxpy_", "dgetrf_"} & set(exported.split())


def test_busy_files_are_optimised_and_idle_ones_are_not():
    busy = "readinput.c allocation.f nodes.f gen3dnor.f cascade.c mastruct.c e_c3d.f shape20h.f resultsmech.f frd.c"
    busy += " op.f mafillsm.f umat_main.f nonlinmpc.f gencontelem_f2f.f springstiff_n2f.f extrapolate.f"
    assert {selection.optimisation(name) for name in busy.split()} == {"-O2"}
    assert {selection.optimisation(name) for name in ("orifice.f", "e_c3d_se.f", "restartread.f")} == {"-O0"}
    assert not selection.is_compiled("spooles.c")


def test_other_optimisation_is_built_in_another_folder(monkeypatch):
    before = build.solver_path()
    monkeypatch.setitem(selection.UNOPTIMISED, "more", "frd.c")
    assert build.solver_path().parents[1] != before.parents[1]


def test_source_with_another_checksum_is_refused(bladelife, write, tmp_path):
    variables = {"BLADELIFE_CACHE": str(tmp_path / "cache"), source.SOURCE_VARIABLE: str(write("ccx.tar.bz2", "other"))}
    done = bladelife("doctor", env=os.environ | variables)
    assert (done.returncode, "checksum" in done.stdout) == (3, True)


def test_missing_compiler_gives_the_command_that_installs_it(bladelife, tmp_path):
    done = bladelife("doctor", env=os.environ | {"BLADELIFE_CACHE": str(tmp_path), "FC": "no-such-fortran"})
    assert done.returncode == 3
    assert "without no-such-fortran" in done.stdout
    assert "apt-get install" in done.stdout


def test_sources_are_tried_in_order(tmp_path, monkeypatch):
    def unreachable(folder):
        raise OSError("unreachable")

    def other_file(folder):
        (folder / "archive").write_text("other")
        return folder / "archive"

    monkeypatch.delenv(source.SOURCE_VARIABLE, raising=False)
    monkeypatch.setattr(source, "_from_debian", unreachable)
    monkeypatch.setattr(source, "_from_author", other_file)
    with pytest.raises(SolverError, match=r"Debian: unreachable\n.*author's site: wrong checksum\nDownload"):
        source.source_archive(tmp_path)
    assert not list(tmp_path.iterdir())


def test_missing_anchor_stops_the_build(tmp_path):
    with pytest.raises(SolverError, match="cannot find the array of material constants"):
        patching.patch(tmp_path)
