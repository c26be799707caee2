package org.pnmimo.kernel.slot;

import static org.pnmimo.kernel.Lane.TINY;
import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.max;
import static org.pnmimo.kernel.Lane.min;

import org.pnmimo.kernel.Lanewise;
import org.pnmimo.kernel.Matrix;

/** The fit of the phases of an OFDM symbol in each lane, lag by lag. The table is that of {@link LagState}. */
@Lanewise(single = true)
public class LagKernels {
    /** A place counts its own leak as noise, so it never gives more than half of what is known of that leak. */
    static final double MOST_OWN_SHARE = 0.5;

    LagKernels() {}

    /**
     * Writes each lag's prior precision and the variance that a fit leaves, as if the lags were independent, and sums the
     * leaks that are then left. A weight of 0 leaves the whole prior.
     */
    public void expect(LagState state, SymbolTile tile, double[] table, int lags, double weight) {
        SlotShape shape = state.shape;
        double throughChannel = 0;
        double power = 0;
        for (int t = 0; t < shape.streams; t++) {
            throughChannel = fma(tile.curvatures.get(t), tile.energies.get(t), throughChannel);
            power = fma(tile.gains.get(t), tile.energies.get(t), power);
        }
        double white = tile.totals.get(SymbolTile.TRACE) * power;
        for (int o = 0; o < shape.oscillators; o++) {
            boolean transmits = o < shape.transmitters;
            double share = transmits ? 1 : shape.shares[o];
            double own = transmits ? 0 : throughChannel;
            for (int t = 0; t < shape.streams; t++) {
                if (shape.owners[t] == o) {
                    own = fma(tile.curvatures.get(t), tile.energies.get(t), own);
                }
            }
            double leak = 0;
            double coherentLeak = 0;
            for (int m = 0; m < lags; m++) {
                int row = m * LagState.COLUMNS;
                double overlap = table[row + LagState.OVERLAP];
                double coherence = transmits ? 1 : share * table[row + LagState.COHERENCE];
                double prior = m == 0
                        ? state.commonVariances.get(o)
                        : table[row + (transmits ? LagState.TRANSMIT_VARIANCE : LagState.RECEIVE_VARIANCE)];
                double information = fma(coherence, own - white, white);
                if (transmits) {
                    information = own;
                }
                double precision = 1 / prior;
                information *= share * overlap * (m == 0 ? 2 * weight : weight);
                double variance = 1 / (information + precision);
                state.fitted.set(m * shape.oscillators + o, information * variance);
                state.precisions.set(m * shape.oscillators + o, precision);
                state.variances.set(m * shape.oscillators + o, variance);
                leak = fma(variance, overlap, leak);
                coherentLeak = fma(variance, overlap * coherence, coherentLeak);
            }
            state.leaks.set(2 * o, leak);
            state.leaks.set(2 * o + 1, coherentLeak);
        }
    }

    /**
     * Gives the tile those leaks. A receiver's comes through the neighbours' H, so a part of it is white. A place's pull
     * moves the fit by the variance that the other places leave, which is more than all leave together. The sure places
     * pull hardest, so theirs is the weight that counts.
     */
    public void shareLeaks(LagState state, SymbolTile tile) {
        SlotShape shape = state.shape;
        double coherent = 0;
        double white = 0;
        for (int o = shape.transmitters; o < shape.oscillators; o++) {
            coherent = fma(shape.shares[o], state.leaks.get(2 * o + 1), coherent);
            white = fma(shape.shares[o], state.leaks.get(2 * o) - state.leaks.get(2 * o + 1), white);
        }
        double power = 0;
        for (int t = 0; t < shape.streams; t++) {
            double leak = state.leaks.get(2 * shape.owners[t]) + coherent;
            double weight = tile.squaredCurvatures.get(t) / (tile.curvatures.get(t) + TINY);
            tile.leaks.set(t, leak);
            tile.leverage.set(t, leak / (1 - min(leak * weight, MOST_OWN_SHARE)));
            power += tile.gains.get(t);
        }
        tile.noise.set(SymbolTile.WHITE_LEAK, max(white, 0) * power);
    }

    /** Starts conjugate gradients: the prior's pull joins the data's in the residual. */
    public void begin(LagState state, Matrix residual, Matrix direction, int count) {
        for (int i = 0; i < 2 * count; i++) {
            residual.set(i, fma(-state.precisions.get(i >> 1), state.lags.get(i), residual.get(i)));
            direction.set(i, 0);
        }
        state.scalars.set(0, 1);
    }

    /** The next direction. */
    public void aim(LagState state, Matrix residual, Matrix direction, int count) {
        double energy = TINY;
        for (int i = 0; i < count; i++) {
            double re = residual.get(2 * i);
            double im = residual.get(2 * i + 1);
            energy = fma(fma(re, re, im * im), state.variances.get(i), energy);
        }
        double memory = energy / state.scalars.get(0);
        state.scalars.set(0, energy);
        for (int i = 0; i < 2 * count; i++) {
            direction.set(i, fma(state.variances.get(i >> 1), residual.get(i), memory * direction.get(i)));
        }
    }

    /** Goes to the best point along the direction, for which the data's curvature is half the given one. */
    public void advance(LagState state, Matrix direction, Matrix halfCurvature, int count) {
        double curvature = fma(2, halfCurvature.get(0), TINY);
        for (int i = 0; i < count; i++) {
            double re = direction.get(2 * i);
            double im = direction.get(2 * i + 1);
            curvature = fma(fma(re, re, im * im), state.precisions.get(i), curvature);
        }
        double length = state.scalars.get(0) / curvature;
        state.scalars.set(1, length);
        for (int i = 0; i < 2 * count; i++) {
            state.lags.set(i, fma(length, direction.get(i), state.lags.get(i)));
            state.change.set(i, fma(length, direction.get(i), state.change.get(i)));
        }
    }

    /** Takes the last step's effect out of some numbers, given that of its direction. */
    public void retire(LagState state, Matrix effect, Matrix numbers, int count) {
        double length = -state.scalars.get(1);
        for (int i = 0; i < count; i++) {
            numbers.set(i, fma(length, effect.get(i), numbers.get(i)));
        }
    }

    /** Adds the prior's part to the direction's effect on the residual. */
    public void addPrior(LagState state, Matrix direction, Matrix effect, int count) {
        for (int i = 0; i < 2 * count; i++) {
            effect.set(i, fma(state.precisions.get(i >> 1), direction.get(i), effect.get(i)));
        }
    }

    /** The slope and the curvature of the likelihood of an oscillator's ramp, with its lags free. */
    public void measureRamp(LagState state, Matrix residual, int oscillator, double[] table, int lags, Matrix sums) {
        double slope = 0;
        double curvature = 0;
        for (int m = 1; m < lags; m++) {
            int i = m * state.shape.oscillators + oscillator;
            double ramp = table[m * LagState.COLUMNS + LagState.RAMP];
            double precision = state.precisions.get(i);
            double best = fma(state.variances.get(i), residual.get(2 * i + 1), state.lags.get(2 * i + 1));
            slope = fma(ramp * precision, best, slope);
            curvature = fma(ramp * ramp * precision, state.fitted.get(i), curvature);
        }
        sums.set(0, slope);
        sums.set(1, curvature);
    }

    /** Steepens the ramp. If the lags were fitted to it, which is 1 or 0, they give up that part of it. */
    public void addRamp(LagState state, int oscillator, double[] table, int lags, double rad, double wasFitted) {
        for (int m = 1; m < lags; m++) {
            int i = m * state.shape.oscillators + oscillator;
            double ramp = rad * table[m * LagState.COLUMNS + LagState.RAMP];
            double fitted = wasFitted * ramp * state.fitted.get(i);
            state.change.set(2 * i + 1, state.change.get(2 * i + 1) + ramp - fitted);
            state.lags.set(2 * i + 1, state.lags.get(2 * i + 1) - fitted);
        }
    }

    /** Over some lags of some oscillators: the power that was found, and the power that the prior expects to be. */
    public void measureBand(LagState state, int firstOscillator, int endOscillator, int from, int to, Matrix sums) {
        double found = 0;
        double expected = 0;
        for (int m = from; m < to; m++) {
            for (int o = firstOscillator; o < endOscillator; o++) {
                int i = m * state.shape.oscillators + o;
                double re = state.lags.get(2 * i);
                double im = state.lags.get(2 * i + 1);
                found = fma(0.5 * fma(re, re, im * im), state.precisions.get(i), found);
                expected += state.fitted.get(i);
            }
        }
        sums.set(0, found);
        sums.set(1, expected);
    }
}
