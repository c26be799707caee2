package org.pnmimo.track.loop;

import java.util.function.Function;
import org.pnmimo.detect.Detector;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Link;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.track.Lock;

/**
 * Predicts each step's phases, H and noise, detects its vectors, and refits all three to the residuals.
 *
 * <p>New steps go through that first in a {@link Creep}, with what the past and the next pilots predict. Then all steps in
 * hand go through it again in {@link Rounds}, with what all other steps predict, wherever that could change a decision.
 */
public final class Loop {
    /** A decision with all its LLRs beyond this stands, unless it no longer fits. */
    public static final double SURE_NATS = 10;

    /** Takes the steps that are finished, in order. */
    public interface Sink {
        /** {@code level} is the noise that the residuals show, over that which was stated. */
        void finished(Step step, Lock lock, double level);
    }

    private final PhaseSpace space;
    private final Window window;
    private final Measurement measurement;
    private final Smoother smoother;
    private final ChannelSmoother channel;
    private final NoiseLevel noise;
    private final PilotLock lock;
    private final Detectors detectors;
    private final Silence silence;
    private final Creep creep;
    private final Rounds rounds;
    private final int delaySteps;
    private final double[] phases;
    /** Whether the last step that was finished was lost. */
    private boolean lost;

    private boolean heedsSilence = true;

    /** The detectors must be soft, with positive LLRs for 0. */
    public Loop(
            PhaseSpace space,
            PhaseNoise steps,
            double maxOffsetRad,
            ChannelFilter.Model channelModel,
            int delaySteps,
            Function<Link, Detector> detector) {
        this.space = space;
        this.delaySteps = delaySteps;
        Link walking = PhaseSpace.with(space.link, steps);
        Jitter white = new Jitter(space, space.link);
        Walk walk = new Walk(space, walking, maxOffsetRad);
        window = new Window(space, delaySteps + NoiseLevel.reach(space), channelModel.isFollowed());
        measurement = new Measurement(space);
        smoother = new Smoother(space, walk, white, window, measurement);
        channel = new ChannelSmoother(space, channelModel, window, measurement);
        noise = new NoiseLevel(space, window, measurement);
        lock = new PilotLock(space, walk, window, channel, noise, new PilotFit(space, white, measurement));
        detectors = new Detectors(space, walking, 0.5 * Creep.longestStretch(space, walk) + 1, detector);
        creep = new Creep(
                space,
                walk,
                window,
                smoother,
                channel,
                noise,
                lock,
                detectors,
                new Predictor(space, walk, white, window, channel, new PilotFit(space, white, measurement)));
        silence = new Silence(space, window);
        rounds = new Rounds(space, window, smoother, channel, noise, detectors);
        phases = space.newState();
        restart();
    }

    /** The steps that are held back unless the user says otherwise. */
    public static int usualDelaySteps(PhaseSpace space) {
        return Math.clamp(2048 / space.width, 16, space.states > 24 ? 128 : 512);
    }

    public Backend backend() {
        return detectors.backend;
    }

    /** The number of the oldest step that is held back. */
    public long firstHeld() {
        return window.first;
    }

    public int heldSteps() {
        return (int) (window.end - window.first);
    }

    /** Whether the detectors compute f̂ from now on. */
    public void score(boolean wanted) {
        detectors.score(wanted);
    }

    /** From now on, steps that hold nothing but noise are decided like any others. */
    public void ignoreSilence() {
        heedsSilence = false;
    }

    /** Room for the next step's vectors. */
    public Vectors next() {
        return window.at(window.end).vectors;
    }

    /** Takes the step that was written to {@link #next}. */
    public void push(Sink sink) {
        window.at(window.end++).open();
        if (heedsSilence) {
            silence.listen();
        }
        if (heldSteps() == delaySteps) {
            // The last eighth of what is detected waits for more future, and the rest shows the next pilots.
            process(window.end - delaySteps / 4, window.end - 3 * delaySteps / 8, sink);
        }
    }

    /** Finishes all steps. The next starts a new frame. */
    public void endFrame(Sink sink) {
        process(window.end, window.end, sink);
        restart();
    }

    /** For a genie: detects a finished step's pilots like any symbols, each group with the phases that all others give. */
    public void detectPilots(Step step) {
        for (int vector = 0; vector < space.width; vector++) {
            step.vectors.hidePilots(vector);
        }
        for (int group = 0; group < step.groups.length; group++) {
            detectors.assume(smoother.leaveOut(step, group, phases));
            detectors.add(step, step.groups[group], SURE_NATS, phases, false);
        }
        detectors.flush();
    }

    /** By how much a finished vector's LLRs must shrink, where the residuals show more noise than it was detected under. */
    public double confidence(Step step, int vector, double level) {
        Vectors vectors = step.vectors;
        boolean isBad = vectors.misfit[vector] > measurement.gate(vectors, vector);
        double own = isBad ? vectors.numbers[vector] / vectors.misfit[vector] : 1;
        return Math.min(own, Math.min(step.level / level, 1));
    }

    private void restart() {
        window.clear();
        lock.restart();
        lost = false;
        creep.startOver();
    }

    private void process(long detected, long finished, Sink sink) {
        creep.upTo(detected);
        rounds.settle();
        for (long n = window.first; n < finished; n++) {
            Step step = window.at(n);
            double level = noise.around(n);
            lost = step.slipped
                    || step.vectors.isSilent
                    || channel.fails(step)
                    || noise.isLost(n, Math.max(level, step.level), lost);
            if (!lost) {
                noise.addFinished(step);
            }
            sink.finished(
                    step,
                    lost ? Lock.LOST : lock.confirms(n) ? Lock.CONFIRMED : Lock.UNCONFIRMED,
                    Math.max(level, noise.inSpan(n)));
        }
        window.finishBefore(finished);
    }
}
