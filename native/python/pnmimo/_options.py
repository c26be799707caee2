"""Python's keyword arguments, as pnmimo_options takes them."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments as checked
from . import _header

_TEXTS = ("oscillators", "detector", "backend", "search", "llr_sign", "labels", "likelihood", "precision")
_COUNTS = ("qam", "psk", "survivors", "iterations", "max_nodes", "draws", "window", "expected_vectors", "delay_steps")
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
    matrices = np.atleast_2d(np.asarray(H))
    parts = [matrices[name] for name in matrices.dtype.names or ()] or [matrices.real, matrices.imag]
    powers = np.ravel(sum(np.einsum("...rt,...rt->...", part, part, dtype=np.float64) for part in parts))
    powers = powers[np.isfinite(powers)]
    if not powers.any():
        raise ValueError("snr_relative_to must hold a finite matrix that is not zero")
    return float(10 * np.log10(powers.mean() / (matrices.shape[-2] * matrices.shape[-1])))


def encoded(streams: int, antennas: int, gain_db: float, options: dict[str, Any]) -> dict[str, Any]:
    """The fields for the options that are not None. SNRs are relative to the gain."""
    fields: dict[str, Any] = {
        "streams": checked.count("streams", streams),
        "receive_antennas": checked.count("receive_antennas", antennas),
    }
    arrays: dict[str, tuple[Any, checked.Shape]] = {
        "points": (np.complex128, (np.size(options.get("points", ())),)),
        "phase_covariance_rad2": (np.float64, (streams + antennas,) * 2),
        "noise_covariance": (np.complex128, (antennas, antennas)),
        "snr_ceiling_db": (np.float64, ()),
        "max_offset_degrees": (np.float64, ()),
        "seed": (np.int64, ()),
    }
    for name, value in options.items():
        if name not in (*_TEXTS, *_COUNTS, *DEVIATIONS, *arrays, "soft", "llr_clip", "background_warm_up"):
            raise TypeError(f"unexpected keyword argument '{name}'")
        if value is None:
            continue
        if name in _TEXTS:
            fields[name] = checked.text(value)
        elif name in _COUNTS:
            fields[name] = checked.count(name, value)
        elif name in arrays:
            fields[name] = checked.copied(name, value, *arrays[name])
        elif name == "background_warm_up":
            fields["no_background_warm_up"] = not value
        else:
            fields[name] = bool(value) if name == "soft" else value
    if fields.get("llr_clip") == 0:
        raise ValueError("llr_clip must be positive, found 0")
    if "points" in fields:
        fields["point_count"] = len(fields["points"])
    if "snr_ceiling_db" in fields:
        fields["snr_ceiling_db"] -= gain_db
    return fields
