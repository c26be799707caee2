package org.pnmimo.capi;

import static org.pnmimo.capi.Memory.NULL;
import static org.pnmimo.capi.Memory.word;

import java.lang.foreign.ValueLayout;
import org.jspecify.annotations.Nullable;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;

/** Presents a {@code pnmimo_batch} as observations. H and y are read in place; SNRs and priors are copied. */
final class Inputs {
    /** What an {@link Observations} is bound to. While it stays the same, a call allocates nothing. */
    private record Buffers(long channels, long received, int count, long run, boolean single, boolean priors) {}

    private final Link link;
    private Buffers buffers = new Buffers(NULL, NULL, 0, 0, false, false);
    private @Nullable Observations wrapped;
    private double[] snrDb = new double[0];
    private double[] priors = new double[0];

    Inputs(Link link) {
        this.link = link;
    }

    /** The observations of a batch of {@code count} vectors, which is at least one. */
    Observations of(long batch, int count) {
        long priorsAddress = word(batch + Batch.PRIORS);
        Observations observations = wrap(batch, count, priorsAddress != NULL);
        if (priorsAddress != NULL) {
            priors = sized(priors, count * link.streams() * link.constellation().bitsPerSymbol());
            observations.priors(Memory.read(priorsAddress, priors));
        }
        long snrAddress = word(batch + Batch.SNR_DB);
        if (snrAddress == NULL) {
            return observations.snrDb(link.noiseCovariance()
                    .orElseThrow(() -> new IllegalArgumentException("snr_db is needed without a noise covariance"))
                    .snrDb());
        }
        if (word(batch + Batch.SNR_PER_VECTOR) == 0) {
            return observations.snrDb(Memory.real(snrAddress));
        }
        snrDb = sized(snrDb, count);
        return observations.snrDb(Memory.read(snrAddress, snrDb));
    }

    private Observations wrap(long batch, int count, boolean hasPriors) {
        long channels = word(batch + Batch.CHANNELS);
        long received = word(batch + Batch.RECEIVED);
        long run = word(batch + Batch.VECTORS_PER_CHANNEL);
        boolean single = word(batch + Batch.SINGLE_PRECISION) != 0;
        if (wrapped == null
                || buffers.channels != channels
                || buffers.received != received
                || buffers.count != count
                || buffers.run != run
                || buffers.single != single
                || buffers.priors != hasPriors) {
            Buffers moved = new Buffers(channels, received, count, run, single, hasPriors);
            wrapped = wrap(moved);
            buffers = moved;
        }
        return wrapped;
    }

    private Observations wrap(Buffers buffers) {
        if (buffers.channels == NULL || buffers.received == NULL) {
            throw new IllegalArgumentException("channels and received must not be NULL");
        }
        long run = buffers.run == 0 ? 1 : buffers.run;
        if (run < 0 || buffers.count % run != 0) {
            throw new IllegalArgumentException(
                    "vectors_per_channel must divide the count of " + buffers.count + ", found " + run);
        }
        ValueLayout number = buffers.single ? ValueLayout.JAVA_FLOAT : ValueLayout.JAVA_DOUBLE;
        long columnBytes = 2 * number.byteSize() * link.receiveAntennas();
        return Observations.of(
                link,
                Memory.ALL.asSlice(buffers.channels, buffers.count / run * link.streams() * columnBytes),
                Memory.ALL.asSlice(buffers.received, buffers.count * columnBytes),
                number);
    }

    private static double[] sized(double[] array, int length) {
        return array.length == length ? array : new double[length];
    }
}
