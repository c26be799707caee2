package org.pnmimo.track;

import static org.pnmimo.kernel.template.QuadraticKernels.LEAST_PIVOT;
import static org.pnmimo.kernel.template.QuadraticKernels.place;

import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.template.QuadraticKernels;
import org.pnmimo.model.Backend;

/**
 * What is known of a state s, as the cost −2 ln p(s) = [s; 1]ᵀ·M·[s; 1]. Knowledge from independent sources adds up,
 * and none at all is M = 0.
 */
final class Quadratic {
    /** The kernels and the scratch space, which the quadratics of one thread share. */
    static final class Workspace {
        private final int states;
        private final Kernels backend = Kernels.of(Backend.SCALAR);
        private final QuadraticKernels kernels;
        private final Matrix column;
        private final Matrix result;

        Workspace(int states) {
            this.states = states;
            kernels = backend.quadratic();
            column = backend.row(states + 1);
            result = backend.row(states + 1);
        }
    }

    private final int states;
    private final QuadraticKernels kernels;
    private final Matrix m;
    private final Matrix column;
    private final Matrix result;

    Quadratic(Workspace workspace) {
        states = workspace.states;
        kernels = workspace.kernels;
        column = workspace.column;
        result = workspace.result;
        m = workspace.backend.row(place(states, states) + 1);
    }

    void clear() {
        m.fill(0);
    }

    void set(Quadratic other) {
        m.copyFrom(other.m);
    }

    void setSum(Quadratic first, Quadratic second) {
        kernels.add(states, first.m, 1, second.m, m);
    }

    void add(Quadratic other, double weight) {
        kernels.add(states, m, weight, other.m, m);
    }

    void addConstant(double cost) {
        addAt(states, states, cost);
    }

    /** Sets an entry of the curvature, and its mirror image. */
    void setCurvature(int i, int j, double value) {
        m.put(0, place(i, j), value);
    }

    /** Adds weight·(row·[s; 1])². */
    void addSquare(double[] row, double weight) {
        kernels.addSquare(states, row, weight, column, m);
    }

    /** Adds the knowledge that one state is normal with this mean and variance. */
    void addNormal(int k, double mean, double variance) {
        addAt(k, k, 1 / variance);
        addAt(states, k, -mean / variance);
        addConstant(mean * mean / variance);
    }

    /** Lets one state move by a normal amount, and returns the factor by which that flattens the density, squared. */
    double blur(int k, double variance) {
        if (variance == 0) {
            return 1;
        }
        for (int i = 0; i <= states; i++) {
            column.put(0, i, at(i, k));
        }
        return blurBy(at(k, k), variance);
    }

    /** The same along any direction. */
    double blur(double[] direction, double variance) {
        column.fill(0);
        for (int k = 0; k < states; k++) {
            for (int i = 0; direction[k] != 0 && i <= states; i++) {
                column.put(0, i, column.at(0, i) + direction[k] * at(i, k));
            }
        }
        double curvature = 0;
        for (int k = 0; k < states; k++) {
            curvature += direction[k] * column.at(0, k);
        }
        return blurBy(curvature, variance);
    }

    /** The same for each state in turn. */
    double blurEach(double[] variances) {
        kernels.blurEach(states, variances, column, m, result);
        return result.at(0, 0);
    }

    /** Becomes the cost of s′, where s = s′ + offset. */
    void shift(double[] offset) {
        kernels.shift(states, offset, m);
    }

    /** Becomes the cost of s′, where s = scale ⊙ s′ + offset. */
    void substitute(double[] scale, double[] offset) {
        shift(offset);
        kernels.scale(states, scale, m);
    }

    double cost(double[] s) {
        kernels.gradient(states, m, s, result);
        return result.at(0, states);
    }

    double costAtZero() {
        return at(states, states);
    }

    /** A cheap estimate of how far the cost at s lies above the least, as if the states were independent. */
    double strain(double[] s) {
        kernels.gradient(states, m, s, result);
        double sum = 0;
        for (int k = 0; k < states; k++) {
            sum += result.at(0, k) * result.at(0, k) / Math.max(at(k, k), LEAST_PIVOT);
        }
        return sum;
    }

    /** The curvature's part of the cost of going from one point to another. */
    double distance(double[] from, double[] to) {
        kernels.gradient(states, m, from, column);
        kernels.gradient(states, m, to, result);
        double sum = 0;
        for (int k = 0; k < states; k++) {
            sum += (result.at(0, k) - column.at(0, k)) * (to[k] - from[k]);
        }
        return sum;
    }

    /** Whether, near s, the two tell the same of the means to a tenth of a deviation, and of the variances to 5%. */
    boolean agreesWith(Quadratic other, double[] s) {
        kernels.gradient(states, m, s, result);
        kernels.gradient(states, other.m, s, column);
        for (int k = 0; k < states; k++) {
            double curvature = at(k, k);
            double pull = result.at(0, k) - column.at(0, k);
            if (!(pull * pull * states <= 0.01 * curvature
                    && Math.abs(curvature - other.at(k, k)) <= 0.05 * curvature)) {
                return false;
            }
        }
        return true;
    }

    /** Writes the most likely state, and returns its cost. This is used up. */
    double minimise(double[] mean) {
        kernels.minimise(states, column, m);
        return readSolution(mean);
    }

    /** As {@link #minimise}. Afterwards, only {@link #covariance} may be asked. */
    double invert(double[] mean) {
        kernels.invert(states, column, m);
        return readSolution(mean);
    }

    double covariance(int i, int j) {
        return -at(i, j);
    }

    private double readSolution(double[] mean) {
        int lastRow = place(states, 0);
        for (int k = 0; k < states; k++) {
            mean[k] = -m.at(0, lastRow + k);
        }
        return costAtZero();
    }

    private double at(int i, int j) {
        return m.at(0, place(i, j));
    }

    private void addAt(int i, int j, double value) {
        m.put(0, place(i, j), at(i, j) + value);
    }

    private double blurBy(double curvature, double variance) {
        kernels.blur(states, column, curvature, variance, m);
        return 1 + variance * Math.max(curvature, 0);
    }
}
