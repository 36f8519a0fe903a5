"""A study as the workbench's form shows it: its few main settings first, in an engineer's units, with pick-lists."""

from typing import Any

from pydantic import BaseModel

from ..design.cases import CASES, GROUPS
from ..files.key_help import Described, described, model_name
from ..files.units import quantity
from ..rig.sensors import SIDES
from ..rig.statics import LOAD_DIRECTIONS
from .study_keys import as_text

MAIN = {
    "life": "years site.mean_wind site.turbulence load_factor partial_factors.set mesh.accuracy bonds.debonds",
    "static": "loads load_factor criterion partial_factors.set mesh.accuracy",
    "modes": "modes rpm",
    "buckling": "loads load_factor partial_factors.set imperfection",
    "envelope": "wind.class cases criterion partial_factors.set limits.tip_deflection mesh.accuracy",
    "design": "rotor.rated_power airfoil wind.class structure.section structure.material",
    "specimen": "type method geometry ply.from layup interface",
    "submodel": "place detail years",
    "test": "cases tolerance.default",
    "coupon": "material.from tests predict",
    "screening": "loads places years rpm",
}
# The columns of a table. A row's other keys lie under it.
COLUMNS = {
    "studies.applied_loads": "type span force value",
    "studies.bond_lines.DebondEntry": "line span side",
    "studies.test.settings.CaseEntry": "direction name up",
    "studies.test.settings.SaddleEntry": "span force mass",
    "studies.test.settings.RecordRow": "span deflection strain side chord",
    "blade.entries.ZoneEntry": "name layup span",
    "materials.entry.MaterialEntry": "from thickness",
}
USUAL_COLUMNS = 3
# What a click on the blade makes of a key.
PICKS = {"studies.applied_loads.PointLoad": "load", "studies.bond_lines.DebondEntry": "debond"}
PICKS |= {"studies.test.settings.SaddleEntry": "saddle", "studies.test.settings.RecordRow": "sensor"}
PICKS |= {"studies.submodel.keys.PlaceEntry": "place"}
# Keys that name something of the blade or of the library.
SOURCES = dict.fromkeys(("material", "adhesive", "resin", "from", "ply", "core", "skin"), "materials")
SOURCES |= {"line": "lines", "lines": "lines", "web": "webs", "layer": "layers", "zone": "layers"}
FILES = ("path", "file", "card", "blade", "service", "polar", "shape", "interface", "ply_interface", "curve")
# Sections that a plain value may stand for: it is that of one of their keys, or switches them on or off.
STANDS_FOR = dict.fromkeys(("ply", "core", "adhesive", "material"), "from") | {"blocks": "file"}
STANDS_FOR |= {"partial_factors": "set", "tolerance": "default"}
SWITCHED = ("aeroelastic", "fit", "imperfection", "ply_drops", "progressive")
SHOWN_UNITS = {"Pa": "MPa", "N": "kN", "N*m": "kN·m", "N/m": "kN/m", "W": "kW", "deg": "°", "year": "years"}
SHOWN_UNITS |= {"kg/m^3": "kg/m³", "kg/m^2": "kg/m²", "m/s^2": "m/s²", "J/m^2": "J/m²", "Pa/m": "N/mm³"}
IN_MILLIMETRES = ("thick", "width", "size", "deflection", "arm", "crack", "dropped", "cover", "overhang", "growth")
CHOICES = {
    "class": [speed + turbulence for speed in ("I", "II", "III") for turbulence in ("A+", "A", "B", "C")],
    "cases": [*GROUPS, *CASES],
    "turbulence": ["A+", "A", "B", "C"],
}


def form_of(analysis: str, settings: type[BaseModel]) -> dict[str, Any]:
    """Its `keys` as a tree, and the dotted names of the `main` ones."""
    keys = [key for key in _keys(settings, None) if key["name"] not in ("format", "analysis")]
    return {"keys": keys, "main": MAIN[analysis].split()}


def _keys(model: type[BaseModel], defaults: BaseModel | None) -> list[dict[str, Any]]:
    given = {info.alias or name: getattr(defaults, name) for name, info in model.model_fields.items() if defaults}
    return [_key(key, model_name(model), given.get(key.name, key.default)) for key in described(model)]


def _key(key: Described, owner: str, default: Any) -> dict[str, Any]:
    unit = _shown_unit(key, owner)
    scale = quantity(f"1 {unit}", key.unit) if unit else 1.0
    if key.unit and isinstance(default, int | float | tuple | list):
        default = [part / scale for part in default] if isinstance(default, tuple | list) else default / scale
    found = {"name": key.name, "label": key.label, "help": key.text, "kind": key.kind, "needed": key.is_needed}
    found |= {"default": "" if key.models else as_text(default), "unit": unit, "scale": scale, "size": key.size}
    found |= {"choices": _choices(key, owner), "source": SOURCES.get(key.name), "file": key.name in FILES}
    found |= {"pick": next(filter(None, (PICKS.get(model_name(own)) for own in key.models)), None)}
    if key.kind == "section":
        inner = key.default if isinstance(key.default, BaseModel) else None
        stands_for = STANDS_FOR.get(key.name) if key.is_short else None
        short = "switch" if key.name in SWITCHED else "text" if key.is_short and not stands_for else None
        keys = [own | {"needed": False} if own["name"] == stands_for else own for own in _keys(key.models[0], inner)]
        found |= {"keys": keys, "stands_for": stands_for, "short": short}
    elif key.models:
        found |= _table(key)
    return found


def _shown_unit(key: Described, owner: str) -> str:
    is_small = any(word in key.name for word in IN_MILLIMETRES) and key.name != "tip_deflection"
    if key.unit == "m" and (is_small or owner.startswith(("studies.specimen", "studies.coupon"))):
        return "mm"
    if key.unit == "Pa" and (key.name in ("E", "G") or key.name[1:].isdigit()):
        return "GPa"
    if key.unit == "N*m/rad":
        return "kN·m/rad"
    return "kPa" if (key.unit, key.name) == ("Pa", "value") else SHOWN_UNITS.get(key.unit, key.unit)


def _choices(key: Described, owner: str) -> list[str]:
    if key.choices or key.models:
        return key.choices * (not key.models)
    if key.name == "direction" and owner.startswith("studies.test"):
        return list(LOAD_DIRECTIONS)
    return list(SIDES) if key.name == "side" else CHOICES.get(key.name, [])


def _table(key: Described) -> dict[str, Any]:
    """`variants` holds the keys of a row by its `type`; or under '', if the rows have none."""
    rows, variants = [_keys(model, None) for model in key.models], dict[str, list[dict[str, Any]]]()
    for keys in rows:
        types = [name for own in keys if own["name"] == "type" and len(rows) > 1 for name in own["choices"]]
        for name in types or [""]:
            variants[name] = [*keys, *variants.get(name, [])]
    name = model_name(key.models[-1])
    listed = COLUMNS.get(name) or COLUMNS.get(name.rpartition(".")[0])
    plain = [own["name"] for own in next(iter(variants.values())) if own["kind"] not in ("section", "table", "named")]
    usual = sorted(plain, key=lambda name: name not in ("type", "file", "path"))[:USUAL_COLUMNS]
    return {"variants": variants, "columns": listed.split() if listed else usual}
