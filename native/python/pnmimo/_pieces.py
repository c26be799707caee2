"""Hands a batch to the library in pieces, since Python notices Ctrl-C only between calls."""

from __future__ import annotations

import ctypes
import time
from typing import Any, NamedTuple

from numpy.typing import NDArray

from ._library import Handle
from ._header import Batch

_RUN_FIELDS = {
    "channels": "vectors_per_channel",
    "phase_covariances": "vectors_per_phase_covariance",
    "noise_covariances": "vectors_per_noise_covariance",
    "channel_errors": "vectors_per_channel_errors",
}

# A piece should take this long. The limits on its vectors bound the wait where easy vectors give way to hard ones.
_SECONDS = 0.1
_LEAST, _MOST_AT_FIRST, _MOST = 16, 1024, 16384


class Operand(NamedTuple):
    """A C-contiguous array for a field of pnmimo_batch. Each of its entries serves a run of consecutive vectors."""

    field: str
    array: NDArray[Any]
    run: int


def addresses_of(operands: list[Operand]) -> list[int]:
    return [operand.array.ctypes.data for operand in operands]


def _fit(start: int, size: int, runs: list[int]) -> int:
    """Shortens a piece until it holds whole runs or lies within one. The lengths descend, each dividing the last."""
    for run in runs:
        if start % run == 0 and size >= run:
            return size - size % run
        size = min(size, run - start % run)
    return size


def call_once(handle: Handle, function: str, count: int, operands: list[Operand], fields: dict[str, Any]) -> None:
    """Hands over a batch that is short enough already."""
    runs = {_RUN_FIELDS[field]: run for field, _, run in operands if field in _RUN_FIELDS}
    places = {field: array.ctypes.data for field, array, _ in operands}
    handle.call(function, Batch(size=ctypes.sizeof(Batch), count=count, **runs, **places, **fields))


class Plan:
    """All of a call but the addresses of its operands."""

    def __init__(self, count: int, operands: list[Operand], fields: dict[str, Any]) -> None:
        self.count = count
        self.batch = Batch(size=ctypes.sizeof(Batch), **fields)
        self.places = [(field, array.nbytes * run // (count or 1), run) for field, array, run in operands]
        self.run_fields = [(_RUN_FIELDS[field], run) for field, _, run in operands if field in _RUN_FIELDS]
        self.runs = sorted({operand.run for operand in operands}, reverse=True)


class Pacer:
    """Remembers how many vectors a function of the library gets through in a moment."""

    def __init__(self, function: str) -> None:
        self._function = function
        self._size = _LEAST

    def call(self, handle: Handle, plan: Plan, addresses: list[int]) -> None:
        # A copy, since threads may share the plan.
        batch, count = Batch.from_buffer_copy(plan.batch), plan.count
        # The length of a plane is the batch's count, so planes cannot be cut.
        start, wanted = 0, count if batch.planar_inputs else min(self._size, _MOST_AT_FIRST)
        while True:
            batch.count = size = _fit(start, min(wanted, count - start), plan.runs)
            batch.first_vector = start
            for (field, entry_bytes, run), address in zip(plan.places, addresses):
                setattr(batch, field, address + start // run * entry_bytes)
            for field, run in plan.run_fields:
                setattr(batch, field, min(run, size))
            began = time.perf_counter()
            handle.call(self._function, batch)
            affordable = size * _SECONDS / max(time.perf_counter() - began, 1e-9)
            self._size = wanted = int(max(_LEAST, min(affordable, 8 * wanted, _MOST))) // _LEAST * _LEAST
            start += size
            if start == count:
                return
