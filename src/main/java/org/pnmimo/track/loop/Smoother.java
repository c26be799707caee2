package org.pnmimo.track.loop;

import org.pnmimo.fit.ChiSquare;
import org.pnmimo.fit.Trust;

/**
 * Refits the phases: a Kalman filter over the steps in hand, forwards and backwards, in information form. A change is
 * passed on only as far as it makes a difference, so a round in which few decisions change costs little.
 */
final class Smoother {
    /** More of a group's vectors would lower the noise that the phases add by under 0.05 dB. */
    private static final int MEASURED_PER_GROUP = 24;

    /**
     * First LLRs are too sure, since they rest on phases that earlier decisions gave. But where no pilots follow, decisions
     * are all that holds the phases, and are believed that much more instead.
     */
    private static final double WARY = 0.5;
    /** An antenna is deaf if its signal is 30 dB below the best one's, and 6 dB below its noise. */
    private static final double DEAF_SHARE = 1e-3;

    private static final double DEAF_CURVATURE = 0.5;

    private final PhaseSpace space;
    private final Walk walk;
    private final Jitter white;
    private final Window window;
    private final Measurement measurement;
    private final Quadratic others;
    private final Quadratic work;
    private final double[] away;
    // For each slot of the window: whether its knowledge has yet to be passed on, or to be looked at.
    private final boolean[] forwardsDue;
    private final boolean[] backwardsDue;
    private final boolean[] hasNews;

    Smoother(PhaseSpace space, Walk walk, Jitter white, Window window, Measurement measurement) {
        this.space = space;
        this.walk = walk;
        this.white = white;
        this.window = window;
        this.measurement = measurement;
        others = space.newQuadratic();
        work = space.newQuadratic();
        away = space.newState();
        forwardsDue = new boolean[window.slots()];
        backwardsDue = new boolean[window.slots()];
        hasNews = new boolean[window.slots()];
    }

    /**
     * Measures the phases by the group's pilots and decisions.
     *
     * @param spreadRad2 how far the phases may lie from the point
     * @param wary whether decisions in doubt count less. At first they must, or a run of wrong ones holds itself up
     */
    void measure(Step step, Step.Group group, double[] point, double spreadRad2, boolean wary) {
        Vectors vectors = step.vectors;
        group.measured.clear();
        group.change = 0;
        group.isStale = false;
        System.arraycopy(point, 0, group.measuredAt, 0, point.length);
        measurement.around(point);
        int every = Math.ceilDiv(group.members.length, MEASURED_PER_GROUP);
        for (int i = 0; i < group.members.length; i++) {
            int vector = group.members[i];
            if (!counts(vectors, vector)) {
                continue;
            }
            double noise = Measurement.noise(vectors, vector, step.level, spreadRad2);
            if (i % every == 0 || (vectors.hasPilot(vector) && !vectors.isDecided(vector))) {
                double trust = wary && vectors.isDecided(vector)
                        ? Trust.of(vectors.sureness[vector] * (vectors.hasPilotsAhead ? WARY : 1 / WARY))
                        : 1;
                group.change += 1 - trust * trust;
                vectors.misfit[vector] =
                        measurement.addWarily(vectors, vector, noise, spreadRad2, trust * trust, group.measured);
            } else {
                vectors.misfit[vector] =
                        measurement.misfit(vectors, vector, noise + spreadRad2 * vectors.signal[vector]);
                group.measured.addConstant(Math.min(vectors.misfit[vector], measurement.gate(vectors, vector)));
            }
        }
        measurement.refer(group.measured, point, step.course);
    }

    /** Leaves a step with what its pilots tell. */
    void forget(long n) {
        Step step = window.at(n);
        step.forgetDecisions();
        for (Step.Group group : step.groups) {
            measure(step, group, step.phases, 0, false);
        }
        gather(n);
    }

    /** Sums up a step's measurements, and marks them as news. */
    void gather(long n) {
        Step step = window.at(n);
        step.evidence.set(step.groups[0].measured);
        for (int group = 1; group < step.groups.length; group++) {
            step.evidence.add(step.groups[group].measured, 1);
        }
        holdDeafAntennas(step.evidence);
        white.blur(step.evidence);
        int numbers = 0;
        double signal = 0;
        double noise = Double.MIN_NORMAL;
        double trust = 0;
        int decisions = 0;
        for (int vector = 0; vector < space.width; vector++) {
            if (counts(step.vectors, vector)) {
                numbers += step.vectors.numbers[vector];
                signal += step.vectors.signal[vector];
                noise += step.vectors.noiseAt(vector, 1);
            }
            if (step.vectors.hasData(vector) && step.vectors.isDecided(vector)) {
                trust += Trust.of(step.vectors.sureness[vector]);
                decisions++;
            }
        }
        if (numbers != step.numbers) {
            step.numbers = numbers;
            step.misfitLimit = ChiSquare.limit(numbers);
        }
        step.snr = signal / noise;
        step.trust = decisions == 0 ? Double.NaN : trust / decisions;
        int slot = window.slot(n);
        forwardsDue[slot] = true;
        backwardsDue[slot] = true;
        hasNews[slot] = true;
    }

    /** Finds the misfit of the step at the frontier. The least cost of its past must be 0. */
    void filter() {
        gather(window.frontier);
        Step step = window.at(window.frontier);
        work.setSum(step.past, step.evidence);
        step.misfit = work.minimise(away);
    }

    /** Takes in the step that has just been filtered, and moves on. The next one's past again has a least cost of 0. */
    void advance() {
        forwardsDue[window.slot(window.frontier)] = false;
        Step step = window.at(window.frontier);
        Step next = window.at(++window.frontier);
        step.place(away, step.phases);
        next.past.setSum(step.past, step.evidence);
        next.past.addConstant(-step.misfit);
        walk.forwards(next.past, step.course, next.course, 1);
        step.future.clear();
    }

    /** Passes the news on, both ways. */
    void smooth() {
        for (long n = window.first; n < window.frontier; n++) {
            Step step = window.at(n);
            Step next = window.at(n + 1);
            if (forwardsDue[window.slot(n)] && (n + 1 == window.frontier || !next.restarts)) {
                work.setSum(step.past, step.evidence);
                walk.forwards(work, step.course, next.course, 1);
                passOn(n + 1, next.past, forwardsDue);
            }
            forwardsDue[window.slot(n)] = false;
        }
        for (long n = window.frontier - 1; n > window.first; n--) {
            Step step = window.at(n);
            Step earlier = window.at(n - 1);
            if (backwardsDue[window.slot(n)] && !step.restarts) {
                work.setSum(step.future, step.evidence);
                walk.backwards(work, earlier.course, step.course, 1);
                passOn(n - 1, earlier.future, backwardsDue);
            }
            backwardsDue[window.slot(n)] = false;
        }
    }

    /** Estimates a step's phases and its misfit, and tells whether it has news. */
    boolean review(long n) {
        if (!hasNews[window.slot(n)]) {
            return false;
        }
        Step step = window.at(n);
        gatherOthers(step);
        work.setSum(others, step.groups[0].measured);
        for (int group = 1; group < step.groups.length; group++) {
            work.add(step.groups[group].measured, 1);
        }
        double without = others.minimise(away);
        step.misfit = Math.max(work.minimise(away) - without, 0);
        step.place(away, step.phases);
        return true;
    }

    /** Tells whether a step has had news, which from now on it has not. */
    boolean takeNews(long n) {
        boolean had = hasNews[window.slot(n)];
        hasNews[window.slot(n)] = false;
        return had;
    }

    /** Writes the phases that all but one group of a step give, and returns their inverted knowledge. */
    Quadratic leaveOut(Step step, int group, double[] phases) {
        gatherOthers(step);
        for (int other = 0; other < step.groups.length; other++) {
            if (other != group) {
                others.add(step.groups[other].measured, 1);
            }
        }
        others.invert(away);
        step.place(away, phases);
        return others;
    }

    /** The phase of an antenna that hears no signal would grow uncertain without end, and pass for phase noise on all paths. */
    private void holdDeafAntennas(Quadratic evidence) {
        double best = 0;
        for (int k = 0; k < space.oscillators; k++) {
            best = space.transmits(k) ? best : Math.max(best, evidence.curvature(k));
        }
        double deaf = Math.min(DEAF_SHARE * best, DEAF_CURVATURE * space.width);
        for (int k = 0; k < space.oscillators; k++) {
            if (!space.transmits(k) && evidence.curvature(k) < deaf) {
                evidence.addNormal(k, 0, 1 / best);
            }
        }
    }

    private static boolean counts(Vectors vectors, int vector) {
        return vectors.isDecided(vector) || vectors.hasPilot(vector);
    }

    private void passOn(long n, Quadratic held, boolean[] due) {
        Step step = window.at(n);
        for (int k = 0; k < away.length; k++) {
            away[k] = step.phases[k] - step.course.at[k];
        }
        if (due[window.slot(n)] || n == window.frontier || !work.agreesWith(held, away)) {
            held.set(work);
            due[window.slot(n)] = true;
            hasNews[window.slot(n)] = true;
        }
    }

    /** What all other steps tell of this one's phases, the white part included. */
    private void gatherOthers(Step step) {
        others.setSum(step.past, step.future);
        white.blur(others);
    }
}
