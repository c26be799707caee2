package org.pnmimo.model;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/** A caller's buffer of numbers, read in place. */
abstract sealed class Samples {
    abstract long length();

    /** Copies {@code count} numbers to {@code target}, from {@code offset} on. */
    abstract void copy(long from, int count, double[] target, int offset);

    static final class Doubles extends Samples {
        private final double[] values;

        Doubles(double[] values) {
            this.values = values;
        }

        @Override
        long length() {
            return values.length;
        }

        @Override
        void copy(long from, int count, double[] target, int offset) {
            System.arraycopy(values, (int) from, target, offset, count);
        }
    }

    static final class Floats extends Samples {
        private final float[] values;

        Floats(float[] values) {
            this.values = values;
        }

        @Override
        long length() {
            return values.length;
        }

        @Override
        void copy(long from, int count, double[] target, int offset) {
            for (int i = 0; i < count; i++) {
                target[offset + i] = values[(int) from + i];
            }
        }
    }

    static final class Segment extends Samples {
        private final MemorySegment values;
        private final boolean single;

        Segment(MemorySegment values, ValueLayout layout) {
            single = layout.carrier() == float.class;
            if ((!single && layout.carrier() != double.class)
                    || !layout.order().equals(ValueLayout.JAVA_DOUBLE.order())) {
                throw new IllegalArgumentException(
                        "samples must be JAVA_DOUBLE or JAVA_FLOAT in the machine's byte order, found " + layout);
            }
            if (values.byteSize() % layout.byteSize() != 0) {
                throw new IllegalArgumentException("a segment must hold whole numbers of %d bytes, found %d bytes"
                        .formatted(layout.byteSize(), values.byteSize()));
            }
            this.values = values;
        }

        @Override
        long length() {
            return values.byteSize() / (single ? Float.BYTES : Double.BYTES);
        }

        @Override
        void copy(long from, int count, double[] target, int offset) {
            if (single) {
                for (int i = 0; i < count; i++) {
                    target[offset + i] = values.getAtIndex(ValueLayout.JAVA_FLOAT_UNALIGNED, from + i);
                }
            } else {
                MemorySegment.copy(
                        values, ValueLayout.JAVA_DOUBLE_UNALIGNED, from * Double.BYTES, target, offset, count);
            }
        }
    }
}
