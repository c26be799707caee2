package org.pnmimo.capi;

import org.pnmimo.capi.Header.Batch;

/** What a wrapper of a {@code pnmimo_batch}'s buffers was made from. While that stays, a call allocates nothing. */
final class Binding {
    private final Batch[] byValue;
    private final Batch[] byPresence;
    private final long[] last;

    /** Takes the fields whose values count, and those of which it only counts whether they are set. */
    Binding(Batch[] byValue, Batch... byPresence) {
        this.byValue = byValue;
        this.byPresence = byPresence;
        last = new long[byValue.length + byPresence.length];
    }

    /** Compares with the batch of the last call. */
    boolean differsIn(Struct<Batch> batch) {
        boolean differs = false;
        for (int i = 0; i < last.length; i++) {
            long value =
                    i < byValue.length ? batch.word(byValue[i]) : (batch.isSet(byPresence[i - byValue.length]) ? 1 : 0);
            differs |= last[i] != value;
            last[i] = value;
        }
        return differs;
    }
}
