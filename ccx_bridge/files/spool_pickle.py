"""Pickles whose spools follow them in the same file, and are read from there without a copy.

A file holds its own size and that of the pickle, as two 64-bit integers; then the pickle; then the spools' arrays.
"""

import io
import math
import os
import pickle
import struct
from typing import IO, Any

from .spool import Spool

SIZES = struct.Struct("<2q")


class _SpoolPickler(pickle.Pickler):
    def __init__(self, file: IO[bytes]) -> None:
        super().__init__(file, pickle.HIGHEST_PROTOCOL)
        self.spools: list[Spool] = []
        self.spooled = 0  # bytes

    def persistent_id(self, value: object) -> object:
        if not isinstance(value, Spool):
            return None
        start = self.spooled
        self.spools.append(value)
        self.spooled += value.dtype.itemsize * sum(map(math.prod, value.shapes))
        return start, value.dtype.str, value.shapes


class _SpoolUnpickler(pickle.Unpickler):
    def __init__(self, file: IO[bytes], spools_start: int) -> None:
        super().__init__(file)
        self._file, self._spools_start = file, spools_start

    def persistent_load(self, layout: Any) -> Spool:
        start, dtype, shapes = layout
        return Spool.within(self._file, self._spools_start + start, dtype, shapes)


def dump(content: object, file: IO[bytes]) -> None:
    pickler = _SpoolPickler(pickled := io.BytesIO())
    pickler.dump(content)
    file.write(SIZES.pack(SIZES.size + pickled.tell() + pickler.spooled, pickled.tell()))
    file.write(pickled.getbuffer())
    for spool in pickler.spools:
        for array in spool:
            file.write(array.data)


def load(file: IO[bytes]) -> Any:
    """Raises EOFError unless the file is whole."""
    header = file.read(SIZES.size).ljust(SIZES.size)
    whole, pickled = SIZES.unpack(header)
    if whole != os.fstat(file.fileno()).st_size:
        raise EOFError
    return _SpoolUnpickler(file, SIZES.size + pickled).load()
