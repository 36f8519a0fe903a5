"""A ply weakened by a detail that the blade's shells do not hold, such as a ply drop."""

from dataclasses import replace
from functools import cache
from typing import Any

from .material import STRENGTH_KEYS, LifeModel, Material, SNCurves


@cache
def knocked_down(m: Material, fibre: float, matrix: float) -> Material:
    """The material that fails and ages under a stress s as `m` does under s / factor. Only fibre plies change.

    `fibre` is the factor along the fibres, and `matrix` the one across them and in shear.
    """
    if m.kind != "ply":
        return m
    factors = fibre, matrix, matrix
    strengths: dict[str, Any] = {
        key: getattr(m, key) and factors[mode // 2] * getattr(m, key) for mode, key in enumerate(STRENGTH_KEYS)
    }
    losses = tuple(
        replace(loss, failure_strain=factor * loss.failure_strain) if loss and loss.failure_strain else loss
        for loss, factor in zip(m.stiffness_loss, factors, strict=True)
    )
    life = tuple(map(scaled_life, m.life, factors))
    return replace(m, name=f"{m.name} x {fibre:g}, {matrix:g}", life=life, stiffness_loss=losses, **strengths)


def scaled_life(life: LifeModel | None, factor: float) -> LifeModel | None:
    """For strengths that are multiplied by `factor`. Goodman's and Harris's lives follow those by themselves."""
    if not isinstance(life, SNCurves):
        return life
    return replace(life, curves=tuple(replace(curve, strength=factor * curve.strength) for curve in life.curves))
