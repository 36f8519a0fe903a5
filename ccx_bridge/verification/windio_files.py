"""The public blades in windIO 1: against their twins in windIO 2, their published figures and their own arcs."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from ..arrays import Floats
from ..blade.definition import Blade
from ..blade.reading import blade_from, load_blade
from ..blade.sections import mass_properties
from ..blade.windio.arcs import END, START
from ..files.yaml_file import read_yaml
from ..mesh.mesher import mesh_blade
from ..notes import Notes
from ..solver.deck import Model
from ..solver.eigen import natural_modes
from ..studies.modes import mode_rows
from .check import Bench, Comparison, below, between, case, long_case, near, stated

ELEMENTS = 1500


def _version_1(bench: Bench, name: str) -> Path:
    return bench.data_file(f"blades/v1/{name}.yaml")


def _twins(bench: Bench) -> Iterator[tuple[str, Blade, Blade]]:
    for name, old, new in (
        ("IEA-15", "IEA-15-240-RWT", "windio:IEA-15-240-RWT"),
        ("NREL 5 MW", "nrel5mw", bench.data_file("blades/v2/nrel5mw.yaml")),
        ("IEA-22", "IEA-22-280-RWT", "windio:IEA-22-280-RWT"),
    ):
        yield name, load_blade(str(_version_1(bench, old)), Notes()), load_blade(str(new), Notes())


def _frequencies(blade: Blade, bench: Bench) -> dict[str, float]:
    mesh = mesh_blade(blade, ELEMENTS)
    rows = mode_rows(mesh, natural_modes(Model.clamped(mesh), bench.folder / "f.inp", 2))
    return {str(row["kind"]): float(row["frequency_hz"]) for row in rows}


@case
def windio_masses(bench: Bench) -> Iterator[Comparison]:
    """windIO 1 against windIO 2: the masses of three blades."""
    for name, old, new in _twins(bench):
        yield near(f"{name}: mass (kg)", mass_properties(old).mass, mass_properties(new).mass, 0.02)


@case
def windio_arcs(bench: Bench) -> Iterator[Comparison]:
    """windIO 1: layers and webs placed from their widths and offsets alone, against the arcs that the files store."""
    at = np.linspace(0.12, 0.78, 34)  # where all their layers are present
    for name in ("BAR0_NREL_1_4_2021", "IEA-15-240-RWT", "IEA-15-240-RWT_release1.0", "IEA-22-280-RWT"):
        data = read_yaml(path := _version_1(bench, name))
        stored = blade_from(data, path, Notes())
        structure = data["components"]["blade"]["internal_structure_2d_fem"]
        for part in structure["layers"] + structure["webs"]:
            if part.keys() & {"width", "offset_y_pa", "offset_x_pa"}:
                part |= {key: None for key in (START, END) if "fixed" not in part.get(key, {})}
        apart = _edges(blade_from(data, path, Notes()), at) - _edges(stored, at)
        # WISDEM's arcs leave out the base of a blunt trailing edge, which is up to 1 % of these perimeters.
        yield below(f"{name}: largest difference (share of the perimeter)", np.abs(apart - apart.round()).max(), 0.01)


def _edges(blade: Blade, at: Floats) -> Floats:
    pairs = [(layer.start, layer.end) for layer in blade.layers] + [(web.suction, web.pressure) for web in blade.webs]
    return np.array([edge(at) for pair in pairs for edge in pair])


@long_case
def windio_frequencies(bench: Bench) -> Iterator[Comparison]:
    """Every complete public blade solves; windIO 1 against windIO 2, and the 2020 IEA-15 against its report."""
    for name, old, new in _twins(bench):
        ours, twins = _frequencies(old, bench), _frequencies(new, bench)
        for kind in ("flap", "edge"):
            yield near(f"{name}: first {kind} frequency (Hz)", ours[kind], twins[kind], 0.02)
    found = _frequencies(load_blade(str(_version_1(bench, "IEA-15-240-RWT_release1.0")), Notes()), bench)
    yield between("IEA-15 of 2020: first flap frequency (Hz)", found["flap"], 0.52, 0.56)
    yield between("IEA-15 of 2020: first edge frequency (Hz)", found["edge"], 0.62, 0.64)
    found = _frequencies(load_blade(str(_version_1(bench, "BAR0_NREL_1_4_2021")), Notes()), bench)
    yield from (stated(f"BAR0: first {kind} frequency (Hz)", value) for kind, value in found.items())
