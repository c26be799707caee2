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

    /** For each real number of y: its slope by each state, the residual, and then the doubts. */
    public final double[][] rows;

    private final PhaseSpace space;
    private final int states;
    /** The rows' column for the slopes of phases that never move, which nothing reads. */
    private final int unused;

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
        unused = states + 1 + doubts.moves.length;
        rows = new double[2 * space.antennas][unused + 1];
        shift = space.newState();
        noiseRoot = space.link
                .noiseCovariance()
                .map(NoiseCovariance::normalisedRoot)
                .orElse(new double[0]);
        gates = new double[rows.length + 1];
        Arrays.setAll(gates, numbers -> Math.max(GATE * numbers, 1.3 * ChiSquare.limit(numbers)));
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
        for (int r = 0; r < space.antennas; r++) {
            multiply(vectors, vector, r, seen, states);
            rows[2 * r][states] -= seen[2 * (space.streams + r)];
            rows[2 * r + 1][states] -= seen[2 * (space.streams + r) + 1];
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
        addRows(2 / noise, knowledge);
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
        addRows(counted * 2 / noise, knowledge);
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
                for (double[] row : rows) {
                    row[column] -= share * row[doubt];
                }
            }
        }
    }

    private void addRows(double precision, Quadratic knowledge) {
        for (double[] row : rows) {
            knowledge.addSquare(row, precision);
        }
    }

    /** Fills the rows of y turned back, which white noise does not mind. */
    private void linearise(Vectors vectors, int vector) {
        double[] h = vectors.channels;
        int streams = space.streams;
        for (int r = 0, at = 2 * vector * space.antennas * streams; r < space.antennas; r++) {
            double[] real = rows[2 * r];
            double[] imaginary = rows[2 * r + 1];
            for (int k = 0; k < states; k++) {
                real[k] = 0;
                imaginary[k] = 0;
            }
            double sumRe = 0;
            double sumIm = 0;
            for (int k = 0; k < streams; k++, at += 2) {
                double re = h[at] * seen[2 * k] - h[at + 1] * seen[2 * k + 1];
                double im = h[at] * seen[2 * k + 1] + h[at + 1] * seen[2 * k];
                real[column(k)] -= im;
                imaginary[column(k)] += re;
                sumRe += re;
                sumIm += im;
            }
            real[column(streams + r)] = -sumIm;
            imaginary[column(streams + r)] = sumRe;
            if (space.levers.length > 0) {
                real[space.oscillators] = -sumIm * space.levers[vector];
                imaginary[space.oscillators] = sumRe * space.levers[vector];
            }
            real[states] = sumRe - seen[2 * (streams + r)];
            imaginary[states] = sumIm - seen[2 * (streams + r) + 1];
            for (int doubt = 0; doubt < doubts.count; doubt++) {
                multiply(vectors, vector, r, doubts.moves[doubt], states + 1 + doubt);
            }
        }
    }

    private int column(int phase) {
        return space.stateOf[phase] < 0 ? unused : space.stateOf[phase];
    }

    /** Writes an antenna's entry of Hx into a column. */
    private void multiply(Vectors vectors, int vector, int antenna, double[] x, int column) {
        double[] h = vectors.channels;
        double re = 0;
        double im = 0;
        for (int i = 0, at = 2 * (vector * space.antennas + antenna) * space.streams; i < 2 * space.streams; i += 2) {
            re += h[at + i] * x[i] - h[at + i + 1] * x[i + 1];
            im += h[at + i] * x[i + 1] + h[at + i + 1] * x[i];
        }
        rows[2 * antenna][column] = re;
        rows[2 * antenna + 1][column] = im;
    }

    /** Turns the columns from this one on forwards again, to where the noise has its covariance. */
    private void turnRows(int from) {
        for (int r = 0; r < rows.length; r += 2) {
            double cos = turns.phasors[2 * space.streams + r];
            double sin = turns.phasors[2 * space.streams + r + 1];
            for (int column = from; column <= states + doubts.count; column++) {
                double re = rows[r][column];
                rows[r][column] = re * cos - rows[r + 1][column] * sin;
                rows[r + 1][column] = re * sin + rows[r + 1][column] * cos;
            }
        }
    }

    private void whiten(int from) {
        if (noiseRoot.length == 0) {
            return;
        }
        turnRows(from);
        for (int r = 0; r < rows.length; r += 2) {
            int at = r * space.antennas;
            double inverse = 1 / noiseRoot[at + r];
            for (int column = from; column <= states + doubts.count; column++) {
                double re = rows[r][column];
                double im = rows[r + 1][column];
                for (int k = 0; k < r; k += 2) {
                    re -= noiseRoot[at + k] * rows[k][column] - noiseRoot[at + k + 1] * rows[k + 1][column];
                    im -= noiseRoot[at + k] * rows[k + 1][column] + noiseRoot[at + k + 1] * rows[k][column];
                }
                rows[r][column] = re * inverse;
                rows[r + 1][column] = im * inverse;
            }
        }
    }

    private double product(int a, int b) {
        double sum = 0;
        for (double[] row : rows) {
            sum += row[a] * row[b];
        }
        return sum;
    }
}
