"""MIMO detection under oscillator phase noise, on NumPy arrays.

    detector = pnmimo.Detector(4, 4, qam=64, tx_phase_noise_degrees=4, detector="siw")
    decisions = detector.detect(H, y, snr_db=35)
"""

from ._decisions import Decisions, Lock, Scores, Slot, Status, Track
from ._detector import Detector
from ._learner import Estimate, Learner, LinkFit
from ._observations import sc16
from ._receiver import SlotReceiver
from ._tracker import Tracker

__all__ = [
    "Decisions",
    "Detector",
    "Estimate",
    "Learner",
    "LinkFit",
    "Lock",
    "Scores",
    "Slot",
    "SlotReceiver",
    "Status",
    "Track",
    "Tracker",
    "sc16",
]
