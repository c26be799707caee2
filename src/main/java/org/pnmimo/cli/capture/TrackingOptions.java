package org.pnmimo.cli.capture;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.pnmimo.cli.shared.LinkOptions;
import org.pnmimo.cli.shared.WalkOptions;
import org.pnmimo.io.capture.StoredCapture;
import org.pnmimo.io.layout.FrameLayout;
import org.pnmimo.model.Link;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.track.Learner;
import org.pnmimo.track.Quantity;
import org.pnmimo.track.Tracker;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that make {@code detect} follow drifting phases, and learn the link. */
final class TrackingOptions {
    @Option(
            names = "--learn",
            description = "Estimate what no flag gives: the noise, the phase noise, shared oscillators and, with"
                    + " --track, the walks and the error of H.")
    boolean learn;

    @Option(
            names = "--track",
            description = "Follow phases that drift, with any pilots of the capture. With pilots, H is optional.")
    private boolean track;

    @Mixin
    private WalkOptions walk = new WalkOptions();

    @Option(
            names = "--block",
            paramLabel = "K",
            description = "Consecutive vectors that share their phases (default: 1, or all along the axis f).")
    private @Nullable Integer block;

    @Option(
            names = "--delay",
            paramLabel = "STEPS",
            description = "Steps that the tracker holds back: best 12 times the pilots' spacing (default: up to 512).")
    private @Nullable Integer delaySteps;

    @Option(
            names = "--max-offset",
            paramLabel = "DEGREES",
            description = "The largest frequency offset of an oscillator, for each step (default: 1).")
    private @Nullable Double maxOffsetDegrees;

    private int[] bins = {};

    /** Refuses flags that do not go together. Call it before the work. */
    void check() {
        if (!track && (walk.isGiven() || block != null || delaySteps != null)) {
            throw new IllegalArgumentException("--tx-phase-walk, --rx-phase-walk, --block and --delay need --track");
        }
        if (maxOffsetDegrees != null && !(track && maxOffsetDegrees >= 0 && maxOffsetDegrees <= 180)) {
            throw new IllegalArgumentException(
                    track
                            ? "--max-offset must be 0 to 180 degrees, found " + maxOffsetDegrees
                            : "--max-offset needs --track");
        }
        if (track && !walk.isGiven() && !learn) {
            throw new IllegalArgumentException(
                    "--track needs to know the walk: give --tx-phase-walk or --rx-phase-walk, or add --learn");
        }
    }

    /** The capture's frames, or null without {@code --track}. */
    @Nullable
    FrameLayout frames(StoredCapture capture) throws IOException {
        if (track && capture.hasPriors()) {
            throw new IllegalArgumentException("--track takes no priors: leave out --priors and the array prior_llr");
        }
        if (!track) {
            return null;
        }
        FrameLayout frames = capture.frames(block);
        if (capture.grid().frequencyAxis() >= 0 || block != null) {
            bins = capture.bins(frames.vectorsPerStep()).orElse(bins);
        }
        return frames;
    }

    PhaseNoise walk(LinkOptions sharing, Link link) {
        return sharing.sharing(walk.transmitOrZero(), walk.receiveOrZero(), link.streams(), link.receiveAntennas());
    }

    /** Tells a learner what the flags and {@link #frames} give. */
    void give(Learner.Builder learner, boolean hasChannels) {
        learner.bins(bins);
        if (walk.transmitDegrees != null) {
            learner.given(Quantity.TX_PHASE_WALK, walk.transmitOrZero());
        }
        if (walk.receiveDegrees != null) {
            learner.given(Quantity.RX_PHASE_WALK, walk.receiveOrZero());
        }
        if (maxOffsetDegrees != null) {
            learner.maxOffsetDegrees(maxOffsetDegrees);
        }
        if (!hasChannels) {
            learner.withoutChannel();
        }
    }

    /** The same for a tracker. */
    void give(Tracker.Builder tracker, FrameLayout frames, boolean hasChannels) {
        tracker.vectorsPerStep(frames.vectorsPerStep()).bins(bins);
        if (delaySteps != null) {
            tracker.delaySteps(delaySteps);
        }
        if (maxOffsetDegrees != null) {
            tracker.maxOffsetDegrees(maxOffsetDegrees);
        }
        if (!hasChannels) {
            tracker.withoutChannel();
        }
    }
}
