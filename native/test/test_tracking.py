"""The tracker and the learner, against the links that were drawn for them."""

from __future__ import annotations

import copy
import os
import signal
import threading
import unittest
from typing import Any

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import pnmimo
from golden import llr

LINK: dict[str, Any] = {"qam": 16, "detector": "fan", "backend": "scalar"}
WALKS: dict[str, Any] = {"tx_phase_walk_degrees": 1, "rx_phase_walk_degrees": 0.5}
SNR_DB = 28


class Drawn:
    """2 x 3 16-QAM: frames of steps of subcarriers, with pilots at every tenth step."""

    def __init__(self, frames: int, steps: int, subcarriers: int, noise_root: Any = np.eye(3), walk: float = 1) -> None:
        random = np.random.default_rng(5)
        shape = (frames, steps, subcarriers)
        self.H = random.normal(0, 0.5**0.5, (frames, 1, subcarriers, 3, 2, 2)) @ [1, 1j]
        self.x = random.choice([-3, -1, 1, 3], (*shape, 2, 2)) @ [1, 1j] / 10**0.5
        deviations = walk * np.radians([1, 1, 0.5, 0.5, 0.5])
        self.phase = np.cumsum(deviations * random.normal(size=(frames, steps, 5)), axis=1)
        turns = np.exp(1j * self.phase)[:, :, None]
        noise = random.normal(0, (10 ** (-SNR_DB / 10) / 2) ** 0.5, (*shape, 3, 2)) @ [1, 1j]
        self.y = turns[..., 2:] * (self.H @ (turns[..., :2] * self.x)[..., None])[..., 0] + noise @ noise_root.T
        self.pilots = self.x * (np.arange(steps) % 10 == 0)[:, None, None]


class Tracking(unittest.TestCase):
    def test_frames_of_ofdm_give_their_symbols_phases_and_llrs(self) -> None:
        drawn = Drawn(2, 301, 8)
        drawn.y[1, 7, 3] = np.nan
        tracker = pnmimo.Tracker(2, 3, subcarriers=8, soft=True, llr_sign="positive-one", **LINK, **WALKS)
        track = tracker.track(drawn.H, drawn.y, SNR_DB, pilots=drawn.pilots)
        self.assertEqual(np.argwhere(track.status == pnmimo.Status.INVALID).tolist(), [[1, 7, 3]])
        drawn.x[1, 7, 3] = 0
        assert_allclose(track.x, drawn.x, atol=1e-12)
        error = track.phase_rad - drawn.phase
        self.assertLess(np.degrees(np.std(error[..., :2, None] + error[..., None, 2:])), 1)
        assert_array_equal(track.lock, pnmimo.Lock.CONFIRMED)
        assert_array_equal(llr(track)[:, ::10], 0)
        assert_array_equal(llr(track)[:, 1::10] > 0, track.bits[:, 1::10])

    def test_the_cuts_and_a_refused_call_change_nothing(self) -> None:
        drawn = Drawn(1, 300, 1)
        H, y, pilots = drawn.H[0, 0, 0], drawn.y[0, :, 0], drawn.pilots[0, :, 0]
        tracker = pnmimo.Tracker(2, 3, soft=True, delay_steps=128, **LINK, **WALKS)
        whole, parts = tracker.track(H, y, SNR_DB, pilots=pilots), []
        for cut in (slice(0, 1), slice(1, 1), slice(1, 170), slice(170, 300)):
            parts.append(tracker.track(H, y[cut], np.full(len(y[cut]), SNR_DB), pilots=pilots[cut], more=True))
            self.assertLessEqual(cut.stop - parts[-1].first_step - len(parts[-1].lock), tracker.delay_steps)
            self.assertRaisesRegex(ValueError, "snr_db is needed", tracker.track, H, y)
            self.assertRaisesRegex(ValueError, "a frame is open", tracker.track, H, y[None], SNR_DB)
        parts.append(tracker.finish())
        for name in ("symbols", "score", "status", "llr", "phase_rad", "lock"):
            assert_array_equal(np.concatenate([getattr(part, name) for part in parts]), getattr(whole, name))
        self.assertEqual(parts[-1].first_step + len(parts[-1].lock), 300)

    def test_a_slip_between_pilots_is_reported(self) -> None:
        drawn = Drawn(1, 201, 1)
        drawn.y[:, 105:] *= 1j
        tracker = pnmimo.Tracker(2, 3, subcarriers=1, **LINK, **WALKS)
        track = tracker.track(drawn.H, drawn.y, SNR_DB, pilots=drawn.pilots)
        assert_array_equal(track.lock[0, 105:110], pnmimo.Lock.LOST)
        assert_array_equal(track.lock[0, :100], pnmimo.Lock.CONFIRMED)
        assert_allclose(track.x[:, 110:], drawn.x[:, 110:], atol=1e-12)

    def test_single_precision_and_bytes_go_into_the_callers_track(self) -> None:
        drawn = Drawn(1, 90, 4)
        H, y, pilots = (array[0].astype(np.complex64) for array in (drawn.H, drawn.y, drawn.pilots))
        tracker = pnmimo.Tracker(2, 3, subcarriers=4, soft=True, precision="single", delay_steps=16, **LINK, **WALKS)
        whole = tracker.track(H, y, 14, pilots=pilots)
        double = pnmimo.Tracker(2, 3, subcarriers=4, soft=True, delay_steps=16, **LINK, **WALKS)
        differences = abs(llr(whole) - llr(double.track(H, y, 14, pilots=pilots)))
        self.assertTrue(0 < np.median(differences.max((1, 2, 3))) < 0.05)
        out, parts = tracker.allocate(30 + tracker.delay_steps, score=False, llr_dtype=np.int8, llr_scale=6), []
        for cut in (slice(0, 30), slice(30, 60), slice(60, 90)):
            part = tracker.track(H, y[cut], 14, pilots=pilots[cut], more=True, out=out)
            self.assertTrue(np.shares_memory(llr(part), llr(out)))
            parts.append(llr(part).copy())
            self.assertRaisesRegex(ValueError, "room for", tracker.track, H, y, 14, out=out)
        parts.append(llr(tracker.finish(out=out)))
        assert_array_equal(np.concatenate(parts), np.rint(6 * llr(whole)))

    def test_without_h_the_pilots_give_it_and_a_mask_marks_their_silence(self) -> None:
        drawn = Drawn(1, 120, 1)
        H, x = drawn.H[0, 0, 0], drawn.x[0, :, 0].copy()
        # A preamble in which the streams take turns.
        known = np.arange(120)[:, None] < 24
        x[:24] *= np.eye(2)[np.arange(24) % 2]
        channels = np.exp(1j * drawn.phase[0, :, 2:, None]) * H * np.exp(1j * drawn.phase[0, :, None, :2])
        y = drawn.y[0, :, 0] + (channels @ (x - drawn.x[0, :, 0])[..., None])[..., 0]
        tracker = pnmimo.Tracker(2, 3, estimate_channel=True, **LINK, **WALKS)
        out = tracker.allocate(120, channels=True)
        track = tracker.track(None, y, SNR_DB, pilots=x * known, pilot_mask=known, out=out)
        assert_allclose(track.x[24:], x[24:], atol=1e-12)
        assert track.H is not None
        self.assertLess(np.sqrt(np.mean(abs(track.H - channels)[24:] ** 2)), 0.06)
        self.assertRaisesRegex(ValueError, "H must be None", tracker.track, H, y, SNR_DB)
        self.assertRaisesRegex(ValueError, "estimate_channel", pnmimo.Tracker(2, 3, **LINK).track, None, y, SNR_DB)
        self.assertRaisesRegex(ValueError, "needs pilots", tracker.track, None, y, SNR_DB, pilot_mask=known)

    def test_an_h_that_is_off_is_refitted_if_its_error_is_stated(self) -> None:
        drawn = Drawn(1, 400, 1)
        H = drawn.H + np.random.default_rng(1).normal(0, 0.07, (3, 2, 2)) @ [1, 1j]
        ratios = []
        for error in (None, 0.01):
            tracker = pnmimo.Tracker(2, 3, subcarriers=1, initial_channel_error=error, **LINK, **WALKS)
            ratios.append(tracker.track(H, drawn.y, SNR_DB, pilots=drawn.pilots).noise_ratio[0, 200:].mean())
        self.assertGreater(ratios[0], 2)
        self.assertLess(ratios[1], 1.5)

    def test_bins_and_the_largest_offset_follow_clocks_that_are_off(self) -> None:
        drawn, bins = Drawn(1, 200, 8), np.array([-40, -30, -20, -10, 10, 20, 30, 40])
        # 12 degrees in a step, and at the band's edges a further 0.4.
        y = drawn.y * np.exp(1j * np.radians(np.arange(200)[:, None] * (12 + 0.01 * bins)))[..., None]
        options: dict[str, Any] = {"subcarriers": 8, "max_offset_degrees": 15, **LINK, **WALKS}
        track = pnmimo.Tracker(2, 3, bins=bins, **options).track(drawn.H, y, SNR_DB, pilots=drawn.pilots)
        self.assertLess(np.mean(abs(track.x - drawn.x) > 1e-9), 0.01)
        self.assertRaisesRegex(ValueError, r"bins must have shape \(8,\)", pnmimo.Tracker, 2, 3, bins=[1], **options)

    def test_ctrl_c_abandons_the_frame(self) -> None:
        drawn, tracker = Drawn(1, 50, 1), pnmimo.Tracker(2, 3, subcarriers=1, **LINK, **WALKS)
        signal.signal(signal.SIGINT, signal.default_int_handler)
        with self.assertRaises(KeyboardInterrupt):
            threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
            tracker.track(drawn.H, np.broadcast_to(drawn.y[0, 0], (10**7, 1, 3)), SNR_DB)
        assert_allclose(tracker.track(drawn.H, drawn.y, SNR_DB).x, drawn.x, atol=1e-12)

    def test_bad_shapes_options_and_copies_are_refused(self) -> None:
        drawn, tracker = Drawn(2, 20, 4), pnmimo.Tracker(2, 3, subcarriers=4, **LINK, **WALKS)
        H, y = drawn.H, drawn.y
        self.assertRaisesRegex(ValueError, r"\(..., steps, 4, 3\)", tracker.track, H, y[:, :, :3], SNR_DB)
        self.assertRaisesRegex(ValueError, "pilots must", tracker.track, H, y, SNR_DB, pilots=drawn.pilots[:, :7])
        self.assertRaisesRegex(ValueError, "one frame", tracker.track, H, y, SNR_DB, more=True)
        self.assertRaisesRegex(TypeError, "'walk'", pnmimo.Tracker, 2, 3, qam=4, walk=1)
        self.assertRaisesRegex(ValueError, "needs tracking", pnmimo.Learner, 2, 3, qam=4, **WALKS)
        self.assertRaisesRegex(TypeError, "cannot be copied", copy.copy, tracker)
        self.assertRaisesRegex(TypeError, "cannot be copied", copy.deepcopy, pnmimo.Learner(2, 3, qam=4))


class Learning(unittest.TestCase):
    def test_the_walks_and_the_snr_are_learnt_and_build_a_tracker(self) -> None:
        drawn = Drawn(2, 200, 4)
        H, y = 100 * drawn.H, 100 * drawn.y
        given = {**LINK, "rx_phase_noise_degrees": 0, "snr_relative_to": H}
        learner = pnmimo.Learner(2, 3, tracking=True, subcarriers=4, **given)
        fit = learner.add(H, y, pilots=drawn.pilots).fit()
        truth = {**WALKS, "tx_phase_noise_degrees": 0, "snr_db": SNR_DB + 10 * np.log10(np.mean(abs(drawn.H) ** 2))}
        self.assertEqual(fit.estimates.keys(), truth.keys())
        for name, (value, low, high) in fit.estimates.items():
            self.assertTrue(low <= value <= high and high - low < 0.6, name)
            self.assertLess(abs(value - truth[name]), high - low, name)
        track = pnmimo.Tracker(2, 3, **fit.options).track(H, y, fit.snr_db, pilots=drawn.pilots)
        assert_allclose(track.x, drawn.x, atol=1e-12)

    def test_a_fit_hands_on_the_sharing_and_the_error_of_h(self) -> None:
        drawn = Drawn(1, 300, 4, walk=0)
        random = np.random.default_rng(3)
        y = drawn.y * np.exp(1j * np.radians(np.cumsum(random.normal(0, 2, 300))))[:, None, None]
        H = drawn.H + random.normal(0, 0.05, (4, 3, 2, 2)) @ [1, 1j]
        fit = pnmimo.Learner(2, 3, tracking=True, subcarriers=4, **LINK).add(H, y, pilots=drawn.pilots).fit()
        self.assertRegex(fit.options["oscillators"], "^common")
        self.assertTrue(0.005 / 3 < fit.options["initial_channel_error"] < 0.005 * 3, fit.options)
        track = pnmimo.Tracker(2, 3, **fit.options).track(H, y, fit.snr_db, pilots=drawn.pilots)
        assert_allclose(track.x[:, 100:], drawn.x[:, 100:], atol=1e-12)

    def test_coloured_noise_gets_its_covariance(self) -> None:
        root = np.array([[1, 0, 0], [1j, 0.5, 0], [0.5, -0.5j, 0.5]])
        drawn = Drawn(1, 100, 20, root, walk=0)
        learner = pnmimo.Learner(2, 3, tx_phase_noise_degrees=0, rx_phase_noise_degrees=0, **LINK)
        fit = learner.add(drawn.H, drawn.y).fit()
        assert_allclose(fit.options["noise_covariance"] * 10 ** (SNR_DB / 10), root @ root.conj().T, atol=0.1)
        assert_allclose(pnmimo.Detector(2, 3, **fit.options).detect(drawn.H, drawn.y).x, drawn.x, atol=1e-12)

    def test_one_antenna_cannot_tell_the_two_ends_apart(self) -> None:
        random = np.random.default_rng(2)
        y = np.exp(1j * (np.pi / 4 + random.normal(0, 0.1, (300, 1)))) + random.normal(0, 0.02, (300, 1, 2)) @ [1, 1j]
        fit = pnmimo.Learner(1, 1, qam=4, backend="scalar").add([[1]], y, 31).fit()
        self.assertIsNone(fit.snr_db)
        self.assertRegex(" ".join(fit.caveats), "tx_phase_noise.*rx_phase_noise")


if __name__ == "__main__":
    unittest.main()
