package org.pnmimo.detect;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.pnmimo.detect.run.BackendChoice;
import org.pnmimo.detect.spec.Algorithm;
import org.pnmimo.detect.spec.DetectorSpec;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.Precision;
import org.pnmimo.model.Status;

/**
 * Decides which symbols x were sent, from y and H. A detector owns its workspace, so build one for each thread that calls it.
 *
 * {@snippet :
 * Link link = Link.of(4, 4, Constellation.qam(64), PhaseNoise.independentDegrees(4, 0));
 * Detector detector = Detector.siw(link).build();
 * detector.detect(observations, decisions);
 * }
 *
 * <p>Degenerate channels are ordinary input: where several decisions are equally good, as under a zero column of H,
 * one of them is returned. A vector whose input is not finite, or too large to compute with, is
 * {@link Status#INVALID} and affects no other.
 */
public sealed interface Detector permits BatchDetector {
    /** The default of {@link Builder#maxNodes}. */
    long DEFAULT_MAX_NODES = 10_000_000;

    /** The default of {@link Builder#survivors}. */
    int DEFAULT_SURVIVORS = 16;

    /** The default of {@link Builder#llrClip}. */
    double DEFAULT_LLR_CLIP = 20;

    /** Zero forcing: slices H⁺y, with H⁺ the pseudo-inverse. */
    static Builder zf(Link link) {
        return new Builder(Algorithm.ZF, link);
    }

    /** Slices (HᴴH + I/γ)⁻¹Hᴴy, which is biased towards zero. */
    static Builder lmmse(Link link) {
        return new Builder(Algorithm.LMMSE, link);
    }

    /** As {@link #lmmse}, with each stream divided by its gain before slicing. */
    static Builder unbiasedLmmse(Link link) {
        return new Builder(Algorithm.LMMSE_UNBIASED, link);
    }

    /** argmin ‖y − Hx‖², which ignores phase noise. */
    static Builder naiveMl(Link link) {
        return new Builder(Algorithm.NAIVE_ML, link);
    }

    /** Whichever of {@link #lmmse} and {@link #naiveMl} has the higher approximate likelihood f̂. */
    static Builder selection(Link link) {
        return new Builder(Algorithm.SELECTION, link);
    }

    /** Self-interference whitening: searches again, with the phase noise of {@link #selection}'s point whitened. */
    static Builder siw(Link link) {
        return new Builder(Algorithm.SIW, link);
    }

    /** The exact argmax of f̂, by tree search. */
    static Builder aml(Link link) {
        return new Builder(Algorithm.AML, link);
    }

    /** The best by Laplace likelihood of a shortlist from {@link #aml}'s tree. It has the lowest error rate. */
    static Builder nearMl(Link link) {
        return new Builder(Algorithm.NEAR_ML, link);
    }

    /**
     * Follows a fixed number of paths, so that every vector takes the same time. Its LLRs come close to {@link #nearMl}'s
     * in a small part of the time. It needs square QAM.
     */
    static Builder fan(Link link) {
        return new Builder(Algorithm.FAN, link);
    }

    /** The detector with one of {@link #names()}. */
    static Builder named(String name, Link link) {
        return new Builder(Algorithm.named(name), link);
    }

    /** The detectors' names, as the command line spells them. */
    static List<String> names() {
        return Algorithm.names();
    }

    /**
     * Detects one vector or a batch, and allocates nothing once it has seen a batch of the kind. The SNR and the priors come from the observations; all
     * else comes from the detector's own link.
     *
     * @throws IllegalArgumentException if a shape differs from the link's, the decisions have too little room,
     *     priors are given to a detector without soft output, or a detector with several {@link Builder#threads} is given
     *     memory that is confined to one
     */
    void detect(Observations observations, Decisions decisions);

    /**
     * Detects made-up vectors until this detector is at full speed, and returns how long that took: a fraction of a second on
     * the native back end, and several seconds on the vector back end, which waits for the JIT.
     */
    Duration warmUp();

    /** The back end that ran the last batch, or before that the one that is ready for the first; never {@link Backend#AUTO}. */
    Backend backend();

    /** A detector's options. One that an algorithm has no use for is ignored. */
    final class Builder {
        private final Algorithm algorithm;
        private final Link link;
        private Backend backend = Backend.AUTO;
        private Precision precision = Precision.DOUBLE;
        private int window;
        private boolean backgroundWarmUp = true;
        private long expectedVectors;
        private int threads = 1;
        private int iterations = 1;
        private double snrCeiling = Double.POSITIVE_INFINITY;
        private long maxNodes = DEFAULT_MAX_NODES;
        private Search search = Search.SPHERE;
        private int survivors = DEFAULT_SURVIVORS;
        private boolean soft;
        private double llrClip = DEFAULT_LLR_CLIP;
        private LlrSign llrSign = LlrSign.POSITIVE_ZERO;

        private Builder(Algorithm algorithm, Link link) {
            this.algorithm = algorithm;
            this.link = Objects.requireNonNull(link, "link");
        }

        /** Where the arithmetic runs; {@link Backend#AUTO} by default. */
        public Builder backend(Backend backend) {
            this.backend = Objects.requireNonNull(backend, "backend");
            return this;
        }

        /**
         * How wide the arithmetic is; {@link Precision#DOUBLE} by default. The detectors that search have a single form only for
         * hard decisions by {@link Search#SPHERE}. Batches whose vectors have a Q of their own are computed in double
         * precision all the same.
         */
        public Builder precision(Precision precision) {
            this.precision = Objects.requireNonNull(precision, "precision");
            return this;
        }

        /**
         * The W of {@code fan}, from 1 to 16: each stream has W×W paths. By default it is 3 up to four streams of 64-QAM, and 4
         * beyond.
         */
        public Builder window(int window) {
            require(window >= 1 && window <= 16, "the window must be 1 to 16", window);
            this.window = window;
            return this;
        }

        /**
         * How many threads share each batch, the caller's included: from 1 (the default) to 1024. The results are the same,
         * bit for bit. The others are daemon threads, which end after two idle seconds and start again when needed.
         */
        public Builder threads(int threads) {
            require(threads >= 1 && threads <= 1024, "the threads must be 1 to 1024", threads);
            this.threads = threads;
            return this;
        }

        /**
         * Matters only where the native back end cannot run: whether {@link Backend#AUTO} may take the vector back end for a
         * long job, which is then slow for some seconds. It may by default. If not, it stays on the scalar back end until
         * {@link #warmUp} is called.
         */
        public Builder backgroundWarmUp(boolean allowed) {
            backgroundWarmUp = allowed;
            return this;
        }

        /**
         * Matters only where the native back end cannot run: about how many vectors this detector will get in all.
         * {@link Backend#AUTO} then takes the vector back end at once for a long job, and never for a short one. Without it,
         * {@link Backend#AUTO} counts the vectors as they come.
         */
        public Builder expectedVectors(long vectors) {
            require(vectors >= 0, "the expected vectors must be at least 0", vectors);
            expectedVectors = vectors;
            return this;
        }

        /** How often {@code siw} whitens and searches at most, from 1 (the default) to 1000. */
        public Builder iterations(int iterations) {
            require(iterations >= 1 && iterations <= 1000, "the iterations must be 1 to 1000", iterations);
            this.iterations = iterations;
            return this;
        }

        /** Treats any higher SNR as this one, which helps f̂ above about 40 dB. By default it is infinite. */
        public Builder snrCeilingDb(double ceilingDb) {
            require(ceilingDb >= -300, "the SNR ceiling must be at least -300 dB", ceilingDb);
            snrCeiling = StrictMath.exp(ceilingDb * (StrictMath.log(10) / 10));
            return this;
        }

        /** The most nodes that one search may visit, which bounds the latency. See {@link Status#BUDGET}. */
        public Builder maxNodes(long maxNodes) {
            require(maxNodes >= 1, "the node budget must be at least 1", maxNodes);
            this.maxNodes = maxNodes;
            return this;
        }

        /** The search under {@code naive-ml}, {@code selection} and {@code siw}; {@link Search#SPHERE} by default. */
        public Builder search(Search search) {
            this.search = Objects.requireNonNull(search, "search");
            return this;
        }

        /** The K of {@link Search#K_BEST}, from 1 to 4096. */
        public Builder survivors(int survivors) {
            require(survivors >= 1 && survivors <= 4096, "K-best must keep 1 to 4096 survivors", survivors);
            this.survivors = survivors;
            return this;
        }

        /**
         * Whether to compute max-log LLRs too, and to take priors. They are exact for {@code aml} and
         * {@code naive-ml}. Without priors, the decisions stay as they are, but for a few of {@code fan}'s, which
         * follow its LLRs.
         */
        public Builder soft(boolean soft) {
            this.soft = soft;
            return this;
        }

        /** The largest magnitude of an LLR. A lower clip makes the search faster. */
        public Builder llrClip(double llrClip) {
            require(llrClip > 0 && Double.isFinite(llrClip), "the LLR clip must be positive and finite", llrClip);
            this.llrClip = llrClip;
            return this;
        }

        /** The sign convention of LLRs and priors; {@link LlrSign#POSITIVE_ZERO} by default. */
        public Builder llrSign(LlrSign llrSign) {
            this.llrSign = Objects.requireNonNull(llrSign, "llrSign");
            return this;
        }

        /**
         * Builds a detector with a workspace of its own.
         *
         * @throws IllegalArgumentException if the detector or its search needs a square grid and the constellation is none, or
         *     it has no form in the precision
         * @throws UnsupportedOperationException if the back end cannot run here; the message says why
         */
        public Detector build() {
            if (algorithm == Algorithm.FAN && !link.constellation().isSquareQam()) {
                throw new IllegalArgumentException(
                        "fan needs square QAM, found " + link.constellation() + "; near-ml takes any constellation");
            }
            if (precision == Precision.SINGLE && algorithm.searches() && (soft || search != Search.SPHERE)) {
                throw new IllegalArgumentException("%s has no single precision with %s; use double, or fan"
                        .formatted(algorithm, soft ? "soft output" : "the " + search + " search"));
            }
            return new BatchDetector(
                    new DetectorSpec(
                            algorithm,
                            link,
                            precision,
                            window,
                            iterations,
                            snrCeiling,
                            maxNodes,
                            search,
                            survivors,
                            soft,
                            llrClip,
                            llrSign),
                    new BackendChoice(backend, link, backgroundWarmUp, expectedVectors),
                    threads);
        }

        private static void require(boolean holds, String rule, Number found) {
            if (!holds) {
                throw new IllegalArgumentException(rule + ", found " + found);
            }
        }
    }
}
