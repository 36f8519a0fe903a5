"""Copying the examples out of the installation."""

import shutil
from collections.abc import Iterator
from pathlib import Path

from ..errors import InputError, choices
from ..files.writing import replacing
from ..files.yaml_file import read_yaml
from ..shipped import shipped


def examples() -> dict[str, str]:
    """Each example's name and title."""
    files = {path.stem: read_yaml(path) for path in sorted(shipped("examples").glob("*.yaml"))}
    listed = {name: data for name, data in files.items() if "title" in data or "name" in data}  # not cards
    return {name: data.get("title") or f"Blade file: {data['name']}" for name, data in listed.items()}


def copy_example(name: str, folder: Path) -> list[Path]:
    """Copies an example, every file that it names, and any script of its name. Never overwrites a file that differs."""
    name = name.removesuffix(".yaml").removesuffix(".py")
    if name not in examples():
        raise InputError(f"there is no example '{name}'. {choices(name, examples())}")
    sources = _with_named_files(shipped("examples") / f"{name}.yaml")
    if (script := sources[0].with_suffix(".py")).is_file():
        sources.insert(0, script)
    for source in sources:
        if (target := folder / source.name).exists() and (
            target.is_dir() or target.read_bytes() != source.read_bytes()
        ):
            raise InputError(f"{target} exists already: move it, or choose another folder with --out")
    for source in sources:
        with replacing(folder / source.name) as draft:
            shutil.copyfile(source, draft)
    return [folder / source.name for source in sources]


def _with_named_files(example: Path) -> list[Path]:
    """The example, the files beside it that it names, and those that they name in turn."""
    beside = {path.name: path for path in example.parent.iterdir() if path.is_file()}
    found = [example]
    for path in found:
        for text in _texts(read_yaml(path)) if path.suffix == ".yaml" else ():
            if text in beside and beside[text] not in found:
                found.append(beside[text])
    return found


def _texts(data: object) -> Iterator[str]:
    if isinstance(data, str):
        yield data
    elif isinstance(data, dict | list):
        for value in data.values() if isinstance(data, dict) else data:
            yield from _texts(value)
