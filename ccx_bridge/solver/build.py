"""Building CalculiX with our UMAT into the user's cache.

Every product is named by a hash of what it is made from and appears by an atomic rename. So a change rebuilds only
what depends on it, an interrupted build goes on where it stopped, and several versions can share one cache.
"""

import hashlib
import os
import platform
import re
import shlex
import shutil
import subprocess
import sys
import tarfile
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

from ..errors import SolverError
from ..files.writing import locked
from ..machine import thread_count
from ..shipped import shipped
from . import patching, selection
from .source import source_archive
from .system import c_compiler, fortran_compiler, prefix_flags, require_toolchain

FORTRAN_FLAGS = ["-w", "-pipe", "-fallow-argument-mismatch"]
C_FLAGS = ["-w", "-pipe", "-std=gnu17", "-fpermissive", "-DARCH=Linux", "-DARPACK", "-DMATRIXSTORAGE", "-DPARDISO"]
OUR_FLAGS = ["-O3", "-fopenmp", "-fno-math-errno", "-fno-trapping-math"]
LIBRARIES = ["-lcholmod", "-ldmumps_seq", "-larpack", "-lopenblas", "-lpthread", "-lm"]
BLAS_IN_DGMRES = ["daxpy_", "dcopy_", "ddot_", "dnrm2_"]


def cache_folder() -> Path:
    if named := os.environ.get("BLADELIFE_CACHE"):
        return Path(named).absolute()
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache").absolute() / "bladelife"


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


def _stock_folder() -> Path:
    system = platform.machine(), platform.libc_ver(), os.environ.get("CONDA_PREFIX"), c_compiler(), fortran_compiler()
    flags = FORTRAN_FLAGS, C_FLAGS, selection.LEVELS, selection.UNOPTIMISED
    return cache_folder() / f"ccx-2.20-{_digest(system, flags, Path(patching.__file__).read_bytes())}"


@cache
def _our_sources() -> tuple[list[Path], str]:
    files = sorted(path for path in shipped("umat").rglob("*") if path.suffix in (".c", ".h", ".f90"))
    key = _digest([path.read_bytes() for path in files], OUR_FLAGS, LIBRARIES, selection.REPLACED, selection.UNCALLED)
    return [path for path in files if path.suffix != ".h"], key


def solver_path() -> Path:
    """Where the solver is, or will be once it is built."""
    return _stock_folder() / f"bladelife-{_our_sources()[1]}" / "ccx"


def ensure_solver() -> Path:
    binary = solver_path()
    if binary.exists():
        return binary
    require_toolchain(LIBRARIES)
    try:
        cache_folder().mkdir(parents=True, exist_ok=True)
        _say(f"building the solver in {cache_folder()}; the first build takes a few minutes")
        with locked(cache_folder() / "build.lock", wait=True):
            if not binary.exists():
                _build(binary)
    except OSError as error:
        raise SolverError(f"cannot build the solver: {error}. BLADELIFE_CACHE can name another folder.") from None
    return binary


def _build(binary: Path) -> None:
    source = _unpacked_source(_stock_folder())
    listed = set(re.findall(r"[\w.]+\.[fc]\b", (source / "Makefile.inc").read_text()))
    stock = [source / name for name in sorted(listed) if selection.is_compiled(name)]
    main, ours = source / "ccx_2.20.c", _our_sources()[0]
    objects = {path: source.parent / "objects" / f"{path.name}.o" for path in [main, *stock]}
    objects |= {path: binary.with_name(f"{path.name}.o") for path in ours}
    waiting = [path for path, target in objects.items() if not target.exists()]
    pool = ThreadPoolExecutor(thread_count())
    try:
        for done, _ in enumerate(pool.map(lambda path: _compile(path, objects[path], source), waiting), 1):
            if done % 200 == 0:
                _say(f"compiled {done} of {len(waiting)} files")
    finally:
        pool.shutdown(cancel_futures=True)
    with tempfile.TemporaryDirectory(dir=binary.parent) as folder:
        library, draft = Path(folder, "ccx.a"), Path(folder, "ccx")
        _run(["ar", "rcs", library, *(objects[path] for path in stock)])
        wraps = [f"-Wl,--wrap={name}" for name in (*patching.WRAPPED, "insert", "anisonl_", "nonlinmpc_", "cascade")]
        linked = [objects[path] for path in [main, *ours]]
        _run([*fortran_compiler(), "-fopenmp", "-o", draft, *wraps, *linked, library, *prefix_flags(), *LIBRARIES])
        draft.replace(binary)


def _unpacked_source(folder: Path) -> Path:
    source = folder / "source"
    if not source.exists():
        archive, draft = source_archive(cache_folder()), folder / "unpacking"
        shutil.rmtree(draft, ignore_errors=True)
        draft.mkdir(parents=True)
        with tarfile.open(archive) as members:
            for member in members:
                if Path(member.name).parent.name == "src" and (file := members.extractfile(member)):
                    (draft / Path(member.name).name).write_bytes(file.read())
        patching.patch(draft)
        draft.rename(source)
    return source


def _compile(path: Path, target: Path, source: Path) -> None:
    target.parent.mkdir(exist_ok=True)
    draft = target.with_suffix(f".{os.getpid()}")
    flags = _stock_flags(path) if path.parent == source else OUR_FLAGS
    compiler = c_compiler() if path.suffix == ".c" else fortran_compiler()
    _run([*compiler, *flags, f"-I{source}", *prefix_flags(), "-c", path, "-o", draft], cwd=target.parent)
    if path.name == "dgmres.f":
        _run(["objcopy", *(f"--localize-symbol={name}" for name in BLAS_IN_DGMRES), draft])
    draft.replace(target)


def _stock_flags(path: Path) -> list[str]:
    common = C_FLAGS if path.suffix == ".c" else FORTRAN_FLAGS
    return [*common, selection.optimisation(path.name)]


def _run(command: list[str | Path], cwd: Path | None = None) -> None:
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, errors="replace")
    if done.returncode:
        shown = shlex.join(map(str, command))[:300]
        raise SolverError(f"building the solver failed in: {shown}\n{done.stderr[-2000:]}\nRun 'bladelife doctor'.")


def _say(text: str) -> None:
    print(f"bladelife: {text}", file=sys.stderr, flush=True)
