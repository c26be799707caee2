"""The arrays that decisions are written to: new ones, or the caller's."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._arguments import Shape, as_array, in_place, real
from ._decisions import Decided, Decisions, Slot, Track

# The fields of pnmimo_batch for LLRs of other types than float64.
_LLR_FIELDS = {"float32": "llrs_float", "int8": "llrs_int8"}


class Outputs:
    """What the decisions on one link look like."""

    def __init__(self, streams: int, constellation: NDArray[np.complex128], soft: bool) -> None:
        self.constellation, self.soft = constellation, soft
        self.llr_entry = (streams, constellation.shape[-1].bit_length() - 1)

    def allocate(self, batch: Shape, score: bool, llr_dtype: DTypeLike) -> dict[str, Any]:
        """The fields that all decisions have, unfilled."""
        return {
            "symbols": np.empty((*batch, self.llr_entry[0]), np.int32),
            "score": np.empty(batch) if score else None,
            "status": np.empty(batch, np.uint8),
            "llr": np.empty(batch + self.llr_entry, llr_dtype) if self.soft else None,
            "constellation": self.constellation,
        }

    def check(self, out: Any, kind: type[Decisions | Slot | Track]) -> None:
        if not isinstance(out, kind):
            raise TypeError(f"out must be {kind.__name__}, as from allocate, found {type(out).__name__}")
        if out.constellation is not self.constellation and not np.array_equal(out.constellation, self.constellation):
            raise ValueError("out belongs to another constellation")
        if self.soft != (out.llr is not None):
            raise ValueError("out must have llr if the detector is soft, and only then")
        if real("llr_scale", out.llr_scale) == 0:
            raise ValueError("llr_scale must be positive, found 0")

    def in_place(self, out: Decided, batch: Shape) -> dict[str, NDArray[Any]]:
        """The arrays of `out` by their fields in pnmimo_batch, if the library can write them as they are."""
        buffers = self.buffers(out)
        return {field: in_place(name, array, dtype, batch + entry) for field, name, array, dtype, entry in buffers}

    def buffers(self, out: Decided) -> list[tuple[str, str, Any, DTypeLike, Shape]]:
        """Each array of `out`: its field in pnmimo_batch, its name, itself, its type there, and a vector's shape."""
        found: list[tuple[str, str, Any, DTypeLike, Shape]] = [
            ("symbols", "out.symbols", out.symbols, np.int32, self.llr_entry[:1]),
            ("status", "out.status", out.status, np.uint8, ()),
        ]
        if out.score is not None:
            found.append(("scores", "out.score", out.score, np.float64, ()))
        if out.llr is not None:
            own = as_array("out.llr", out.llr).dtype.name
            field, dtype = (_LLR_FIELDS[own], own) if own in _LLR_FIELDS else ("llrs", "float64")
            found.append((field, "out.llr", out.llr, dtype, self.llr_entry))
        return found
