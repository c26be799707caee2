package org.pnmimo.track.loop;

import java.util.Arrays;
import org.pnmimo.fit.Phasor;

/**
 * Finds the phases and frequency offsets that fit several steps' pilots best, from anywhere round the circle. Given the
 * others, an oscillator's phase and offset are the peak of a periodogram. So it takes each in turn, from several starts.
 */
final class PilotSearch {
    private static final int STARTS = 8;
    private static final int SWEEPS = 8;
    private static final int MAX_VECTORS = 96;
    private static final int MAX_PATHS = 1 << 16;
    /** The periodogram's spacing, as a turn over all the pilots. */
    private static final double GRID_RAD = 0.7;
    /** A larger offset must be this much better, as the pilots cannot tell offsets a whole turn apart. */
    private static final double BETTER = 1.05;

    // Moves of a whole end, beside those of one state.
    private static final int ALL_TRANSMITTERS = -1;
    private static final int ALL_RECEIVERS = -2;

    private final PhaseSpace space;
    private final Walk walk;
    private final Window window;
    private final Turns turns;
    /** For each pilot vector, each path's part of y under the phases in hand, and what they leave of y. */
    private final double[][] parts;

    private final double[][] residuals;
    private final int[] stepOf;
    private final double[] sums;
    private final double[] phasor = new double[2];
    private final double[] state;
    private final double[] turnsRad;
    private final double[] offsetsRad;
    private long[] steps = new long[0];
    private int stepCount;
    private int count;
    private double peakRe;
    private double peakIm;

    PilotSearch(PhaseSpace space, Walk walk, Window window, int maxSteps) {
        this.space = space;
        this.walk = walk;
        this.window = window;
        turns = new Turns(space);
        int vectors = Math.clamp(MAX_PATHS / (space.antennas * space.streams), maxSteps, MAX_VECTORS);
        parts = new double[vectors][2 * space.antennas * space.streams];
        residuals = new double[vectors][2 * space.antennas];
        stepOf = new int[vectors];
        sums = new double[2 * maxSteps];
        state = space.newState();
        turnsRad = space.newState();
        offsetsRad = space.newState();
    }

    /**
     * Writes the course at the frontier that fits these steps' pilots best.
     *
     * @param held the course in hand
     * @param free whether the offsets are sought too, or stay as they are
     */
    void run(long[] pilotSteps, int pilotCount, Course held, boolean free, Course found) {
        steps = pilotSteps;
        stepCount = pilotCount;
        double least = Double.POSITIVE_INFINITY;
        found.set(held);
        for (int start = 0; start < STARTS; start++) {
            for (int k = 0; k < state.length; k++) {
                boolean sought = k < space.oscillators && walk.moves(k);
                turnsRad[k] = sought ? scatter(start * (1 + window.frontier % 61), k) : 0;
                offsetsRad[k] = sought && free ? 0 : held.drift[k];
            }
            load(held);
            // One antenna alone sees each stream at a single offset, whatever the other antennas' are.
            int antenna = start % 2 == 1 ? start / 2 % space.antennas : -1;
            for (int sweep = 0; sweep < SWEEPS; sweep++) {
                for (int move = ALL_RECEIVERS; move < space.oscillators; move++) {
                    boolean alone = sweep < 2 && antenna >= 0;
                    if (!alone || (move >= 0 && space.transmits(move))) {
                        improve(move, alone ? antenna : -1, free ? 2 * walk.maxOffsetRad : 0, sweep);
                    }
                }
            }
            double left = residualEnergy();
            if (BETTER * left < least) {
                least = left;
                keep(held, found);
            }
        }
    }

    /** A fixed sequence that fills the circle evenly, and starts at 0. */
    static double scatter(long attempt, int state) {
        return wrapped(2 * Math.PI * attempt * Math.sqrt(2 + 3.1 * state));
    }

    private static double wrapped(double rad) {
        return rad - 2 * Math.PI * Math.rint(rad / (2 * Math.PI));
    }

    private void keep(Course held, Course found) {
        for (int k = 0; k < state.length; k++) {
            turnsRad[k] = wrapped(turnsRad[k]);
        }
        walk.dropUnobservable(turnsRad);
        walk.dropUnobservable(offsetsRad);
        for (int k = 0; k < state.length; k++) {
            found.at[k] = held.at[k] + turnsRad[k];
            found.drift[k] = offsetsRad[k];
        }
    }

    private void load(Course held) {
        count = 0;
        for (int step = 0; step < stepCount; step++) {
            Vectors vectors = window.at(steps[step]).vectors;
            for (int k = 0; k < state.length; k++) {
                state[k] = held.at[k] + turnsRad[k] + time(step) * offsetsRad[k];
            }
            turns.set(state);
            int every = PilotFit.stride(vectors, parts.length / stepCount);
            for (int vector = 0, seen = 0; vector < vectors.count; vector++) {
                if (vectors.hasPilot(vector) && seen++ % every == 0) {
                    stepOf[count] = step;
                    load(vectors, vector, parts[count], residuals[count++]);
                }
            }
        }
    }

    private void load(Vectors vectors, int vector, double[] part, double[] residual) {
        turns.turnChannel(vectors, vector, part, 0);
        System.arraycopy(vectors.received, vector * residual.length, residual, 0, residual.length);
        for (int r = 0, at = 0; r < residual.length; r += 2) {
            for (int k = 2 * vector * space.streams; k < 2 * (vector + 1) * space.streams; k += 2, at += 2) {
                double re = part[at] * vectors.points[k] - part[at + 1] * vectors.points[k + 1];
                part[at + 1] = part[at] * vectors.points[k + 1] + part[at + 1] * vectors.points[k];
                part[at] = re;
                residual[r] -= part[at];
                residual[r + 1] -= part[at + 1];
            }
        }
    }

    /** Makes the best such move, as one antenna or all of them see it. Later sweeps only refine the offset. */
    private void improve(int move, int antenna, double rangeRad, int sweep) {
        correlate(move, antenna);
        double spacingRad = GRID_RAD / Math.max(time(stepCount - 1) - time(0), 1);
        double offsetRad = 0;
        double highest = height(0);
        for (int i = 1; sweep < SWEEPS / 2 && i * spacingRad <= rangeRad; i++) {
            for (int sign = -1; sign <= 1; sign += 2) {
                double height = height(sign * i * spacingRad);
                // On the slope of a peak, any gain will do.
                if (height > (Math.abs(sign * i * spacingRad - offsetRad) < 1.5 * spacingRad ? 1 : BETTER) * highest) {
                    highest = height;
                    offsetRad = sign * i * spacingRad;
                }
            }
        }
        if (rangeRad > 0 && stepCount > 1) {
            double below = height(offsetRad - spacingRad);
            double above = height(offsetRad + spacingRad);
            double bend = 2 * highest - below - above;
            offsetRad += bend > 0 ? spacingRad * Math.clamp((above - below) / (2 * bend), -1, 1) : 0;
        }
        if (height(offsetRad) > 0) {
            apply(move, StrictMath.atan2(peakIm, peakRe), offsetRad);
        }
    }

    /** For each step, Σ conj(p)·(residual + p), where p is the part of y that the move turns. */
    private void correlate(int move, int antenna) {
        Arrays.fill(sums, 0);
        for (int i = 0; i < count; i++) {
            for (int r = Math.max(antenna, 0); r < (antenna < 0 ? space.antennas : antenna + 1); r++) {
                double re = 0;
                double im = 0;
                for (int k = 0; k < space.streams; k++) {
                    if (turnsPath(move, r, k)) {
                        re += parts[i][2 * (r * space.streams + k)];
                        im += parts[i][2 * (r * space.streams + k) + 1];
                    }
                }
                sums[2 * stepOf[i]] += re * (residuals[i][2 * r] + re) + im * (residuals[i][2 * r + 1] + im);
                sums[2 * stepOf[i] + 1] += re * residuals[i][2 * r + 1] - im * residuals[i][2 * r];
            }
        }
    }

    /** The periodogram at an offset. */
    private double height(double offsetRad) {
        peakRe = 0;
        peakIm = 0;
        for (int step = 0; step < stepCount; step++) {
            Phasor.set(offsetRad * time(step), phasor, 0);
            peakRe += sums[2 * step] * phasor[0] + sums[2 * step + 1] * phasor[1];
            peakIm += sums[2 * step + 1] * phasor[0] - sums[2 * step] * phasor[1];
        }
        return Math.sqrt(peakRe * peakRe + peakIm * peakIm);
    }

    private void apply(int move, double turnRad, double offsetRad) {
        for (int k = 0; k < space.oscillators; k++) {
            turnsRad[k] += turnsState(move, k) ? turnRad : 0;
            offsetsRad[k] += turnsState(move, k) ? offsetRad : 0;
        }
        for (int i = 0; i < count; i++) {
            Phasor.set(turnRad + offsetRad * time(stepOf[i]), phasor, 0);
            double[] part = parts[i];
            for (int r = 0, at = 0; r < space.antennas; r++) {
                for (int k = 0; k < space.streams; k++, at += 2) {
                    if (turnsPath(move, r, k)) {
                        double re = part[at] * phasor[0] - part[at + 1] * phasor[1];
                        double im = part[at] * phasor[1] + part[at + 1] * phasor[0];
                        residuals[i][2 * r] += part[at] - re;
                        residuals[i][2 * r + 1] += part[at + 1] - im;
                        part[at] = re;
                        part[at + 1] = im;
                    }
                }
            }
        }
    }

    private boolean turnsPath(int move, int antenna, int stream) {
        return turnsState(move, space.stateOf[stream]) || turnsState(move, space.stateOf[space.streams + antenna]);
    }

    private boolean turnsState(int move, int k) {
        return k >= 0 && (move >= 0 ? k == move : space.transmits(k) == (move == ALL_TRANSMITTERS)) && walk.moves(k);
    }

    private double residualEnergy() {
        double sum = 0;
        for (int i = 0; i < count; i++) {
            for (double part : residuals[i]) {
                sum += part * part;
            }
        }
        return sum;
    }

    private int time(int step) {
        return (int) (steps[step] - window.frontier);
    }
}
