package org.pnmimo.io.hdf5;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.array.Region;
import org.pnmimo.io.array.Resources;
import org.pnmimo.io.array.Shapes;
import org.pnmimo.io.array.Strides;

/** Lays a dataset's chunks out as one row-major array in a scratch file, holding one at a time. */
final class ChunkedData {
    private final Hdf5File file;
    private final ChunkIndex index;
    private final ChunkFilters filters;
    private final long[] shape;
    private final long[] chunk;
    private final int elementBytes;
    private final long chunks;
    private long written;

    ChunkedData(Hdf5File file, ChunkIndex index, ChunkFilters filters, long[] shape, int elementBytes) {
        this.file = file;
        this.index = index;
        this.filters = filters;
        this.shape = shape;
        this.elementBytes = elementBytes;
        chunk = index.chunk();
        chunks = Shapes.size(IntStream.range(0, shape.length)
                .mapToLong(axis -> Math.ceilDiv(shape[axis], chunk[axis]))
                .toArray());
    }

    /** {@code fill} is one element for the chunks that were never written, empty for zeros, or null if there is none. */
    Region unpack(String label, @Nullable ByteBuffer fill, Resources resources) throws IOException {
        if (index.chunkBytes() > Math.min(Runtime.getRuntime().maxMemory() / 3, Integer.MAX_VALUE / 2)) {
            throw new IllegalArgumentException(label + " has chunks of " + index.chunkBytes()
                    + " bytes, and one may take a third of the heap, up to 1 GB: save it with smaller chunks");
        }
        Region data = resources.scratch(label, Shapes.size(shape) * elementBytes);
        return Hdf5Fault.parsing(label, () -> {
            index.visit((corner, _, _, _) -> written += isInside(corner) ? 1 : 0);
            if (written > chunks) {
                throw new Hdf5Fault("its index lists a chunk twice");
            }
            if (written < chunks) {
                if (fill == null) {
                    throw new Hdf5Fault.Unsupported("chunks that were never written, with no fill value");
                }
                fill(data, fill);
                resources
                        .reporter()
                        .warn((chunks - written) + " of the " + chunks + " chunks of " + label
                                + " were never written, and are read as its fill value");
            }
            long[] done = {0};
            index.visit((corner, address, bytes, skipped) -> {
                if (isInside(corner)) {
                    place(corner, decode(corner, address, bytes, skipped), data);
                    resources.reporter().reading(label, ++done[0], written);
                }
            });
            return data;
        });
    }

    private boolean isInside(long[] corner) {
        boolean inside = true;
        for (int axis = 0; axis < shape.length; axis++) {
            if (corner[axis] < 0 || corner[axis] % chunk[axis] != 0) {
                throw new Hdf5Fault("a chunk lies between the places of chunks");
            }
            inside &= corner[axis] < shape[axis];
        }
        return inside;
    }

    private byte[] decode(long[] corner, long address, long bytes, int skipped) throws IOException {
        Region source = file.region(address, bytes);
        ByteBuffer stored = ByteBuffer.allocate(Math.toIntExact(bytes));
        source.forEachBlock(bytes, stored::put);
        boolean bare = index.edgesUnfiltered()
                && IntStream.range(0, shape.length).anyMatch(axis -> corner[axis] + chunk[axis] > shape[axis]);
        return filters.decode(stored.array(), bare ? -1 : skipped, (int) index.chunkBytes());
    }

    private void place(long[] corner, byte[] bytes, Region data) throws IOException {
        // The last axes, as far as a chunk spans them exactly, make one run with the axis before them.
        int runAxis = shape.length - 1;
        while (runAxis > 0 && chunk[runAxis] == shape[runAxis]) {
            runAxis--;
        }
        Strides inChunk = Strides.rowMajor(chunk);
        Strides inArray = Strides.rowMajor(shape);
        Strides sources = Strides.NONE;
        Strides targets = Strides.NONE;
        long origin = corner[runAxis] * inArray.step(runAxis);
        for (int axis = 0; axis < runAxis; axis++) {
            long extent = Math.min(chunk[axis], shape[axis] - corner[axis]);
            sources = sources.and(extent, inChunk.step(axis));
            targets = targets.and(extent, inArray.step(axis));
            origin += corner[axis] * inArray.step(axis);
        }
        long run = Math.min(chunk[runAxis], shape[runAxis] - corner[runAxis]) * inChunk.step(runAxis) * elementBytes;
        long runs = sources.count();
        for (long i = 0; i < runs; i++) {
            data.write(
                    (origin + targets.offset(i)) * elementBytes,
                    ByteBuffer.wrap(bytes, (int) sources.offset(i) * elementBytes, (int) run));
        }
    }

    private void fill(Region data, ByteBuffer element) throws IOException {
        if (!element.hasRemaining()) {
            return;
        }
        if (element.remaining() != elementBytes) {
            throw new Hdf5Fault("its fill value has the wrong size");
        }
        ByteBuffer block = ByteBuffer.allocate(Region.BLOCK_BYTES / elementBytes * elementBytes);
        while (block.hasRemaining()) {
            block.put(element.duplicate());
        }
        long bytes = Shapes.size(shape) * elementBytes;
        for (long done = 0; done < bytes; done += block.capacity()) {
            data.write(done, block.clear().limit((int) Math.min(block.capacity(), bytes - done)));
        }
    }
}
