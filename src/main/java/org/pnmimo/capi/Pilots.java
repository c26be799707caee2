package org.pnmimo.capi;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;

import org.jspecify.annotations.Nullable;
import org.pnmimo.capi.Header.Batch;

/** Java's copy of the pilots of a {@code pnmimo_batch}, and of their mask. Both are kept for the next call. */
final class Pilots {
    static final Batch[] FIELDS = {Batch.PILOTS, Batch.PILOTS_FLOAT};

    private final int streams;
    private final CopiedArray symbols;
    private boolean[] mask = new boolean[0];

    Pilots(int streams) {
        this.streams = streams;
        symbols = new CopiedArray(Batch.PILOTS, 2 * streams);
    }

    double @Nullable [] symbols(Struct<Batch> batch, int count) {
        if (batch.oneOf(FIELDS) == Batch.PILOTS) {
            return symbols.isIn(batch) ? symbols.read(batch, count) : null;
        }
        double[] wide = symbols.room(count);
        for (int i = 0; i < wide.length; i++) {
            wide[i] = Memory.ALL.get(JAVA_FLOAT_UNALIGNED, batch.word(Batch.PILOTS_FLOAT) + (long) Float.BYTES * i);
        }
        return wide;
    }

    boolean @Nullable [] mask(Struct<Batch> batch, int count) {
        if (!batch.isSet(Batch.PILOT_MASK)) {
            return null;
        }
        if (!batch.isSet(batch.oneOf(FIELDS))) {
            throw new IllegalArgumentException("pilot_mask needs pilots");
        }
        if (mask.length != (long) count * streams) {
            mask = new boolean[Math.multiplyExact(count, streams)];
        }
        for (int i = 0; i < mask.length; i++) {
            mask[i] = Memory.ALL.get(JAVA_BYTE, batch.word(Batch.PILOT_MASK) + i) != 0;
        }
        return mask;
    }
}
