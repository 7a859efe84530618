"""Variables as the vgm_array of vgm.h, kept alive for as long as the library needs them."""
from __future__ import annotations

import ctypes
import threading
from typing import Any, Iterable

import numpy as np

from ._library import Array, Read, Release, library
from ._sources import File, Variable
from ._worker import Worker

offered: dict[int, Offer] = {}

# The library reads from several threads, which libraries such as netCDF4 do not allow.
reading = threading.Lock()


def c_array(kind: Any, items: Iterable[Any]) -> Any:
    """It ends in a zero."""
    items = list(items)
    return (kind * (len(items) + 1))(*items)


def c_strings(strings: Iterable[str]) -> Any:
    return c_array(ctypes.c_char_p, (string.encode(errors="replace") for string in strings))


def reader(numbers: Any, errors: list[BaseException]) -> Any:
    """Reads boxes of what is not simply in memory. A masked number becomes NaN."""
    rank = len(numbers.shape)

    def read(_: int, corner: Any, sides: Any, out: Any) -> int:
        try:
            box = tuple(slice(corner[a], corner[a] + sides[a]) for a in range(rank))
            filled = np.ctypeslib.as_array(out, sides[:rank])
            with reading:
                part = numbers[box]
                filled[...] = np.asarray(part)
            if np.ma.is_masked(part):
                filled[part.mask] = np.nan
            return 0
        except BaseException as error:
            errors.append(error)
            return 1

    return Read(read)


def describe(file: int, name: str, variable: Variable, errors: list[BaseException]) -> Array:
    numbers = variable.numbers
    array = Array(file=file, name=name.encode(errors="replace"),
                  type=numbers.dtype.str.replace("b", "u").encode(), rank=len(numbers.shape),
                  shape=c_array(ctypes.c_size_t, numbers.shape), axes=None,
                  attributes=c_strings(text for pair in variable.attributes.items()
                                       for text in pair))
    if variable.axes:
        array.axes = c_strings(variable.axes)
    if type(numbers) is np.ndarray:
        array.start, array.strides = numbers.ctypes.data, c_array(ctypes.c_ssize_t, numbers.strides)
    else:
        array.read = reader(numbers, errors)
    return array


class Offer:
    def __init__(self, name: str, files: list[File], errors: list[BaseException]) -> None:
        """Exceptions that are raised in reading will be appended to `errors`."""
        self.name, self._bytes, self._files = name, name.encode(), files
        self._described = [describe(k, key, variable, errors)
                           for k, file in enumerate(files) for key, variable in file.items()]
        self._arrays = c_array(Array, self._described)

    def make(self, worker: Worker) -> None:
        # The memory is freed between runs, so that it is not taken for the session's own.
        key, post = id(self), worker.post
        self._release = Release(lambda _: post(lambda: offered.pop(key)))
        offered[key] = self
        library.vgm_session_offer(worker.session, self._bytes, self._arrays, len(self._described),
                                  self._release, None)
