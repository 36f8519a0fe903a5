"""Recorded loads: their readers, their equivalent ranges, what is filled in between gauges, and a life from them."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ..blade.reading import load_blade
from ..loads.cycles import Cycles
from ..loads.recorded.channel_names import find_gauges, find_pitch
from ..loads.recorded.gauges import filled_in, gauge_loads
from ..loads.recorded.reading import read_series
from ..loads.recorded.series import INVALID, Series
from ..mesh.mesher import mesh_blade
from ..notes import Notes
from .check import Bench, Comparison, above, below, case, long_case, near, stated
from .data_files import checksums_under
from .models import study_summary

NREL5MW = "blades/v2/nrel5mw.yaml"
PUBLISHED = {"flap": ("RootMyc1", 4717.6), "edge": ("RootMxc1", 6160.2)}  # kN·m, by the rainflow package
# The file gives these fabrics 54 MPa, with which they fail in the first minute. These are the strengths of the triax
# of IEA 15 MW, and of the biax in examples/iea15-life.yaml.
MENDED = {
    "glassTri": {"Xt": 396e6, "Xc": 449e6, "Yt": 76e6, "Yc": 175e6},
    "glassDB": {"Xt": 177.6e6, "Xc": 166.5e6, "Yt": 177.6e6, "Yc": 166.5e6},
}


def _read(bench: Bench, name: str) -> Series:
    return read_series(bench.data_file(f"loads/{name}"), Notes())


@case
def recorded_files(bench: Bench) -> Iterator[Comparison]:
    """Every public result file reads, text and binary twins agree, and Test1.outb has its equivalent ranges."""
    files = [read_series(bench.data_file(name), Notes()) for name in checksums_under("loads")]
    values = [series.values(channel) for series in files for channel in series.channels if channel.unit != INVALID]
    yield above(f"files read, with {len(values)} channels", len(files), 14)
    for text, binary in (("AOC_WSt.out", "AOC_WSt.outb"), ("HAWC2_out_ascii.sel", "HAWC2_out_bin.dat")):
        first, second = (np.array([c.read() for c in _read(bench, name).channels]) for name in (text, binary))
        miss = np.abs(first - second).max(axis=1) / np.abs(second).max(axis=1).clip(1e-9)
        yield below(f"{text} against its binary twin, worst channel", miss.max(), 5e-4)  # four digits in the text
    series = _read(bench, "Test1.outb")
    for name, published in PUBLISHED.values():
        found = Cycles.of(series.values(series.channel(name))).damage_equivalent_load(10, series.duration or 0)
        yield near(f"{name}: equivalent range (kN·m)", found, published, 0.005)


@case
def between_gauges(bench: Bench) -> Iterator[Comparison]:
    """NREL 5 MW: moments filled in from the root alone, against the gauge that FAST recorded at half the span."""
    mesh = mesh_blade(load_blade(str(bench.data_file(NREL5MW)), Notes()), 500)
    shape, notes = mesh.blade.shape, Notes()
    for name in ("Test1.outb", "Test3.outb"):
        series = _read(bench, name)
        gauges, blade = find_gauges(series, None, {1: 30.75}, 61.5, notes)
        loads = gauge_loads(series, gauges, find_pitch(series, blade), shape, notes)
        for part, column in (("flap", 4), ("edge", 3)):
            filled = loads[part, 0] * filled_in(mesh, ((part, 0),), np.array([30.75]))[0, 0, column]
            ours, theirs = (Cycles.of(each).damage_equivalent_load(10, 600) for each in (filled, loads[part, 30.75]))
            yield near(f"{name}: equivalent {part} range", ours, theirs, 0.25)


def _life(bench: Bench, model: str) -> Iterator[Comparison]:
    files = [{"path": str(bench.data_file("loads/Test1.outb").resolve()), "hours": 8766}]
    keys: dict[str, Any] = {
        "blade": str(bench.data_file(NREL5MW).resolve()),
        "mesh": {"elements": 500},
        "blocks": {"longest": 10},
    }
    keys["materials"] = MENDED
    summary = study_summary(bench, analysis="life", model=model, recorded={"files": files, "spans": [30.75]}, **keys)
    for name, (_, published) in PUBLISHED.items():
        yield near(
            f"root {name} moment on the model (kN·m)", summary["root_equivalent_range_nm"][name] / 1e3, published, 0.005
        )
    place = summary["max_miner_place"]
    yield stated(f"largest Miner sum, in {place['material']} at {place['span_m']:.3g} m", summary["max_miner_damage"])
    yield stated("years lived", summary["history"][-1]["years"])


@long_case
def recorded_life(bench: Bench) -> Iterator[Comparison]:
    """A life of the NREL 5 MW blade from Test1.outb, as shells and as a beam: the model carries the file's loads."""
    for model in ("shell", "beam"):
        for check in _life(bench, model):
            yield replace(check, name=f"{model}: {check.name}")
