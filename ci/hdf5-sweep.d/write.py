"""Writes a zip of seeded HDF5 files: write.py OUT FILES SEED [--large].

Beside each NAME.h5, NAME.npz holds what h5py reads from it. A dataset whose name starts with "refused" must be called
unsupported. --large adds indexes of over 100,000 chunks, which the extensible array needs before it has pages.
Where hdf5plugin is installed, its LZ4 and bit shuffle are among the filters.
"""

import importlib.util
import io
import os
import random
import sys
import tempfile
import zipfile
from typing import Any, Callable

import h5py  # type: ignore
import numpy as np

PLUGINS: Any = importlib.util.find_spec("hdf5plugin") and importlib.import_module("hdf5plugin")
VERSIONS = ["earliest", "v108", "v110", "latest", "latest"]
TYPES = ["<c8", ">c16", "<f2", ">f4", "<f8", "i1", ">i2", "<u4", "<i8", "?"]


def values(rng: random.Random, shape: tuple[int, ...], dtype: str) -> Any:
    """Half the arrays pack well. Of the others LZF skips chunks, which sets their filter mask."""
    draw = np.random.default_rng(rng.getrandbits(32))
    parts = draw.integers(0, rng.choice([2, 120]), (2, *shape)) + rng.choice([0, 1]) * draw.random((2, *shape))
    return (parts[0] + 1j * parts[1] if np.dtype(dtype).kind == "c" else parts[0]).astype(dtype)


def chunked(rng: random.Random, group: Any, name: str) -> None:
    shape = tuple(rng.randint(1, 7) for _ in range(rng.randint(1, 4)))
    dtype = rng.choice(TYPES)
    limits = tuple(rng.choice([n, n, n + rng.randint(1, 9), None]) for n in shape)
    chunks = shape if rng.random() < 0.15 else tuple(rng.randint(1, m or n + 2) for n, m in zip(shape, limits))
    options = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    options.set_chunk(chunks)
    options.set_obj_track_times(False)
    filters = [f for f in ["shuffle", "fletcher32", rng.choice(["deflate", "lzf"])] if rng.random() < 0.4]
    rng.shuffle(filters)
    for step in filters:
        if step == "lzf":
            options.set_filter(h5py.h5z.FILTER_LZF, h5py.h5z.FLAG_OPTIONAL)
        else:
            getattr(options, "set_" + step)()
    if rng.random() < 0.3:
        options.set_fill_value(np.array(3, dtype))
    if rng.random() < 0.25:
        options.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)
    space = h5py.h5s.create_simple(shape, tuple(m or h5py.h5s.UNLIMITED for m in limits))
    kind = h5py.h5t.py_create(np.dtype(dtype), logical=True)
    dataset = h5py.Dataset(h5py.h5d.create(group.id, name.encode(), kind, space, options))
    part = tuple(slice(rng.randrange(n) if rng.random() < 0.2 else 0, n) for n in shape)
    dataset[part] = values(rng, shape, dtype)[part]
    if rng.random() < 0.3:
        dataset.resize(tuple(rng.randint(n, m or n + 5) for n, m in zip(shape, limits)))


def mixed(rng: random.Random, file: Any) -> None:
    for index in range(4):
        chunked(rng, file, f"chunked{index}")
    group = file.create_group("group", track_order=rng.random() < 0.5)
    # More than eight links go into a heap.
    for index in range(rng.choice([1, 12])):
        group[f"plain{index}"] = values(rng, (2, 3), rng.choice(TYPES))
    file["soft"] = h5py.SoftLink("/group/plain0")
    group["loop"] = group


def spellings(rng: random.Random, file: Any) -> None:
    """Complex numbers and names, as other programs and languages have them."""
    group = file.create_group("group", track_order=rng.random() < 0.5)
    for real, imaginary in [("re", "im"), ("real", "imag"), ("I", "Q"), ("r", "i")]:
        part = np.dtype(rng.choice(["<f4", ">f8", "<i2"]))
        for number, names in enumerate([[real, imaginary], [imaginary, real]]):
            offsets = rng.sample([0, part.itemsize], 2)
            pairs = np.zeros(3, {"names": names, "formats": [part, part], "offsets": offsets})
            pairs[real], pairs[imaginary] = [1, 2, 3], [-4, -5, -6]
            group[f"{real}{number}"] = pairs
    for name in ["Messung_ü", "測定", "#1", "a"]:
        group[name] = file[name] = values(rng, (2,), "<c8")
    file["lien_é"] = h5py.SoftLink("/group/測定")
    if hasattr(h5py.h5t, "COMPLEX_IEEE_F32BE") and file.libver[1] >= "v200":
        native = h5py.h5d.create(file.id, b"native", h5py.h5t.COMPLEX_IEEE_F32BE, h5py.h5s.create_simple((3,)))
        native.write(h5py.h5s.ALL, h5py.h5s.ALL, values(rng, (3,), ">c8"), h5py.h5t.COMPLEX_IEEE_F32BE)


def plugins(rng: random.Random, file: Any) -> None:
    """Chunks with no whole block of the bit shuffle, with short last blocks, and with elements left over."""
    for size in [1, 7, 8, 9, 23, 64, 75]:
        for number, options in enumerate(
            [PLUGINS.LZ4(rng.choice([0, 16]))]
            + [PLUGINS.Bitshuffle(rng.choice([0, 8, 32]), cname) for cname in ["none", "lz4"]]
        ):
            data = values(rng, (size + rng.randrange(3),), rng.choice(TYPES))
            file.create_dataset(f"packed{size}_{number}", data=data, chunks=(size,), **options)
    file.create_dataset("long", data=values(rng, (1100,), "<c8"), chunks=(1100,), **PLUGINS.Bitshuffle())


def create(rng: random.Random, path: str, version: str, widths: tuple[int, int]) -> Any:
    """A file with any user block, and these sizes of addresses and of lengths."""
    creation = h5py.h5p.create(h5py.h5p.FILE_CREATE)
    creation.set_obj_track_times(False)
    creation.set_sizes(*widths)
    block = rng.choice([0, 0, 512, 8192])
    creation.set_userblock(block)
    if version == "latest" and not block and rng.random() < 0.5:
        creation.set_file_space_strategy(h5py.h5f.FSPACE_STRATEGY_PAGE, False, 1)
    access = h5py.h5p.create(h5py.h5p.FILE_ACCESS)
    access.set_libver_bounds(getattr(h5py.h5f, "LIBVER_" + version.replace("v108", "v18").upper()), h5py.h5f.LIBVER_LATEST)
    return h5py.File(h5py.h5f.create(path.encode(), h5py.h5f.ACC_TRUNC, creation, access))


def numbers(dataset: Any) -> Any:
    """What h5py reads, with a pair of parts as a complex number."""
    read = dataset[...]
    if not read.dtype.names:
        return read
    real, imaginary = sorted(read.dtype.names, key=lambda name: name[0] not in "rI")
    return read[real] + 1j * read[imaginary]


def indexes(rng: random.Random, file: Any, large: bool) -> None:
    """Enough chunks for pages, secondary blocks and trees of several levels, with holes."""
    cases: list[tuple[str, tuple[int, int], Any]]
    cases = [("fixed", (3, 900), (4, 1000)), ("extensible", (2, 300), (3, None)), ("tree", (30, 20), (None, None))]
    if large:
        cases += [("paged", (2, 140_000), (2, None)), ("deep", (200, 150), (None, None))]
    # Enough links for a heap of heaps, or a tree of several levels.
    group = file.create_group("group")
    for index in range(20_000 if large else 300):
        group[f"a_link_with_a_long_name_{index}"] = h5py.SoftLink("/group")
    group["last"] = values(rng, (3,), "i1")
    for name, shape, limits in cases:
        dataset = file.create_dataset(name, shape, "i1", maxshape=limits, chunks=(1, 1), fletcher32=name == "deep")
        width = shape[1]
        for start, stop in [(0, min(width // 3, 20)), (width - min(width // 2, 5000 if large else 15), width)]:
            dataset[-25:, start:stop] = values(rng, (min(shape[0], 25), stop - start), "i1")
        if name == "deep":
            dataset[...] = values(rng, shape, "i1")


def unusual(rng: random.Random, file: Any) -> None:
    """Valid datasets that are not read, which must not spoil their neighbours."""
    file["plain"] = values(rng, (4,), "<f8")
    file["type"] = np.dtype("<c8")
    file.create_dataset("named", data=values(rng, (4,), "<c8"), dtype=file["type"])
    options = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    options.set_layout(h5py.h5d.COMPACT)
    compact = h5py.h5d.create(file.id, b"compact", h5py.h5t.IEEE_F32LE, h5py.h5s.create_simple((4,)), options)
    h5py.Dataset(compact)[...] = values(rng, (4,), "<f4")
    file.create_dataset("refused_scaled", data=np.arange(40), scaleoffset=0)
    file.create_dataset("refused_external", (4,), "f8", external=[("other.bin", 0, 32)])
    virtual = h5py.VirtualLayout((4,), "f8")
    virtual[:] = h5py.VirtualSource(".", "plain", (4,))
    file.create_virtual_dataset("refused_virtual", virtual)
    file["refused_link"] = h5py.ExternalLink("other.h5", "/plain")
    narrow = h5py.h5t.STD_I16LE.copy()
    narrow.set_precision(12)
    h5py.Dataset(h5py.h5d.create(file.id, b"refused_narrow", narrow, h5py.h5s.create_simple((2,))))[...] = [-1, 1]


def main(out: str, files: int, seed: int, large: bool) -> None:
    rng = random.Random(seed)
    cases: list[tuple[str, Callable[[random.Random, Any], None]]] = [("earliest", unusual), ("latest", unusual)]
    cases += [(version, lambda rng, file: indexes(rng, file, large)) for version in ["earliest", "latest"]]
    cases += [(version, spellings) for version in VERSIONS]
    cases += [(version, plugins) for version in ["earliest", "latest"] if PLUGINS]
    cases += [(rng.choice(VERSIONS), mixed) for _ in range(files)]
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive, tempfile.TemporaryDirectory() as folder:
        for number, (version, fill) in enumerate(cases):
            path = os.path.join(folder, "file.h5")
            # With short lengths, HDF5 cannot read its own newer indexes of an unlimited axis.
            short = [4] if version in ["earliest", "v108"] or fill in [spellings, plugins] else []
            widths = rng.choice([8, 4] + [2] * (fill is spellings)), rng.choice([8, *short])
            with create(rng, path, version, widths) as file:
                fill(rng, file)
            with h5py.File(path) as file:
                paths = list(file) + [f"group/{name}" for name in file.get("group", [])]
                read = [p for p in paths if not p.startswith("refused") and isinstance(file[p], h5py.Dataset)]
                expected = io.BytesIO()
                np.savez(expected, **{p: numbers(file[p]) for p in read})
            archive.write(path, f"{number}.h5")
            archive.writestr(f"{number}.npz", expected.getvalue())


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]), "--large" in sys.argv)
