"""Saying, in a verdict's first line, which doubtful strengths it rests on."""

import re
from dataclasses import replace
from typing import Any

from ..materials.doubts import Doubt, doubted_strengths
from ..materials.material import DIRECTIONS, MODES, MODES_OF_DIRECTION, STRENGTH_KEYS, Material
from ..report.outcome import Outcome
from .wording import in_a_row

MOST_NAMED = 4


def _keys_at(place: dict[str, Any], material: Material) -> set[str]:
    """The strengths that decide a place. Shear takes part in each of Hashin's criteria."""
    if place.get("direction") in DIRECTIONS:
        keys = {STRENGTH_KEYS[mode] for mode in MODES_OF_DIRECTION[DIRECTIONS.index(place["direction"])]}
    else:
        keys = {"S", STRENGTH_KEYS[MODES.index(place["mode"])]} if place.get("mode") in MODES else {"S"}
    return {key.replace("Y", "X") for key in keys} if material.isotropic else keys


def _rested_on(summary: dict[str, Any], materials: list[Material]) -> list[tuple[Material, Doubt]]:
    """A failure rests on the implausible strengths that fail. Any other verdict rests on all that are doubted."""
    doubted = [(material, doubt) for material in materials for doubt in doubted_strengths(material)]
    if summary["passes"] is not False:
        return doubted
    places = [check["place"] for check in summary["checks"] if check["passes"] is False]
    places.append(summary.get("first_failure"))
    return [
        (material, doubt)
        for material, doubt in doubted
        if not doubt.is_missing
        and any(p and p.get("material") == material.name and doubt.key in _keys_at(p, material) for p in places)
    ]


def with_doubts(outcome: Outcome) -> Outcome:
    """Outcomes without checks are left as they are."""
    if "checks" not in outcome.summary or not outcome.blade_map:
        return outcome
    if not (doubted := _rested_on(outcome.summary, outcome.blade_map.mesh.materials)):
        return outcome
    by_material: dict[str, list[str]] = {}
    for material, doubt in sorted(doubted, key=lambda pair: pair[1].is_missing):
        by_material.setdefault(re.sub(r" x [\d.]+, [\d.]+$", "", material.name), []).append(doubt.words)
    named = [f"{name} ({', '.join(dict.fromkeys(words))})" for name, words in by_material.items()]
    listed = in_a_row(named[:MOST_NAMED] + [f"{len(named) - MOST_NAMED} more"] * (len(named) > MOST_NAMED))
    caveat = f"This rests on doubtful strengths of {listed}: give them, or set 'doubtful_values: replace'."
    return replace(outcome, verdict=[f"{outcome.verdict[0]} {caveat}", *outcome.verdict[1:]])
