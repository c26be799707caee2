"""What a detector returns."""

from __future__ import annotations

import dataclasses
import enum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _header


class Status(enum.IntEnum):
    """What became of one vector: decided, decided within the node budget only, or not finite."""

    OK = _header.STATUS_OK
    BUDGET = _header.STATUS_BUDGET
    INVALID = _header.STATUS_INVALID


class Lock(enum.IntEnum):
    """Whether a step's phases can be relied on: pilots confirm them, a slip would not show, or they fit nothing."""

    CONFIRMED = _header.LOCK_CONFIRMED
    UNCONFIRMED = _header.LOCK_UNCONFIRMED
    LOST = _header.LOCK_LOST


@dataclasses.dataclass(frozen=True, eq=False)
class Decided:
    """Results by batch axes. An invalid vector has symbols of -1, a score of -inf, and zeros elsewhere."""

    symbols: NDArray[np.int32]  # (..., nt): indices into the constellation
    score: NDArray[np.float64] | Any  # (...): the approximate log-likelihood; None only in an `out` without one
    status: NDArray[np.uint8]  # (...)
    llr: NDArray[Any] | None  # (..., nt, bits per symbol), from a soft detector
    constellation: NDArray[np.complex128]  # where the streams' QAMs differ, a row for each, which ends in zeros

    @property
    def x(self) -> NDArray[np.complex128]:
        """The decided points, of shape (..., nt)."""
        symbols = np.asarray(self.symbols)
        return np.where(symbols < 0, 0, self._rows()[np.arange(symbols.shape[-1]), symbols])

    @property
    def bits(self) -> NDArray[np.uint8]:
        """The decided bits, of shape (..., nt, bits per symbol). Those of a narrower stream end in zeros."""
        width = self.constellation.shape[-1].bit_length() - 1
        labels = np.maximum(np.asarray(self.symbols), 0)
        if self.constellation.ndim > 1:
            labels = labels * (2**width // np.count_nonzero(self.constellation, axis=1))
        return np.asarray(labels[..., None] >> np.arange(width)[::-1] & 1, np.uint8)

    def _rows(self) -> NDArray[np.complex128]:
        return np.broadcast_to(self.constellation, (self.symbols.shape[-1], self.constellation.shape[-1]))


@dataclasses.dataclass(frozen=True, eq=False)
class Decisions(Decided):
    """A detector's results. An invalid vector has symbols of -1, a score of -inf, and zeros elsewhere."""

    llr_scale: float = 1  # an llr of int8 holds the integer nearest to this times the LLR, within +-127


@dataclasses.dataclass(frozen=True, eq=False)
class Track(Decided):
    """The steps that a tracker has finished, with all that Decisions has. A pilot's LLRs are 0."""

    phase_rad: NDArray[np.float64]  # (..., steps, nt + nr): unwrapped, transmit phases first
    lock: NDArray[np.uint8]  # (..., steps): a Lock
    first_step: int  # counted from the start of the frame
    noise_ratio: NDArray[np.float64] | Any = None  # (..., steps): the noise that a step shows over the stated one
    H: NDArray[np.complex128] | None = None  # (..., nr, nt): each vector's, phases included; only in an `out` with it
    llr_scale: float = 1


@dataclasses.dataclass(frozen=True, eq=False)
class Slot(Decided):
    """Received slots, with all that Decisions has, on the axes (..., symbols, subcarriers). A pilot's LLRs are 0."""

    H: NDArray[np.complex128] | None  # (..., subcarriers, nr, nt), as refined
    snr_db: NDArray[np.float64]  # (...): as learnt, or as given unless the pilots show more noise; NaN if lost
    leak_db: NDArray[np.float64]  # (...): the share of the signal's power that leaks to other subcarriers
    llr_scale: float = 1


@dataclasses.dataclass(frozen=True, eq=False)
class Scores:
    """The log-likelihoods of given vectors, with the batch's axes. An invalid vector has a score of -inf."""

    score: NDArray[np.float64]
    standard_error: NDArray[np.float64]  # 0 for a method that draws nothing
    few_draws: NDArray[np.bool_]  # where so few draws count that neither number can be trusted
    status: NDArray[np.uint8]
