"""That every blade can be meshed and solved: the public ones, and made-up ones that are hard."""

from collections.abc import Iterator
from typing import Any

from ..blade.reading import load_blade
from ..errors import InputError, SolverError
from ..files.writing import write_text
from ..files.yaml_file import to_yaml
from ..notes import Notes
from .check import Bench, Comparison, below, case, long_case
from .models import study_summary
from .seeded_blades import seeded_blade

MESHES: tuple[dict[str, int], ...] = ({"elements": 300}, {"elements": 1000}, {})
SEEDS, QUICK_SEEDS = range(200), (7, 14, 23, 39)  # the quick ones have thick laminates in sharp tips
NOT_A_BLADE = "windIO_2020_turbine_example.yaml"  # its airfoils and materials are not defined


def unsolved(blades: dict[str, str], mesh: dict[str, int], bench: Bench) -> Comparison:
    """`blades` holds the files by their names. Each is bent both ways by a line load."""
    stopped = []
    for name, blade in blades.items():
        chord = float(load_blade(blade, Notes()).shape.chord.values.max())
        loads: list[dict[str, Any]] = [{"type": "line", "force": [500 * chord, 200 * chord, 0]}]
        try:
            study_summary(bench, analysis="static", blade=blade, mesh=mesh, loads=loads)
        except (InputError, SolverError):
            stopped.append(name)
    size = f"{mesh['elements']} elements" if mesh else "the default mesh"
    return below(f"{size}: blades of {len(blades)} that stop{''.join(f'; {n}' for n in stopped)}", len(stopped), 0)


def seeded_files(seeds: Any, bench: Bench) -> dict[str, str]:
    for seed in seeds:
        write_text(bench.folder / f"blade-{seed}.yaml", to_yaml(seeded_blade(seed)))
    return {f"seed {seed}": str(bench.folder / f"blade-{seed}.yaml") for seed in seeds}


@case
def hard_blades(bench: Bench) -> Iterator[Comparison]:
    """A few of the seeded blades solve."""
    yield unsolved(seeded_files(QUICK_SEEDS, bench), {"elements": 1000}, bench)


@long_case
def seeded_blades(bench: Bench) -> Iterator[Comparison]:
    """200 blades with converging borders, thick laminates and sharp tips solve."""
    blades = seeded_files(SEEDS, bench)
    for mesh in MESHES:
        yield unsolved(blades, mesh, bench)


def public_files(bench: Bench) -> dict[str, str]:
    files = [
        file
        for kind in ("v*/*.yaml", "numad/*/*.nmd", "numad/*/*.xlsx")
        for file in bench.data_file("blades").glob(kind)
    ]
    return {f"{file.parent.name}/{file.name}": str(file.absolute()) for file in files if file.name != NOT_A_BLADE}


@long_case
def public_blades(bench: Bench) -> Iterator[Comparison]:
    """Every windIO and NuMAD blade of the reference data solves."""
    for mesh in MESHES:
        yield unsolved(public_files(bench), mesh, bench)
