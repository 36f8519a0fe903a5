"""The errors that users see. Each message names the place and the cause."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from unicodedata import normalize

MOST_CHOICES = 60


class BladeLifeError(Exception):
    """Anything that BladeLife refuses or cannot do."""

    exit_status = 1


class InputError(BladeLifeError):
    """A file or an argument is wrong."""

    exit_status = 2


class SolverError(BladeLifeError):
    """The solver could not be installed, or gave no answer that can be trusted."""

    exit_status = 3


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put `place` in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def choices(name: str, known: Iterable[str]) -> str:
    """The sentence to follow an unknown name: the likely meaning, or else what there is."""
    by_lower = {option.lower(): option for option in known}
    if close := get_close_matches(normalize("NFKC", str(name)[:300]).lower(), by_lower, n=1):
        return f"Did you mean '{by_lower[close[0]]}'?"
    listed = ", ".join(list(by_lower.values())[:MOST_CHOICES]) + ", …" * (len(by_lower) > MOST_CHOICES)
    return f"Choose from: {listed}." if by_lower else "None is defined."
