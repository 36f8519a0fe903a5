"""Arrays that wait in a temporary file, so that memory does not grow with their number."""

import mmap
import os
import tempfile
import weakref
from collections.abc import Iterator

import numpy as np

from ..arrays import Floats
from ..errors import InputError


class Spool:
    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile(prefix="bladelife-")  # noqa: SIM115
        self._shapes: list[tuple[int, ...]] = []
        weakref.finalize(self, self._file.close)

    def append(self, array: Floats) -> None:
        try:
            self._file.write(np.ascontiguousarray(array, np.float64).data)
            self._file.flush()
        except OSError as error:
            raise InputError(f"{tempfile.gettempdir()}: cannot hold the loads: {error.strerror}. Set TMPDIR.") from None
        self._shapes.append(array.shape)

    def __iter__(self) -> Iterator[Floats]:
        offset = 0
        for shape in self._shapes:
            array = np.empty(shape)
            offset += os.preadv(self._file.fileno(), [array.data.cast("B")], offset)
            yield array

    def __getstate__(self) -> list[Floats]:
        return list(self)

    def __setstate__(self, arrays: list[Floats]) -> None:
        Spool.__init__(self)
        for array in arrays:
            self.append(array)

    def __len__(self) -> int:
        """The rows of all its arrays."""
        return sum(shape[0] for shape in self._shapes)

    def column(self, index: int) -> Floats:
        """Through all of its tables."""
        values, filled = np.empty(len(self)), 0
        for array in self:
            values[filled : filled + len(array)] = array[:, index]
            filled += len(array)
        return values

    def joined(self) -> Floats:
        """All of them along their first axis, mapped from the file. What has been read stays until `release`."""
        shape = (sum(shape[0] for shape in self._shapes), *self._shapes[0][1:])
        return np.ndarray(shape, buffer=mmap.mmap(self._file.fileno(), 0, access=mmap.ACCESS_READ))


def release(array: Floats) -> None:
    """Gives back the memory of a `Spool.joined` array, which stays readable. Other arrays are left alone."""
    if isinstance(array.base, mmap.mmap):
        array.base.madvise(mmap.MADV_DONTNEED)
