package org.pnmimo.track;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pnmimo.detect.Detector;
import org.pnmimo.detect.LlrSign;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.model.Precision;
import org.pnmimo.model.Status;
import org.pnmimo.track.loop.ChannelFilter;
import org.pnmimo.track.loop.Loop;
import org.pnmimo.track.loop.PhaseSpace;
import org.pnmimo.track.loop.Vectors;

/**
 * Detects a stream whose phases drift: θₙ = φₙ + vₙ, where φ is a random walk on top of a frequency offset, and v is the
 * link's white phase noise. With pilots, φ may start anywhere; without, H must hold the phases at the start of a frame.
 * For one thread.
 *
 * {@snippet :
 * Tracker tracker = Tracker.of(link, PhaseNoise.independentDegrees(0.5, 0.5)).build();
 * Track track = tracker.newTrack(1000);
 * tracker.track(piece, pilots, track); // for each piece of up to 1000 vectors; then read the track
 * tracker.finish(track);               // the rest of the frame
 * }
 *
 * <p>It holds back at most {@link #delaySteps} steps, allocates nothing, and gives the same results wherever the pieces
 * are cut. A vector that is not finite is {@link Status#INVALID}, and tells nothing of the phases.
 */
public final class Tracker {
    private final PhaseSpace space;
    private final int delaySteps;
    private final Loop loop;
    private final TrackWriter writer;
    /** The vectors that have come of the next step. */
    private int pending;

    private Tracker(Builder options) {
        int width = options.vectorsPerStep;
        space = new PhaseSpace(options.link, options.walk, width, Builder.requireBins(options.bins, width));
        delaySteps = options.delaySteps > 0 ? options.delaySteps : Loop.usualDelaySteps(space);
        if ((long) delaySteps * width > Builder.MAX_VECTORS) {
            throw new IllegalArgumentException("a tracker holds at most %d vectors, asked for %d steps of %d"
                    .formatted(Builder.MAX_VECTORS, delaySteps, width));
        }
        loop = new Loop(
                space,
                options.walk,
                Math.toRadians(options.maxOffsetDegrees),
                options.channel,
                delaySteps,
                options::softDetector);
        writer = new TrackWriter(space, loop, options.soft, options.llrSign, options.genie);
    }

    /**
     * Starts to describe a tracker.
     *
     * @param link its phase noise is the white part, and is often none
     * @param walk the covariance of one step. An oscillator that does not walk is not followed
     */
    public static Builder of(Link link, PhaseNoise walk) {
        return new Builder(link, walk);
    }

    /** Starts to describe a tracker with the link and the walk that were learnt, which follows H as far as it needs to. */
    public static Builder of(LinkFit fit) {
        Builder builder = new Builder(fit.link(), fit.walk());
        builder.channel = fit.channel;
        return builder;
    }

    /** The most steps that have come in and not yet out. */
    public int delaySteps() {
        return delaySteps;
    }

    /** The back end of the detector; never {@link Backend#AUTO}. */
    public Backend backend() {
        return loop.backend();
    }

    /** The most vectors that a piece of up to this many can finish, or the end of a frame. */
    public int capacity(int pieceVectors) {
        if (pieceVectors < 0 || pieceVectors > Builder.MAX_VECTORS) {
            throw new IllegalArgumentException(
                    "a piece holds 0 to " + Builder.MAX_VECTORS + " vectors, asked for " + pieceVectors);
        }
        return (Math.ceilDiv(pieceVectors, space.width) + delaySteps) * space.width;
    }

    /** Room for all that a piece of up to this many vectors can finish, and for the end of a frame. */
    public Track newTrack(int pieceVectors) {
        return newTrack(Decisions.allocate(space.link, capacity(pieceVectors)));
    }

    /**
     * A track that writes to the caller's buffers. Each call starts at their beginning, and needs room for its piece and
     * all vectors that are held back, which {@link #capacity} always is.
     *
     * {@snippet :
     * int room = tracker.capacity(1000);
     * byte[] llrs = new byte[room * link.streams() * link.constellation().bitsPerSymbol()];
     * Track track = tracker.newTrack(Decisions.into(link, room).llrs(llrs, 6));
     * }
     */
    public Track newTrack(Decisions decisions) {
        return new Track(decisions, space.width);
    }

    /**
     * Takes the next vectors of the frame, which may end within a step, and writes the steps that are now finished.
     * A channel error counts as noise, averaged over the antennas.
     *
     * @param pilots complex, of shape (N, nt): the known symbols, and 0 elsewhere; or null for none
     * @throws IllegalArgumentException if a shape is wrong, the track is too small, there is no SNR, or there are priors
     *     or a Q or S for each vector. The tracker is then as it was.
     */
    public void track(Observations piece, double @Nullable [] pilots, Track out) {
        track(piece, pilots, null, out);
    }

    /**
     * The same where some symbols are known to be 0, as on empty subcarriers.
     *
     * @param mask of shape (N, nt): the places whose pilot is known even if it is 0. Without pilots it is ignored
     */
    public void track(Observations piece, double @Nullable [] pilots, boolean @Nullable [] mask, Track out) {
        Vectors.check(space.link, piece, pilots, mask);
        if (!piece.hasSnr()) {
            throw new IllegalArgumentException("the observations have no SNR: call snrDb, or learn it with a Learner");
        }
        begin(out, piece.count());
        for (int vector = 0; vector < piece.count(); vector++) {
            loop.next().load(pending++, piece, pilots, mask, vector);
            if (pending == space.width) {
                pending = 0;
                loop.push(writer);
            }
        }
        writer.end();
    }

    /** Ends the frame, and writes all steps that were held back. The next piece starts a new frame. */
    public void finish(Track out) {
        begin(out, 0);
        if (pending > 0) {
            Arrays.fill(loop.next().status, pending, space.width, Status.INVALID);
            pending = 0;
            loop.push(writer);
        }
        loop.endFrame(writer);
        writer.end();
    }

    private void begin(Track out, int vectors) {
        long inHand = (long) loop.heldSteps() * space.width + pending + vectors;
        Link shape = out.decisions.link();
        if (shape.streams() != space.streams
                || shape.receiveAntennas() != space.antennas
                || shape.constellation().size() != space.link.constellation().size()
                || Math.min(out.capacity, (long) out.locks.length * space.width) < inHand) {
            throw new IllegalArgumentException(
                    "the track does not suit this tracker and piece: make it with newTrack(" + vectors + ")");
        }
        writer.begin(out, (int) inHand);
    }

    /** A tracker's options. */
    public static final class Builder {
        static final int MAX_VECTORS = 1 << 24;
        static final double DEFAULT_MAX_OFFSET_DEGREES = 1;

        private final Link link;
        private final PhaseNoise walk;
        private Function<Link, Detector.Builder> detector = Detector::nearMl;
        private int vectorsPerStep = 1;
        private int delaySteps;
        private double maxOffsetDegrees = DEFAULT_MAX_OFFSET_DEGREES;
        private boolean soft;
        private LlrSign llrSign = LlrSign.POSITIVE_ZERO;
        private boolean genie;
        private int[] bins = {};
        private ChannelFilter.Model channel = ChannelFilter.Model.EXACT;
        private @Nullable Precision precision;

        private Builder(Link link, PhaseNoise walk) {
            this.link = Objects.requireNonNull(link, "link");
            this.walk = Objects.requireNonNull(walk, "walk");
        }

        /** The detector, such as {@code Detector::siw}; {@code near-ml} by default. It is asked for links that differ in their
         * phase noise. Soft output and its sign are set here. */
        public Builder detector(Function<Link, Detector.Builder> detector) {
            this.detector = Objects.requireNonNull(detector, "detector");
            return this;
        }

        /** How many consecutive vectors share their phases: 1 (the default), or the subcarriers of an OFDM symbol. */
        public Builder vectorsPerStep(int vectors) {
            vectorsPerStep = requireVectorsPerStep(vectors);
            return this;
        }

        /**
         * The most steps to hold back, from 16 to 65,536. Relocking looks a quarter of that ahead, which should hold
         * three pilots. By default it is 512, or fewer for many vectors a step.
         */
        public Builder delaySteps(int steps) {
            if (steps < 16 || steps > 65_536) {
                throw new IllegalArgumentException("the delay must be 16 to 65536 steps, found " + steps);
            }
            delaySteps = steps;
            return this;
        }

        /**
         * The largest frequency offset of an oscillator, from 0 to 180 degrees a step; 1 by default. Beyond a degree or so
         * it takes pilots, and a path must turn by less than half a turn from one to the next.
         */
        public Builder maxOffsetDegrees(double degrees) {
            maxOffsetDegrees = requireOffset(degrees);
            return this;
        }

        /** The signed number of each subcarrier of a step, which lets a sampling clock that is off be followed. */
        public Builder bins(int[] bins) {
            this.bins = bins.clone();
            return this;
        }

        /**
         * Refits H to the pilots and the decisions, for each subcarrier. By default both variances are 0, and H is held.
         *
         * @param errorVariance of the error in an entry of H, at the start of a frame
         * @param driftVariance of an entry's change in one step
         */
        public Builder followChannel(double errorVariance, double driftVariance) {
            if (!(errorVariance >= 0 && driftVariance >= 0 && Double.isFinite(errorVariance + driftVariance))) {
                throw new IllegalArgumentException(
                        "the channel's error and drift must be finite variances of at least 0, found %s and %s"
                                .formatted(errorVariance, driftVariance));
            }
            channel = new ChannelFilter.Model(channel.isGiven(), errorVariance, driftVariance);
            return this;
        }

        /** Finds H from the pilots, which each subcarrier then needs. The observations' H is ignored, and may be zeros. */
        public Builder withoutChannel() {
            channel = new ChannelFilter.Model(false, channel.error(), channel.drift());
            return this;
        }

        /** That of the detector, which must have a soft form in it. The phases and H are always fitted in double precision. */
        public Builder precision(Precision precision) {
            this.precision = Objects.requireNonNull(precision, "precision");
            return this;
        }

        /** Whether to give LLRs. They allow for what is not known of the phases, and are 0 where lock is lost. */
        public Builder soft(boolean soft) {
            this.soft = soft;
            return this;
        }

        /** The sign convention of LLRs; {@link LlrSign#POSITIVE_ZERO} by default. */
        public Builder llrSign(LlrSign llrSign) {
            this.llrSign = Objects.requireNonNull(llrSign, "llrSign");
            return this;
        }

        /**
         * For a yardstick: give all sent symbols as pilots, and each vector is detected with the phases that the
         * others' true symbols give.
         */
        public Builder genie(boolean genie) {
            this.genie = genie;
            return this;
        }

        /**
         * Builds a tracker with a workspace of its own, at the start of a frame.
         *
         * @throws IllegalArgumentException if the walk or the detector does not suit the link
         */
        public Tracker build() {
            return new Tracker(this);
        }

        private Detector softDetector(Link assumed) {
            Detector.Builder builder = detector.apply(assumed).soft(true).llrSign(LlrSign.POSITIVE_ZERO);
            if (precision != null) {
                builder.precision(precision);
            }
            return (soft ? builder : builder.llrClip(Loop.SURE_NATS + 1)).build();
        }

        static double requireOffset(double degrees) {
            if (!(degrees >= 0 && degrees <= 180)) {
                throw new IllegalArgumentException("the offset must be 0 to 180 degrees a step, found " + degrees);
            }
            return degrees;
        }

        static int[] requireBins(int[] bins, int vectorsPerStep) {
            if (bins.length > 0 && bins.length != vectorsPerStep) {
                throw new IllegalArgumentException("the bins must number each of a step's %d vectors, found %d"
                        .formatted(vectorsPerStep, bins.length));
            }
            return bins;
        }

        static int requireVectorsPerStep(int vectors) {
            if (vectors < 1 || vectors > 65_536) {
                throw new IllegalArgumentException("a step holds 1 to 65536 vectors, found " + vectors);
            }
            return vectors;
        }
    }
}
