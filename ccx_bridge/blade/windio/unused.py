"""Naming the keys of a windIO file that bear on the structure or the loads, but are not used."""

import numpy as np

from ...errors import choices
from ...notes import Notes
from .curves import read_curve
from .nodes import Node

_PLACES = ("start_nd_arc", "end_nd_arc", "midpoint_nd_arc", "width", "offset_y_pa", "offset_x_pa", "rotation", "side")
_REMARKS = ("name", "description", "comment", "comments", "source", "start_nd_grid", "end_nd_grid")
_READ = {
    "layers": (*_PLACES, *_REMARKS, "material", "web", "thickness", "n_plies", "fiber_orientation"),
    "webs": (*_PLACES, *_REMARKS, "anchors", "flanges"),
    "anchors": (*_PLACES, *_REMARKS, "plane_intersection", "offset_arc", "offset_nd_arc"),
}
_STRUCTURE = ("layers", "webs", "anchors", "joint", "root", "reference_axis", "trailing_edge_adhesive")
_TUNING = ("pitch_kp", "pitch_ki", "region2_k", "max_pitch_rate", "max_torque_rate", "max_gen_torque", "constant_power")


def name_unused(root: Node, structure: Node, used: list[Node], notes: Notes) -> None:
    """`used` are the materials of the layers. What would change the blade itself is a warning."""
    blade = root["components"]["blade"]
    if "trailing_edge_adhesive" in structure or any("flanges" in web for web in structure.each("webs")):
        notes.warn("The file's web flanges and trailing-edge adhesive are not modelled, and their mass is left out.")
    for section, known in _READ.items():
        for part in structure.each(section):
            for key in (key for key in part.data if key not in known and key in part):
                hint = choices(key, known)
                notes.warn(f"The key '{key}' of '{part['name'].text()}' is ignored.{f' {hint}' * ('?' in hint)}")
    for key in (key for key in structure.data if key not in (*_STRUCTURE, "elastic_properties") and key in structure):
        notes.warn(f"{structure[key].key_path} is not used.")
    if blade.find("aerodynamic_control") or blade.find("outer_shape", "surface"):
        notes.warn("The file's flaps, or its own grid of the surface, are not used.")
    _compare_axes(blade, structure, notes)
    if unused := [words for words, is_given in _lesser(root, structure, used).items() if is_given]:
        notes.assume(f"Not used from the windIO file: {'; '.join(unused)}.")


def _compare_axes(blade: Node, structure: Node, notes: Notes) -> None:
    if not ((own := structure.find("reference_axis")) and (outer := blade.find("outer_shape_bem", "reference_axis"))):
        return
    at = np.linspace(0, 1, 21)
    apart = max((np.abs(read_curve(own[k])(at) - read_curve(outer[k])(at)).max() for k in "xyz" if k in own), default=0)
    if apart > 0.005 * read_curve(outer["z"]).values.max():
        notes.warn(f"The structure's own reference_axis, up to {apart:.3g} m from the outer shape's, is not used.")


def _lesser(root: Node, structure: Node, materials: list[Node]) -> dict[str, object]:
    blade, airfoils, control = root["components"]["blade"], root.each("airfoils"), root.find("control")
    tables = [table for airfoil in airfoils for polar in airfoil.each("polars") for table in polar.each("re_sets")]
    return {
        "its beam properties": blade.find("elastic_properties_mb") or structure.find("elastic_properties"),
        "the root's fasteners": structure.find("root"),
        "the materials' thermal expansion, yield strength, fracture angle and values through the thickness": materials,
        "the airfoils' aerodynamic_center, so cm is about the quarter chord": any(
            each.number("aerodynamic_center") not in (None, 0.25) for each in airfoils
        ),
        "the constants of unsteady aerodynamics": any("c_nalpha" in table for table in tables),
        "the controller's gains, rates and limits of torque": control and any(key in control for key in _TUNING),
        "the tower, the drivetrain's inertia and the foundation": root.find("components", "tower"),
        "its gravity": abs((root.number("environment", "gravity") or 9.81) - 9.81) > 0.01,
    }
