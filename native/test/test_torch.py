"""PyTorch's CPU tensors, against the same numbers in NumPy."""

from __future__ import annotations

import dataclasses
import importlib
import importlib.util
import unittest
from typing import Any
from unittest import mock

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import pnmimo
from golden import CASE, SNR_DB, H, Y, assert_same, build, llr
from pnmimo._library import Handle


@unittest.skipIf(importlib.util.find_spec("torch") is None, "PyTorch is not installed")
class Tensors(unittest.TestCase):
    def setUp(self) -> None:
        self.torch = importlib.import_module("torch")

    def test_the_library_reads_and_writes_the_tensors_own_memory(self) -> None:
        detector, call = build(detector="aml", soft=True, llr_clip=9), Handle.call
        places: list[tuple[int, int, int]] = []

        def recording(handle: Handle, function: str, batch: Any) -> None:
            places.append((batch.channels, batch.received, batch.llrs_float))
            call(handle, function, batch)

        for dtype in (self.torch.complex64, self.torch.complex128):
            h, y = (self.torch.tensor(array, dtype=dtype, requires_grad=True) for array in (H, Y))
            llrs = self.torch.empty(101, 2, 6)
            places.clear()
            with mock.patch.object(Handle, "call", recording):
                detector.detect(h, y, SNR_DB, out=dataclasses.replace(detector.allocate(101), llr=llrs))
            self.assertEqual(places[0], (h.data_ptr(), y.data_ptr(), llrs.data_ptr()))
            assert_allclose(llrs, np.clip(CASE["aml_llr"], -9, 9), atol=1e-2)

    def test_a_lazy_conjugate_counts_as_conjugated(self) -> None:
        h, y = (self.torch.tensor(array.conj()).conj() for array in (H, Y))
        self.assertTrue(h.is_conj())
        assert_allclose(build().detect(h, y, SNR_DB).x, CASE["siw"], atol=1e-12)

    def test_every_input_and_option_may_be_a_tensor(self) -> None:
        options = {"phase_covariance_rad2": CASE["Q"], "snr_relative_to": H, "llr_clip": 9.0, "qam": 64, "soft": True}
        inputs = {
            "H": H,
            "y": Y,
            "snr_db": np.linspace(20, 35, 101),
            "priors": CASE["aml_llr"] / 100,
            "noise_covariance": np.diag([1, 2, 3 + 0j]),
            "channel_error": np.full((3, 2), 1e-4),
        }
        expected = build(**options).detect(**inputs)
        found = build(**self.tensors(options)).detect(**self.tensors(inputs))
        assert_same(found, expected)
        assert_array_equal(llr(found), llr(expected))

    def test_a_tracker_takes_tensors(self) -> None:
        tracker = pnmimo.Tracker(2, 3, qam=64, tx_phase_walk_degrees=1, detector="fan")
        inputs = {"H": H[0], "y": CASE["x"] @ H[0].T, "snr_db": np.full(101, 35.0), "pilots": 0 * CASE["x"]}
        assert_allclose(tracker.track(**self.tensors(inputs)).x, CASE["x"], atol=1e-12)

    def test_another_device_and_a_type_that_numpy_lacks_are_named(self) -> None:
        detect, y = build().detect, self.torch.tensor(Y)
        self.assertRaisesRegex(TypeError, "y must be on the CPU, .* meta", detect, H, y.to("meta"), 30)
        self.assertRaisesRegex(TypeError, "^y must .*BFloat16", detect, H, y.real.bfloat16(), 30)

    def tensors(self, arrays: dict[str, Any]) -> dict[str, Any]:
        return {name: self.torch.tensor(array) for name, array in arrays.items()}


if __name__ == "__main__":
    unittest.main(verbosity=2)
