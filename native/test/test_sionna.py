"""The example that puts pnmimo in place of Sionna's detector, against the real Sionna."""

import importlib
import importlib.util
import sys
import unittest

from numpy.testing import assert_allclose

from golden import NATIVE


@unittest.skipIf(importlib.util.find_spec("sionna") is None, "Sionna is not installed")
class Sionna(unittest.TestCase):
    def setUp(self) -> None:
        sys.path.append(str(NATIVE / "examples"))
        self.example = importlib.import_module("sionna_link")
        self.example.phy.config.device, self.example.phy.config.seed = "cpu", 1

    def test_without_phase_noise_our_lmmse_gives_sionnas_llrs_also_in_a_compiled_model(self) -> None:
        link = self.example.Link(2, 3, 16, 0, 0)
        _, *inputs = link.send(2, 8)
        ours = self.example.in_place_of_sionnas("lmmse-unbiased", 2, 3, 16, llr_clip=1e6)
        model = self.example.torch.compile(lambda y, h, s: ours(2 * y, 2 * h, 4 * s), backend="eager")
        for detector in (ours, model):
            assert_allclose(detector(*inputs), link.detector("sionna-lmmse")(*inputs), rtol=1e-3, atol=1e-2)

    def test_the_link_decodes_at_a_high_snr_and_not_at_a_low_one(self) -> None:
        link = self.example.Link(4, 4, 64, 2, 1)
        detectors = [link.detector("lmmse-unbiased")]
        self.assertEqual([link.block_errors(detectors, 4, snr_db) for snr_db in (10, 35)], [[4], [0]])


if __name__ == "__main__":
    unittest.main(verbosity=2)
