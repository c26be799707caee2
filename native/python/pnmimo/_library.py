"""Loads libpnmimo, and owns what it creates."""

from __future__ import annotations

import ctypes
import functools
import os
import sys
import threading
import weakref
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _header


def _path() -> Path:
    if given := os.environ.get("PNMIMO_LIBRARY"):
        return Path(given)
    name = "libpnmimo.dylib" if sys.platform == "darwin" else "libpnmimo.so"
    package = Path(__file__).resolve().parent
    in_wheel, from_cmake = package / "bundle/lib" / name, package.with_name(name)
    return in_wheel if in_wheel.is_file() else from_cmake


@functools.lru_cache(maxsize=None)
def _library() -> ctypes.CDLL:
    path = _path()
    if not path.is_file():
        raise OSError(
            f"{path} does not exist: use pip install, import pnmimo from CMake's build folder, or set PNMIMO_LIBRARY"
        )
    library = ctypes.CDLL(str(path.resolve()))
    library.pnmimo_constellation.restype = ctypes.c_void_p
    library.pnmimo_stream_constellation.restype = ctypes.c_void_p
    library.pnmimo_last_error.restype = ctypes.c_char_p
    library.pnmimo_delay_vectors.restype = ctypes.c_int64
    return library


def _check(result: int) -> None:
    if result != _header.OK:
        error = {_header.ERROR_ARGUMENT: ValueError, _header.ERROR_MEMORY: MemoryError}.get(result, RuntimeError)
        raise error(_library().pnmimo_last_error().decode(errors="replace"))


def doubles(address: int, count: int) -> NDArray[np.float64]:
    """A copy of numbers that the library owns."""
    return np.array((ctypes.c_double * count).from_address(address))


class Handle:
    """A pnmimo_detector, which lives as long as this object."""

    def __init__(self, options: dict[str, Any]) -> None:
        fields = {name: each.ctypes.data if isinstance(each, np.ndarray) else each for name, each in options.items()}
        struct = _header.Options(size=ctypes.sizeof(_header.Options), **fields)
        self._pointer = ctypes.c_void_p()
        _check(_library().pnmimo_create(ctypes.byref(struct), ctypes.byref(self._pointer)))
        # Not at exit, when a daemon thread may still be detecting.
        weakref.finalize(self, _library().pnmimo_destroy, self._pointer).atexit = False
        self._lock = threading.Lock()
        self._process = os.getpid()
        self._qams: list[int] = options["qams"].tolist() if "qams" in options else []

    def constellation(self) -> NDArray[np.complex128]:
        """The points by symbol index. Where the streams' QAMs differ, a row for each stream, which ends in zeros."""
        if len(set(self._qams)) > 1:
            rows = np.zeros((len(self._qams), max(self._qams)), np.complex128)
            for stream, order in enumerate(self._qams):
                address = _library().pnmimo_stream_constellation(self._pointer, ctypes.c_int64(stream))
                rows[stream, :order] = doubles(address, 2 * order).view(np.complex128)
            return rows
        bits = _library().pnmimo_bits_per_symbol(self._pointer)
        return doubles(_library().pnmimo_constellation(self._pointer), 2 << bits).view(np.complex128)

    def delay_vectors(self) -> int:
        return int(_library().pnmimo_delay_vectors(self._pointer))

    def call(self, function: str, pointee: Any = None, *values: Any) -> None:
        """Calls a function of the library on this detector, when no other thread does.

        Its arguments are the values, and then a pointer to the pointee, if there is one.
        """
        last = () if pointee is None else (ctypes.byref(pointee),)
        # In a forked child, a thread that is gone may hold the lock. The library refuses the call there.
        with self._lock if os.getpid() == self._process else threading.Lock():
            _check(getattr(_library(), function)(self._pointer, *values, *last))
