package org.pnmimo.track;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pnmimo.detect.Detector;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.Oscillators;
import org.pnmimo.track.learn.Excerpt;
import org.pnmimo.track.learn.Given;
import org.pnmimo.track.learn.LearningRounds;
import org.pnmimo.track.loop.Vectors;

/**
 * Finds the link that fits a capture, of which only H or pilots are known: the SNR or the noise covariance, the phase
 * noise at each end, which antennas share an oscillator and, for tracking, the walks and how wrong H is. It keeps at most 8192 vectors, so its cost is bounded. For one thread.
 *
 * {@snippet :
 * Learner learner = Learner.of(link).tracking(true).build();
 * learner.add(piece, pilots); // for each piece
 * LinkFit fit = learner.fit();
 * Tracker tracker = Tracker.of(fit).build();
 * }
 *
 * <p>What is given is not learnt: the link's Q unless it is 0, its noise covariance, and the observations' SNR.
 */
public final class Learner {
    private final Link link;
    private final Given given;
    private final Map<Quantity, Double> givenVariances;
    private final Excerpt excerpt;
    private boolean isEmpty = true;

    private Learner(Builder options) {
        link = options.link;
        givenVariances = new EnumMap<>(options.givenVariances);
        if (Arrays.stream(link.phaseCovarianceRad2())
                .flatMapToDouble(Arrays::stream)
                .anyMatch(entry -> entry != 0)) {
            takeAsZero(Quantity.TX_PHASE_NOISE, Quantity.RX_PHASE_NOISE, "the link has phase noise of its own");
        }
        if (!options.tracking) {
            takeAsZero(Quantity.TX_PHASE_WALK, Quantity.RX_PHASE_WALK, "a walk needs tracking(true)");
        }
        if (!options.tracking && !options.hasChannel) {
            throw new IllegalArgumentException("finding H from the pilots needs tracking(true)");
        }
        given = new Given(
                link,
                givenVariances,
                options.oscillators,
                options.tracking,
                options.hasChannel,
                Math.toRadians(options.maxOffsetDegrees),
                options.detector);
        int width = options.vectorsPerStep;
        excerpt = new Excerpt(link, width, Tracker.Builder.requireBins(options.bins, width), options.tracking);
    }

    /** Starts to describe a learner for a link's sizes and constellation. */
    public static Builder of(Link link) {
        return new Builder(link);
    }

    /**
     * Takes the next vectors of the frame, as {@link Tracker#track} does.
     *
     * @throws IllegalArgumentException if a shape is wrong, or only some pieces have an SNR
     */
    public void add(Observations piece, double @Nullable [] pilots) {
        add(piece, pilots, null);
    }

    /** The same with a mask of the places whose pilot is known even if it is 0. */
    public void add(Observations piece, double @Nullable [] pilots, boolean @Nullable [] mask) {
        Vectors.check(link, piece, pilots, mask);
        if (!isEmpty && piece.hasSnr() != givenVariances.containsKey(Quantity.SNR_DB)) {
            throw new IllegalArgumentException("either all pieces have an SNR or none has, found both");
        }
        if (link.noiseCovariance().isPresent() && !piece.hasSnr()) {
            throw new IllegalArgumentException(
                    "the link has a noise covariance, so the observations' link needs it too");
        }
        if (piece.hasSnr()) {
            givenVariances.put(Quantity.SNR_DB, 1.0);
        }
        isEmpty = false;
        excerpt.add(piece, pilots, mask);
    }

    /** Ends the frame. The next piece starts a new one. */
    public void endFrame() {
        excerpt.endFrame();
    }

    /**
     * Fits all that was added so far, which takes seconds.
     *
     * @throws IllegalArgumentException if that is fewer than 16 valid vectors
     */
    public LinkFit fit() {
        return new LinkFit(new LearningRounds(given, excerpt).run());
    }

    private void takeAsZero(Quantity transmit, Quantity receive, String reason) {
        for (Quantity quantity : new Quantity[] {transmit, receive}) {
            if (givenVariances.getOrDefault(quantity, 0.0) != 0) {
                throw new IllegalArgumentException(quantity + " cannot be given: " + reason);
            }
            givenVariances.put(quantity, 0.0);
        }
    }

    /** A learner's options. */
    public static final class Builder {
        private final Link link;
        private final Map<Quantity, Double> givenVariances = new EnumMap<>(Quantity.class);
        private @Nullable Oscillators oscillators;
        private Function<Link, Detector.Builder> detector = Detector::nearMl;
        private int vectorsPerStep = 1;
        private boolean tracking;
        private boolean hasChannel = true;
        private int[] bins = {};
        private double maxOffsetDegrees = Tracker.Builder.DEFAULT_MAX_OFFSET_DEGREES;

        private Builder(Link link) {
            this.link = Objects.requireNonNull(link, "link");
        }

        /** Whether the phases drift, so that the walks and the error of H are learnt too. */
        public Builder tracking(boolean tracking) {
            this.tracking = tracking;
            return this;
        }

        /** Which antennas share an oscillator. By default that is learnt: at each end, all or none. */
        public Builder oscillators(Oscillators oscillators) {
            this.oscillators = Objects.requireNonNull(oscillators, "oscillators");
            return this;
        }

        /** As {@link Tracker.Builder#vectorsPerStep}. */
        public Builder vectorsPerStep(int vectors) {
            vectorsPerStep = Tracker.Builder.requireVectorsPerStep(vectors);
            return this;
        }

        /** As {@link Tracker.Builder#bins}. */
        public Builder bins(int[] bins) {
            this.bins = bins.clone();
            return this;
        }

        /** As {@link Tracker.Builder#maxOffsetDegrees}. */
        public Builder maxOffsetDegrees(double degrees) {
            maxOffsetDegrees = Tracker.Builder.requireOffset(degrees);
            return this;
        }

        /** As {@link Tracker.Builder#withoutChannel}. It needs {@link #tracking}. */
        public Builder withoutChannel() {
            hasChannel = false;
            return this;
        }

        /** As {@link Tracker.Builder#detector}. */
        public Builder detector(Function<Link, Detector.Builder> detector) {
            this.detector = Objects.requireNonNull(detector, "detector");
            return this;
        }

        /** Takes a deviation as known, from 0 to 360 degrees. A known SNR is given by the observations. */
        public Builder given(Quantity deviation, double degrees) {
            if (deviation == Quantity.SNR_DB) {
                throw new IllegalArgumentException("give a known SNR with the observations");
            }
            if (!(degrees >= 0 && degrees <= 360)) {
                throw new IllegalArgumentException(deviation + " must be 0 to 360 degrees, found " + degrees);
            }
            givenVariances.put(deviation, Math.toRadians(degrees) * Math.toRadians(degrees));
            return this;
        }

        /**
         * Builds a learner that has seen nothing yet.
         *
         * @throws IllegalArgumentException if a walk is given without tracking, or phase noise beside the link's own
         */
        public Learner build() {
            return new Learner(this);
        }
    }
}
