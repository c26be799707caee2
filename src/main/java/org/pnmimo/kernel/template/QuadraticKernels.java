package org.pnmimo.kernel.template;

import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.max;
import static org.pnmimo.kernel.Lane.usually;

import org.pnmimo.kernel.Lanewise;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.Scratch;

/**
 * A Kalman filter's steps in information form, on the cost [s; 1]ᵀ·M·[s; 1] of a state s. M is a row that holds the lower
 * triangle, row after row. Each step needs the one before, so these run in one lane, and gain by being unrolled.
 */
@Lanewise(oneLane = true)
public class QuadraticKernels {
    /** The curvature that stands in for none. */
    public static final double LEAST_PIVOT = 1e-9;

    QuadraticKernels() {}

    /** Where M holds an entry, or its mirror image. */
    public static int place(int i, int j) {
        return Math.max(i, j) * (Math.max(i, j) + 1) / 2 + Math.min(i, j);
    }

    /** out = a + weight·b. Any two may be one. */
    public void add(int states, Matrix a, double weight, Matrix b, Matrix out) {
        int n = usual(states);
        for (int i = 0; i <= place(n, n); i++) {
            out.set(i, fma(weight, b.get(i), a.get(i)));
        }
    }

    /** Adds weight·|T·[s; 1]|², where T has so many rows, and lies column after column. */
    public void addSquares(int states, double[] columns, int rows, double weight, Matrix m) {
        int n = usual(states);
        usually(rows, 1, 2, 4, 8);
        for (int i = 0; i <= n; i++) {
            for (int j = 0; j <= i; j++) {
                double sum = columns[i * rows] * columns[j * rows];
                for (int row = 1; row < rows; row++) {
                    sum = fma(columns[i * rows + row], columns[j * rows + row], sum);
                }
                m.set(place(i, j), fma(weight, sum, m.get(place(i, j))));
            }
        }
    }

    /** Lets the state move by a normal amount along a column M·d, where dᵀMd is the curvature. */
    public void blur(int states, Matrix column, double curvature, double variance, Matrix m) {
        addOuter(usual(states), 0, column, -variance / (1 + variance * max(curvature, 0)), m);
    }

    /** Lets each state move by a normal amount, and writes the factors by which that flattens the density, squared. */
    public void blurEach(int states, double[] variances, @Scratch Matrix column, Matrix m, Matrix widening) {
        int n = usual(states);
        for (int k = 0; k < n; k++) {
            loadColumn(n, k, m, column);
            double factor = fma(variances[k], max(column.get(k), 0), 1);
            addOuter(n, 0, column, -variances[k] / factor, m);
            widening.set(k, factor);
        }
    }

    /** Writes half the gradient at s, and after it the cost. */
    public void gradient(int states, Matrix m, double[] s, Matrix out) {
        int n = usual(states);
        double cost = m.get(place(n, n));
        for (int i = 0; i < n; i++) {
            double slope = slope(n, i, m, s);
            cost = fma(s[i], slope + m.get(place(n, i)), cost);
            out.set(i, slope);
        }
        out.set(n, cost);
    }

    /** Makes M the cost of s′, where s = s′ + offset. */
    public void shift(int states, double[] offset, Matrix m) {
        int n = usual(states);
        double cost = m.get(place(n, n));
        for (int i = 0; i < n; i++) {
            double slope = slope(n, i, m, offset);
            cost = fma(offset[i], slope + m.get(place(n, i)), cost);
            m.set(place(n, i), slope);
        }
        m.set(place(n, n), cost);
    }

    /** Makes M the cost of s′, where s = scale ⊙ s′. */
    public void scale(int states, double[] scale, Matrix m) {
        int n = usual(states);
        for (int i = 0; i < n; i++) {
            for (int j = 0; j <= i; j++) {
                m.set(place(i, j), m.get(place(i, j)) * scale[i] * scale[j]);
            }
            m.set(place(n, i), m.get(place(n, i)) * scale[i]);
        }
    }

    /** Eliminates the states in turn. M's last row is then minus the best state, and the least cost. */
    public void minimise(int states, @Scratch Matrix column, Matrix m) {
        int n = usual(states);
        for (int k = 0; k < n; k++) {
            loadColumn(n, k, m, column);
            double inverse = 1 / max(column.get(k), LEAST_PIVOT);
            addOuter(n, k + 1, column, -inverse, m);
            m.set(place(k, k), inverse);
        }
        for (int k = n - 1; k >= 0; k--) {
            double sum = m.get(place(n, k));
            for (int i = n - 1; i > k; i--) {
                sum = fma(-m.get(place(i, k)), m.get(place(n, i)), sum);
            }
            m.set(place(n, k), sum * m.get(place(k, k)));
        }
    }

    /** The same by the sweep operator, which also leaves minus the covariance in the other rows. */
    public void invert(int states, @Scratch Matrix column, Matrix m) {
        int n = usual(states);
        for (int k = 0; k < n; k++) {
            loadColumn(n, k, m, column);
            double inverse = 1 / max(column.get(k), LEAST_PIVOT);
            addOuter(n, 0, column, -inverse, m);
            for (int i = 0; i <= n; i++) {
                m.set(place(i, k), column.get(i) * inverse);
            }
            m.set(place(k, k), -inverse);
        }
    }

    /** The oscillators of 2 × 2 and 4 × 4 links, and one at each end. */
    private static int usual(int states) {
        return usually(states, 2, 4, 8);
    }

    private static double slope(int n, int i, Matrix m, double[] s) {
        double sum = m.get(place(n, i));
        for (int j = 0; j < n; j++) {
            sum = fma(m.get(place(i, j)), s[j], sum);
        }
        return sum;
    }

    private static void loadColumn(int n, int k, Matrix m, Matrix column) {
        for (int i = 0; i <= n; i++) {
            column.set(i, m.get(place(i, k)));
        }
    }

    private static void addOuter(int n, int first, Matrix column, double weight, Matrix m) {
        for (int i = first; i <= n; i++) {
            double factor = weight * column.get(i);
            int row = place(i, 0);
            for (int j = first; j <= i; j++) {
                m.set(row + j, fma(factor, column.get(j), m.get(row + j)));
            }
        }
    }
}
