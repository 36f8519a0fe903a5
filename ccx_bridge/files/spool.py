"""Arrays that wait in a temporary file, so that memory does not grow with their number."""

import mmap
import os
import tempfile
import weakref
from collections.abc import Iterator

import numpy as np
from numpy.typing import DTypeLike

from ..arrays import Floats
from ..errors import InputError


class Spool:
    def __init__(self, dtype: DTypeLike = np.float64) -> None:
        self._dtype = dtype
        self._file = tempfile.TemporaryFile(prefix="bladelife-")  # noqa: SIM115
        self._shapes: list[tuple[int, ...]] = []
        weakref.finalize(self, self._file.close)

    def append(self, array: Floats) -> None:
        try:
            self._file.write(np.ascontiguousarray(array, self._dtype).data)
            self._file.flush()
        except OSError as error:
            cause = f"cannot hold the loads and stresses: {error.strerror}. Set TMPDIR."
            raise InputError(f"{tempfile.gettempdir()}: {cause}") from None
        self._shapes.append(array.shape)

    def __iter__(self) -> Iterator[Floats]:
        offset = 0
        for shape in self._shapes:
            array = np.empty(shape, self._dtype)
            offset += os.preadv(self._file.fileno(), [array.data.cast("B")], offset)
            yield array

    def __getstate__(self) -> list[Floats]:
        return list(self)

    def __setstate__(self, arrays: list[Floats]) -> None:
        Spool.__init__(self, arrays[0].dtype if arrays else np.float64)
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
        return np.ndarray(shape, self._dtype, buffer=mmap.mmap(self._file.fileno(), 0, access=mmap.ACCESS_READ))


def parked(array: Floats) -> Floats:
    """A copy that cannot be changed, and that takes no memory until it is read."""
    spool = Spool(array.dtype)
    spool.append(array)
    return spool.joined()


def release(array: Floats) -> None:
    """Gives back the memory of a `Spool.joined` array, which stays readable. Other arrays are left alone."""
    if isinstance(array.base, mmap.mmap):
        array.base.madvise(mmap.MADV_DONTNEED)
