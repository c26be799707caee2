package org.pnmimo.track.loop;

/** Detects the steps in hand again, each with what all others tell, wherever that could change a decision. */
final class Rounds {
    private static final int MAX_ROUNDS = 10;
    /** A move that changes Hx by this part of a real number's noise energy is worth detecting again. */
    private static final double MOVED = 0.02;
    /** So is a spread or a noise level that has changed by this factor. */
    static final double RESIZED = 1.25;
    /** A misfit that goes this part of the way from its mean to its limit casts doubt on sure decisions too. */
    private static final double SUSPECT = 0.7;
    /** The part of a group's decisions that must have changed for it to be measured again. */
    static final double CHANGED = 0.03;

    /** The same of all decisions, for H to be fitted again. */
    private static final double CHANNEL_CHANGED = 0.002;
    /** The spread that is left after a move, relative to its square. */
    private static final double REFITTED = 0.1;

    /** A decision that is less sure than this is worth a Q of its own. */
    private static final double CLOSE_NATS = 3;

    /** How far such a change of 1 may sway an LLR. */
    private static final double SWAY = 4;

    private final PhaseSpace space;
    private final Window window;
    private final Smoother smoother;
    private final ChannelSmoother channel;
    private final NoiseLevel noise;
    private final Detectors detectors;
    private final double[] phases;

    Rounds(
            PhaseSpace space,
            Window window,
            Smoother smoother,
            ChannelSmoother channel,
            NoiseLevel noise,
            Detectors detectors) {
        this.space = space;
        this.window = window;
        this.smoother = smoother;
        this.channel = channel;
        this.noise = noise;
        this.detectors = detectors;
        phases = space.newState();
    }

    void settle() {
        for (int round = 0; round(round); round++) {}
        if (forgetSuspects()) {
            for (int round = 0; round(round); round++) {}
        }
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
                smoother.forget(n);
                any = true;
            }
        }
        return any;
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
            if (least == Double.POSITIVE_INFINITY || (least > Loop.SURE_NATS && !suspect)) {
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
                detectors.add(step, group, Loop.SURE_NATS, phases, !close);
            } else if (moved > MOVED || (close && group.isRough)) {
                double reach = CLOSE_NATS + SWAY * Math.sqrt(Math.max(moved, 0));
                detectors.add(step, group, Math.min(reach, Loop.SURE_NATS), phases, !close);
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
