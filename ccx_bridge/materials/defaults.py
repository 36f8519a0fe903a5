"""The fatigue laws that a material takes where it names none."""

from dataclasses import replace

from ..notes import Notes
from .classes import LaminateClass, classes_of, fibre_of
from .material import DIRECTIONS, MODES, MODES_OF_DIRECTION, ClassCurves, Goodman, Harris, LifeModel, Material

USUAL_SLOPE = {"glass": 10.0, "carbon": 14.0, "aramid": 10.0, None: 10.0}


def usual_slope(m: Material) -> float:
    """Of the shifted Goodman rule."""
    return m.slope or USUAL_SLOPE[fibre_of(m)]


def warn_of_missing_fatigue(m: Material, notes: Notes) -> None:
    if not (any(m.life) or m.slope) and any(m.strengths):
        curves = "the curves of its class, and for the design checks " if any(classes_of(m)) else ""
        notes.warn(f"{m.name}: missing fatigue constants; a life study uses {curves}the slope {usual_slope(m):g}.")


def with_fatigue_defaults(m: Material, notes: Notes) -> Material:
    """The material with a life model in every direction that has its strengths, and every default stated."""
    assessed = [direction for direction in range(len(DIRECTIONS)) if m.has_strengths(direction)]
    lacking = [direction for direction in assessed if m.life[direction] is None]
    taken = {direction: own for direction, own in enumerate(classes_of(m)) if own and direction in lacking}
    life = [own if direction in assessed else None for direction, own in enumerate(m.life)]
    softening, scatter = list(m.softening), list(m.scatter)
    for direction in lacking:
        life[direction] = _usual_life(m, direction, taken.get(direction))
    for direction, own in taken.items():
        softening[direction] = None if m.stiffness_loss[direction] else own.softening
        scatter[direction] = own.scatter
    rule = m.damage_rule or ("interaction" if m.kind == "ply" and not m.isotropic else "linear")
    whole = replace(m, life=tuple(life), softening=tuple(softening), scatter=tuple(scatter), damage_rule=rule)
    warn_of_missing_fatigue(m, notes)
    _state_defaults(m, whole, assessed, notes)
    _warn_of_laws(m, assessed, notes)
    return whole


def _usual_life(m: Material, direction: int, own: LaminateClass | None) -> LifeModel:
    if not own:
        return Goodman(usual_slope(m))
    tension, compression = (m.strengths[mode] for mode in MODES_OF_DIRECTION[direction])
    return own.scaled(tension, compression, m.slope if direction == 0 else None, shear=direction == 2)


def for_design(m: Material) -> Material:
    """Partial factors were set for the shifted Goodman rule, so that takes the place of a class's curves."""
    life = tuple(Goodman(usual_slope(m)) if isinstance(own, ClassCurves) else own for own in m.life)
    return replace(m, life=life)


def _state_defaults(given: Material, whole: Material, assessed: list[int], notes: Notes) -> None:
    def listed(names: tuple[str, ...], picked: list[int], among: list[int]) -> str:
        return "" if picked == among else f" ({', '.join(names[index].replace('_', ' ') for index in picked)})"

    lives = {direction: whole.life[direction] for direction in assessed if given.life[direction] is None}
    classes = [
        f"{life.name.replace('_', ' ')} ({DIRECTIONS[direction]})"
        for direction, life in lives.items()
        if isinstance(life, ClassCurves)
    ]
    defaults = []
    if classes:
        turned = f", turned to the slope {given.slope:g} along the fibres" if given.slope and 0 in lives else ""
        defaults.append(f"the median S-N curves of the SNL/MSU/DOE database's {', '.join(classes)}{turned}")
    if lives and not given.slope:
        usual = f"the usual slope for {fibre_of(given)}" if fibre_of(given) else "a slope borrowed from glass/epoxy"
        use = " in the design checks" if classes else listed(DIRECTIONS, list(lives), assessed)
        defaults.append(f"shifted Goodman with {usual}, {usual_slope(given):g}{use}")
    modes = sorted({mode for direction in assessed for mode in MODES_OF_DIRECTION[direction]})
    if lacking := [mode for mode in modes if given.strength_loss[mode] is None]:
        interaction = " with Wahl's load interaction" if whole.damage_rule == "interaction" else ""
        defaults.append(f"linear strength loss{interaction}{listed(MODES, lacking, modes)}")
    if softened := [direction for direction in assessed if whole.softening[direction]]:
        defaults.append(f"the stiffness loss of EPFL's ±45° coupons{listed(DIRECTIONS, softened, assessed)}")
    if lacking := [d for d in assessed if not (given.stiffness_loss[d] or whole.softening[d])]:
        defaults.append(f"no stiffness loss before failure{listed(DIRECTIONS, lacking, assessed)}")
    if any(loss and loss.failure_strain is None for loss in given.stiffness_loss):
        defaults.append("strain to failure = strength / modulus")
    if defaults:
        notes.assume(f"{given.name}: for want of constants, {'; '.join(defaults)}.")


def _warn_of_laws(m: Material, assessed: list[int], notes: Notes) -> None:
    if m.assess and (skipped := [name for d, name in enumerate(DIRECTIONS) if d not in assessed]):
        notes.warn(
            f"{m.name}: fatigue is not assessed in these directions, for want of strengths: {', '.join(skipped)}."
        )
    for d in set(assessed) - {2}:
        pair = sorted(m.strengths[mode] for mode in MODES_OF_DIRECTION[d])
        if isinstance(m.life[d], Harris) and pair[0] > 0.9 * pair[1]:
            notes.warn(f"{m.name}: with nearly equal strengths, Harris's model overrates the life under reversed load.")
