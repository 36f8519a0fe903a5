"""Writes the Python API's reference page from its signatures and docstrings, and the typed keys of `StudyPlan.of`.

Usage: python scripts/python_reference.py [ROOT]
"""

import ast
import inspect
import sys
import textwrap
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

import ccx_bridge
from ccx_bridge.studies.runner import ANALYSES, analysis_module

PAGE, KEYS = "docs/python-reference.md", "ccx_bridge/api/study_keys.py"
FIRST = ("BladeModel", "StudyPlan", "StudyResults", "CheckResult", "PlyStack", "FatigueLaw", "run_study")
WIDTH = 100
PAGE_HEAD = """\
# Python reference

<!-- Written by scripts/python_reference.py. Change the docstrings, and run it again. -->

Every public name of `ccx_bridge`. [The guide](python-api.md) shows them at work. Bad input raises `InputError`.

| In a signature | Means |
|---|---|
| `FilePath` | a text or a `Path` |
| `Columns` | a table: a dictionary of numpy arrays of one length, by the columns' names |
| `ArrayLike` | numbers in the stated unit, texts such as `"80 MPa"`, or pint quantities; one, or an array of them |
"""
KEYS_HEAD = '''\
"""The keywords of `StudyPlan.of`, for editors. Written by scripts/python_reference.py from each analysis's keys."""

from pathlib import Path
from typing import Any, Literal, Required, SupportsFloat, SupportsIndex, TypedDict

from .blade import BladeModel

Quantity = SupportsFloat | str  # a number in SI units or degrees, a text with its unit, or a pint quantity
'''
SCALARS = {NoneType: "None", bool: "bool", int: "SupportsIndex", float: "Quantity", str: "str | Path"}


def page() -> str:
    others = [name for name in ccx_bridge.__all__ if name not in FIRST]
    parts = [PAGE_HEAD.rstrip()]
    for name in (*FIRST, *others):
        parts += [f"## `{name}`", *described(name)]
    return "\n\n".join(parts) + "\n"


def described(name: str) -> Iterator[str]:
    if name == "__version__":
        yield "The release, as text."
        return
    public = getattr(ccx_bridge, name)
    node = ast.parse(textwrap.dedent(inspect.getsource(public))).body[0]
    if isinstance(node, ast.FunctionDef):
        yield from (signature(name, node), text_of(node))
        return
    assert isinstance(node, ast.ClassDef)
    methods = {each.name: each for each in node.body if isinstance(each, ast.FunctionDef)}  # overloads come first
    if "__init__" in methods:
        yield signature(name, methods["__init__"])
    yield text_of(node)
    if issubclass(public, Exception):
        yield f"Its base is `{public.__base__.__name__}`, and its `exit_status` is the command's, {public.exit_status}."
    if rows := list(attributes(node)):
        yield "\n".join(["| Attribute | Type | Holds |", "|---|---|---|", *rows])
    for title, method in methods.items():
        if not is_property(method) and (title == "__getitem__" or not title.startswith("_")):
            yield from (f"### `{name}.{title}`", signature(title, method), text_of(method))


def attributes(node: ast.ClassDef) -> Iterator[str]:
    def row(name: str, kind: ast.expr | None, text: str) -> str:
        assert kind, f"{node.name}.{name} has no type"
        types = " or ".join(f"`{each}`" for each in ast.unparse(kind).split(" | "))
        return f"| `{name}` | {types} | {' '.join(text.split())} |"

    for field, after in pairwise(node.body):
        if isinstance(field, ast.AnnAssign) and isinstance(after, ast.Expr):
            yield row(ast.unparse(field.target), field.annotation, ast.literal_eval(after.value))
    for method in node.body:
        if isinstance(method, ast.FunctionDef) and is_property(method) and not method.name.startswith("_"):
            yield row(method.name, method.returns, text_of(method))


def is_property(method: ast.FunctionDef) -> bool:
    return any(ast.unparse(decorator).endswith("property") for decorator in method.decorator_list)


def text_of(node: ast.ClassDef | ast.FunctionDef) -> str:
    text = ast.get_docstring(node)
    assert text, f"{node.name} has no docstring"
    return text


def signature(name: str, function: ast.FunctionDef) -> str:
    given = function.args
    arguments = [argument(own, None) for own in given.posonlyargs] + ["/"] * bool(given.posonlyargs)
    defaults = [None] * (len(given.args) - len(given.defaults)) + given.defaults
    arguments += map(argument, given.args, defaults)
    if given.kwonlyargs:
        arguments += ["*", *map(argument, given.kwonlyargs, given.kw_defaults)]
    if given.kwarg:
        arguments.append(f"**{argument(given.kwarg, None)}")
    arguments = [each for each in arguments if each not in ("self", "cls")]
    assert function.returns, f"{name} has no return type"
    result = "" if function.name == "__init__" else " -> " + ast.unparse(function.returns).strip("'")
    line = f"{name}({', '.join(arguments)}){result}"
    if len(line) > WIDTH:
        line = "\n".join([f"{name}(", *(f"    {each}," for each in arguments), f"){result}"])
    return f"```python\n{line}\n```"


def argument(own: ast.arg, default: ast.expr | None) -> str:
    return ast.unparse(own) + (f" = {ast.unparse(default)}" if default else "")


def study_keys() -> str:
    parts = [KEYS_HEAD.rstrip()]
    for analysis in ANALYSES:
        lines = [f"class {analysis.capitalize()}Keys(TypedDict, total=False):"]
        for name, field in analysis_module(analysis).Settings.model_fields.items():
            if name in ("format", "analysis"):
                continue
            kinds = list(dict.fromkeys(alternatives(field.annotation))) + ["BladeModel"] * (name == "blade")
            kind = "Any" if "Any" in kinds else " | ".join(sorted(kinds, key=lambda kind: kind == "None"))
            lines.append(f"    {field.alias or name}: {f'Required[{kind}]' if field.is_required() else kind}")
        parts.append("\n".join(lines))
    return "\n\n\n".join(parts) + "\n"


def alternatives(annotation: Any) -> list[str]:
    """Sections and lists have short forms that their annotations do not show, so they are `Any`."""
    origin, within = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return alternatives(within[0])
    if origin in (Union, UnionType):
        return [kind for each in within for kind in alternatives(each)]
    if origin is Literal:
        return [f"Literal[{', '.join(map(repr, within))}]".replace("'", '"')]
    return [SCALARS.get(annotation, "Any")]


if __name__ == "__main__":
    root = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parents[1]
    for file, write in ((KEYS, study_keys), (PAGE, page)):  # the page imports the keys
        (root / file).parent.mkdir(parents=True, exist_ok=True)
        (root / file).write_text(write(), encoding="utf-8")
