"""Coupon records reduced to material and interface cards, and coupons predicted from those."""

from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from ...coupons.scatter import Reliability
from ...files.schema import at, validate
from ...files.units import Number
from ...files.writing import write_text
from ...files.yaml_file import to_yaml
from ...materials.entry import MaterialEntry, with_card
from ...materials.interface import InterfaceEntry, read_interface
from ...notes import Notes
from ...report.outcome import Outcome
from ..findings import Finding, combined
from ..folder import ResultsFolder
from ..specimen.entries import NamedMaterial
from ..study import Run, Study
from ..wording import in_a_row
from .cards import finished_cards, properties, with_units
from .constituents import BurnOff, Micromechanics
from .diagrams import diagram_finding
from .draft import RESISTANCES, Card, Draft, as_material, in_words
from .fracture import DcbTest, Enf, Slb
from .heating import DamageRate, SelfHeating
from .lives import MN, SN
from .losses import StiffnessLossTest, StrengthLossTest
from .paris import CrackGrowthTest
from .predictions import Prediction, predicted
from .static import Coupons, Sandwich, Statistics, Values
from .tables import for_reading

Static = Coupons | Sandwich | Values | Statistics | BurnOff | Micromechanics
Fatigue = SN | MN | StrengthLossTest | StiffnessLossTest | SelfHeating | DamageRate
AnyTest = Annotated[Static | Fatigue | DcbTest | Enf | Slb | CrackGrowthTest, Field(discriminator="type")]
Probability = Annotated[Number, Field(ge=0.5, le=0.9999)]
HEADLINES = ("E1", "E2", "E", "G12", "G", *RESISTANCES)


class Settings(Study):
    tests: list[AnyTest] = Field(default_factory=list)
    predict: list[Prediction] = Field(default_factory=list)
    material: NamedMaterial | None = None
    core: NamedMaterial | None = None
    interface: dict[str, Any] | str = Field(default_factory=dict)
    basis: Literal["mean", "characteristic"] = "mean"
    survival: Probability = 0.95
    confidence: Probability = 0.95
    life_model: Literal["curves", "goodman", "harris"] = "curves"

    @model_validator(mode="after")
    def _bound_exists(self) -> Self:
        if not (self.tests or self.predict):
            raise ValueError("give 'tests' to reduce, or coupons to 'predict'")
        if self.basis == "characteristic" and self.life_model == "goodman":
            raise ValueError("Goodman's one slope cannot hold a survival bound: use the life_model curves or harris")
        return self


def analyse(study: Settings, run: Run, results: ResultsFolder) -> Outcome:
    draft, names = _draft(study, run), _numbered([test.title() for test in study.tests])
    found: dict[int, Finding] = {}
    for done, index in enumerate(sorted(range(len(names)), key=lambda index: study.tests[index].stage)):
        run.progress(names[index], 0.9 * done / len(names))
        with at(run.path, "tests", index):
            found[index] = study.tests[index].reduce(draft, names[index])
    tests = [found[index] for index in range(len(names))]
    with at(run.path, "tests"):
        diagrams = [diagram_finding(directions, series, draft) for directions, series in draft.lives.items()]
        cards = finished_cards(draft, f"{study.title or run.path.name}, {study.basis} values")
    predictions = []
    for index, name in enumerate(_numbered([entry.title() for entry in study.predict])):
        run.progress(name, 0.9)
        with at(run.path, "predict", index):
            predictions.append(predicted(study.predict[index], draft, name))
    measured, table = properties(draft)
    folder = results.begin()
    for name, content in cards.items():
        write_text(folder / f"{name}.yaml", to_yaml(with_units(content), compact=False))
    files = in_a_row([f"{name}.yaml" for name in cards])
    opening = f"The {study.basis} values are written to {files}, for other studies to use."
    opening += " The results below are means." * draft.characteristic
    values = {name: next(part for key, part in content.items() if key != "format") for name, content in cards.items()}
    summary = {"basis": study.basis, "cards": values, "properties": measured}
    summary["tests"] = [{"name": f.name, "type": t.type} | _entry(f) for t, f in zip(study.tests, tests, strict=True)]
    summary["diagrams"] = [_entry(finding) for finding in diagrams]
    summary["predictions"] = [{"name": finding.name} | _entry(finding) for finding in predictions]
    findings = [replace(table, verdict=opening if cards else ""), *map(for_reading, [*tests, *diagrams, *predictions])]
    return combined(findings, summary, _figures(values, draft))


def _figures(values: dict[str, dict[str, Any]], draft: Draft) -> dict[str, str]:
    """The main values on the cards, but for those that were only given."""
    figures = {}
    for name, card in draft.cards.items():
        for key in HEADLINES:
            if key in values.get(name, ()) and (key in card.samples or key not in card.given):
                bound = draft.characteristic and key in RESISTANCES
                label = "Core " * (name == "core") + key.replace("_", " ")
                label += ", characteristic" * bound if key in card.samples else ", estimated"
                figures[label] = in_words(key, values[name][key])
    return figures


def _entry(finding: Finding) -> dict[str, Any]:
    return finding.summary | {"results": finding.rows}


def _numbered(titles: list[str]) -> list[str]:
    return [
        f"{title} ({titles[: k + 1].count(title)})" if titles.count(title) > 1 else title
        for k, title in enumerate(titles)
    ]


def _draft(study: Settings, run: Run) -> Draft:
    given = {}
    for key in ("material", "core"):
        with at(run.path, key):
            given[key] = with_card(getattr(study, key) or MaterialEntry.model_validate({}), run.path).written()
            as_material({name: value for name, value in given[key].items() if name in ("from", "plies")})
    wanted = Reliability(study.survival, study.confidence)
    run.notes.assume(
        f"The cards hold {study.basis} values. Bounds are for {100 * wanted.survival:g} % survival with "
        f"{100 * wanted.confidence:g} % confidence."
    )
    cards = Card(given["material"]), Card(given["core"]), Card(_interface(study.interface, run))
    return Draft(run.path, run.notes, wanted, study.basis == "characteristic", study.life_model, *cards)


def _interface(given: dict[str, Any] | str, run: Run) -> dict[str, Any]:
    """The keys that are given, in SI units. What the tests are to supply is stood in for while they are checked."""
    if isinstance(given, str):
        with at(run.path, "interface"):
            return read_interface(given, run.path.parent, Notes()).model_dump(exclude_unset=True, exclude_none=True)
    paris = given.get("paris")
    whole = {"GIc": 1e9} | given | ({"paris": {"C": 1, "m": 1} | paris} if isinstance(paris, dict) else {})
    values = validate(InterfaceEntry, whole, run.path, ["interface"]).model_dump(exclude_unset=True, exclude_none=True)
    if isinstance(paris, dict):
        values["paris"] = {key: value for key, value in values["paris"].items() if key in paris}
    return {key: value for key, value in values.items() if key in given}
