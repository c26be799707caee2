package org.pnmimo.capi;

import org.pnmimo.capi.Header.Batch;

/** Java's copy of the doubles that a field of a {@code pnmimo_batch} points to. It is kept for the next call. */
final class CopiedArray {
    private final Batch field;
    private final int entryLength;
    private double[] copy = new double[0];

    CopiedArray(Batch field, int entryLength) {
        this.field = field;
        this.entryLength = entryLength;
    }

    boolean isIn(Struct<Batch> batch) {
        return batch.isSet(field);
    }

    double[] read(Struct<Batch> batch, long entries) {
        return Memory.read(batch.word(field), room(entries));
    }

    /** The array for so many entries, unfilled. */
    double[] room(long entries) {
        long length = entries * entryLength;
        if (length > Integer.MAX_VALUE) {
            throw new IllegalArgumentException(Struct.name(field) + " holds over 2^31 numbers: pass smaller batches");
        }
        if (copy.length != length) {
            copy = new double[(int) length];
        }
        return copy;
    }
}
