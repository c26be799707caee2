package org.pnmimo.capi;

import static org.pnmimo.capi.Memory.NULL;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import org.jspecify.annotations.Nullable;
import org.pnmimo.capi.Header.Batch;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;

/** Presents a {@code pnmimo_batch} as observations. H, y and the priors are read in place, and all else is copied. */
final class BatchReader {
    private static final Batch[] PRIORS = {Batch.PRIORS, Batch.PRIORS_FLOAT};

    /** Observations are bound to the values of the first fields, and cannot forget one of the others once given. */
    private final Binding binding = new Binding(
            new Batch[] {
                Batch.COUNT,
                Batch.VECTORS_PER_CHANNEL,
                Batch.SINGLE_PRECISION,
                Batch.CHANNEL_NUMBER,
                Batch.RECEIVED_NUMBER,
                Batch.PLANAR_INPUTS,
                Batch.CHANNELS,
                Batch.RECEIVED,
                Batch.PRIORS,
                Batch.PRIORS_FLOAT
            },
            new Batch[] {Batch.SNR_DB, Batch.PHASE_COVARIANCES, Batch.NOISE_COVARIANCES, Batch.CHANNEL_ERRORS});

    private final Link link;
    private final boolean withoutChannel;
    private final CopiedArray snrDb = new CopiedArray(Batch.SNR_DB, 1);
    private final CopiedArray phaseCovariances;
    private final CopiedArray noiseCovariances;
    private final CopiedArray channelErrors;
    private @Nullable Observations wrapped;
    /** The caller's priors; empty without any. */
    private MemorySegment priors = MemorySegment.NULL;
    /** Where the priors are read from: there, or from a copy. */
    private MemorySegment priorsRead = priors;

    /** With {@code withoutChannel}, the batches have no H, and the observations get one of zeros. */
    BatchReader(Link link, boolean withoutChannel) {
        this.link = link;
        this.withoutChannel = withoutChannel;
        int streams = link.streams();
        int antennas = link.receiveAntennas();
        phaseCovariances = new CopiedArray(Batch.PHASE_COVARIANCES, (streams + antennas) * (streams + antennas));
        noiseCovariances = new CopiedArray(Batch.NOISE_COVARIANCES, 2 * antennas * antennas);
        channelErrors = new CopiedArray(Batch.CHANNEL_ERRORS, antennas * streams);
    }

    static boolean hasPriors(Struct<Batch> batch) {
        return batch.isSet(batch.oneOf(PRIORS));
    }

    /** The observations of a batch of {@code count} vectors, which is at least one. */
    Observations of(Struct<Batch> batch, int count) {
        Observations observations = perhapsWithoutSnr(batch, count);
        if (!observations.hasSnr()) {
            throw new IllegalArgumentException("snr_db is needed without a noise covariance: give it, or learn it");
        }
        return observations;
    }

    Observations perhapsWithoutSnr(Struct<Batch> batch, int count) {
        if (binding.differsIn(batch) || wrapped == null) {
            // Nothing stale must stay if the batch is refused.
            wrapped = null;
            wrapped = wrap(batch, count);
        }
        Observations observations = wrapped;
        protectPriors(batch, count, observations);
        if (phaseCovariances.isIn(batch)) {
            observations.phaseCovariances(
                    phaseCovariances.read(batch, runs(batch, Batch.VECTORS_PER_PHASE_COVARIANCE)));
        }
        if (noiseCovariances.isIn(batch)) {
            observations.noiseCovariances(
                    noiseCovariances.read(batch, runs(batch, Batch.VECTORS_PER_NOISE_COVARIANCE)));
        }
        readChannelError(batch, observations);
        if (snrDb.isIn(batch)) {
            return batch.word(Batch.SNR_PER_VECTOR) == 0
                    ? observations.snrDb(Memory.real(batch.word(Batch.SNR_DB)))
                    : observations.snrDb(snrDb.read(batch, count));
        }
        return observations;
    }

    private void readChannelError(Struct<Batch> batch, Observations observations) {
        double variance = batch.real(Batch.CHANNEL_ERROR);
        if (!channelErrors.isIn(batch)) {
            observations.channelError(variance);
        } else if (variance == 0) {
            observations.channelErrors(channelErrors.read(batch, runs(batch, Batch.VECTORS_PER_CHANNEL_ERRORS)));
        } else {
            throw new IllegalArgumentException("give either channel_error or channel_errors, not both");
        }
    }

    /** An iterative receiver may have the LLRs replace the priors, which a detector can read more than once. */
    private void protectPriors(Struct<Batch> batch, int count, Observations observations) {
        long start = priors.address();
        if (start != NULL
                && priorsRead.isNative()
                && BatchWriter.writesLlrsIn(batch, llrs(count), start, priors.byteSize())) {
            priorsRead = MemorySegment.ofArray(new int[Math.toIntExact(priors.byteSize() / Integer.BYTES)]);
            observations.priors(priorsRead, priorNumber(batch));
        }
        if (!priorsRead.isNative()) {
            priorsRead.copyFrom(priors);
        }
    }

    private Observations wrap(Struct<Batch> batch, int count) {
        long received = batch.word(Batch.RECEIVED);
        if (received == NULL || !(withoutChannel || batch.isSet(Batch.CHANNELS))) {
            throw new IllegalArgumentException("channels and received must not be NULL");
        }
        ValueLayout entry = sampleNumber(batch, Batch.CHANNEL_NUMBER);
        ValueLayout sample = sampleNumber(batch, Batch.RECEIVED_NUMBER);
        long column = 2L * link.receiveAntennas();
        Observations observations = Observations.of(
                link,
                channels(batch, link.streams() * column * entry.byteSize()),
                entry,
                Memory.ALL.asSlice(received, count * column * sample.byteSize()),
                sample);
        priors = MemorySegment.NULL;
        if (hasPriors(batch)) {
            priors = Memory.ALL.asSlice(
                    batch.word(batch.oneOf(PRIORS)),
                    llrs(count) * priorNumber(batch).byteSize());
            observations.priors(priors, priorNumber(batch));
        }
        priorsRead = priors;
        return batch.isSet(Batch.PLANAR_INPUTS) ? observations.planar() : observations;
    }

    private MemorySegment channels(Struct<Batch> batch, long matrixBytes) {
        if (!withoutChannel) {
            return Memory.ALL.asSlice(batch.word(Batch.CHANNELS), runs(batch, Batch.VECTORS_PER_CHANNEL) * matrixBytes);
        }
        if (batch.isSet(Batch.CHANNELS)) {
            throw new IllegalArgumentException("with estimate_channel, channels must be NULL");
        }
        return MemorySegment.ofArray(new int[(int) (matrixBytes / Integer.BYTES)]);
    }

    private long llrs(int count) {
        return (long) count * link.streams() * link.constellation().bitsPerSymbol();
    }

    private static ValueLayout priorNumber(Struct<Batch> batch) {
        return batch.isSet(Batch.PRIORS_FLOAT) ? ValueLayout.JAVA_FLOAT : ValueLayout.JAVA_DOUBLE;
    }

    static ValueLayout sampleNumber(Struct<Batch> batch, Batch field) {
        long number = batch.word(field);
        if (number == 0) {
            return batch.isSet(Batch.SINGLE_PRECISION) ? ValueLayout.JAVA_FLOAT : ValueLayout.JAVA_DOUBLE;
        }
        return switch (number == (int) number ? (int) number : 0) {
            case Header.DOUBLE -> ValueLayout.JAVA_DOUBLE;
            case Header.FLOAT -> ValueLayout.JAVA_FLOAT;
            case Header.INT16 -> ValueLayout.JAVA_SHORT;
            default ->
                throw new IllegalArgumentException(Struct.name(field) + " must be a pnmimo_number, found " + number);
        };
    }

    /** How many runs the batch holds, of the length that a field gives. */
    private static long runs(Struct<Batch> batch, Batch lengthField) {
        long count = batch.word(Batch.COUNT);
        long length = batch.word(lengthField);
        if (length < 0 || (length > 0 && count % length != 0)) {
            throw new IllegalArgumentException(
                    Struct.name(lengthField) + " must divide the count of " + count + ", found " + length);
        }
        return count / Math.max(length, 1);
    }
}
