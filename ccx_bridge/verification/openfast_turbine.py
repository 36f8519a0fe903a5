"""ROSCO's IEA 15 MW in OpenFAST 5, with BeamDyn blades, in wind from TurbSim."""

import re
import shutil
from pathlib import Path

from ..commands.export import export
from .openfast_programs import MODELS, in_version_5, installed, run_program, with_lines, with_settings

STEP = 0.02  # s
RUN_IN = 40.0  # s
FIELD = 600.0  # s: the period of TurbSim's wind
SHEAR = 0.2
# Rotor speed (rpm) and pitch (degrees) at the start, by mean wind. The controller takes over within the run-in.
STARTS = {8: (5.7, 0.0), 12: (7.56, 4.0), 18: (7.56, 13.0)}


def turbsim_field(folder: Path, wind: int, seed: int) -> Path:
    """Class B normal turbulence. The grid has a point at the hub, and reaches the tower's lowest node."""
    grid = {"NumGrid_Z": 21, "NumGrid_Y": 21, "GridHeight": 280, "GridWidth": 260, "TimeStep": 0.1}
    model = {"IEC_WindType": "NTM", "URef": wind, "PLExp": SHEAR, "ScaleIEC": 2, "AnalysisTime": FIELD}
    template = next((installed("rosco", "2.10.5", "--no-deps") / MODELS).parent.glob("*/Wind/*.in"))
    text = with_settings(template.read_text(), {**grid, **model, "RandSeed1": seed})
    text = re.sub(r'(?m)^(?:"[^"]*"|\S+)(?=\s+(?:SCMod\d|InCDec\d|CohExp)\s)', '"default"', text)
    (folder / "wind.in").write_text(text)
    run_program("turbsim", 5, folder / "wind.in")
    return folder / "wind.bts"


def _edit(path: Path, values: dict[str, object], more: dict[str, dict[str, object]] | None = None) -> None:
    path.write_text(with_lines(with_settings(path.read_text(), values), more or {}))


def _beamdyn_blade(blade: str, folder: Path) -> None:
    """BladeLife's export, with the moments at every node as outputs."""
    export(blade, folder / "blade.dat", 2000, False, "beamdyn", 5)
    with (folder / "blade_primary.dat").open("a") as primary:
        primary.write('--- nodes\n"All" BldNd_BlOutNd\nOutList\n"MxL"\n"MyL"\n"RDzr"\n"AbsZr"\nEND\n')


def turbulent_run(blade: str, folder: Path, wind: int, seed: int, duration: float) -> Path:
    """Runs `duration` seconds after the run-in, on a fixed base. Returns the output file."""
    rosco = installed("rosco", "2.10.5", "--no-deps")
    model, shared = folder / Path(MODELS).name, folder / "IEA-15-240-RWT"
    for source, copy in ((rosco / MODELS, model), ((rosco / MODELS).with_name(shared.name), shared)):
        shutil.copytree(source, copy, dirs_exist_ok=True)
    stem = model / Path(MODELS).name
    turbsim_field(shared, wind, seed)
    _edit(shared / "IEA-15-240-RWT_InflowFile.dat", {"WindType": 3, "FileName_BTS": '"wind.bts"'})
    _beamdyn_blade(blade, model)

    main = Path(f"{stem}.fst")
    main.write_text(in_version_5(main.read_text(), "fst"))
    times = {"TMax": RUN_IN + duration, "TStart": RUN_IN, "DT": STEP, "DT_Out": 0.1, "ModCoupling": 3}
    modules = {"CompElast": 2, "Comp(SeaSt|Hydro|Sub)": 0, r"BDBldFile\(\d\)": '"blade_primary.dat"'}
    _edit(main, {**times, **modules})

    structure, (speed, pitch) = Path(f"{stem}_ElastoDyn.dat"), STARTS[wind]
    structure.write_text(in_version_5(structure.read_text(), "dat"))
    _edit(structure, {r"(Yaw|Ptfm\w+)DOF": False, "RotSpeed": speed, r"BlPitch\(\d\)": pitch, "BldNd_BladesOut": 0})

    air = Path(f"{stem}_AeroDyn15.dat")
    text = re.sub(r"(?m)^\S+\s+Buoyancy\s.*\n", "", air.read_text())
    air.write_text(re.sub(r"(?m)^((?:[ \t]+\d+\.\d+){5})[ \t]*$", r"\1 0 0", text))  # the tower's two new columns
    _edit(air, {"BldNd_BladesOut": 0})

    actuator = {f"{name}({k})": 0 for name in ("PitNeut", "PitSpr", "PitDamp") for k in (1, 2, 3)}
    _edit(Path(f"{stem}_ServoDyn.dat"), {"DLL_FileName": f'"{rosco}/lib/libdiscon.so"'}, {"TPCOn": {**actuator}})
    _edit(Path(f"{stem}_DISCON.IN"), {"! LoggingLevel": 0})
    run_program("openfast", 5, main)
    return main.with_suffix(".outb")
