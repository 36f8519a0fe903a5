"""The key `aeroelastic`, which a life and an envelope share."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from ..beam.modes import DAMPING
from ..files.schema import Entry
from ..files.units import Number


class Aeroelastic(Entry):
    enabled: bool = True
    damping: Annotated[Number, Field(ge=0, le=0.5)] = DAMPING
    refresh: Annotated[Number, Field(ge=0.001, le=1)] = 0.02


def _switch(value: Any) -> Any:
    return {"enabled": value} if isinstance(value, bool) else value


Switched = Annotated[Aeroelastic | None, BeforeValidator(_switch)]


def rigid_instead(error: Exception) -> str:
    """The warning where the flexible rotor is only the default, and has no answer."""
    return (
        f"On the flexible rotor, {str(error).partition('. ')[0]}. The loads are those of a rigid rotor, and the "
        "blade's stability is in doubt."
    )
