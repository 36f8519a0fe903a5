"""From the runs' summaries to one table, the spread of their figures, and the report's charts."""

import json
from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import InputError
from ..files.units import quantity
from ..notes import Notes
from ..report.outcome import Chart, Outcome, Table, as_columns, rounded
from ..report.tables import heading
from .distributions import unit_of
from .entries import BatchEntry
from .key_paths import found_at, key_path_of
from .plan import PlannedRun
from .spread import PERCENTILES, Spread

LIVES = ("first_failure_years", "collapse_years")
USUAL = (*LIVES, "max_miner_damage", "history[-1].flap_stiffness", "modes[1].frequency_hz")
LABELS = {"max_miner_damage": "Largest Miner sum", "max_design_miner_damage": "Largest design Miner sum"}
LABELS |= {
    "history[-1].flap_stiffness": "Last flap stiffness over the new one",
    "modes[1].frequency_hz": "First frequency (Hz)",
}
UNSPREAD = ("format", "elements", "years", "stiffness_updates", "load_updates", "unit_load_cases")
MOST_FIGURES, MOST_WARNINGS, MOST_CURVES = 4, 15, 12


@dataclass(frozen=True)
class RunResult:
    """`summary` is None if the run failed."""

    run: PlannedRun
    summary: dict[str, Any] | None
    exit_status: int
    error: str

    @property
    def folder(self) -> str:
        return f"{'runs' if self.summary else 'failed'}/{self.run.name}"

    @property
    def changes(self) -> dict[str, Any]:
        return self.run.chosen | self.run.drawn

    def figures(self, asked: list[str]) -> dict[str, Any]:
        """Those that were asked for, the usual ones, and every other plain number of its summary."""
        found = {}
        for key in (*asked, *USUAL, *(self.summary or ())):
            with suppress(InputError):
                value = found_at(self.summary, key_path_of(key))
                if key != "format" and (_is_number(value) or (value is None and key in (*asked, *LIVES))):
                    found[key] = value
        return found


Done = tuple[RunResult, dict[str, Any]]  # a run that is done, with its figures


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def outcome_of(batch: BatchEntry, results: list[RunResult], notes: Notes) -> Outcome:
    """Its shown tables are for the page alone. The others hold every figure, for the CSV files."""
    done = [(result, result.figures(batch.figures)) for result in results if result.summary]
    shown = _headline(batch, [figures for _, figures in done], notes)
    groups = defaultdict(list)
    differing = _differing([result.run for result in results]) if batch.monte_carlo else []
    for result, figures in done:
        groups[_group(result.run, differing)].append((result, figures))
    spreads = {(group, key): _spread(own, key) for key in shown for group, own in groups.items()}
    spreads = {name: spread for name, spread in spreads.items() if spread.values or spread.beyond}
    spread_rows = [{"group": group, "figure": key, **spread.figures()} for (group, key), spread in spreads.items()]
    rows, failed = [_row(result, batch.figures) for result in results], len(results) - len(done)
    _gather_notes(batch, results, notes)
    ended = f"{len(done)} of {len(results)} runs are done" + (f", and {failed} failed." if failed else ".")
    tables = {"runs": _flat(rows)} | ({"spread": as_columns(spread_rows)} if spread_rows else {})
    printed = {"Runs": _printed_runs(results, shown)}
    printed = ({"Spread": _printed_spreads(spreads)} if spreads else {}) | printed
    first = [(group, key, spread) for (group, key), spread in spreads.items() if key == shown[0]][:MOST_CURVES]
    return Outcome(
        {"done": len(done), "failed": failed, "spread": spread_rows, "runs": rows},
        [ended, *(_in_words(*each) for each in first)],
        {"Runs done": str(len(done)), "Runs failed": str(failed)},
        tables=tables | printed,
        shown={name: name for name in printed},
        charts=[
            chart for key in shown for chart in (*_curves(spreads, key), *_trends(done, bool(batch.monte_carlo), key))
        ],
    )


def _row(result: RunResult, asked: list[str]) -> dict[str, Any]:
    row = {"study": result.run.study, "changes": result.changes, "figures": result.figures(asked)}
    return row | {"exit_status": result.exit_status, "error": result.error, "folder": result.folder}


def _flat(rows: list[dict[str, Any]]) -> dict[str, Any]:
    changes = as_columns([{key: _cell(value) for key, value in row["changes"].items()} for row in rows])
    figures = {
        f"{key} (result)" if key in changes else key: column
        for key, column in as_columns([row["figures"] for row in rows]).items()
    }
    plain = {key: [row[key] for row in rows] for key in ("study", "exit_status", "error", "folder")}
    return {"study": plain["study"], **changes, **figures, **plain}


def _cell(value: Any) -> Any:
    return value if isinstance(value, str) or _is_number(value) else json.dumps(value, default=str, ensure_ascii=False)


def _headline(batch: BatchEntry, figures: list[dict[str, Any]], notes: Notes) -> list[str]:
    """The figures whose spread is given: those asked for, or else the lives and then what differs between runs."""
    columns = as_columns(figures)
    for key in batch.figures:
        if figures and key not in columns:
            notes.warn(f"No run has a number at '{key}' in its summary.")
    varying = [key for key, column in columns.items() if len(set(column) - {None}) > 1 and key not in UNSPREAD]
    usual = list(dict.fromkeys([key for key in LIVES if key in columns] + varying))[:MOST_FIGURES]
    return [key for key in batch.figures if key in columns] or usual


def _differing(runs: list[PlannedRun]) -> list[str]:
    chosen = as_columns([{"study": run.study, **run.chosen} for run in runs])
    return [key for key, column in chosen.items() if len(set(map(_cell, column))) > 1]


def _group(run: PlannedRun, differing: list[str]) -> str:
    """The samples of one study, case and point of the sweep belong together."""
    own = [f"{key} {_cell(value)}" for key, value in run.chosen.items() if key in differing]
    return ", ".join([run.study] * ("study" in differing) + own) or "all runs"


def _spread(own: list[Done], key: str) -> Spread:
    values = [figures[key] for _, figures in own if figures.get(key) is not None]
    return Spread(values, [figures["years"] for _, figures in own if _outlives(figures, key)])


def _outlives(figures: dict[str, Any], key: str) -> bool:
    return key in LIVES and figures.get(key, 0) is None and "years" in figures


def _percentile(spread: Spread, percent: int) -> str:
    return f"beyond {max(spread.beyond):g}" if (value := spread.percentile(percent)) is None else rounded(value, 4)


def _in_words(group: str, key: str, spread: Spread) -> str:
    low, median, high = (_percentile(spread, percent) for percent in PERCENTILES)
    short = f" {len(spread.beyond)} of {len(spread.beyond) + len(spread.values)} runs end without it." * bool(
        spread.beyond
    )
    return f"{_label(key)}, {group}: the median is {median}, the 5 % value {low} and the 95 % value {high}.{short}"


def _label(key: str) -> str:
    text = LABELS.get(key) or heading(key)
    return text if "." in text else text[0].upper() + text[1:]


def _printed_spreads(spreads: dict[tuple[str, str], Spread]) -> Table:
    rows = []
    for (group, key), spread in spreads.items():
        figures = spread.figures()
        rows.append(
            {"figure": _label(key), "group": group}
            | {name: figures[name] for name in ("runs", "not_reached", "least")}
            | {f"{percent} %": _percentile(spread, percent) for percent in PERCENTILES}
            | {"greatest": figures["greatest"], "mean": figures["mean"], "standard deviation": figures["std"]}
        )
    return as_columns(rows)


def _printed_runs(results: list[RunResult], shown: list[str]) -> Table:
    rows = []
    for result in results:
        figures = result.figures(shown)
        endless = {key: f"beyond {figures['years']:g}" for key in LIVES if _outlives(figures, key)}
        rows.append({_label(key): endless.get(key, figures.get(key)) for key in shown})
    changes = as_columns([{key: _cell(value) for key, value in result.changes.items()} for result in results])
    errors = {"error": [result.error for result in results]} if any(result.error for result in results) else {}
    studies, folders = [result.run.study for result in results], [result.folder for result in results]
    return {"study": studies, **changes, **as_columns(rows), **errors, "folder": folders}


def _is_wide(values: Any) -> bool:
    return bool(len(values) and min(values) > 0 and max(values) > 100 * min(values))


def _curves(spreads: dict[tuple[str, str], Spread], key: str) -> list[Chart]:
    own = {group: spread for (group, figure), spread in spreads.items() if figure == key and spread.values}
    series = {}
    for group, spread in list(own.items())[:MOST_CURVES]:
        values, shares = spread.shares()
        series[group] = np.repeat(values, 2), 100 * np.repeat([0, *shares], 2)[1:-1]
    is_wide = _is_wide([value for spread in own.values() for value in spread.values])
    style: Any = "lines+markers" if all(len(spread.values) <= 30 for spread in own.values()) else "lines"
    chart = Chart(f"{_label(key)}: spread", _label(key), "Runs at or under it (%)", series, style=style, log_x=is_wide)
    return [chart] if series else []


def _trends(done: list[Done], is_sampled: bool, key: str) -> list[Chart]:
    """The figure against each key that took several numbers. A series holds the runs that differ in that key, or in
    their sample, alone."""
    charts, differing = [], _differing([result.run for result, _ in done])
    for changed in dict.fromkeys(name for result, _ in done for name in result.changes):
        own = [(r, r.changes[changed], f[key]) for r, f in done if changed in r.changes and f.get(key) is not None]
        if len({str(x) for _, x, _ in own}) < 2 or changed.endswith("seed"):
            continue
        others, unit = [name for name in differing if name != changed], unit_of(own[0][1])
        points = defaultdict(list)
        try:
            for result, x, y in own:
                points[_group(result.run, others)].append((quantity(x, unit), y))
        except ValueError:  # its values are no numbers
            continue
        series = {group: tuple(np.transpose(sorted(pairs))) for group, pairs in list(points.items())[:MOST_CURVES]}
        axes = f"{changed} ({unit})" if unit else changed, _label(key)
        style: Any = "markers" if is_sampled else "lines+markers"
        charts.append(Chart(f"{_label(key)} by {changed}", *axes, series, _is_wide([y for *_, y in own]), style))
    return charts


def _gather_notes(batch: BatchEntry, results: list[RunResult], notes: Notes) -> None:
    summaries = [result.summary for result in results if result.summary]
    if summaries and len(summaries) < len(results):
        notes.warn("The runs that failed are left out of the spread, which may bias it.")
    for error, count in Counter(result.error for result in results if not result.summary).most_common(MOST_WARNINGS):
        notes.warn(f"{count} failed with: {error}")
    for text, count in Counter(text for summary in summaries for text in summary["warnings"]).most_common(
        MOST_WARNINGS
    ):
        notes.warn(f"In {count} of {len(summaries)} runs: {text}")
    if sampled := batch.monte_carlo:
        notes.assume(f"{sampled.samples} samples with the seed {sampled.seed}. The keys are drawn independently.")
        if sampled.samples < 20:
            notes.warn("With fewer than 20 samples, the 5 % and 95 % values are just the least and the greatest.")
    else:
        notes.assume("Every run counts alike in the spread, which is therefore no probability.")
    if any(LIVES[0] in summary for summary in summaries):
        notes.assume(
            "A life that ends without failure or collapse counts as longer than its years, after Kaplan and Meier."
        )
    for text, count in Counter(text for summary in summaries for text in summary["assumptions"]).items():
        if count == len(summaries):
            notes.assume(text)
    notes.assume("Assumptions that differ between runs are in each run's own summary.")
