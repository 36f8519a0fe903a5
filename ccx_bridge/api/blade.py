"""A blade in a script's hands."""

import json
from collections.abc import Mapping
from copy import deepcopy
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..blade.blade_writer import self_contained
from ..blade.checking import checked
from ..blade.reading import blade_from, blade_path, read_blade
from ..blade.sections import mass_properties, warn_of_bare_walls
from ..errors import InputError, choices, located
from ..files.inputs import recording
from ..files.references import with_paths
from ..files.text import read_bytes
from ..files.yaml_file import to_yaml
from ..materials.defaults import warn_of_missing_fatigue
from ..materials.entry import library
from ..notes import Notes
from .values import Columns, FilePath, as_columns, as_file, as_path, in_unit, key_paths, plain, with_change, write_new

UNSAVED = "blade"  # what messages call a blade that has no file


class BladeModel:
    """A blade, read and checked. It never changes: `changed` gives another.

    `source` is the path of a blade file, a windIO file or a NuMAD blade; or `windio:NAME`; or a dictionary with the
    keys of a blade file, in which `format` may be left out. Relative paths start from the working directory.
    """

    def __init__(self, source: FilePath | Mapping[str, Any]) -> None:
        self._notes = Notes()
        self._origin: str | None = None
        self._origin_files: dict[Path, bytes] = {}
        if isinstance(source, Mapping):
            name = UNSAVED
            self._take(plain(source))
        else:
            name = str(as_path(source, "blade"))
            self._read(name)
        # A converted blade no longer shows what its reader had to assume, so its file repeats that.
        if from_reading := list(dict.fromkeys([*self._notes.warnings, *self._notes.assumptions])):
            self._keys["warnings"] = list(dict.fromkeys([*self._keys.get("warnings", []), *from_reading]))
        with located(name):
            self._blade = checked(self._unchecked, self._notes)
        for material in self._blade.plain_materials:
            warn_of_missing_fatigue(material, self._notes)

    def _read(self, name: str) -> None:
        path = blade_path(name)
        with recording() as read:
            self._unchecked = read_blade(path, Notes())
        self._keys = plain(self_contained(path, self._notes))
        self._origin = name if name.startswith("windio:") else str(path.absolute())
        self._origin_files = {file: read_bytes(file) for file in read.contents}

    def _take(self, data: dict[str, Any]) -> None:
        data = data if "components" in data else {"format": 1} | data
        with recording() as read:
            self._unchecked = blade_from(data, Path(UNSAVED), Notes())
        if read.contents:
            data = _with_absolute_paths(data)
        with as_file(json.dumps(data, indent=0, ensure_ascii=False), f"{UNSAVED}.yaml", UNSAVED) as path:
            self._keys = plain(self_contained(path, self._notes))

    def _file_name(self) -> str | None:
        """What a study may call it, as long as the files that it was read from hold the same."""
        try:
            is_current = all(read_bytes(file) == content for file, content in self._origin_files.items())
        except InputError:
            return None
        return self._origin if is_current else None

    def __repr__(self) -> str:
        return f"<BladeModel '{self.name}', {self.length_m:.4g} m, warnings: {len(self.warnings)}>"

    @cached_property
    def _masses(self) -> Any:
        with located(self.name):
            return mass_properties(self._blade)

    @cached_property
    def _of_walls(self) -> list[str]:
        """Finding these takes longer than reading the blade, which an optimiser does for every trial."""
        warn_of_bare_walls(self._blade, notes := Notes())
        return notes.warnings

    @property
    def name(self) -> str:
        """Its name, or else that of its file."""
        return self._blade.name

    @property
    def length_m(self) -> float:
        """Its length, in m."""
        return float(self._blade.shape.length)

    @property
    def mass_kg(self) -> float:
        """The mass of the layup and the added masses, in kg, as `bladelife info` gives it. It needs no mesh."""
        return float(self._masses.mass)

    @property
    def cg_span_m(self) -> float:
        """The span of the centre of gravity, in m."""
        return float(self._masses.centre_of_gravity)

    @property
    def zones(self) -> Columns:
        """A table with a row for each zone: `name`, `web` (empty in the skin), `from_span_m`, `to_span_m`, `area_m2`,
        `max_thickness_m` and `mass_kg`."""
        rows = [
            {
                "name": zone.name,
                "web": zone.web or "",
                "from_span_m": zone.first_span,
                "to_span_m": zone.last_span,
                "area_m2": zone.area,
                "max_thickness_m": zone.greatest_thickness,
                "mass_kg": zone.mass,
            }
            for zone in self._masses.zones.values()
        ]
        return as_columns(rows)

    @property
    def assumptions(self) -> tuple[str, ...]:
        """The defaults that were taken for what it leaves out."""
        return tuple(self._notes.assumptions)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What is missing or implausible in it."""
        return (*self._notes.warnings, *self._of_walls)

    def planform(self, span: ArrayLike) -> Columns:
        """A table of `span_m`, `chord_m` and `twist_deg`, with a row for each of `span`: shape (n,), in m from the
        root."""
        spans, shape = in_unit(span, "m", "span").ravel(), self._blade.shape
        tip = float(shape.span(1.0))
        if len(outside := spans[(spans < 0) | (spans > tip * (1 + 1e-9))]):
            raise InputError(f"span: {outside[0]:g} m is not on the blade, which runs from 0 to {tip:g} m")
        positions = shape.position(spans)
        return {"span_m": spans, "chord_m": shape.chord(positions), "twist_deg": np.asarray(shape.twist(positions))}

    def to_dict(self) -> dict[str, Any]:
        """A copy of its keys as a blade file has them, in SI units and degrees, with airfoil files and cards taken in.
        A windIO or NuMAD blade is converted, as by `bladelife export`."""
        return deepcopy(self._keys)

    def changed(self, changes: Mapping[str, Any]) -> "BladeModel":
        """Another blade, with new values for some keys of `to_dict`, as in `{"zones.cap.scale": 0.8}`.

        A list's entry goes by its `name`, or by its number from 1, as in `stations[3].chord`. None takes a key or an
        entry out.
        """
        data = self._keys
        for key, steps, value in key_paths(changes):
            if steps[0] == "materials" and len(steps) > 2:
                with located(key):
                    data = _with_material(data, str(steps[1]))
            data = with_change(data, key, steps, value)
        return BladeModel(data)

    def save(self, path: FilePath) -> None:
        """Write it as one blade file that needs no other. A file that is there and differs is refused."""
        target = as_path(path, "path")
        if target.suffix.lower() not in (".yaml", ".yml"):
            raise InputError(f"{target}: end the name with .yaml. 'bladelife export' writes the other formats")
        write_new(target, to_yaml(self._keys))


def _with_material(data: dict[str, Any], name: str) -> dict[str, Any]:
    """With an entry for a material of the library. A misspelt name would define one that nothing uses."""
    own = data.get("materials", {})
    if name in own:
        return data
    if name not in library():
        raise InputError(f"the blade has no material '{name}'. {choices(name, own)}")
    return data | {"materials": {name: {"from": name}} | own}


def _with_absolute_paths(data: dict[str, Any]) -> dict[str, Any]:
    def absolute(part: Any) -> Any:
        return with_paths(part, Path(), lambda name: str(Path(name).absolute()))

    airfoils = data.get("airfoils", {})
    stations = [row if str(row.get("airfoil")) in airfoils else absolute(row) for row in data["stations"]]
    return data | {
        "stations": stations,
        "airfoils": absolute(airfoils),
        "materials": absolute(data.get("materials", {})),
    }
