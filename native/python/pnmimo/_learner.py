"""The learner, and what it finds."""

from __future__ import annotations

import copy
import ctypes
import dataclasses
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _header
from ._frames import Frames, Stream
from ._library import doubles
from ._options import DEVIATIONS


class Estimate(NamedTuple):
    """A value with its 95% interval, which takes the decisions for right."""

    value: float
    low: float
    high: float


def _estimate(address: int, offset: float = 0) -> Estimate:
    found = _header.Estimate.from_address(address)
    return Estimate(found.value + offset, found.low + offset, found.high + offset)


@dataclasses.dataclass(frozen=True, eq=False)
class LinkFit:
    """The link that fits a capture."""

    estimates: dict[str, Estimate]  # all that was learnt: snr_db, and deviations by their keywords
    caveats: tuple[str, ...]  # what the capture cannot tell, a sentence each
    # The learner's keywords with all that it learnt, and noise_covariance if the noise proved coloured: for Tracker if
    # it was tracking, and else for Detector.
    options: dict[str, Any]

    @property
    def snr_db(self) -> float | None:
        """The learnt SNR; None if it was given."""
        return self.estimates["snr_db"].value if "snr_db" in self.estimates else None


class Learner:
    """Finds the link that fits a capture, of which only H and any pilots are known. For one thread.

    It takes Tracker's options. It learns each deviation that is not given, and which oscillators are shared; the
    noise, unless there is an snr_db or a noise_covariance; and with `tracking`, the walks and H's error and drift. It
    keeps at most 8192 vectors.
    """

    def __init__(
        self,
        streams: int,
        receive_antennas: int,
        *,
        tracking: bool = False,
        subcarriers: int | None = None,
        **options: Any,
    ) -> None:
        self._stream = Stream(streams, receive_antennas, subcarriers, tracking, options)
        self._options = copy.deepcopy({**options, "subcarriers": subcarriers} if tracking else options)

    def __reduce__(self) -> str:
        return self._stream.__reduce__()

    def add(
        self,
        H: ArrayLike | None,
        y: ArrayLike,
        snr_db: ArrayLike | None = None,
        *,
        pilots: ArrayLike | None = None,
        pilot_mask: ArrayLike | None = None,
        channel_error: ArrayLike | None = None,
        more: bool = False,
    ) -> Learner:
        """Takes frames, or with `more` the start of one, as Tracker.track does. Returns this learner."""
        frames = Frames(self._stream, H, y, snr_db, pilots, pilot_mask, channel_error, more)
        for frame in np.ndindex(*frames.shape):
            for piece in frames.pieces(frame):
                piece.send("pnmimo_learn")
        return self

    def fit(self) -> LinkFit:
        """Fits all that was added so far. That takes seconds, and Ctrl-C waits for it."""
        pointer = ctypes.POINTER(_header.LinkFit)()
        self._stream.handle.call("pnmimo_fit", pointer)
        found = pointer.contents
        estimates = {name: _estimate(getattr(found, name)) for name in DEVIATIONS if getattr(found, name)}
        options = {**self._options, **{name: estimate.value for name, estimate in estimates.items()}}
        tracking = self._stream.fields["tracking"]
        if tracking or "phase_covariance_rad2" not in self._stream.fields:
            options["oscillators"] = found.oscillators.decode()
        for name in ("initial_channel_error", "channel_drift") if tracking else ():
            options[name] = self._stream.fields.get(name, getattr(found, name))
        if found.snr_db:
            estimates["snr_db"] = _estimate(found.snr_db, self._stream.gain_db)
        if found.noise_covariance:
            size = self._stream.matrix[0]
            entries = doubles(found.noise_covariance, 2 * size * size)
            options["noise_covariance"] = entries.view(np.complex128).reshape(size, size)
        return LinkFit(estimates, tuple(found.caveats.decode().splitlines()), options)
