package org.pnmimo.capi;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import java.lang.foreign.MemorySegment;

/** The caller's memory, by address. Pointers cross the border as numbers, so that a call creates no object. */
final class Memory {
    static final long NULL = 0;
    static final MemorySegment ALL = MemorySegment.NULL.reinterpret(Long.MAX_VALUE);

    private Memory() {}

    /** An integer or a pointer. */
    static long word(long address) {
        return ALL.get(JAVA_LONG_UNALIGNED, address);
    }

    static double real(long address) {
        return ALL.get(JAVA_DOUBLE_UNALIGNED, address);
    }

    /** Does nothing where the array is NULL. */
    static void writeReal(long array, long index, double value) {
        if (array != NULL) {
            ALL.set(JAVA_DOUBLE_UNALIGNED, array + Double.BYTES * index, value);
        }
    }

    /** Writes the first of these values from an index on. Does nothing where the array is NULL. */
    static void writeReals(long array, long index, double[] values, int count) {
        if (array != NULL) {
            MemorySegment.copy(values, 0, ALL, JAVA_DOUBLE_UNALIGNED, array + Double.BYTES * index, count);
        }
    }

    /** Does nothing where the array is NULL. */
    static void writeByte(long array, long index, int value) {
        if (array != NULL) {
            ALL.set(JAVA_BYTE, array + index, (byte) value);
        }
    }

    /** Fills the target, and returns it. */
    static double[] read(long address, double[] target) {
        MemorySegment.copy(ALL, JAVA_DOUBLE_UNALIGNED, address, target, 0, target.length);
        return target;
    }

    static long[] read(long address, long[] target) {
        MemorySegment.copy(ALL, JAVA_LONG_UNALIGNED, address, target, 0, target.length);
        return target;
    }

    static void write(long address, long... words) {
        MemorySegment.copy(words, 0, ALL, JAVA_LONG_UNALIGNED, address, words.length);
    }
}
