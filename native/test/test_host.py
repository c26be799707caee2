"""What a Python process may do around a detector: copy, pickle, fork and interrupt."""

from __future__ import annotations

import copy
import gc
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import unittest
from pathlib import Path
from typing import Any

import numpy as np
from numpy.testing import assert_allclose

from golden import CASE, SNR_DB, H, Y, build, llr

CAPTURED: dict[str, Any] = {"capture_output": True, "text": True, "timeout": 120}
WITH_HELPERS = """
import os, pathlib, signal, sys, warnings
from golden import SNR_DB, H, Y, build

def has_helpers():
    try:
        return any("pnmimo helper" in name.read_text() for name in pathlib.Path("/proc/self/task").glob("*/comm"))
    except OSError:  # A thread has just ended.
        return has_helpers()

warnings.simplefilter("ignore", DeprecationWarning)
signal.signal(signal.SIGINT, signal.default_int_handler)
detector = build(detector="near-ml", soft=True, threads=2)
H, Y = H.repeat(10, 0), Y.repeat(10, 0)
assert any(detector.detect(H, Y, SNR_DB) and has_helpers() for _ in range(100))
if (child := os.fork()) == 0:
    try:
        detector.detect(H, Y, SNR_DB)
    except RuntimeError:
        sys.exit(print("refused"))
assert os.waitpid(child, 0)[1] == 0
try:
    os.kill(os.getpid(), signal.SIGINT)
    while True:
        detector.detect(H, Y, SNR_DB)
except KeyboardInterrupt:
    print("interrupted")
sys.exit(7)
"""


class Host(unittest.TestCase):
    def test_a_copy_keeps_its_options_and_outlives_its_original(self) -> None:
        for duplicate in (copy.copy, copy.deepcopy, lambda detector: pickle.loads(pickle.dumps(detector))):
            q = CASE["Q"].copy()
            original = build(detector="aml", soft=True, llr_clip=9, phase_covariance_rad2=q)
            q[:] = 0
            twin = duplicate(original)  # type: ignore[operator]
            del original
            gc.collect()
            takes_the_freed_place = build(detector="lmmse")
            assert_allclose(llr(twin.detect(H, Y, SNR_DB)), np.clip(CASE["aml_llr"], -9, 9), atol=1e-6)
            del takes_the_freed_place

    def test_a_detector_travels_to_a_spawned_process(self) -> None:
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            assert_allclose(pool.apply(build().detect, (H, Y, SNR_DB)).x, CASE["siw"], atol=1e-12)

    def test_a_forked_child_is_refused_even_while_another_thread_detects(self) -> None:
        detector, done = build(backend="scalar"), threading.Event()

        def keep_detecting() -> None:
            while not done.is_set():
                detector.detect(H, Y, SNR_DB)

        thread = threading.Thread(target=keep_detecting)
        thread.start()
        self.addCleanup(thread.join)
        self.addCleanup(done.set)
        for _ in range(10):
            if (child := os.fork()) == 0:
                signal.alarm(30)
                try:
                    detector.detect(H, Y, SNR_DB)
                except RuntimeError as refusal:
                    os._exit(0 if "fork" in str(refusal) else 1)
                finally:
                    os._exit(1)
            self.assertEqual(os.waitpid(child, 0)[1], 0)

    def test_ctrl_c_ends_a_long_call_early_and_leaves_the_detector_usable(self) -> None:
        detector, repeats = build(detector="aml", soft=True, backend="scalar"), 5000
        out = detector.allocate(101, repeats)
        out.status[:] = unwritten = 99

        def interrupt_once_it_has_begun() -> None:
            while out.status[0, 0] == unwritten:
                time.sleep(0.001)
            os.kill(os.getpid(), signal.SIGINT)

        # A shell starts its background jobs with SIGINT ignored.
        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Thread(target=interrupt_once_it_has_begun, daemon=True).start()
        with self.assertRaises(KeyboardInterrupt):
            detector.detect(H[:, None], np.repeat(Y[:, None], repeats, axis=1), SNR_DB, out=out)
        self.assertEqual(out.status[-1, -1], unwritten)
        assert_allclose(detector.detect(H, Y, SNR_DB).x, CASE["aml"], atol=1e-12)

    @unittest.skipUnless(Path("/proc/self/task").is_dir(), "it finds threads through /proc")
    def test_fork_ctrl_c_and_exit_are_clean_while_threads_share_batches(self) -> None:
        ended = subprocess.run([sys.executable, "-c", WITH_HELPERS], cwd=Path(__file__).parent, **CAPTURED)
        self.assertEqual(ended.stdout.splitlines(), ["refused", "interrupted"], ended.stderr)
        self.assertEqual(ended.returncode, 7)
        self.assertEqual(ended.stderr, "")


if __name__ == "__main__":
    unittest.main()
