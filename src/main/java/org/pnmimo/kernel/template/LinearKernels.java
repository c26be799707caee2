package org.pnmimo.kernel.template;

import static org.pnmimo.kernel.Lane.abs;
import static org.pnmimo.kernel.Lane.any;
import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.greater;
import static org.pnmimo.kernel.Lane.lesser;
import static org.pnmimo.kernel.Lane.max;
import static org.pnmimo.kernel.Lane.usually;
import static org.pnmimo.kernel.Lane.usuallyFew;

import org.pnmimo.kernel.Lanewise;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.Scratch;
import org.pnmimo.kernel.state.Admission;

/**
 * The linear estimate (HᴴH + λI)⁻¹Hᴴy. The inverse is kept as W·D⁻¹·Wᴴ, with W unit upper triangular: that needs no square
 * root, is as accurate as a Cholesky factor, and is applied without one row waiting for another.
 */
@Lanewise(single = true, wide = true)
public class LinearKernels {
    /** The conditioning at which a Gram matrix of doubles has lost most of its digits. */
    public static final double NEARLY_SINGULAR = 1e8;
    /** Below this, a gain is rounding error, and the stream is as good as unobserved. */
    static final double SMALLEST_GAIN = 1e-12;

    /** The square of a bound on the relative rounding error of floats, with room for its growth in the sums. */
    static final double SINGLE_ERROR_SQUARED = 0x1p-46;
    /** In steps of the grid, squared: an error this large would move an LLR by about a hundredth of a nat. */
    static final double HARMLESS_ERROR_SQUARED = 1e-6;

    static final double WORST_SINGLE_CONDITIONING = 1e5;
    static final double SMALLEST_SINGLE_GAIN = 1e-3;

    LinearKernels() {}

    /**
     * Factors HᴴH + λI for λ = weight·noise, with a ridge as in {@link ChannelKernels#shift}. Writes W above the diagonal
     * of {@code inverse} and D⁻¹ on it. Also writes the inverse's diagonal, and its product with the Gram matrix's, which
     * measures the digits lost. Tells whether any lane is nearly singular.
     */
    public boolean factor(
            Matrix gram,
            double ridge,
            double weight,
            Matrix noise,
            @Scratch Matrix rows,
            Matrix inverse,
            Matrix diagonal,
            Matrix conditioning) {
        int n = usuallyFew(gram.rows);
        usually(gram.columns, 2 * n);
        usually(inverse.columns, 2 * n);
        double common = fma(weight, noise.get(0), ChannelKernels.SMALLEST_SHIFT);
        for (int i = 0; i < n; i++) {
            double lift = fma(ridge, gram.get(i, 2 * i), common);
            double pivot = gram.get(i, 2 * i) + lift;
            for (int k = 0; k < i; k++) {
                pivot = fma(inverse.get(k, 2 * i), rows.get(k, 2 * i), pivot);
                pivot = fma(inverse.get(k, 2 * i + 1), rows.get(k, 2 * i + 1), pivot);
            }
            double reciprocal = 1 / greater(pivot, 0.5 * lift);
            inverse.set(i, 2 * i, reciprocal);
            for (int j = 2 * i + 2; j < 2 * n; j += 2) {
                double re = gram.get(i, j);
                double im = gram.get(i, j + 1);
                for (int k = 0; k < i; k++) {
                    double aRe = inverse.get(k, 2 * i);
                    double aIm = inverse.get(k, 2 * i + 1);
                    re = fma(aIm, rows.get(k, j + 1), fma(aRe, rows.get(k, j), re));
                    im = fma(-aIm, rows.get(k, j), fma(aRe, rows.get(k, j + 1), im));
                }
                rows.set(i, j, re);
                rows.set(i, j + 1, im);
                inverse.set(i, j, re * -reciprocal);
                inverse.set(i, j + 1, im * -reciprocal);
            }
        }
        // Above the diagonal stands N, with W = (I − N)⁻¹ = I + N·W.
        for (int i = n - 3; i >= 0; i--) {
            for (int j = 2 * n - 2; j > 2 * i + 2; j -= 2) {
                double re = inverse.get(i, j);
                double im = inverse.get(i, j + 1);
                for (int k = i + 1; 2 * k < j; k++) {
                    double aRe = inverse.get(i, 2 * k);
                    double aIm = inverse.get(i, 2 * k + 1);
                    re = fma(-aIm, inverse.get(k, j + 1), fma(aRe, inverse.get(k, j), re));
                    im = fma(aIm, inverse.get(k, j), fma(aRe, inverse.get(k, j + 1), im));
                }
                inverse.set(i, j, re);
                inverse.set(i, j + 1, im);
            }
        }
        double product = 0;
        for (int i = 0; i < n; i++) {
            double sum = inverse.get(i, 2 * i);
            for (int j = i + 1; j < n; j++) {
                double re = inverse.get(i, 2 * j);
                double im = inverse.get(i, 2 * j + 1);
                sum = fma(fma(re, re, im * im), inverse.get(j, 2 * j), sum);
            }
            diagonal.set(i, sum);
            product = fma(sum, gram.get(i, 2 * i), product);
        }
        conditioning.set(0, product);
        return any(!(product < NEARLY_SINGULAR));
    }

    /** out = W·D⁻¹·Wᴴ·matched. */
    public void estimate(Matrix inverse, Matrix matched, @Scratch Matrix half, Matrix out) {
        int n = usuallyFew(inverse.rows);
        usually(inverse.columns, 2 * n);
        for (int j = 0; j < n; j++) {
            double re = matched.get(2 * j);
            double im = matched.get(2 * j + 1);
            for (int i = 0; i < j; i++) {
                double wRe = inverse.get(i, 2 * j);
                double wIm = inverse.get(i, 2 * j + 1);
                re = fma(wIm, matched.get(2 * i + 1), fma(wRe, matched.get(2 * i), re));
                im = fma(wIm, -matched.get(2 * i), fma(wRe, matched.get(2 * i + 1), im));
            }
            half.set(2 * j, re * inverse.get(j, 2 * j));
            half.set(2 * j + 1, im * inverse.get(j, 2 * j));
        }
        for (int i = 0; i < n; i++) {
            double re = half.get(2 * i);
            double im = half.get(2 * i + 1);
            for (int j = i + 1; j < n; j++) {
                double wRe = inverse.get(i, 2 * j);
                double wIm = inverse.get(i, 2 * j + 1);
                re = fma(wIm, -half.get(2 * j + 1), fma(wRe, half.get(2 * j), re));
                im = fma(wIm, half.get(2 * j), fma(wRe, half.get(2 * j + 1), im));
            }
            out.set(2 * i, re);
            out.set(2 * i + 1, im);
        }
    }

    /** Divides each stream's estimate by its gain, 1 − λ·diagonal. Also writes 1 over the gains, and the variances of the results over that of the noise. */
    public void unbias(
            Matrix estimate,
            Matrix diagonal,
            double weight,
            Matrix noise,
            Matrix boosts,
            Matrix variances,
            Matrix out) {
        double regulariser = -weight * noise.get(0);
        for (int k = 0; k < usuallyFew(diagonal.columns); k++) {
            double boost = 1 / greater(fma(regulariser, diagonal.get(k), 1), SMALLEST_GAIN);
            boosts.set(k, boost);
            variances.set(k, boost * diagonal.get(k));
            out.set(2 * k, boost * estimate.get(2 * k));
            out.set(2 * k + 1, boost * estimate.get(2 * k + 1));
        }
    }

    /**
     * For floats: takes the mark from a lane where the rounding error of an unbiased estimate, or of a variance, could show in
     * an LLR, or where an estimate lies within that error of the border between two points of a grid.
     */
    public void vouch(
            Matrix variances,
            Matrix boosts,
            Matrix conditioning,
            Admission lanes,
            double symbolEnergy,
            Matrix estimate,
            Matrix decision) {
        double variance = 0;
        double boost = 1;
        double nearest = 1;
        for (int k = 0; k < usuallyFew(variances.columns); k++) {
            variance = fma(variances.get(k), boosts.get(k), variance);
            boost = greater(boost, boosts.get(k));
            for (int i = 2 * k; i < 2 * k + 2; i++) {
                nearest = lesser(abs(abs(estimate.get(i) - decision.get(i)) - 0.5), nearest);
            }
        }
        double energy = fma(
                lanes.channelEnergy().get(0),
                symbolEnergy,
                lanes.receivedEnergy().get(0));
        double squared =
                SINGLE_ERROR_SQUARED * lanes.amplification().get(0) * (variance * energy) * conditioning.get(0);
        // The noisier an estimate, the flatter its LLRs.
        double spread = variance * lanes.givenNoise().get(0);
        boolean harmless = squared < HARMLESS_ERROR_SQUARED * max(spread * spread, 1)
                && conditioning.get(0) < WORST_SINGLE_CONDITIONING
                && boost < 1 / SMALLEST_SINGLE_GAIN
                && nearest * nearest > squared;
        lanes.live().set(0, harmless ? lanes.live().get(0) : 0);
    }
}
