"""The detector."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._arguments import Shape, as_array, batched
from ._decisions import Decisions, Scores
from ._grid import Grid
from ._library import Handle
from ._observations import Observations, absolute_snr_db
from ._options import encoded, power_db
from ._outputs import Outputs
from ._pieces import Operand, Pacer, Plan, addresses_of

# More than the 275 widths that a 5G allocation can have.
_MOST_PLANS = 300
# In the order of their operands.
_INPUTS = ("H", "y", "snr_db", "noise_covariance", "phase_covariance_rad2", "channel_error", "priors")


class Detector:
    """A detector for one link. The arguments are those of pnmimo_options in pnmimo.h; None selects the default.

    qam may list an order for each stream. With snr_relative_to, an array of channels, every SNR and the ceiling
    count its mean |H|^2 in.

    Arrays may be NumPy's, or PyTorch's on the CPU. Results are NumPy's, unless `out` holds tensors.

    Detection releases the interpreter's lock. Threads that share a detector take turns, so create one for each. A copy,
    or a detector that was pickled, is a new one with the same options.
    """

    def __init__(
        self,
        streams: int,
        receive_antennas: int,
        *,
        qam: int | ArrayLike | None = None,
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
        labels: str | None = None,
        likelihood: str | None = None,
        draws: int | None = None,
        seed: int | None = None,
        precision: str | None = None,
        window: int | None = None,
        background_warm_up: bool = True,
        expected_vectors: int | None = None,
        snr_relative_to: ArrayLike | None = None,
        threads: int | None = None,
        tx_oscillators: ArrayLike | None = None,
        rx_oscillators: ArrayLike | None = None,
    ) -> None:
        options = dict(locals())
        for positional in ("self", "streams", "receive_antennas"):
            del options[positional]
        gain_db = power_db(options.pop("snr_relative_to"))
        self.__setstate__({"_gain_db": gain_db, "_options": encoded(streams, receive_antennas, gain_db, options)})

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name not in ("_handle", "_plans")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._gain_db: float = state["_gain_db"]
        options = state["_options"]
        self._handle = Handle(options)
        self._detecting, self._scoring = Pacer("pnmimo_detect"), Pacer("pnmimo_score")
        self._matrix = (options["receive_antennas"], options["streams"])
        self.constellation = self._handle.constellation()
        self._outputs = Outputs(self._matrix[1], self.constellation, options.get("soft", False))
        # By the layouts of a call's arrays, if all were used in place. Such a call then costs only its addresses.
        self._plans: dict[tuple[Any, ...], tuple[Plan, Shape]] = {}

    def warm_up(self) -> None:
        """Runs made-up traffic until Java has compiled this detector. The native back end hardly needs it."""
        self._handle.call("pnmimo_warm_up")

    def allocate(
        self, *batch: int, score: bool = True, llr_dtype: DTypeLike = np.float64, llr_scale: float = 1
    ) -> Decisions:
        """Unfilled decisions with these batch axes, for `out`.

        Without a score, that is not computed. LLRs of float64, float32, and int8 with its scale, are written in place.
        """
        return Decisions(**self._outputs.allocate(batch, score, llr_dtype), llr_scale=llr_scale)

    def detect(
        self,
        H: ArrayLike,
        y: ArrayLike,
        snr_db: ArrayLike | None = None,
        priors: ArrayLike | None = None,
        *,
        noise_covariance: ArrayLike | None = None,
        phase_covariance_rad2: ArrayLike | None = None,
        channel_error: ArrayLike | None = None,
        out: Decisions | None = None,
        planar: bool = False,
    ) -> Decisions:
        """Detects y, of shape (..., nr), under H, of shape (..., nr, nt). Their batch axes broadcast.

        A lone y is a batch of one, and an H of shape (K, nr, nt) may also serve a y of shape (N, nr) in runs of N / K.
        A shared H is factored once. H and y are read in place if they are C-contiguous, and complex128, complex64 or
        sc16; y is gathered first if H is shared along an axis that comes before one of its own.

        The rest broadcast to the batch: snr_db (...); priors, LLRs (..., nt, bits per symbol); noise_covariance
        (..., nr, nr) and phase_covariance_rad2 (..., nt + nr, nt + nr), in place of the detector's own; channel_error,
        the variance of the estimation error of each entry of H. The results go into `out`, if it is given.

        With `planar`, H and y hold real and imaginary parts, with the vector's index last: H is (nr, nt, 2, K), y is
        (nr, 2, N), and the priors are (nt, bits per symbol, N). They are read in place if they are C-contiguous, and
        float64, float32 or int16. The results are as ever, and Ctrl-C waits for the whole batch.
        """
        snrs = absolute_snr_db(snr_db, self._gain_db)
        given = (H, y, snrs, noise_covariance, phase_covariance_rad2, channel_error, priors)
        inputs: list[Any] = [each if each is None else as_array(name, each) for name, each in zip(_INPUTS, given)]
        key: tuple[Any, ...] = (planar, *map(_layout, inputs))
        if out is not None:
            self._outputs.check(out, Decisions)
            key += (float(out.llr_scale), *map(_layout, _results(out)))
        if (known := self._plans.get(key)) is None:
            return self._plan_and_detect(key, inputs, planar, out)
        decisions = self.allocate(*known[1]) if out is None else out
        self._detecting.call(self._handle, known[0], _addresses(inputs + _results(decisions)))
        return decisions

    def score(
        self,
        H: ArrayLike,
        y: ArrayLike,
        x: ArrayLike,
        snr_db: ArrayLike | None = None,
        *,
        noise_covariance: ArrayLike | None = None,
        phase_covariance_rad2: ArrayLike | None = None,
        channel_error: ArrayLike | None = None,
    ) -> Scores:
        """The log-likelihoods of the points x, of shape (..., nt), by `likelihood`. The rest is as in detect."""
        model = noise_covariance, phase_covariance_rad2, channel_error
        seen = Observations(self._matrix, H, y, absolute_snr_db(snr_db, self._gain_db), *model)
        grid, shape = seen.grid, seen.grid.shape
        scores = Scores(np.empty(shape), np.empty(shape), np.empty(shape, np.bool_), np.empty(shape, np.uint8))
        operands = seen.operands + [
            grid.each("sent", "x", x, np.complex128, self._matrix[1:]),
            grid.result("scores", "score", scores.score, np.float64, ()),
            grid.result("standard_errors", "standard_error", scores.standard_error, np.float64, ()),
            grid.result("few_draws", "few_draws", scores.few_draws, np.bool_, ()),
            grid.result("status", "status", scores.status, np.uint8, ()),
        ]
        self._scoring.call(self._handle, Plan(grid.count, operands, seen.fields), addresses_of(operands))
        grid.scatter()
        return scores

    def _plan_and_detect(self, key: Any, inputs: list[Any], planar: bool, out: Decisions | None) -> Decisions:
        H, y, snr_db, s, q, errors, priors = inputs
        seen = Observations(self._matrix, H, y, snr_db, s, q, errors, planar)
        grid, operands = seen.grid, seen.operands
        if priors is not None:
            operands.append(self._priors(grid, priors, planar))
        decisions = self.allocate(*grid.shape) if out is None else out
        operands += [grid.result(*buffer) for buffer in self._outputs.buffers(decisions)]
        plan = Plan(grid.count, operands, {**seen.fields, "llr_scale": decisions.llr_scale})
        addresses = addresses_of(operands)
        self._detecting.call(self._handle, plan, addresses)
        grid.scatter()
        if addresses == _addresses(inputs + _results(decisions)):
            if len(self._plans) >= _MOST_PLANS:
                self._plans.clear()
            self._plans[key] = plan, grid.shape
        return decisions

    def _priors(self, grid: Grid, priors: NDArray[Any], planar: bool) -> Operand:
        field, dtype = ("priors_float", "float32") if priors.dtype == np.float32 else ("priors", "float64")
        if not planar:
            return grid.each(field, "priors", priors, dtype, self._outputs.llr_entry)
        shape = self._outputs.llr_entry + grid.shape
        if priors.shape != shape:
            raise ValueError(f"planar priors must have shape {shape}, found {priors.shape}")
        return Operand(field, np.ascontiguousarray(batched("priors", priors, dtype, shape), dtype), 1)


def _results(out: Decisions) -> list[Any]:
    """In the order of Outputs.buffers."""
    return [out.symbols, out.status, out.score, out.llr]


def _layout(value: Any) -> Any:
    """All that decides how an array is handed over. Of anything else, its type."""
    if not isinstance(value, np.ndarray):
        return type(value)
    return value.shape, value.strides, value.dtype, value.flags.writeable


def _addresses(values: list[Any]) -> list[int]:
    return [value.ctypes.data for value in values if isinstance(value, np.ndarray)]
