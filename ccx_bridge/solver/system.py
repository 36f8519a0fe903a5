"""The compilers and libraries that the solver is built with."""

import os
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path

from ..errors import SolverError


def c_compiler() -> list[str]:
    return shlex.split(os.environ.get("CC") or "gcc")


def fortran_compiler() -> list[str]:
    return shlex.split(os.environ.get("FC") or "gfortran")


def prefix_flags() -> list[str]:
    """Where headers and libraries are: in the active conda environment if it has them, else in the system."""
    prefix = Path(os.environ.get("CONDA_PREFIX", "/usr"))
    if prefix == Path("/usr") or not (prefix / "include/dmumps_c.h").exists():
        return ["-I/usr/include/suitesparse"]
    return [f"-I{prefix}/include", f"-I{prefix}/include/suitesparse", f"-L{prefix}/lib", f"-Wl,-rpath,{prefix}/lib"]


def stock_solver() -> Path | None:
    """An unchanged CalculiX on the PATH."""
    found = shutil.which("ccx") or shutil.which("ccx_2.20")
    return Path(found) if found else None


def install_command() -> str:
    lines = Path(__file__).with_name("debian-packages.txt").read_text().splitlines()
    packages = next(line.removeprefix("solver: ") for line in lines if line.startswith("solver: "))
    return f"sudo apt-get install --no-install-recommends {packages}"


def missing_tools(libraries: list[str]) -> list[str]:
    """The programs and libraries that a build would not find."""
    programs = [c_compiler()[0], fortran_compiler()[0], "ar", "objcopy"]
    if missing := [name for name in programs if not shutil.which(name)]:
        return missing
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "probe.c").write_text("int main(void) { return 0; }\n")
        probe = [*c_compiler(), "probe.c", *prefix_flags()]
        return [
            "lib" + library.removeprefix("-l")
            for library in libraries
            if subprocess.run([*probe, library], cwd=folder, capture_output=True).returncode
        ]


def require_toolchain(libraries: list[str]) -> None:
    if missing := missing_tools(libraries):
        raise SolverError(
            f"the solver cannot be built without {', '.join(missing)}. On Debian, run:\n  {install_command()}\n"
            "Elsewhere, use the conda environment in environment.yml."
        )
