package org.pnmimo.kernel.template;

import static org.pnmimo.kernel.Lane.TINY;
import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.greater;
import static org.pnmimo.kernel.Lane.max;
import static org.pnmimo.kernel.Lane.min;
import static org.pnmimo.kernel.Lane.usually;
import static org.pnmimo.kernel.Lane.usuallyFew;
import static org.pnmimo.kernel.Lane.usuallyFewPairs;

import org.pnmimo.kernel.Lanewise;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.Scratch;
import org.pnmimo.kernel.state.Admission;
import org.pnmimo.kernel.state.FanState;

/** The mean and covariance of the symbols under a Gaussian prior, in the real model, and given some of them. */
@Lanewise(single = true)
public class PosteriorKernels {
    /** Keeps an unobserved stream's gain from zero. */
    static final double SMALLEST_GAIN = 1e-3;

    // Limits for floats on the digits lost in the inverse, and on their product with the SNR.
    static final double WORST_SINGLE_CONDITIONING = 3e4;
    static final double WORST_SINGLE_PRODUCT = 1e10;

    PosteriorKernels() {}

    /** out = noise + (dropped + least)·‖H‖², with the terms that f̂ drops counted as noise. */
    public void inflate(Matrix noise, Matrix dropped, double least, Matrix channelEnergy, Matrix out) {
        out.set(0, fma(dropped.get(0) + least, channelEnergy.get(0), noise.get(0)));
    }

    /** rhs = gradient − λ·origin, for λ = weight·noise: the prior's pull on a step from the origin. */
    public void addPrior(Matrix gradient, Matrix origin, double weight, Matrix noise, Matrix rhs) {
        double regulariser = -weight * noise.get(0);
        for (int i = 0; i < rhs.columns; i++) {
            rhs.set(i, fma(regulariser, origin.get(i), gradient.get(i)));
        }
    }

    /**
     * One step of inverting A + λI by the sweep operator, on the upper triangle. It sweeps the first row and moves it to
     * the end, so that the same short code serves each step. After all of them, out is minus the inverse, and rhs the
     * solution. The two matrices may be one.
     */
    public void sweep(Matrix a, double weight, Matrix noise, @Scratch Matrix first, Matrix rhs, Matrix out) {
        int last = 2 * usuallyFewPairs(rhs.columns) - 1;
        double regulariser = weight * noise.get(0);
        double inverse = -1 / (greater(a.get(0, 0), 0) + regulariser);
        double firstRhs = rhs.get(0);
        for (int j = 0; j < last; j++) {
            first.set(j, a.get(0, j + 1));
        }
        for (int i = 0; i < last; i++) {
            double factor = first.get(i) * inverse;
            for (int j = i; j < last; j++) {
                out.set(i, j, fma(factor, first.get(j), a.get(i + 1, j + 1)));
            }
            out.set(i, last, -factor);
            rhs.set(i, fma(factor, firstRhs, rhs.get(i + 1)));
        }
        out.set(last, last, inverse);
        rhs.set(last, -inverse * firstRhs);
    }

    /** Takes the covariance from what the sweeps left. */
    public void covariance(Matrix swept, Matrix noise, FanState fan) {
        Matrix covariance = fan.covariance;
        int order = 2 * usuallyFewPairs(covariance.columns);
        double scale = -0.5 * noise.get(0);
        for (int i = 0; i < order; i++) {
            for (int j = i; j < order; j++) {
                double entry = scale * swept.get(i, j);
                covariance.set(i, j, entry);
                covariance.set(j, i, entry);
            }
        }
    }

    /** Takes the means, origin + step, and finds what phases of the given deviations would add there. */
    public void means(Matrix origin, Matrix step, Matrix deviations, FanState fan) {
        Matrix positions = fan.positions;
        for (int k = 0; k < fan.streams; k++) {
            double re = origin.get(2 * k) + step.get(2 * k);
            double im = origin.get(2 * k + 1) + step.get(2 * k + 1);
            positions.set(k, FanState.MEAN, re);
            positions.set(k, FanState.MEAN + 1, im);
            re = min(max(re, -fan.book.edge), fan.book.edge);
            im = min(max(im, -fan.book.edge), fan.book.edge);
            double phase = deviations.get(k) * deviations.get(k);
            positions.set(k, FanState.PHASE, phase);
            positions.set(k, FanState.SPREAD_00, phase * im * im);
            positions.set(k, FanState.SPREAD_01, -(phase * re * im));
            positions.set(k, FanState.SPREAD_11, phase * re * re);
        }
    }

    /** For floats: takes the mark from a lane whose inverse has lost too many digits. The Gram matrix is the complex one. */
    public void doubt(Matrix gram, Matrix noise, Admission lanes, double amplification, FanState fan) {
        double lost = 0;
        double variance = 0;
        for (int k = 0; k < fan.streams; k++) {
            double spread = fan.covariance.get(2 * k, 2 * k) + fan.covariance.get(2 * k + 1, 2 * k + 1);
            lost = fma(spread, gram.get(k, 2 * k), lost);
            variance = min(spread, k == 0 ? spread : variance);
        }
        double precision = 1 / noise.get(0);
        double energy = fma(
                lanes.channelEnergy().get(0),
                2 / fan.priorPrecision,
                lanes.receivedEnergy().get(0));
        lost *= precision;
        boolean sound = variance > 0
                && lost < WORST_SINGLE_CONDITIONING
                && (lost + 1) * (energy * precision) < WORST_SINGLE_PRODUCT / amplification;
        lanes.live().set(0, sound ? lanes.live().get(0) : 0);
    }

    /**
     * Conditions each stream on those before it in the root's order. How far a stream's phase spreads it depends on its
     * symbol. Taking that at the mean lets all paths share these covariances, and costs no accuracy that the GMI shows.
     */
    public void condition(FanState fan) {
        Matrix s = fan.conditional;
        int end = 2 * usuallyFew(fan.streams);
        usually(s.columns, end);
        usually(fan.covariance.columns, end);
        usually(fan.positions.columns, FanState.CORNER + 2);
        usually(fan.depths.columns, FanState.SLOPE + 1);
        for (int i = 0; i < end; i++) {
            for (int j = i; j < end; j++) {
                s.set(i, j, fan.covariance.get(2 * fan.order[i >> 1] + (i & 1), 2 * fan.order[j >> 1] + (j & 1)));
            }
        }
        for (int d = 0; d < end; d += 2) {
            int position = fan.order[d >> 1];
            double v00 = greater(s.get(d, d), TINY) + fan.positions.get(position, FanState.SPREAD_00);
            double v01 = s.get(d, d + 1) + fan.positions.get(position, FanState.SPREAD_01);
            double v11 = greater(s.get(d + 1, d + 1), TINY) + fan.positions.get(position, FanState.SPREAD_11);
            double first = 1 / v00;
            double slope = v01 * first;
            double second = 1 / greater(v11 - slope * v01, 1e-9 * v11);
            double gainRe = greater(fma(s.get(d, d), -fan.priorPrecision, 1), SMALLEST_GAIN);
            double gainIm = greater(fma(s.get(d + 1, d + 1), -fan.priorPrecision, 1), SMALLEST_GAIN);
            fan.depths.set(d >> 1, FanState.BOOST, 1 / gainRe);
            fan.depths.set(d >> 1, FanState.BOOST + 1, 1 / gainIm);
            fan.depths.set(d >> 1, FanState.PRECISION, gainRe * first);
            fan.depths.set(d >> 1, FanState.PRECISION + 1, gainIm * second);
            fan.depths.set(d >> 1, FanState.SLOPE, slope);
            for (int i = d + 2; i < end; i++) {
                // Minus V⁻¹ times column i.
                double ofIm = (slope * s.get(d, i) - s.get(d + 1, i)) * second;
                double ofRe = -fma(slope, ofIm, s.get(d, i) * first);
                for (int j = i; j < end; j++) {
                    s.set(i, j, fma(ofRe, s.get(d, j), fma(ofIm, s.get(d + 1, j), s.get(i, j))));
                }
            }
        }
    }
}
