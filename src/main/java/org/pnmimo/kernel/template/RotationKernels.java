package org.pnmimo.kernel.template;

import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.max;
import static org.pnmimo.kernel.Lane.min;
import static org.pnmimo.kernel.Lane.sqrt;

import org.pnmimo.kernel.Lanewise;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.SparseRows;

/** The model with its phases turned, for the Laplace and the sampled likelihoods. A turn is (cos θ, sin θ). */
@Lanewise(single = true)
public class RotationKernels {
    RotationKernels() {}

    /** out = v ⊙ e<sup>j·sign·θ</sup>, for as many entries as there are turns. */
    public void rotate(Matrix v, Matrix turns, double sign, Matrix out) {
        for (int i = 0; i < turns.columns; i += 2) {
            double cos = turns.get(i);
            double sin = sign * turns.get(i + 1);
            double re = v.get(i);
            double im = v.get(i + 1);
            out.set(i, fma(re, cos, -im * sin));
            out.set(i + 1, fma(im, cos, re * sin));
        }
    }

    /** out = diag(e<sup>jθ</sup>)·H. */
    public void rotateRows(Matrix h, Matrix turns, Matrix out) {
        for (int i = 0; i < h.rows; i++) {
            double cos = turns.get(2 * i);
            double sin = turns.get(2 * i + 1);
            for (int k = 0; k < h.columns; k += 2) {
                double re = h.get(i, k);
                double im = h.get(i, k + 1);
                out.set(i, k, fma(re, cos, -im * sin));
                out.set(i, k + 1, fma(im, cos, re * sin));
            }
        }
    }

    /** out = base + sign·j·v ⊙ θ, for as many entries as there are phases. */
    public void addTangent(Matrix base, Matrix v, Matrix phases, double sign, Matrix out) {
        for (int i = 0; i < phases.columns; i++) {
            double phase = sign * phases.get(i);
            double re = fma(-phase, v.get(2 * i + 1), base.get(2 * i));
            double im = fma(phase, v.get(2 * i), base.get(2 * i + 1));
            out.set(2 * i, re);
            out.set(2 * i + 1, im);
        }
    }

    /** The most likely independent receive phases, given the residual that the transmit phases leave. */
    public void receivePhases(Matrix y, Matrix residual, double[] varianceRad2, Matrix noise, Matrix out) {
        double variance = 0.5 * noise.get(0);
        for (int i = 0; i < out.columns; i++) {
            double re = y.get(2 * i);
            double im = y.get(2 * i + 1);
            double along = fma(re, residual.get(2 * i + 1), -im * residual.get(2 * i));
            out.set(i, varianceRad2[i] * along / fma(varianceRad2[i], fma(re, re, im * im), variance));
        }
    }

    /** out = a ⊙ b, for as many entries as out has. */
    public void multiplyEach(Matrix a, Matrix b, Matrix out) {
        for (int i = 0; i < out.columns; i++) {
            out.set(i, a.get(i) * b.get(i));
        }
    }

    /** Takes as many entries as out has, from {@code first} on. */
    public void takeFrom(Matrix a, int first, Matrix out) {
        for (int i = 0; i < out.columns; i++) {
            out.set(i, a.get(first + i));
        }
    }

    /** out = root·u. Most roots have one entry in a row. */
    public void mix(SparseRows root, Matrix u, Matrix out) {
        int[] ends = root.ends;
        int[] columns = root.columns;
        double[] values = root.values;
        int entry = 0;
        for (int i = 0; i < ends.length; i++) {
            double sum = 0;
            for (; entry != ends[i]; entry++) {
                sum = fma(values[entry], u.get(columns[entry]), sum);
            }
            out.set(i, sum);
        }
    }

    /**
     * Completes a draw around the mode: u = mode + u/√(2γ). Writes the logarithm of the prior density of u over the
     * proposal's, less their constants.
     */
    public void propose(Matrix normals, Matrix mode, Matrix noise, Matrix u, Matrix logRatio) {
        double deviation = sqrt(0.5 * noise.get(0));
        double sum = 0;
        for (int c = 0; c < u.columns; c++) {
            double normal = normals.get(c);
            double drawn = fma(deviation, u.get(c), mode.get(c));
            u.set(c, drawn);
            sum += (normal - drawn) * (normal + drawn);
        }
        logRatio.set(0, 0.5 * sum);
    }

    /** Writes a draw's log-weight, logRatio − γ·energy, into its place. */
    public void logWeight(Matrix energy, Matrix noise, Matrix logRatio, Matrix out, int draw) {
        out.set(draw, logRatio.get(0) - energy.get(0) / noise.get(0));
    }

    /**
     * The first half of a step of a running sum of exponentials, kept as (largest exponent, Σw, Σw²) so that nothing
     * overflows. It moves the exponents to the new largest, and appends that of the factor for the old sums.
     */
    public void rebase(Matrix exponents, int count, Matrix sums) {
        double before = sums.get(0);
        double largest = before;
        for (int i = 0; i < count; i++) {
            double exponent = exponents.get(i);
            largest = max(exponent, largest);
        }
        for (int i = 0; i < count; i++) {
            exponents.set(i, exponents.get(i) - largest);
        }
        exponents.set(count, min(before - largest, 0));
        sums.set(0, largest);
    }

    /** The second half, once the exponentials are taken. */
    public void accumulate(Matrix weights, int count, Matrix sums) {
        double factor = weights.get(count);
        double sum = factor * sums.get(1);
        double squares = factor * factor * sums.get(2);
        for (int i = 0; i < count; i++) {
            double weight = weights.get(i);
            sum += weight;
            squares = fma(weight, weight, squares);
        }
        sums.set(1, sum);
        sums.set(2, squares);
    }
}
