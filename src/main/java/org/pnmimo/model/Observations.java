package org.pnmimo.model;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import org.jspecify.annotations.Nullable;

/**
 * A batch of received vectors with their channels. It wraps the caller's buffers and copies nothing, so wrap once,
 * then refill the buffers and detect again.
 *
 * <p>Complex numbers are interleaved: real part, then imaginary part. {@code received} has shape (N, nr).
 * {@code channels} has shape (N / run, nr, nt) in row-major order, where each matrix serves a run of consecutive
 * vectors: N matrices give one to each vector, and one matrix serves all. Factorisations of a shared matrix are
 * computed once.
 */
public final class Observations {
    private static final double NEPERS_PER_DECIBEL = Math.log(10) / 10;

    private final Link link;
    private final Samples channels;
    private final Samples received;
    private final int channelLength;
    private final int capacity;
    private final int vectorsPerChannel;
    private int count;
    private double snr = Double.NaN;
    private double @Nullable [] snrDbPerVector;
    private double @Nullable [] priors;

    private Observations(Link link, Samples channels, Samples received) {
        this.link = link;
        this.channels = channels;
        this.received = received;
        int rows = link.receiveAntennas();
        channelLength = 2 * rows * link.streams();
        if (received.length() % (2L * rows) != 0 || received.length() / (2L * rows) > Integer.MAX_VALUE) {
            throw new IllegalArgumentException(
                    "y must have shape (N, %d), complex, which is a multiple of %d numbers, found %d"
                            .formatted(rows, 2 * rows, received.length()));
        }
        capacity = (int) (received.length() / (2L * rows));
        long matrices = channels.length() / channelLength;
        if (channels.length() % channelLength != 0 || (capacity > 0 && (matrices == 0 || capacity % matrices != 0))) {
            throw new IllegalArgumentException(
                    "H must hold complex (%d, %d) matrices of %d numbers, one for each of the %d vectors or for each of equal runs of them, found %d numbers"
                            .formatted(rows, link.streams(), channelLength, capacity, channels.length()));
        }
        vectorsPerChannel = capacity == 0 ? 1 : (int) (capacity / matrices);
        count = capacity;
        link.noiseCovariance().ifPresent(noise -> snrDb(noise.snrDb()));
    }

    /** Wraps arrays in double precision. */
    public static Observations of(Link link, double[] channels, double[] received) {
        return new Observations(link, new Samples.Doubles(channels), new Samples.Doubles(received));
    }

    /** Wraps arrays in single precision. The arithmetic is still in double precision. */
    public static Observations of(Link link, float[] channels, float[] received) {
        return new Observations(link, new Samples.Floats(channels), new Samples.Floats(received));
    }

    /** Wraps memory whose numbers are {@link ValueLayout#JAVA_DOUBLE} or {@link ValueLayout#JAVA_FLOAT}. */
    public static Observations of(Link link, MemorySegment channels, MemorySegment received, ValueLayout number) {
        return new Observations(link, new Samples.Segment(channels, number), new Samples.Segment(received, number));
    }

    /** Sets one SNR for all vectors: γ = 10<sup>snrDb/10</sup> for each stream, and the noise variance is 1/γ. */
    public Observations snrDb(double snrDb) {
        if (!Double.isFinite(snrDb)) {
            throw new IllegalArgumentException("the SNR must be finite, found " + snrDb + " dB");
        }
        snr = linear(snrDb);
        snrDbPerVector = null;
        return this;
    }

    /** Wraps an SNR for each vector. One that is not finite makes its vector {@link Status#INVALID}. */
    public Observations snrDb(double[] snrDb) {
        requireLength("the SNRs", snrDb, capacity);
        snrDbPerVector = snrDb;
        return this;
    }

    /**
     * Wraps prior LLRs of shape (N, nt, bits per symbol), for a detector with soft output and in its sign convention.
     * An infinite one fixes its bit; NaN makes its vector {@link Status#INVALID}.
     */
    public Observations priors(double[] llrs) {
        requireLength(
                "the priors",
                llrs,
                (long) capacity * link.streams() * link.constellation().bitsPerSymbol());
        priors = llrs;
        return this;
    }

    /** Limits the batch to its first vectors, for buffers that are only partly filled. */
    public Observations count(int count) {
        if (count < 0 || count > capacity) {
            throw new IllegalArgumentException("the buffers hold 0 to " + capacity + " vectors, asked for " + count);
        }
        this.count = count;
        return this;
    }

    /** The number of vectors in the batch. */
    public int count() {
        return count;
    }

    /** The link that gives the buffers their shape. */
    public Link link() {
        return link;
    }

    /** The length of a run of vectors that share a channel. */
    public int vectorsPerChannel() {
        return vectorsPerChannel;
    }

    /** Whether an SNR was set, or follows from the link's noise covariance. Detection needs one. */
    public boolean hasSnr() {
        return snrDbPerVector != null || !Double.isNaN(snr);
    }

    /** A vector's SNR as a ratio, γ; NaN if it has none, or its value in dB is not finite. */
    public double snr(int vector) {
        if (snrDbPerVector == null) {
            return snr;
        }
        return Double.isFinite(snrDbPerVector[vector]) ? linear(snrDbPerVector[vector]) : Double.NaN;
    }

    /** Whether priors were given. */
    public boolean hasPriors() {
        return priors != null;
    }

    /** The prior LLR of a bit, or 0 if none were given. */
    public double prior(int vector, int stream, int bit) {
        int bits = link.constellation().bitsPerSymbol();
        return priors == null ? 0 : priors[(vector * link.streams() + stream) * bits + bit];
    }

    /** Copies consecutive matrices of H, 2·nr·nt numbers each, into {@code target} from {@code offset} on. */
    public void copyChannels(int firstMatrix, int matrices, double[] target, int offset) {
        channels.copy((long) firstMatrix * channelLength, matrices * channelLength, target, offset);
    }

    /** Copies consecutive vectors of y, 2·nr numbers each, into {@code target} from {@code offset} on. */
    public void copyReceived(int firstVector, int vectors, double[] target, int offset) {
        int length = 2 * link.receiveAntennas();
        received.copy((long) firstVector * length, vectors * length, target, offset);
    }

    /** StrictMath, because the interpreter and the JIT must give the same bits on every machine. */
    private static double linear(double decibels) {
        return StrictMath.exp(decibels * NEPERS_PER_DECIBEL);
    }

    private static void requireLength(String what, double[] values, long expected) {
        if (values.length != expected) {
            throw new IllegalArgumentException(what + " must have " + expected + " values, found " + values.length);
        }
    }
}
