"""Single precision, integers, narrow LLRs and relative SNRs, against the golden cases and plain doubles."""

from __future__ import annotations

import inspect
import unittest
from typing import Any

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import pnmimo
from golden import CASE, SNR_DB, H, Y, assert_same, build, decide, llr

TEXTS = ("oscillators", "detector", "backend", "search", "llr_sign", "labels", "likelihood", "precision")


def as_sc16(samples: Any) -> Any:
    return samples.view(np.float64).astype(np.int16).view(pnmimo.sc16)


def planes(samples: Any, dtype: Any = np.float32) -> Any:
    return np.ascontiguousarray(np.moveaxis(np.stack([samples.real, samples.imag], -1), 0, -1), dtype)


class Types(unittest.TestCase):
    def test_single_precision_differs_from_double_by_rounding_only(self) -> None:
        double, single = (decide(detector="fan", soft=True, precision=width) for width in ("double", "single"))
        assert_allclose(llr(single), llr(double), atol=0.05)
        self.assertFalse(np.array_equal(llr(single), llr(double)))

    def test_a_wider_window_brings_fan_closer_to_near_ml(self) -> None:
        def lost_nats(**options: Any) -> Any:
            return np.logaddexp(0, llr(decide(soft=True, **options)) * (2.0 * CASE["sent_bits"] - 1)).mean()

        narrow, wide = (lost_nats(detector="fan", window=w) - lost_nats(detector="near-ml") for w in (1, 6))
        self.assertLess(wide, narrow / 2)

    def test_every_pair_of_sample_types_decides_as_doubles_do(self) -> None:
        detector, h, y, snr_db = build(), np.round(1000 * H), np.round(1000 * Y), SNR_DB - 60
        expected = detector.detect(h, y, snr_db)
        for channels in (h, h.astype(np.complex64), as_sc16(h)):
            for received in (y, y.astype(np.complex64), as_sc16(y)):
                assert_same(detector.detect(channels, received, snr_db), expected)

    def test_narrow_llrs_without_scores_are_the_golden_ones_rounded(self) -> None:
        detector, golden = build(detector="aml", soft=True, llr_clip=9), np.clip(CASE["aml_llr"], -9, 9)
        floats = detector.detect(H, Y, SNR_DB, out=detector.allocate(101, score=False, llr_dtype=np.float32))
        assert_allclose(llr(floats), golden, atol=1e-5)
        self.assertIsNone(floats.score)
        small = detector.detect(H, Y, SNR_DB, out=detector.allocate(101, llr_dtype=np.int8, llr_scale=16))
        assert_array_equal(llr(small), np.clip(np.rint(16 * golden), -127, 127))
        scaled_doubles = detector.allocate(101, llr_scale=2)
        self.assertRaisesRegex(ValueError, "int8", detector.detect, H, Y, SNR_DB, out=scaled_doubles)

    def test_the_llrs_may_replace_their_priors(self) -> None:
        priors = np.random.default_rng(1).integers(-4, 5, CASE["aml_llr"].shape)
        for name, precision in (("aml", "double"), ("fan", "single")):
            detector = build(detector=name, soft=True, precision=precision)
            expected = llr(detector.detect(H, Y, SNR_DB, priors))
            for dtype in (np.float64, np.float32):
                out = detector.allocate(101, llr_dtype=dtype)
                llr(out)[:] = priors
                assert_allclose(llr(detector.detect(H, Y, SNR_DB, out.llr, out=out)), expected, atol=1e-5)

    def test_a_relative_snr_and_ceiling_mean_the_same_at_any_scale(self) -> None:
        power_db = 10 * np.log10(np.mean(abs(H) ** 2))
        for ceiling in (10, 99):
            expected = llr(build(soft=True, snr_ceiling_db=ceiling - power_db).detect(H, Y, 20 - power_db))
            for scale in (1e-4, 1e3):
                with_a_bad_matrix = np.concatenate([scale * H, np.nan * H[:1]])
                detector = build(soft=True, snr_ceiling_db=ceiling, snr_relative_to=with_a_bad_matrix)
                assert_allclose(llr(detector.detect(scale * H, scale * Y, 20)), expected, atol=1e-6)
        self.assertRaisesRegex(ValueError, "not zero", build, snr_relative_to=0 * H)

    def test_a_scale_of_6_gives_only_bytes_that_ocudu_takes(self) -> None:
        detector = build(detector="aml", soft=True)
        small = llr(detector.detect(H, Y, SNR_DB, out=detector.allocate(101, llr_dtype=np.int8, llr_scale=6)))
        self.assertEqual((small.min(), small.max()), (-120, 120))

    def test_planes_decide_as_complex_numbers_do(self) -> None:
        detector, h, y, snr_db = build(detector="fan", soft=True), np.round(1000 * H), np.round(1000 * Y), SNR_DB - 60
        priors = np.random.default_rng(1).normal(size=(100, 2, 6))
        for matrices in (100, 20, 1):
            expected = llr(detector.detect(h[:matrices], y[:100], snr_db, priors))
            for dtype in (np.float64, np.float32, np.int16, np.int32):
                inputs = planes(h[:matrices], dtype), planes(y[:100], dtype), snr_db, np.moveaxis(priors, 0, -1)
                assert_array_equal(llr(detector.detect(*inputs, planar=True)), expected)
        self.assertRaisesRegex(ValueError, r"planar H .* \(3, 2, 2, N\)", detector.detect, H, Y, 30, planar=True)
        self.assertRaisesRegex(ValueError, "must divide", detector.detect, planes(H[:7]), planes(Y), 30, planar=True)

    def test_an_option_of_the_wrong_type_is_named(self) -> None:
        keywords = inspect.signature(pnmimo.Detector).parameters
        for name in keywords:
            wrong: Any
            for wrong in (object(), 3 if name in TEXTS else "3", [["a"], ["b"]]):
                with self.subTest(name, value=wrong), self.assertRaisesRegex(TypeError, f"^{name} must"):
                    options: dict[str, Any] = {"streams": 1, "receive_antennas": 1, "qam": 4, name: wrong}
                    pnmimo.Detector(**options)
        self.assertRaisesRegex(TypeError, "^qam must be an integer, found float", build, qam=16.0)
        self.assertRaisesRegex(TypeError, "^llr_clip must be a real", build, llr_clip=np.complex128(9))
        self.assertRaisesRegex(TypeError, "^subcarriers must", pnmimo.Tracker, 1, 1, qam=4, subcarriers="8")
        self.assertRaisesRegex(TypeError, "^tracking must", pnmimo.Learner, 1, 1, qam=4, tracking="no")

    def test_numpys_scalars_serve_as_options(self) -> None:
        found = decide(qam=np.int16(64), soft=np.True_, llr_clip=np.float32(9), detector=np.str_("aml"))
        assert_allclose(llr(found), np.clip(CASE["aml_llr"], -9, 9), atol=1e-6)


if __name__ == "__main__":
    unittest.main()
