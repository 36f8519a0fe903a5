"""Any blade as one self-contained file of our format."""

import math
import re
from pathlib import Path
from typing import Any

import numpy as np

from ..files.schema import validate
from ..materials.entry import with_card
from ..materials.material import DIRECTIONS, STRENGTH_KEYS, Goodman, LifeModel, Material, SNCurves
from ..notes import Notes
from .airfoil import naca_digits
from .curve import Curve
from .definition import Blade, Layer
from .entries import FORMAT, BladeEntry
from .reading import blade_from, blade_keys
from .shape import AirfoilStation


def self_contained(path: Path, notes: Notes) -> dict[str, Any]:
    """A file of ours keeps its keys, with bare SI numbers and its airfoils and cards taken in. windIO is converted, and
    NuMAD's files are."""
    blade = blade_from(given := blade_keys(path, notes), path, notes)
    if "components" in given:
        return _converted(blade)
    written = validate(BladeEntry, given, path)
    data = written.model_dump(mode="json", by_alias=True, exclude_unset=True, exclude_none=True)
    for name, material in written.materials.items():
        data["materials"][name] = with_card(material, path).written()
    data["name"] = blade.name
    for station in blade.shape.stations:
        if station.polar.doubt:
            notes.warn(f"Airfoil {station.name}: {station.polar.doubt}.")
        entry = data.get("airfoils", {}).get(station.name, {"shape": station.name})
        shape = entry["shape"]
        from_file = isinstance(shape, str) and Path(shape).suffix and not naca_digits(shape)
        if from_file or isinstance(entry.get("polar"), str):
            data.setdefault("airfoils", {})[station.name] = _airfoil(station) | ({} if from_file else {"shape": shape})
    return data


def _airfoil(station: AirfoilStation) -> dict[str, Any]:
    polar = {} if station.polar.is_guess else {"polar": station.polar.table().round(6).tolist()}
    return {"shape": station.airfoil.points.tolist(), **polar}


def _converted(blade: Blade) -> dict[str, Any]:
    shape, names = blade.shape, {name: _plain(name) for name in blade.materials}

    def along_span(curve: Curve, factor: float = 1.0) -> Any:
        values = (factor * curve.values).tolist()
        return values[0] if len(set(values)) == 1 else {"span": shape.span(curve.grid).tolist(), "values": values}

    def zone(layer: Layer) -> dict[str, Any]:
        (course,) = layer.courses
        thickness = Curve(course.thickness.grid, course.thickness.values.clip(0))
        entry = {"name": layer.name, "add": True, "layup": f"[{names.get(course.material, course.material)}:1mm]"}
        entry |= {"span": shape.span(thickness.grid[[0, -1]]).tolist(), "scale": along_span(thickness, 1e3)}
        entry |= {"arc": [along_span(layer.start), along_span(layer.end)]}
        return entry | {key: value for key, value in (("turn", along_span(course.angle)), ("web", layer.web)) if value}

    masses = [  # windIO has only the joint's
        {"name": m.name, "span": shape.span(m.amount.grid).tolist(), "per_length": float(m.amount.values[0])}
        for m in blade.masses
    ]
    optional = {"masses": masses, "site": blade.site.model_dump(mode="json", exclude_none=True)}
    return {
        "format": FORMAT,
        "name": blade.name,
        "smooth": True,
        "stations": _stations(blade),
        "zones": [zone(layer) for layer in blade.layers if len(layer.courses[0].thickness.grid) > 1],
        "webs": [{"name": web.name, "arc": [along_span(web.suction), along_span(web.pressure)]} for web in blade.webs],
        "materials": {names[material.name]: _material(material) for material in blade.plain_materials},
        "rotor": blade.turbine.model_dump(mode="json", exclude_none=True),
        "airfoils": {station.name: _airfoil(station) for station in shape.stations},
    } | {key: value for key, value in optional.items() if value}


def _plain(name: str) -> str:
    """A name that stacking notation can hold."""
    return re.sub(r"[\[\]()/,@:]|^(?=[-+±.\d]+$)", "_", name)


def _stations(blade: Blade) -> list[dict[str, Any]]:
    shape = blade.shape
    curves = [*shape.axis, shape.chord, shape.twist, shape.nose_offset, shape.relative_thickness or shape.chord]
    rows: dict[float, dict[str, Any]] = {}
    for position in np.unique(np.concatenate([[0, 1], *(curve.grid for curve in curves)])).tolist():
        x, y, _ = shape.axis_point(position).tolist()
        row = {"span": shape.span(position), "chord": shape.chord(position), "twist": shape.twist(position)}
        row |= {"pitch_axis": shape.nose_offset(position) / row["chord"]}
        optional = {"thickness": shape.relative_thickness and shape.relative_thickness(position), "prebend": -x}
        optional |= {"sweep": y, "offset": shape.camber_offset(position)}
        row |= {key: value for key, value in optional.items() if value}
        rows.setdefault(round(position, 7), {key: float(value) for key, value in row.items()})
    for station in shape.stations:
        row = rows.setdefault(round(station.position, 7), {"span": float(shape.span(station.position))})
        row["airfoil"] = station.name
    rows[0].setdefault("airfoil", shape.stations[0].name)
    rows[1].setdefault("airfoil", shape.stations[-1].name)
    return [rows[position] for position in sorted(rows)]


def _material(m: Material) -> dict[str, Any]:
    """Covers what a windIO file can hold."""
    elastic = {"E": m.E1, "G": m.G12, "nu": m.nu12}
    if not m.isotropic:
        elastic = {key: getattr(m, key) for key in ("E1", "E2", "E3", "G12", "G13", "G23", "nu12")}
    strengths = {key: getattr(m, key) for key in STRENGTH_KEYS if not (m.isotropic and key[0] == "Y")}
    numbers = {"density": m.density, **elastic, **strengths, "thickness": m.thickness, "GIc": m.GIc, "GIIc": m.GIIc}
    entry: dict[str, Any] = {
        key: value for key, value in numbers.items() if value is not None and not math.isnan(value)
    }
    fatigue: dict[str, Any] = {"slope": m.slope} if m.slope else {}
    fatigue |= {direction: _life(life) for direction, life in zip(DIRECTIONS, m.life, strict=True) if life}
    entry |= {"fatigue": fatigue} if fatigue else {}
    return {"kind": m.kind, **entry, "source": m.source}


def _life(life: LifeModel | None) -> dict[str, Any]:
    assert isinstance(life, Goodman | SNCurves)
    return {"slope": life.slope} if isinstance(life, Goodman) else {"curves": [vars(curve) for curve in life.curves]}
