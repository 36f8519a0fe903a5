"""Keys such as `site.mean_wind`, `loads[1].force` or `zones.cap.layup`. A list's entries count from 1, or from -1 at
its end, or go by their `name`. A name with dots or brackets stands in double quotes: `materials."ud 0.5".Xt`."""

import re
from typing import Any

from ..errors import InputError, choices

KeyPath = tuple[str | int, ...]
_NAME = r'"[^"]+"|[^".\[\]][^.\[\]]*'


def key_path_of(key: str) -> KeyPath:
    if not re.fullmatch(rf"(?:{_NAME})(\.(?:{_NAME})|\[-?[1-9]\d{{0,8}}\])*", key):
        raise InputError(f"'{key}' is no key such as site.mean_wind or loads[1].force")
    steps = re.findall(rf"({_NAME})|\[(-?\d+)\]", key)
    return tuple(re.sub(r'^"([^"]+)"$', r"\1", name) or int(number) for name, number in steps)


def slot(data: Any, step: str | int) -> Any:
    """The key or index of a step in a mapping or a list."""
    if isinstance(data, dict) and isinstance(step, str):
        return step
    if isinstance(data, list) and isinstance(step, int):
        if abs(step) > len(data):
            raise InputError(f"the list has no entry {step}, only {len(data)}")
        return step - (step > 0)
    if isinstance(data, list):
        names = [str(entry.get("name", "")) if isinstance(entry, dict) else "" for entry in data]
        if names.count(str(step)) > 1:
            raise InputError(f"several entries are called '{step}': choose one by its number")
        if step not in names:
            raise InputError(f"no entry is called '{step}'. {choices(str(step), filter(None, names))}")
        return names.index(str(step))
    raise InputError(
        f"there is no list to take entry {step} from" if isinstance(step, int) else f"{data!r:.40} has no key '{step}'"
    )


def found_at(data: Any, key_path: KeyPath) -> Any:
    """Raises InputError if the path leads nowhere."""
    for step in key_path:
        if isinstance(data, dict) and step not in data:
            raise InputError(f"there is no '{step}'. {choices(str(step), data)}")
        data = data[slot(data, step)]
    return data
