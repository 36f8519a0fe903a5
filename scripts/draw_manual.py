"""Draws the manual's SVG figures into docs/images, or into the folder that is named.

Sections come from the blade model and lives from the C laws, so those figures follow the code.
"""

import math
import re
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from html import escape
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import brentq

from ccx_bridge.arrays import Floats
from ccx_bridge.blade.definition import Blade
from ccx_bridge.blade.reading import load_blade
from ccx_bridge.materials.card import card
from ccx_bridge.materials.classes import laminate_classes
from ccx_bridge.materials.laws import cycles_to_failure
from ccx_bridge.materials.material import Goodman
from ccx_bridge.notes import Notes

DOCS = Path(__file__).resolve().parent.parent / "docs"
WIDTH = 760
INK, GREY, BLUE, ORANGE, GREEN = "#222", "#888", "#1f66a8", "#c96a00", "#2a8560"
LAMINATE, CORE, ADHESIVE, OTHER = "#b9d3ea", "#f3ecd4", "#f0a84f", "#a9d8c0"
Point = Sequence[float] | Floats


class Drawing:
    """In pixels, with y downwards. It has a white ground, so that it can be read on a dark page."""

    def __init__(self, height: int) -> None:
        self.height = height
        self.parts: list[str] = []

    def line(self, points: Any, colour: str = INK, width: float = 1.2, dashed: bool = False) -> None:
        dashes = ' stroke-dasharray="5 4"' if dashed else ""
        style = f'fill="none" stroke="{colour}" stroke-width="{width}"{dashes}'
        self.parts.append(f'<polyline points="{_listed(points)}" {style}/>')

    def area(self, points: Any, fill: str, edge: str = INK) -> None:
        self.parts.append(f'<polygon points="{_listed(points)}" fill="{fill}" stroke="{edge}" stroke-width="0.8"/>')

    def box(self, left: float, top: float, right: float, bottom: float, fill: str, edge: str = INK) -> None:
        self.area([(left, top), (right, top), (right, bottom), (left, bottom)], fill, edge)

    def arrow(self, points: Any, colour: str = INK, both_ways: bool = False) -> None:
        points = np.array(points, float)
        self.line(points, colour)
        for tip, before in [(points[-1], points[-2]), (points[0], points[1])][: 1 + both_ways]:
            back = 7 * (before - tip) / np.linalg.norm(before - tip)
            aside = 0.35 * np.array([-back[1], back[0]])
            self.area([tip, tip + back + aside, tip + back - aside], colour, colour)

    def text(self, x: float, y: float, text: str, anchor: str = "middle", colour: str = INK) -> None:
        """**bold**, `a key` and x_{subscript} are marked up. Lines are 16 pixels apart."""
        for number, row in enumerate(escape(text, quote=False).splitlines()):
            row = re.sub(r"\*\*(.*?)\*\*", r'<tspan font-weight="bold">\1</tspan>', row)
            row = re.sub(r"`(.*?)`", r'<tspan font-family="monospace">\1</tspan>', row)
            row = re.sub(r"_\{(.*?)\}", r'<tspan baseline-shift="sub" font-size="10">\1</tspan>', row)
            place = f'x="{x:.0f}" y="{y + 16 * number:.0f}" text-anchor="{anchor}"'
            self.parts.append(f'<text {place} fill="{colour}">{row}</text>')

    def point_out(self, point: Point, x: float, y: float, text: str) -> None:
        """A label at x, y, with a line to the point."""
        self.line([point, (x, y + 4 if y < point[1] else y - 13)], GREY, 0.8)
        self.text(x, y, text)

    def svg(self) -> str:
        size = f'width="{WIDTH}" height="{self.height}"'
        head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {WIDTH} {self.height}"'
        head += ' font-family="sans-serif" font-size="13" stroke-linejoin="round">'
        return "\n".join([head, f'<rect {size} fill="#fff"/>', *self.parts, "</svg>\n"])


def _listed(points: Any) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)


def circle(centre: Point, radius: float, start: float = 0, end: float = 360) -> Floats:
    """Angles are in degrees, clockwise from the right."""
    angles = np.radians(np.linspace(start, end, 17))
    return np.asarray(centre) + radius * np.column_stack([np.cos(angles), np.sin(angles)])


def tutorial_blade() -> Blade:
    text = (DOCS / "tutorial.md").read_text(encoding="utf-8").split("```yaml\n")[1].split("```")[0]
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "blade.yaml")).write_text(text, encoding="utf-8")
        return load_blade(str(path), Notes())


def seen_from_root(points: Floats, origin: Point, scale: float) -> Floats:
    """A section's (x, y), with x up and y to the right. So z points into the page."""
    return np.asarray(origin) + scale * points[..., ::-1] * [1, -1]


def axes(blade: Blade) -> Drawing:
    d, section, origin = Drawing(310), blade.shape.section(blade.shape.position(1.8)), np.array([135, 175])
    twist = float(blade.shape.twist(blade.shape.position(1.8)))

    def at(arcs: Any) -> Floats:
        return seen_from_root(section.at(np.atleast_1d(arcs)), origin, 370)

    d.text(235, 22, "**A section, seen from the root**")
    d.area(at(np.linspace(0, 1, 121)), "#eef4fa")
    d.line([at(section.leading_edge)[0], at(0.0)[0]], GREY, dashed=True)
    d.arrow([origin, (430, 175)], BLUE)
    d.arrow([origin, (135, 65)], BLUE)
    d.text(438, 179, "**y**", "start", BLUE)
    d.text(135, 56, "**x**, downwind", colour=BLUE)
    d.area(circle(origin, 7), "#fff", BLUE)
    for angle in (45, 135):
        d.line(circle(origin, 7, angle, angle + 180)[[0, -1]], BLUE)
    d.text(122, 167, "**z**", colour=BLUE)
    d.line([at(0.0)[0], circle(origin, 285, -twist)[0]], GREY, dashed=True)
    d.arrow(circle(origin, 270, 0, -twist), ORANGE)
    d.text(410, 142, "twist,\npitch", "start", ORANGE)
    d.arrow(at(np.linspace(0.03, 0.2, 12)) - [0, 12], GREEN)
    d.text(280, 92, "arc, from 0", colour=GREEN)
    d.arrow(at(np.linspace(0.91, 0.99, 5)) + np.array([0, 10]), GREEN)
    d.text(345, 163, "to 1", colour=GREEN)
    d.point_out(at(0.4)[0], 62, 105, "suction side")
    d.point_out(at(0.76)[0], 250, 240, "pressure side")
    d.point_out(at(section.leading_edge)[0], 52, 250, "leading edge")
    d.point_out(at(0.0)[0], 385, 85, "trailing edge")
    d.arrow([(135, 295), (135, 240)])
    d.text(144, 290, "wind", "start")

    d.text(630, 22, "**The skin, seen from downwind**")
    outline = [blade.shape.section(position).outline[:, 1] for position in np.linspace(0, 0.6, 25)]
    heights = np.linspace(275, 70, len(outline))
    edges = [np.column_stack([620 + 130 * np.array(list(map(end, outline))), heights]) for end in (min, max)]
    d.area([*edges[0], *edges[1][::-1]], "#eef4fa")
    d.arrow([(620, 275), (620, 52)], BLUE)
    d.text(620, 44, "**z**, span", colour=BLUE)
    d.arrow([(620, 275), (700, 275)], BLUE)
    d.text(710, 279, "**y**", colour=BLUE)
    d.line([circle((620, 210), 60, 60)[0], circle((620, 210), 110, -120)[0]], ORANGE, 2)
    d.arrow(circle((620, 210), 85, -90, -120), ORANGE)
    d.text(568, 142, "ply angle", "end", ORANGE)
    d.text(584, 215, "leading\nedge", "end")
    d.text(702, 190, "trailing\nedge", "start")
    d.text(620, 293, "root")
    return d


def zones(blade: Blade) -> Drawing:
    d, shape = Drawing(350), blade.shape

    def strip(spans: tuple[float, float], shares: tuple[float, float]) -> Floats:
        """Between two spans and two shares of the chord, with the twist taken out."""
        along = np.linspace(*spans, 30)
        positions = shape.position(along)
        sides = [80 + 85 * (share * shape.chord(positions) - shape.nose_offset(positions)) for share in shares]
        first, second = (np.column_stack([40 + 85 * along, side]) for side in sides)
        return np.concatenate([first, second[::-1]])

    d.area(strip((0, 8), (0, 1)), CORE)
    d.area(strip((0, 8), (0.15, 0.45)), LAMINATE)
    d.area(strip((0, 0.9), (0, 1)), OTHER)
    for span in np.arange(0, 7.9, 0.1):
        d.line(strip((span, span + 0.1), (0.15, 0.45))[[0, 30]], BLUE, 0.9)
    d.line(strip((0.9, 8), (0.3, 0.3))[:30], ORANGE, 2.5)
    d.line([(295, 48), (295, 140)], dashed=True)
    d.text(295, 40, "the section below")
    d.text(560, 56, "leading edge")
    d.arrow([(40, 150), (740, 150)], GREY)
    for span in (0, 0.9, 3, 8):
        d.line([(40 + 85 * span, 146), (40 + 85 * span, 154)], GREY)
        d.text(40 + 85 * span, 168, f"{span:g} m")
    d.text(510, 168, "`span`")

    section = shape.section(shape.position(3.0))
    airfoil = np.column_stack([section.off_chord, section.chordwise])

    def wall(start: float, end: float, suction: bool) -> Floats:
        arcs = np.linspace(section.arc_at(start, suction), section.arc_at(end, suction), 40)
        points = np.column_stack([np.interp(arcs, section.arcs, values) for values in airfoil.T])
        return seen_from_root(points, (40, 255), 340)

    d.line([wall(0.3, 1, suction)[0] for suction in (True, False)], ORANGE, 5)
    for suction, inwards in ((True, 7), (False, -7)):
        d.line(wall(0, 1, suction), INK, 7.5)
        d.line(wall(0, 1, suction), CORE, 6)
        d.line(wall(0.15, 0.45, suction), LAMINATE, 6)
        d.line(wall(0.15, 0.45, suction) + np.array([0, inwards]), BLUE, 6)
    d.text(330, 208, "`side: suction`")
    d.text(310, 290, "`side: pressure`")
    d.arrow([(40, 312), (395, 312)], GREY)
    for share in (0, 0.15, 0.3, 0.45, 1):
        d.line([(40 + 340 * share, 308), (40 + 340 * share, 316)], GREY)
        d.text(40 + 340 * share, 330, f"{share:g}")
    d.text(290, 330, "`chord`")
    legend = {
        CORE: "1. **panels** cover the whole skin",
        LAMINATE: "2. **cap** replaces them",
        OTHER: "3. **root** replaces both",
        BLUE: "4. **cap plies** (hatched) are added inside",
        ORANGE: "**web**, at `chord: 0.3`",
    }
    for row, (colour, text) in enumerate(legend.items()):
        d.box(430, 205 + 25 * row, 450, 219 + 25 * row, colour)
        d.text(460, 217 + 25 * row, text, "start")
    return d


def block_loop() -> Drawing:
    d = Drawing(490)
    steps = [
        "**The new blade**\nsolve the unit load cases",
        "**Count**\nrainflow cycles of each ply's stresses",
        "**1. Predict**\nage by a block at these stresses; solve again",
        "**2. Correct**\nage at the old stresses, then at the new ones",
        "**3. Redistribute**\nfail plies by Hashin's criteria; solve again",
        "**4. Keep the block**\nbond lines and debonds catch up",
    ]
    for row, text in enumerate(steps):
        top = 12 + 72 * row
        d.box(215, top, 545, top + 46, "#eef4fa" if row > 1 else "#fff")
        d.text(380, top + 19, text)
        d.arrow([(380, top + 46), (380, top + 71)])
    d.text(380, 460, "**The end**\nthe years are over, or the blade has collapsed")
    d.line([(545, 251), (590, 251)], ORANGE)
    d.arrow([(545, 323), (590, 323), (590, 179), (547, 179)], ORANGE)
    d.text(600, 232, "too much change:\ntake the block\nagain, shorter", "start", ORANGE)
    d.arrow([(215, 395), (170, 395), (170, 107), (213, 107)], BLUE)
    d.text(160, 224, "the next block;\nnew loads once the\nblade has softened\nenough", "end", BLUE)
    return d


def constant_life(blade: Blade) -> Drawing:
    """A made-up ply whose Rc is 0.7 Rt, so that stresses are in shares of Rt."""
    d, tension, compression = Drawing(300), 1.0, 0.7
    ply = replace(blade.materials["ud"], Xt=tension, Xc=compression)
    curves = laminate_classes()["glass_unidirectional"].scaled(tension, compression)
    models = {"S-N curves of unidirectional glass": curves, "Shifted Goodman, slope 10": Goodman(10)}
    for panel, (title, model) in enumerate(models.items()):
        origin, constants = np.array([160 + 375 * panel, 245]), card(replace(ply, life=(model, None, None)))
        scale = np.array([190, -215])

        def on_line(angle: float, life: float, constants: Floats = constants) -> Floats:
            """The mean and amplitude that last so long, on the ray at this angle."""
            ray = np.array([math.cos(angle), math.sin(angle)])
            return ray * brentq(lambda size: math.log(cycles_to_failure(constants, 0, *size * ray) / life), 1e-3, 2)

        d.text(origin[0] + 28, 18, f"**{title}**")
        d.arrow([origin - [150, 0], origin + np.array([208, 0])], GREY)
        d.arrow([origin, origin - [0, 205]], GREY)
        d.text(origin[0] - 8, 50, "amplitude S_{a}", "end")
        d.text(origin[0] + 90, 264, "mean S_{m}")
        for mean, label in ((-compression, "−R_{c}"), (0, "0"), (tension, "R_{t}")):
            d.text(origin[0] + scale[0] * mean, 264, label)
        d.line(origin + scale * [(-compression, 0), (0.15, 0.85), (tension, 0)], GREY, dashed=True)
        if model is curves:
            corners = [math.atan2(abs(1 - c.R), (1 + c.R) * (1 if c.R < 1 else -1)) for c in curves.curves]
            for curve, angle, reach in zip(curves.curves, corners, (1.0, 0.86, 0.8, 0.53, 0.62), strict=True):
                end = origin + scale * reach * [math.cos(angle), math.sin(angle)]
                d.line([origin, end], GREY, 0.7)
                label = f"R = {curve.R:g}".replace("-", "−")
                d.text(end[0] + (3 if curve.R < 1 else -3), end[1] - 7, label, "start" if curve.R < 1 else "end")
        for life, colour in ((1e3, ORANGE), (1e5, GREEN), (1e7, BLUE)):
            if model is not curves:  # the apex lies midway between the strengths
                corners = [math.atan2((tension + compression) * life ** (-1 / model.slope), tension - compression)]
            points = [(tension, 0), *(on_line(angle, life) for angle in corners), (-compression, 0)]
            d.line(origin + scale * np.array(points), colour, 2)
    key = [("10³ cycles", ORANGE), ("10⁵ cycles", GREEN), ("10⁷ cycles", BLUE), ("static failure", GREY)]
    for column, (label, colour) in enumerate(key):
        d.line([(130 + 130 * column, 285), (155 + 130 * column, 285)], colour, 2, dashed=colour == GREY)
        d.text(161 + 130 * column, 289, label, "start")
    return d


def cohesive_laws() -> Drawing:
    """Pure opening, with the jump in multiples of GIc over the strength. The first slope is drawn far too flat."""
    d, x = Drawing(250), np.linspace(0, 8.5, 70)
    laws = {
        "Bilinear": np.array([(0, 0), (0.3, 1), (2, 0)]),
        "With bridging": np.array([(0, 0), (0.3, 1.2), (2, 0.2 / 2.8 * 1.1), (3.1, 0)]),
        "Exponential": np.column_stack([x / math.e, math.e * x * np.exp(-x)]),
    }
    for panel, (title, curve) in enumerate(laws.items()):
        origin = np.array([35 + 250 * panel, 210])

        def at(points: Any, origin: Floats = origin) -> Floats:
            return origin + np.array(points) * [62, -125]

        d.text(origin[0] + 100, 18, f"**{title}**")
        d.area(at([*curve, (curve[-1, 0], 0)]), "#e4eef7", "none")
        d.arrow(at([(0, 0), (3.35, 0)]), GREY)
        d.arrow(at([(0, 0), (0, 1.35)]), GREY)
        d.text(origin[0] - 12, 50, "σ")
        d.text(origin[0] + 165, 228, "opening δ_{n}")
        d.line(at([(0, 1), (0.3, 1)]), GREY, 0.7)
        d.text(origin[0] - 14, 89, "σ_{c}")
        d.line(at(curve), BLUE, 2)
        if title == "With bridging":
            d.line(at(laws["Bilinear"]), GREY, dashed=True)
            d.line(at([(0, 0), (0.3, 0.2), (3.1, 0)]), GREEN, 1.5)
            d.point_out(at((1.2, 0.136)), origin[0] + 165, 150, "`bridging`")
            d.point_out(at((0.8, 0.88)), origin[0] + 130, 75, "the sum of both")
        else:
            turn = np.array([1.3, np.interp(1.3, *curve.T)])
            d.arrow(at([turn, 0.05 * turn]), ORANGE)
            d.point_out(at(0.85 * turn), origin[0] + 160, 150, "unloading")
            d.text(*at((0.5, 0.47)), "G_{Ic}")
    d.point_out((47, 128), 135, 62, "slope K")
    return d


def joints() -> Drawing:
    d = Drawing(470)

    d.text(190, 20, "**A web's foot**")
    d.box(40, 50, 340, 74, LAMINATE)
    d.box(110, 74, 270, 88, ADHESIVE)
    d.box(110, 88, 270, 97, OTHER)
    for left, right, fill in ((165, 174, LAMINATE), (174, 206, CORE), (206, 215, LAMINATE)):
        d.box(left, 97, right, 190, fill)
    d.text(75, 67, "skin")
    d.text(190, 206, "web")
    d.point_out((125, 93), 90, 135, "flange")
    d.arrow([(215, 110), (270, 110)], both_ways=True)
    d.text(222, 129, "`overhang`", "start")
    d.arrow([(280, 74), (280, 88)], both_ways=True)
    d.line([(270, 88), (286, 88)], GREY, 0.8)
    d.text(290, 88, "`thickness`", "start")

    d.text(570, 20, "**A thin trailing edge**")
    for sign in (-1, 1):
        wall = [(420, 50), (720, 4), (720, 16), (420, 62)]
        d.area([(x, 112 + sign * y) for x, y in wall], LAMINATE)
    d.area([(600, 89.6), (720, 108), (720, 116), (600, 134.4)], ADHESIVE)
    d.arrow([(600, 165), (720, 165)], both_ways=True)
    d.line([(600, 148), (600, 170)], GREY, 0.8)
    d.line([(720, 130), (720, 170)], GREY, 0.8)
    d.text(660, 184, "`tail_width`")
    d.point_out((480, 65), 530, 48, "suction skin")
    d.point_out((480, 159), 510, 200, "pressure skin")

    d.text(190, 245, "**A flatback or a round root**")
    for sign in (-1, 1):
        wall = [(50, 80), (260, 66), (260, 4), (246, 4), (246, 53), (50, 66)]
        d.area([(x, 345 + sign * y) for x, y in wall], LAMINATE)
    d.area([(236, 305), (246, 305), (246, 341), (260, 341), (260, 349), (246, 349), (246, 385), (236, 385)], ADHESIVE)
    d.box(228, 305, 236, 385, OTHER)
    d.point_out((230, 350), 170, 335, "strap")
    d.point_out((258, 345), 315, 325, "butt joint")

    d.text(570, 245, "**A ply drop**")
    d.box(410, 350, 740, 380, LAMINATE)
    d.box(410, 332, 500, 350, OTHER)
    d.area([(500, 332), (650, 350), (500, 350)], ADHESIVE)
    top = [(410, 332), (500, 332), (650, 350), (740, 350)]
    d.area([*top, *((x, y - 22) for x, y in top[::-1])], LAMINATE)
    d.point_out((445, 341), 445, 285, "dropped `plies`")
    d.point_out((530, 344), 570, 285, "`resin` pocket")
    d.point_out((690, 338), 690, 305, "`covering_plies`")
    d.arrow([(500, 393), (650, 393)], both_ways=True)
    d.text(575, 412, "`taper` × the dropped thickness")

    key = {LAMINATE: "laminate", CORE: "core", ADHESIVE: "adhesive or resin"}
    for column, (colour, label) in enumerate(key.items()):
        d.box(130 + 120 * column, 445, 150 + 120 * column, 459, colour)
        d.text(157 + 120 * column, 457, label, "start")
    d.text(640, 457, "not to scale", "end", GREY)
    return d


def main(folder: Path) -> None:
    blade = tutorial_blade()
    drawings = {
        "axes": axes(blade),
        "zones": zones(blade),
        "block-loop": block_loop(),
        "constant-life": constant_life(blade),
        "cohesive-laws": cohesive_laws(),
        "joints": joints(),
    }
    for name, drawing in drawings.items():
        (folder / f"{name}.svg").write_text(drawing.svg(), encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else DOCS / "images")
