package org.pnmimo.sim;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.pnmimo.detect.Detector;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Link;

/**
 * Measures error rates: every detector at every SNR, all on the same trials. Immutable.
 *
 * {@snippet :
 * List<Result> results = Campaign.of(Scenario.of(link))
 *         .snrsDb(25, 30, 35)
 *         .detectors("naive-ml", "siw", "ml-bound")
 *         .trials(100_000)
 *         .build()
 *         .run();
 * }
 *
 * <p>Trials come in numbered blocks, each with its own random stream, and are counted in that order. So the counts
 * depend on the seed, and not on threads, interruptions, or the other detectors and SNRs listed.
 */
public final class Campaign {
    private static final int REVISION = 2;
    private static final long MAX_TRIALS = 1_000_000_000_000_000L;
    private static final double MAX_SNR_DB = 300;

    private final Plan plan;
    private final Backend backend;

    private Campaign(Plan plan) {
        this.plan = plan;
        backend = Judges.backend(plan);
    }

    /** Starts to describe a campaign. It needs SNRs and detectors; the rest has defaults. */
    public static Builder of(Scenario scenario) {
        return new Builder(scenario);
    }

    /** The version of the trials, the detectors and the counting. Releases with the same one give the same counts. */
    public static int revision() {
        return REVISION;
    }

    /**
     * Runs on all cores, and returns a result for each SNR and detector, SNR by SNR.
     *
     * @throws UnsupportedOperationException if this package's optional libraries are missing; the message names them
     */
    public List<Result> run() {
        Run run = start();
        run.execute(Runtime.getRuntime().availableProcessors());
        return run.results();
    }

    /** A run with nothing counted yet, for a caller who wants to watch, stop, save or distribute it. */
    public Run start() {
        return resume(Collections.nCopies(plan.points(), Counts.NONE));
    }

    /**
     * A run that carries on from {@link Run#counts()} of an equal campaign.
     *
     * @throws IllegalArgumentException if this campaign cannot have given those counts
     */
    public Run resume(List<Counts> counts) {
        return new Run(plan, counts);
    }

    /** Something that does shares of an equal campaign's run, in any process. Make one for each thread. */
    public Function<Share, Share.Outcome> worker() {
        return new Worker(plan, (_, _) -> {});
    }

    /** The back end that the detectors run on here; never {@link Backend#AUTO}. */
    public Backend backend() {
        return backend;
    }

    /** A campaign's options. */
    public static final class Builder {
        private final Scenario scenario;
        private List<Double> snrsDb = List.of();
        private List<String> detectors = List.of();
        private BiFunction<String, Link, Detector.Builder> builders = Detector::named;
        private boolean soft;
        private Backend backend = Backend.AUTO;
        private long trials = 10_000;
        private long minErrors = Long.MAX_VALUE;
        private long seed = 1;

        private Builder(Scenario scenario) {
            this.scenario = Objects.requireNonNull(scenario, "scenario");
        }

        /** The SNRs, each from −300 to 300 dB. */
        public Builder snrsDb(double... snrsDb) {
            for (double snrDb : snrsDb) {
                require(Math.abs(snrDb) <= MAX_SNR_DB, "an SNR must be -300 to 300 dB", snrDb);
            }
            // Adding zero makes −0 equal to +0.
            this.snrsDb = distinct(
                    "SNR", Arrays.stream(snrsDb).mapToObj(snrDb -> snrDb + 0.0).toList());
            return this;
        }

        /**
         * Any of {@link Detector#names()}; {@code siw-K}, which is {@code siw} with K iterations; {@code ml-bound}, a
         * lower bound for every detector; and {@code aml-bound}, a lower bound for {@code aml}.
         *
         * <p>Under {@link Scenario#withWalk} each detector tracks, and the bounds give way to {@code genie}: the first
         * detector listed, with the phases smoothed from all other vectors' true symbols. {@code genie-NAME} is the same
         * for any detector.
         *
         * <p>Under {@link Scenario#withSlots} each detector ends a slot receiver, and the bounds give way to {@code textbook}, the
         * usual receiver, and {@code no-phase-noise}: the first detector listed, with ideal oscillators and the true H.
         */
        public Builder detectors(String... names) {
            detectors = distinct("detector", List.of(names));
            return this;
        }

        /**
         * Takes the place of {@link Detector#named}, in order to set options: {@code (name, link) ->
         * Detector.named(name, link).snrCeilingDb(40)}. The back end, soft output and the LLRs' sign stay the campaign's.
         */
        public Builder detectorBuilders(BiFunction<String, Link, Detector.Builder> builders) {
            this.builders = Objects.requireNonNull(builders, "builders");
            return this;
        }

        /** Whether to compute LLRs, and from them {@link Result#gmi()}. */
        public Builder soft(boolean soft) {
            this.soft = soft;
            return this;
        }

        /** Where the arithmetic runs; {@link Backend#AUTO} by default. */
        public Builder backend(Backend backend) {
            this.backend = Objects.requireNonNull(backend, "backend");
            return this;
        }

        /** The trials for each SNR and detector, from 1 to 10¹⁵; 10,000 by default. */
        public Builder trials(long trials) {
            require(trials >= 1 && trials <= MAX_TRIALS, "the trials must be 1 to 1e15", trials);
            this.trials = trials;
            return this;
        }

        /** Stops each SNR and detector early, after the first block that brings it to this many vector errors. */
        public Builder minErrors(long minErrors) {
            require(minErrors >= 1, "the errors to stop at must be at least 1", minErrors);
            this.minErrors = minErrors;
            return this;
        }

        /** The seed of all trials; 1 by default. */
        public Builder seed(long seed) {
            this.seed = seed;
            return this;
        }

        /**
         * Checks that every detector can be built.
         *
         * @throws IllegalArgumentException if there is no SNR or no detector, or a detector does not suit the scenario
         * @throws UnsupportedOperationException if the back end cannot run here; the message says why
         */
        public Campaign build() {
            if (snrsDb.isEmpty() || detectors.isEmpty()) {
                throw new IllegalArgumentException("a campaign needs at least one SNR and one detector");
            }
            return new Campaign(
                    new Plan(scenario, snrsDb, detectors, builders, soft, backend, trials, minErrors, seed));
        }

        private static <T> List<T> distinct(String what, List<T> values) {
            HashSet<T> seen = new HashSet<>();
            for (T value : values) {
                if (!seen.add(value)) {
                    throw new IllegalArgumentException("the " + what + " " + value + " is listed twice");
                }
            }
            return values;
        }

        private static void require(boolean holds, String rule, Number found) {
            if (!holds) {
                throw new IllegalArgumentException(rule + ", found " + found);
            }
        }
    }
}
