"""What the document objects and their view providers have in common."""

from __future__ import annotations

import json
from functools import lru_cache
from typing import Any


class Proxy:
    """All state lives in properties, so a proxy stores nothing."""

    def dumps(self) -> None:
        return None

    def loads(self, state: object) -> None:
        return None

    __getstate__, __setstate__ = dumps, loads


@lru_cache(maxsize=4)
def _parsed(text: str) -> dict[str, Any]:
    return json.loads(text)


def model_of(blade: Any) -> dict[str, Any]:
    """See `model` in ccx_bridge/cad/server.py. It is shared, so do not change it."""
    return _parsed(blade.Model)
