"""What the workbench draws of a study on its blade: loads, saddles, sensors, debonds and a sub-model's place."""

from collections.abc import Iterator
from typing import Any, TypeVar

import numpy as np
from pydantic import BaseModel, ValidationError

from ..rig.statics import across
from ..studies.applied_loads import DistributedLoad, PointLoad, Pressure
from ..studies.bond_lines import DebondEntry
from ..studies.submodel.keys import PlaceEntry
from ..studies.test.settings import CaseEntry, RecordRow, SaddleEntry

Model = TypeVar("Model", bound=BaseModel)


def marks_of(data: dict[str, Any], length: float) -> Iterator[dict[str, Any]]:
    """Of a study's nested keys, in SI units. A row that is not yet whole has none."""
    loads = [*_listed(data, "loads"), *_listed(data.get("ultimate"), "loads")]
    for load in _rows(PointLoad, loads):
        yield _arrow(
            length if load.span is None else load.span, load.force, f"{np.linalg.norm(load.force) / 1e3:.3g} kN"
        )
    for line in _rows(DistributedLoad, loads):
        yield from (_arrow(span, line.force, "") for span in _along(line.span or (0, length)))
    for pressure in _rows(Pressure, loads):
        for side in ("suction", "pressure") if pressure.side == "both" else (pressure.side,):
            way = np.sign(pressure.value) * np.array([-1 if side == "suction" else 1, 0, 0])
            yield from (_arrow(span, way, "") for span in _along(pressure.span or (0, length)))
    for case in _listed(data, "cases"):
        bare = [{"direction": case.get("direction")}] if isinstance(case, dict) else []
        angle = next((own.direction for own in _rows(CaseEntry, bare)), np.nan)
        for saddle in _rows(SaddleEntry, _listed(case, "saddles")):
            way, text = np.nan_to_num(across(angle)), f"{(saddle.force or 0) / 1e3:.3g} kN"
            yield {"kind": "saddle", "span": saddle.span}
            yield _arrow(saddle.span, way, text * bool(saddle.force))
    for owner in (data, *_listed(data, "cases")):
        for row in _rows(RecordRow, _listed(owner, "measurements")):
            yield from _spot(row.span, row.side, row.chord, row.sensor or "sensor")
    for owner in (data.get("bonds"), data.get("inspection")):
        yield from (
            {"kind": "debond"} | debond.model_dump() for debond in _rows(DebondEntry, _listed(owner, "debonds"))
        )
    for place in _rows(PlaceEntry, [data.get("place")]):
        yield from _spot(place.span, place.side, place.chord, "sub-model")


def _along(stretch: tuple[float, float]) -> list[float]:
    return np.linspace(stretch[0], stretch[1], 7).tolist()


def _listed(section: Any, key: str) -> list[Any]:
    value = section.get(key) if isinstance(section, dict) else None
    return value if isinstance(value, list) else []


def _rows(model: type[Model], rows: list[Any]) -> Iterator[Model]:
    for row in rows:
        try:
            yield model.model_validate(row)
        except ValidationError:
            continue


def _arrow(span: float, way: Any, text: str) -> dict[str, Any]:
    return {"kind": "arrow", "span": span, "way": (np.array(way) / (np.linalg.norm(way) or 1)).tolist(), "text": text}


def _spot(span: float | None, side: str | None, chord: float | None, text: str) -> list[dict[str, Any]]:
    return [] if span is None else [{"kind": "spot", "span": span, "side": side, "chord": chord, "text": text}]
