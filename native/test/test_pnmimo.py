"""The Python module and both examples, against the golden cases."""

from __future__ import annotations

import re
import subprocess
import sys
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import pnmimo
from golden import CASE, CASES, NATIVE, SNR_DB, H, Y, assert_same, build, decide, llr

BACKENDS = ("native", "scalar")


class Examples(unittest.TestCase):
    def assert_prints_siw(self, case: dict[str, Any], *command: object) -> None:
        printed = subprocess.run(list(map(str, command)), check=True, stdout=subprocess.PIPE, text=True).stdout
        table = np.loadtxt(printed.splitlines())
        assert_allclose(table[:, :-1:2] + 1j * table[:, 1::2], case["siw"], atol=1e-12)
        assert_allclose(table[:, -1], case["siw_score"], rtol=0, atol=1e-8)

    def test_the_c_example_gives_the_golden_decisions(self) -> None:
        program = Path(pnmimo.__file__).parent.with_name("detect")
        for path, case in CASES.items():
            with self.subTest(path.name), tempfile.TemporaryDirectory() as folder:
                files = [Path(folder, name) for name in ("Q", "H", "y")]
                for file in files:
                    case[file.name].tofile(file)
                antennas, streams = case["H"].shape[-2:]
                self.assert_prints_siw(case, program, streams, antennas, case["qam"], case["snr_db"], *files)

    def test_the_python_example_gives_the_golden_decisions(self) -> None:
        for path, case in CASES.items():
            with self.subTest(path.name):
                self.assert_prints_siw(case, sys.executable, NATIVE / "examples/detect.py", path)

    def test_the_manuals_examples_run(self) -> None:
        ran = 0
        for page in [NATIVE.parent / "README.md", *NATIVE.parent.glob("docs/*.md")]:
            for example in re.findall(r"(?ms)^```python\n(.*?)^```", page.read_text(encoding="utf-8")):
                # Those that read a user's capture cannot run here.
                if "import pnmimo" in example and "np.load" not in example:
                    with self.subTest(page.name):
                        exec(example, {})
                    ran += 1
        self.assertGreater(ran, 0)


class Module(unittest.TestCase):
    def test_every_detector_gives_the_golden_decisions(self) -> None:
        for path, case in CASES.items():
            for name in ("lmmse", "naive_ml", "selection", "siw", "aml"):
                with self.subTest(path.name, detector=name):
                    assert_allclose(decide(case, detector=name.replace("_", "-")).x, case[name], atol=1e-12)
            assert_allclose(decide(case, iterations=4).x, case["siw_4"], atol=1e-12)

    def test_soft_output_is_the_golden_llrs_clipped_in_either_sign(self) -> None:
        for sign, name in ((1, "positive-zero"), (-1, "positive-one")):
            decisions = decide(detector="aml", soft=True, llr_clip=9, llr_sign=name)
            assert_allclose(sign * llr(decisions), np.clip(CASE["aml_llr"], -9, 9), atol=1e-6)
            assert_array_equal(decisions.bits, CASE["aml_llr"] < 0)

    def test_infinite_priors_fix_the_bits_of_their_own_call_only(self) -> None:
        detector = build(detector="aml", soft=True)
        priors = np.where(CASE["sent_bits"] == 0, np.inf, -np.inf)
        assert_array_equal(detector.detect(H, Y, SNR_DB, priors).bits, CASE["sent_bits"])
        assert_allclose(detector.detect(H, Y, SNR_DB).x, CASE["aml"], atol=1e-12)

    def test_any_layout_and_precision_gives_the_same_decisions(self) -> None:
        detector = build()
        single = H.astype(np.complex64), Y.astype(np.complex64)
        h, y = (array.astype(np.complex128) for array in single)
        expected = detector.detect(h, y, SNR_DB)
        assert_same(detector.detect(*single, SNR_DB), expected)
        assert_same(detector.detect(single[0], y.tolist(), SNR_DB), expected)
        assert_same(detector.detect(np.asfortranarray(h), np.repeat(y, 2, axis=1)[:, ::2], SNR_DB), expected)
        assert_same(detector.detect(h.astype(">c16"), y, SNR_DB), expected)

    def test_a_shared_channel_equals_its_copies(self) -> None:
        detector = build()
        for shared, run in ((H[0], 12), (H[:3], 4)):
            copies = np.repeat(shared.reshape(-1, *H.shape[1:]), run, axis=0)
            assert_same(detector.detect(shared, Y[:12], SNR_DB), detector.detect(copies, Y[:12], SNR_DB))

    def test_each_vector_may_have_its_own_snr(self) -> None:
        detector, snr_db = build(), np.linspace(10, 40, 5)
        alone = [detector.detect(H[i], Y[i], snr_db[i]).score[0] for i in range(5)]
        assert_allclose(detector.detect(H[:5], Y[:5], snr_db).score, alone, rtol=1e-9)

    def test_an_snr_above_the_ceiling_counts_as_the_ceiling(self) -> None:
        assert_same(build(snr_ceiling_db=0).detect(H, Y, 50), build().detect(H, Y, 0))

    def test_a_coloured_noise_covariance_gives_the_gaussian_distance(self) -> None:
        root = np.tril(np.arange(1, 10).reshape(3, 3) * (1 + 0.5j)) / 100
        covariance = root @ root.conj().T
        decisions = build(phase_covariance_rad2=None, noise_covariance=covariance).detect(H, Y)
        residuals = Y - np.einsum("nrt,nt->nr", H, decisions.x)
        distances = np.sum(np.abs(np.linalg.solve(root, residuals.T)) ** 2, axis=0)
        assert_allclose(decisions.score - decisions.score[0], distances[0] - distances, atol=1e-6)

    def test_degrees_and_oscillators_equal_their_covariance(self) -> None:
        covariance = np.diag(np.radians([3, 3, 2, 2, 2]) ** 2)
        covariance[0, 1] = covariance[1, 0] = covariance[0, 0]
        degrees = {"tx_phase_noise_degrees": 3, "rx_phase_noise_degrees": 2, "oscillators": "common-tx"}
        assert_same(decide(CASE, phase_covariance_rad2=None, **degrees), decide(phase_covariance_rad2=covariance))

    def test_lists_of_oscillators_equal_their_covariance(self) -> None:
        tx, rx = np.radians([3, 2]) ** 2
        covariance = np.diag([tx, tx, rx, rx, rx])
        covariance[0, 1] = covariance[1, 0] = tx
        covariance[2, 4] = covariance[4, 2] = rx
        degrees = {"tx_phase_noise_degrees": 3, "rx_phase_noise_degrees": 2, "phase_covariance_rad2": None}
        sharing: Any
        for sharing in ({"tx_oscillators": [5, 5]}, {"oscillators": "common"}):
            found = decide(CASE, rx_oscillators=[0, 1, 0], **sharing, **degrees)
            assert_same(found, decide(phase_covariance_rad2=covariance))
        self.assertRaisesRegex(ValueError, r"tx_oscillators must have shape \(2,\)", build, tx_oscillators=[0, 0, 1])
        self.assertRaisesRegex(ValueError, "not both", build, tx_oscillators=[0, 0])

    def test_each_stream_may_have_its_own_qam(self) -> None:
        bits = np.random.default_rng(1).integers(0, 2, (101, 2, 6))
        bits[:, 0, 2:] = 0
        # TS 38.211, 5.1.3 and 5.1.5.
        signs = 1 - 2 * bits
        narrow = signs[:, 0, :2] @ [1, 1j] / 2**0.5
        wide = (signs[:, 1, :2] * (4 - signs[:, 1, 2:4] * (2 - signs[:, 1, 4:]))) @ [1, 1j] / 42**0.5
        x = np.column_stack([narrow, wide])
        for name in ("lmmse-unbiased", "fan"):
            detector = pnmimo.Detector(2, 3, qam=[4, 64], detector=name, soft=True)
            found = detector.detect(H, np.einsum("nrt,nt->nr", H, x), 50)
            assert_allclose(found.x, x, atol=1e-12)
            assert_array_equal(found.bits, bits)
            assert_array_equal(np.sign(llr(found)), signs * (np.arange(6) < [[2], [6]]))
        self.assertRaisesRegex(ValueError, "near-ml", pnmimo.Detector, 2, 3, qam=[4, 64], detector="near-ml")

    def test_a_list_of_points_equals_the_constellation_that_it_lists(self) -> None:
        psk = decide(qam=None, psk=8, detector="aml")
        assert_allclose(np.abs(psk.constellation), np.ones(8))
        assert_same(decide(qam=None, points=psk.constellation, detector="aml"), psk)

    def test_matlabs_labels_are_those_of_qammod(self) -> None:
        # qammod(0:3, 4)
        assert_allclose(build(qam=4, labels="matlab").constellation * 2**0.5, [-1 + 1j, -1 - 1j, 1 + 1j, 1 - 1j])
        self.assertRaisesRegex(ValueError, "qam only", build, qam=None, psk=8, labels="matlab")

    def test_scores_are_the_golden_likelihoods(self) -> None:
        for method in ("approximate", "laplace"):
            scores = build(likelihood=method, backend="scalar").score(H, Y, CASE["x"], SNR_DB)
            assert_allclose(scores.score, CASE["sent_" + method], atol=1e-7)
            self.assertFalse(scores.standard_error.any() or scores.few_draws.any() or scores.status.any())
        self.assertRaisesRegex(ValueError, "likelihood set", build().score, H, Y, CASE["x"], SNR_DB)

    def test_sampled_scores_depend_on_the_seed_and_not_on_the_pieces(self) -> None:
        detector, other = (build(likelihood="importance", draws=200, seed=seed, backend="scalar") for seed in (0, 1))
        first, again, reseeded = (each.score(H, Y, CASE["x"], SNR_DB) for each in (detector, detector, other))
        assert_array_equal(first.score, again.score)
        self.assertTrue(np.all(first.score != reseeded.score))
        allowed = 5 * np.hypot(first.standard_error, CASE["sent_exact_error"])
        self.assertTrue(np.all(np.abs(first.score - CASE["sent_exact"]) < allowed))
        self.assertTrue(build(likelihood="monte-carlo", draws=9).score(H, Y, CASE["x"], SNR_DB).few_draws.all())

    def test_a_bad_vector_is_invalid_and_affects_no_other(self) -> None:
        y = Y.copy()
        y[3, 0] = np.nan
        decisions = build().detect(H, y, SNR_DB)
        assert_array_equal(np.flatnonzero(decisions.status == pnmimo.Status.INVALID), [3])
        self.assertFalse(decisions.x[3].any() or decisions.bits[3].any())
        assert_allclose(decisions.x[4:], CASE["siw"][4:], atol=1e-12)

    def test_a_node_budget_shows_in_the_status(self) -> None:
        self.assertIn(pnmimo.Status.BUDGET, decide(detector="aml", max_nodes=1).status)

    def test_an_empty_batch_gives_empty_decisions(self) -> None:
        self.assertEqual(build().detect(H[:0], Y[:0], SNR_DB).bits.shape, (0, 2, 6))

    def test_threads_may_share_a_warmed_up_detector(self) -> None:
        detector = build(backend="scalar")
        detector.warm_up()
        with ThreadPoolExecutor(4) as pool:
            for decisions in pool.map(lambda _: detector.detect(H, Y, SNR_DB), range(16)):
                assert_allclose(decisions.x, CASE["siw"], atol=1e-12)

    def test_native_gives_the_bits_of_scalar(self) -> None:
        for name, precision in (("fan", "single"), ("lmmse-unbiased", "single"), ("near-ml", "double")):
            native, scalar = (decide(detector=name, soft=True, precision=precision, backend=b) for b in BACKENDS)
            assert_array_equal(llr(native), llr(scalar))
            assert_array_equal(native.score, scalar.score)

    def test_threads_that_share_a_batch_give_the_same_bits(self) -> None:
        h, y = np.tile(H, (40, 1, 1)), np.tile(Y, (40, 1))
        alone, shared = (build(detector="fan", soft=True, threads=n).detect(h, y, SNR_DB) for n in (1, 3))
        assert_array_equal(llr(shared), llr(alone))
        self.assertRaisesRegex(ValueError, "threads", build, threads=10**6)

    def test_bad_input_is_refused_with_its_cause(self) -> None:
        detect = build().detect
        self.assertRaisesRegex(ValueError, r"H must .* found \(101, 2, 3\)", detect, H.swapaxes(1, 2), Y, 30)
        self.assertRaisesRegex(ValueError, r"y must .* found \(3, 101\)", detect, H, Y.T, 30)
        self.assertRaisesRegex(ValueError, "must divide", detect, H[:7], Y, 30)
        self.assertRaisesRegex(ValueError, "snr_db must have shape", detect, H, Y, [1, 2])
        self.assertRaisesRegex(ValueError, "snr_db is needed", detect, H, Y)
        self.assertRaisesRegex(ValueError, "soft", detect, H, Y, 30, CASE["aml_llr"])
        self.assertRaisesRegex(TypeError, "y must hold numbers", detect, H, Y.astype(str), 30)
        self.assertRaisesRegex(TypeError, "float64, found complex", build, phase_covariance_rad2=CASE["Q"] + 1j)
        self.assertRaisesRegex(ValueError, "positive semi-definite", build, phase_covariance_rad2=-CASE["Q"])
        self.assertRaisesRegex(ValueError, "iterations must be", build, iterations=0)
        self.assertRaisesRegex(ValueError, "survivors", build, search="k-best", survivors=5000)


if __name__ == "__main__":
    unittest.main()
