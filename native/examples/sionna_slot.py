"""Block error rates of OFDM slots from Sionna, with oscillators on the samples: `detect --ofdm` beside Sionna's receiver.

    python3 native/examples/sionna_slot.py --qam 64 --snr 18 22 26 --slots 50

It needs Sionna 2, and has run on 2.0.1. The resource grid, the TDL-A channel and the 5G LDPC code are Sionna's, and every
receiver sees the same slots. Sionna's is LS estimation and LMMSE detection. It is helped with each symbol's common phase,
from the same pilots, and is told of the leak as more noise.
"""

from __future__ import annotations

import argparse
import shlex
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import torch  # type: ignore
from sionna import phy  # type: ignore

SYMBOLS, SIZE, PREFIX, SUBCARRIERS, SPACING_HZ, STREAMS, PILOT_EVERY = 14, 512, 36, 264, 120e3, 2, 24
CODEWORD_BITS, RATE, BLOCKS_IN_A_SLOT, SLOTS_AT_ONCE = 2880, 5 / 6, 2, 10
RATE_HZ = SIZE * SPACING_HZ


def rad2_per_hz(offset_hz: Any, carrier_hz: float) -> Any:
    """The oscillator of 3GPP TR 38.803, which pnmimo calls 3gpp-c."""
    held = np.maximum(abs(offset_hz), 1e4)
    density = 10**3.2 * (carrier_hz / 29.55e9) ** 2
    for corner_hz, power in (3e3, 2.37), (550e3, 2.7), (280e6, 2.53), (1, -3.3), (1.6e6, -3.3), (30e6, -1):
        density = density * (1 + (held / corner_hz) ** abs(power)) ** np.sign(power)
    return density


class Link:
    """2 × 2, with one oscillator at each end. A slot carries a few codewords, scattered among random bits."""

    def __init__(self, qam: int, carrier_hz: float) -> None:
        self.qam, self.bits, self.carrier_hz = qam, qam.bit_length() - 1, carrier_hz
        guards = (SIZE - SUBCARRIERS) // 2
        self.grid = phy.ofdm.ResourceGrid(
            SYMBOLS, SIZE, SPACING_HZ, 1, STREAMS, PREFIX, (guards, guards - 1), True, "kronecker", [2]
        )
        self.used = self.grid.effective_subcarrier_ind
        self.encoder = phy.fec.ldpc.LDPC5GEncoder(round(RATE * CODEWORD_BITS), CODEWORD_BITS, self.bits)
        self.decoder = phy.fec.ldpc.LDPC5GDecoder(self.encoder, num_iter=20)
        self.paths = phy.channel.tr38901.TDL("A", 30e-9, carrier_hz, num_rx_ant=STREAMS, num_tx_ant=STREAMS)
        # Sionna's pattern has no pilots for the phase, so some of its data symbols are made known.
        self.is_data = np.arange(SYMBOLS)[:, None].repeat(SUBCARRIERS, 1) != 2
        self.tracks = self.is_data & (np.arange(SUBCARRIERS) % PILOT_EVERY == PILOT_EVERY // 2)
        free = np.flatnonzero(np.tile(~self.tracks[self.is_data], STREAMS))
        self.coded = free[torch.randperm(len(free), generator=phy.config.torch_rng())]
        self.coded = self.coded[: BLOCKS_IN_A_SLOT * CODEWORD_BITS // self.bits]

    def send(self, slots: int) -> tuple[Any, Any, Any, Any]:
        """The information bits, the grid of x, and y without noise: with the oscillators, and with ideal ones."""
        source = phy.mapping.BinarySource()
        information = source([slots, BLOCKS_IN_A_SLOT, self.encoder.k])
        bits = source([slots, STREAMS * self.grid.num_data_symbols, self.bits])
        bits[:, self.coded] = self.encoder(information).reshape(slots, -1, self.bits)
        points = phy.mapping.Mapper("qam", self.bits)(bits).reshape(slots, 1, STREAMS, -1)
        x = phy.ofdm.ResourceGridMapper(self.grid)(points)
        samples = phy.ofdm.OFDMModulator(PREFIX)(x)
        first, last = -6, 24
        taps = phy.channel.cir_to_time_channel(RATE_HZ, *self.paths(slots, 1, RATE_HZ), first, last, normalize=True)
        taps = taps.expand(*taps.shape[:5], samples.shape[-1] + last - first, -1)
        channel = phy.channel.ApplyTimeChannel(samples.shape[-1], last - first + 1)
        demodulate = phy.ofdm.OFDMDemodulator(SIZE, first, PREFIX)
        turned = self._turned(channel(self._turned(samples), taps))
        return information, x, demodulate(turned), demodulate(channel(samples, taps))

    def sionnas(self, x: Any, y: Any, variance: float, turned: bool) -> Any:
        if turned:
            offsets_hz = np.arange(SPACING_HZ / 2, SUBCARRIERS * SPACING_HZ / 2, 1e3)
            variance += STREAMS * 4e3 * float(rad2_per_hz(offsets_hz, self.carrier_hz).sum())
        no = torch.tensor(variance)
        h, error = phy.ofdm.LSChannelEstimator(self.grid, "lin")(y, no)
        if turned:
            expected = (h[:, :, :, 0] * x[:, None, ..., self.used]).sum(3)
            match = (expected.conj() * y[..., self.used] * torch.from_numpy(self.tracks)).sum((2, 4), keepdim=True)
            y = y * torch.exp(-1j * match.angle())
        streams = phy.mimo.StreamManagement(np.ones((1, 1), int), STREAMS)
        detector = phy.ofdm.LinearDetector("lmmse", "bit", "maxlog", self.grid, streams, "qam", self.bits)
        return detector(y, h, error, no)

    def ours(self, x: Any, y: Any, command: list[str]) -> Any:
        known = ~self.is_data | self.tracks
        with tempfile.TemporaryDirectory() as folder:
            capture, out = Path(folder, "slots.npz"), Path(folder, "llr.npz")
            pilots = x[:, 0][..., self.used].permute(0, 2, 3, 1).numpy() * known[..., None]
            grid = y[:, 0][..., self.used].permute(0, 2, 3, 1).numpy()
            np.savez(capture, y=grid, pilots=pilots, pilot_mask=known, bins=self.used, qam=self.qam)
            flags = ["--ofdm", "--soft", "--precision", "single", "--llr-sign", "positive-one", "--out", str(out)]
            subprocess.run([*command, *flags, str(capture)], check=True, stdout=subprocess.DEVNULL)
            return torch.from_numpy(np.load(out)["llr"][:, self.is_data].swapaxes(1, 2).astype(np.float32))

    def block_errors(self, information: Any, llr: Any) -> int:
        coded = llr.reshape(len(llr), -1, self.bits)[:, self.coded].reshape(len(llr), BLOCKS_IN_A_SLOT, -1)
        return int(phy.utils.count_block_errors(information, self.decoder(coded)))

    def _turned(self, samples: Any) -> Any:
        length = 4 * samples.shape[-1]
        white = torch.randn(len(samples), 1, 1, length, generator=phy.config.torch_rng())
        shape = np.sqrt(rad2_per_hz(np.fft.rfftfreq(length, 1 / RATE_HZ), self.carrier_hz) * RATE_HZ)
        phases = torch.fft.irfft(torch.fft.rfft(white) * torch.from_numpy(shape).float())
        return samples * torch.exp(1j * phases[..., : samples.shape[-1]])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--qam", type=int, default=64)
    parser.add_argument("--carrier", type=float, default=30e9, help="in Hz")
    parser.add_argument("--snr", type=float, nargs="+", default=[22], help="of each stream, in dB")
    parser.add_argument("--slots", type=int, default=50, help="at each SNR, rounded up to tens")
    parser.add_argument("--pnmimo", default="./pnmimo", help="the command")
    parser.add_argument("--seed", type=int, default=1)
    flags = parser.parse_args()
    if flags.slots < 1:
        parser.error("--slots must be at least 1")

    phy.config.device, phy.config.seed = "cpu", flags.seed
    link = Link(flags.qam, flags.carrier)
    batches = [link.send(SLOTS_AT_ONCE) for _ in range(0, flags.slots, SLOTS_AT_ONCE)]
    information, x, turned, ideal = (torch.cat(parts) for parts in zip(*batches))
    noise = phy.utils.complex_normal(turned.shape)
    oscillators = f"--spectrum 3gpp-c --carrier {flags.carrier} --subcarrier-spacing {SPACING_HZ}"
    print("snr_db,receiver,blocks,block_errors,bler")
    for snr_db in flags.snr:
        variance = 10 ** (-snr_db / 10)
        y = turned + variance**0.5 * noise
        llrs = {
            "pnmimo": link.ours(x, y, shlex.split(f"{flags.pnmimo} detect --snr {snr_db} {oscillators}")),
            "sionna": link.sionnas(x, y, variance, True),
            "sionna-without-phase-noise": link.sionnas(x, ideal + variance**0.5 * noise, variance, False),
        }
        for name, llr in llrs.items():
            blocks, errors = len(y) * BLOCKS_IN_A_SLOT, link.block_errors(information, llr)
            print(f"{snr_db:g},{name},{blocks},{errors},{errors / blocks:.4g}", flush=True)


if __name__ == "__main__":
    main()
