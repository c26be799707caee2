package org.pnmimo.track.loop;

import java.util.Arrays;
import org.pnmimo.model.Link;

/**
 * How the states move: a random walk of variance w a step, on top of an unknown frequency offset of variance f.
 *
 * <p>The offset needs no state of its own, which would make a step four times the work. All that a path from a known
 * origin tells of it is the last point. So after n steps, a path that lies δ from the course makes its next step r·δ
 * longer than the course's, with the variance w·(1 + r), where r = f / (w + n·f).
 */
public final class Walk {
    /** The offsets are those of about this many steps, so that they may change over a long stream. */
    private static final int MEMORY_STEPS = 4096;

    private static final double KNOWN_RAD2 = 1e-12;
    /** A sampling clock that is 40 ppm off turns subcarrier 1 by this much in a symbol and a quarter. */
    private static final double CLOCK_RAD = 2 * Math.PI * 1.25 * 40e-6;
    /** More than this at the band's edge could not be caught. */
    private static final double LARGEST_CLOCK_RAD = 0.1;

    private static final double CLOCK_WALK = 1e-4;
    /** An origin that was estimated is not exact. This much room, over the squared age, lets the path get over that. */
    private static final double ORIGIN_ROOM = 16;
    /** Keeps the variance of the direction that cannot be observed at about ten steps' worth. */
    private static final double PIN_WEIGHT = 0.01;

    final Jitter step;
    final double maxOffsetRad;
    private final double[] walkRad2;
    private final double[] offsetRad2;
    /** The part of each state's step that it makes on its own. */
    private final double[] ownRad2;
    /** Turning all transmit phases one way and all receive phases the other changes nothing. This row measures it. */
    private final double[] pin;

    private final boolean[] leads;
    private final double[] scale;
    private final double[] shift;
    private final double[] blursRad2;

    /** The link's Q is the covariance of a step. */
    public Walk(PhaseSpace space, Link steps, double maxOffsetRad) {
        this.maxOffsetRad = maxOffsetRad;
        step = new Jitter(space, steps);
        walkRad2 = step.variancesRad2.clone();
        ownRad2 = step.isIndependent() ? walkRad2.clone() : space.newState();
        offsetRad2 = Arrays.stream(walkRad2)
                .map(variance -> variance > 0 ? maxOffsetRad * maxOffsetRad / 3 : 0)
                .toArray();
        if (space.levers.length > 0) {
            int clock = space.oscillators;
            double edgeRad = Math.min(CLOCK_RAD * space.outermostBin, LARGEST_CLOCK_RAD);
            offsetRad2[clock] = edgeRad * edgeRad;
            walkRad2[clock] = CLOCK_WALK * offsetRad2[clock];
            ownRad2[clock] = walkRad2[clock];
        }
        pin = pinning(space);
        boolean transmitters = space.oscillators > 0 && space.transmits(0) && moves(0);
        leads = new boolean[space.oscillators];
        for (int k = 0; k < leads.length; k++) {
            leads[k] = moves(k) && space.transmits(k) == transmitters;
        }
        scale = space.newState();
        shift = space.newState();
        blursRad2 = space.newState();
    }

    /** Carries knowledge of a later step back to an earlier one. */
    public void backwards(Quadratic knowledge, Course earlier, Course later, int steps) {
        describe(earlier, later, steps);
        knowledge.blurEach(blursRad2);
        step.blurTogether(knowledge, steps);
        knowledge.substitute(scale, shift);
    }

    /** The variance of a state at a frame's first step, which is one step away from phases of 0. */
    public double firstRad2(int state) {
        return walkRad2[state] + offsetRad2[state];
    }

    public boolean moves(int state) {
        return walkRad2[state] > 0;
    }

    /** Carries knowledge of an earlier step to a later one. */
    void forwards(Quadratic knowledge, Course earlier, Course later, int steps) {
        describe(earlier, later, steps);
        for (int k = 0; k < scale.length; k++) {
            scale[k] = 1 / scale[k];
            shift[k] *= -scale[k];
        }
        knowledge.substitute(scale, shift);
        knowledge.blurEach(blursRad2);
        step.blurTogether(knowledge, steps);
        if (pin.length > 0) {
            knowledge.addSquares(pin, 1, PIN_WEIGHT);
        }
    }

    /** What is known of a frame's first step. */
    void start(Quadratic knowledge, Course course) {
        Arrays.fill(shift, 0);
        course.set(shift, shift, 1, 0);
        knowledge.clear();
        for (int k = 0; k < scale.length; k++) {
            knowledge.addNormal(k, 0, firstRad2(k) + KNOWN_RAD2);
        }
    }

    /** Knows only that the states lie around the course, those that walk with this variance. */
    void restart(Quadratic knowledge, double varianceRad2) {
        knowledge.clear();
        for (int k = 0; k < scale.length; k++) {
            knowledge.addNormal(k, 0, (moves(k) ? varianceRad2 : 0) + KNOWN_RAD2);
        }
    }

    /** Sets a later course to where a path leads that lies {@code away} from an earlier one. The two may be one. */
    void extrapolate(Course earlier, double[] away, int steps, Course later) {
        for (int k = 0; k < scale.length; k++) {
            double drift = earlier.drift[k] + rate(k, earlier.age) * away[k];
            later.at[k] = earlier.at[k] + away[k] + steps * drift;
            later.drift[k] = drift;
        }
        later.age = Math.min(earlier.age + steps, MEMORY_STEPS);
        later.originRad2 = earlier.originRad2;
    }

    /** Completes the next step's course, whose {@link Course#at} is set. */
    void carryOn(Course earlier, Course next) {
        next.age = Math.min(earlier.age + 1, MEMORY_STEPS);
        next.originRad2 = earlier.originRad2;
        for (int k = 0; k < scale.length; k++) {
            next.at[k] = moves(k) ? next.at[k] : 0;
            next.drift[k] = earlier.drift[k] + rate(k, next.age) * (next.at[k] - earlier.at[k] - earlier.drift[k]);
        }
    }

    /** Turns every path alike: at the transmitters if they walk, and else at the receivers. */
    void turnAll(double[] state, double rad) {
        for (int k = 0; k < leads.length; k++) {
            state[k] += leads[k] ? rad : 0;
        }
    }

    /** Takes out of a move of the states the part that changes no path's phase. */
    void dropUnobservable(double[] move) {
        double along = 0;
        double unit = 0;
        for (int k = 0; k < pin.length - 1; k++) {
            along += pin[k] * move[k];
            unit += Math.abs(pin[k]);
        }
        for (int k = 0; k < pin.length - 1; k++) {
            move[k] -= Math.signum(pin[k]) * along / unit;
        }
    }

    /** The later states are scale ⊙ the earlier ones + shift + a blur. */
    private void describe(Course earlier, Course later, int steps) {
        double room = ORIGIN_ROOM * earlier.originRad2 * steps / ((double) earlier.age * (earlier.age + steps));
        for (int k = 0; k < scale.length; k++) {
            double growth = steps * rate(k, earlier.age);
            scale[k] = 1 + growth;
            shift[k] = earlier.at[k] - later.at[k] + steps * earlier.drift[k];
            blursRad2[k] = moves(k) ? steps * (ownRad2[k] + walkRad2[k] * growth) + room : 0;
        }
    }

    private double rate(int k, int age) {
        return offsetRad2[k] == 0 ? 0 : offsetRad2[k] / (walkRad2[k] + age * offsetRad2[k]);
    }

    /** The combination of states whose steps have variance 1, and are independent of all that can be observed. */
    private double[] pinning(PhaseSpace space) {
        if (Arrays.stream(space.stateOf).anyMatch(state -> state < 0 || !moves(state))) {
            return new double[0];
        }
        double norm = Math.sqrt(Arrays.stream(walkRad2, 0, space.oscillators)
                .map(variance -> 1 / variance)
                .sum());
        double[] row = new double[space.states + 1];
        Arrays.setAll(row, k -> k < space.oscillators ? (space.transmits(k) ? 1 : -1) / walkRad2[k] / norm : 0);
        return row;
    }
}
