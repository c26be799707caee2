package org.pnmimo.kernel.backend;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** Native memory in one run, as a workspace should lie for the cache. It is zero at first, and the collector frees it. */
public final class NativeMemory {
    /** The head of a matrix is a cache line. */
    public static final int HEAD_BYTES = 64;

    private static final int BLOCK_BYTES = 32 << 10;

    private final Arena arena = Arena.ofAuto();
    private MemorySegment block = MemorySegment.NULL;
    private long used;

    /** For an alignment that is a power of two, up to a cache line. */
    public MemorySegment allocate(long bytes, int alignment) {
        if (bytes > BLOCK_BYTES / 2) {
            return arena.allocate(bytes, HEAD_BYTES);
        }
        long start = (used + alignment - 1) & -alignment;
        if (start + bytes > block.byteSize()) {
            block = arena.allocate(BLOCK_BYTES, HEAD_BYTES);
            start = 0;
        }
        used = start + bytes;
        return block.asSlice(start, bytes);
    }

    /** Returns the numbers, which follow their head. */
    public MemorySegment matrix(int rows, int columns, int stride, long bytes) {
        MemorySegment whole = allocate(HEAD_BYTES + bytes, HEAD_BYTES);
        MemorySegment.copy(new int[] {rows, columns, stride}, 0, whole, JAVA_INT, 0, 3);
        return whole.asSlice(HEAD_BYTES);
    }
}
