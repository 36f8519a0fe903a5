"""Warnings about results that depend on the mesh or on the length of the blocks."""

from typing import Any

from ..damage.structure import STIFFNESSES
from ..mesh.blade_mesh import BladeMesh
from ..notes import Notes

SPREADING_LOSS = 0.01  # of a stiffness


def warn_if_in_tail(mesh: BladeMesh, places: dict[str, dict[str, Any] | None], notes: Notes) -> None:
    """`places` are named as a sentence would name them."""
    if found := [name for name, place in places.items() if place and mesh.solid_tail[place["element"] - 1]]:
        notes.warn(
            f"The strip that closes the trailing edge holds {' and '.join(found)}. It is narrower than thick there, so "
            "its bending stresses depend on the mesh: check the place with a sub-model of the trailing edge."
        )


def warn_if_failures_spread(history: list[dict[str, float]], notes: Notes) -> None:
    """What fails as soon as the new blade is loaded owes nothing to the blocks."""
    first, last = history[0], history[-1]
    lost = {name: first[f"{name}_stiffness"] - last[f"{name}_stiffness"] for name in STIFFNESSES}
    worst = max(lost, key=lost.__getitem__)
    if last["failed_fraction"] > first["failed_fraction"] and lost[worst] > SPREADING_LOSS:
        notes.warn(
            f"Failures spread, and ageing took {100 * lost[worst]:.3g} % of the {worst} stiffness. Long blocks delay "
            "that, which is not on the safe side: run again with half of blocks.longest and blocks.stiffness_change, "
            "and on a finer mesh."
        )
