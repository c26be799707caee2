"""The tracker."""

from __future__ import annotations

import ctypes
import dataclasses
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._arguments import Shape, in_place
from ._decisions import Track
from ._frames import Frames, Stream
from ._library import Handle
from ._outputs import Outputs


class Tracker:
    """Detects frames whose phases are a random walk. Without pilots, H must hold the first phases. For one thread.

    It takes Detector's options, whose phase noise is the white part, and: tx_phase_walk_degrees and
    rx_phase_walk_degrees, the deviations of a step; subcarriers, the vectors of a step; and, as in pnmimo.h,
    delay_steps, max_offset_degrees, bins, estimate_channel, initial_channel_error and channel_drift.
    """

    def __init__(self, streams: int, receive_antennas: int, *, subcarriers: int | None = None, **options: Any) -> None:
        self._stream = Stream(streams, receive_antennas, subcarriers, True, options)
        self._step_vectors = self._stream.step_vectors
        self._first_step = self._held_steps = 0
        self.constellation = self._stream.handle.constellation()
        self._outputs = Outputs(streams, self.constellation, self._stream.fields.get("soft", False))
        self.delay_steps = self._stream.handle.delay_vectors() // self._step_vectors

    def __reduce__(self) -> str:
        return self._stream.__reduce__()

    def allocate(
        self,
        *steps: int,
        score: bool = True,
        llr_dtype: DTypeLike = np.float64,
        llr_scale: float = 1,
        channels: bool = False,
    ) -> Track:
        """An unfilled track for `out`, with the axes (..., steps). With `channels`, it has H.

        The rest is as in Detector. For calls with `more`, give it delay_steps more steps than a call has.
        """
        vectors, matrix = steps + self._stream.step, self._stream.matrix
        return Track(
            **self._outputs.allocate(vectors, score, llr_dtype),
            phase_rad=np.empty((*steps, sum(matrix))),
            lock=np.empty(steps, np.uint8),
            first_step=0,
            noise_ratio=np.empty(steps),
            H=np.empty(vectors + matrix, np.complex128) if channels else None,
            llr_scale=llr_scale,
        )

    def track(
        self,
        H: ArrayLike | None,
        y: ArrayLike,
        snr_db: ArrayLike | None = None,
        *,
        pilots: ArrayLike | None = None,
        pilot_mask: ArrayLike | None = None,
        channel_error: ArrayLike | None = None,
        more: bool = False,
        out: Track | None = None,
    ) -> Track:
        """Tracks y, of shape (..., steps, nr) or (..., steps, subcarriers, nr). Leading axes are separate frames.

        The other inputs broadcast, as in Detector.detect. H is None with estimate_channel. The pilots, (..., nt), are
        the known symbols, and 0 elsewhere; pilot_mask marks where a 0 is known silence.

        With `more`, the next call continues the frame, and up to delay_steps steps are held back until then. The
        results do not depend on where a frame is cut. With `out`, they are views of its first steps. Ctrl-C abandons
        the frame.
        """
        frames = Frames(self._stream, H, y, snr_db, pilots, pilot_mask, channel_error, more)
        if frames.shape and self._held_steps:
            raise ValueError(f"a frame is open: finish it before frames of shape {frames.shape}")
        steps = self._held_steps + frames.steps
        out = self.allocate(*frames.shape, steps) if out is None else out
        first_step, arrays = self._first_step, self._buffers(out, frames.shape, steps)
        try:
            for frame in np.ndindex(*frames.shape):
                steps = self._track(frames, frame, arrays, out.llr_scale)
            self._first_step = first_step + steps if more else 0
        except KeyboardInterrupt:
            self._first_step = self._held_steps = 0
            self._stream.handle = Handle(self._stream.fields)
            raise
        done = (slice(None),) * len(frames.shape) + (slice(steps),)
        names = ("symbols", "score", "status", "llr", "phase_rad", "lock", "noise_ratio", "H")
        views = {name: getattr(out, name)[done] for name in names if getattr(out, name) is not None}
        return dataclasses.replace(out, first_step=first_step, **views)

    def finish(self, *, out: Track | None = None) -> Track:
        """Ends a frame that `more` has left open, and gives the steps that were held back."""
        matrix = self._stream.matrix
        H = None if self._stream.estimates_channel else np.empty(matrix)
        return self.track(H, np.empty((0, *self._stream.step, matrix[0])), out=out)

    def _buffers(self, out: Track, frames: Shape, steps: int) -> dict[str, NDArray[Any]]:
        """By the fields of pnmimo_batch."""
        self._outputs.check(out, Track)
        room, matrix = tuple(np.shape(out.lock)), self._stream.matrix
        if not room or room[:-1] != frames or room[-1] < steps:
            raise ValueError(f"out must have room for {(*frames, steps)} steps, found {room}")
        arrays = self._outputs.in_place(out, room + self._stream.step)
        arrays["phases_rad"] = in_place("out.phase_rad", out.phase_rad, np.float64, (*room, sum(matrix)))
        arrays["locks"] = in_place("out.lock", out.lock, np.uint8, room)
        if out.noise_ratio is not None:
            arrays["noise_ratios"] = in_place("out.noise_ratio", out.noise_ratio, np.float64, room)
        if out.H is not None:
            arrays["refined_channels"] = in_place("out.H", out.H, np.complex128, room + self._stream.step + matrix)
        return arrays

    def _track(self, frames: Frames, frame: Shape, arrays: dict[str, NDArray[Any]], llr_scale: float) -> int:
        """Returns the number of steps that it has written."""
        written, held, finished = 0, self._held_steps * self._step_vectors, ctypes.c_int64()
        for piece in frames.pieces(frame):
            places = {field: array[frame][written:].ctypes.data for field, array in arrays.items()}
            places["finished"] = ctypes.addressof(finished)
            piece.send("pnmimo_track", room=held + piece.count, llr_scale=llr_scale, **places)
            written += finished.value // self._step_vectors
            held += piece.count - finished.value
            self._held_steps = held // self._step_vectors
        return written
