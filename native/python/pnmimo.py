"""MIMO detection under oscillator phase noise, on NumPy arrays.

    detector = pnmimo.Detector(4, 4, qam=64, tx_phase_noise_degrees=4, detector="siw")
    decisions = detector.detect(H, y, snr_db=35)

This module binds libpnmimo, which it looks for at PNMIMO_LIBRARY, or else beside itself.
"""

from __future__ import annotations

import ctypes
import dataclasses
import enum
import functools
import operator
import os
import sys
import threading
import weakref
from ctypes import c_char_p, c_double, c_int64, c_size_t, c_void_p
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

__all__ = ["Decisions", "Detector", "Status"]


class _Options(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t),
        ("streams", c_int64),
        ("receive_antennas", c_int64),
        ("qam", c_int64),
        ("psk", c_int64),
        ("points", c_void_p),
        ("point_count", c_int64),
        ("tx_phase_noise_degrees", c_double),
        ("rx_phase_noise_degrees", c_double),
        ("oscillators", c_char_p),
        ("phase_covariance_rad2", c_void_p),
        ("noise_covariance", c_void_p),
        ("detector", c_char_p),
        ("backend", c_char_p),
        ("search", c_char_p),
        ("survivors", c_int64),
        ("iterations", c_int64),
        ("max_nodes", c_int64),
        ("snr_ceiling_db", c_void_p),
        ("soft", c_int64),
        ("llr_clip", c_double),
        ("llr_sign", c_char_p),
    ]


class _Batch(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t),
        ("count", c_int64),
        ("vectors_per_channel", c_int64),
        ("single_precision", c_int64),
        ("channels", c_void_p),
        ("received", c_void_p),
        ("snr_db", c_void_p),
        ("snr_per_vector", c_int64),
        ("priors", c_void_p),
        ("symbols", c_void_p),
        ("bits", c_void_p),
        ("scores", c_void_p),
        ("status", c_void_p),
        ("llrs", c_void_p),
    ]


@functools.lru_cache(maxsize=None)
def _library() -> ctypes.CDLL:
    name = "libpnmimo.dylib" if sys.platform == "darwin" else "libpnmimo.so"
    path = Path(os.environ.get("PNMIMO_LIBRARY") or Path(__file__).resolve().with_name(name))
    if not path.is_file():
        raise OSError(f"{path} does not exist: import pnmimo from CMake's build folder, or set PNMIMO_LIBRARY")
    library = ctypes.CDLL(str(path.resolve()))
    library.pnmimo_constellation.restype = ctypes.POINTER(c_double)
    library.pnmimo_last_error.restype = c_char_p
    return library


def _check(result: int) -> None:
    if result != 0:
        error = {1: ValueError, 3: MemoryError}.get(result, RuntimeError)
        raise error(_library().pnmimo_last_error().decode(errors="replace"))


def _array(name: str, value: ArrayLike, dtype: DTypeLike, *shapes: tuple[int, ...]) -> NDArray[Any]:
    """The value as C can read it, in one of the shapes. It is copied only if it must be."""
    array = np.asarray(value)
    if array.shape not in shapes:
        raise ValueError(f"{name} must have shape {' or '.join(map(str, shapes))}, found {array.shape}")
    if array.dtype != dtype and not np.can_cast(array.dtype, dtype, "same_kind"):
        raise TypeError(f"{name} must hold numbers that convert to {np.dtype(dtype)}, found {array.dtype}")
    return np.asarray(array, dtype, order="C")


def _address(array: NDArray[Any] | None) -> int | None:
    return None if array is None else array.ctypes.data


def _count(name: str, value: int | None) -> int:
    """C takes zero for the default, and ctypes would wrap a huge number around."""
    if value is not None and not 0 < operator.index(value) < 2**63:
        raise ValueError(f"{name} must be a positive 64-bit integer, found {value}")
    return value or 0


def _text(value: str | None) -> bytes | None:
    return None if value is None else value.encode()


class Status(enum.IntEnum):
    """What became of one vector: decided, decided within the node budget only, or not finite."""

    OK = 0
    BUDGET = 1
    INVALID = 2


@dataclasses.dataclass(frozen=True, eq=False)
class Decisions:
    """A batch's results. An invalid vector has symbols of -1, a score of -inf, and zeros elsewhere."""

    symbols: NDArray[np.int32]  # (N, nt): indices into the constellation
    score: NDArray[np.float64]  # (N): the approximate log-likelihood
    status: NDArray[np.uint8]  # (N)
    llr: NDArray[np.float64] | None  # (N, nt, bits per symbol), from a soft detector
    constellation: NDArray[np.complex128]

    @property
    def x(self) -> NDArray[np.complex128]:
        """The decided points, of shape (N, nt)."""
        return np.where(self.symbols < 0, 0, self.constellation[self.symbols])

    @property
    def bits(self) -> NDArray[np.uint8]:
        """The decided bits, of shape (N, nt, bits per symbol)."""
        shifts = np.arange(len(self.constellation).bit_length() - 1)[::-1]
        return np.asarray(np.maximum(self.symbols, 0)[..., None] >> shifts & 1, np.uint8)


class Detector:
    """A detector for one link. The arguments are those of pnmimo_options in pnmimo.h; None selects the default.

    Detection releases the interpreter's lock. Threads that share a detector take turns, so create one for each.
    """

    def __init__(
        self,
        streams: int,
        receive_antennas: int,
        *,
        qam: int | None = None,
        psk: int | None = None,
        points: ArrayLike | None = None,
        tx_phase_noise_degrees: float = 0,
        rx_phase_noise_degrees: float = 0,
        oscillators: str | None = None,
        phase_covariance_rad2: ArrayLike | None = None,
        noise_covariance: ArrayLike | None = None,
        detector: str | None = None,
        backend: str | None = None,
        search: str | None = None,
        survivors: int | None = None,
        iterations: int | None = None,
        max_nodes: int | None = None,
        snr_ceiling_db: float | None = None,
        soft: bool = False,
        llr_clip: float | None = None,
        llr_sign: str | None = None,
    ) -> None:
        if llr_clip == 0:
            raise ValueError("llr_clip must be positive, found 0")
        phases = streams + receive_antennas
        arrays = {
            name: _array(name, value, dtype, shape)
            for name, value, dtype, shape in (
                ("points", points, np.complex128, (np.size(0 if points is None else points),)),
                ("phase_covariance_rad2", phase_covariance_rad2, np.float64, (phases, phases)),
                ("noise_covariance", noise_covariance, np.complex128, (receive_antennas, receive_antennas)),
                ("snr_ceiling_db", snr_ceiling_db, np.float64, ()),
            )
            if value is not None
        }
        options = _Options(
            size=ctypes.sizeof(_Options),
            streams=_count("streams", streams),
            receive_antennas=_count("receive_antennas", receive_antennas),
            qam=_count("qam", qam),
            psk=_count("psk", psk),
            point_count=len(arrays.get("points", ())),
            tx_phase_noise_degrees=tx_phase_noise_degrees,
            rx_phase_noise_degrees=rx_phase_noise_degrees,
            oscillators=_text(oscillators),
            detector=_text(detector),
            backend=_text(backend),
            search=_text(search),
            survivors=_count("survivors", survivors),
            iterations=_count("iterations", iterations),
            max_nodes=_count("max_nodes", max_nodes),
            soft=bool(soft),
            llr_clip=llr_clip or 0,
            llr_sign=_text(llr_sign),
            **{name: _address(array) for name, array in arrays.items()},
        )
        library = _library()
        self._handle = c_void_p()
        _check(library.pnmimo_create(ctypes.byref(options), ctypes.byref(self._handle)))
        # Not at exit, when a daemon thread may still be detecting.
        weakref.finalize(self, library.pnmimo_destroy, self._handle).atexit = False
        self._lock = threading.Lock()
        self._streams, self._antennas, self._soft = streams, receive_antennas, soft
        self._bits: int = library.pnmimo_bits_per_symbol(self._handle)
        self.constellation = np.array(library.pnmimo_constellation(self._handle)[: 2 << self._bits]).view(np.complex128)

    def warm_up(self) -> None:
        """Runs made-up traffic until Java has compiled this detector."""
        with self._lock:
            _check(_library().pnmimo_warm_up(self._handle))

    def detect(
        self, H: ArrayLike, y: ArrayLike, snr_db: ArrayLike | None = None, priors: ArrayLike | None = None
    ) -> Decisions:
        """Detects y, of shape (N, nr), or (nr) for a batch of one.

        H has shape (N, nr, nt); or (K, nr, nt), for runs of N / K vectors; or (nr, nt), for all. The SNR is a number
        or has shape (N). Priors are LLRs of shape (N, nt, bits per symbol). H and y are read in place if they are
        C-contiguous, and both complex128 or both complex64.
        """
        H, y = np.asarray(H), np.asarray(y)
        single = H.dtype == y.dtype == np.complex64
        dtype = np.complex64 if single else np.complex128
        count = len(y) if y.ndim > 1 else 1
        channels = len(H) if H.ndim > 2 else 1
        matrix, bits = (self._antennas, self._streams), (count, self._streams, self._bits)
        y = _array("y", y, dtype, (count, self._antennas), (self._antennas,))
        H = _array("H", H, dtype, (channels, *matrix), matrix)
        if count > 0 and (channels == 0 or count % channels != 0):
            raise ValueError(f"the number of matrices in H must divide the {count} vectors of y, found {channels}")
        snr = None if snr_db is None else _array("snr_db", snr_db, np.float64, (), (1,), (count,))
        prior_llrs = None if priors is None else _array("priors", priors, np.float64, bits)

        decisions = Decisions(
            symbols=np.empty((count, self._streams), np.int32),
            score=np.empty(count),
            status=np.empty(count, np.uint8),
            llr=np.empty(bits) if self._soft else None,
            constellation=self.constellation,
        )
        batch = _Batch(
            size=ctypes.sizeof(_Batch),
            count=count,
            vectors_per_channel=count // max(channels, 1),
            single_precision=single,
            channels=_address(H),
            received=_address(y),
            snr_db=_address(snr),
            snr_per_vector=snr is not None and snr.shape == (count,),
            priors=_address(prior_llrs),
            symbols=_address(decisions.symbols),
            scores=_address(decisions.score),
            status=_address(decisions.status),
            llrs=_address(decisions.llr),
        )
        with self._lock:
            _check(_library().pnmimo_detect(self._handle, ctypes.byref(batch)))
        return decisions
