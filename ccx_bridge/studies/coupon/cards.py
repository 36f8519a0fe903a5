"""The cards that a coupon study writes, checked as the studies that read them will."""

from dataclasses import replace
from typing import Any

from ...coupons.scatter import Sample
from ...errors import InputError, located
from ...files.schema import validate
from ...materials import entry, interface
from ...materials.audit import audited
from ...materials.defaults import warn_of_missing_fatigue
from ...notes import Notes
from ..findings import Finding, for_json
from ..screening.programs import CARD_FORMAT as CURVE_FORMAT
from .draft import CARD_UNITS, RESISTANCES, Draft, as_material, in_words, usual_unit

DIGITS = 6
WIDE_SCATTER = 0.15


def finished_cards(draft: Draft, source: str) -> dict[str, dict[str, Any]]:
    """The contents of each file, by its stem."""
    cards: dict[str, dict[str, Any]] = {}
    for name, card in draft.cards.items():
        if not card.is_filled:
            continue
        values = _rounded(for_json(card.values(draft.bound)))
        values["source"] = "; ".join(filter(None, [source, card.given.get("source")]))
        if replaced := [key for key in card.samples if key in card.given]:
            draft.notes.assume(f"{name}: the measured {', '.join(replaced)} replace the given.")
        if kept := [key for key in card.given if key not in card.samples and key != "source"]:
            draft.notes.assume(
                f"{name}: given, not measured: {', '.join(f'from {values[k]}' if k == 'from' else k for k in kept)}."
            )
        with located(f"the {name} card"):
            if name != "interface":
                _check_material(name, values, draft.notes)
                cards[name] = {"format": entry.CARD_FORMAT, "material": values}
            elif "GIc" in values:
                unsourced = validate(interface.InterfaceEntry, values | {"source": None}, None)
                interface.read_interface(unsourced, draft.folder, draft.notes)
                cards[name] = {"format": interface.CARD_FORMAT, "interface": values}
            else:
                draft.notes.warn(
                    "No interface card is written, as it needs GIc: add a dcb test, or give interface.GIc."
                )
    if draft.mn_curve:
        cards["curve"] = {"format": CURVE_FORMAT, "curve": _rounded(draft.mn_curve) | {"source": source}}
    return cards


def _check_material(name: str, values: dict[str, Any], notes: Notes) -> None:
    validate(entry.MaterialEntry, values, None)
    if {"G", "nu"} & values.keys() and not {"E", "from"} & values.keys():
        notes.warn(f"The {name} card has no E, so it must be laid over an isotropic material. Give it under '{name}'.")
        return
    try:
        warn_of_missing_fatigue(audited(replace(as_material(values), name=name), notes), notes)
    except InputError as error:
        if not str(error).endswith("is missing"):
            raise
        missing = str(error).split()[-3]
        notes.warn(
            f"The {name} card has no {missing}, so it must be laid over a material that has it. For it to stand "
            f"alone, give what is missing, or 'from', under '{name}'."
        )


def _rounded(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _rounded(part) for key, part in value.items()}
    if isinstance(value, list):
        return [_rounded(part) for part in value]
    return float(f"{value:.{DIGITS}g}") if isinstance(value, float) else value


def with_units(value: Any, key: str = "") -> Any:
    """A card as people read it, with its stresses in MPa and GPa."""
    if isinstance(value, dict):
        return {name: with_units(part, name) for name, part in value.items()}
    if isinstance(value, list):
        return [with_units(part) for part in value]
    card_key = "Xt" if key == "strength" else key  # that of an S-N curve
    return in_words(card_key, value, DIGITS) if CARD_UNITS.get(card_key) == "Pa" else value


def properties(draft: Draft) -> tuple[list[dict[str, Any]], Finding]:
    """The statistics of everything measured: in SI units, and as a table to read."""
    exact, shown = [], []
    for name, card in draft.cards.items():
        for key, sample in card.samples.items():
            figures, variation = _figures(key, sample, draft), sample.standard_deviation / sample.mean
            exact.append({"card": name, "key": key, "count": sample.count} | figures)
            unit, size = usual_unit(key, sample.mean)
            mean, deviation, characteristic, bound = (value and value / size for value in figures.values())
            shown.append(
                {"card": name, "property": key.replace("_", " "), "specimens": sample.count, "unit": unit, "mean": mean}
                | {"standard_deviation": deviation, "variation_%": deviation and round(100 * variation, 1)}
                | {"characteristic_value": characteristic, "tolerance_bound": bound}
            )
            if variation > WIDE_SCATTER:
                draft.notes.warn(f"{name}: {key} scatters by {100 * variation:.0f} %. Look for a faulty specimen.")
    return exact, Finding("Measured properties", "", rows=shown)


def _figures(key: str, sample: Sample, draft: Draft) -> dict[str, float | None]:
    bounds = {
        "characteristic": sample.characteristic(draft.wanted),
        "tolerance_bound": sample.tolerance_bound(draft.wanted),
    }
    return {"mean": sample.mean, "deviation": sample.standard_deviation if sample.count > 1 else None} | (
        bounds if key in RESISTANCES else dict.fromkeys(bounds)
    )
