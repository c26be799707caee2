package org.pnmimo.likelihood;

import java.util.Objects;
import org.pnmimo.model.Status;

/** The log-likelihoods of a batch. Allocate once and reuse: each call of a {@link Likelihood} overwrites it. */
public final class Scores {
    private final double[] scores;
    private final double[] standardErrors;
    private final boolean[] dominated;
    private int count;

    private Scores(int capacity) {
        if (capacity < 0) {
            throw new IllegalArgumentException("the capacity must not be negative, found " + capacity);
        }
        scores = new double[capacity];
        standardErrors = new double[capacity];
        dominated = new boolean[capacity];
    }

    /** Room for batches of up to {@code capacity} vectors. */
    public static Scores allocate(int capacity) {
        return new Scores(capacity);
    }

    /** The number of vectors in the last batch. */
    public int count() {
        return count;
    }

    /** The log-likelihood in nats; −∞ for an invalid vector. */
    public double score(int vector) {
        return scores[Objects.checkIndex(vector, count)];
    }

    /** The standard error of a sampled score; 0 for the methods that draw nothing, and ∞ for an invalid vector. */
    public double standardError(int vector) {
        return standardErrors[Objects.checkIndex(vector, count)];
    }

    /** Whether a few draws carry the whole sum. The score is then likely too low, and its standard error too small. */
    public boolean isDominatedByFewDraws(int vector) {
        return dominated[Objects.checkIndex(vector, count)];
    }

    /** {@link Status#INVALID} if the input was not finite or too large to compute with, and else {@link Status#OK}. */
    public Status status(int vector) {
        return score(vector) == Double.NEGATIVE_INFINITY ? Status.INVALID : Status.OK;
    }

    void begin(int count) {
        if (count > scores.length) {
            throw new IllegalArgumentException(
                    "the scores have room for " + scores.length + " vectors, found a batch of " + count);
        }
        this.count = count;
    }

    void set(int vector, double score, double standardError, boolean isDominated) {
        scores[vector] = score;
        standardErrors[vector] = standardError;
        dominated[vector] = isDominated;
    }
}
