"""CalculiX's own results as files for ParaView. `python -m ccx_bridge.report.frd FILE.frd` converts any such file."""

import sys
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from xml.sax.saxutils import quoteattr

import numpy as np

from ..arrays import Floats
from ..errors import BladeLifeError, SolverError
from ..files.writing import replacing
from ..solver import frd
from .paraview import write_series

# By the file's element type: meshio's cell, and which of the element's nodes make it.
CELLS = {
    1: ("hexahedron", range(8)),
    2: ("wedge", range(6)),
    3: ("tetra", range(4)),
    4: ("hexahedron20", [*range(12), *range(16, 20), *range(12, 16)]),  # the file has the upright edges before the top
    5: ("wedge", range(6)),
    6: ("tetra10", range(10)),
    7: ("triangle", range(3)),
    8: ("triangle6", range(6)),
    9: ("quad", range(4)),
    10: ("quad8", range(8)),
    11: ("line", range(2)),
    12: ("line3", range(3)),
}
NAMES_IN_DECK = {"DISP": "U", "STRESS": "S", "TOSTRAIN": "E", "FORC": "RF", "NDTEMP": "NT", "PE": "PEEQ"}
TENSORS = {"S", "E", "ZZSTR", "MESTRAIN"}


def convert_frd(path: Path) -> None:
    """Write NAME.vtu beside the file, with one brick for each ply; or NAME.1.vtu and so on, and NAME.pvd."""
    try:
        _convert(path)
    except (OSError, ValueError, IndexError) as error:
        raise SolverError(f"cannot convert {path}: {getattr(error, 'strerror', None) or error}") from None


def _convert(path: Path) -> None:
    with path.open("rb") as file:
        frames = [frame for frame, _ in groupby(frd.frame_of(line) for line in file if line.startswith(frd.RESULT))]
    targets = _targets(path, len(frames))
    blocks = frd.blocks(path)
    mesh = frd.read_mesh(blocks)
    if not frames:
        _write(targets[0], mesh, [])
    for target, (_, frame) in zip(targets, groupby(blocks, key=lambda block: frd.frame_of(block[0])), strict=False):
        results = (frd.read_result(records, mesh) for _, records in frame)
        _write(target, mesh, [array for result in results for array in _arrays(result)])
    if len(frames) > 1:
        times = {target.name: time for target, (_, time) in zip(targets, frames, strict=True)}
        write_series(path.with_suffix(".pvd"), times)


def _targets(path: Path, count: int) -> list[Path]:
    if count <= 1:
        return [path.with_suffix(".vtu")]
    digits = len(str(count))
    return [path.with_suffix(f".{number:0{digits}}.vtu") for number in range(1, count + 1)]


def _arrays(result: frd.Result) -> Iterator[frd.Result]:
    name = NAMES_IN_DECK.get(result.name, result.name)
    yield frd.Result(name, [component.removeprefix(name) for component in result.components], result.values)
    if name in TENSORS:
        yield frd.Result(f"{name}_Mises", [f"{name}_Mises"], _mises(result.values)[:, None])
        yield frd.Result(f"{name}_Principal", ["Min", "Mid", "Max", "Worst"], _principal(result.values))


def _mises(tensors: Floats) -> Floats:
    """Of xx, yy, zz, xy, yz, zx. Strains are scaled as stresses are."""
    normal, shear = tensors[:, :3], tensors[:, 3:]
    differences = normal - np.roll(normal, 1, axis=1)
    return np.sqrt((differences**2).sum(axis=1) / 2 + 3 * (shear**2).sum(axis=1))


def _principal(tensors: Floats) -> Floats:
    """The three principal values, rising, and the one of largest size."""
    finite = np.isfinite(tensors).all(axis=1)
    matrices = tensors[finite][:, [[0, 3, 5], [3, 1, 4], [5, 4, 2]]]
    values = np.full((len(tensors), 3), np.nan)
    values[finite] = np.linalg.eigvalsh(matrices)
    least, most = values[:, 0], values[:, 2]
    return np.column_stack([values, np.where(-least > most, least, most)])


def _write(path: Path, mesh: frd.FrdMesh, arrays: list[frd.Result]) -> None:
    import meshio

    if unknown := {kind for kind, _ in mesh.elements} - set(CELLS):
        raise ValueError(f"it has elements of the unknown type {min(unknown)}")
    cells = [(CELLS[kind][0], nodes[:, CELLS[kind][1]]) for kind, nodes in mesh.elements]
    on_nodes = {array.name: array.values for array in arrays}
    with replacing(path) as draft:
        meshio.Mesh(mesh.nodes, cells, on_nodes).write(draft, "vtu")
        draft.write_bytes(_with_component_names(draft.read_bytes(), arrays))


def _with_component_names(text: bytes, arrays: list[frd.Result]) -> bytes:
    """meshio writes none."""
    for name, components in {array.name: array.components for array in arrays}.items():
        anchor = f' Name="{name}"'
        names = "".join(f" ComponentName{k}={quoteattr(component)}" for k, component in enumerate(components))
        text = text.replace(anchor.encode(), f"{anchor}{names}".encode(), 1)
    return text


def main(arguments: list[str]) -> int:
    if len(arguments) != 1:
        print("usage: python -m ccx_bridge.report.frd FILE.frd", file=sys.stderr)
        return 2
    try:
        convert_frd(Path(arguments[0]))
    except BladeLifeError as error:
        print(f"bladelife: {error}", file=sys.stderr)
        return error.exit_status
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
