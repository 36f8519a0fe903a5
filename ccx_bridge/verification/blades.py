"""The reference blades against their published figures. docs/verification.md names the sources."""

from collections.abc import Iterator

import numpy as np

from ..blade.definition import Blade
from ..blade.reading import load_blade
from ..blade.sections import mass_properties
from ..files.number_rows import even_blocks
from ..loads.rotor import Rotor
from ..mesh.mesher import mesh_blade
from ..notes import Notes
from ..solver.deck import Model
from ..solver.eigen import natural_modes
from ..studies.modes import mode_rows
from .check import Bench, Comparison, between, case, near


def _masses(blade: Blade, published: float | tuple[float, float]) -> Iterator[Comparison]:
    """Inside the published range, or within 4 % where one figure is published."""
    masses = {
        "mass from sections (kg)": mass_properties(blade).mass,
        "mass of the mesh (kg)": mesh_blade(blade, 2000).mass,
    }
    for name, mass in masses.items():
        if isinstance(published, tuple):
            yield between(name, mass, *published)
        else:
            yield near(name, mass, published, 0.04)


@case
def iea15(bench: Bench) -> Iterator[Comparison]:
    """IEA 15 MW: mass, centre of gravity and first frequencies."""
    blade = load_blade("windio:IEA-15-240-RWT", Notes())
    yield from _masses(blade, (66_900, 68_200))
    yield near("centre of gravity (m)", mass_properties(blade).centre_of_gravity, 27.4, 0.03)
    mesh = mesh_blade(blade, 2000)
    found = {
        row["kind"]: row["frequency_hz"]
        for row in mode_rows(mesh, natural_modes(Model.clamped(mesh), bench.folder / "f.inp", 2))
    }
    yield between("first flap frequency (Hz)", found["flap"], 0.51, 0.54)
    yield between("first edge frequency (Hz)", found["edge"], 0.69, 0.73)


@case
def iea22(bench: Bench) -> Iterator[Comparison]:
    """IEA 22 MW: mass."""
    yield from _masses(load_blade("windio:IEA-22-280-RWT", Notes()), (82_300, 83_300))


@case
def nrel5mw(bench: Bench) -> Iterator[Comparison]:
    """NREL 5 MW: mass, the largest power coefficient, and power and thrust against ROSCO's table."""
    blade = load_blade(str(bench.data_file("blades/v2/nrel5mw.yaml")), Notes())
    yield from _masses(blade, 16_485)
    rotor, wind = Rotor.of(blade, Notes()), 11.4  # the reference table has the same cone, tilt and shear
    power = rotor.steady(wind, np.arange(5, 10, 0.25)[:, None] * wind / rotor.radius, np.radians(np.arange(-2, 3)))[
        "power_w"
    ]
    yield near("largest power coefficient", power.max() / (rotor.dynamic_force(wind) * wind), 0.466, 0.03)
    (pitches, ratios, _), *tables = _table_blocks(bench)
    for name, key, table, scale in (("power", "power_w", tables[0], wind), ("thrust", "thrust_n", tables[1], 1)):
        for ratio, pitch in ((7.5, 0), (5, 10)):
            ours = rotor.steady(wind, ratio * wind / rotor.radius, np.radians(pitch))[key] / (
                rotor.dynamic_force(wind) * scale
            )
            theirs = table[ratios.index(ratio)][pitches.index(pitch)]
            yield near(f"{name} coefficient at tip-speed ratio {ratio}, pitch {pitch}°", ours, theirs, 0.05)


def _table_blocks(bench: Bench) -> list[list[list[float]]]:
    """The three axes of ROSCO's performance file, then its tables of Cp and Ct."""
    blocks = even_blocks(bench.data_file("reference/NREL5MW/Cp_Ct_Cq.NREL5MW.txt"))
    rows = [row for block in blocks for row in block.rows]
    count = len(rows[1])
    return [rows[:3], rows[3 : 3 + count], rows[3 + count : 3 + 2 * count]]
