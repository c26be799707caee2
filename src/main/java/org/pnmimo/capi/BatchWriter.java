package org.pnmimo.capi;

import static org.pnmimo.capi.Memory.NULL;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import org.jspecify.annotations.Nullable;
import org.pnmimo.capi.Header.Batch;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;

/** Presents those result buffers of a {@code pnmimo_batch} that are not NULL as decisions, to be written in place. */
final class BatchWriter {
    private static final Batch[] LLRS = {Batch.LLRS, Batch.LLRS_FLOAT, Batch.LLRS_INT8};

    private final Binding binding = new Binding(new Batch[] {
        Batch.SYMBOLS,
        Batch.BITS,
        Batch.SCORES,
        Batch.STATUS,
        Batch.LLRS,
        Batch.LLRS_FLOAT,
        Batch.LLRS_INT8,
        Batch.LLR_SCALE,
        Batch.PLANAR_RESULTS
    });
    private final Link link;
    private @Nullable Decisions wrapped;
    private int wrappedCapacity;

    BatchWriter(Link link) {
        this.link = link;
    }

    static boolean hasLlrs(Struct<Batch> batch) {
        return batch.isSet(batch.oneOf(LLRS));
    }

    /** Whether the batch's buffer for so many LLRs overlaps a stretch of memory. */
    static boolean writesLlrsIn(Struct<Batch> batch, long llrs, long start, long bytes) {
        Batch field = batch.oneOf(LLRS);
        long address = batch.word(field);
        return address != NULL
                && address < start + bytes
                && start < address + llrs * llrNumber(field).byteSize();
    }

    /** The decisions of a batch whose results have room for so many vectors. */
    Decisions of(Struct<Batch> batch, int capacity) {
        if (binding.differsIn(batch) || wrapped == null || capacity != wrappedCapacity) {
            // Nothing stale must stay if the batch is refused.
            wrapped = null;
            wrapped = wrap(batch, capacity);
            wrappedCapacity = capacity;
        }
        return wrapped;
    }

    private Decisions wrap(Struct<Batch> batch, int capacity) {
        Decisions decisions = Decisions.into(link, capacity);
        long symbols = (long) capacity * link.streams();
        long bits = symbols * link.constellation().bitsPerSymbol();
        // No lambdas: a host that rotates its buffers comes here in every call, and at first in the interpreter.
        if (batch.isSet(Batch.SYMBOLS)) {
            decisions.symbols(buffer(batch, Batch.SYMBOLS, symbols * Integer.BYTES));
        }
        if (batch.isSet(Batch.BITS)) {
            decisions.bits(buffer(batch, Batch.BITS, bits));
        }
        if (batch.isSet(Batch.SCORES)) {
            decisions.scores(buffer(batch, Batch.SCORES, (long) capacity * Double.BYTES));
        }
        if (batch.isSet(Batch.STATUS)) {
            decisions.statusCodes(buffer(batch, Batch.STATUS, capacity));
        }
        if (hasLlrs(batch)) {
            wrapLlrs(batch, bits, decisions);
        }
        return batch.isSet(Batch.PLANAR_RESULTS) ? decisions.planar() : decisions;
    }

    private static void wrapLlrs(Struct<Batch> batch, long count, Decisions decisions) {
        Batch field = batch.oneOf(LLRS);
        double scale = batch.real(Batch.LLR_SCALE);
        MemorySegment llrs = buffer(batch, field, count * llrNumber(field).byteSize());
        if (field == Batch.LLRS_INT8) {
            decisions.llrs(llrs, scale == 0 ? 1 : scale);
        } else if (scale == 0 || scale == 1) {
            decisions.llrs(llrs, llrNumber(field));
        } else {
            throw new IllegalArgumentException("llr_scale is for LLRs of int8 only");
        }
    }

    private static ValueLayout llrNumber(Batch field) {
        if (field == Batch.LLRS_INT8) {
            return ValueLayout.JAVA_BYTE;
        }
        return field == Batch.LLRS_FLOAT ? ValueLayout.JAVA_FLOAT : ValueLayout.JAVA_DOUBLE;
    }

    private static MemorySegment buffer(Struct<Batch> batch, Batch field, long bytes) {
        return Memory.ALL.asSlice(batch.word(field), bytes);
    }
}
