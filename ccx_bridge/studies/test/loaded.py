"""Each case under its full load: the saddle forces, the moments along the blade, and what they make of the target."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...arrays import Floats
from ...hand_methods.equivalent_load import mean_per_amplitude
from ...report import outcome as show
from ...rig.statics import Beam, Loading, RigPose, bending_moments, pull_direction, saddle_travel
from .cases import Case

MEETS = 0.995  # of the target, which allows for rounded forces
WEIGHT_SHOWS = 2e-3  # the share of the moment from which the weight's part is told


@dataclass(frozen=True)
class LoadedCase:
    """`pose` is the shape under `loading`. A fatigue case also has the shape at the `valley` of its cycle."""

    case: Case
    beam: Beam
    loading: Loading
    pose: RigPose
    valley: RigPose

    def moments(self, spans: Floats, with_weight: bool) -> Floats:
        return bending_moments(self.beam, self.pose, self.loading if with_weight else self.loading.weightless, spans)

    def coverage(self) -> Floats:
        """The moment over the target, where that counts. Weight takes no part in a fatigue cycle."""
        target = self.case.to_meet
        return self.moments(target.spans, not self.case.entry.fatigue) / target.moments if target else np.zeros(0)

    def saddle_rows(self) -> list[dict[str, Any]]:
        rows = []
        for saddle, given in zip(self.loading.saddles, self.case.entry.saddles, strict=True):
            cosine = pull_direction(self.beam, self.pose, self.loading, saddle) @ self.loading.direction
            rows.append(
                {"name": saddle.name, "span_m": saddle.span, "force_n": saddle.force}
                | {"planned": bool(self.case.plan and given.force is None)}
                | {"travel_m": float(saddle_travel(self.beam, self.pose, saddle) @ self.loading.direction)}
                | {"cable_angle_deg": float(np.degrees(np.arccos(np.minimum(cosine, 1)))) if saddle.pulley else None}
            )
        return rows

    def equivalent_rows(self) -> list[dict[str, Any]]:
        """At each span of the spectrum: the equivalent cycle, and the test's damage over the spectrum's."""
        fatigue, target, rows = self.case.entry.fatigue, self.case.target, []
        if not (fatigue and target and self.case.spectra):
            return []
        valleys = bending_moments(self.beam, self.valley, self.loading.at_level(fatigue.R), target.spans)
        peaks = self.moments(target.spans, with_weight=True)
        for spectrum, wanted, peak, valley in zip(self.case.spectra, target.moments, peaks, valleys, strict=True):
            amplitude = wanted * (1 - fatigue.R) / 2
            ratio = spectrum.damage_ratio(fatigue.slope, fatigue.cycles, peak, valley)
            rows.append(
                {
                    "span_m": spectrum.span,
                    "amplitude_nm": amplitude,
                    "mean_nm": amplitude * mean_per_amplitude(fatigue.R),
                }
                | {"service_damage": spectrum.damage(fatigue.slope) if np.isfinite(spectrum.ultimate) else None}
                | {"damage_ratio": float(ratio) if self.loading.saddles and np.isfinite(ratio) else None}
            )
        return rows

    def summary(self) -> dict[str, Any]:
        root, coverage, fatigue = np.zeros(1), self.coverage(), self.case.entry.fatigue
        met = len(coverage) and {
            "met": bool(coverage.min() >= MEETS),
            "lowest": coverage.min(),
            "highest": coverage.max(),
        }
        return {
            "name": self.case.name,
            "saddles": self.saddle_rows(),
            "root_moment_nm": float(self.moments(root, with_weight=False)[0]),
            "root_moment_with_weight_nm": float(self.moments(root, with_weight=True)[0]),
            "target": met or None,
            "fatigue": fatigue
            and {"R": fatigue.R, "cycles": fatigue.cycles, "equivalent_loads": self.equivalent_rows()},
        }

    def spans(self) -> Floats:
        spans = [*self.beam.spans, *(self.case.target.spans if self.case.target else [])]
        return np.unique(np.round(spans, 9))

    def moment_rows(self) -> list[dict[str, Any]]:
        spans, target = self.spans(), self.case.target
        wanted = np.interp(spans, target.spans, target.moments, np.nan, np.nan) if target else np.nan * spans
        columns = zip(spans, self.moments(spans, False), self.moments(spans, True), wanted, strict=True)
        names = ("span_m", "saddle_moment_nm", "moment_with_weight_nm", "target_moment_nm")
        return [{"case": self.case.name, **dict(zip(names, row, strict=True))} for row in columns]

    def moment_series(self) -> dict[str, tuple[Floats, Floats]]:
        """In N·m."""
        spans, target = self.spans(), self.case.target
        applied, total = self.moments(spans, False), self.moments(spans, True)
        series = {"from the saddle loads": (spans, applied)} if self.loading.saddles else {}
        if np.abs(total - applied).max() > WEIGHT_SHOWS * np.abs(total).max():
            series["with weight"] = spans, total
        return series | ({"target": (target.spans, target.moments)} if target else {})


def moment_text(moment: float) -> str:
    return f"{show.rounded(moment / 1e3, 4)} kN·m" if abs(moment) >= 1e3 else f"{show.rounded(moment, 4)} N·m"


def _force_text(force: float) -> str:
    return f"{show.rounded(force / 1e3, 4)} kN" if abs(force) >= 1e3 else f"{show.rounded(force, 4)} N"


def is_pulled(case: dict[str, Any]) -> bool:
    return any(saddle["force_n"] for saddle in case["saddles"])


def _equivalent_in_words(fatigue: dict[str, Any], load: dict[str, Any]) -> str:
    mean = f" about a mean of {moment_text(load['mean_nm'])}" * bool(load["mean_nm"])
    words = (
        f"at {load['span_m']:.4g} m, {fatigue['cycles']:,.0f} cycles at R = {fatigue['R']:g} do the spectrum's damage "
        f"with an amplitude of {moment_text(load['amplitude_nm'])}{mean}."
    )
    ratio = load["damage_ratio"]
    return words if ratio is None else f"{words} The saddles do {show.rounded(100 * ratio)} % of that damage."


def case_sentences(case: dict[str, Any]) -> list[str]:
    """From a case's summary."""
    name, target, fatigue, lines = case["name"], case["target"], case["fatigue"], []
    if fatigue and (loads := fatigue["equivalent_loads"]):
        lines.append(f"{name}: {_equivalent_in_words(fatigue, loads[0])}")
    if planned := [f"{_force_text(s['force_n'])} at {s['span_m']:.4g} m" for s in case["saddles"] if s["planned"]]:
        lines.append(f"{name}: pull {'to peaks of' if fatigue else 'with'} {', '.join(planned)}.")
    applied, total = case["root_moment_nm"], case["root_moment_with_weight_nm"]
    weighed = f", or {moment_text(total)} with the weight" * (abs(total - applied) > WEIGHT_SHOWS * abs(total))
    parts = [f"the saddles give {moment_text(applied)} at the root{weighed}"] * is_pulled(case)
    if "tip_deflection_m" in case:
        parts.append(f"the tip deflects {case['tip_deflection_m']:.4g} m and twists {case['tip_twist_deg']:.3g}°")
    if target:
        shares = " to ".join(dict.fromkeys(f"{100 * target[key]:.1f}" for key in ("lowest", "highest")))
        parts.append(f"the target is {'met' if target['met'] else 'not met'} ({shares} % of it)")
    if (worst := case.get("failure_index")) and worst["index"] > 1:
        parts.append(f"plies fail (Hashin index {worst['index']:.3g}, {show.in_words(worst)})")
    return lines + [f"{name}: {'; '.join(parts)}."] * bool(parts)
