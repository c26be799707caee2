package org.pnmimo.track.loop;

/** Predicts the phases of a stretch of steps from the frontier on: from the past, and from the next pilots. */
final class Predictor {
    /** The knowledge of the stretch's less certain end, inverted. */
    Quadratic inverted;

    private final PhaseSpace space;
    private final Walk walk;
    private final Jitter white;
    private final Window window;
    private final ChannelSmoother channel;
    private final PilotFit pilots;
    private final Course pilotsCourse;
    private final Course course;
    private final Quadratic ahead;
    private final Quadratic atFirst;
    private final Quadratic atLast;
    private final double[] away;
    private final double[] origin;
    private final double[] first;
    private final double[] last;
    /** The step whose pilots were last fitted, and the frontier at the time; −1 if they did not fit. */
    private long aimedAt;

    private long aimedFrom;

    Predictor(PhaseSpace space, Walk walk, Jitter white, Window window, ChannelSmoother channel, PilotFit pilots) {
        this.space = space;
        this.walk = walk;
        this.white = white;
        this.window = window;
        this.channel = channel;
        this.pilots = pilots;
        pilotsCourse = new Course(space);
        course = new Course(space);
        ahead = space.newQuadratic();
        atFirst = space.newQuadratic();
        atLast = space.newQuadratic();
        inverted = atFirst;
        away = space.newState();
        origin = space.newState();
        first = space.newState();
        last = space.newState();
    }

    void restart() {
        aimedAt = -1;
        aimedFrom = -1;
    }

    /** The step from which the frontier's pilots were foreseen, without the decisions since; or −1. */
    long foreseenFrom() {
        return aimedAt == window.frontier ? aimedFrom : -1;
    }

    /** Whether pilots ahead help. */
    boolean isAimed() {
        return aimedFrom >= 0 && aimedAt >= window.frontier;
    }

    /** Sets the steps' phases up to {@code end}, and their courses up to and including it. No pilots may lie between. */
    void predict(long end, double pilotLevel) {
        long from = window.frontier;
        Step frontier = window.at(from);
        ahead.set(frontier.past);
        frontier.past.addConstant(-ahead.minimise(origin));
        aim(pilotLevel);
        int span = (int) (end - from - 1);
        double spreadRad2 = estimate(0, atFirst, first);
        inverted = span > 0 && estimate(span, atLast, last) > spreadRad2 ? atLast : atFirst;
        for (int i = 0; i <= span; i++) {
            Step step = window.at(from + i);
            for (int k = 0; k < first.length; k++) {
                step.phases[k] = i == 0 ? first[k] : first[k] + (last[k] - first[k]) * i / span;
            }
            Course next = window.at(from + i + 1).course;
            for (int k = 0; k < first.length; k++) {
                next.at[k] = step.phases[k] + step.course.drift[k];
            }
            walk.carryOn(step.course, next);
        }
    }

    /** Moves the frontier's phases to where the step before it has led, which makes their linear model more exact. */
    void follow() {
        Step last = window.at(window.frontier - 1);
        Step step = window.at(window.frontier);
        for (int k = 0; k < step.phases.length; k++) {
            step.phases[k] = last.phases[k] + last.course.drift[k];
        }
    }

    /** Fits the next pilots, once they are near enough that no whole turn can lie between. */
    private void aim(double pilotLevel) {
        long next = window.nextPilots(window.frontier);
        if (next == window.end || (next == aimedAt && next > window.frontier)) {
            return;
        }
        carry((int) (next - window.frontier), ahead, pilotsCourse);
        atLast.set(ahead);
        atLast.invert(away);
        if (space.spreadRad2(atLast) <= PilotLock.COHERENT_RAD2) {
            Step step = window.at(next);
            channel.predict(step);
            aimedFrom = pilots.fit(step.vectors, ahead, pilotsCourse, pilotLevel) ? window.frontier : -1;
            aimedAt = next;
        }
    }

    /** Writes the phases so many steps past the frontier, leaves their knowledge inverted, and returns its spread. */
    private double estimate(int steps, Quadratic knowledge, double[] phases) {
        carry(steps, knowledge, course);
        int distance = isAimed() ? (int) (aimedAt - window.frontier) - steps : -1;
        if (distance > 0) {
            ahead.set(pilots.ofWalk);
            walk.backwards(ahead, course, pilotsCourse, distance);
            knowledge.add(ahead, 1);
        }
        white.blur(knowledge);
        if (distance == 0) {
            knowledge.add(pilots.ofPhases, 1);
        }
        knowledge.invert(away);
        for (int k = 0; k < phases.length; k++) {
            phases[k] = course.at[k] + away[k];
        }
        return space.spreadRad2(knowledge);
    }

    private void carry(int steps, Quadratic knowledge, Course to) {
        Step frontier = window.at(window.frontier);
        knowledge.set(frontier.past);
        to.set(frontier.course);
        if (steps > 0) {
            walk.extrapolate(frontier.course, origin, steps, to);
            walk.forwards(knowledge, frontier.course, to, steps);
        }
    }
}
