"""The turbine round a windIO blade. Its keys have moved with nearly every release."""

import math
from typing import Any

from ...files.schema import validate
from ..turbine import Turbine
from .nodes import Node

RPM = math.pi / 30
# Where each value may stand. windIO 1 has angles in radians and speeds in rad/s, except in the layout of 2019.
_KEYS = {
    "blades": ["assembly.number_of_blades"],
    "hub_diameter": ["components.hub.diameter", "components.hub.outer_shape_bem.diameter"],
    "hub_height": ["assembly.hub_height"],
    "cone": ["components.hub.cone_angle", "components.hub.outer_shape_bem.cone_angle"],
    "tilt": [
        "components.drivetrain.outer_shape.uptilt",
        "components.nacelle.drivetrain.uptilt",
        "components.nacelle.drivetrain.uptilt_angle",
        "components.nacelle.outer_shape_bem.uptilt_angle",
    ],
    "rated_power": ["assembly.rated_power", "control.rated_power", "control.supervisory.rated_power"],
    "min_rpm": ["control.min_rotor_speed", "control.torque.VS_minspd", "control.supervisory.minOmega"],
    "max_rpm": ["control.rated_rotor_speed", "control.torque.VS_maxspd", "control.supervisory.maxOmega"],
    "tip_speed": ["control.supervisory.maxTS"],
    "tip_speed_ratio": ["control.optimal_tsr", "control.torque.tsr"],
    "fine_pitch": ["control.fine_pitch", "control.pitch.min_pitch"],
    "cut_in": ["assembly.cut_in_wind_speed", "control.supervisory.Vin"],
    "cut_out": ["assembly.cut_out_wind_speed", "control.supervisory.Vout"],
}
_KEYS_OF_2019 = {
    "blades": "global.number_of_blades",
    "hub_diameter": "global.hubD",
    "hub_height": "global.hub_height",
    "cone": "global.cone_angle",
    "tilt": "global.tilt_angle",
    "rated_power": "global.rating",
    "min_rpm": "control.minOmega",
    "max_rpm": "control.maxOmega",
    "tip_speed": "control.maxTS",
    "tip_speed_ratio": "control.tsr",
    "fine_pitch": "control.pitch",
    "cut_in": "control.Vin",
    "cut_out": "control.Vout",
}
_FROM_RADIANS = dict.fromkeys(("cone", "tilt", "fine_pitch"), 180 / math.pi) | {"min_rpm": 1 / RPM, "max_rpm": 1 / RPM}


def read_turbine(root: Node, span: float, in_radians: bool) -> Turbine:
    values: dict[str, Any] = {}
    for name, paths in _KEYS.items():
        if found := [value for path in paths if (value := root.number(*path.split("."))) is not None]:
            values[name] = found[0] * (_FROM_RADIANS.get(name, 1) if in_radians else 1)
        elif (value := root.number("assembly", *_KEYS_OF_2019[name].split("."))) is not None:
            values[name] = value
    facing = root.find("assembly", "rotor_orientation") or root.find("assembly", "global", "orientation")
    if facing and facing.text().lower() == "downwind":
        values |= {name: -values[name] for name in values.keys() & {"cone", "tilt"}}
    if "hub_diameter" in values:
        values["hub_radius"] = values.pop("hub_diameter") / 2
    if tip_speed := values.pop("tip_speed", None):
        limit = tip_speed / (span + abs(values.get("hub_radius", 0))) / RPM
        values["max_rpm"] = min(values.get("max_rpm") or math.inf, limit)
    if values.get("hub_height") == 0:  # for "work it out from the tower"
        del values["hub_height"]
    if table := root.find("control", "min_pitch_table"):
        values["min_pitch"] = list(zip(table["wind_speed"].numbers(), table["min_pitch"].numbers(), strict=False))
    with root.blamed():
        return validate(Turbine, values, None, ["rotor"])
