package org.pnmimo.buffer;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_SHORT_UNALIGNED;

import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * An array or a segment of numbers, used in place. Each type is spelt out, since a copy whose type the JIT does not know
 * takes several times as long.
 */
public final class Numbers {
    private final Carrier carrier;
    private final @Nullable Object array;
    private final MemorySegment segment;

    private Numbers(Carrier carrier, @Nullable Object array, MemorySegment segment) {
        this.carrier = carrier;
        this.array = array;
        this.segment = segment;
    }

    public static Numbers of(double[] values) {
        return new Numbers(Carrier.DOUBLE, values, MemorySegment.ofArray(values));
    }

    public static Numbers of(float[] values) {
        return new Numbers(Carrier.FLOAT, values, MemorySegment.ofArray(values));
    }

    public static Numbers of(int[] values) {
        return new Numbers(Carrier.INT, values, MemorySegment.ofArray(values));
    }

    public static Numbers of(short[] values) {
        return new Numbers(Carrier.SHORT, values, MemorySegment.ofArray(values));
    }

    public static Numbers of(byte[] values) {
        return new Numbers(Carrier.BYTE, values, MemorySegment.ofArray(values));
    }

    public static Numbers of(MemorySegment values, Carrier carrier) {
        if (values.byteSize() % carrier.bytes != 0) {
            throw new IllegalArgumentException("a segment must hold whole numbers of %d bytes, found %d bytes"
                    .formatted(carrier.bytes, values.byteSize()));
        }
        return new Numbers(carrier, null, values);
    }

    /** A new array of zeros. */
    public static Numbers allocate(Carrier carrier, int length) {
        return switch (carrier) {
            case DOUBLE -> of(new double[length]);
            case FLOAT -> of(new float[length]);
            case INT -> of(new int[length]);
            case SHORT -> of(new short[length]);
            case BYTE -> of(new byte[length]);
        };
    }

    public Carrier carrier() {
        return carrier;
    }

    public long length() {
        return segment.byteSize() / carrier.bytes;
    }

    public MemorySegment segment() {
        return segment;
    }

    /** False for a segment that is confined to another thread. */
    public boolean isAccessibleBy(Thread thread) {
        return segment.isAccessibleBy(thread);
    }

    public boolean isArray() {
        return array != null;
    }

    /** The array that this wraps. */
    public Object array() {
        if (array == null) {
            throw new IllegalStateException("these numbers are in a segment");
        }
        return array;
    }

    public boolean wraps(Object values) {
        return values.equals(array);
    }

    public boolean overlaps(Numbers other) {
        return segment.asOverlappingSlice(other.segment).isPresent();
    }

    public boolean isReadOnly() {
        return segment.isReadOnly();
    }

    public double get(long index) {
        if (array == null) {
            return switch (carrier) {
                case DOUBLE -> segment.getAtIndex(JAVA_DOUBLE_UNALIGNED, index);
                case FLOAT -> segment.getAtIndex(JAVA_FLOAT_UNALIGNED, index);
                case INT -> segment.getAtIndex(JAVA_INT_UNALIGNED, index);
                case SHORT -> segment.getAtIndex(JAVA_SHORT_UNALIGNED, index);
                case BYTE -> segment.getAtIndex(JAVA_BYTE, index);
            };
        }
        return switch (carrier) {
            case DOUBLE -> ((double[]) array)[(int) index];
            case FLOAT -> ((float[]) array)[(int) index];
            case INT -> ((int[]) array)[(int) index];
            case SHORT -> ((short[]) array)[(int) index];
            case BYTE -> ((byte[]) array)[(int) index];
        };
    }

    public void set(long index, double value) {
        switch (carrier) {
            case DOUBLE -> segment.setAtIndex(JAVA_DOUBLE_UNALIGNED, index, value);
            case FLOAT -> segment.setAtIndex(JAVA_FLOAT_UNALIGNED, index, (float) value);
            case INT -> segment.setAtIndex(JAVA_INT_UNALIGNED, index, (int) value);
            case SHORT -> segment.setAtIndex(JAVA_SHORT_UNALIGNED, index, (short) value);
            case BYTE -> segment.setAtIndex(JAVA_BYTE, index, (byte) value);
        }
    }

    /** Copies numbers from here to an array of the same type. */
    public void copyTo(long from, Object target, int to, int count) {
        if (array != null) {
            copy(array, (int) from, target, to, count);
            return;
        }
        long offset = from * carrier.bytes;
        switch (carrier) {
            case DOUBLE -> MemorySegment.copy(segment, JAVA_DOUBLE_UNALIGNED, offset, (double[]) target, to, count);
            case FLOAT -> MemorySegment.copy(segment, JAVA_FLOAT_UNALIGNED, offset, (float[]) target, to, count);
            case INT -> MemorySegment.copy(segment, JAVA_INT_UNALIGNED, offset, (int[]) target, to, count);
            case SHORT -> MemorySegment.copy(segment, JAVA_SHORT_UNALIGNED, offset, (short[]) target, to, count);
            case BYTE -> MemorySegment.copy(segment, JAVA_BYTE, offset, (byte[]) target, to, count);
        }
    }

    /** Copies numbers from an array of the same type to here. */
    public void copyFrom(Object source, int from, long to, int count) {
        if (array != null) {
            copy(source, from, array, (int) to, count);
            return;
        }
        long offset = to * carrier.bytes;
        switch (carrier) {
            case DOUBLE -> MemorySegment.copy((double[]) source, from, segment, JAVA_DOUBLE_UNALIGNED, offset, count);
            case FLOAT -> MemorySegment.copy((float[]) source, from, segment, JAVA_FLOAT_UNALIGNED, offset, count);
            case INT -> MemorySegment.copy((int[]) source, from, segment, JAVA_INT_UNALIGNED, offset, count);
            case SHORT -> MemorySegment.copy((short[]) source, from, segment, JAVA_SHORT_UNALIGNED, offset, count);
            case BYTE -> MemorySegment.copy((byte[]) source, from, segment, JAVA_BYTE, offset, count);
        }
    }

    private void copy(Object source, int from, Object target, int to, int count) {
        switch (carrier) {
            case DOUBLE -> System.arraycopy((double[]) source, from, (double[]) target, to, count);
            case FLOAT -> System.arraycopy((float[]) source, from, (float[]) target, to, count);
            case INT -> System.arraycopy((int[]) source, from, (int[]) target, to, count);
            case SHORT -> System.arraycopy((short[]) source, from, (short[]) target, to, count);
            case BYTE -> System.arraycopy((byte[]) source, from, (byte[]) target, to, count);
        }
    }
}
