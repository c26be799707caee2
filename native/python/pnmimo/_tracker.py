"""The tracker."""

from __future__ import annotations

import ctypes
import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Shape
from ._decisions import Track
from ._frames import Frames, Stream
from ._library import Handle


class Tracker:
    """Detects frames whose phases are a random walk from 0, so that H holds the first phases. For one thread.

    It takes Detector's options, whose phase noise is the white part, and: tx_phase_walk_degrees and
    rx_phase_walk_degrees, the deviations of a step; subcarriers, the vectors of a step; delay_steps and
    max_offset_degrees, as in pnmimo.h.
    """

    def __init__(self, streams: int, receive_antennas: int, *, subcarriers: int | None = None, **options: Any) -> None:
        self._stream = Stream(streams, receive_antennas, subcarriers, True, options)
        self._step_vectors = subcarriers or 1
        self._first_step = self._held_steps = 0
        self.constellation = self._stream.handle.constellation()
        self.delay_steps = self._stream.handle.delay_vectors() // self._step_vectors

    def __reduce__(self) -> str:
        return self._stream.__reduce__()

    def track(
        self,
        H: ArrayLike,
        y: ArrayLike,
        snr_db: ArrayLike | None = None,
        *,
        pilots: ArrayLike | None = None,
        channel_error: ArrayLike | None = None,
        more: bool = False,
    ) -> Track:
        """Tracks y, of shape (..., steps, nr) or (..., steps, subcarriers, nr). Leading axes are separate frames.

        The other inputs broadcast, as in Detector.detect. The pilots, (..., nt), are the known symbols, and 0
        elsewhere. With `more`, the next call continues the frame, and up to delay_steps steps are held back until then.
        The results do not depend on where a frame is cut. Ctrl-C abandons the frame.
        """
        frames = Frames(self._stream, H, y, snr_db, pilots, channel_error, more)
        if frames.shape and self._held_steps:
            raise ValueError(f"a frame is open: finish it before frames of shape {frames.shape}")
        steps = self._held_steps + frames.steps
        first_step, arrays = self._first_step, self._allocate((*frames.shape, steps))
        try:
            for frame in np.ndindex(*frames.shape):
                steps = self._track(frames, frame, arrays)
            self._first_step = first_step + steps if more else 0
        except KeyboardInterrupt:
            self._first_step = self._held_steps = 0
            self._stream.handle = Handle(self._stream.fields)
            raise
        done = {field: array[:steps] if more else array for field, array in arrays.items()}
        return Track(
            symbols=done["symbols"],
            score=done["scores"],
            status=done["status"],
            llr=done.get("llrs"),
            constellation=self.constellation,
            phase_rad=done["phases_rad"],
            lock=done["locks"],
            first_step=first_step,
        )

    def finish(self) -> Track:
        """Ends a frame that `more` has left open, and gives the steps that were held back."""
        matrix = self._stream.matrix
        return self.track(np.empty(matrix), np.empty((0, *self._stream.step, matrix[0])))

    def _allocate(self, steps: Shape) -> dict[str, Any]:
        """By the fields of pnmimo_batch."""
        vectors, streams = steps + self._stream.step, self._stream.matrix[1]
        arrays: dict[str, Any] = {
            "symbols": np.empty((*vectors, streams), np.int32),
            "scores": np.empty(vectors),
            "status": np.empty(vectors, np.uint8),
            "phases_rad": np.empty((*steps, sum(self._stream.matrix))),
            "locks": np.empty(steps, np.uint8),
        }
        if self._stream.fields.get("soft"):
            arrays["llrs"] = np.empty((*vectors, streams, int(math.log2(self.constellation.shape[-1]))))
        return arrays

    def _track(self, frames: Frames, frame: Shape, arrays: dict[str, Any]) -> int:
        """Returns the number of steps that it has written."""
        written, held, finished = 0, self._held_steps * self._step_vectors, ctypes.c_int64()
        for piece in frames.pieces(frame):
            places = {field: array[frame][written:].ctypes.data for field, array in arrays.items()}
            piece.send("pnmimo_track", room=held + piece.count, finished=ctypes.addressof(finished), **places)
            written += finished.value // self._step_vectors
            held += piece.count - finished.value
            self._held_steps = held // self._step_vectors
        return written
