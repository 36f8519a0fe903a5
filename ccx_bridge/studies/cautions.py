"""Warnings about results that lie where the shells cannot be trusted."""

from typing import Any

from ..mesh.blade_mesh import BladeMesh
from ..notes import Notes


def warn_if_in_tail(mesh: BladeMesh, places: dict[str, dict[str, Any] | None], notes: Notes) -> None:
    """`places` are named as a sentence would name them."""
    if found := [name for name, place in places.items() if place and mesh.solid_tail[place["element"] - 1]]:
        notes.warn(
            f"The strip that closes the trailing edge holds {' and '.join(found)}. It is narrower than thick there, so "
            "its bending stresses depend on the mesh: check the place with a sub-model of the trailing edge."
        )
