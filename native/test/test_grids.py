"""Batch axes and out=, against flat copies; and each vector's own model, against a detector built for it."""

from __future__ import annotations

import dataclasses
import itertools
import tracemalloc
import unittest
from typing import Any
from unittest import mock

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import pnmimo
from golden import CASE, SNR_DB, H, Y, assert_same, build, llr
from pnmimo._library import Handle

RANDOM = np.random.default_rng(1)


def drawn(entries: Any, *batch: int) -> Any:
    return np.asarray(entries)[RANDOM.integers(len(entries), size=batch)]


def noise_covariances(count: int) -> Any:
    roots = RANDOM.normal(size=(count, 3, 6, 2)).view(np.complex128)[..., 0] / 100
    return roots @ roots.conj().swapaxes(1, 2)


def flat(array: Any, batch: tuple[int, ...], entry_axes: int) -> Any:
    entry = array.shape[array.ndim - entry_axes :]
    return np.broadcast_to(array, batch + entry).reshape(-1, *entry).copy()


class Broadcasting(unittest.TestCase):
    def test_inputs_shared_along_any_axes_equal_their_flat_copies(self) -> None:
        batch = (3, 5, 7)
        shapes = list(itertools.product(*((1, length) for length in batch)))
        inputs = {
            "snr_db": (np.linspace(20, 35, 9), 0),
            "priors": (RANDOM.normal(size=(9, 2, 6)), 2),
            "noise_covariance": (noise_covariances(9), 2),
            "phase_covariance_rad2": (CASE["Q"] * RANDOM.uniform(size=(9, 1, 1)), 2),
            "channel_error": (RANDOM.uniform(size=(9, 3, 2)) / 1e3, 2),
        }
        for shape in shapes * 3:
            h, y = drawn(H, *shape), drawn(Y, *batch)
            rest = {name: drawn(entries, *drawn(shapes)) for name, (entries, _) in inputs.items()}
            # A new detector begins with small pieces, which cut through the runs.
            found = build(detector="lmmse", soft=True, backend="scalar").detect(h, y, **rest)
            flat_rest = {name: flat(rest[name], batch, axes) for name, (_, axes) in inputs.items()}
            expected = build(detector="lmmse", soft=True, backend="scalar").detect(
                flat(h, batch, 2), flat(y, batch, 1), **flat_rest
            )
            assert_array_equal(found.symbols, expected.symbols.reshape(*batch, 2))
            assert_array_equal(found.status, np.zeros(batch))
            assert_allclose(found.score, expected.score.reshape(batch), rtol=1e-9)
            assert_allclose(llr(found), llr(expected).reshape(*batch, 2, 6), atol=1e-7)

    def test_a_grid_of_the_golden_case_gives_its_decisions_in_place(self) -> None:
        decisions = build().detect(H[:100].reshape(4, 25, 3, 2), Y[:100].reshape(4, 25, 3), SNR_DB)
        assert_allclose(decisions.x, CASE["siw"][:100].reshape(4, 25, 2), atol=1e-12)
        self.assertEqual(decisions.bits.shape, (4, 25, 2, 6))

    def test_y_broadcasts_too_and_an_empty_axis_stays(self) -> None:
        detector = build()
        assert_same(detector.detect(H[:5], Y[0], SNR_DB), detector.detect(H[:5], Y[[0] * 5], SNR_DB))
        self.assertEqual(detector.detect(H[0], Y[0], SNR_DB).symbols.shape, (1, 2))
        self.assertEqual(detector.detect(H[:4], np.empty((0, 4, 3)), SNR_DB).symbols.shape, (0, 4, 2))

    def test_a_channel_shared_along_the_first_axis_reaches_the_library_once(self) -> None:
        matrices: list[int] = []
        call = Handle.call

        def counting(handle: Handle, function: str, batch: Any) -> None:
            matrices.append(batch.count // batch.vectors_per_channel)
            call(handle, function, batch)

        for h in (H[:9], np.broadcast_to(H[:9], (14, 9, 3, 2))):
            matrices.clear()
            with mock.patch.object(Handle, "call", counting):
                build().detect(h, drawn(Y, 14, 9), SNR_DB)
            self.assertEqual(sum(matrices), 9)

    def test_complex64_into_out_copies_no_array(self) -> None:
        detector = build(detector="lmmse", soft=True, backend="scalar")
        h, y = drawn(H, 100, 200).astype(np.complex64), drawn(Y, 100, 200).astype(np.complex64)
        out = detector.allocate(100, 200)
        tracemalloc.start()
        self.assertIs(detector.detect(h, y, SNR_DB, out=out), out)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        self.assertLess(peak, out.status.nbytes)
        assert_same(out, detector.detect(h, y, SNR_DB))

    def test_calls_of_one_layout_each_use_their_own_arrays(self) -> None:
        detector = build(detector="lmmse", soft=True)
        outs = [detector.allocate(40) for _ in range(2)]
        for turn in range(12):
            h, y, snr_db = drawn(H, 40), drawn(Y, 40), 20 + turn
            # In place, then converted, then strided, and each again.
            y = (y, y.astype(">c16"), np.repeat(y, 2, axis=1)[:, ::2])[turn % 3]
            expected = build(detector="lmmse", soft=True).detect(h, y, snr_db, channel_error=turn // 6 * turn / 1e3)
            for out in (None, outs[turn % 2]):
                found = detector.detect(h, y, snr_db, channel_error=turn / 1e3 if turn >= 6 else None, out=out)
                assert_array_equal(llr(found), llr(expected))
        detector.detect(H[:40], Y[:40], SNR_DB, out=outs[0])
        outs[0].status.flags.writeable = False
        self.assertRaisesRegex(ValueError, "read-only", detector.detect, H[:40], Y[:40], SNR_DB, out=outs[0])

    def test_out_may_be_strided_and_hold_float32(self) -> None:
        detector = build(detector="aml", soft=True, llr_clip=9)
        wide = np.full((101, 2, 12), 99, np.float32)
        detector.detect(H, Y, SNR_DB, out=dataclasses.replace(detector.allocate(101), llr=wide[..., ::2]))
        assert_allclose(wide[..., ::2], np.clip(CASE["aml_llr"], -9, 9), atol=1e-5)
        assert_array_equal(wide[..., 1::2], 99)

    def test_bad_shapes_and_buffers_are_refused_with_their_cause(self) -> None:
        detector = build()
        good, frozen = detector.allocate(101), np.broadcast_to(0.0, 101)
        for error, cause, out in (
            (ValueError, r"out.symbols must have shape \(101, 2\)", detector.allocate(100)),
            (ValueError, "out.score is read-only", dataclasses.replace(good, score=frozen)),
            (TypeError, "wide enough", dataclasses.replace(good, symbols=good.symbols.astype(np.int8))),
            (TypeError, "out.score must be", dataclasses.replace(good, score=good.status)),
            (ValueError, "llr", build(soft=True).allocate(101)),
            (ValueError, "another constellation", build(qam=4).allocate(101)),
            (TypeError, "must be Decisions", good.symbols),
        ):
            self.assertRaisesRegex(error, cause, detector.detect, H, Y, SNR_DB, out=out)
        self.assertRaisesRegex(ValueError, "must broadcast", detector.detect, H[:4], drawn(Y, 4, 5), SNR_DB)
        self.assertRaisesRegex(ValueError, "channel_error must", detector.detect, H, Y, 30, channel_error=[1, 2, 3])
        self.assertRaisesRegex(ValueError, "at least 0", detector.detect, H, Y, 30, channel_error=-1)


class OwnModels(unittest.TestCase):
    def test_each_vectors_covariances_equal_a_detector_built_with_them(self) -> None:
        s, q = noise_covariances(4), CASE["Q"] * np.arange(1, 5)[:, None, None]
        found = build().detect(H[:4], Y[:4], noise_covariance=s, phase_covariance_rad2=q)
        for i in range(4):
            alone = build(noise_covariance=s[i], phase_covariance_rad2=q[i]).detect(H[i], Y[i])
            assert_array_equal(found.symbols[i], alone.symbols[0])
            assert_allclose(found.score[i], alone.score[0], rtol=1e-7)

    def test_a_channel_error_adds_to_the_noise_of_its_own_call_only(self) -> None:
        detector, variance = build(), 1e-3
        noisier = detector.detect(H, Y, -10 * np.log10(10 ** (-SNR_DB / 10) + 2 * variance))
        errors: Any
        for errors in (variance, np.full(2, variance)):
            assert_array_equal(detector.detect(H, Y, SNR_DB, channel_error=errors).symbols, noisier.symbols)
            assert_allclose(detector.detect(H, Y, SNR_DB).score, CASE["siw_score"], atol=1e-8)
        self.assertGreater(np.abs(noisier.x - CASE["siw"]).max(), 0.1)

    def test_an_snr_is_not_kept_for_the_next_call(self) -> None:
        detector, s = build(), noise_covariances(1)[0]
        expected = detector.detect(H[:9], Y[:9], noise_covariance=s)
        detector.detect(H[:9], Y[:9], 3, noise_covariance=s)
        assert_same(detector.detect(H[:9], Y[:9], noise_covariance=s), expected)

    def test_a_bad_covariance_spoils_its_own_vector_only(self) -> None:
        s = noise_covariances(3) * np.array([1, -1, 1])[:, None, None]
        assert_array_equal(build().detect(H[:3], Y[:3], noise_covariance=s).status, [0, pnmimo.Status.INVALID, 0])


if __name__ == "__main__":
    unittest.main()
