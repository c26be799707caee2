package org.pnmimo.track.loop;

import java.util.Arrays;
import org.pnmimo.fit.ChiSquare;
import org.pnmimo.model.NoiseCovariance;

/**
 * What a vector's residual tells of the states near a point s₀. With H turned by s₀, and B = [jH·diag(x), j·diag(Hx)],
 * Hx − y + B·(s − s₀) is noise, to which each doubt δ of x adds the direction Hδ.
 */
public final class Measurement {
    /** A residual of more than this many times the expected energy is that of a bad vector. */
    private static final double GATE = 4;
    /** Rounding, relative to the signal's energy. */
    private static final double LEAST_NOISE = 1e-10;

    private final PhaseSpace space;
    private final int states;
    private final int numbers;
    /** A row for each real number of y, column after column: its slope by each state, the residual, and then the doubts. */
    private final double[] columns;
    /** Where each phase's column starts. Phases that never move share a last one, which nothing reads. */
    private final int[] starts;

    private final Turns turns;
    /** x and y, as {@link Turns#unturn} gives them. */
    private final double[] seen;

    private final Doubts doubts;
    private final double[] shift;
    private final double[] noiseRoot;
    private final double[] gates;

    public Measurement(PhaseSpace space) {
        this.space = space;
        states = space.states;
        turns = new Turns(space);
        seen = new double[2 * space.size];
        doubts = new Doubts(space);
        int unused = states + 1 + doubts.moves.length;
        numbers = 2 * space.antennas;
        columns = new double[(unused + 1) * numbers];
        starts = Arrays.stream(space.stateOf)
                .map(state -> numbers * (state < 0 ? unused : state))
                .toArray();
        shift = space.newState();
        noiseRoot = space.link
                .noiseCovariance()
                .map(NoiseCovariance::normalisedRoot)
                .orElse(new double[0]);
        gates = new double[numbers + 1];
        Arrays.setAll(gates, live -> Math.max(GATE * live, 1.3 * ChiSquare.limit(live)));
    }

    /** Sets s₀. */
    public void around(double[] point) {
        turns.set(point);
    }

    /** Makes knowledge that is relative to a point relative to a course. */
    public void refer(Quadratic knowledge, double[] point, Course course) {
        for (int k = 0; k < states; k++) {
            shift[k] = course.at[k] - point[k];
        }
        knowledge.shift(shift);
    }

    /** The χ² of the residual at s₀, under noise of this variance. */
    public double misfit(Vectors vectors, int vector, double noise) {
        turns.unturn(vectors, vector, seen);
        doubts.count = 0;
        multiply(vectors, vector, seen, states);
        for (int i = 0; i < numbers; i++) {
            columns[states * numbers + i] -= seen[2 * space.streams + i];
        }
        whiten(states);
        return 2 * product(states, states) / noise;
    }

    /** The part of that χ² which lies in the span of H, and so is all that a detector suffers from. */
    double misfitInSpan(Vectors vectors, int vector, double noise) {
        turns.unturn(vectors, vector, seen);
        doubts.ofEverything();
        linearise(vectors, vector);
        whiten(states);
        double whole = product(states, states);
        deflate(states, noise);
        return 2 * (whole - product(states, states)) / noise;
    }

    public double at(int row, int column) {
        return columns[column * numbers + row];
    }

    /** Fills the rows for a decision that is taken for right. They are those of y itself, and not whitened. */
    public void linearisePlainly(Vectors vectors, int vector) {
        turns.unturn(vectors, vector, seen);
        doubts.count = 0;
        linearise(vectors, vector);
        turnRows(0);
    }

    /**
     * Adds what the vector tells of s − s₀, and returns the χ² of its residual at s₀.
     *
     * @param noise all that is not the phases' doing
     */
    public double add(Vectors vectors, int vector, double noise, Quadratic knowledge) {
        double misfit = 2 * prepare(vectors, vector, noise) / noise;
        knowledge.addSquares(columns, numbers, 2 / noise);
        return misfit;
    }

    /**
     * The same for a decision that may be wrong, or a vector that may be bad. Whatever part of it does not count still
     * adds its misfit to the cost, up to the gate.
     *
     * @param spreadRad2 how far the phases may lie from s₀
     */
    double addWarily(Vectors vectors, int vector, double noise, double spreadRad2, double weight, Quadratic knowledge) {
        double size = prepare(vectors, vector, noise);
        double moved = 0;
        for (int k = 0; k < states && (weight < 1 || 2 * size > gate(vectors, vector) * noise); k++) {
            moved += product(k, k);
        }
        // The spread counts twice, for it lies in few directions.
        double misfit = 2 * size / (noise + 2 * spreadRad2 * moved / space.antennas);
        double excess = misfit / gate(vectors, vector);
        double counted = excess > 1 ? weight / (excess * excess) : weight;
        knowledge.addConstant((1 - counted) * Math.min(misfit, gate(vectors, vector)));
        knowledge.addSquares(columns, numbers, counted * 2 / noise);
        return misfit;
    }

    /** The noise with the second-order terms that the rows drop, and room for their heavy tails. */
    static double noise(Vectors vectors, int vector, double level, double spreadRad2) {
        return vectors.noiseAt(vector, level) + (LEAST_NOISE + 4 * spreadRad2 * spreadRad2) * vectors.signal[vector];
    }

    /** The largest misfit of a vector that is not bad. */
    double gate(Vectors vectors, int vector) {
        return gates[vectors.numbers[vector]];
    }

    /** Fills the rows, makes their noise white, and returns the residual's energy. */
    private double prepare(Vectors vectors, int vector, double noise) {
        turns.unturn(vectors, vector, seen);
        doubts.of(vectors, vector, turns.phasors, seen);
        linearise(vectors, vector);
        whiten(0);
        deflate(0, noise);
        return product(states, states);
    }

    /** Shrinks the columns from this one on along each doubt, so that noise and doubts together are white. */
    private void deflate(int from, double noise) {
        int end = states + 1 + doubts.count;
        for (int doubt = states + 1; doubt < end; doubt++) {
            double root = Math.sqrt(1 + 2 * product(doubt, doubt) / noise);
            double shrink = 2 / (noise * root * (1 + root));
            for (int column = from; column < end; column = column == states ? doubt + 1 : column + 1) {
                double share = shrink * product(doubt, column);
                for (int i = 0; i < numbers; i++) {
                    columns[column * numbers + i] -= share * columns[doubt * numbers + i];
                }
            }
        }
    }

    /** Fills the rows of y turned back, which white noise does not mind. */
    private void linearise(Vectors vectors, int vector) {
        double[] h = vectors.channels;
        int streams = space.streams;
        Arrays.fill(columns, 0, states * numbers, 0);
        for (int r = 0, at = vector * numbers * streams; r < numbers; r += 2) {
            double sumRe = 0;
            double sumIm = 0;
            for (int k = 0; k < streams; k++, at += 2) {
                double re = h[at] * seen[2 * k] - h[at + 1] * seen[2 * k + 1];
                double im = h[at] * seen[2 * k + 1] + h[at + 1] * seen[2 * k];
                columns[starts[k] + r] -= im;
                columns[starts[k] + r + 1] += re;
                sumRe += re;
                sumIm += im;
            }
            columns[starts[streams + r / 2] + r] = -sumIm;
            columns[starts[streams + r / 2] + r + 1] = sumRe;
            if (space.levers.length > 0) {
                columns[space.oscillators * numbers + r] = -sumIm * space.levers[vector];
                columns[space.oscillators * numbers + r + 1] = sumRe * space.levers[vector];
            }
            columns[states * numbers + r] = sumRe - seen[2 * streams + r];
            columns[states * numbers + r + 1] = sumIm - seen[2 * streams + r + 1];
        }
        for (int doubt = 0; doubt < doubts.count; doubt++) {
            multiply(vectors, vector, doubts.moves[doubt], states + 1 + doubt);
        }
    }

    /** Writes Hx into a column. */
    private void multiply(Vectors vectors, int vector, double[] x, int column) {
        double[] h = vectors.channels;
        for (int r = 0, at = vector * numbers * space.streams; r < numbers; r += 2) {
            double re = 0;
            double im = 0;
            for (int i = 0; i < 2 * space.streams; i += 2, at += 2) {
                re += h[at] * x[i] - h[at + 1] * x[i + 1];
                im += h[at] * x[i + 1] + h[at + 1] * x[i];
            }
            columns[column * numbers + r] = re;
            columns[column * numbers + r + 1] = im;
        }
    }

    /** Turns the columns from this one on forwards again, to where the noise has its covariance. */
    private void turnRows(int from) {
        for (int r = 0; r < numbers; r += 2) {
            double cos = turns.phasors[2 * space.streams + r];
            double sin = turns.phasors[2 * space.streams + r + 1];
            for (int at = from * numbers + r; at < (states + 1 + doubts.count) * numbers; at += numbers) {
                double re = columns[at];
                columns[at] = re * cos - columns[at + 1] * sin;
                columns[at + 1] = re * sin + columns[at + 1] * cos;
            }
        }
    }

    private void whiten(int from) {
        if (noiseRoot.length == 0) {
            return;
        }
        turnRows(from);
        for (int r = 0; r < numbers; r += 2) {
            int at = r * space.antennas;
            double inverse = 1 / noiseRoot[at + r];
            for (int start = from * numbers; start <= (states + doubts.count) * numbers; start += numbers) {
                double re = columns[start + r];
                double im = columns[start + r + 1];
                for (int k = 0; k < r; k += 2) {
                    re -= noiseRoot[at + k] * columns[start + k] - noiseRoot[at + k + 1] * columns[start + k + 1];
                    im -= noiseRoot[at + k] * columns[start + k + 1] + noiseRoot[at + k + 1] * columns[start + k];
                }
                columns[start + r] = re * inverse;
                columns[start + r + 1] = im * inverse;
            }
        }
    }

    private double product(int a, int b) {
        double even = 0;
        double odd = 0;
        for (int i = 0; i < numbers; i += 2) {
            even += columns[a * numbers + i] * columns[b * numbers + i];
            odd += columns[a * numbers + i + 1] * columns[b * numbers + i + 1];
        }
        return even + odd;
    }
}
