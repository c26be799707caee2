package org.pnmimo.model;

import java.util.Arrays;
import java.util.Objects;

/**
 * What a detector decided for a batch. Allocate once and reuse: each call of a detector overwrites it.
 *
 * <p>An {@link Status#INVALID} vector has no decision: its symbols are −1, its bits and LLRs 0, and its score −∞.
 */
public final class Decisions {
    private static final Status[] BY_CODE = {Status.OK, Status.BUDGET, Status.INVALID};

    private final Link link;
    private final int streams;
    private final int bits;
    private final int[] symbols;
    private final double[] scores;
    private final byte[] statusCodes;
    private double[] llrs = new double[0];
    private boolean soft;
    private int count;

    private Decisions(Link link, int capacity) {
        this.link = link;
        streams = link.streams();
        bits = link.constellation().bitsPerSymbol();
        int limit = (Integer.MAX_VALUE - 8) / (streams * bits);
        if (capacity < 0 || capacity > limit) {
            throw new IllegalArgumentException("a batch holds 0 to " + limit + " vectors, asked for " + capacity);
        }
        symbols = new int[capacity * streams];
        scores = new double[capacity];
        statusCodes = new byte[capacity];
    }

    /** Room for batches of up to {@code capacity} vectors. Room for LLRs is added by the first soft detection. */
    public static Decisions allocate(Link link, int capacity) {
        return new Decisions(link, capacity);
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
        return symbols[checked(vector) * streams + Objects.checkIndex(stream, streams)];
    }

    /** A decided bit, 0 or 1. Bit 0 is the most significant of the symbol's index. */
    public int bit(int vector, int stream, int bit) {
        return Math.max(symbol(vector, stream), 0) >> (bits - 1 - Objects.checkIndex(bit, bits)) & 1;
    }

    /** The approximate log-likelihood f̂ of the decision, at the SNR ceiling if that is lower than the SNR. */
    public double score(int vector) {
        return scores[checked(vector)];
    }

    /** What became of the vector. */
    public Status status(int vector) {
        return BY_CODE[statusCodes[checked(vector)]];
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
        return llrs[
                (checked(vector) * streams + Objects.checkIndex(stream, streams)) * bits
                        + Objects.checkIndex(bit, bits)];
    }

    /** For detectors: starts a batch of {@code count} vectors. */
    public void begin(int count, boolean soft) {
        if (count < 0 || count > scores.length) {
            throw new IllegalArgumentException(
                    "the decisions have room for " + scores.length + " vectors, found a batch of " + count);
        }
        if (soft && llrs.length == 0) {
            llrs = new double[symbols.length * bits];
        }
        this.count = count;
        this.soft = soft;
    }

    /** For detectors: records a vector's nt symbols, with its nt·bits LLRs if the batch is soft. */
    public void set(int vector, Status status, double score, int[] symbols, double[] llrs) {
        statusCodes[checked(vector)] = (byte) status.code();
        scores[vector] = score;
        for (int stream = 0; stream < streams; stream++) {
            this.symbols[vector * streams + stream] = symbols[stream];
        }
        if (soft) {
            System.arraycopy(llrs, 0, this.llrs, vector * streams * bits, streams * bits);
        }
    }

    /** For detectors: records that a vector has no decision. */
    public void setInvalid(int vector) {
        statusCodes[checked(vector)] = (byte) Status.INVALID.code();
        scores[vector] = Double.NEGATIVE_INFINITY;
        Arrays.fill(symbols, vector * streams, (vector + 1) * streams, -1);
        if (soft) {
            Arrays.fill(llrs, vector * streams * bits, (vector + 1) * streams * bits, 0);
        }
    }

    private int checked(int vector) {
        return Objects.checkIndex(vector, count);
    }
}
