"""Python's keyword arguments, as pnmimo_options takes them."""

from __future__ import annotations

from ctypes import c_char_p, c_double
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments as checked
from . import _header

_TYPES: dict[str, Any] = {field[0]: field[1] for field in _header.Options._fields_}
# Fields that no keyword of their name sets.
_DERIVED = {
    "size",
    "streams",
    "receive_antennas",
    "point_count",
    "qams",
    "no_background_warm_up",
    "tracking",
    "vectors_per_step",
    "known_deviations",
    "slot_symbols",
    "slot_subcarriers",
    *(f"{end}_spectrum{form}" for end in ("tx", "rx") for form in ("", "_table", "_rows")),
}
_FLAGS = {"soft", "learn", "estimate_channel"}
ONLY_FOR_SLOTS = {"subcarrier_spacing_hz", "carrier_hz", "learn", "rounds"}
ONLY_FOR_STREAMS = {
    "tx_phase_walk_degrees",
    "rx_phase_walk_degrees",
    "delay_steps",
    "max_offset_degrees",
    "bins",
    "estimate_channel",
    "initial_channel_error",
    "channel_drift",
}
DEVIATIONS = {
    "tx_phase_noise_degrees": _header.TX_PHASE_NOISE,
    "rx_phase_noise_degrees": _header.RX_PHASE_NOISE,
    "tx_phase_walk_degrees": _header.TX_PHASE_WALK,
    "rx_phase_walk_degrees": _header.RX_PHASE_WALK,
}


def power_db(H: ArrayLike | None) -> float:
    """The mean |H|^2 of the finite matrices, in dB; 0 for None."""
    if H is None:
        return 0
    matrices = np.atleast_2d(checked.as_array("snr_relative_to", H))
    if matrices.dtype.kind not in "biufcV":
        raise TypeError(f"snr_relative_to must hold numbers, found {matrices.dtype}")
    parts = [matrices[name] for name in matrices.dtype.names or ()] or [matrices.real, matrices.imag]
    powers = np.ravel(sum(np.einsum("...rt,...rt->...", part, part, dtype=np.float64) for part in parts))
    powers = powers[np.isfinite(powers)]
    if not powers.any():
        raise ValueError("snr_relative_to must hold a finite matrix that is not zero")
    return float(10 * np.log10(powers.mean() / (matrices.shape[-2] * matrices.shape[-1])))


def refuse(options: dict[str, Any], names: set[str]) -> None:
    for name in options:
        if name in names:
            raise TypeError(f"unexpected keyword argument '{name}'")


def encoded(streams: int, antennas: int, gain_db: float, options: dict[str, Any], step: int = 1) -> dict[str, Any]:
    """The fields for the options that are not None. SNRs are relative to the gain. A step has so many vectors."""
    streams, antennas = checked.count("streams", streams), checked.count("receive_antennas", antennas)
    fields: dict[str, Any] = {"streams": streams, "receive_antennas": antennas}
    arrays: dict[str, tuple[Any, checked.Shape]] = {
        "points": (np.complex128, (checked.as_array("points", options.get("points")).size,)),
        "phase_covariance_rad2": (np.float64, (streams + antennas,) * 2),
        "noise_covariance": (np.complex128, (antennas, antennas)),
        "snr_ceiling_db": (np.float64, ()),
        "max_offset_degrees": (np.float64, ()),
        "seed": (np.int64, ()),
        "bins": (np.int64, (step,)),
        "tx_oscillators": (np.int64, (streams,)),
        "rx_oscillators": (np.int64, (antennas,)),
    }
    refuse(options, _DERIVED | (options.keys() - _TYPES.keys() - {"background_warm_up"}))
    for name, value in options.items():
        if value is None:
            continue
        if name == "background_warm_up":
            fields["no_background_warm_up"] = not checked.flag(name, value)
        elif name == "qam" and checked.as_array(name, value).ndim > 0:
            fields["qams"] = checked.copied(name, value, np.int64, (streams,))
        elif name in arrays:
            fields[name] = checked.copied(name, value, *arrays[name])
        elif name in _FLAGS:
            fields[name] = checked.flag(name, value)
        else:
            check = {c_char_p: checked.text, c_double: checked.real}.get(_TYPES[name], checked.count)
            fields[name] = check(name, value)
    if fields.get("llr_clip") == 0:
        raise ValueError("llr_clip must be positive, found 0")
    if "points" in fields:
        fields["point_count"] = len(fields["points"])
    if "snr_ceiling_db" in fields:
        fields["snr_ceiling_db"] -= gain_db
    return fields
