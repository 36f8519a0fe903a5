"""The manual's page of all keys, from the models and their descriptions."""

from pydantic import BaseModel

from ..batch.entries import BatchEntry
from ..blade.entries import BladeEntry
from ..cad.study_keys import as_text
from ..files.key_help import Described, described, models_within
from ..studies.blade_study import BladeStudy
from ..studies.life.service_study import ServiceStudy
from ..studies.runner import ANALYSES, analysis_module
from ..studies.study import Study

HEAD = """# Every key

`bladelife schema` writes this page from the descriptions that the forms and the schemas show. A bare
number is in the unit that is listed, and may carry any other.
"""
SHARED = {
    "Every study": Study,
    "Every study of a blade": BladeStudy,
    "Every study under loads in service": ServiceStudy,
}


def roots() -> dict[str, type[BaseModel]]:
    studies = {f"The study {name}": analysis_module(name).Settings for name in ANALYSES}
    return {**SHARED, **studies, "A blade file": BladeEntry, "A batch file": BatchEntry}


def key_reference() -> str:
    titles, models = {model: title for title, model in roots().items()}, list[type[BaseModel]]()
    for model in roots().values():
        models_within(model, models)
    for model in models:
        for key in described(model):
            for inner in (own for own in key.models if own not in titles):
                kinds = next((own.choices for own in described(inner) if own.name == "type"), []) * (
                    len(key.models) > 1
                )
                title = f"{key.name} ({', '.join(kinds)})" if kinds else key.name
                count = sum(known.partition(" #")[0] == title for known in titles.values())
                titles[inner] = f"{title} #{count + 1}" if count else title
    listed = [model for model in models if model in titles]
    return "\n".join([HEAD, *(_section(model, titles) for model in listed)])


def _section(model: type[BaseModel], titles: dict[type[BaseModel], str]) -> str:
    base = next((own for own in model.__mro__[1:] if own in SHARED.values()), None)
    known = described(base) if base else []
    rows = [_row(key, titles) for key in described(model) if key not in known]
    more = f"It has the keys of {_link(titles[base])} too.\n\n" if base else ""
    level = "##" if model in roots().values() else "###"
    return (
        f"{level} {titles[model]}\n\n{more}| Key | Meaning | Takes | Default |\n|---|---|---|---|\n"
        + "\n".join(rows)
        + "\n"
    )


def _row(key: Described, titles: dict[type[BaseModel], str]) -> str:
    takes = ", ".join([*(f"`{choice}`" for choice in key.choices), *(_link(titles[own]) for own in key.models)])
    takes = takes or key.unit or {"switch": "`true`, `false`"}.get(key.kind, "")
    takes = {"table": "a list: ", "named": "by name: "}.get(key.kind, "") + takes.replace("*", "·")
    default = "needed" if key.is_needed else as_text(key.default)
    return f"| `{key.name}` | {key.text.replace('|', '/')} | {takes} | {default} |"


def _link(title: str) -> str:
    anchor = "".join(letter for letter in title.lower() if letter.isalnum() or letter in " _-").replace(" ", "-")
    return f"[{title[0].lower()}{title[1:]}](#{anchor})"
