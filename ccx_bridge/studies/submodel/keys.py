"""The keys of a submodel study. docs/submodels.md is their reference."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Discriminator, Field, Tag, model_validator

from ...files.schema import Entry
from ...files.units import Fraction, Length, NotNegative, Number, PositiveLength, Years, quantity
from ...materials.interface import InterfaceOrCard, Ratio
from ...mesh.blade_mesh import BladeMesh
from ...notes import Notes
from ..applied_loads import Loads
from ..blade_study import BladeStudy
from ..life.service_study import ServiceStudy

Detail = Literal["section", "web_joint", "web_end", "trailing_edge", "ply_drop"]
PerStressCubed = Annotated[float, BeforeValidator(lambda value: quantity(value, "Pa^-3"), float | str)]
USUAL_RESIN = "epoxy"
FLAW_ROOM = 2.5  # a solid section is at least this many times as long as its longest flaw
CRITICAL_GROWTH = 4  # a flaw is followed to this many times its length, unless its critical length is given


class PlaceEntry(Entry):
    span: Annotated[Length, NotNegative] | None = None
    side: str | None = None
    chord: Annotated[Number, Field(ge=-0.05, le=1.05)] | None = None
    web: str | None = None


class JointsEntry(Entry):
    adhesive: str = USUAL_RESIN
    thickness: PositiveLength | None = None
    overhang: PositiveLength | None = None
    tail_width: PositiveLength | None = None


class Solid(Entry):
    length: PositiveLength | None = None
    refinement: Annotated[int, Field(ge=1, le=4)] = 2
    averaging_length: PositiveLength | None = None
    ply_interfaces: Annotated[int, Field(ge=0, le=8)] = 3


class FlawEntry(Entry):
    length: PositiveLength
    critical_length: PositiveLength | None = None
    sizes: Annotated[int, Field(ge=2, le=12)] = 4

    @property
    def longest(self) -> float:
        return self.critical_length or CRITICAL_GROWTH * self.length

    @model_validator(mode="after")
    def _can_grow(self) -> Self:
        if self.longest <= self.length:
            raise ValueError("the flaw's critical_length must be above its length")
        return self


class PlyDropEntry(Entry):
    material: str | None = None
    plies: Annotated[int, Field(ge=1)] = 1
    ply_thickness: PositiveLength | None = None
    covering_plies: Annotated[int, Field(ge=0)] | None = None
    taper: Annotated[Number, Field(ge=1, le=200)] = 10.0
    resin: str = USUAL_RESIN
    shear_nonlinearity: Annotated[PerStressCubed, NotNegative] = 0.0
    life_fractions: Annotated[list[Fraction], Field(max_length=20)] = Field(
        default_factory=lambda: [0.2, 0.6, 0.8, 1.0]
    )
    life: Literal["service", "fatigue"] | None = None


def _form(value: Any) -> str:
    return "path" if isinstance(value, str) else "keys"


PlaceOrRun = Annotated[Annotated[PlaceEntry, Tag("keys")] | Annotated[str, Tag("path")], Discriminator(_form)]


class Settings(ServiceStudy):
    detail: Detail | None = None
    place: PlaceOrRun = PlaceEntry()
    age: Annotated[Years, NotNegative] = 0.0
    loads: Loads | None = None
    stress_ratio: Ratio = 0.1
    joints: JointsEntry = JointsEntry()
    solid: Solid = Solid()
    interface: InterfaceOrCard | None = None
    ply_interface: InterfaceOrCard | None = None
    flaw: FlawEntry | None = None
    ply_drop: PlyDropEntry = PlyDropEntry()

    def state_model(self, mesh: BladeMesh, notes: Notes) -> None:
        notes.assume(
            f"The sub-model is driven by {len(mesh.elements)} layered shells in plane stress, held at the root."
        )

    @property
    def kind(self) -> Detail | None:
        """None stands for whichever joint is nearest to the place."""
        return self.detail or ("ply_drop" if "ply_drop" in self.model_fields_set else None)

    @model_validator(mode="after")
    def _keys_go_together(self) -> Self:
        given = self.model_fields_set
        if self.loads and (
            service := sorted(given & ServiceStudy.model_fields.keys() - BladeStudy.model_fields.keys())
        ):
            raise ValueError(f"'loads' stands in place of the loads in service, so '{service[0]}' does not go with it")
        if self.bonds:
            raise ValueError("'bonds' are the whole blade's: a sub-model has its own, under 'joints' and 'flaw'")
        if self.loads and self.age:
            raise ValueError("a blade reaches an 'age' under the loads in service, so 'loads' does not go with it")
        if not self.loads and "stress_ratio" in given:
            raise ValueError("'stress_ratio' belongs to the cycles of 'loads'")
        if self.loads and self.ply_drop.life == "service":
            raise ValueError("with 'loads' there is no service life, so the ply drop's 'life' can only be 'fatigue'")
        unused = {"ply_drop": {"flaw", "joints", "interface"}, "section": {"flaw", "ply_drop", "interface"}}
        unused["web_end"] = {"flaw", "ply_drop"}
        if extra := sorted(given & unused.get(str(self.kind), {"ply_drop"})):
            hint = "; between plies, use 'ply_interface'" * (extra[0] == "interface")
            raise ValueError(f"'{extra[0]}' does not go with the detail '{self.kind}'{hint}")
        if self.flaw and not self.interface:
            raise ValueError("a flaw needs the bond's 'interface', with its toughness")
        if self.flaw and self.solid.length and self.solid.length < FLAW_ROOM * self.flaw.longest:
            raise ValueError(f"the solid's length must be {FLAW_ROOM * self.flaw.longest:g} m or more to hold the flaw")
        return self
