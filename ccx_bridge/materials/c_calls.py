"""The functions of umat/laws that Python calls, with their types. ctypes refuses an argument of any other type."""

import ctypes
from ctypes import POINTER, c_double, c_int, c_int64, c_void_p
from functools import cache
from typing import Any

import numpy as np
from numpy.ctypeslib import ndpointer

from ..shipped import shipped


class Points(ctypes.Structure):
    _fields_ = [(name, c_void_p) for name in ("cards", "card_of", "stress")] + [("stride", c_int64), ("cases", c_int64)]


class CSpectra(ctypes.Structure):
    _fields_ = [(name, c_void_p) for name in ("count_of", "ranges", "groups", "gains")] + [
        (name, c_double) for name in ("least_amplitude", "least_mean", "least_share")
    ]


class CRecords(ctypes.Structure):
    _fields_ = [(name, c_void_p) for name in ("by_time", "by_case", "starts", "repeats")] + [
        (name, c_int64) for name in ("records", "cases")
    ]


DOUBLES, FLOATS, INTS, SHORT_INTS, BYTES, FLAGS = (
    ndpointer(kind, flags="C_CONTIGUOUS") for kind in (np.float64, np.float32, np.int64, np.int32, np.int8, np.bool_)
)
GAPPED = ndpointer(np.float32)  # its stride is the next argument
_PLIES = DOUBLES, INTS, c_int64, DOUBLES  # cards, the card of each point, their count, and their states
_IN_ORDER = POINTER(Points), POINTER(CSpectra), c_int64, c_int64, INTS
# The result, and then the arguments. Cards and states are rows of doubles.
SIGNATURES: dict[str, tuple[Any, ...]] = {
    "card_size": (c_int64,),
    "log_life": (c_double, DOUBLES, c_int, c_double, c_double),
    "apply_cycles": (None, DOUBLES, DOUBLES, c_int, c_double, c_double, c_double),
    "stiffness_shares": (None, *_PLIES, DOUBLES),
    "lost_directions": (None, *_PLIES, FLAGS),
    "plane_stiffnesses": (None, *_PLIES, DOUBLES),
    "to_strains": (None, *_PLIES, c_int64, c_int64, FLOATS),
    "worst_indices": (c_int64, POINTER(Points), FLOATS, c_int64, FLOATS, c_double, c_int64, INTS, DOUBLES, DOUBLES),
    "age_points": (None, *_IN_ORDER, INTS, DOUBLES, DOUBLES, DOUBLES, DOUBLES),
    "miner_rates": (None, *_IN_ORDER, DOUBLES, DOUBLES),
    "carry_sums": (None, *[POINTER(Points)] * 2, FLOATS, FLOATS, c_double, c_int64, c_int64, DOUBLES, DOUBLES),
    "sparse_product": (None, c_int64, c_int64, SHORT_INTS, SHORT_INTS, FLOATS, c_int64, *[GAPPED, c_int64] * 2),
    "find_cells": (None, POINTER(Points), DOUBLES, DOUBLES, c_double, c_double, c_int64, INTS, BYTES),
    "find_gains": (None, POINTER(Points), DOUBLES, DOUBLES, c_int64, INTS, INTS, FLOATS),
    "number_rows": (c_int64, BYTES, c_int64, c_int64, INTS, INTS),
    "rainflow": (c_int64, DOUBLES, c_int64, INTS, INTS, INTS, DOUBLES),
    "most_classes": (c_int64,),
    "series_room": (c_int64,),
    "widen_bounds": (None, POINTER(CRecords), c_int64, c_int64, DOUBLES, DOUBLES, DOUBLES, INTS),
    "add_cycles": (None, POINTER(CRecords), c_int64, DOUBLES, DOUBLES, DOUBLES, INTS, DOUBLES),
    "class_rows": (c_int64, DOUBLES, c_int64, FLOATS),
    "cohesive_responses": (None, *_PLIES, DOUBLES, DOUBLES, DOUBLES),
    "cohesive_rates": (None, *_PLIES, DOUBLES, DOUBLES),
    "cohesive_aged": (None, *_PLIES, DOUBLES, DOUBLES),
}


@cache
def _functions() -> dict[str, Any]:
    library = ctypes.CDLL(str(shipped("bladelife_laws.so")))
    functions = {name: getattr(library, name) for name in SIGNATURES}
    for name, function in functions.items():
        function.restype, *function.argtypes = SIGNATURES[name]
    return functions


def call(name: str, *arguments: Any) -> Any:
    function = _functions()[name]
    if len(arguments) != len(function.argtypes):  # ctypes would let further ones pass
        raise TypeError(f"{name} takes {len(function.argtypes)} arguments, not {len(arguments)}")
    return function(*arguments)
