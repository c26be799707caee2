"""Block error rates of a 5G LDPC code over a MIMO link with phase noise, with pnmimo in place of Sionna's detector.

    python3 native/examples/sionna_link.py fan sionna-lmmse sionna-ep sionna-k-best --snr 18 20 22 --blocks 1000

It needs Sionna 2, and has run on 2.0.1 with PyTorch 2.14. Every detector sees the same blocks. Sionna's are told of
the phase noise as more Gaussian noise.
"""

from __future__ import annotations

import argparse
from typing import Any

import numpy as np
import torch  # type: ignore
from sionna import phy  # type: ignore

import pnmimo

CODEWORD_BITS, RATE, BLOCKS_AT_ONCE = 2880, 5 / 6, 10


def in_place_of_sionnas(name: str, streams: int, antennas: int, qam: int, **options: Any) -> Any:
    """As Sionna's MIMO detectors: y (..., nr), h (..., nr, nt), s (..., nr, nr) give LLRs (..., nt, bits)."""
    # Both label QAM as 3GPP does. In Sionna, a positive LLR means 1.
    detector = pnmimo.Detector(streams, antennas, qam=qam, detector=name, soft=True, llr_sign="positive-one", **options)

    def call(y: Any, h: Any, s: Any) -> Any:
        out = detector.allocate(*y.shape[:-1], score=False, llr_dtype=np.float32)
        return torch.from_numpy(detector.detect(h, y, noise_covariance=s, out=out).llr)

    # A compiled model then calls it as it is.
    return torch.compiler.disable(call)


class Link:
    """Rayleigh fading and independent phases, both new for each vector. A block is one codeword over all streams."""

    def __init__(self, streams: int, antennas: int, qam: int, tx_degrees: float, rx_degrees: float) -> None:
        self.streams, self.antennas, self.qam, self.bits = streams, antennas, qam, qam.bit_length() - 1
        self.tx_degrees, self.rx_degrees = tx_degrees, rx_degrees
        length = CODEWORD_BITS - CODEWORD_BITS % (streams * self.bits)
        self.encoder = phy.fec.ldpc.LDPC5GEncoder(round(RATE * length), length, num_bits_per_symbol=self.bits)
        self.decoder = phy.fec.ldpc.LDPC5GDecoder(self.encoder, num_iter=20)
        self.mapper = phy.mapping.Mapper("qam", self.bits)

    def send(self, blocks: int, snr_db: float) -> tuple[Any, Any, Any, Any]:
        """The information bits, y, h and s."""
        information = phy.mapping.BinarySource()([blocks, self.encoder.k])
        x = self.mapper(self.encoder(information)).reshape(blocks, -1, self.streams)
        h = phy.utils.complex_normal([*x.shape[:-1], self.antennas, self.streams])
        variance = 10 ** (-snr_db / 10)
        y = _turned((h @ _turned(x, self.tx_degrees)[..., None])[..., 0], self.rx_degrees)
        y += variance**0.5 * phy.utils.complex_normal(y.shape)
        return information, y, h, variance * torch.eye(self.antennas, dtype=torch.complex64)

    def detector(self, name: str) -> Any:
        if not name.startswith("sionna-"):
            degrees = {"tx_phase_noise_degrees": self.tx_degrees, "rx_phase_noise_degrees": self.rx_degrees}
            return in_place_of_sionnas(name, self.streams, self.antennas, self.qam, **degrees)
        theirs = {
            "sionna-lmmse": lambda: phy.mimo.LinearDetector("lmmse", "bit", "maxlog", "qam", self.bits),
            "sionna-ep": lambda: phy.mimo.EPDetector("bit", self.bits),
            "sionna-k-best": lambda: phy.mimo.KBestDetector("bit", self.streams, 64, "qam", self.bits),
        }
        if name not in theirs:
            raise ValueError(f"unknown detector '{name}': Sionna's are {', '.join(theirs)}")
        detector = theirs[name]()  # type: ignore[no-untyped-call]
        return lambda y, h, s: detector(y, h, s + self._phase_noise_covariance(h))

    def _phase_noise_covariance(self, h: Any) -> Any:
        gram = h @ h.mH
        tx, rx = (float(np.radians(degrees)) ** 2 for degrees in (self.tx_degrees, self.rx_degrees))
        return tx * gram + rx * torch.diag_embed(gram.diagonal(dim1=-2, dim2=-1))

    def block_errors(self, detectors: list[Any], blocks: int, snr_db: float) -> list[int]:
        errors = [0] * len(detectors)
        for done in range(0, blocks, BLOCKS_AT_ONCE):
            count = min(BLOCKS_AT_ONCE, blocks - done)
            information, y, h, s = self.send(count, snr_db)
            for i, detector in enumerate(detectors):
                decoded = self.decoder(detector(y, h, s).reshape(count, -1))
                errors[i] += int(phy.utils.count_block_errors(information, decoded))
        return errors


def _turned(samples: Any, degrees: float) -> Any:
    phases = float(np.radians(degrees)) * torch.randn(samples.shape, generator=phy.config.torch_rng())
    return samples * torch.exp(1j * phases)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("detectors", nargs="+", help="pnmimo's by name, sionna-lmmse, sionna-ep or sionna-k-best")
    parser.add_argument("--tx", type=int, default=4)
    parser.add_argument("--rx", type=int, default=4)
    parser.add_argument("--qam", type=int, default=64)
    parser.add_argument("--tx-phase-noise", type=float, default=4, help="in degrees")
    parser.add_argument("--rx-phase-noise", type=float, default=0, help="in degrees")
    parser.add_argument("--snr", type=float, nargs="+", default=[20], help="of each stream, in dB")
    parser.add_argument("--blocks", type=int, default=100, help="at each SNR")
    parser.add_argument("--seed", type=int, default=1)
    flags = parser.parse_args()
    if flags.blocks < 1:
        parser.error("--blocks must be at least 1")

    phy.config.device, phy.config.seed = "cpu", flags.seed
    link = Link(flags.tx, flags.rx, flags.qam, flags.tx_phase_noise, flags.rx_phase_noise)
    try:
        detectors = [link.detector(name) for name in flags.detectors]
    except ValueError as refusal:
        parser.error(str(refusal))
    print("snr_db,detector,blocks,block_errors,bler")
    for snr_db in flags.snr:
        for name, errors in zip(flags.detectors, link.block_errors(detectors, flags.blocks, snr_db)):
            print(f"{snr_db:g},{name},{flags.blocks},{errors},{errors / flags.blocks:.4g}", flush=True)


if __name__ == "__main__":
    main()
