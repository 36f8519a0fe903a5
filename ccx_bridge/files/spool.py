"""Arrays that wait in a temporary file, so that memory does not grow with their number."""

import mmap
import os
import tempfile
import weakref
from collections.abc import Iterator
from typing import IO

import numpy as np
from numpy.typing import DTypeLike

from ..arrays import Floats
from ..errors import InputError


class Spool:
    def __init__(self, dtype: DTypeLike = np.float64) -> None:
        self.dtype = np.dtype(dtype)
        self.shapes: list[tuple[int, ...]] = []
        self._file: IO[bytes] = tempfile.TemporaryFile(prefix="bladelife-")  # noqa: SIM115
        self._start = 0
        weakref.finalize(self, self._file.close)

    @classmethod
    def within(cls, file: IO[bytes], start: int, dtype: DTypeLike, shapes: list[tuple[int, ...]]) -> "Spool":
        """Of arrays that lie end to end in an open file, from the byte `start` on. It can only be read."""
        spool = cls(dtype)
        os.dup2(file.fileno(), spool._file.fileno(), inheritable=False)
        spool.shapes, spool._start = shapes, start
        return spool

    def append(self, array: Floats) -> None:
        try:
            self._file.write(np.ascontiguousarray(array, self.dtype).data)
            self._file.flush()
        except OSError as error:
            cause = f"cannot hold the loads and stresses: {error.strerror}. Set TMPDIR."
            raise InputError(f"{tempfile.gettempdir()}: {cause}") from None
        self.shapes.append(array.shape)

    def __iter__(self) -> Iterator[Floats]:
        offset = self._start
        for shape in self.shapes:
            array = np.empty(shape, self.dtype)
            offset += os.preadv(self._file.fileno(), [array.data.cast("B")], offset)
            yield array

    def __len__(self) -> int:
        """The rows of all its arrays."""
        return sum(shape[0] for shape in self.shapes)

    def column(self, index: int) -> Floats:
        """Through all of its tables."""
        values, filled = np.empty(len(self)), 0
        for array in self:
            values[filled : filled + len(array)] = array[:, index]
            filled += len(array)
        return values

    def joined(self) -> Floats:
        """All of them along their first axis, mapped from the file. What has been read stays until `release`."""
        mapped = mmap.mmap(self._file.fileno(), 0, access=mmap.ACCESS_READ)
        return np.ndarray((len(self), *self.shapes[0][1:]), self.dtype, mapped, self._start)


def parked(array: Floats) -> Floats:
    """A copy that cannot be changed, and that takes no memory until it is read."""
    spool = Spool(array.dtype)
    spool.append(array)
    return spool.joined()


def release(array: Floats) -> None:
    """Gives back the memory of a `Spool.joined` array, which stays readable. Other arrays are left alone."""
    if isinstance(array.base, mmap.mmap):
        array.base.madvise(mmap.MADV_DONTNEED)
