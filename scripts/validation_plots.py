"""Draws the validation page's plots of predicted against measured. It needs matplotlib.

    bladelife verify default-curves dd16-spectra dd16-blocks stiffness-loss box-beams adhesive-lap-shear \\
        adhesive-paris ply-drop-coupons --data DATA --json > measured.json
    python scripts/validation_plots.py docs/images measured.json

The cases may also come in several JSON files.
"""

import json
import sys
from dataclasses import dataclass
from itertools import cycle
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import pyplot
from matplotlib.axes import Axes

Row = dict[str, Any]
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#333333")
MARKERS = "os^Dvx"
LEGEND = {"Wisperx": "WISPERX", "across": "across the fibres", "TN": "type TN", "NT": "type NT"}


@dataclass(frozen=True)
class Panel:
    """The measurements of those checks of `case` whose names start with `prefix`.

    `band` is the range of predicted over measured that is shaded.
    """

    title: str
    quantity: str
    case: str
    prefix: str = ""
    band: tuple[float, float, str] | None = (1 / 3, 3, "factor of 3")
    logarithmic: bool = True


WITHIN_15, WITHIN_20 = (0.85, 1.15, "± 15 %"), (0.8, 1.2, "± 20 %")
FIGURES = {
    "validation-lives.png": [
        Panel("Default curves, from static strengths", "median life (cycles)", "default-curves"),
        Panel("DD16 under spectra", "life (cycles)", "dd16-spectra"),
        Panel("DD16 under repeated blocks", "life (cycles)", "dd16-blocks", "repeated blocks"),
        Panel("DD16 under one block after another", "life (cycles)", "dd16-blocks", "two blocks"),
    ],
    "validation-degradation.png": [
        Panel("DD16's residual strength", "strength (MPa)", "dd16-blocks", "residual", WITHIN_20, logarithmic=False),
        Panel("Stiffness loss of ±45° coupons", "share of the modulus lost", "stiffness-loss", "", None, False),
    ],
    "validation-details.png": [
        Panel("Box beams", "slope or twist (°)", "box-beams", band=WITHIN_15),
        Panel("Ply drops", "strain for the life", "ply-drop-coupons", band=WITHIN_20, logarithmic=False),
        Panel("Adhesive: notched laps", "life (cycles)", "adhesive-lap-shear"),
        Panel("Adhesive: cracked laps", "growth (m per cycle)", "adhesive-paris"),
    ],
}


def measurements(panel: Panel, checks: list[Row]) -> list[Row]:
    own = [check for check in checks if check["case"] == panel.case and check["name"].startswith(panel.prefix)]
    found = [test for check in own for test in check.get("measurements", [])]
    if not found:
        sys.exit(f"the results hold no measurements of {panel.case}")
    return found


def draw(axes: Axes, panel: Panel, tests: list[Row]) -> None:
    groups = np.array([test["group"] for test in tests])
    measured = np.array([test["measured"] for test in tests], float)
    predicted = np.array([test["predicted"] for test in tests], float)
    if np.isnan(predicted).any():
        sys.exit(f"{panel.case} has predictions that are not finite, which a plot would hide")
    low, high = min(measured.min(), predicted.min()), max(measured.max(), predicted.max())
    if panel.logarithmic:
        ends = np.array([low / 2, high * 2])
        axes.set(xscale="log", yscale="log")
    else:
        ends = np.array([min(low, 0), high]) * 1.08
        axes.locator_params(nbins=6)
    axes.plot(ends, ends, color="0.3", linewidth=0.8)
    if panel.band:
        under, over, label = panel.band
        axes.fill_between(ends, under * ends, over * ends, color="0.9", linewidth=0, label=label)
    for group, colour, marker in zip(dict.fromkeys(groups.tolist()), cycle(COLOURS), cycle(MARKERS)):
        own = groups == group
        label = f"{LEGEND.get(group, group)} ({own.sum()})"
        axes.plot(measured[own], predicted[own], marker, color=colour, fillstyle="none", markersize=4.5, label=label)
    axes.set(xlim=ends, ylim=ends, aspect="equal", title=panel.title)
    axes.set(xlabel=f"Measured {panel.quantity}", ylabel=f"Predicted {panel.quantity}")
    axes.legend(fontsize=8, frameon=False, handletextpad=0.4)


def main(folder: str, *results: str) -> None:
    checks = [check for name in results for check in json.loads(Path(name).read_bytes())["checks"]]
    for name, panels in FIGURES.items():
        rows = len(panels) // 2
        figure, grid = pyplot.subplots(rows, 2, figsize=(9.6, 4.7 * rows), layout="constrained")
        for axes, panel in zip(grid.flat, panels, strict=True):
            draw(axes, panel, measurements(panel, checks))
        figure.savefig(Path(folder, name), dpi=100)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
