"""The slot receiver, against slots whose oscillators turn the samples between two FFTs."""

from __future__ import annotations

import pickle
import unittest
from typing import Any

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import pnmimo
from golden import llr

SYMBOLS, FFT, SPACING_HZ, SNR_DB = 6, 256, 120e3, 38
# A phase that walks by this much in each sample has a spectrum that falls by 20 dB in a decade.
STEP_RAD = 0.012
OFFSETS_HZ = np.array([1e3, 1e5, 1e7])
TABLE = np.column_stack([OFFSETS_HZ, 10 * np.log10(STEP_RAD**2 * FFT * SPACING_HZ / (2 * np.pi * OFFSETS_HZ) ** 2)])
GIVEN: dict[str, Any] = {"tx_spectrum": TABLE, "rx_spectrum": "none", "subcarrier_spacing_hz": SPACING_HZ}


def receiver(**options: Any) -> pnmimo.SlotReceiver:
    return pnmimo.SlotReceiver(2, 4, **{"symbols": SYMBOLS, "subcarriers": 120, "qam": 256, **GIVEN, **options})


class Drawn:
    """2 x 4 slots. The streams take turns on the first symbol, and later share every twelfth subcarrier's pilots."""

    def __init__(self, slots: int = 1, bins: Any = np.arange(-60, 60), qams: tuple[int, int] = (256, 256)) -> None:
        random = np.random.default_rng(7)
        grid = (slots, SYMBOLS, len(bins))
        delays = np.exp(-2j * np.pi * np.outer(bins, [0, 1.5, 4]) / FFT)
        self.H = np.einsum("kd,sdrt->skrt", delays, random.normal(0, 6**-0.5, (slots, 3, 4, 2, 2)) @ [1, 1j])
        sides = np.sqrt(qams).astype(int)[:, None]
        levels = (2 * random.integers(0, sides, (*grid, 2, 2)) + 1 - sides) / np.sqrt(2 * (sides**2 - 1) / 3)
        self.x = levels @ [1, 1j]
        self.known = np.zeros((*grid[1:], 1), bool)
        self.known[0] = self.known[:, ::12] = True
        self.x[:, self.known[..., 0]] = random.choice([1, 1j, -1, -1j], (slots, self.known.sum(), 2))
        self.x[:, 0] *= np.eye(2)[np.arange(len(bins)) % 2]
        self.pilots, self.data = self.x * self.known, ~self.known[..., 0]
        carriers = np.zeros((slots, SYMBOLS, FFT, 2), complex)
        carriers[:, :, bins] = self.x
        phases = np.cumsum(random.normal(0, STEP_RAD, (slots, SYMBOLS * FFT)), axis=1).reshape(slots, SYMBOLS, FFT, 1)
        sent = np.fft.fft(np.fft.ifft(carriers, axis=2) * np.exp(1j * phases), axis=2)[:, :, bins]
        noise = random.normal(0, (10 ** (-SNR_DB / 10) / 2) ** 0.5, (*grid, 4, 2)) @ [1, 1j]
        self.y = np.einsum("skrt,snkt->snkr", self.H, sent) + noise
        # What a receiver gets that knows H and each symbol's common phase, and ignores the leaks.
        common = np.exp(1j * phases).mean(axis=2, keepdims=True)
        detector = pnmimo.Detector(2, 4, qam=qams[0], detector="naive-ml")
        self.genie = detector.detect(self.H[:, None], self.y / common, SNR_DB)

    def receive(self, by: pnmimo.SlotReceiver, snr_db: Any = SNR_DB, **more: Any) -> pnmimo.Slot:
        return by.receive(self.y, self.pilots, snr_db, pilot_mask=self.known, **more)

    def error_rate(self, found: pnmimo.Slot | pnmimo.Decisions) -> float:
        return float(np.mean(abs(found.x - self.x)[:, self.data] > 1e-9))


class Slots(unittest.TestCase):
    def test_pilots_alone_do_better_than_the_true_h_and_common_phases(self) -> None:
        drawn = Drawn(2)
        found = drawn.receive(receiver())
        self.assertGreater(drawn.error_rate(drawn.genie), 0.05)
        self.assertLess(drawn.error_rate(found), drawn.error_rate(drawn.genie) / 4)
        assert_array_equal(llr(found)[:, ~drawn.data], 0)
        assert_array_equal((llr(found) < 0)[llr(found) != 0], found.bits[llr(found) != 0])
        assert_allclose(found.snr_db, [SNR_DB] * 2)
        assert found.H is not None
        # H is known only up to the phase of an oscillator.
        likeness = abs(np.sum(found.H * drawn.H.conj(), (1, 2, 3))) / np.sum(abs(drawn.H) ** 2, (1, 2, 3))
        assert_allclose(likeness, 1, atol=0.02)

    def test_a_smaller_allocation_with_a_gap_and_a_first_h(self) -> None:
        bins, wide = np.r_[-60:-24, 24:60], receiver()
        drawn = Drawn(1, bins)
        for first in (None, drawn.H):
            found = drawn.receive(wide, bins=bins, H=first)
            self.assertLess(drawn.error_rate(found), drawn.error_rate(drawn.genie) / 2)
        self.assertGreater(drawn.error_rate(drawn.receive(wide)), drawn.error_rate(found))

    def test_each_stream_may_have_its_own_qam(self) -> None:
        drawn = Drawn(qams=(16, 64))
        found = drawn.receive(receiver(qam=[16, 64]))
        self.assertEqual(drawn.error_rate(found), 0)
        assert_array_equal(llr(found)[..., 0, 4:], 0)
        assert_array_equal((llr(found) < 0)[:, drawn.data], found.bits[:, drawn.data])

    def test_floats_in_and_bytes_out_follow_the_doubles(self) -> None:
        drawn = Drawn()
        expected = llr(drawn.receive(receiver()))
        single = pickle.loads(pickle.dumps(receiver(precision="single", llr_sign="positive-one")))
        drawn.y, drawn.pilots = drawn.y.astype(np.complex64), drawn.pilots.astype(np.complex64)
        out = single.allocate(1, SYMBOLS, 120, llr_dtype=np.int8, llr_scale=6, channels=False)
        self.assertIs(drawn.receive(single, out=out), out)
        self.assertLess(np.mean(abs(llr(out) + 6 * expected) > 1), 0.01)

    def test_learning_finds_the_snr_and_the_leak(self) -> None:
        drawn, given, learning = Drawn(), receiver(), receiver(tx_spectrum=None, rx_spectrum=None, learn=True)
        expected, found = drawn.receive(given), drawn.receive(learning, None)
        self.assertLess(drawn.error_rate(found), drawn.error_rate(drawn.genie) / 2)
        assert_allclose(found.snr_db, SNR_DB, atol=2)
        # Within a symbol, a walk has a variance of a sixth of its growth.
        assert_allclose(expected.leak_db, 10 * np.log10(STEP_RAD**2 * FFT / 6), atol=0.5)
        assert_allclose(found.leak_db, expected.leak_db, atol=3)
        # The table falls by 20 dB in a decade. The window doubles what a walk leaks, and the other end leaks nothing.
        assert_allclose(given.spectrum_dbc_per_hz([1e6]), [TABLE[1, 1] - 20], atol=0.5)
        assert_allclose(learning.spectrum_dbc_per_hz(3e5), given.spectrum_dbc_per_hz(3e5), atol=5)

    def test_bad_options_and_slots_are_refused_with_their_cause(self) -> None:
        self.assertRaisesRegex(ValueError, "rx_spectrum", receiver, rx_spectrum=None)
        self.assertRaisesRegex(ValueError, "3gpp-z", receiver, rx_spectrum="3gpp-z", carrier_hz=30e9)
        self.assertRaisesRegex(ValueError, "carrier", receiver, rx_spectrum="3gpp-a")
        self.assertRaisesRegex(ValueError, "rows of", receiver, rx_spectrum=TABLE.T)
        self.assertRaisesRegex(ValueError, "does not go with learn", receiver, learn=True)
        self.assertRaisesRegex(ValueError, "spectra", receiver, tx_phase_noise_degrees=3)
        drawn, receive = Drawn(), receiver().receive
        self.assertRaisesRegex(ValueError, "received slot", receiver().spectrum_dbc_per_hz, 1e6)
        self.assertRaisesRegex(ValueError, "positive", receiver().spectrum_dbc_per_hz, np.nan)
        self.assertRaisesRegex(TypeError, "'delay_steps'", receiver, delay_steps=100)
        self.assertRaisesRegex(TypeError, "'carrier_hz'", pnmimo.Tracker, 1, 1, qam=4, carrier_hz=30e9)
        y, pilots = drawn.y, drawn.pilots
        self.assertRaisesRegex(ValueError, "y must have shape", receive, y[0, 0], pilots, SNR_DB)
        self.assertRaisesRegex(ValueError, "pilots must have shape", receive, y, pilots[:, :2], SNR_DB)
        self.assertRaisesRegex(ValueError, "(?i)snr", receive, y, pilots)
        self.assertRaisesRegex(ValueError, "apart", receive, y, pilots[..., [0, 0]], SNR_DB, pilot_mask=drawn.known)
        self.assertRaisesRegex(ValueError, "60", drawn.receive, receiver(subcarriers=60))


if __name__ == "__main__":
    unittest.main()
