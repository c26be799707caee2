"""A capture in the order of time, for the tracker and the learner."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _arguments as checked
from ._arguments import Shape
from ._library import Handle
from ._observations import Observations, absolute_snr_db, sample_type
from ._options import DEVIATIONS, ONLY_FOR_SLOTS, encoded, power_db, refuse
from ._pieces import call_once

# Python notices Ctrl-C only between pieces, and what is broadcast is spelt out for one piece at a time.
_PIECE_VECTORS = 2048


class Stream:
    """A link whose steps come in order, and the library's state for it."""

    def __init__(self, streams: int, antennas: int, subcarriers: int | None, tracking: bool, options: dict[str, Any]):
        refuse(options, ONLY_FOR_SLOTS)
        options = dict(options)
        self.gain_db = power_db(options.pop("snr_relative_to", None))
        self.step_vectors = checked.count("subcarriers", subcarriers) or 1
        self.fields = encoded(streams, antennas, self.gain_db, options, self.step_vectors)
        self.fields["tracking"] = checked.flag("tracking", tracking)
        self.fields["vectors_per_step"] = self.step_vectors
        self.fields["known_deviations"] = sum(flag for name, flag in DEVIATIONS.items() if name in self.fields)
        self.estimates_channel: bool = self.fields.get("estimate_channel", False)
        self.handle = Handle(self.fields)
        self.matrix = (antennas, streams)
        self.step: Shape = () if subcarriers is None else (subcarriers,)

    def __reduce__(self) -> str:
        raise TypeError("a Tracker or a Learner has state, and cannot be copied or pickled: build another")


class Frames:
    """The inputs of one call, broadcast to (frames..., steps), and (subcarriers) if the stream has those."""

    def __init__(
        self,
        stream: Stream,
        H: ArrayLike | None,
        y: ArrayLike,
        snr_db: ArrayLike | None,
        pilots: ArrayLike | None,
        pilot_mask: ArrayLike | None,
        channel_error: ArrayLike | None,
        more: bool,
    ) -> None:
        self._stream, self._more, matrix = stream, more, stream.matrix
        if (H is None) != stream.estimates_channel:
            raise ValueError("H must be None with estimate_channel=True, and only then")
        y, H = checked.as_array("y", y), np.zeros(matrix) if H is None else checked.as_array("H", H)
        y, H = checked.batched("y", y, sample_type(y), matrix[:1]), checked.batched("H", H, sample_type(H), matrix)
        axes = 1 + len(stream.step)
        if y.ndim <= axes or y.shape[y.ndim - axes : -1] != stream.step:
            wanted = ", ".join(map(str, ("...", "steps", *stream.step, matrix[0])))
            raise ValueError(f"y must have shape ({wanted}), found {y.shape}")
        try:
            self._batch: Shape = np.broadcast_shapes(H.shape[:-2], y.shape[:-1])
        except ValueError:
            raise ValueError(f"the batch axes of H and y must broadcast, found {H.shape} and {y.shape}") from None
        self.shape, self.steps = self._batch[:-axes], self._batch[-axes]
        if more and self.shape:
            raise ValueError(f"more=True continues one frame, found frames of shape {self.shape}")
        self._H, self._y = self._spread("H", H, H.dtype, matrix), self._spread("y", y, y.dtype, matrix[:1])
        snrs = absolute_snr_db(snr_db, stream.gain_db)
        self._snr_db = self._spread("snr_db", snrs, np.float64, ()) if snrs is not None and snrs.ndim else snrs
        self._pilots = None if pilots is None else self._spread("pilots", pilots, np.complex128, matrix[1:])
        self._mask = None
        if pilot_mask is not None:
            self._mask = self._spread("pilot_mask", checked.mask(pilot_mask, matrix[1]), np.bool_, matrix[1:])
        self._errors = None if channel_error is None else checked.as_array("channel_error", channel_error)
        if self._errors is not None and self._errors.ndim:
            errors = checked.spread("channel_error", self._errors, matrix)
            self._errors = self._spread("channel_error", errors, np.float64, matrix)

    def pieces(self, frame: Shape) -> Iterator[Piece]:
        """At least one, even of a frame without steps."""
        length = max(_PIECE_VECTORS // self._stream.step_vectors, 1)
        for start in range(0, max(self.steps, 1), length):
            H, y, snr_db, errors, pilots, known = (
                self._flat(array, (*frame, slice(start, start + length)))
                for array in (self._H, self._y, self._snr_db, self._errors, self._pilots, self._mask)
            )
            seen = Observations(self._stream.matrix, H, y, snr_db, None, None, errors)
            if pilots is not None:
                seen.operands.append(seen.grid.each("pilots", "pilots", pilots, np.complex128, pilots.shape[1:]))
            if known is not None:
                seen.operands.append(seen.grid.each("pilot_mask", "pilot_mask", known, np.bool_, known.shape[1:]))
            if self._stream.estimates_channel:
                seen.operands = [operand for operand in seen.operands if operand.field != "channels"]
            yield Piece(self._stream, seen, not self._more and start + length >= self.steps)

    def _flat(self, array: Any, index: tuple[Any, ...]) -> Any:
        return array[index].reshape(-1, *array.shape[len(self._batch) :]) if np.ndim(array) else array

    def _spread(self, name: str, value: ArrayLike, dtype: DTypeLike, entry: Shape) -> NDArray[Any]:
        return checked.broadcast(name, checked.batched(name, value, dtype, entry), self._batch + entry)


class Piece:
    """Some consecutive steps of a frame."""

    def __init__(self, stream: Stream, seen: Observations, ends_frame: bool) -> None:
        self._stream, self._seen, self._ends_frame = stream, seen, ends_frame
        self.count = seen.grid.count

    def send(self, function: str, **fields: Any) -> None:
        fields.update(self._seen.fields, ends_frame=self._ends_frame)
        call_once(self._stream.handle, function, self.count, self._seen.operands, fields)
