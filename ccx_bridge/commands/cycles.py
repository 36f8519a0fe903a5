"""The rainflow count of one channel of a recorded file."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..files.headings import conversion, is_unit
from ..files.inputs import recording, refuse_input
from ..files.writing import write_csv, write_text
from ..loads.cycles import Cycles, closed
from ..loads.recorded.reading import read_series
from ..notes import Notes

SLOPES = (3, 4, 6, 8, 10, 12, 14)
CLASSES = 16
MOST_DRAWN = 20_000


@dataclass(frozen=True)
class Counting:
    """`reference` is the number of equivalent cycles, and `threshold` the least range that counts.

    With an `ultimate` load, the equivalent ranges are those about `mean`."""

    slope: float
    skip: float
    full_residue: bool
    threshold: float
    reference: float | None
    ultimate: float | None = None
    mean: float | None = None

    def corrected(self, cycles: Cycles) -> Cycles:
        return cycles.about(self.mean or 0.0, self.ultimate) if self.ultimate else cycles


@recording()
def cycles(
    path: Path, name: str | None, how: Counting, plot: Path | None, table: Path | None, sheet: str | None = None
) -> dict[str, Any]:
    _check(path, how, plot, table)
    series = read_series(path, notes := Notes(), sheet).after(how.skip)
    for written in filter(None, (table, plot)):
        refuse_input(written)
    channel = series.chosen(name, "choose a channel with --channel")
    values = series.values(channel)
    _warn_of_unit(channel.name, channel.unit, notes)
    every = Cycles.of(closed(values) if how.full_residue else values)
    kept = every.only(every.ranges >= how.threshold)
    if not (reference := how.reference or series.duration):
        reference = float(every.counts.sum()) or 1.0
        notes.guess(f"The file has no time, so the equivalent range is for its own {reference:g} cycles, not for 1 Hz.")
    if how.ultimate and (peak := float(np.abs(values).max())) >= how.ultimate:
        raise InputError(f"{path}: '{channel.name}' reaches {peak:.5g}, so --ultimate must be more, in the file's unit")
    whole, equivalent = (how.corrected(each).damage_equivalent_load(how.slope, reference) for each in (every, kept))
    counts, edges = np.histogram(kept.ranges, CLASSES, (0, float(np.ptp(values)) or 1.0), weights=kept.counts)
    result = {
        "channel": str(channel),
        "unit": channel.unit,
        "equivalent_range": equivalent,
        "slope": how.slope,
        "reference_cycles": reference,
        "duration_s": series.duration,
        "residue": "full" if how.full_residue else "half",
        "cycles": float(kept.counts.sum()),
        "dropped_cycles": float(every.counts.sum() - kept.counts.sum()),
        "dropped_damage_share": 1 - (equivalent / whole) ** how.slope if whole else 0.0,
        **{key: float(getattr(values, key)()) for key in ("min", "mean", "max")},
        "equivalent_ranges": {
            str(slope): how.corrected(kept).damage_equivalent_load(slope, reference) for slope in SLOPES
        },
        "histogram": [{"from": edges[k], "to": edges[k + 1], "cycles": count} for k, count in enumerate(counts)],
    }
    if how.ultimate:
        plain = kept.damage_equivalent_load(how.slope, reference)
        result["mean_correction"] = {"ultimate": how.ultimate, "mean": how.mean or 0.0, "uncorrected_range": plain}
    if table:
        unit = f" [{channel.unit}]" if channel.unit else ""
        write_csv(table, {f"range{unit}": kept.ranges, f"mean{unit}": kept.means, "count": kept.counts})
    if plot:
        time = None if series.time is None else series.time[series.skipped :]
        write_text(plot, _page(path, result, time, values, kept, notes))
    return result | vars(notes)


def _check(path: Path, how: Counting, plot: Path | None, table: Path | None) -> None:
    positive = np.array([how.slope, 1 if how.reference is None else how.reference])
    if not (
        np.isfinite([*positive, how.skip, how.threshold]).all() and positive.min() > 0 <= min(how.skip, how.threshold)
    ):
        raise InputError(
            "--slope and --reference must be above zero, --skip and --threshold zero or more, and all finite"
        )
    if how.mean is not None and how.ultimate is None:
        raise InputError("--mean needs --ultimate, the load by which the means are corrected")
    if how.ultimate is not None and not abs(how.mean or 0) < how.ultimate < np.inf:
        raise InputError("--ultimate must be finite, above zero, and more than the size of --mean")
    if plot and plot.suffix.lower() != ".html":
        raise InputError(f"{plot}: the plots are a page, so end its name with .html")
    if table and table.exists() and path.exists() and table.samefile(path):
        raise InputError(f"{table}: this is the recorded file itself, so choose another name")


def _warn_of_unit(name: str, unit: str | None, notes: Notes) -> None:
    try:
        if unit and not is_unit(unit):
            conversion(unit, "")
    except ValueError as error:
        if "not a unit" in str(error):
            notes.warn(f"The unit '{unit}' of '{name}' is unknown. The figures are in that unit, whatever it is.")


def headline(result: dict[str, Any]) -> list[str]:
    at = "1 Hz" if result["reference_cycles"] == result["duration_s"] else f"{result['reference_cycles']:g} cycles"
    unit = f" {result['unit']}" if result["unit"] else ""
    lines = [
        f"{result['channel']}: from {result['min']:.5g} to {result['max']:.5g}{unit}, mean {result['mean']:.5g}.",
        f"{result['cycles']:g} cycles, with the residue as {result['residue']} cycles.",
        f"Equivalent range at {at} and slope {result['slope']:g}: {result['equivalent_range']:.5g}{unit}.",
    ]
    if correction := result.get("mean_correction"):
        lines.append(
            "That is about a mean of {mean:g}, by Goodman's rule with an ultimate load of {ultimate:g}. Without that "
            "correction it is {uncorrected_range:.5g}.".format(**correction)
        )
    if result["dropped_cycles"]:
        share = 100 * result["dropped_damage_share"]
        lines.append(f"The threshold drops {result['dropped_cycles']:g} cycles, and {share:.3g} % of the damage.")
    return lines


def _page(path: Path, result: dict[str, Any], time: Floats | None, values: Floats, kept: Cycles, notes: Notes) -> str:
    from ..report.outcome import Chart, Outcome, as_columns
    from ..report.page import render

    unit, order = result["unit"] or "", np.argsort(-kept.ranges)
    clock, shown = np.arange(len(values)) if time is None else time, slice(None, None, len(values) // MOST_DRAWN + 1)
    drawn = kept.ranges[order][:MOST_DRAWN]
    by_slope = (SLOPES, list(result["equivalent_ranges"].values()))
    charts = [
        Chart("Series", "Row" if time is None else "Time (s)", unit, {"series": (clock[shown], values[shown])}),
        Chart(
            "Spectrum",
            "Cycles that are as large",
            f"Range {unit}",
            {"spectrum": (np.cumsum(kept.counts[order])[:MOST_DRAWN], drawn)},
            log_x=True,
        ),
        Chart(
            "Cycles",
            f"Mean {unit}",
            f"Range {unit}",
            {"cycles": (kept.means[order][:MOST_DRAWN], drawn)},
            style="markers",
        ),
        Chart("Equivalent range", "Slope", unit, {"equivalent range": by_slope}, style="lines+markers"),
    ]
    tables = {"histogram": as_columns(result["histogram"])}
    outcome = Outcome({}, headline(result), tables=tables, shown={"histogram": "Cycles by range"}, charts=charts)
    return render(f"Cycles of {path.name}", outcome, notes, [])
