"""Times soft fan on the coded workload from Java, C and Python, from the first call of new processes, and in turn.

A contestant takes a file of traffic (all H, then all y) and a number of calls, which go round its batches. It prints
the nanoseconds of creating the detector and of each call, and then how many of the last call's LLRs are negative.
"""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import pnmimo

BATCHES, BATCH, SIZE, SNR_DB = 26, 792, 4, 20
COLUMNS = ("create, ms", "first call, ms", "calls 2-100, us", "later calls, us", "their ratio", "memory, MB")


def write_traffic(path: Path) -> None:
    random = np.random.default_rng(1)

    def gaussian(*shape: int) -> NDArray[np.complex64]:
        return random.normal(scale=0.5**0.5, size=(*shape, 2)).astype(np.float32).view(np.complex64)[..., 0]

    shape = (BATCHES * BATCH, SIZE)
    channels = gaussian(*shape, SIZE)
    points = random.choice(np.arange(-7, 8, 2), (*shape, 2)) @ [1, 1j] / 42**0.5
    sent = points * np.exp(1j * random.normal(0, np.radians(4), shape))
    received = np.einsum("nrt,nt->nr", channels, sent) + gaussian(*shape) * 10 ** (-SNR_DB / 20)
    path.write_bytes(channels.tobytes() + received.astype(np.complex64).tobytes())


def contend(traffic: str, calls: int) -> None:
    channels, received = np.split(np.fromfile(traffic, np.complex64), [BATCHES * BATCH * SIZE * SIZE])
    batches = list(zip(channels.reshape(BATCHES, BATCH, SIZE, SIZE), received.reshape(BATCHES, BATCH, SIZE)))
    start = time.perf_counter_ns()
    fan = pnmimo.Detector(SIZE, SIZE, qam=64, tx_phase_noise_degrees=4, detector="fan", soft=True, precision="single")
    times = [time.perf_counter_ns() - start]
    out = fan.allocate(BATCH, score=False, llr_dtype=np.float32)
    for call in range(1, calls + 1):
        h, y = batches[call % BATCHES]
        start = time.perf_counter_ns()
        fan.detect(h, y, SNR_DB, out=out)
        times.append(time.perf_counter_ns() - start)
    print(*times, np.sum(np.asarray(out.llr) < 0))


def measure(command: list[str]) -> tuple[list[float], int]:
    """The columns for one process, and its count of negative LLRs."""
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        printed = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{command[0]} failed")
    create, *calls, ones = map(int, printed.split())
    early, later = float(np.median(calls[1:100])), float(np.median(calls[len(calls) // 2 :]))
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return [create / 1e6, calls[0] / 1e6, early / 1e3, later / 1e3, early / later, peak_bytes / 1e6], ones


def compare(rounds: int, calls: int) -> None:
    build, java = Path(pnmimo.__file__).parent.parent, Path(os.environ["JAVA_HOME"], "bin")
    counts = set()
    with tempfile.TemporaryDirectory() as folder:
        traffic, classes = Path(folder, "traffic"), f"{build / 'pnmimo.jar'}:{folder}"
        write_traffic(traffic)
        subprocess.check_call([java / "javac", "-cp", classes, "-d", folder, Path(__file__).with_name("Overhead.java")])
        flags = ["--enable-native-access=ALL-UNNAMED", *os.environ.get("PNMIMO_JAVA_OPTS", "").split()]
        commands = {
            "Java": [str(java / "java"), *flags, "-cp", classes, "Overhead"],
            "C": [str(build / "overhead")],
            "Python": [sys.executable, __file__, "--contend"],
        }
        rows: dict[str, list[list[float]]] = {name: [] for name in commands}
        for _ in range(rounds):
            for name, command in commands.items():
                row, ones = measure([*command, str(traffic), str(calls)])
                rows[name].append(row)
                counts.add(ones)
    if len(counts) != 1:
        sys.exit("the contestants' LLRs differ")
    print(f"soft single fan on coded, {BATCH} vectors a call: the median and range of {rounds} processes")
    print(f"{'':16}" + "".join(f"{name:>26}" for name in rows))
    for index, column in enumerate(COLUMNS):
        spreads = (np.percentile(np.array(own)[:, index], [50, 0, 100]) for own in rows.values())
        cell = "{:.2f} ({:.2f} to {:.2f})" if "ratio" in column else "{:.0f} ({:.0f} to {:.0f})"
        print(f"{column:16}" + "".join(cell.format(*spread).rjust(26) for spread in spreads))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="native/measure-overhead", description=__doc__)
    parser.add_argument("--rounds", type=int, default=5, help="processes for each language (default: 5)")
    parser.add_argument("--calls", type=int, default=12000, help="calls in each process (default: 12000)")
    parser.add_argument("--contend", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.contend:
        contend(arguments.contend[0], int(arguments.contend[1]))
    elif arguments.rounds < 1 or arguments.calls < 200:
        parser.error("it needs at least 1 round and 200 calls")
    else:
        compare(arguments.rounds, arguments.calls)
