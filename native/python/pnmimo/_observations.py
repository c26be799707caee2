"""What was observed, as the library takes it."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _header
from ._arguments import Shape, batched, spread
from ._grid import Grid

# Complex 16-bit integers, as radios deliver them. For an int16 array of I and Q in turn, take array.view(sc16).
sc16 = np.dtype([("re", np.int16), ("im", np.int16)])

NUMBERS: dict[np.dtype[Any], int] = {
    np.dtype(np.complex128): _header.DOUBLE,
    np.dtype(np.complex64): _header.FLOAT,
    sc16: _header.INT16,
}


def sample_type(samples: NDArray[Any]) -> np.dtype[Any]:
    """Their own type, if the library can read it."""
    return samples.dtype if samples.dtype in NUMBERS else np.dtype(np.complex128)


class Observations:
    """H, y and what goes with them: the operands of a call, its other fields, and the grid that orders them."""

    def __init__(
        self,
        matrix: Shape,
        H: ArrayLike,
        y: ArrayLike,
        snr_db: ArrayLike | None,
        noise_covariance: ArrayLike | None,
        phase_covariance_rad2: ArrayLike | None,
        channel_error: ArrayLike | None,
        gain_db: float,
    ) -> None:
        antennas, phases = matrix[0], sum(matrix)
        H, y = np.asarray(H), np.asarray(y)
        entries, samples = sample_type(H), sample_type(y)
        y, H = batched("y", y, samples, (antennas,)), batched("H", H, entries, matrix)
        self.grid = grid = Grid(H, y)
        self.fields: dict[str, Any] = {"channel_number": NUMBERS[entries], "received_number": NUMBERS[samples]}
        self.operands = [grid.channels(H, entries), grid.each("received", "y", y, samples, (antennas,))]
        add = self.operands.append

        if snr_db is not None:
            if gain_db != 0:
                snr_db = np.subtract(batched("snr_db", snr_db, np.float64, ()), gain_db, dtype=np.float64)
            self.fields["snr_per_vector"] = per_vector = np.size(snr_db) != 1
            add((grid.each if per_vector else grid.shared)("snr_db", "snr_db", snr_db, np.float64, ()))
        if noise_covariance is not None:
            add(grid.shared("noise_covariances", "noise_covariance", noise_covariance, np.complex128, (antennas,) * 2))
        if phase_covariance_rad2 is not None:
            q = phase_covariance_rad2
            add(grid.shared("phase_covariances", "phase_covariance_rad2", q, np.float64, (phases, phases)))
        if channel_error is not None:
            errors = batched("channel_error", channel_error, np.float64, ())
            if errors.ndim == 0:
                self.fields["channel_error"] = float(errors)
            else:
                errors = spread("channel_error", errors, matrix)
                add(grid.shared("channel_errors", "channel_error", errors, np.float64, matrix))
