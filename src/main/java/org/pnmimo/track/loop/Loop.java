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
 * <p>New steps go through that first in short stretches, with what the past and the next pilots predict. Then all steps in
 * hand go through it again, with what all other steps predict, wherever that could change a decision.
 */
public final class Loop {
    /** A decision with all its LLRs beyond this stands, unless it no longer fits. */
    public static final double SURE_NATS = 10;

    /** The part of the angle to a decision boundary that the phases may wander over one stretch, in deviations. */
    private static final double REACH = 0.45;

    private static final int MAX_STRETCH_VECTORS = 32;
    private static final int WHOLE_TILE = 4;
    private static final int MAX_ROUNDS = 10;
    /** A move that changes Hx by this part of a real number's noise energy is worth detecting again. */
    private static final double MOVED = 0.02;
    /** So is a spread or a noise level that has changed by this factor. */
    private static final double RESIZED = 1.25;
    /** A misfit that goes this part of the way from its mean to its limit casts doubt on sure decisions too. */
    private static final double SUSPECT = 0.7;
    /** The part of a group's decisions that must have changed for it to be measured again. */
    private static final double CHANGED = 0.03;

    /** The same of all decisions, for H to be fitted again. */
    private static final double CHANNEL_CHANGED = 0.002;
    /** The spread that is left after a move, relative to its square. */
    private static final double REFITTED = 0.1;

    /** A decision that is less sure than this is worth a Q of its own. */
    private static final double CLOSE_NATS = 3;

    /** How far such a change of 1 may sway an LLR. */
    private static final double SWAY = 4;

    /** Where more of the steps than this are in doubt, the channel is so poor that predictions need their own Q too. */
    private static final double POOR = 0.3;

    private static final double DOUBTFUL_TRUST = 0.9;
    private static final int POOR_MEMORY_STEPS = 16;

    /** Takes the steps that are finished, in order. */
    public interface Sink {
        /** {@code level} is the noise that the residuals show, over that which was stated. */
        void finished(Step step, Lock lock, double level);
    }

    private final PhaseSpace space;
    private final Walk walk;
    private final Window window;
    private final Measurement measurement;
    private final Smoother smoother;
    private final ChannelSmoother channel;
    private final NoiseLevel noise;
    private final PilotLock lock;
    private final Predictor predictor;
    private final Detectors detectors;
    private final BlindStart blindStart;
    private final Aliases aliases;
    private final int delaySteps;
    private final int longestStretch;
    private final double[] phases;
    /** The part of the latest steps whose decisions were in doubt. */
    private double poor;

    private boolean scores;
    private boolean inDoubt;
    /** Whether the last step that was finished was lost. */
    private boolean lost;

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
        walk = new Walk(space, walking, maxOffsetRad);
        window = new Window(space, delaySteps + NoiseLevel.reach(space), channelModel.isFollowed());
        measurement = new Measurement(space);
        smoother = new Smoother(space, walk, white, window, measurement);
        channel = new ChannelSmoother(space, channelModel, window, measurement);
        noise = new NoiseLevel(space, window, measurement);
        lock = new PilotLock(space, walk, window, channel, noise, new PilotFit(space, white, measurement));
        predictor = new Predictor(space, walk, white, window, channel, new PilotFit(space, white, measurement));
        double reachRad = REACH * space.marginRad();
        int most = Math.min(
                (int) (reachRad * reachRad / walk.step.spreadRad2), MAX_STRETCH_VECTORS / space.width / space.width);
        longestStretch = Math.max(1, most < WHOLE_TILE - 1 ? most : (most + 1) / WHOLE_TILE * WHOLE_TILE);
        detectors = new Detectors(space, walking, 0.5 * longestStretch + 1, detector);
        blindStart = new BlindStart(space, walk, window);
        aliases = new Aliases(space, walk, window, noise);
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
        if (wanted != scores) {
            scores = wanted;
            detectors.score(wanted);
        }
    }

    /** Room for the next step's vectors. */
    public Vectors next() {
        return window.at(window.end).vectors;
    }

    /** Takes the step that was written to {@link #next}. */
    public void push(Sink sink) {
        window.at(window.end++).open();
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
        startOver();
    }

    private void startOver() {
        window.frontier = 0;
        walk.start(window.at(0).past, window.at(0).course);
        channel.restart();
        noise.restart();
        predictor.restart();
        aliases.restart();
        poor = 0;
        inDoubt = false;
    }

    private void process(long detected, long finished, Sink sink) {
        if (window.frontier == 0) {
            start(detected);
        }
        creep(detected, true);
        do {
            for (int round = 0; round(round); round++) {}
        } while (forgetSuspects());
        for (long n = window.first; n < finished; n++) {
            Step step = window.at(n);
            double level = noise.around(n);
            lost = step.slipped || channel.fails(step) || noise.isLost(n, Math.max(level, step.level), lost);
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

    private void start(long limit) {
        int steps = blindStart.stepsToTry(limit);
        for (int guess = 0; steps > 0 && blindStart.begin(guess, steps); guess++) {
            detectors.score(true);
            creep(steps, false);
            detectors.score(scores);
            blindStart.judge(guess, steps);
            startOver();
        }
    }

    /** The first time through, a stretch at a time. */
    private void creep(long limit, boolean rough) {
        while (window.frontier < limit) {
            checkPilots();
            long first = window.frontier;
            long end = window.at(first).hasPilots ? first + 1 : Math.min(first + stretch(), limit);
            end = Math.min(end, window.nextPilots(first + 1));
            predictor.predict(end, noise.ofPilots());
            double spreadRad2 = detectors.assume(predictor.inverted);
            double level = noise.around(first);
            for (long n = first; n < end; n++) {
                Step step = window.at(n);
                step.vectors.hasPilotsAhead = window.nextPilots(first) < window.end;
                step.level = level;
                step.pilotLevel = noise.ofPilots();
                step.slipped = lock.isBroken() || channel.isMissing();
                channel.predict(step);
                for (int group = 0; group < step.scouts(); group++) {
                    detectors.add(step, step.groups[group], SURE_NATS, step.phases, rough && poor < POOR);
                }
            }
            detectors.flush();
            inDoubt = level > RESIZED * noise.ofPilots();
            while (window.frontier < end) {
                takeIn(window.at(window.frontier), spreadRad2);
                if (window.frontier < end) {
                    predictor.follow();
                }
            }
        }
    }

    /** A step that turns out noisier than it was detected for must not pull the phases away, and is detected again later. */
    private void takeIn(Step step, double spreadRad2) {
        double assumed = step.level;
        if (inDoubt) {
            step.level = Math.max(assumed, noise.around(window.frontier));
        }
        measureFirst(step, spreadRad2);
        double level = step.level;
        double misfit = step.misfit;
        boolean isBad = step.numbers > 0 && misfit > RESIZED * step.misfitLimit;
        if (isBad) {
            step.level *= misfit / step.numbers;
            measureFirst(step, spreadRad2);
            inDoubt = true;
        }
        poor += ((step.trust < DOUBTFUL_TRUST ? 1 : 0) - poor) / POOR_MEMORY_STEPS;
        smoother.advance();
        channel.pass(window.frontier - 1);
        if (isBad) {
            // One bad step alone must not raise its neighbours' noise.
            step.level = level;
            step.misfit = Math.min(misfit, 2 * step.misfitLimit);
        }
        if (isBad || level > RESIZED * assumed) {
            step.forgetDecisions();
        }
    }

    private void measureFirst(Step step, double spreadRad2) {
        for (Step.Group group : step.groups) {
            smoother.measure(step, group, step.phases, spreadRad2, true);
            inDoubt |= group.change > CHANGED;
        }
        smoother.filter();
    }

    /** Short while the offsets are unknown, and where a fast walk is hard to follow with no pilots ahead. */
    private int stretch() {
        if (inDoubt && !predictor.isAimed()) {
            return Math.ceilDiv(longestStretch, 2 * WHOLE_TILE);
        }
        int age = window.at(window.frontier).course.age;
        return predictor.isAimed() ? longestStretch : Math.min(longestStretch, 1 + age / 8);
    }

    private void checkPilots() {
        boolean starts = window.frontier == 0 || channel.isMissing();
        if (window.frontier > 0 && !window.at(window.frontier).hasPilots) {
            return;
        }
        if (channel.isMissing()) {
            channel.seed(walk);
        }
        if (starts || !(lock.accepts() || acceptsWithoutDecisions())) {
            lock.acquire();
        }
        aliases.judge(lock.fitsAtFrontier() && !window.at(window.frontier).restarts);
    }

    /** Pilots that were foreseen, and now do not fit, show that wrong decisions have led the filter astray. */
    private boolean acceptsWithoutDecisions() {
        if (predictor.foreseenFrom() < 0) {
            return false;
        }
        for (long n = Math.max(predictor.foreseenFrom(), window.first); n < window.frontier; n++) {
            forget(n);
        }
        smoother.smooth();
        return lock.accepts();
    }

    /** Once more through all steps in hand. Tells whether anything has changed. */
    private boolean round(int round) {
        smoother.smooth();
        // A step's level depends on its neighbours, so the revisits lag behind the reviews.
        long lastNews = Long.MIN_VALUE;
        for (long n = window.first; n < window.frontier + noise.reach; n++) {
            lastNews = n < window.frontier && smoother.review(n) ? n : lastNews;
            long lagging = n - noise.reach;
            if (lagging >= window.first && lastNews >= lagging - noise.reach) {
                boolean hasNews = smoother.takeNews(lagging);
                if (round < MAX_ROUNDS) {
                    revisit(lagging, hasNews, round == 0);
                }
            }
        }
        detectors.flush();
        boolean changed = false;
        boolean channelChanges = channel.isOn && round < MAX_ROUNDS && (round == 0 || anyDecisionChanged());
        if (channelChanges) {
            channel.smooth();
        }
        for (long n = window.first; n < window.frontier && round < MAX_ROUNDS; n++) {
            changed |= remeasure(n, channelChanges);
        }
        return changed;
    }

    /**
     * A run of wrong decisions can hold the phases where they fit it, and then shows only as a little more noise. Without it,
     * the phases come from the sound steps on both sides. Each step gets that chance once.
     */
    private boolean forgetSuspects() {
        boolean any = false;
        for (long n = window.first; n < window.frontier; n++) {
            Step step = window.at(n);
            if (step.level > RESIZED * noise.floor(n)
                    && step.vectors.hasPilotsAhead
                    && !step.retried
                    && !step.slipped) {
                step.retried = true;
                step.level = noise.floor(n);
                forget(n);
                any = true;
            }
        }
        return any;
    }

    /** Leaves a step with what its pilots tell. */
    private void forget(long n) {
        Step step = window.at(n);
        step.forgetDecisions();
        for (Step.Group group : step.groups) {
            smoother.measure(step, group, step.phases, 0, false);
        }
        smoother.gather(n);
    }

    private boolean anyDecisionChanged() {
        double change = 0;
        for (long n = window.first; n < window.frontier; n++) {
            for (Step.Group group : window.at(n).groups) {
                change += group.change;
            }
        }
        return change > CHANNEL_CHANGED * (window.frontier - window.first) * space.width;
    }

    /** Queues the vectors that the news could change. */
    private void revisit(long n, boolean hasNews, boolean first) {
        Step step = window.at(n);
        double level = noise.around(n);
        boolean resized = level > RESIZED * step.level || step.level > RESIZED * level;
        step.level = resized ? level : step.level;
        boolean suspect = resized || step.misfit - step.numbers > SUSPECT * (step.misfitLimit - step.numbers);
        for (int index = 0; index < step.groups.length && (hasNews || resized); index++) {
            Step.Group group = step.groups[index];
            double gap = PhaseSpace.largestGap(step.phases, group.measuredAt);
            // Both ends may have moved, and the term that a linear model drops must stay well below the noise.
            group.isStale = resized || 16 * gap * gap * gap * gap * step.snr > step.level;
            double least = step.vectors.leastSureness(group.members);
            if (least == Double.POSITIVE_INFINITY || (least > SURE_NATS && !suspect)) {
                continue;
            }
            double spreadRad2 = detectors.assume(smoother.leaveOut(step, index, phases));
            // The change in Hx and in its uncertainty, over the noise of a real number.
            double moved = group.measured.distance(group.assumed, phases) / group.members.length
                    + Math.max(group.assumedSpreadRad2 - RESIZED * spreadRad2, 0)
                            * 2
                            * space.antennas
                            * step.snr
                            / step.level;
            boolean close = !first && least < CLOSE_NATS && least != Vectors.UNDECIDED;
            if (resized || (suspect && moved > MOVED)) {
                detectors.add(step, group, Double.POSITIVE_INFINITY, phases, !close);
            } else if (least == Vectors.UNDECIDED || channel.isOn) {
                detectors.add(step, group, SURE_NATS, phases, !close);
            } else if (moved > MOVED || (close && group.isRough)) {
                double reach = CLOSE_NATS + SWAY * Math.sqrt(Math.max(moved, 0));
                detectors.add(step, group, Math.min(reach, SURE_NATS), phases, !close);
            }
        }
    }

    /** Measures again where the beliefs have changed, or the phases have moved too far for a linear model. */
    private boolean remeasure(long n, boolean all) {
        Step step = window.at(n);
        boolean any = false;
        for (Step.Group group : step.groups) {
            if (group.change > CHANGED * group.members.length) {
                smoother.measure(step, group, group.assumed, group.assumedSpreadRad2, false);
                any = true;
            } else if (all || group.isStale) {
                double gap = PhaseSpace.largestGap(step.phases, group.measuredAt);
                smoother.measure(step, group, step.phases, REFITTED * gap * gap, false);
                any = true;
            }
        }
        if (any) {
            smoother.gather(n);
        }
        return any;
    }
}
