"""What an installation declares, and what it says when something is lacking."""

import ast
import re
import sys
import tomllib
from importlib import metadata
from types import SimpleNamespace

from conftest import ROOT

from ccx_bridge.verification.doctor import doctor


def plain(requirement):
    return re.sub(r"[-_.]", "-", re.split(r"[^\w.-]", requirement)[0]).lower()


def imported(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.partition(".")[0]


def test_every_imported_package_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared = set(map(plain, project["dependencies"] + project["optional-dependencies"]["dask"]))
    files = [path for path in (ROOT / "ccx_bridge").rglob("*.py") if "_shipped" not in path.parts]
    modules = {name for path in files for name in imported(path)} - sys.stdlib_module_names - {"ccx_bridge"}
    modules -= {"markupsafe", "pydantic_core"}  # parts of the interfaces of jinja2 and pydantic
    providers = metadata.packages_distributions()
    assert {name for name in modules if not declared & set(map(plain, providers.get(name, ())))} == set()


def test_doctor_gives_the_command_that_installs_what_is_missing(monkeypatch):
    def distributions(installed=metadata.distributions, **keys):
        if keys.get("name") == "bladelife":
            return [SimpleNamespace(requires=["numpy>=2", "scipy>=1.15", 'distributed>=2025.1; extra == "dask"'])]
        return () if keys.get("name") in ("scipy", "distributed") else installed(**keys)

    monkeypatch.setattr(metadata, "distributions", distributions)
    checks = {check["name"]: check for check in doctor(mend=False)["checks"]}
    assert not checks["Python packages"]["ok"]
    assert re.search(r"-m pip install 'scipy>=[\d.]+'$", checks["Python packages"]["detail"])
    assert checks["Dask"]["ok"]
    assert re.search(r"-m pip install 'distributed>=[\d.]+'$", checks["Dask"]["detail"])
