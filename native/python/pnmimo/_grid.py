"""Turns NumPy's batch axes into the library's one, in an order that keeps the vectors of a shared H together."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._arguments import Shape, batched, broadcast, writable
from ._pieces import Operand


def _repeats(array: NDArray[Any], axis: int) -> bool:
    return array.shape[axis] == 1 or array.strides[axis] == 0


def run_length(matrices: int, vectors: int) -> int:
    """How many consecutive vectors share a matrix."""
    if vectors > 0 and (matrices == 0 or vectors % matrices != 0):
        raise ValueError(f"the number of matrices in H must divide the {vectors} vectors of y, found {matrices}")
    return max(vectors // max(matrices, 1), 1)


class Grid:
    """The batch axes of one call."""

    def __init__(self, H: NDArray[Any], y: NDArray[Any]) -> None:
        matrices, vectors = H.shape[:-2], y.shape[:-1] or (1,)
        self._run = None
        if len(matrices) == len(vectors) == 1 and vectors != (1,):
            self.shape: Shape = vectors
            self._run = run_length(matrices[0], vectors[0])
            self._order = [0]
        else:
            try:
                self.shape = np.broadcast_shapes(matrices, vectors)
            except ValueError:
                raise ValueError(f"the batch axes of H and y must broadcast, found {H.shape} and {y.shape}") from None
            everywhere = np.broadcast_to(H, self.shape + H.shape[-2:])
            self._order = sorted(range(len(self.shape)), key=lambda axis: _repeats(everywhere, axis))
        self._keeps_order = self._order == sorted(self._order)
        self.count = math.prod(self.shape)
        self._staged: list[tuple[NDArray[Any], NDArray[Any]]] = []

    def channels(self, H: NDArray[Any], dtype: DTypeLike) -> Operand:
        if self._run is None or (len(H) > 0 and H.strides[0] == 0):
            return self.shared("channels", "H", H if self._run is None else H[0], dtype, H.shape[-2:])
        return Operand("channels", np.ascontiguousarray(H, dtype), self._run)

    def each(self, field: str, name: str, value: ArrayLike, dtype: DTypeLike, entry: Shape) -> Operand:
        """An input with an entry for each vector."""
        return Operand(field, np.ascontiguousarray(self._input(name, value, dtype, entry), dtype), 1)

    def shared(self, field: str, name: str, value: ArrayLike, dtype: DTypeLike, entry: Shape) -> Operand:
        """An input with an entry for each run of vectors that share one."""
        array = batched(name, value, dtype, entry)
        if array.shape == entry:
            return Operand(field, np.ascontiguousarray(array, dtype), max(self.count, 1))
        array = self._input(name, array, dtype, entry)
        own = len(self.shape)
        while self.count > 0 and own > 0 and _repeats(array, own - 1):
            own -= 1
        run = math.prod(array.shape[own : len(self.shape)])
        first_of_each_run = (slice(None),) * own + (slice(1),) * (len(self.shape) - own)
        return Operand(field, np.ascontiguousarray(array[first_of_each_run], dtype), run)

    def result(self, field: str, name: str, array: NDArray[Any], dtype: DTypeLike, entry: Shape) -> Operand:
        """An output. If the library cannot write it in place, it is complete only after `scatter`."""
        target = self._ordered(writable(name, array, dtype, self.shape + entry))
        if target.dtype == dtype and target.flags.c_contiguous:
            return Operand(field, target, 1)
        stage = np.empty(target.shape, dtype)
        self._staged.append((target, stage))
        return Operand(field, stage, 1)

    def scatter(self) -> None:
        for target, stage in self._staged:
            target[...] = stage

    def _input(self, name: str, value: ArrayLike, dtype: DTypeLike, entry: Shape) -> NDArray[Any]:
        return self._ordered(broadcast(name, batched(name, value, dtype, entry), self.shape + entry))

    def _ordered(self, array: NDArray[Any]) -> NDArray[Any]:
        return array if self._keeps_order else array.transpose(*self._order, *range(len(self._order), array.ndim))
