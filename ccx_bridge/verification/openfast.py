"""Exported blades in OpenFAST's own programs, against the shells."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from scipy.linalg import eigvals

from ..arrays import Floats
from ..blade.reading import load_blade
from ..commands.export import export
from ..files.writing import write_text
from ..files.yaml_file import read_yaml, to_yaml
from ..loads.nodal import stiffness_probes
from ..loads.recorded.reading import read_series
from ..mesh.mesher import mesh_blade
from ..mesh.motion import section_motion
from ..notes import Notes
from ..shipped import shipped
from ..solver.deck import Model
from ..solver.eigen import natural_modes
from ..studies.modes import mode_rows
from .check import Bench, Comparison, above, long_case, near
from .models import solved
from .openfast_programs import RELEASES, driver_input, parked_turbine, run_program, with_settings

IEA15, ELEMENTS = "windio:IEA-15-240-RWT", 2000
LINE_LOAD = 10.0  # N/m: small enough for BeamDyn to be linear
LIMIT = 0.03


@dataclass(frozen=True)
class BeamResponse:
    """`tip` is its x, y and twist in degrees, under a flapwise and then an edgewise line load."""

    mass: float
    frequencies: Floats
    tip: Floats


def _shells(blade: str, bench: Bench) -> BeamResponse:
    model = Model.clamped(mesh := mesh_blade(load_blade(blade, Notes()), ELEMENTS))
    modes = mode_rows(mesh, natural_modes(model, bench.folder / "modes.inp", 2))
    moved = solved(model, LINE_LOAD * stiffness_probes(mesh)[:2], bench).displacements
    tip = np.array([section_motion(mesh, case)[-1, [0, 1, 3]] for case in moved])
    return BeamResponse(mesh.mass, np.array([mode["frequency_hz"] for mode in modes]), tip)


def _matrix(summary: str, name: str) -> Floats:
    """Without the clamped node."""
    rows = re.search(rf"(?m)^{name}:.*\n((?:\s+- \[.*\n)+)", summary)
    assert rows, f"BeamDyn's summary has no {name}"
    return np.array([row.split(",") for row in re.findall(r"\[(.*?),?\s*\]", rows[1])], dtype=float)[6:, 6:]


def _beamdyn(blade: str, version: int, folder: Path) -> BeamResponse:
    """Only the outputs of the exported primary file are changed."""
    export(blade, folder / "blade.dat", ELEMENTS, False, "beamdyn", version)
    primary, driver = folder / "blade_primary.dat", folder / "driver.inp"
    text = with_settings(primary.read_text(), {"SumPrint": True, "OutFmt": '"ES15.7E2"'})
    primary.write_text(text.replace("\nEND\n", '\n"TipTDxr, TipTDyr, TipRDzr"\nEND\n'))
    tip = []
    for load in ((LINE_LOAD, 0.0), (0.0, LINE_LOAD)):
        driver.write_text(driver_input(primary.name, load))
        run_program("beamdyn_driver", version, driver)
        x, y, turn = map(float, driver.with_suffix(".out").read_text().split()[-3:])
        tip.append([x, y, -np.degrees(turn)])
    driver.write_text(driver_input(primary.name, None))
    run_program("beamdyn_driver", version, driver)
    summary = driver.with_suffix(".BD.sum.yaml").read_text()
    squares = np.sort(np.abs(eigvals(_matrix(summary, "K_IEC"), _matrix(summary, "M_IEC"))))  # K φ = ω² M φ
    return BeamResponse(
        float(re.findall(r"(?m)^Mass:\s+(\S+)", summary)[0]), squares[:2] ** 0.5 / (2 * np.pi), np.array(tip)
    )


def _elastodyn(version: int, folder: Path) -> tuple[float, list[float]]:
    """The blade's mass, and the frequencies at which its tip swings out of the rotor's plane and in it."""
    export(IEA15, folder / "elastodyn.dat", ELEMENTS, False, "elastodyn", version)
    run_program("openfast", version, turbine := parked_turbine(folder, "elastodyn.dat", version, 100))
    series, padded = read_series(turbine.with_suffix(".outb"), Notes()), 2**20
    swings = [series.values(series.channel(name)) for name in ("OoPDefl1", "IPDefl1")]
    frequencies = np.fft.rfftfreq(padded, (series.duration or 0) / (len(swings[0]) - 1))
    peaks = [np.abs(np.fft.rfft(swing * np.hanning(len(swing)), padded)).argmax() for swing in swings]
    mass = re.findall(r"(?m)^\s+Mass\s+\(kg\)\s+(\S+)", turbine.with_suffix(".ED.sum").read_text())[0]
    return float(mass), frequencies[peaks].tolist()


def _coupled_blade(folder: Path) -> str:
    """The 12 m blade with the fibres of its caps turned by 20°, so that it twists as it bends."""
    blade = read_yaml(shipped("examples") / "small-blade.yaml")
    next(zone for zone in blade["zones"] if zone["name"] == "cap plies")["layup"] = "[20_24]"
    write_text(path := folder / "coupled.yaml", to_yaml(blade))
    return str(path)


def _in_version(
    version: int, shells: BeamResponse, coupled: tuple[str, BeamResponse], folder: Path
) -> Iterator[Comparison]:
    beam = _beamdyn(IEA15, version, folder)
    yield near("BeamDyn: mass (kg)", beam.mass, shells.mass, LIMIT)
    for k, kind in enumerate(("flap", "edge")):
        yield near(f"BeamDyn: first {kind} frequency (Hz)", beam.frequencies[k], shells.frequencies[k], LIMIT)
        yield near(f"BeamDyn: {kind}wise tip deflection (m)", beam.tip[k, k], shells.tip[k, k], LIMIT)
    yield above("BeamDyn: tip twist under a flap load, over the shells'", beam.tip[0, 2] / shells.tip[0, 2], 0)
    twist = _beamdyn(coupled[0], version, folder).tip[0, 2]
    yield above("BeamDyn: the same of a 12 m blade with its caps at 20°", twist / coupled[1].tip[0, 2], 0)
    mass, frequencies = _elastodyn(version, folder)
    yield near("ElastoDyn: mass (kg)", mass, shells.mass, LIMIT)
    for kind, found, expected in zip(("flap", "edge"), frequencies, shells.frequencies, strict=True):
        yield near(f"ElastoDyn: first {kind} frequency (Hz)", found, expected, LIMIT)


@long_case
def openfast_exports(bench: Bench) -> Iterator[Comparison]:
    """The exported IEA 15 MW in OpenFAST 4.2 and 5.0, against the shells. Installs them from conda-forge (1.5 GB)."""
    shells, coupled = _shells(IEA15, bench), _coupled_blade(bench.folder)
    coupled_shells = _shells(coupled, bench)
    for version, release in RELEASES.items():
        for check in _in_version(version, shells, (coupled, coupled_shells), bench.folder):
            yield replace(check, name=f"{release}, {check.name}")
