"""Copying the examples out of the installation."""

import shutil
from pathlib import Path

from ..errors import InputError, choices
from ..files.writing import replacing
from ..files.yaml_file import read_yaml
from ..shipped import shipped


def examples() -> dict[str, str]:
    """Each example's name and title."""
    files = {path.stem: read_yaml(path) for path in sorted(shipped("examples").glob("*.yaml"))}
    return {name: data.get("title") or f"Blade file: {data['name']}" for name, data in files.items()}


def copy_example(name: str, folder: Path) -> list[Path]:
    """Copies an example and the blade file that it names. Never overwrites a file that differs."""
    name = name.removesuffix(".yaml")
    if name not in examples():
        raise InputError(f"there is no example '{name}'. {choices(name, examples())}")
    sources = [shipped("examples") / f"{name}.yaml"]
    if str(blade := read_yaml(sources[0]).get("blade")).endswith(".yaml"):
        sources.append(sources[0].with_name(str(blade)))
    for source in sources:
        if (target := folder / source.name).exists() and (
            target.is_dir() or target.read_bytes() != source.read_bytes()
        ):
            raise InputError(f"{target} exists already: move it, or choose another folder with --out")
    for source in sources:
        with replacing(folder / source.name) as draft:
            shutil.copyfile(source, draft)
    return [folder / source.name for source in sources]
