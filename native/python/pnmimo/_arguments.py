"""Checks what only Python can check: types and shapes. Values are left to the library."""

from __future__ import annotations

import operator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Shape = tuple[int, ...]


def described(shape: Shape) -> str:
    return "(" + ", ".join(["...", *map(str, shape)]) + ")"


def as_array(name: str, value: Any) -> NDArray[Any]:
    """A view of an array or of a PyTorch tensor; a new array of anything else."""
    if type(value) is np.ndarray:
        return value
    # Known by its methods, since importing PyTorch takes seconds.
    if hasattr(value, "resolve_conj"):
        if value.device.type != "cpu":
            raise TypeError(f"{name} must be on the CPU, found a tensor on {value.device}")
        value = value.detach().resolve_conj().resolve_neg()
    try:
        return np.asarray(value)
    except (TypeError, ValueError) as refusal:
        raise type(refusal)(f"{name} must be an array: {refusal}") from None


def batched(name: str, value: ArrayLike, dtype: DTypeLike, entry: Shape) -> NDArray[Any]:
    """The value, uncopied, if its last axes are those of an entry and its numbers convert to the type."""
    array = as_array(name, value)
    if array.shape[max(array.ndim - len(entry), 0) :] != entry:
        raise ValueError(f"{name} must have shape {described(entry)}, found {array.shape}")
    if array.dtype != dtype and not np.can_cast(array.dtype, dtype, "same_kind"):
        raise TypeError(f"{name} must hold numbers that convert to {np.dtype(dtype)}, found {array.dtype}")
    return array


def spread(name: str, array: NDArray[Any], entry: Shape) -> NDArray[Any]:
    """A view whose last axes are broadcast to those of an entry."""
    try:
        return np.broadcast_to(array, array.shape[: -len(entry)] + entry)
    except ValueError:
        raise ValueError(f"{name} must broadcast to {described(entry)}, found {array.shape}") from None


def broadcast(name: str, array: NDArray[Any], shape: Shape) -> NDArray[Any]:
    try:
        return array if array.shape == shape else np.broadcast_to(array, shape)
    except ValueError:
        raise ValueError(f"{name} must have shape {shape}, or broadcast to it, found {array.shape}") from None


def mask(value: ArrayLike, streams: int) -> NDArray[Any]:
    """A pilot_mask of any real type, as booleans with an axis for the streams."""
    return spread("pilot_mask", np.asarray(batched("pilot_mask", value, np.float64, ()), np.bool_), (streams,))


def copied(name: str, value: ArrayLike, dtype: DTypeLike, shape: Shape) -> NDArray[Any]:
    """A copy of exactly this shape, as C can read it."""
    array = batched(name, value, dtype, ())
    if array.shape != shape:
        raise ValueError(f"{name} must have shape {shape}, found {array.shape}")
    return np.array(array, dtype, order="C")


def writable(name: str, value: Any, dtype: DTypeLike, shape: Shape) -> NDArray[Any]:
    """A view of the caller's array or tensor, if that can take results of this type and shape."""
    array = as_array(name, value) if hasattr(value, "resolve_conj") and not value.is_neg() else value
    if not isinstance(array, np.ndarray) or array.dtype.kind != np.dtype(dtype).kind:
        found = getattr(array, "dtype", type(array).__name__)
        raise TypeError(f"{name} must be an array of {np.dtype(dtype)}, found {found}")
    if array.dtype.kind != "f" and not np.can_cast(dtype, array.dtype):
        raise TypeError(f"{name} must be wide enough for {np.dtype(dtype)}, found {array.dtype}")
    if array.shape != shape:
        raise ValueError(f"{name} must have shape {shape}, found {array.shape}")
    if not array.flags.writeable:
        raise ValueError(f"{name} is read-only")
    return array


def in_place(name: str, value: Any, dtype: DTypeLike, shape: Shape) -> NDArray[Any]:
    """The same, if the library can write it as it is."""
    array = writable(name, value, dtype, shape)
    if array.dtype != dtype:
        raise TypeError(f"{name} must be an array of {np.dtype(dtype)}, found {array.dtype}")
    if not array.flags.c_contiguous:
        raise ValueError(f"{name} must be C-contiguous")
    return array


def count(name: str, value: Any) -> int:
    """C takes zero for the default, and ctypes would wrap a huge number around."""
    if value is None:
        return 0
    try:
        number = operator.index(value)
    except TypeError:
        raise _wrong_type(name, "an integer", value) from None
    if not 0 < number < 2**63:
        raise ValueError(f"{name} must be a positive 64-bit integer, found {value}")
    return number


def real(name: str, value: Any) -> float:
    try:
        # float() would read a string too, and drop the imaginary part of NumPy's numbers.
        if not isinstance(value, (str, bytes, bytearray, np.complexfloating)):
            return float(value)
    except (TypeError, ValueError):
        pass
    raise _wrong_type(name, "a real number", value)


def flag(name: str, value: Any) -> bool:
    array = as_array(name, value)
    if value is not None and (array.dtype.kind not in "biuf" or array.size != 1):
        raise _wrong_type(name, "True or False", value)
    return bool(value)


def text(name: str, value: Any) -> bytes:
    if not isinstance(value, str):
        raise _wrong_type(name, "a string", value)
    if "\0" in value:
        raise ValueError(f"{name} must not hold a null character, found {value!r}")
    return value.encode(errors="replace")


def _wrong_type(name: str, wanted: str, value: Any) -> TypeError:
    return TypeError(f"{name} must be {wanted}, found {type(value).__name__}")
