package org.pnmimo.kernel.template;

import static org.pnmimo.kernel.Lane.SINGLE;
import static org.pnmimo.kernel.Lane.any;
import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.max;
import static org.pnmimo.kernel.Lane.usuallyFew;

import org.pnmimo.kernel.Lanewise;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.Admission;

/**
 * Finds the lanes whose input can be computed with, and makes the others harmless. A mark is 1 or 0. Comparisons are
 * strict, so that NaN fails them on every back end.
 */
@Lanewise(single = true, wide = true)
public class AdmissionKernels {
    // With these limits on energies and on their ratio to the noise, no product that we form overflows.
    static final double LARGEST = SINGLE ? 1e20 : 1e100;
    static final double LARGEST_SNR = SINGLE ? 1e14 : 1e60;
    /** Below this, the floats of a channel may have lost digits before they were scaled. */
    static final double SMALLEST_SINGLE_SNR = 1e-10;

    AdmissionKernels() {}

    /** Marks the present lanes whose statistics are sound and whose ‖H‖² is in range, and tells whether any is not. */
    public boolean admitChannel(Matrix present, Matrix sound, Matrix energy, Matrix admitted) {
        double mark = energy.get(0) < LARGEST ? present.get(0) * sound.get(0) : 0;
        energy.set(0, mark > 0 ? energy.get(0) : 0);
        admitted.set(0, mark);
        return any(mark < 1);
    }

    /** Scales y in place, marks the live lanes and gives them their noise, and tells whether any is not live. */
    public boolean admit(Matrix scale, Matrix y, Admission lanes, double symbolEnergy, Matrix noise) {
        double even = 0;
        double odd = 0;
        for (int i = 0; i < 2 * usuallyFew(y.rows); i += 2) {
            double re = scale.get(0) * y.get(i);
            double im = scale.get(0) * y.get(i + 1);
            y.set(i, re);
            y.set(i + 1, im);
            even = fma(re, re, even);
            odd = fma(im, im, odd);
        }
        double given = lanes.givenNoise().get(0);
        double channelEnergy = lanes.channelEnergy().get(0);
        double energy = channelEnergy * symbolEnergy + (even + odd);
        boolean live = lanes.goodChannel().get(0) > 0
                && given > 1 / LARGEST
                && given < LARGEST
                && energy < LARGEST
                && energy < LARGEST_SNR * given;
        if (SINGLE) {
            live = live && channelEnergy > SMALLEST_SINGLE_SNR * given;
        }
        noise.set(0, live ? given : 1 + channelEnergy);
        lanes.receivedEnergy().set(0, live ? even + odd : 0);
        lanes.live().set(0, live ? 1 : 0);
        lanes.cutShort().set(0, 0);
        return any(!live);
    }

    /** Multiplies priors by a sign, and takes the mark from a lane with a NaN among them. */
    public void admitPriors(double sign, Matrix priors, Matrix live) {
        double mark = live.get(0);
        for (int i = 0; i < priors.rows * priors.columns; i++) {
            double prior = sign * priors.get(i);
            boolean number = prior < 1 || prior > 0;
            priors.set(i, number ? prior : 0);
            mark = number ? mark : 0;
        }
        live.set(0, mark);
    }

    /** Fills the lanes that have no mark with a value. */
    public void blank(Matrix marks, double value, Matrix a) {
        boolean marked = marks.get(0) > 0;
        for (int i = 0; i < a.rows * a.stride; i++) {
            a.set(i, marked ? a.get(i) : value);
        }
    }

    /** Writes the noise of these variances times a factor, but no less than a floor. Tells whether any lies beyond 1/limit to limit. */
    public boolean takeNoise(Matrix variances, double factor, double floor, double limit, Matrix noise) {
        double level = max(floor, factor * variances.get(0));
        noise.set(0, level);
        return any(level >= limit || level < 1 / limit);
    }

    public void scale(Matrix factor, Matrix a) {
        double weight = factor.get(0);
        for (int i = 0; i < a.rows * a.stride; i++) {
            a.set(i, weight * a.get(i));
        }
    }
}
