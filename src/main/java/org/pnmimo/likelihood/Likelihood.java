package org.pnmimo.likelihood;

import java.util.Objects;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;

/**
 * Evaluates f(x) = ln E<sub>θ</sub> exp(−γ‖y − H<sub>θ</sub>x‖²) for given vectors x. It owns its workspace, so build
 * one for each thread.
 */
public sealed interface Likelihood permits BatchLikelihood {
    /** The default of {@link Builder#draws}. */
    int DEFAULT_DRAWS = 10_000;

    /** A likelihood by the given method. */
    static Builder of(Method method, Link link) {
        return new Builder(method, link);
    }

    /**
     * Scores a batch.
     *
     * @param sent the vectors x, complex and interleaved, of shape (N, nt); they need not be constellation points
     * @throws IllegalArgumentException if a shape differs from the link's, or the scores have too little room
     */
    default void score(Observations observations, double[] sent, Scores scores) {
        score(observations, sent, 0, scores);
    }

    /**
     * Scores a part of a longer sequence, which starts at its vector {@code firstVector}. A vector's draws depend on
     * the seed and on its place in the sequence alone, not on how the sequence is cut into batches.
     */
    void score(Observations observations, double[] sent, long firstVector, Scores scores);

    /** A likelihood's options. One that a method has no use for is ignored. */
    final class Builder {
        private final Method method;
        private final Link link;
        private Backend backend = Backend.AUTO;
        private int draws = DEFAULT_DRAWS;
        private long seed = 1;

        private Builder(Method method, Link link) {
            this.method = Objects.requireNonNull(method, "method");
            this.link = Objects.requireNonNull(link, "link");
        }

        /** Where the arithmetic runs; {@link Backend#AUTO} by default. */
        public Builder backend(Backend backend) {
            this.backend = Objects.requireNonNull(backend, "backend");
            return this;
        }

        /** The draws of θ for each vector: at least 2. */
        public Builder draws(int draws) {
            if (draws < 2) {
                throw new IllegalArgumentException("a standard error needs at least 2 draws, found " + draws);
            }
            this.draws = draws;
            return this;
        }

        /** The seed of the draws; 1 by default. */
        public Builder seed(long seed) {
            this.seed = seed;
            return this;
        }

        /**
         * Builds a likelihood with a workspace of its own.
         *
         * @throws IllegalArgumentException if the method is {@link Method#EXACT}, and the link is not 1 × 1
         * @throws UnsupportedOperationException if the back end cannot run here; the message says why
         */
        public Likelihood build() {
            return new BatchLikelihood(method, link, backend, draws, seed);
        }
    }
}
