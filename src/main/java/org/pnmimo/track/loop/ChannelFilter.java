package org.pnmimo.track.loop;

import java.util.Arrays;

/**
 * Refits H. Each subcarrier's is the given one plus a correction Δ, which is fitted by least squares to the residuals e
 * with the phases taken out: Δ = P·R⁻¹, where R = Σ xxᴴ/σ² and P = Σ exᴴ/σ². Both fade as fast as Δ may drift. What is
 * not known of Δ adds E|x|²·trace R⁻¹ to the noise.
 *
 * <p>An array of sums has, for each subcarrier, R's rows and then P's.
 */
public final class ChannelFilter {
    /**
     * How wrong H is. The variances are those of one entry.
     *
     * @param isGiven whether the observations have an H at all
     * @param error at the start of a frame
     * @param drift what each step adds to that
     */
    public record Model(boolean isGiven, double error, double drift) {
        public static final Model EXACT = new Model(true, 0, 0);

        public boolean isFollowed() {
            return !isGiven || error > 0 || drift > 0;
        }
    }

    private final PhaseSpace space;
    private final Model model;
    private final Turns turns;
    private final Measurement measurement;
    private final int row;
    private final int length;
    private final double[] seen;
    private final double[] work;

    public ChannelFilter(PhaseSpace space, Model model) {
        this.space = space;
        this.model = model;
        turns = new Turns(space);
        measurement = new Measurement(space);
        row = 2 * space.streams;
        length = row * space.size;
        seen = new double[2 * space.size];
        work = new double[length];
    }

    public double[] newSums() {
        return new double[length * space.width];
    }

    /** What is known at the start of a frame. */
    public void start(double[] sums) {
        Arrays.fill(sums, 0);
        for (int at = 0; at < sums.length && model.isGiven; at += length) {
            for (int k = 0; k < row; k += 2) {
                sums[at + k * space.streams + k] = 1 / (model.error + model.drift);
            }
        }
    }

    /** Takes in a step's pilots and decisions, and moves on by a step, either way. */
    public void pass(Vectors vectors, double[] phases, double level, double[] sums) {
        add(vectors, phases, level, sums);
        for (int at = 0; at < sums.length && model.drift > 0; at += length) {
            double trace = 0;
            for (int k = 0; k < row; k += 2) {
                trace += sums[at + k * space.streams + k];
            }
            double kept = 1 / (1 + model.drift * trace / space.streams);
            for (int i = at; i < at + length; i++) {
                sums[i] *= kept;
            }
        }
    }

    /** Gives each vector the H that the sums tell. */
    public void correct(Vectors vectors, double[] sums) {
        int entries = row * space.antennas;
        for (int vector = 0; vector < vectors.count; vector++) {
            if (!vectors.isValid(vector)) {
                continue;
            }
            System.arraycopy(sums, vector * length, work, 0, length);
            // No entry of H is far larger than y, which bounds the error where nothing else does.
            double trace = solve(1 / (vectors.receivedEnergy(vector) + vectors.noise[vector]) / space.size);
            for (int i = 0, at = vector * entries; i < entries; i++, at++) {
                vectors.channels[at] = (model.isGiven ? vectors.givenChannels[at] : 0) + work[length - entries + i];
            }
            vectors.weighChannel(vector, vectors.channels);
            vectors.channelNoise[vector] = space.symbolEnergy * trace;
        }
    }

    /** Takes in the vectors whose symbols are all known or decided. */
    void add(Vectors vectors, double[] phases, double level, double[] sums) {
        turns.set(phases);
        for (int vector = 0; vector < vectors.count; vector++) {
            if (!vectors.isDecided(vector)) {
                continue;
            }
            turns.unturn(vectors, vector, seen);
            for (int r = row, at = vector * row * space.antennas; r < seen.length && model.isGiven; r += 2) {
                for (int k = 0; k < row; k += 2, at += 2) {
                    seen[r] -= vectors.givenChannels[at] * seen[k] - vectors.givenChannels[at + 1] * seen[k + 1];
                    seen[r + 1] -= vectors.givenChannels[at] * seen[k + 1] + vectors.givenChannels[at + 1] * seen[k];
                }
            }
            double excess = Math.max(1, vectors.misfit[vector] / measurement.gate(vectors, vector));
            double weight = 1 / (level * vectors.noise[vector] * excess * excess);
            for (int i = 0, at = vector * length; i < seen.length; i += 2) {
                double re = weight * seen[i];
                double im = weight * seen[i + 1];
                for (int k = 0; k < row; k += 2, at += 2) {
                    sums[at] += re * seen[k] + im * seen[k + 1];
                    sums[at + 1] += im * seen[k] - re * seen[k + 1];
                }
            }
        }
    }

    /** Turns the work's R into R⁻¹ and its P into P·R⁻¹, by Gauss and Jordan on the columns, and returns trace R⁻¹. */
    private double solve(double ridge) {
        for (int k = 0; k < row; k += 2) {
            work[k * space.streams + k] += ridge + 1e-12 * work[k * space.streams + k];
        }
        double trace = 0;
        for (int k = 0; k < row; k += 2) {
            int pivotRow = k * space.streams;
            double inverse = 1 / Math.max(work[pivotRow + k], ridge);
            work[pivotRow + k] = 1;
            work[pivotRow + k + 1] = 0;
            for (int at = k; at < length; at += row) {
                work[at] *= inverse;
                work[at + 1] *= inverse;
            }
            for (int j = 0; j < row; j += 2) {
                if (j != k) {
                    double re = work[pivotRow + j];
                    double im = work[pivotRow + j + 1];
                    work[pivotRow + j] = 0;
                    work[pivotRow + j + 1] = 0;
                    for (int at = 0; at < length; at += row) {
                        work[at + j] -= re * work[at + k] - im * work[at + k + 1];
                        work[at + j + 1] -= re * work[at + k + 1] + im * work[at + k];
                    }
                }
            }
        }
        for (int k = 0; k < row; k += 2) {
            trace += work[k * space.streams + k];
        }
        return trace;
    }
}
