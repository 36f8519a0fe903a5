"""conda-forge's OpenFAST, and the input files that hold an exported blade in it."""

import re
import shutil
import subprocess
from pathlib import Path

from ..errors import SolverError
from ..solver.build import cache_folder
from .check import Skipped

RELEASES = {4: "4.2.1", 5: "5.0.0"}
MODELS = "etc/conda/test-files/rosco/1/Examples/Test_Cases/IEA-15-240-RWT/IEA-15-240-RWT-Monopile"
PATIENCE = 4 * 3600  # s
# The lines that version 5 has more, by the key that they follow, from OpenFAST's api_change.rst.
SINCE_4: dict[str, dict[str, dict[str, object]]] = {
    "fst": {
        "DT": {"ModCoupling": 1},
        "NumCrctn": {"RhoInf": 0, "ConvTol": 1e-4, "MaxConvIter": 6},
        "CompIce": {"CompSoil": 0},
        "MHK": {"MirrorRotor": False},
        "IceFile": {"SoilFile": '"none"'},
    },
    "dat": {
        "EdgeDOF": {"PitchDOF": False},
        "PtfmCMzt": {"PtfmRefxt": 0, "PtfmRefyt": 0},
        "TipMass(3)": {f"{name}({k})": 0 for name in ("PBrIner", "BlPIner") for k in (1, 2, 3)},
    },
}


def installed(package: str, release: str, *options: str) -> Path:
    """The package's own environment in the cache. It is made the first time."""
    prefix = cache_folder() / f"{package}-{release}"
    if not (done := prefix / "complete").exists():
        if not (conda := next(filter(None, map(shutil.which, ("micromamba", "mamba", "conda"))), None)):
            raise Skipped(f"needs micromamba, mamba or conda, to install {package} {release}")
        shutil.rmtree(prefix, ignore_errors=True)
        command = [conda, "create", "-y", "-q", "-p", str(prefix), "--override-channels", "-c", "conda-forge"]
        if (ended := subprocess.run([*command, *options, f"{package}={release}"], capture_output=True)).returncode:
            raise Skipped(f"{package} {release} could not be installed: {ended.stderr.decode(errors='replace')[-200:]}")
        done.touch()
    return prefix


def run_program(program: str, version: int, path: Path) -> None:
    command = [str(installed("openfast", RELEASES[version]) / "bin" / program), path.name]
    ended = subprocess.run(command, cwd=path.parent, capture_output=True, text=True, timeout=PATIENCE)
    if ended.returncode:
        raise SolverError(f"{program} {RELEASES[version]} stopped: {' '.join(ended.stdout.split())[-600:]}")


def _lines(values: dict[str, object]) -> list[str]:
    return [f"{value} {key}" for key, value in values.items()]


def with_settings(text: str, values: dict[str, object]) -> str:
    """Each key is a pattern for the names of the lines that take its value."""
    for key, value in values.items():
        text, count = re.subn(rf"(?m)^\s*\S+(?=\s+(?:{key})\s)", str(value), text)
        assert count, f"the input has no {key}"
    return text


def with_lines(text: str, more: dict[str, dict[str, object]]) -> str:
    """`more` holds new lines, by the key that they follow."""
    for key, values in more.items():
        text = re.sub(rf"(?m)^\s*\S+\s+{re.escape(key)}\s.*$", "\n".join([r"\g<0>", *_lines(values)]), text)
    return text


def in_version_5(text: str, suffix: str) -> str:
    """The main file (fst) or ElastoDyn's (dat) of version 4.2."""
    return with_lines(re.sub(r"(?m)^(?=\S+\s+CompElast\s)", "1 NRotors\n", text), SINCE_4[suffix])


def driver_input(primary: str, line_load: tuple[float, float] | None) -> str:
    """For beamdyn_driver: a static solve under a load in x and y per metre, or else one step of a blade at rest."""
    loads = dict.fromkeys((f"{name}({k})" for name in ("DistrLoad", "TipLoad") for k in range(1, 7)), 0.0)
    loads["DistrLoad(1)"], loads["DistrLoad(2)"] = line_load or (0.0, 0.0)
    lines = ["BeamDyn driver", "An exported blade", "--- control"]
    lines += _lines({"DynamicSolve": not line_load, "t_initial": 0, "t_final": 0.001, "dt": 0.001})
    lines += ["--- gravity", *_lines(dict.fromkeys(("Gx", "Gy", "Gz"), 0))]
    lines += ["--- frame", *_lines({f"GlbPos({k})": 0 for k in (1, 2, 3)})]
    lines += ["--- the root's", "--- axes", "1 0 0", "0 1 0", "0 0 1", "True GlbRotBladeT0"]
    lines += ["--- speed", *_lines({f"RootVel({k})": 0 for k in (4, 5, 6)})]
    lines += ["--- loads", *_lines({**loads, "NumPointLoads": 0}), "eta Fx Fy Fz Mx My Mz", "(-)"]
    lines += ["--- blade", f'"{primary}" InputFile', "--- pictures", "0 WrVTK", "15 VTK_fps"]
    return "\n".join(lines) + "\n"


def parked_turbine(folder: Path, blade_file: str, version: int, seconds: float) -> Path:
    """ROSCO's IEA 15 MW with ElastoDyn alone, without gravity. Only its blades move, let go from a small bend."""
    source = installed("rosco", "2.10.5", "--no-deps") / MODELS
    stem = source / source.name
    whole = {"TMax": seconds, "DT": 0.01, "Comp(?!Elast)\\w+": 0, "Gravity": 0, "EDFile": '"turbine.dat"'}
    structure: dict[str, object] = {"(Gen|Yaw|Ptfm\\w+)DOF|Tw\\w\\wDOF\\d": False, "RotSpeed": 0, "(OoP|IP)Defl": 0.1}
    structure |= {"BldFile\\d": f'"{blade_file}"', "TwrFile": f'"{stem}_ElastoDyn_tower.dat"'}
    for suffix, name, values in (("fst", f"{stem}.fst", whole), ("dat", f"{stem}_ElastoDyn.dat", structure)):
        text = with_settings(Path(name).read_text(), values)
        (folder / f"turbine.{suffix}").write_text(in_version_5(text, suffix) if version >= 5 else text)
    return folder / "turbine.fst"
