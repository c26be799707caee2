package org.pnmimo.track.loop;

import java.util.Arrays;

/** Gives each step the H that all other steps tell. Where H is held, it does nothing. */
final class ChannelSmoother {
    /** A first H comes from about this many pilots for each stream. */
    private static final int SEED_PILOTS = 4;
    /** Those pilots will be counted again, and had no phases of their own. */
    private static final double SEED_WEIGHT = 0.25;

    private static final double LEAST_WEIGHT = 0.1;
    private static final double SEED_GRID_RAD = 0.1;
    private static final int MAX_SEED_TRIALS = 200;

    final boolean isOn;
    private final PhaseSpace space;
    private final Window window;
    private final ChannelFilter filter;
    private final Measurement measurement;
    private final boolean isGiven;
    /** For each slot of the window, the sums of the steps before. */
    private final double[][] past;

    private final double[] future;
    private final double[] both;
    private final double[] phases;

    ChannelSmoother(PhaseSpace space, ChannelFilter.Model model, Window window, Measurement measurement) {
        this.space = space;
        this.window = window;
        this.measurement = measurement;
        isOn = model.isFollowed();
        isGiven = model.isGiven();
        filter = new ChannelFilter(space, model);
        past = new double[isOn ? window.slots() : 0][];
        Arrays.setAll(past, _ -> filter.newSums());
        future = isOn ? filter.newSums() : new double[0];
        both = future.clone();
        phases = space.newState();
    }

    void restart() {
        if (isOn) {
            filter.start(before(0));
        }
    }

    /** Gives a step at or beyond the frontier the H that the past tells. */
    void predict(Step step) {
        if (isOn) {
            filter.correct(step.vectors, before(window.frontier));
        }
    }

    /** Passes over a step that the phases' filter has taken in. */
    void pass(long n) {
        if (isOn) {
            System.arraycopy(before(n), 0, before(n + 1), 0, future.length);
            pass(window.at(n), before(n + 1));
        }
    }

    void smooth() {
        if (!isOn) {
            return;
        }
        for (long n = window.first; n < window.frontier; n++) {
            pass(n);
        }
        Arrays.fill(future, 0);
        for (long n = window.frontier - 1; n >= window.first; n--) {
            double[] earlier = before(n);
            for (int i = 0; i < both.length; i++) {
                both[i] = earlier[i] + future[i];
            }
            filter.correct(window.at(n).vectors, both);
            pass(window.at(n), future);
        }
    }

    /** Whether the pilots have left H unknown on most of a step's subcarriers that carry data. */
    boolean fails(Step step) {
        int balance = 0;
        for (int vector = 0; vector < space.width && !isGiven; vector++) {
            balance += !step.vectors.hasData(vector) ? 0 : step.vectors.isDecided(vector) ? -1 : 1;
        }
        return balance > 0;
    }

    /** Whether H must still be found from the pilots. */
    boolean isMissing() {
        if (isGiven) {
            return false;
        }
        for (double sum : before(window.frontier)) {
            if (sum != 0) {
                return false;
            }
        }
        return true;
    }

    /**
     * Fits a first H to the next pilots, under each frequency offset in turn that all paths might share, and keeps the
     * best. H stays missing if that explains under half of their energy, as before a burst.
     */
    void seed(Walk walk) {
        long end = window.frontier;
        for (int pilots = 0; end < window.end && pilots < SEED_PILOTS * space.streams * space.width; end++) {
            for (int vector = 0; vector < space.width; vector++) {
                pilots += isPilot(window.at(end).vectors, vector) ? 1 : 0;
            }
        }
        double rangeRad = 2 * walk.maxOffsetRad;
        int trials = (int) Math.min(rangeRad * (end - window.frontier) / SEED_GRID_RAD, MAX_SEED_TRIALS);
        double bestRad = 0;
        double least = tryOffset(walk, 0, end);
        for (int trial = 1; trial <= 2 * trials; trial++) {
            double offsetRad = rangeRad * Math.ceilDiv(trial, 2) / (trial % 2 == 0 ? trials : -trials);
            double unexplained = tryOffset(walk, offsetRad, end);
            // Of offsets that the pilots cannot tell apart, the least comes first.
            if (unexplained < 0.99 * least) {
                least = unexplained;
                bestRad = offsetRad;
            }
        }
        double weight = tryOffset(walk, bestRad, end) < 0.5 ? SEED_WEIGHT : 0;
        double[] sums = before(window.frontier);
        for (int i = 0; i < sums.length; i++) {
            sums[i] = weight * both[i];
        }
    }

    /** Returns the part of the pilots' energy that their fit leaves. */
    private double tryOffset(Walk walk, double offsetRad, long end) {
        Arrays.fill(both, 0);
        for (long n = window.nextPilots(window.frontier); n < end; n = window.nextPilots(n + 1)) {
            filter.add(window.at(n).vectors, turned(walk, offsetRad * (n - window.frontier)), 1, both);
        }
        double left = 0;
        double energy = Double.MIN_NORMAL;
        for (long n = window.nextPilots(window.frontier); n < end; n = window.nextPilots(n + 1)) {
            Vectors vectors = window.at(n).vectors;
            filter.correct(vectors, both);
            measurement.around(turned(walk, offsetRad * (n - window.frontier)));
            for (int vector = 0; vector < space.width; vector++) {
                if (isPilot(vectors, vector)) {
                    left += measurement.misfit(vectors, vector, 2);
                    energy += space.antennas * vectors.receivedEnergy(vector);
                }
            }
        }
        return left / energy;
    }

    /** The frontier's course, with every path turned further. */
    private double[] turned(Walk walk, double rad) {
        System.arraycopy(window.at(window.frontier).course.at, 0, phases, 0, phases.length);
        walk.turnAll(phases, rad);
        return phases;
    }

    private static boolean isPilot(Vectors vectors, int vector) {
        return vectors.hasPilot(vector) && !vectors.hasData(vector);
    }

    /**
     * A step that may have slipped tells nothing of H. Wrong decisions tell less than they seem to, so all of a step's count
     * less where many are in doubt. The power is steep because LLRs under an H that was fitted to decisions are too sure.
     */
    private void pass(Step step, double[] sums) {
        double square = Double.isNaN(step.trust) ? 1 : step.trust * step.trust;
        double weight = step.slipped ? 0 : Math.max(square * square * square, LEAST_WEIGHT);
        filter.pass(step.vectors, step.phases, step.level / weight, sums);
    }

    private double[] before(long n) {
        return past[window.slot(n)];
    }
}
