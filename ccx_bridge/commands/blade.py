"""Quick questions about a blade. Each returns what --json prints."""

import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from ..blade.reading import load_blade
from ..blade.sections import mass_properties, warn_of_bare_walls
from ..errors import InputError, SolverError, located
from ..loads.rotor import RPM, Rotor
from ..mesh.blade_mesh import mesh_blade
from ..notes import Notes
from ..solver.deck import Model
from ..solver.eigen import natural_modes
from ..studies.modes import mode_rows


def info(name: str) -> dict[str, Any]:
    blade = load_blade(name, notes := Notes())
    with located(name):
        masses = mass_properties(blade)
    warn_of_bare_walls(blade, notes)
    zones = [
        {"name": z.name, "web": z.web, "span_m": [z.first_span, z.last_span], "area_m2": z.area, "mass_kg": z.mass}
        | {"max_thickness_m": z.greatest_thickness}
        for z in masses.zones.values()
    ]
    return {
        "name": blade.name,
        "length_m": blade.shape.length,
        "max_chord_m": float(blade.shape.chord(np.linspace(0, 1, 1001)).max()),
        "mass_kg": masses.mass,
        "cg_span_m": masses.centre_of_gravity,
        "mass_by_material_kg": dict(masses.by_material),
        "webs": [web.name for web in blade.webs],
        "zones": zones,
        **vars(notes),
    }


def modes(name: str, elements: int, count: int) -> dict[str, Any]:
    blade = load_blade(name, notes := Notes())
    with located(name):
        mesh = mesh_blade(blade, elements)
    with tempfile.TemporaryDirectory(prefix="bladelife-") as folder:
        try:
            found = natural_modes(Model.clamped(mesh), Path(folder, "modes.inp"), count)
        except SolverError as error:
            raise SolverError(str(error).partition(f" See {folder}")[0]) from None
    return {"modes": mode_rows(mesh, found), "elements": len(mesh.elements), "mass_kg": mesh.mass, **vars(notes)}


def rotor(name: str, wind: float, rpm: float, pitch: float, shear: float, air_density: float) -> dict[str, Any]:
    if not (np.isfinite([wind, rpm, pitch, shear, air_density]).all() and wind > 0 and rpm >= 0 and air_density > 0):
        raise InputError("--wind and --air-density must be above zero, --rpm zero or more, and all values finite")
    blade, notes = load_blade(name, Notes()), Notes()
    with located(name):
        model = Rotor.of(blade, notes, air_density, shear)
    notes.assume(
        f"The rotor is rigid, coned and tilted, in air of {air_density:g} kg/m³ with a wind shear of {shear:g}."
    )
    totals = {key: float(value) for key, value in model.steady(wind, rpm * RPM, np.radians(pitch)).items()}
    coefficients = {
        "power_coefficient": totals["power_w"] / (model.dynamic_force(wind) * wind),
        "thrust_coefficient": totals["thrust_n"] / model.dynamic_force(wind),
        "tip_speed_ratio": rpm * RPM * model.radius / wind,
    }
    return totals | coefficients | vars(notes)
