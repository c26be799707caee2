package org.pnmimo.io.hdf5;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.pnmimo.io.array.Shapes;

/** A chunked layout (specification, IV.A.2.i): the shape of a chunk, and where each written one is. */
final class ChunkIndex {
    private static final int OLD_TREE = 0;
    private static final int SINGLE = 1;
    private static final int IMPLICIT = 2;
    private static final int FIXED_ARRAY = 3;
    private static final int EXTENSIBLE_ARRAY = 4;
    private static final int TREE = 5;
    private static final long UNLIMITED = -1;

    /** Takes a chunk: the index of its first element, its stored bytes, and a bit for each filter that it skipped. */
    interface Visitor {
        void visit(long[] corner, long address, long bytes, int skippedFilters) throws IOException;
    }

    private final Hdf5File file;
    private final long[] maxShape;
    private final long[] chunk;
    private final long chunkBytes;
    private final int kind;
    private final long address;
    private final boolean edgesUnfiltered;
    private long singleBytes;
    private int singleSkipped;

    /** {@code layout} is a layout message after its class, or in versions 1 and 2 after its reserved bytes. */
    ChunkIndex(Hdf5File file, ByteBuffer layout, int version, long[] maxShape, int elementBytes) {
        this.file = file;
        this.maxShape = maxShape;
        int flags = version >= 4 ? layout.get() : 0;
        int axes = version < 3 ? layout.get(1) : layout.get();
        long tree = version >= 4 ? Hdf5File.NOWHERE : file.address(layout);
        int width = version >= 4 ? layout.get() : 4;
        chunk = new long[maxShape.length];
        Arrays.setAll(chunk, _ -> Hdf5File.unsigned(layout, width));
        // The size of an element counts as one more axis.
        if (axes != chunk.length + 1
                || axes == 1
                || Hdf5File.unsigned(layout, width) != elementBytes
                || Shapes.size(chunk) == 0) {
            throw new Hdf5Fault("its chunks do not fit its shape");
        }
        chunkBytes = Shapes.size(chunk) * elementBytes;
        edgesUnfiltered = (flags & 1) != 0;
        kind = version >= 4 ? layout.get() : OLD_TREE;
        singleBytes = chunkBytes;
        switch (kind) {
            case OLD_TREE, IMPLICIT -> {}
            case SINGLE -> {
                if ((flags & 2) != 0) {
                    singleBytes = file.length(layout);
                    singleSkipped = layout.getInt();
                }
            }
            // The index's own header repeats these parameters.
            case FIXED_ARRAY -> Hdf5File.skip(layout, 1);
            case EXTENSIBLE_ARRAY -> Hdf5File.skip(layout, 5);
            case TREE -> Hdf5File.skip(layout, 6);
            default -> throw new Hdf5Fault.Unsupported("an index of chunks of type " + kind);
        }
        address = version >= 4 ? file.address(layout) : tree;
    }

    long[] chunk() {
        return chunk.clone();
    }

    long chunkBytes() {
        return chunkBytes;
    }

    boolean isWritten() {
        return address != Hdf5File.NOWHERE;
    }

    /** Whether chunks that reach beyond the array are stored without filters. */
    boolean edgesUnfiltered() {
        return edgesUnfiltered;
    }

    /** Visits the written chunks, in no fixed order. Some may lie beyond the present shape. */
    void visit(Visitor visitor) throws IOException {
        EntryArrays.Visitor numbered = (number, entry) -> entry(entry, 0, _ -> corner(number), visitor);
        switch (kind) {
            case OLD_TREE -> oldTree(address, -1, visitor);
            case SINGLE -> visitor.visit(new long[chunk.length], address, singleBytes, singleSkipped);
            case IMPLICIT -> {
                long count = Shapes.size(IntStream.range(0, chunk.length)
                        .mapToLong(this::chunksAlong)
                        .toArray());
                file.region(address, Math.multiplyExact(count, chunkBytes));
                for (long number = 0; number < count; number++) {
                    visitor.visit(corner(number), address + number * chunkBytes, chunkBytes, 0);
                }
            }
            case FIXED_ARRAY -> EntryArrays.visitFixed(file, address, numbered);
            case EXTENSIBLE_ARRAY -> EntryArrays.visitExtensible(file, address, numbered);
            default ->
                RecordTree.visit(
                        file, address, entry -> entry(entry, Long.BYTES * chunk.length, this::scaledCorner, visitor));
        }
    }

    /** An address; then, if there are filters, a size of whatever width is left and a mask; then the tail. */
    private void entry(ByteBuffer entry, int tailBytes, Function<ByteBuffer, long[]> corner, Visitor visitor)
            throws IOException {
        long start = file.address(entry);
        if (start != Hdf5File.NOWHERE) {
            boolean filtered = entry.remaining() > tailBytes;
            long bytes =
                    filtered ? Hdf5File.unsigned(entry, entry.remaining() - tailBytes - Integer.BYTES) : chunkBytes;
            int skipped = filtered ? entry.getInt() : 0;
            visitor.visit(corner.apply(entry), start, bytes, skipped);
        }
    }

    private long[] scaledCorner(ByteBuffer tail) {
        return Arrays.stream(chunk)
                .map(length -> Math.multiplyExact(length, tail.getLong()))
                .toArray();
    }

    /** Chunks are numbered in row-major order over the maximum shape, with the unlimited axis moved to the front. */
    private long[] corner(long number) {
        int slowest = IntStream.range(0, chunk.length)
                .filter(axis -> maxShape[axis] == UNLIMITED)
                .findFirst()
                .orElse(0);
        long[] corner = new long[chunk.length];
        long rest = number;
        for (int axis = chunk.length - 1; axis >= 0; axis--) {
            if (axis != slowest) {
                corner[axis] = rest % chunksAlong(axis) * chunk[axis];
                rest /= chunksAlong(axis);
            }
        }
        corner[slowest] = Math.multiplyExact(rest, chunk[slowest]);
        return corner;
    }

    private long chunksAlong(int axis) {
        if (maxShape[axis] <= 0) {
            throw new Hdf5Fault("its index of chunks does not fit its maximum shape");
        }
        return Math.ceilDiv(maxShape[axis], chunk[axis]);
    }

    /** A B-tree of version 1 (III.A.1). Keys and children alternate; a key is a size, a mask and a corner. */
    private void oldTree(long at, int expectedLevel, Visitor visitor) throws IOException {
        ByteBuffer header = Hdf5File.signed("TREE\1", file.read(at, 8));
        int level = Byte.toUnsignedInt(header.get());
        if (expectedLevel >= 0 && level != expectedLevel) {
            throw new Hdf5Fault("its tree of chunks is out of order");
        }
        long entryBytes = 8 + Long.BYTES * (chunk.length + 1L) + file.getSizeOfOffsets();
        ByteBuffer node = file.read(at + 8 + 2L * file.getSizeOfOffsets(), header.getChar() * entryBytes);
        while (node.hasRemaining()) {
            long bytes = Hdf5File.unsigned(node, 4);
            int skipped = node.getInt();
            long[] corner = new long[chunk.length];
            Arrays.setAll(corner, _ -> node.getLong());
            long child = file.address(Hdf5File.skip(node, Long.BYTES));
            if (level == 0) {
                visitor.visit(corner, child, bytes, skipped);
            } else {
                oldTree(child, level - 1, visitor);
            }
        }
    }
}
