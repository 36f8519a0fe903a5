"""A study in a script's hands. It runs through studies/runner.py, as a study file does."""

import hashlib
import os
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from copy import copy, deepcopy
from pathlib import Path
from typing import Any, Literal, Unpack, overload

from ..errors import InputError, located
from ..files.references import with_paths
from ..files.yaml_file import read_yaml, to_yaml
from ..studies import runner
from . import study_keys
from .blade import UNSAVED as UNSAVED_BLADE
from .blade import BladeModel
from .results import StudyResults
from .values import FilePath, as_file, as_path, key_paths, plain, with_change

UNSAVED = "study"  # what messages call a study that has no file


class StudyPlan:
    """A study whose keys have been checked, ready to run. It never changes: `changed` gives another.

    `source` is the path of a study file, or a dictionary with the keys of one. There `format` may be left out, and
    `blade` may be a `BladeModel`. Relative paths start from the file's folder, or for a dictionary from the working
    directory of this moment. The files that they name are read when it runs.
    """

    def __init__(self, source: FilePath | Mapping[str, Any]) -> None:
        self._blade: BladeModel | None = None
        if isinstance(source, Mapping):
            path = Path(UNSAVED)
            self._keys = plain({"format": 1, **source, **self._named(source.get("blade"))})
        else:
            path = as_path(source, "study")
            self._keys = read_yaml(path)
        self._folder, self._name = path.absolute().parent, path.stem
        runner.settings_of(self._keys, path)

    def _named(self, blade: object) -> dict[str, str]:
        """Keeps a `BladeModel`, and gives the key that stands for it until the run."""
        self._blade = blade if isinstance(blade, BladeModel) else None
        return {"blade": UNSAVED_BLADE} if self._blade else {}

    def __repr__(self) -> str:
        subject = self._keys.get("title") or (self._blade.name if self._blade else self._keys.get("blade", self._name))
        return f"<StudyPlan {self._keys['analysis']}: {subject}>"

    @overload
    @classmethod
    def of(cls, analysis: Literal["life"], /, **keys: Unpack[study_keys.LifeKeys]) -> "StudyPlan": ...

    @overload
    @classmethod
    def of(cls, analysis: Literal["static"], /, **keys: Unpack[study_keys.StaticKeys]) -> "StudyPlan": ...

    @overload
    @classmethod
    def of(cls, analysis: Literal["modes"], /, **keys: Unpack[study_keys.ModesKeys]) -> "StudyPlan": ...

    @overload
    @classmethod
    def of(cls, analysis: Literal["buckling"], /, **keys: Unpack[study_keys.BucklingKeys]) -> "StudyPlan": ...

    @overload
    @classmethod
    def of(cls, analysis: Literal["envelope"], /, **keys: Unpack[study_keys.EnvelopeKeys]) -> "StudyPlan": ...

    @overload
    @classmethod
    def of(cls, analysis: Literal["design"], /, **keys: Unpack[study_keys.DesignKeys]) -> "StudyPlan": ...

    @overload
    @classmethod
    def of(cls, analysis: Literal["specimen"], /, **keys: Unpack[study_keys.SpecimenKeys]) -> "StudyPlan": ...

    @overload
    @classmethod
    def of(cls, analysis: Literal["submodel"], /, **keys: Unpack[study_keys.SubmodelKeys]) -> "StudyPlan": ...

    @overload
    @classmethod
    def of(cls, analysis: Literal["test"], /, **keys: Unpack[study_keys.TestKeys]) -> "StudyPlan": ...

    @overload
    @classmethod
    def of(cls, analysis: Literal["coupon"], /, **keys: Unpack[study_keys.CouponKeys]) -> "StudyPlan": ...

    @overload
    @classmethod
    def of(cls, analysis: Literal["screening"], /, **keys: Unpack[study_keys.ScreeningKeys]) -> "StudyPlan": ...

    @classmethod
    def of(cls, analysis: str, /, **keys: Any) -> "StudyPlan":
        """A study from keywords, as in `StudyPlan.of("life", blade=blade, years=25)`.

        Editors and type checkers know each analysis's keywords, which are the keys of its file. The keys within a
        section, such as `mesh`, are checked when the study is made.
        """
        return cls({"analysis": analysis, **keys})

    def to_dict(self) -> dict[str, Any]:
        """A copy of its keys, with paths and units as they were given."""
        return deepcopy(self._keys) | ({"blade": self._blade} if self._blade else {})

    def changed(self, changes: Mapping[str, Any]) -> "StudyPlan":
        """Another study, with new values for some keys, as in `{"site.mean_wind": 9, "loads[1].span": "8 m"}`.

        Keys are as for `BladeModel.changed`, and may lead into the blade: `blade.zones.cap.scale`. A relative path
        starts where the study's others do.
        """
        other, of_blade = copy(self), {}
        for key, steps, value in key_paths(changes):
            if steps[0] == "blade" and len(steps) > 1:
                of_blade[key.partition(".")[2]] = value
                continue
            if steps == ("blade",):
                value = other._named(value).get("blade", value)
            other._keys = with_change(other._keys, key, steps, value)
        runner.settings_of(other._keys, Path(UNSAVED))
        if of_blade:
            other._keys = other._keys | other._named(other._loaded_blade().changed(of_blade))
        return other

    def _loaded_blade(self) -> BladeModel:
        if self._blade:
            return self._blade
        if not (name := self._keys.get("blade")):
            raise InputError("blade: the study has none to change")
        with located("blade"):
            return BladeModel(name if name.startswith("windio:") else self._folder / name)

    def run(self, out: FilePath, *, progress: bool | Callable[[str, float], object] = False) -> StudyResults:
        """Run it as `bladelife run` does, and open the results, which are in the folder `out`.

        `progress` is True for the command's display, or a function that takes what is being done and the share of the
        run that is over, from 0 to 1. An exception in it stops the run.

        The folder's `study.yaml` repeats the run, and a blade that has no file is saved beside it. Earlier results
        move to `earlier`, and a life that was stopped goes on from its last block. A blade that fails is a result,
        not an error.
        """
        folder = as_path(out, "out")
        if not (isinstance(progress, bool) or callable(progress)):
            raise InputError(f"progress: expected True, False or a function, not {progress!r:.60}")
        with ExitStack() as stack:
            keys, kept = self._with_blade_file(stack)
            kept = {runner.STUDY: to_yaml(self._seen_from(folder, keys, kept))} | kept
            start = Path() if self._folder == Path.cwd() else self._folder
            path = start / (self._name if not (start / self._name).is_file() else f"{self._name} (in memory)")
            runner.run_unsaved(keys, path, kept, folder, _reporter(progress, stack))
        return StudyResults(folder)

    def _with_blade_file(self, stack: ExitStack) -> tuple[dict[str, Any], dict[str, str]]:
        """The keys with a blade that the readers can open, and the name and text of its file if it had none."""
        if self._blade is None:
            return self._keys, {}
        if name := self._blade._file_name():
            return self._keys | {"blade": name}, {}
        # Named for its content, so that it takes the place of no other blade in the results folder.
        text = to_yaml(self._blade.to_dict())
        name = f"blade-{hashlib.sha256(text.encode()).hexdigest()[:8]}.yaml"
        path = stack.enter_context(as_file(text, name, UNSAVED_BLADE))
        return self._keys | {"blade": str(path)}, {name: text}

    def _seen_from(self, out: Path, keys: dict[str, Any], kept: dict[str, str]) -> dict[str, Any]:
        """The keys with paths that start from the results folder."""

        def moved(name: str) -> str:
            if name.startswith(("windio:", "~")):
                return name
            path = self._folder / name
            return os.path.relpath(path.parent.resolve() / path.name, out.resolve())

        seen: dict[str, Any] = with_paths(keys, self._folder, moved)
        if blade := keys.get("blade"):
            seen["blade"] = next(iter(kept)) if kept else moved(blade)
        return seen


def _reporter(progress: bool | Callable[[str, float], object], stack: ExitStack) -> Callable[[str, float], None]:
    if progress is True:
        from ..terminal import progress_bar

        return stack.enter_context(progress_bar())

    def report(doing: str, share: float) -> None:
        if progress:
            progress(doing, float(share))

    return report
