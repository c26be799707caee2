"""Detects a capture that holds H, y, Q, qam and snr_db, and prints each vector's points and score.

    PYTHONPATH=target/native python3 native/examples/detect.py src/test/resources/golden/square-64.npz
"""

import sys

import numpy as np

import pnmimo

if len(sys.argv) != 2:
    sys.exit("usage: detect.py CAPTURE.npz")
capture = np.load(sys.argv[1])
receive_antennas, streams = capture["H"].shape[-2:]

detector = pnmimo.Detector(
    streams, receive_antennas, qam=int(capture["qam"]), phase_covariance_rad2=capture["Q"], detector="siw"
)
decisions = detector.detect(capture["H"], capture["y"], capture["snr_db"])

np.savetxt(sys.stdout, np.column_stack([decisions.x.view(np.float64), decisions.score]))
