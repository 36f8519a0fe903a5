"""Counts, times and lists as they stand in a verdict."""

from ..report.outcome import rounded

_MINUTES = {"year": 365.25 * 24 * 60, "day": 24 * 60, "hour": 60, "minute": 1, "second": 1 / 60}


def counted(count: float, thing: str, things: str | None = None) -> str:
    text = f"{count:,}" if isinstance(count, int) else rounded(count)
    return f"{text} {thing if text == '1' else things or thing + 's'}"


def duration(years: float) -> str:
    """In the longest unit of which it has at least one."""
    minutes = years * _MINUTES["year"]
    unit = next((unit for unit, length in _MINUTES.items() if minutes >= length), "second")
    return counted(minutes / _MINUTES[unit], unit)


def in_a_row(words: list[str]) -> str:
    """a, b and c"""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def in_years(years: float) -> str:
    days = 365.25 * years
    return f"{years:.3g} years" if years >= 0.1 else f"{days:.3g} days" if days >= 1 else f"{24 * days:.2g} hours"


def readable(names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(name.replace("_", " ") for name in names)
