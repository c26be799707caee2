package org.pnmimo.kernel.template;

import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.max;
import static org.pnmimo.kernel.Lane.sqrt;
import static org.pnmimo.kernel.Lane.usually;
import static org.pnmimo.kernel.Lane.usuallyFew;
import static org.pnmimo.kernel.Lane.usuallyFewPairs;

import org.pnmimo.kernel.Lane;
import org.pnmimo.kernel.Lanewise;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.Triangle;

/**
 * The pieces of W = I + 2γ·BQBᵀ, which is never formed. A stream's phase moves its symbol along the tangent j·x, and an
 * antenna's phase moves its sample along j·y. A noise matrix holds 1/γ.
 *
 * <p>A determinant is a pair (d, k) that stands for d·e<sup>k</sup>, since the product alone could overflow.
 */
@Lanewise(single = true, wide = true)
public class PhaseKernels {
    static final double HUGE = Lane.SINGLE ? 0x1p50 : 0x1p500;
    static final double LOG_HUGE = (Lane.SINGLE ? 50 : 500) * 0.6931471805599453;

    PhaseKernels() {}

    /**
     * For independent receive phases, W has a 2×2 block for each antenna, with the inverse I − ttᵀ. Writes each t, the
     * rows tᵀH of the real model, and the product of the blocks' determinants.
     */
    public void receiveTangents(
            Matrix h, Matrix y, double[] varianceRad2, Matrix noise, Matrix tangents, Matrix rows, Matrix determinant) {
        int n = usuallyFew(h.rows);
        usually(h.columns, 2 * n);
        double gain = 2 / noise.get(0);
        double product = 1;
        double exponent = 0;
        for (int i = 0; i < h.rows; i++) {
            double yRe = y.get(2 * i);
            double yIm = y.get(2 * i + 1);
            double strength = gain * varianceRad2[i];
            double stretch = fma(strength, fma(yRe, yRe, yIm * yIm), 1);
            product *= stretch;
            boolean large = product > HUGE;
            product = large ? product * (1 / HUGE) : product;
            exponent = large ? exponent + LOG_HUGE : exponent;
            double length = sqrt(strength / stretch);
            double minusRe = length * yIm;
            double re = -minusRe;
            double im = length * yRe;
            tangents.set(2 * i, re);
            tangents.set(2 * i + 1, im);
            for (int k = 0; k < h.columns; k += 2) {
                double hRe = h.get(i, k);
                double hIm = h.get(i, k + 1);
                rows.set(i, k, fma(re, hRe, im * hIm));
                rows.set(i, k + 1, fma(im, hRe, minusRe * hIm));
            }
        }
        determinant.set(0, product);
        determinant.set(1, exponent);
    }

    /** Multiplies a residual b by the inverse blocks, and writes the product of the old b with the new. */
    public void weighResidual(Matrix tangents, Matrix b, Matrix energy) {
        usuallyFew(b.rows);
        double sum = 0;
        for (int i = 0; i < 2 * b.rows; i += 2) {
            double re = b.get(i);
            double im = b.get(i + 1);
            double tRe = tangents.get(i);
            double tIm = tangents.get(i + 1);
            double along = -fma(tRe, re, tIm * im);
            double weighedRe = fma(along, tRe, re);
            double weighedIm = fma(along, tIm, im);
            b.set(i, weighedRe);
            b.set(i + 1, weighedIm);
            sum += fma(re, weighedRe, im * weighedIm);
        }
        energy.set(0, sum);
    }

    /** The tangent j·x of each stream times its weight, and that tangent's product with the gradient. */
    public void transmitTangents(Matrix x, Matrix weights, Matrix gradient, Matrix tangents, Matrix pull) {
        usuallyFew(pull.columns);
        for (int k = 0; k < pull.columns; k++) {
            double weight = weights.get(k);
            double re = -weight * x.get(2 * k + 1);
            double im = weight * x.get(2 * k);
            tangents.set(2 * k, re);
            tangents.set(2 * k + 1, im);
            pull.set(k, fma(re, gradient.get(2 * k), im * gradient.get(2 * k + 1)));
        }
    }

    /** The whole of TᵀGT, where column k of T is stream k's tangent, and G is given by its upper blocks. */
    public void tangentGram(Matrix g, Matrix tangents, Matrix out) {
        int n = usuallyFewPairs(g.rows);
        usually(out.columns, 3 * n);
        for (int i = 0; i < g.rows; i += 2) {
            double re = tangents.get(i);
            double im = tangents.get(i + 1);
            for (int j = i; j < g.rows; j += 2) {
                double first = fma(re, g.get(i, j), im * g.get(i + 1, j));
                double second = fma(re, g.get(i, j + 1), im * g.get(i + 1, j + 1));
                double entry = fma(first, tangents.get(j), second * tangents.get(j + 1));
                out.set(i >> 1, j >> 1, entry);
                out.set(j >> 1, i >> 1, entry);
            }
        }
    }

    /** The first columns of TᵀG, which fill out from column {@code first} on. */
    public void tangentRows(Matrix g, Matrix tangents, Matrix out, int first) {
        int n = usuallyFewPairs(g.rows);
        usually(out.columns, 3 * n);
        usually(first, n);
        int columns = out.columns - first;
        for (int i = 0; i < g.rows; i += 2) {
            double re = tangents.get(i);
            double im = tangents.get(i + 1);
            for (int j = 0; j < columns; j += 2) {
                // Below the diagonal, the block is the transpose of its mirror image.
                int row = Math.min(i, j);
                int column = Math.max(i, j);
                int mirrored = j < i ? 1 : 0;
                double left = g.get(row + 1 - mirrored, column + mirrored);
                double right = g.get(row + mirrored, column + 1 - mirrored);
                out.set(i >> 1, first + j, fma(re, g.get(row, column), im * left));
                out.set(i >> 1, first + j + 1, fma(re, right, im * g.get(row + 1, column + 1)));
            }
        }
    }

    /** Fills a row with the noise variance of one real dimension. */
    public void noiseShift(Matrix noise, Matrix out) {
        double variance = 0.5 * noise.get(0);
        for (int i = 0; i < out.columns; i++) {
            out.set(i, variance);
        }
    }

    /** Multiplies a determinant by det(2γ·RᵀR). */
    public void extendDeterminant(Matrix determinant, Triangle triangle, Matrix noise, Matrix out) {
        int n = usuallyFew(triangle.order());
        usually(triangle.r().columns, 3 * n);
        Matrix r = triangle.r();
        double gain = 2 / noise.get(0);
        double product = determinant.get(0);
        double exponent = determinant.get(1);
        for (int i = 0; i < triangle.order(); i++) {
            double pivot = r.get(i, i);
            product *= pivot * pivot * gain;
            boolean large = product > HUGE;
            product = large ? product * (1 / HUGE) : product;
            exponent = large ? exponent + LOG_HUGE : exponent;
        }
        out.set(0, product);
        out.set(1, exponent);
    }

    /** f̂ = −γ·(energy − ‖explained‖²) − ½ ln det, from a determinant whose first entry is already its logarithm. */
    public void score(Matrix energy, Matrix explained, Matrix logDeterminant, Matrix noise, Matrix out) {
        usuallyFew(explained.columns);
        double sum = 0;
        for (int i = 0; i < explained.columns; i++) {
            double part = explained.get(i);
            sum = fma(part, part, sum);
        }
        double rest = energy.get(0) - sum;
        out.set(0, fma(-0.5, logDeterminant.get(0) + logDeterminant.get(1), -max(0, rest) / noise.get(0)));
    }
}
