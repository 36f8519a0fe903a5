"""NuMAD's reference blades, against the figures that Sandia published for them."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ..blade.definition import Blade
from ..blade.layup import plies_of, segments
from ..blade.masses import between
from ..blade.reading import blade_keys, load_blade
from ..blade.sections import mass_properties
from ..mesh.mesher import mesh_blade
from ..notes import Notes
from ..solver.deck import Model
from ..solver.eigen import natural_modes
from ..studies.modes import mode_rows
from .check import Bench, Comparison, above, long_case, near
from .models import study_summary

SANDIA, WORKBOOK, NRT = "SNL61p5m/SNL61p5m.nmd", "SNL61p5m/NuMAD.xlsx", "NRT/numad.nmd"
ANSYS_MODES = (("flap", 0.870), ("edge", 1.06), ("flap", 2.68), ("edge", 3.91))  # Hz: Resor, SAND2013-2569
ANSYS_TORSION = 6.45


def numad_file(name: str, bench: Bench) -> str:
    """Its materials and airfoils lie beside it, so the whole folder is needed."""
    folder, file = name.split("/")
    return str(bench.data_file(f"blades/numad/{folder}").absolute() / file)


def _frequencies(blade: Blade, bench: Bench) -> tuple[list[float], float]:
    """Those of ANSYS_MODES, and the first in torsion."""
    mesh = mesh_blade(blade, 4000)
    rows = mode_rows(mesh, natural_modes(Model.clamped(mesh), bench.folder / "modes.inp", 10))
    found = {
        kind: iter([float(r["frequency_hz"]) for r in rows if r["kind"] == kind])
        for kind in ("flap", "edge", "torsion")
    }
    return [next(found[kind], np.nan) for kind, _ in ANSYS_MODES], next(found["torsion"], np.nan)


@long_case
def sandia_61m(bench: Bench) -> Iterator[Comparison]:
    """Sandia's 61.5 m blade against its shells in ANSYS, and its workbook against its .nmd."""
    figures = []
    for name in (SANDIA, WORKBOOK):
        blade = load_blade(numad_file(name, bench), Notes())
        masses, (bending, torsion) = mass_properties(blade), _frequencies(blade, bench)
        figures.append([masses.mass, masses.centre_of_gravity, *bending, torsion])
    published = [("mass (kg)", 17_700, 0.03), ("centre of gravity (m)", 19.10, 0.03)]
    published += [(f"mode {k}, {kind} (Hz)", value, 0.05) for k, (kind, value) in enumerate(ANSYS_MODES, 1)]
    published += [("first torsion (Hz)", ANSYS_TORSION, 0.1)]
    for (name, value, limit), of_project, of_workbook in zip(published, *figures, strict=True):
        yield near(name, of_project, value, limit)
        yield near(f"{name}: the workbook against the .nmd", of_workbook, of_project, 0.02)


def _outer_masses(blade: Blade, position: float) -> float:
    """In kg/m, with every layer as wide as the outer surface, and webs from one side of that to the other."""
    section, mass = blade.shape.section(position), 0.0
    walls = [(None, section.perimeter)] + [
        (
            web.name,
            float(
                np.linalg.norm(np.diff(section.at(np.array([web.suction(position), web.pressure(position)])), axis=0))
            ),
        )
        for web in blade.webs
        if blade.has_web(web, position)
    ]
    for web, girth in walls:
        for segment in segments(blade, position, web):
            plies = [ply for layer in segment.layers for ply in plies_of(blade, layer, [position], True)]
            mass += (segment.end - segment.start) * girth * sum(ply.material.density * ply.thickness for ply in plies)
    step = 1e-7
    return mass + sum(between(blade, m, position, position + step)[0] for m in blade.masses) / (
        step * blade.shape.span(1.0)
    )


@long_case
def nrt_mass(bench: Bench) -> Iterator[Comparison]:
    """The NRT blade's layups give both its published masses, when they are added up as each was."""
    path = numad_file(NRT, bench)
    blade = load_blade(path, Notes())
    spans = np.array([station["span"] for station in blade_keys(Path(path), Notes())["stations"]])
    inner, outer = (
        np.array([_outer_masses(blade, position) for position in at / spans[-1]])
        for at in (spans[:-1] + 1e-3, spans[1:] - 1e-3)
    )
    yield near(
        "outer surface, a bay's layup up to the next station (kg)", (inner + outer) / 2 @ np.diff(spans), 582, 0.02
    )
    yield near(
        "outer surface, straight between stations, as PreComp's (kg)",
        np.trapezoid([*inner, outer[-1]], spans),
        536.9,
        0.02,
    )
    yield near("as it is built, against PreComp's (kg)", mass_properties(blade).mass, 536.9, 0.02)


@long_case
def numad_lives(bench: Bench) -> Iterator[Comparison]:
    """Sandia's two blades run a life. Their files have no rotor, and lack strengths."""
    for name, rpm in ((SANDIA, 12.1), (WORKBOOK, 12.1), (NRT, 44)):
        keys = {"blade": numad_file(name, bench), "rotor": {"max_rpm": rpm}, "mesh": {"elements": 1000}}
        summary = study_summary(bench, analysis="life", **keys)
        yield above(f"{name}: years lived", summary["history"][-1]["years"], 20)
