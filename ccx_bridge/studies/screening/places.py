"""Places in a laminate under GL's simplified spectrum: their lives, and what would explain a failure."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from ...arrays import Floats
from ...errors import InputError
from ...files.schema import Entry, Listed
from ...files.units import Fraction, Length, NotNegative, Positive, PositiveNumber, PositiveStress, Strength, Years
from ...hand_methods import gl_spectrum as gl
from ...notes import Notes
from ...report.outcome import Chart, rounded
from ..findings import Finding
from ..unit_checks import SmallDistance, Thickness, WorkingStress
from ..wording import counted, duration

Factors = Annotated[list[PositiveNumber], Listed, Field(min_length=1, max_length=2)]
LONGEST_SHOWN = 1e13  # cycles


class LayerEntry(Entry):
    name: str | None = None
    thickness: Thickness
    strength: Strength
    compression_strength: Strength | None = None


class Step(Entry):
    thin: Thickness | None = None
    thick: Thickness | None = None
    eccentricity: SmallDistance | None = None
    moment_share: Fraction | None = None

    def factors(self, name: str, notes: Notes) -> list[float]:
        """With the moment shared between both laminates, and with all of it in the thinner one."""
        if not self.thin or not (self.thick or self.eccentricity is not None):
            raise InputError("a step needs 'thin', and 'thick' or 'eccentricity'")
        thick = self.thick or self.thin + 2 * (self.eccentricity or 0)
        if thick < self.thin:
            raise InputError("a step's 'thick' cannot be less than its 'thin'")
        offset = (thick - self.thin) / 2 if self.eccentricity is None else self.eccentricity
        if self.eccentricity is None or not self.thick:
            notes.assume(f"{name}: the laminates on both sides of the step share one face.")
        if self.moment_share is None:
            notes.assume(f"{name}: at the least, the step's moment is shared by the cubes of the thicknesses.")
        share = gl.share_by_stiffness(self.thin, thick) if self.moment_share is None else self.moment_share
        return [gl.step_factor(self.thin, offset, part) for part in (share, 1.0)]


class LaminatePlace(Entry):
    name: str | None = None
    stress: WorkingStress | None = None
    span: Annotated[Length, NotNegative] | None = None
    side: Literal["suction", "pressure", "web"] | None = None
    zone: str | None = None
    strength: PositiveStress | None = None
    layers: list[LayerEntry] = Field(default_factory=list)
    compression_strength: PositiveStress | None = None
    strength_ratio: PositiveNumber | None = None
    compression_share: Fraction | None = None
    step: Step | None = None
    step_factor: Factors | None = None
    notch_factor: Factors = Field(default_factory=lambda: [1.0])
    failed_after: Annotated[Years, Positive] | None = None
    failed_after_cycles: PositiveNumber | None = None

    @model_validator(mode="after")
    def _says_each_once(self) -> Self:
        pairs = ("strength", "layers"), ("compression_strength", "strength_ratio"), ("step", "step_factor")
        for first, second in (*pairs, ("failed_after", "failed_after_cycles")):
            if getattr(self, first) and getattr(self, second):
                raise ValueError(f"give either '{first}' or '{second}'")
        if self.stress == 0:
            raise ValueError("the stress cannot be zero")
        if self.span is None and (self.side or self.zone):
            raise ValueError("'side' and 'zone' need a 'span' on the blade")
        return self

    def strengths(self, tension: float | None, compression: float | None) -> tuple[float | None, float | None]:
        """Its own, or else the given ones of the blade."""
        if self.layers:
            thicknesses = np.array([layer.thickness for layer in self.layers])
            pairs = np.array([(layer.strength, layer.compression_strength) for layer in self.layers], float)
            tension, compression = (v if v > 0 else None for v in gl.laminate_strength(pairs, thicknesses).tolist())
        tension = self.strength or tension
        by_ratio = tension / self.strength_ratio if tension and self.strength_ratio else None
        return tension, self.compression_strength or by_ratio or compression


@dataclass(frozen=True)
class ServiceSpectrum:
    """How a laminate is used. `reversed_share` is the share of its life in the sense opposite to its mean stress."""

    spectrum: gl.Spectrum
    years: float
    cycles_per_year: float | None
    reversed_share: float
    load_factor: float

    def compression_share(self, stress: Any) -> Any:
        return np.where(stress < 0, 1 - self.reversed_share, self.reversed_share)

    def in_years(self, cycles: Any) -> Any:
        return cycles / (self.cycles_per_year or np.nan)


def place_result(
    place: LaminatePlace, name: str, on_blade: dict[str, Any], service: ServiceSpectrum, notes: Notes
) -> dict[str, Any]:
    """Pairs run from the milder case to the more severe one. `on_blade` is what the blade has at the place."""
    stress = service.load_factor * place.stress if place.stress else on_blade.get("stress_pa")
    tension, compression = place.strengths(on_blade.get("tension_strength_pa"), on_blade.get("compression_strength_pa"))
    share = (
        float(service.compression_share(stress or 0)) if place.compression_share is None else place.compression_share
    )
    if share < 1 and not tension:
        raise InputError("give 'strength' or 'layers'")
    if share > 0 and not compression:
        raise InputError("work in compression needs 'compression_strength' or 'strength_ratio'")
    strength = float(gl.weighted_strength(tension or 0, compression or 0, share))
    step = place.step and place.step.model_copy(update={} if place.step.thin else on_blade.get("step", {}))
    steps = _pair(step.factors(name, notes) if step else place.step_factor or [1.0])
    result: dict[str, Any] = {"name": name, "stress_pa": stress}
    result |= {"tension_strength_pa": tension, "compression_strength_pa": compression}
    result |= {"compression_share": share, "strength_pa": strength, "step_factor": steps}
    result |= {"notch_factor": _pair(place.notch_factor)}
    if stress:
        local = abs(stress) * steps * result["notch_factor"]
        cycles = service.spectrum.cycles_to_failure(local, strength)
        result |= {"local_stress_pa": local, "life_cycles": cycles, "life_years": service.in_years(cycles)}
        with np.errstate(divide="ignore"):
            result["damage"] = service.years / result["life_years"]
    if place.failed_after and not service.cycles_per_year:
        raise InputError("'failed_after' needs the study's 'cycles_per_year' or 'rpm'")
    if observed := place.failed_after_cycles or (place.failed_after or 0) * (service.cycles_per_year or 0):
        result["failed_after_cycles"] = observed
        result["explaining_stress_pa"] = needed = float(service.spectrum.stress_at_failure(observed, strength))
        if stress:
            result["explaining_notch_factor"] = needed / abs(stress) / steps
    elif not stress:
        raise InputError("give 'stress', a 'span' on the blade, or 'failed_after'")
    return {key: value for key, value in on_blade.items() if key in ("span_m", "side", "zone")} | result


def _pair(values: list[float]) -> Floats:
    return np.array([min(values), max(values)])


def places_finding(results: list[dict[str, Any]], service: ServiceSpectrum) -> Finding:
    rows = []
    for result in results:
        pairs = [key for key, value in result.items() if isinstance(value, np.ndarray)]
        differ = any(result[key][0] != result[key][1] for key in ("step_factor", "notch_factor"))
        for index, case in enumerate(("milder", "more severe") if differ else (None,)):
            row = {"name": result["name"], "case": case} | result | {key: result[key][index] for key in pairs}
            rows.append({key: value for key, value in row.items() if not key.startswith(("tension", "compression"))})
    verdict = "\n".join(line for result in results for line in _in_words(result, service))
    return Finding("Places", verdict, rows=rows, charts=[_chart(results, service)])


def _chart(results: list[dict[str, Any]], service: ServiceSpectrum) -> Chart:
    """Each place's curve, with its predicted and observed lives on it."""
    marked: dict[str, list[tuple[float, float]]] = {"as loaded": [], "observed failure": []}
    for result in results:
        if "life_cycles" in result:
            points = zip(result["life_cycles"], result["local_stress_pa"], strict=True)
            marked["as loaded"] += [point for point in points if 1 <= point[0] <= LONGEST_SHOWN]
        if "failed_after_cycles" in result:
            marked["observed failure"].append((result["failed_after_cycles"], result["explaining_stress_pa"]))
    lives = [1e5, 1e10, *(life for points in marked.values() for life, _ in points)]
    cycles = np.geomspace(min(lives), max(lives), 60)
    series = {r["name"]: (cycles, service.spectrum.stress_at_failure(cycles, r["strength_pa"])) for r in results}
    dots = {f"({name})": tuple(np.transpose(points)) for name, points in marked.items() if points}
    scaled = {name: (x / (service.cycles_per_year or 1), y / 1e6) for name, (x, y) in (series | dots).items()}
    label = "Life (years)" if service.cycles_per_year else "Life (cycles)"
    return Chart("Stress against life", label, "Local mean stress (MPa)", scaled, log_x=True, dots=tuple(dots))


def life_span(cycles: Any, service: ServiceSpectrum) -> str:
    def one(count: float) -> str:
        if count < 1:
            return "less than a cycle"
        return duration(service.in_years(count)) if service.cycles_per_year else counted(count, "cycle")

    return " to ".join(dict.fromkeys(map(one, np.sort(np.ravel(cycles)))))


def life_in_words(cycles: Any, service: ServiceSpectrum) -> str:
    return "fails at once" if np.max(cycles) < 1 else f"lasts {life_span(cycles, service)}"


def _range(values: Floats) -> str:
    return " to ".join(dict.fromkeys(map(rounded, np.sort(values))))


def _in_words(result: dict[str, Any], service: ServiceSpectrum) -> Iterator[str]:
    name, strength = result["name"], f"a strength of {result['strength_pa'] / 1e6:.4g} MPa"
    if "life_cycles" in result:
        stress = f"a local mean stress of {_range(result['local_stress_pa'] / 1e6)} MPa"
        yield f"{name} {life_in_words(result['life_cycles'], service)}, with {stress} and {strength}."
    if needed := result.get("explaining_stress_pa"):
        notch = result.get("explaining_notch_factor")
        closing = f"with {strength}" if notch is None else f"or a notch factor of {_range(notch)}"
        yield (
            f"{name}: its failure after {life_span(result['failed_after_cycles'], service)} needs a local mean stress "
            f"of {needed / 1e6:.3g} MPa, {closing}."
        )
