"""The receiver of OFDM slots."""

from __future__ import annotations

import ctypes
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _arguments as checked
from ._arguments import Shape
from ._decisions import Slot
from ._header import Batch
from ._library import Handle
from ._observations import NUMBERS, absolute_snr_db, sample_type
from ._options import ONLY_FOR_STREAMS, encoded, power_db, refuse
from ._outputs import Outputs


class SlotReceiver:
    """Gives the LLRs of OFDM slots from their pilots alone, where the oscillators act on the samples.

    It serves slots of up to so many symbols and subcarriers. `spectrum` is the phase noise of each oscillator, and
    tx_spectrum and rx_spectrum that of one end's: "3gpp-a", "3gpp-b" or "3gpp-c" with carrier_hz; "none"; or rows of
    (offset in Hz, dBc/Hz). All need subcarrier_spacing_hz. With learn=True, each slot gives the spectrum and the SNR.

    It also takes `rounds`, and Detector's options but for the phase noise. It is always soft, its detector is "fan" and
    its oscillators are "common" by default. Threads that share it take turns.
    """

    def __init__(
        self,
        streams: int,
        receive_antennas: int,
        *,
        symbols: int = 14,
        subcarriers: int,
        spectrum: str | ArrayLike | None = None,
        tx_spectrum: str | ArrayLike | None = None,
        rx_spectrum: str | ArrayLike | None = None,
        **options: Any,
    ) -> None:
        refuse(options, ONLY_FOR_STREAMS)
        if symbols is None or subcarriers is None:
            raise TypeError("symbols and subcarriers must be integers, found None")
        self._gain_db = power_db(options.pop("snr_relative_to", None))
        self._fields = encoded(streams, receive_antennas, self._gain_db, options)
        if not self._fields.get("soft", True):
            raise ValueError("soft must be True: a slot receiver always gives LLRs")
        self._fields["slot_symbols"] = checked.count("symbols", symbols)
        self._fields["slot_subcarriers"] = checked.count("subcarriers", subcarriers)
        for field, own in (("tx_spectrum", tx_spectrum), ("rx_spectrum", rx_spectrum)):
            self._fields.update(_spectrum(field, "spectrum", spectrum) if own is None else _spectrum(field, field, own))
        self._handle = Handle(self._fields)
        self._matrix = (self._fields["receive_antennas"], self._fields["streams"])
        self.constellation = self._handle.constellation()
        self._outputs = Outputs(self._matrix[1], self.constellation, soft=True)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_handle"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _handle=Handle(state["_fields"]))

    def allocate(
        self, *grid: int, llr_dtype: DTypeLike = np.float64, llr_scale: float = 1, channels: bool = True
    ) -> Slot:
        """Unfilled results for `out`, with the axes (..., symbols, subcarriers). Without `channels`, they have no H."""
        if len(grid) < 2:
            raise ValueError(f"a slot has the axes (..., symbols, subcarriers), found {grid}")
        return Slot(
            **self._outputs.allocate(grid, False, llr_dtype),
            H=np.empty((*grid[:-2], grid[-1], *self._matrix), np.complex128) if channels else None,
            snr_db=np.empty(grid[:-2]),
            leak_db=np.empty(grid[:-2]),
            llr_scale=llr_scale,
        )

    def receive(
        self,
        y: ArrayLike,
        pilots: ArrayLike,
        snr_db: ArrayLike | None = None,
        *,
        H: ArrayLike | None = None,
        pilot_mask: ArrayLike | None = None,
        bins: ArrayLike | None = None,
        out: Slot | None = None,
    ) -> Slot:
        """Receives y, of shape (..., symbols, subcarriers, nr). Leading axes are separate slots.

        The pilots, (..., symbols, subcarriers, nt), are the known symbols, and 0 elsewhere; pilot_mask marks where a 0
        is known silence. H, (..., subcarriers, nr, nt), is a first estimate. These and snr_db (...) broadcast. `bins`
        are the subcarriers' signed numbers, where they are not consecutive.
        """
        y = checked.as_array("y", y)
        if y.ndim < 3:
            raise ValueError(f"y must have shape (..., symbols, subcarriers, {self._matrix[0]}), found {y.shape}")
        grid, slots, subcarriers = y.shape[:-1], y.shape[:-3], y.shape[-2]
        inputs = self._inputs(y, pilots, pilot_mask, H, absolute_snr_db(snr_db, self._gain_db))
        out = self.allocate(*grid) if out is None else out
        results = self._results(out, grid)
        numbers = {"received_number": NUMBERS[inputs["received"][1]]}
        if H is not None:
            numbers["channel_number"] = NUMBERS[inputs["channels"][1]]
        fixed = {} if bins is None else {"bins": checked.copied("bins", bins, np.int64, (subcarriers,))}
        sizes = {"size": ctypes.sizeof(Batch), "count": grid[-2] * subcarriers, "subcarriers": subcarriers}
        for slot in np.ndindex(*slots):
            arrays = {field: np.ascontiguousarray(array[slot], dtype) for field, (array, dtype) in inputs.items()}
            # The dots keep a view even of a single number.
            own: Any = (*slot, ...)
            arrays.update({field: array[own] for field, array in results.items()}, **fixed)
            places = {field: array.ctypes.data for field, array in arrays.items()}
            self._handle.call("pnmimo_receive", Batch(llr_scale=out.llr_scale, **sizes, **numbers, **places))
        results["slot_snr_db"] += self._gain_db
        return out

    def spectrum_dbc_per_hz(self, offsets_hz: ArrayLike) -> NDArray[np.float64]:
        """An oscillator's phase noise in the last slot: the mean of both ends, as a symbol's window sees it."""
        offsets = checked.batched("offsets_hz", offsets_hz, np.float64, ())
        levels, level = np.empty(offsets.shape), ctypes.c_double()
        for index in np.ndindex(*offsets.shape):
            self._handle.call("pnmimo_spectrum", level, ctypes.c_double(offsets[index]))
            levels[index] = level.value
        return levels

    def _inputs(
        self, y: NDArray[Any], pilots: ArrayLike, mask: ArrayLike | None, H: ArrayLike | None, snr_db: Any
    ) -> dict[str, tuple[NDArray[Any], np.dtype[Any]]]:
        """By the fields of pnmimo_batch: a view with the slots' axes, and the type that the library is to read."""
        found = {}

        def add(field: str, name: str, value: ArrayLike, dtype: DTypeLike, batch: Shape, entry: Shape) -> None:
            array = checked.broadcast(name, checked.batched(name, value, dtype, entry), batch + entry)
            found[field] = array, np.dtype(dtype)

        grid, slots, streams = y.shape[:-1], y.shape[:-3], self._matrix[1:]
        add("received", "y", y, sample_type(y), grid, self._matrix[:1])
        pilots = checked.as_array("pilots", pilots)
        field, dtype = ("pilots_float", "complex64") if pilots.dtype == np.complex64 else ("pilots", "complex128")
        add(field, "pilots", pilots, dtype, grid, streams)
        if mask is not None:
            add("pilot_mask", "pilot_mask", checked.mask(mask, *streams), np.bool_, grid, streams)
        if H is not None:
            H = checked.as_array("H", H)
            add("channels", "H", H, sample_type(H), (*slots, grid[-1]), self._matrix)
        if snr_db is not None:
            add("snr_db", "snr_db", snr_db, np.float64, slots, ())
        return found

    def _results(self, out: Slot, grid: Shape) -> dict[str, NDArray[Any]]:
        """By the fields of pnmimo_batch."""
        self._outputs.check(out, Slot)
        arrays, slots = self._outputs.in_place(out, grid), grid[:-2]
        arrays["slot_snr_db"] = checked.in_place("out.snr_db", out.snr_db, np.float64, slots)
        arrays["leak_db"] = checked.in_place("out.leak_db", out.leak_db, np.float64, slots)
        if out.H is not None:
            shape = (*slots, grid[-1], *self._matrix)
            arrays["refined_channels"] = checked.in_place("out.H", out.H, np.complex128, shape)
        return arrays


def _spectrum(field: str, name: str, value: str | ArrayLike | None) -> dict[str, Any]:
    if value is None:
        return {}
    if isinstance(value, str):
        return {field: checked.text(name, value)}
    table = checked.batched(name, value, np.float64, ())
    if table.ndim != 2 or table.shape[1] != 2:
        raise ValueError(f"{name} must be a name, or rows of (offset in Hz, dBc/Hz), found shape {table.shape}")
    return {f"{field}_table": np.array(table, np.float64, order="C"), f"{field}_rows": len(table)}
