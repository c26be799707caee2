"""The golden cases, and detectors for them."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import pnmimo

NATIVE = Path(__file__).resolve().parent.parent
GOLDEN = NATIVE.parent / "src/test/resources/golden"
CASES = {path: dict(np.load(path)) for path in sorted(GOLDEN.glob("*.npz"))}
CASE = CASES[GOLDEN / "full-covariance.npz"]
H, Y, SNR_DB = CASE["H"], CASE["y"], CASE["snr_db"]


def build(case: dict[str, Any] = CASE, **options: Any) -> pnmimo.Detector:
    antennas, streams = case["H"].shape[-2:]
    link = {"qam": int(case["qam"]), "phase_covariance_rad2": case["Q"], "detector": "siw"}
    return pnmimo.Detector(streams, antennas, **{**link, **options})


def decide(case: dict[str, Any] = CASE, **options: Any) -> pnmimo.Decisions:
    return build(case, **options).detect(case["H"], case["y"], case["snr_db"])


def assert_same(found: pnmimo.Decisions, expected: pnmimo.Decisions) -> None:
    assert_array_equal(found.symbols, expected.symbols)
    assert_allclose(found.score, expected.score, rtol=1e-9)


def llr(decisions: pnmimo.Decisions | pnmimo.Track | pnmimo.Slot) -> Any:
    assert decisions.llr is not None
    return decisions.llr
