package org.pnmimo.model;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pnmimo.buffer.BufferAccess;
import org.pnmimo.buffer.Carrier;
import org.pnmimo.buffer.Entries;
import org.pnmimo.buffer.InputBuffers;
import org.pnmimo.buffer.Numbers;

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

    static {
        BufferAccess.grantInputs(observations -> ((Observations) observations).buffers);
    }

    private final Link link;
    private final InputBuffers buffers;
    private final int channelLength;
    private final int capacity;
    private final int vectorsPerChannel;
    private int count;
    private double snr = Double.NaN;
    private double @Nullable [] snrDbPerVector;
    private double channelError;

    private Observations(Link link, Numbers channels, Numbers received) {
        this.link = link;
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
        buffers = new InputBuffers(
                new Entries(channels, (int) matrices, channelLength, false),
                new Entries(received, capacity, 2 * rows, false));
        link.noiseCovariance().ifPresent(noise -> snr = linear(noise.snrDb()));
    }

    /** Wraps arrays in double precision. */
    public static Observations of(Link link, double[] channels, double[] received) {
        return new Observations(link, Numbers.of(channels), Numbers.of(received));
    }

    /** Wraps arrays in single precision. The detector's {@link Precision} decides that of the arithmetic. */
    public static Observations of(Link link, float[] channels, float[] received) {
        return new Observations(link, Numbers.of(channels), Numbers.of(received));
    }

    /** Wraps 16-bit integers. They count as they stand, so the SNR is 1 over the noise variance in counts². */
    public static Observations of(Link link, short[] channels, short[] received) {
        return new Observations(link, Numbers.of(channels), Numbers.of(received));
    }

    /** Wraps samples of 16-bit integers, with a channel in the same units. */
    public static Observations of(Link link, float[] channels, short[] received) {
        return new Observations(link, Numbers.of(channels), Numbers.of(received));
    }

    /**
     * Wraps memory whose numbers are {@link ValueLayout#JAVA_DOUBLE}, {@link ValueLayout#JAVA_FLOAT} or
     * {@link ValueLayout#JAVA_SHORT}.
     */
    public static Observations of(Link link, MemorySegment channels, MemorySegment received, ValueLayout number) {
        return of(link, channels, number, received, number);
    }

    /** The same with a type of its own for each buffer. */
    public static Observations of(
            Link link, MemorySegment channels, ValueLayout channelNumber, MemorySegment received, ValueLayout number) {
        return new Observations(link, samples(channels, channelNumber), samples(received, number));
    }

    /**
     * Reads H, y and the priors with the vector's index last, and so with a plane for each real and imaginary part: H has
     * shape (nr, nt, 2, N / run), y (nr, 2, N), and the priors (nt, bits per symbol, N). N is all that the buffers hold,
     * whatever the {@link #count(int)}.
     */
    public Observations planar() {
        buffers.channels = buffers.channels.asPlanar();
        buffers.received = buffers.received.asPlanar();
        buffers.priors = buffers.priors == null ? null : buffers.priors.asPlanar();
        return this;
    }

    /** Sets one SNR for all vectors: γ = 10<sup>snrDb/10</sup> for each stream, and the noise variance is 1/γ. */
    public Observations snrDb(double snrDb) {
        if (!Double.isFinite(snrDb)) {
            throw new IllegalArgumentException("the SNR must be finite, found " + snrDb + " dB");
        }
        snr = linear(snrDb);
        snrDbPerVector = null;
        buffers.snrPerVector = false;
        buffers.snrIsGiven = true;
        return this;
    }

    /** Wraps an SNR for each vector. One that is not finite makes its vector {@link Status#INVALID}. */
    public Observations snrDb(double[] snrDb) {
        requireLength("the SNRs", snrDb, capacity);
        snrDbPerVector = snrDb;
        buffers.snrPerVector = true;
        return this;
    }

    /**
     * Wraps prior LLRs of shape (N, nt, bits per symbol), for a detector with soft output and in its sign convention.
     * An infinite one fixes its bit; NaN makes its vector {@link Status#INVALID}.
     */
    public Observations priors(double[] llrs) {
        return wraps(llrs) ? this : priors(Numbers.of(llrs));
    }

    /** The same for floats. */
    public Observations priors(float[] llrs) {
        return wraps(llrs) ? this : priors(Numbers.of(llrs));
    }

    /** The same for memory whose numbers are {@link ValueLayout#JAVA_DOUBLE} or {@link ValueLayout#JAVA_FLOAT}. */
    public Observations priors(MemorySegment llrs, ValueLayout number) {
        return priors(Numbers.of(llrs, Carrier.of("priors", number, Carrier.DOUBLE, Carrier.FLOAT)));
    }

    /**
     * Wraps a phase covariance Q for each vector or run of vectors, in place of the link's: real, in rad², of shape
     * (N / run, nt + nr, nt + nr), transmit phases first. It may be singular. One that is not finite, symmetric and
     * positive semi-definite makes its vectors {@link Status#INVALID}.
     */
    public Observations phaseCovariances(double[] rad2) {
        int size = link.streams() + link.receiveAntennas();
        buffers.phaseCovariances = inRuns("Q must hold", size, size, 1, rad2);
        return this;
    }

    /**
     * Wraps a noise covariance S for each vector or run of vectors, in place of the link's: complex, of shape
     * (N / run, nr, nr). No SNR is then needed; one that is given rescales S to a mean variance of 1/γ. An S that is not
     * finite, Hermitian and positive definite makes its vectors {@link Status#INVALID}.
     */
    public Observations noiseCovariances(double[] s) {
        int size = link.receiveAntennas();
        buffers.noiseCovariances = inRuns("S must hold complex", size, size, 2, s);
        return this;
    }

    /**
     * Sets the variance of the estimation error of every entry of H, in place of any set before. Each antenna's noise
     * grows by nt·variance·E|x|².
     */
    public Observations channelError(double variance) {
        if (!(variance >= 0 && Double.isFinite(variance))) {
            throw new IllegalArgumentException(
                    "the channel error must be a finite variance of at least 0, found " + variance);
        }
        channelError = variance;
        buffers.channelErrors = null;
        return this;
    }

    /**
     * Wraps the variance e of the estimation error of each entry of H, in place of any set before: real, of shape
     * (N / run, nr, nt). Antenna r's noise grows by Σ<sub>k</sub> e<sub>rk</sub>·E|x|². A variance that is negative or not
     * finite makes its vectors {@link Status#INVALID}.
     */
    public Observations channelErrors(double[] variances) {
        buffers.channelErrors =
                inRuns("the channel errors must hold real", link.receiveAntennas(), link.streams(), 1, variances);
        channelError = 0;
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

    /** Whether an SNR was set, or follows from a noise covariance. Detection needs one. */
    public boolean hasSnr() {
        return snrDbPerVector != null || buffers.noiseCovariances != null || !Double.isNaN(snr);
    }

    /**
     * A vector's SNR as a ratio, γ, without the channel error: the one given, or else nr / trace S. NaN if it has none, or its value in dB is not finite.
     */
    public double snr(int vector) {
        if (snrDbPerVector == null) {
            return buffers.snrIsGiven || buffers.noiseCovariances == null
                    ? snr
                    : snrOf(buffers.noiseCovariances, vector);
        }
        return Double.isFinite(snrDbPerVector[vector]) ? linear(snrDbPerVector[vector]) : Double.NaN;
    }

    /** Whether priors were given. */
    public boolean hasPriors() {
        return buffers.priors != null;
    }

    /** The prior LLR of a bit, or 0 if none were given. */
    public double prior(int vector, int stream, int bit) {
        int bits = link.constellation().bitsPerSymbol();
        return buffers.priors == null ? 0 : buffers.priors.get(vector, stream * bits + bit);
    }

    /** Copies consecutive matrices of H, 2·nr·nt numbers each, into {@code target} from {@code offset} on. */
    public void copyChannels(int firstMatrix, int matrices, double[] target, int offset) {
        buffers.channels.copy(firstMatrix, matrices, target, offset);
    }

    /** Copies consecutive vectors of y, 2·nr numbers each, into {@code target} from {@code offset} on. */
    public void copyReceived(int firstVector, int vectors, double[] target, int offset) {
        buffers.received.copy(firstVector, vectors, target, offset);
    }

    /** The length of a run of vectors that share a Q; 0 if the link's applies. */
    public int vectorsPerPhaseCovariance() {
        return runLength(buffers.phaseCovariances);
    }

    /** The length of a run of vectors that share an S; 0 if the link's noise applies. */
    public int vectorsPerNoiseCovariance() {
        return runLength(buffers.noiseCovariances);
    }

    /** The length of a run of vectors that share their channel errors; 0 if {@link #channelError()} applies. */
    public int vectorsPerChannelErrors() {
        return runLength(buffers.channelErrors);
    }

    /** The error variance that all entries of H share; 0 if there is none, or each has its own. */
    public double channelError() {
        return channelError;
    }

    /** Copies a vector's own Q, (nt + nr)² numbers, into {@code target} from {@code offset} on. */
    public void copyPhaseCovariance(int vector, double[] target, int offset) {
        copy(given("phase covariances", buffers.phaseCovariances), vector, target, offset);
    }

    /** Copies a vector's own S, 2·nr² numbers, into {@code target} from {@code offset} on. */
    public void copyNoiseCovariance(int vector, double[] target, int offset) {
        copy(given("noise covariances", buffers.noiseCovariances), vector, target, offset);
    }

    /** Copies a vector's error variances, nr·nt numbers whichever way they were given, into {@code target} from {@code offset} on. */
    public void copyChannelErrors(int vector, double[] target, int offset) {
        if (buffers.channelErrors == null) {
            Arrays.fill(target, offset, offset + channelLength / 2, channelError);
        } else {
            copy(buffers.channelErrors, vector, target, offset);
        }
    }

    private boolean wraps(Object priors) {
        return buffers.priors != null && buffers.priors.numbers().wraps(priors);
    }

    private Observations priors(Numbers llrs) {
        int length = link.streams() * link.constellation().bitsPerSymbol();
        buffers.priors = Entries.exactly("the priors", llrs, capacity, length, buffers.received.planar());
        return this;
    }

    private static Numbers samples(MemorySegment segment, ValueLayout number) {
        return Numbers.of(segment, Carrier.of("samples", number, Carrier.DOUBLE, Carrier.FLOAT, Carrier.SHORT));
    }

    private double snrOf(Entries covariances, int vector) {
        int size = link.receiveAntennas();
        double trace = 0;
        for (int i = 0; i < size; i++) {
            trace += covariances.get(vector / runLength(covariances), 2 * i * (size + 1));
        }
        return size / trace;
    }

    /** Matrices that each serve a run of consecutive vectors. */
    private Entries inRuns(String rule, int rows, int columns, int parts, double[] values) {
        int length = rows * columns * parts;
        int entries = values.length / length;
        if (values.length % length != 0 || (capacity > 0 && (entries == 0 || capacity % entries != 0))) {
            throw new IllegalArgumentException(
                    "%s (%d, %d) matrices of %d numbers, one for each of the %d vectors or for each of equal runs of them, found %d numbers"
                            .formatted(rule, rows, columns, length, capacity, values.length));
        }
        return new Entries(Numbers.of(values), entries, length, false);
    }

    private int runLength(@Nullable Entries runs) {
        return runs == null ? 0 : capacity == 0 ? 1 : capacity / runs.count();
    }

    private void copy(Entries runs, int vector, double[] target, int offset) {
        runs.copy(vector / runLength(runs), 1, target, offset);
    }

    private static Entries given(String what, @Nullable Entries runs) {
        if (runs == null) {
            throw new IllegalStateException("the observations have no " + what + " of their own");
        }
        return runs;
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
