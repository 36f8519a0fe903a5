"""A class's name says which one it is."""

import ast
import pydoc
from collections import defaultdict

from conftest import ROOT

from ccx_bridge.cad import forms

ALIKE = {"Settings"}  # the keys of each analysis


def test_no_two_classes_share_a_name():
    places = defaultdict(list)
    for path in (ROOT / "ccx_bridge").rglob("*.py"):
        if "_shipped" in path.parts:
            continue
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ClassDef) and node.name not in ALIKE:
                places[node.name].append(str(path.relative_to(ROOT)))
    assert {name: files for name, files in places.items() if len(files) > 1} == {}


def test_the_forms_name_only_models_that_exist():
    for name in (*forms.PICKS, *forms.COLUMNS):
        assert pydoc.locate(f"ccx_bridge.{name}"), name
