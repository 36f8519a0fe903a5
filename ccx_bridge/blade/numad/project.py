"""NuMAD's project file (.nmd), and the MatDBsi.txt beside it. Both look like XML, but need not be well formed."""

import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ...arrays import Floats
from ...errors import InputError, choices, located
from ...files.limits import LARGEST_NUMBER, LARGEST_TEXT
from ...files.text import UNREADABLE, read_text
from ...notes import Notes
from ..unit_checks import refuse_too_many
from .model import BayPly, DelineationPoint, NumadBlade, Stack, Station, WebBay, material_entry, offsets_at, outline_of

_KEYS = {"density": "dens", "E1": "ex", "E2": "ey", "E3": "ez", "G12": "gxy", "G13": "gxz", "G23": "gyz"}
_KEYS |= {"Xt": "xten", "Xc": "xcmp", "Yt": "yten", "Yc": "ycmp", "S": "xy"}
_POINTS = ("single", "double", "flare", "hourglass")


@dataclass(frozen=True)
class Element:
    """The text between a pair of tags, and the line on which it starts."""

    path: Path
    tag: str
    line: int
    text: str

    @property
    def place(self) -> str:
        return f"{self.path}, line {self.line}, <{self.tag}>"

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.place}: {cause}")

    def each(self, tag: str) -> list["Element"]:
        found, line, counted = [], self.line, 0
        marks = list(re.finditer(rf"<(/?){tag}>", self.text, re.IGNORECASE))
        for opening, closing in zip(marks[::2], [*marks[1::2], None], strict=False):
            line, counted = line + self.text.count("\n", counted, opening.start()), opening.start()
            if opening[1] or not (closing and closing[1]):
                raise Element(self.path, tag, line, "").error("its tags do not match: it is truncated or damaged")
            found.append(Element(self.path, tag, line, self.text[opening.end() : closing.start()]))
        return found

    def __getitem__(self, tag: str) -> "Element":
        if not (found := self.each(tag)):
            raise self.error(f"<{tag}> is missing")
        return found[0]

    def word(self, tag: str, default: str = "") -> str:
        return next((" ".join(each.text.split()) for each in self.each(tag)), "") or default

    def numbers(self, columns: int = 1, allow_nan: bool = False) -> Floats:
        """Rows of so many."""
        with suppress(ValueError):
            values = np.array(self.text.split(), float).reshape(-1, columns)
            if len(values) and ((np.abs(values) < LARGEST_NUMBER) | (np.isnan(values) & allow_nan)).all():
                return np.where(np.abs(values) < 1 / LARGEST_NUMBER, 0, values)
        expected = "a number" if columns == 1 else f"rows of {columns} numbers"
        raise self.error(f"expected {expected}, not '{' '.join(self.text.split()):.40}'")

    def number(self, tag: str) -> float:
        if (values := self[tag].numbers()).size > 1:
            raise self[tag].error("expected one number")
        return float(values[0, 0])

    def optional(self, tag: str) -> float | None:
        return self.number(tag) if self.word(tag, "nan").lower() != "nan" else None


def _document(path: Path, tag: str) -> Element:
    return Element(
        path, tag, 1, read_text(path, LARGEST_TEXT).replace("genlinex", "presweep").replace("genliney", "precurve")
    )


class Database:
    """Reads each stack when it is first asked for, and gathers the `materials` of those."""

    def __init__(self, path: Path, notes: Notes) -> None:
        self._path, self._notes, self._stacks = path, notes, dict[str, Stack]()
        self._entries = {entry.word("name"): entry for entry in _document(path, "materials").each("material")[::-1]}
        self.materials: dict[str, dict[str, Any]] = {}

    def _entry(self, name: str, user: Element) -> Element:
        if name not in self._entries:
            hint = "Give it one in NuMAD." if "UNSPECIFIED" in name else choices(name, self._entries)
            raise user.error(f"the material '{name:.60}' is not in {self._path.name}. {hint}")
        return self._entries[name]

    def stack(self, name: str, user: Element) -> Stack:
        if name not in self._stacks:
            entry = self._entry(name, user)
            plies = [
                self._ply(layer, entry.word("thicknessType").lower() == "tapered") for layer in entry.each("layer")
            ]
            if entry.word("type").lower() != "composite" or not plies:
                raise user.error(f"'{name}' is no composite with layers")
            mirrored = {"none": [], "even": plies[::-1], "odd": plies[-2::-1]}
            if (symmetry := entry.word("symmetryType", "none").lower()) not in mirrored:
                raise entry["symmetryType"].error(f"expected none, even or odd, not '{symmetry:.20}'")
            self._stacks[name] = Stack(name, (*plies, *mirrored[symmetry][: len(plies) - (symmetry == "odd")]))
        return self._stacks[name]

    def _ply(self, layer: Element, is_tapered: bool) -> BayPly:
        name, count = layer.word("layerName"), layer.optional("quantity")
        if name not in self.materials:
            self.materials[name] = self._material(name, self._entry(name, layer))
        first, last = (
            layer.number(f"thickness{end}") * (1 if count is None else count) for end in ("A", "AB"[is_tapered])
        )
        if min(first, last) < 0:
            raise layer.error("its thickness is negative")
        return BayPly(name, (first, last), layer.optional("theta") or 0.0)

    def _material(self, name: str, entry: Element) -> dict[str, Any]:
        if (kind := entry.word("type").lower()) not in ("isotropic", "orthotropic"):
            raise entry.error(f"'{name}' is laid as a layer, so it must be isotropic or orthotropic")
        given = {key: entry.optional(tag) for key, tag in _KEYS.items()}
        given["nu12"] = entry.optional("nuxy" if kind == "isotropic" else "prxy")
        source = entry.word("reference").replace(UNREADABLE, "?")
        return material_entry(name, kind == "isotropic", given, source, self._notes)


def read_project(path: Path, notes: Notes) -> NumadBlade:
    whole = _document(path, "numad")
    if len(found := whole.each("station")) < 2:
        raise InputError(f"{path}: this is no project of NuMAD 2 or later: it has fewer than two <station>")
    refuse_too_many({"stations": found}, path)
    if "</blade>" not in whole.text.lower():
        raise InputError(f"{path}: </blade> is missing: the file is truncated")
    try:
        database = Database(path.with_name("MatDBsi.txt"), notes)
    except InputError as error:
        raise InputError(f"{path}: NuMAD keeps a blade's materials in a file beside it: {error}") from None
    stations = [_station(each, database, is_tip=each is found[-1]) for each in found]
    webs = [_web(each, stations, database) for each in whole.each("shearweb")]
    spans = np.array([station.span for station in stations])
    sweep, precurve = (_offsets(whole.each(tag), spans) for tag in ("presweep", "precurve"))
    is_clockwise = whole.word("rotation", "ccw").lower() == "cw"
    return NumadBlade(path.stem, stations, webs, database.materials, sweep, precurve, is_clockwise)


def _offsets(found: list[Element], spans: Floats) -> Floats | float:
    if not found:
        return 0.0
    table = found[0]["table"].numbers(3, allow_nan=True)
    with located(found[0].place):
        return offsets_at(spans, table, found[0].word("pptype", "poly").lower())


def _station(element: Element, database: Database, is_tip: bool) -> Station:
    listed, name = element["delineationpoint"], element.word("airfoilname", "airfoil")
    points = [_point(line.split(), listed, database, is_tip) for line in listed.text.split("\n") if line.strip()]
    names = [] if is_tip else element["surfacematerial"].text.split()
    if not is_tip and len(names) != len(points) - 1:
        raise element["surfacematerial"].error(f"{len(names)} materials between {len(points)} delineation points")
    with located(element.place):
        outline = None if element.word("coords") else outline_of(name, element.path)
    return Station(
        span=element.number("locationz"),
        chord=element.number("chord"),
        twist=element.number("degreestwist"),
        pitch_axis=element.number("xoffset"),
        airfoil=name,
        outline=element["coords"].numbers(2) if outline is None else outline,
        is_flat=element.word("tetype").lower() == "flat",
        points=points,
        stacks=[database.stack(each, element["surfacematerial"]) for each in names],
    )


def _point(words: list[str], listed: Element, database: Database, is_tip: bool) -> DelineationPoint:
    chord, kind, stack = [*words, "", ""][:3]
    if (kind := kind.lower() or "single") not in _POINTS:
        raise listed.error(f"'{kind:.20}' is no kind of point. {choices(kind, _POINTS)}")
    share = float(Element(listed.path, listed.tag, listed.line, chord).numbers()[0, 0])
    return DelineationPoint(share, kind, database.stack(stack, listed) if kind in _POINTS[2:] and not is_tip else None)


def _web(element: Element, stations: list[Station], database: Database) -> WebBay:
    """Its corners are counted from 0: suction and pressure side inboard, and then pressure and suction outboard."""
    first, last = (int(element.number(tag)) - 1 for tag in ("beginstation", "endstation"))
    if not (0 <= first < len(stations) - 1 and last == first + 1):
        raise element.error(f"a web must run from one of the {len(stations)} stations to the next")
    top, bottom, next_bottom, next_top = map(int, element["corner"].numbers(4)[0])
    stack = database.stack(element.word("material"), element)
    return WebBay(first, (top, next_top), (bottom, next_bottom), stack)
