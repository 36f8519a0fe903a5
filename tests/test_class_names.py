"""A class's name says which one it is."""

import ast
import pydoc
from collections import defaultdict

from conftest import ROOT

from ccx_bridge.cad import forms

ALIKE = {"Settings"}  # the keys of each analysis
COUNTERPARTS = {"Blade", "BladeLifeError", "Scale", "Study"}  # the same thing in the workbench and in the bridge


def classes_in(folder):
    places = defaultdict(list)
    for path in (ROOT / folder).rglob("*.py"):
        if "_shipped" in path.parts:
            continue
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ClassDef) and node.name not in ALIKE:
                places[node.name].append(str(path.relative_to(ROOT)))
    return places


def test_no_two_unlike_classes_share_a_name():
    bridge, workbench = classes_in("ccx_bridge"), classes_in("freecad_workbench")
    assert [files for files in (*bridge.values(), *workbench.values()) if len(files) > 1] == []
    assert bridge.keys() & workbench.keys() == COUNTERPARTS


def test_the_forms_name_only_models_that_exist():
    for name in (*forms.PICKS, *forms.COLUMNS):
        assert pydoc.locate(f"ccx_bridge.{name}"), name
