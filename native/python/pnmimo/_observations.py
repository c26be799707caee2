"""What was observed, as the library takes it."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _header
from ._arguments import Shape, as_array, batched, spread
from ._grid import Grid, run_length
from ._pieces import Operand

# Complex 16-bit integers, as radios deliver them. For an int16 array of I and Q in turn, take array.view(sc16).
sc16 = np.dtype([("re", np.int16), ("im", np.int16)])

NUMBERS: dict[np.dtype[Any], int] = {
    np.dtype(np.complex128): _header.DOUBLE,
    np.dtype(np.complex64): _header.FLOAT,
    sc16: _header.INT16,
}
_PARTS: dict[np.dtype[Any], int] = {
    np.dtype(np.float64): _header.DOUBLE,
    np.dtype(np.float32): _header.FLOAT,
    np.dtype(np.int16): _header.INT16,
}


def sample_type(samples: NDArray[Any]) -> np.dtype[Any]:
    """Their own type, if the library can read it."""
    return samples.dtype if samples.dtype in NUMBERS else np.dtype(np.complex128)


def absolute_snr_db(snr_db: ArrayLike | None, gain_db: float) -> NDArray[np.float64] | None:
    """SNRs that count a channel's gain in, as the library takes them."""
    if isinstance(snr_db, (int, float)):
        return np.array(snr_db - gain_db, np.float64)
    if snr_db is None:
        return None
    return np.asarray(np.subtract(batched("snr_db", snr_db, np.float64, ()), gain_db, dtype=np.float64))


def _planes(name: str, samples: NDArray[Any], entry: Shape) -> tuple[NDArray[Any], int]:
    """Real and imaginary parts, with the vector's index last, and their pnmimo_number."""
    if samples.shape[:-1] != (*entry, 2):
        raise ValueError(f"a planar {name} must have shape ({', '.join(map(str, entry))}, 2, N), found {samples.shape}")
    dtype = samples.dtype if samples.dtype in _PARTS else np.dtype(np.float64)
    return np.ascontiguousarray(batched(name, samples, dtype, ()), dtype), _PARTS[dtype]


class Observations:
    """H, y and what goes with them: the operands of a call, its other fields, and the grid that orders them.

    The operands are in the order of the arguments.
    """

    def __init__(
        self,
        matrix: Shape,
        H: ArrayLike,
        y: ArrayLike,
        snr_db: NDArray[np.float64] | None,
        noise_covariance: ArrayLike | None,
        phase_covariance_rad2: ArrayLike | None,
        channel_error: ArrayLike | None,
        planar: bool = False,
    ) -> None:
        antennas, phases = matrix[0], sum(matrix)
        self.fields: dict[str, Any] = {}
        take = self._take_planes if planar else self._take_complex
        self.grid, self.operands = take(matrix, as_array("H", H), as_array("y", y))
        grid, add = self.grid, self.operands.append

        if snr_db is not None:
            self.fields["snr_per_vector"] = per_vector = snr_db.size != 1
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

    def _take_complex(self, matrix: Shape, H: NDArray[Any], y: NDArray[Any]) -> tuple[Grid, list[Operand]]:
        entries, samples = sample_type(H), sample_type(y)
        y, H = batched("y", y, samples, matrix[:1]), batched("H", H, entries, matrix)
        self.fields.update(channel_number=NUMBERS[entries], received_number=NUMBERS[samples])
        grid = Grid(H, y)
        return grid, [grid.channels(H, entries), grid.each("received", "y", y, samples, matrix[:1])]

    def _take_planes(self, matrix: Shape, H: NDArray[Any], y: NDArray[Any]) -> tuple[Grid, list[Operand]]:
        (H, entries), (y, samples) = _planes("H", H, matrix), _planes("y", y, matrix[:1])
        self.fields.update(channel_number=entries, received_number=samples, planar_inputs=True)
        run = run_length(H.shape[-1], y.shape[-1])
        grid = Grid(np.empty(matrix), y[:, 0].T)
        return grid, [Operand("channels", H, run), Operand("received", y, 1)]
