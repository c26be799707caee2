package org.pnmimo.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;

/** A stored array seen as a run of items of one shape. Any thread may read any range of them, in row-major order. */
final class Batch {
    private final StoredArray array;
    private final Encoding encoding;
    private final long count;
    /** For each element of an item, in the file's order, its place in the result. */
    private final int[] places;
    /** Whether an item's elements lie together. If not, each element has a run of its own across all items. */
    private final boolean together;

    Batch(StoredArray array, BatchAxis axis, long... item) {
        this.array = array;
        encoding = array.encoding();
        places = array.isColumnMajor()
                ? Shapes.rowMajorPlaces(item)
                : IntStream.range(0, Math.toIntExact(Shapes.size(item))).toArray();
        count = places.length == 0 ? 0 : array.size() / places.length;
        together = count <= 1 || (axis == BatchAxis.LAST) == array.isColumnMajor();
    }

    long count() {
        return count;
    }

    /** The number of elements in an item. */
    int itemSize() {
        return places.length;
    }

    /** Reads {@code items} items from {@code first} on, as complex or as real numbers. */
    void read(long first, int items, boolean complex, double[] target) throws IOException {
        int size = places.length;
        int runs = together ? 1 : size;
        int runLength = together ? items * size : items;
        int bytes = encoding.bytes();
        int perBlock = Math.min(runLength, Region.BLOCK_BYTES / bytes);
        ByteBuffer block = ByteBuffer.allocate(perBlock * bytes).order(encoding.order());
        Region data = array.data();
        for (int run = 0; run < runs; run++) {
            long start = together ? first * size : run * count + first;
            int item = 0;
            int element = run;
            for (int done = 0; done < runLength; done += perBlock) {
                int length = Math.min(perBlock, runLength - done) * bytes;
                data.read((start + done) * bytes, block.clear().limit(length));
                for (int at = 0; at < length; at += bytes) {
                    decode(block, at, complex, target, item * size + places[element]);
                    if (!together) {
                        item++;
                    } else if (++element == size) {
                        element = 0;
                        item++;
                    }
                }
            }
        }
    }

    private void decode(ByteBuffer block, int at, boolean complex, double[] target, int place) {
        NumberType type = encoding.type();
        double real = type.get(block, at);
        double imaginary = encoding.complex() ? type.get(block, at + type.bytes) : 0;
        if (complex) {
            target[2 * place] = real;
            target[2 * place + 1] = imaginary;
        } else if (imaginary == 0) {
            target[place] = real;
        } else {
            throw new IllegalArgumentException(array + " must be real, found an imaginary part of " + imaginary);
        }
    }
}
