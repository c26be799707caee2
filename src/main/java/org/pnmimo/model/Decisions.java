package org.pnmimo.model;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pnmimo.buffer.BufferAccess;
import org.pnmimo.buffer.Carrier;
import org.pnmimo.buffer.Entries;
import org.pnmimo.buffer.Numbers;
import org.pnmimo.buffer.OutputBuffers;

/**
 * What a detector decided for a batch. Make one and reuse it: each call of a detector overwrites it.
 *
 * <p>{@link #allocate} keeps everything in arrays of its own. {@link #into} writes straight into the caller's, and only
 * what it is given a buffer for is computed:
 *
 * {@snippet :
 * float[] llrs = new float[count * link.streams() * link.constellation().bitsPerSymbol()];
 * Decisions decisions = Decisions.into(link, count).llrs(llrs);
 * }
 *
 * <p>An {@link Status#INVALID} vector has no decision: its symbols are −1, its bits and LLRs 0, and its score −∞.
 */
public final class Decisions {
    private static final Status[] BY_CODE = {Status.OK, Status.BUDGET, Status.INVALID};

    static {
        BufferAccess.grantOutputs(decisions -> ((Decisions) decisions).buffers);
    }

    private final Link link;
    private final int capacity;
    private final int streams;
    private final int bits;
    private final OutputBuffers buffers;
    private boolean allocatesLlrs;
    private boolean planar;
    private boolean soft;
    private int count;

    private Decisions(Link link, int capacity) {
        this.link = link;
        this.capacity = capacity;
        streams = link.streams();
        bits = link.constellation().bitsPerSymbol();
        int limit = (Integer.MAX_VALUE - 8) / (streams * bits);
        if (capacity < 0 || capacity > limit) {
            throw new IllegalArgumentException("a batch holds 0 to " + limit + " vectors, asked for " + capacity);
        }
        buffers = new OutputBuffers(own(Carrier.BYTE, 1));
    }

    /** Room for batches of up to {@code capacity} vectors. Room for LLRs is added by the first soft detection. */
    public static Decisions allocate(Link link, int capacity) {
        Decisions decisions = new Decisions(link, capacity);
        decisions.buffers.symbols = decisions.own(Carrier.INT, decisions.streams);
        decisions.buffers.scores = decisions.own(Carrier.DOUBLE, 1);
        decisions.allocatesLlrs = true;
        return decisions;
    }

    /** Decisions with a status for each vector, and whatever else they are then given a buffer for. N is the capacity. */
    public static Decisions into(Link link, int capacity) {
        return new Decisions(link, capacity);
    }

    /** Skips f̂, which is most of a linear detector's work. */
    public Decisions withoutScores() {
        buffers.scores = null;
        return this;
    }

    /** Puts the vector's index last in every buffer, as in (nt, bits per symbol, N). Call it before detecting. */
    public Decisions planar() {
        planar = true;
        buffers.symbols = buffers.symbols == null ? null : buffers.symbols.asPlanar();
        buffers.bits = buffers.bits == null ? null : buffers.bits.asPlanar();
        buffers.llrs = buffers.llrs == null ? null : buffers.llrs.asPlanar();
        return this;
    }

    /** Wraps a buffer for the symbols, of shape (N, nt). */
    public Decisions symbols(int[] symbols) {
        buffers.symbols = wrap("the symbols", Numbers.of(symbols), streams);
        return this;
    }

    /** The same for 32-bit integers in memory. */
    public Decisions symbols(MemorySegment symbols) {
        buffers.symbols = wrap("the symbols", Numbers.of(symbols, Carrier.INT), streams);
        return this;
    }

    /** Wraps a buffer for the bits, a byte each, of shape (N, nt, bits per symbol). */
    public Decisions bits(byte[] bits) {
        buffers.bits = wrap("the bits", Numbers.of(bits), streams * this.bits);
        return this;
    }

    /** The same in memory. */
    public Decisions bits(MemorySegment bits) {
        buffers.bits = wrap("the bits", Numbers.of(bits, Carrier.BYTE), streams * this.bits);
        return this;
    }

    /** Wraps a buffer for the scores, of shape (N). */
    public Decisions scores(double[] scores) {
        buffers.scores = wrap("the scores", Numbers.of(scores), 1);
        return this;
    }

    /** The same for doubles in memory. */
    public Decisions scores(MemorySegment scores) {
        buffers.scores = wrap("the scores", Numbers.of(scores, Carrier.DOUBLE), 1);
        return this;
    }

    /** Wraps a buffer for each vector's {@link Status#code}, of shape (N). */
    public Decisions statusCodes(byte[] codes) {
        buffers.status = wrap("the status codes", Numbers.of(codes), 1);
        return this;
    }

    /** The same in memory. */
    public Decisions statusCodes(MemorySegment codes) {
        buffers.status = wrap("the status codes", Numbers.of(codes, Carrier.BYTE), 1);
        return this;
    }

    /** Wraps a buffer for the LLRs, of shape (N, nt, bits per symbol). It needs a detector with soft output. */
    public Decisions llrs(double[] llrs) {
        return llrs(Numbers.of(llrs), 1);
    }

    /** The same for floats. */
    public Decisions llrs(float[] llrs) {
        return llrs(Numbers.of(llrs), 1);
    }

    /** The same for bytes: each is the integer nearest to {@code scale} times the LLR, and at most ±127. With the default
     * clip of 20, a scale of 6 gives at most ±120, as OCUDU's and srsRAN Project's decoders require. */
    public Decisions llrs(byte[] llrs, double scale) {
        return llrs(Numbers.of(llrs), scale);
    }

    /** The same for memory whose numbers are {@link ValueLayout#JAVA_DOUBLE} or {@link ValueLayout#JAVA_FLOAT}. */
    public Decisions llrs(MemorySegment llrs, ValueLayout number) {
        return llrs(Numbers.of(llrs, Carrier.of("LLRs without a scale", number, Carrier.DOUBLE, Carrier.FLOAT)), 1);
    }

    /** The same for scaled bytes in memory. */
    public Decisions llrs(MemorySegment llrs, double scale) {
        return llrs(Numbers.of(llrs, Carrier.BYTE), scale);
    }

    /** The link that gives the decisions their shape. */
    public Link link() {
        return link;
    }

    /** The number of vectors in the last batch. */
    public int count() {
        return count;
    }

    /** The index of the decided point in the {@link Constellation}. */
    public int symbol(int vector, int stream) {
        return (int) kept("symbols", buffers.symbols).get(checked(vector), Objects.checkIndex(stream, streams));
    }

    /** A decided bit, 0 or 1. Bit 0 is the most significant of the symbol's index. */
    public int bit(int vector, int stream, int bit) {
        if (buffers.symbols == null) {
            return (int) kept("bits", buffers.bits).get(checked(vector), place(stream, bit));
        }
        return bitOf(symbol(vector, stream), Objects.checkIndex(bit, bits));
    }

    /** The approximate log-likelihood f̂ of the decision, at the SNR ceiling if that is lower than the SNR. */
    public double score(int vector) {
        return kept("scores", buffers.scores).get(checked(vector), 0);
    }

    /** What became of the vector. */
    public Status status(int vector) {
        return BY_CODE[(int) buffers.status.get(checked(vector), 0)];
    }

    /**
     * A bit's log-likelihood ratio, priors included. It is always finite.
     *
     * @throws IllegalStateException if the detector was built without soft output
     */
    public double llr(int vector, int stream, int bit) {
        if (!soft) {
            throw new IllegalStateException("these decisions have no LLRs: build the detector with soft()");
        }
        return kept("LLRs", buffers.llrs).get(checked(vector), place(stream, bit)) / buffers.llrScale;
    }

    /** For detectors: starts a batch of {@code count} vectors. */
    public void begin(int count, boolean soft) {
        if (count < 0 || count > capacity) {
            throw new IllegalArgumentException(
                    "the decisions have room for " + capacity + " vectors, found a batch of " + count);
        }
        if (!soft && !allocatesLlrs && buffers.llrs != null) {
            throw new IllegalArgumentException("a buffer for LLRs needs a detector with soft output");
        }
        if (soft && allocatesLlrs && buffers.llrs == null) {
            buffers.llrs = own(Carrier.DOUBLE, streams * bits);
        }
        this.count = count;
        this.soft = soft;
    }

    /** For detectors: records a vector's nt symbols, with its nt·bits LLRs if the batch is soft. */
    public void set(int vector, Status status, double score, int[] symbols, double[] llrs) {
        setOutcome(vector, status, score);
        for (int stream = 0; stream < streams; stream++) {
            setSymbol(vector, stream, symbols[stream]);
        }
        Entries out = buffers.llrs;
        if (soft && out != null && !out.planar() && out.numbers().carrier() == Carrier.DOUBLE) {
            out.numbers().copyFrom(llrs, 0, out.index(vector, 0), streams * bits);
            return;
        }
        for (int place = 0; soft && place < streams * bits; place++) {
            setLlr(vector, place, llrs[place]);
        }
    }

    /** For detectors: records that a vector has no decision. */
    public void setInvalid(int vector) {
        setOutcome(vector, Status.INVALID, Double.NEGATIVE_INFINITY);
        for (int stream = 0; stream < streams; stream++) {
            setSymbol(vector, stream, -1);
        }
        for (int place = 0; soft && place < streams * bits; place++) {
            setLlr(vector, place, 0);
        }
    }

    private void setOutcome(int vector, Status status, double score) {
        buffers.status.set(checked(vector), 0, status.code());
        if (buffers.scores != null) {
            buffers.scores.set(vector, 0, score);
        }
    }

    private void setSymbol(int vector, int stream, int symbol) {
        if (buffers.symbols != null) {
            buffers.symbols.set(vector, stream, symbol);
        }
        for (int bit = 0; buffers.bits != null && bit < bits; bit++) {
            buffers.bits.set(vector, stream * bits + bit, bitOf(symbol, bit));
        }
    }

    private void setLlr(int vector, int place, double llr) {
        if (buffers.llrs != null) {
            int largest = OutputBuffers.LARGEST_BYTE;
            boolean inBytes = buffers.llrs.numbers().carrier() == Carrier.BYTE;
            buffers.llrs.set(
                    vector, place, inBytes ? Math.clamp(Math.rint(llr * buffers.llrScale), -largest, largest) : llr);
        }
    }

    private Decisions llrs(Numbers llrs, double scale) {
        if (!(scale >= 1e-6 && scale <= 1e6)) {
            throw new IllegalArgumentException("the scale of the LLRs must be 1e-6 to 1e6, found " + scale);
        }
        buffers.llrs = wrap("the LLRs", llrs, streams * bits);
        buffers.llrScale = scale;
        allocatesLlrs = false;
        return this;
    }

    private Entries own(Carrier carrier, int length) {
        return new Entries(Numbers.allocate(carrier, capacity * length), capacity, length, planar);
    }

    private Entries wrap(String what, Numbers numbers, int length) {
        if (numbers.isReadOnly()) {
            throw new IllegalArgumentException(what + " need memory that can be written");
        }
        return Entries.exactly(what, numbers, capacity, length, planar);
    }

    private int bitOf(int symbol, int bit) {
        return Math.max(symbol, 0) >> (bits - 1 - bit) & 1;
    }

    private int place(int stream, int bit) {
        return Objects.checkIndex(stream, streams) * bits + Objects.checkIndex(bit, bits);
    }

    private int checked(int vector) {
        return Objects.checkIndex(vector, count);
    }

    private static Entries kept(String what, @Nullable Entries entries) {
        if (entries == null) {
            throw new IllegalStateException("these decisions have no buffer for the " + what);
        }
        return entries;
    }
}
