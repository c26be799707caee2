package org.pnmimo.track.loop;

/** Takes new steps in, a short stretch at a time, with the phases that the past and the next pilots predict. */
final class Creep {
    /** The part of the angle to a decision boundary that the phases may wander over one stretch, in deviations. */
    private static final double REACH = 0.45;

    private static final int MAX_STRETCH_VECTORS = 32;
    private static final int WHOLE_TILE = 4;

    /** Where more of the steps than this are in doubt, the channel is so poor that predictions need their own Q too. */
    private static final double POOR = 0.3;

    private static final double DOUBTFUL_TRUST = 0.9;
    private static final int POOR_MEMORY_STEPS = 16;

    private final Walk walk;
    private final Window window;
    private final Smoother smoother;
    private final ChannelSmoother channel;
    private final NoiseLevel noise;
    private final PilotLock lock;
    private final Detectors detectors;
    private final Predictor predictor;
    private final BlindStart blindStart;
    private final Aliases aliases;
    private final int longestStretch;
    /** The part of the latest steps whose decisions were in doubt. */
    private double poor;

    private boolean inDoubt;
    /** Whether the frame has had a step that is not silent. */
    private boolean hasHeard;

    Creep(
            PhaseSpace space,
            Walk walk,
            Window window,
            Smoother smoother,
            ChannelSmoother channel,
            NoiseLevel noise,
            PilotLock lock,
            Detectors detectors,
            Predictor predictor) {
        this.walk = walk;
        this.window = window;
        this.smoother = smoother;
        this.channel = channel;
        this.noise = noise;
        this.lock = lock;
        this.detectors = detectors;
        this.predictor = predictor;
        blindStart = new BlindStart(space, walk, window);
        aliases = new Aliases(space, walk, window, noise);
        longestStretch = longestStretch(space, walk);
    }

    static int longestStretch(PhaseSpace space, Walk walk) {
        double reachRad = REACH * space.marginRad();
        int most = Math.min(
                (int) (reachRad * reachRad / walk.step.spreadRad2), MAX_STRETCH_VECTORS / space.width / space.width);
        return Math.max(1, most < WHOLE_TILE - 1 ? most : (most + 1) / WHOLE_TILE * WHOLE_TILE);
    }

    /** Goes back to the start of the frame. */
    void startOver() {
        window.frontier = 0;
        walk.start(window.at(0).past, window.at(0).course);
        channel.restart();
        noise.restart();
        predictor.restart();
        aliases.restart();
        poor = 0;
        inDoubt = false;
        hasHeard = false;
    }

    /** Moves the frontier to a step. */
    void upTo(long limit) {
        if (window.frontier == 0) {
            start(limit);
        }
        creep(limit, true);
    }

    private void start(long limit) {
        boolean scores = detectors.scores();
        int steps = blindStart.stepsToTry(limit);
        for (int guess = 0; steps > 0 && blindStart.begin(guess, steps); guess++) {
            detectors.score(true);
            creep(steps, false);
            detectors.score(scores);
            blindStart.judge(guess, steps);
            startOver();
        }
    }

    private void creep(long limit, boolean rough) {
        while (window.frontier < limit) {
            checkPilots();
            long first = window.frontier;
            long end = window.at(first).hasPilots || !hasHeard ? first + 1 : Math.min(first + stretch(), limit);
            long nextPilots = window.nextPilots(first + 1);
            boolean hasPilotsAhead = window.at(first).hasPilots || nextPilots < window.end;
            end = Math.min(end, nextPilots);
            predictor.predict(end, noise.ofPilots());
            double spreadRad2 = detectors.assume(predictor.inverted);
            double level = noise.around(first);
            for (long n = first; n < end; n++) {
                Step step = window.at(n);
                step.vectors.hasPilotsAhead = hasPilotsAhead;
                step.level = level;
                step.pilotLevel = noise.ofPilots();
                step.slipped = lock.isBroken() || channel.isMissing();
                channel.predict(step);
                for (int group = 0; group < step.scouts(); group++) {
                    detectors.add(step, step.groups[group], Loop.SURE_NATS, step.phases, rough && poor < POOR);
                }
            }
            detectors.flush();
            inDoubt = level > Rounds.RESIZED * noise.ofPilots();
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
        boolean isBad = step.numbers > 0 && misfit > Rounds.RESIZED * step.misfitLimit;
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
        if (isBad || level > Rounds.RESIZED * assumed) {
            step.forgetDecisions();
        }
    }

    private void measureFirst(Step step, double spreadRad2) {
        for (Step.Group group : step.groups) {
            smoother.measure(step, group, step.phases, spreadRad2, true);
            inDoubt |= group.change > Rounds.CHANGED;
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
        Step step = window.at(window.frontier);
        boolean isFirstHeard = !hasHeard && !step.vectors.isSilent;
        if (!isFirstHeard && !step.hasPilots) {
            return;
        }
        // After a silent start, the offsets would seem known from a path that nobody saw.
        if (isFirstHeard && window.frontier > 0) {
            walk.start(step.past, step.course);
            predictor.restart();
            step.restarts = true;
        }
        hasHeard = true;
        boolean starts = isFirstHeard || channel.isMissing();
        if (channel.isMissing()) {
            channel.seed(walk);
        }
        if (starts || !(lock.accepts() || acceptsWithoutDecisions())) {
            lock.acquire();
        }
        aliases.judge(lock.fitsAtFrontier() && !step.restarts);
    }

    /** Pilots that were foreseen, and now do not fit, show that wrong decisions have led the filter astray. */
    private boolean acceptsWithoutDecisions() {
        if (predictor.foreseenFrom() < 0) {
            return false;
        }
        for (long n = Math.max(predictor.foreseenFrom(), window.first); n < window.frontier; n++) {
            smoother.forget(n);
        }
        smoother.smooth();
        return lock.accepts();
    }
}
