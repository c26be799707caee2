package org.pnmimo.io.array;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.IntToLongFunction;

/**
 * A stored array seen as items of one shape, whose elements lie at any strides. Any thread may read any of them. Elements
 * that lie near each other in the file come in one read, in whatever order they are wanted.
 */
public final class ItemReader {
    /** A key is an offset above an index, so that sorting keys sorts the indices by offset. */
    private static final int INDEX_BITS = 18;

    private static final int MAX_ITEMS_AT_ONCE = 1 << 14;
    /** Reading across a gap of this size is cheaper than a second call. */
    private static final int MAX_GAP_BYTES = 4096;

    private final StoredArray array;
    private final Encoding encoding;
    private final Strides batch;
    private final long[] elements;

    /** Element {@code e} of item {@code i} lies at {@code batch.offset(i) + item.offset(e)}. */
    public ItemReader(StoredArray array, Strides batch, Strides item) {
        if (item.count() > 1 << INDEX_BITS) {
            throw array.wrongShape("have at most " + (1 << INDEX_BITS) + " numbers for each vector");
        }
        this.array = array;
        this.batch = batch;
        encoding = array.encoding();
        elements = new long[(int) item.count()];
        for (int element = 0; element < elements.length; element++) {
            elements[element] = item.offset(element) << INDEX_BITS | element;
        }
        Arrays.sort(elements);
    }

    public long count() {
        return batch.count();
    }

    /** The number of elements in an item. */
    public int itemSize() {
        return elements.length;
    }

    /** Whether the items differ along one of the batch's axes. */
    public boolean variesAlong(int axis) {
        return batch.length(axis) > 1 && batch.step(axis) != 0;
    }

    /** Reads {@code items} items from {@code first} on, as complex or as real numbers, each in row-major order. */
    public void read(long first, int items, boolean complex, double[] target) throws IOException {
        read(item -> first + item, items, complex, target);
    }

    /** Reads the items with the given numbers. */
    public void read(IntToLongFunction numbers, int items, boolean complex, double[] target) throws IOException {
        for (int done = 0; done < items; done += MAX_ITEMS_AT_ONCE) {
            long[] starts = new long[Math.min(MAX_ITEMS_AT_ONCE, items - done)];
            for (int item = 0; item < starts.length; item++) {
                starts[item] = batch.offset(numbers.applyAsLong(done + item)) << INDEX_BITS | item;
            }
            Arrays.sort(starts);
            gather(starts, complex, target, done);
        }
    }

    private void gather(long[] starts, boolean complex, double[] target, int firstItem) throws IOException {
        int bytes = encoding.bytes();
        Region data = array.data();
        ByteBuffer block = ByteBuffer.allocate(0);
        for (int from = 0; from < elements.length; ) {
            int to = clusterEnd(elements, from, 0);
            long span = offset(elements[to - 1]) - offset(elements[from]) + 1;
            for (int item = 0; item < starts.length; ) {
                int end = clusterEnd(starts, item, span);
                long origin = offset(starts[item]) + offset(elements[from]);
                int length = (int) (offset(starts[end - 1]) - offset(starts[item]) + span) * bytes;
                if (length > block.capacity()) {
                    block = ByteBuffer.allocate(length).order(encoding.order());
                }
                data.read(origin * bytes, block.clear().limit(length));
                for (; item < end; item++) {
                    long start = offset(starts[item]) - origin;
                    int place = (firstItem + index(starts[item])) * elements.length;
                    for (int element = from; element < to; element++) {
                        int at = (int) (start + offset(elements[element])) * bytes;
                        decode(block, at, complex, target, place + index(elements[element]));
                    }
                }
            }
            from = to;
        }
    }

    /** The end of the keys from {@code from} on that one read should cover, if each needs {@code span} elements. */
    private int clusterEnd(long[] keys, int from, long span) {
        long maxStep = span + MAX_GAP_BYTES / encoding.bytes();
        long last = offset(keys[from]) + Region.BLOCK_BYTES / 2 / encoding.bytes();
        int to = from + 1;
        while (to < keys.length && offset(keys[to]) < last && offset(keys[to]) - offset(keys[to - 1]) <= maxStep) {
            to++;
        }
        return to;
    }

    private static long offset(long key) {
        return key >>> INDEX_BITS;
    }

    private static int index(long key) {
        return (int) key & ((1 << INDEX_BITS) - 1);
    }

    private void decode(ByteBuffer block, int at, boolean complex, double[] target, int place) {
        NumberType type = encoding.type();
        int realAt = encoding.imaginaryFirst() ? type.bytes : 0;
        double real = type.get(block, at + realAt);
        double imaginary = encoding.complex() ? type.get(block, at + type.bytes - realAt) : 0;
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
