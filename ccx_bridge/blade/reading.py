"""From what the user names to a checked blade."""

from pathlib import Path
from typing import Any

from ..errors import InputError, located
from ..files.yaml_file import read_yaml
from ..notes import Notes
from .blade_file import read_blade_file
from .checking import checked
from .definition import Blade
from .numad import is_numad, read_numad
from .windio import example_path, read_windio


def blade_path(name: str, folder: Path = Path()) -> Path:
    """`name` is windio:NAME, or a path from `folder`."""
    return example_path(name.removeprefix("windio:")) if name.startswith("windio:") else folder / name


def read_blade(path: Path, notes: Notes) -> Blade:
    """The blade as its file has it, in windIO's format, NuMAD's or ours. Overrides go in before it is `checked`."""
    return blade_from(blade_keys(path, notes), path, notes)


def blade_keys(path: Path, notes: Notes) -> dict[str, Any]:
    """What a YAML file holds; or a NuMAD blade, in the keys of our own file."""
    return read_numad(path, notes) if is_numad(path) else read_yaml(path)


def blade_from(data: dict[str, Any], path: Path, notes: Notes) -> Blade:
    if "analysis" in data:
        raise InputError(f"{path}: this is a study, not a blade. Run it with 'bladelife run'.")
    if is_numad(path):  # its lines are not those of these keys
        with located(path):
            return read_blade_file(data, None)
    return read_windio(data, path, notes) if "components" in data else read_blade_file(data, path)


def load_blade(name: str, notes: Notes) -> Blade:
    blade = read_blade(blade_path(name), notes)
    with located(name):
        return checked(blade, notes)
