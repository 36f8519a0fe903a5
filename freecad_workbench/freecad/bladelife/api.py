"""All that the workbench's commands do, for macros too. It needs no window.

Each change is one step of undo. A change that is refused raises BladeLifeError and leaves the document as it was.
Lengths are in metres. A `face` is the index of one of the blade's faces, so Face1 is 0.
"""

from __future__ import annotations

import json
import re
import tempfile
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Iterator

import FreeCAD
import numpy as np

from . import bridge, fem, freshness, maps, objects
from .bridge import BladeLifeError, IncompleteError, SetUpError
from .maps import element_values
from .objects import create, is_a
from .proxy import model_of
from .sections import sections_of
from .shapes import MM

__all__ = [
    "BladeLifeError",
    "IncompleteError",
    "SetUpError",
    "add_patch",
    "add_study",
    "as_fem",
    "assign_laminate",
    "blade_from_cad",
    "definition",
    "element_values",
    "export",
    "export_study",
    "face_stack",
    "load_results",
    "new_blade",
    "place_of",
    "run_study",
    "set_definition",
    "set_study",
    "show_mesh",
    "split_zone",
    "zone_areas",
]
FEM_COPY = "FEM copy of"


@contextmanager
def _change(document: Any, name: str) -> Iterator[None]:
    document.openTransaction(name)
    try:
        yield
        document.recompute()
    except BaseException:
        document.abortTransaction()
        raise
    document.commitTransaction()


def _document() -> Any:
    return FreeCAD.ActiveDocument or FreeCAD.newDocument()


def add_blade(document: Any, keys: dict[str, Any], elements: int | None = None) -> Any:
    text, elements = json.dumps(keys), elements or bridge.preferences().GetInt("Elements", 2000)
    name = objects.built(text, elements, objects.SURFACES[0], 0.0)[1]["name"]
    with _change(document, "New blade"):
        blade = create(document, objects.Blade, name[:40])
        blade.Definition, blade.Elements = text, elements
    return blade


def _told(reply: dict[str, Any]) -> dict[str, Any]:
    for text in (*reply["assumptions"], *reply["warnings"]):
        FreeCAD.Console.PrintWarning(f"BladeLife: {text}\n")
    return reply


def new_blade(source: str | Path | None = None, elements: int | None = None) -> Any:
    """From a blade file, a windIO or NuMAD file, or windio:NAME; without a source, from the template."""
    keys = _told(bridge.ask("load", source=source and str(source)))["definition"]
    return add_blade(_document(), keys, elements)


def blade_from_cad(
    features: list[Any],
    slices: int = 21,
    elements: int | None = None,
    scale: float = 1.0,
    flip: bool = False,
    mirror: bool = False,
) -> Any:
    """From objects that hold one section curve each, or a surface or solid, which is cut into `slices` stations.

    `flip` makes the smaller end the root, and `mirror` swaps the suction and the pressure side."""
    if not 0 < scale < np.inf:
        raise BladeLifeError("The scale must be above zero.")
    shapes = [feature.Shape for feature in features if hasattr(feature, "Shape")]
    sections = sections_of(shapes, slices, scale, flip, mirror)
    keys = _told(bridge.ask("from_sections", sections=sections, name=f"Blade from {features[0].Label}"))["definition"]
    return add_blade(_document(), keys, elements)


def definition(blade: Any) -> dict[str, Any]:
    """A copy of the blade's keys, which are those of a blade file."""
    return json.loads(blade.Definition)


def set_definition(blade: Any, keys: dict[str, Any], elements: int | None = None) -> None:
    text, elements = json.dumps(keys), elements or blade.Elements
    objects.built(text, elements, blade.Surface, blade.BondWidth.Value)
    with _change(blade.Document, "Edit blade"):
        blade.Definition, blade.Elements = text, elements


def _located(blade: Any, point: Any, face: int | None) -> tuple[int, float, float]:
    """The element nearest to a point of the 3D view, within one face if that is given, and the shares of that
    element's width and length at which the point lies."""
    model = model_of(blade)
    chosen = np.arange(len(model["mesh"]["quads"])) if face is None else np.array(model["faces"][face]["elements"])
    a, b, c, d = np.array(model["mesh"]["nodes"])[np.array(model["mesh"]["quads"])[chosen].T]
    local = np.array(tuple(blade.Placement.inverse().multVec(FreeCAD.Vector(*point)))) / MM

    def nearest(start: Any, end: Any) -> Any:
        return (((local - start) * (end - start)).sum(axis=1) / ((end - start) ** 2).sum(axis=1)).clip(0, 1)[:, None]

    along = ((local[2] - (a + b)[:, 2:] / 2) / ((c + d - a - b)[:, 2:] / 2)).clip(0, 1)
    start, end = a + along * (d - a), b + along * (c - b)
    across = nearest(start, end)
    best = np.linalg.norm(start + across * (end - start) - local, axis=1).argmin()
    return int(chosen[best]), float(across[best, 0]), float(along[best, 0])


def face_at(blade: Any, point: Any) -> int:
    """The zone's face that is nearest to a point of the 3D view, such as one on an edge."""
    element, faces = _located(blade, point, None)[0], model_of(blade)["faces"]
    own = [number for number, face in enumerate(faces) if element in face["elements"]]
    return min(own, key=lambda number: bool(faces[number].get("bond")))


def place_of(blade: Any, point: Any, face: int | None = None) -> dict[str, Any]:
    """The span, side and share of the chord at a point of the 3D view."""
    mesh, (element, across, along) = model_of(blade)["mesh"], _located(blade, point, face)
    row, column = mesh["row"][element], mesh["column"][element]
    place = {
        "span": round(float(np.dot(mesh["spans"][row : row + 2], [1 - along, along])), 4),
        "side": mesh["side"][element],
    }
    if not mesh["wall"][element]:
        shares = np.array(mesh["chordwise"])[row : row + 2, column : column + 2]
        place["chord"] = round(float(np.clip([1 - along, along] @ shares @ [1 - across, across], 0, 1)), 3)
    return place


def zone_areas(blade: Any) -> dict[str, tuple[float, float]]:
    """Each zone's area in CAD and in the mesh. On the mould line, the mesh's nodes are moved out to that line."""
    model = model_of(blade)
    in_cad = dict.fromkeys(model["areas"], 0.0)
    for face, given in zip(blade.Shape.Faces, model["faces"]):
        in_cad[given["zone"]] += face.Area / MM**2
    return {zone: (in_cad[zone], meshed) for zone, meshed in model["areas"].items()}


def face_stack(blade: Any, face: int, point: Any = None) -> list[list[Any]]:
    """Each ply's name, kind and thickness, from the outside in: at a point of the face, or in its middle."""
    model = model_of(blade)
    elements = model["faces"][face]["elements"]
    element = elements[len(elements) // 2] if point is None else _located(blade, point, face)[0]
    return model["mesh"]["stacks"][model["mesh"]["stack"][element]]


def _add_zones(blade: Any, extents: list[dict[str, Any]], name: str, **keys: Any) -> None:
    changed = definition(blade)
    taken = {zone["name"] for zone in changed["zones"]}
    name = next(each for each in (name, *(f"{name} {k}" for k in range(2, len(taken) + 3))) if each not in taken)
    changed["zones"] += [{"name": name, **extent, **keys} for extent in extents]
    set_definition(blade, changed)


def _within(blade: Any, face: int, span: tuple[float, float] | None) -> list[dict[str, Any]]:
    extents = model_of(blade)["faces"][face]["extents"]
    first, last = span or (0.0, np.inf)
    cut = [{**extent, "span": [max(first, extent["span"][0]), min(last, extent["span"][1])]} for extent in extents]
    if not (cut := [extent for extent in cut if extent["span"][0] < extent["span"][1]]):
        raise BladeLifeError("That span does not lie on the face.")
    return cut


def assign_laminate(blade: Any, face: int, layup: str, name: str = "zone") -> None:
    """Give a face another layup, in stacking notation."""
    _add_zones(blade, _within(blade, face, None), name, layup=layup)


def add_patch(blade: Any, face: int, layup: str, span: tuple[float, float] | None = None, name: str = "patch") -> None:
    """Lay more plies inside a face, or inside its part between two spans."""
    _add_zones(blade, _within(blade, face, span), name, layup=layup, add=True)


def split_zone(blade: Any, face: int, span: float | None = None, share: float | None = None) -> None:
    """Split a face across the blade at a span, or along it at a share of its width. Its plies stay as they are."""
    extents = _within(blade, face, None)
    if span is not None and share is None and min(e["span"][0] for e in extents) < span:
        extents = _within(blade, face, (span, np.inf))
    elif span is None and share is not None and 0 < share < 1:
        for extent in extents:
            grid = next((edge["span"] for edge in extent["arc"] if isinstance(edge, dict)), extent["span"])
            start, end = (np.array(e["values"] if isinstance(e, dict) else [e] * len(grid)) for e in extent["arc"])
            extent["arc"] = [{"span": grid, "values": (start + share * (end - start)).tolist()}, extent["arc"][1]]
    else:
        raise BladeLifeError("Give a span that lies on the face, or a share of its width between 0 and 1.")
    _add_zones(blade, extents, "split", add=True)


def show_mesh(blade: Any) -> Any:
    """The blade's Mesh object, made if it has none. `blade.Elements` sets its size."""
    with _change(blade.Document, "Mesh"):
        mesh = next((other for other in blade.InList if is_a(other, objects.Mesh)), None)
        mesh = mesh or create(blade.Document, objects.Mesh, "Mesh")
        mesh.Blade = blade
    return mesh


def as_fem(feature: Any) -> Any:
    """A copy for the FEM workbench: of a blade's mesh as a mesh object, or of results as a pipeline."""
    with _change(feature.Document, "FEM object"):
        copy = fem.add_pipeline(feature) if is_a(feature, objects.Results) else fem.add_mesh(feature)
        copy.Label = f"{FEM_COPY} {feature.Label}"
    return copy


def export(blade: Any, path: str | Path, windio: bool = False) -> None:
    """By extension: .step, .inp, .vtu, or .yaml (a blade file, or windIO 2)."""
    path = Path(path).absolute()
    if path.suffix.lower() in (".step", ".stp"):
        draft = path.with_name(f".{path.name}")
        try:
            blade.Shape.exportStep(str(draft))
            draft.replace(path)
        except (OSError, RuntimeError) as error:
            raise BladeLifeError(f"{path} cannot be written: {error}") from None
    elif path.suffix.lower() in (".inp", ".vtu", ".yaml", ".yml"):
        _told(
            bridge.ask("export", definition=definition(blade), path=str(path), elements=blade.Elements, windio=windio)
        )
    else:
        raise BladeLifeError(f"Cannot export a '{path.suffix}' file. Choose .step, .inp, .vtu or .yaml.")


def study_home(document: Any) -> Path:
    """The folder from which the paths in a document's studies start."""
    return Path(document.FileName).parent if document.FileName else Path.cwd()


def _ask_study(document: Any, blade: Any, analysis: str, values: dict[str, Any], path: Path | None = None) -> None:
    given = {"definition": definition(blade), "elements": blade.Elements} if blade else None
    places = {"folder": str(study_home(document)), "path": path and str(path)}
    bridge.ask("study", analysis=analysis, values=json.loads(_stored(values)), blade=given, **places)


def _stored(values: dict[str, Any]) -> str:
    return json.dumps(values, default=str)


def add_study(blade: Any, analysis: str, values: dict[str, Any] | None = None) -> Any:
    """`values` has a study file's keys, dotted where they are nested: {'years': 25, 'site.mean_wind': '10 m/s'}.

    `blade` may be None if the analysis takes none. Paths start from the document's folder.
    """
    document = blade.Document if blade else _document()
    _ask_study(document, blade, analysis, values or {})
    with _change(document, "New study"):
        study = create(document, objects.Study, f"{analysis.capitalize()} study")
        study.Blade, study.Analysis, study.Values = blade, analysis, _stored(values or {})
    return study


def set_study(study: Any, analysis: str, values: dict[str, Any]) -> None:
    _ask_study(study.Document, study.Blade, analysis, values)
    with _change(study.Document, "Edit study"):
        study.Analysis, study.Values = analysis, _stored(values)


def export_study(study: Any, path: str | Path) -> Path:
    """Write the study file and, beside it, its blade file, for `bladelife run`."""
    _ask_study(study.Document, study.Blade, study.Analysis, json.loads(study.Values), path := Path(path).absolute())
    return path


class StudyJob:
    """One run of a study, whose files it writes. Give the bridge `arguments`, and call `results` when it has ended."""

    def __init__(self, study: Any) -> None:
        self._study, self._inputs, document = study, freshness.fingerprint(study), study.Document
        beside = (
            Path(document.FileName).with_suffix("") if document.FileName else Path.home() / "BladeLife" / document.Name
        )
        folder = study_home(document) / (study.Folder or Path(f"{beside}-studies", re.sub(r"\W", "_", study.Name)))
        self._out = folder.absolute() / "results"
        self._earlier = self._summary()
        self.arguments = ["run", export_study(study, folder / "study.yaml"), "--json", "--out", self._out]

    def _summary(self) -> tuple[int, int] | None:
        path = self._out / "summary.json"
        return (path.stat().st_ino, path.stat().st_mtime_ns) if path.exists() else None

    def results(self, error: BladeLifeError | None) -> Any:
        if error and self._summary() in (None, self._earlier):
            raise error
        results = _loaded(self._study.Document, self._out, Study=self._study, Inputs=json.dumps(self._inputs))
        if error:
            raise IncompleteError(str(error), results)
        return results


def run_study(study: Any) -> Any:
    """Run it and wait. Returns its Results object."""
    run = StudyJob(study)
    return run.results(bridge.run(*run.arguments))


def load_results(document: Any, folder: str | Path) -> Any:
    """Take the verdict of any results folder into the document, with its maps if it has some."""
    return _loaded(document, Path(folder).absolute())


def _loaded(document: Any, folder: Path, **origin: Any) -> Any:
    if not (folder / "summary.json").exists():
        raise BladeLifeError(f"{folder} holds no results.")
    summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    incomplete = summary.get("complete") is False
    with tempfile.TemporaryDirectory() as scratch, _change(document, "Results"):
        results = create(document, objects.Results, "Incomplete: " * incomplete + summary["title"][:40])
        maps.pack(folder, archive := Path(scratch, f"{results.Name}.zip"), summary)
        results.Data, results.Report, results.Verdict = str(archive), str(folder / "report.html"), summary["verdict"]
        for name, value in {"Incomplete": incomplete, **origin}.items():
            setattr(results, name, value)
        if maps.has_map(results):
            maps.offer_choices(results)
    return results
