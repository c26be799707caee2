package org.pnmimo.capi;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pnmimo.capi.Header.Batch;
import org.pnmimo.model.Link;
import org.pnmimo.ofdm.Slot;

/** Presents a {@code pnmimo_batch} as a slot. All but the bins is used in place. */
final class SlotReader {
    private static final Batch[] UNUSED = {
        Batch.SNR_PER_VECTOR,
        Batch.PRIORS,
        Batch.PRIORS_FLOAT,
        Batch.PHASE_COVARIANCES,
        Batch.NOISE_COVARIANCES,
        Batch.CHANNEL_ERROR,
        Batch.CHANNEL_ERRORS,
        Batch.PLANAR_INPUTS,
        Batch.PHASES_RAD,
        Batch.LOCKS,
        Batch.NOISE_RATIOS
    };

    private final Binding binding = new Binding(
            new Batch[] {
                Batch.COUNT,
                Batch.SUBCARRIERS,
                Batch.SINGLE_PRECISION,
                Batch.CHANNEL_NUMBER,
                Batch.RECEIVED_NUMBER,
                Batch.CHANNELS,
                Batch.RECEIVED,
                Batch.PILOTS,
                Batch.PILOTS_FLOAT,
                Batch.PILOT_MASK,
                Batch.REFINED_CHANNELS
            },
            Batch.SNR_DB,
            Batch.BINS);
    private final Link link;
    private @Nullable Slot wrapped;
    private long[] bins = new long[0];
    /** Those that the slot has been given. */
    private long[] slotsBins = bins;

    SlotReader(Link link) {
        this.link = link;
    }

    Slot of(Struct<Batch> batch) {
        batch.refuse(UNUSED, "does not apply to a slot");
        if (binding.differsIn(batch) || wrapped == null) {
            // Nothing stale must stay if the batch is refused.
            wrapped = null;
            slotsBins = new long[0];
            wrapped = wrap(batch);
        }
        if (batch.isSet(Batch.BINS)) {
            readBins(batch, wrapped);
        }
        return batch.isSet(Batch.SNR_DB) ? wrapped.snrDb(Memory.real(batch.word(Batch.SNR_DB))) : wrapped;
    }

    private void readBins(Struct<Batch> batch, Slot slot) {
        int subcarriers = batch.count(Batch.SUBCARRIERS);
        if (bins.length != subcarriers) {
            bins = new long[subcarriers];
        }
        if (!Arrays.equals(Memory.read(batch.word(Batch.BINS), bins), slotsBins)) {
            slot.bins(batch.integersBehind(Batch.BINS, subcarriers));
            slotsBins = bins.clone();
        }
    }

    private Slot wrap(Struct<Batch> batch) {
        int count = batch.count(Batch.COUNT);
        int subcarriers = batch.count(Batch.SUBCARRIERS);
        if (subcarriers == 0 || count % subcarriers != 0) {
            throw new IllegalArgumentException(
                    "subcarriers must divide the count of " + count + ", found " + subcarriers);
        }
        Batch pilots = batch.oneOf(Pilots.FIELDS);
        if (!batch.isSet(Batch.RECEIVED) || !batch.isSet(pilots)) {
            throw new IllegalArgumentException("received and pilots must not be NULL");
        }
        ValueLayout sample = BatchReader.sampleNumber(batch, Batch.RECEIVED_NUMBER);
        ValueLayout pilot = pilots == Batch.PILOTS ? ValueLayout.JAVA_DOUBLE : ValueLayout.JAVA_FLOAT;
        long symbols = (long) count * link.streams();
        Slot slot = Slot.of(
                link,
                count / subcarriers,
                subcarriers,
                complex(batch, Batch.RECEIVED, (long) count * link.receiveAntennas(), sample),
                sample,
                complex(batch, pilots, symbols, pilot),
                pilot);
        if (batch.isSet(Batch.PILOT_MASK)) {
            slot.pilotMask(Memory.ALL.asSlice(batch.word(Batch.PILOT_MASK), symbols));
        }
        long entries = (long) subcarriers * link.receiveAntennas() * link.streams();
        if (batch.isSet(Batch.CHANNELS)) {
            ValueLayout entry = BatchReader.sampleNumber(batch, Batch.CHANNEL_NUMBER);
            slot.channel(complex(batch, Batch.CHANNELS, entries, entry), entry);
        }
        if (batch.isSet(Batch.REFINED_CHANNELS)) {
            slot.refinedChannel(
                    complex(batch, Batch.REFINED_CHANNELS, entries, ValueLayout.JAVA_DOUBLE), ValueLayout.JAVA_DOUBLE);
        }
        return slot;
    }

    private static MemorySegment complex(Struct<Batch> batch, Batch field, long count, ValueLayout part) {
        return Memory.ALL.asSlice(batch.word(field), 2 * count * part.byteSize());
    }
}
