package org.pnmimo.track.loop;

import static org.pnmimo.kernel.template.QuadraticKernels.place;

import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.template.QuadraticKernels;
import org.pnmimo.model.Backend;

/**
 * What is known of a state s, as the cost −2 ln p(s) = [s; 1]ᵀ·M·[s; 1]. Knowledge from independent sources adds up,
 * and none at all is M = 0.
 */
public final class Quadratic {
    /** The kernels and the scratch space, which the quadratics of one thread share. */
    public static final class Workspace {
        private final int states;
        private final Kernels backend = Kernels.of(Backend.SCALAR);
        private final QuadraticKernels kernels;
        private final Matrix column;
        private final Matrix result;

        public Workspace(int states) {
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
    private boolean counts;
    private double flattening = 1;
    private double logFlattening;

    public Quadratic(Workspace workspace) {
        states = workspace.states;
        kernels = workspace.kernels;
        column = workspace.column;
        result = workspace.result;
        m = workspace.backend.row(place(states, states) + 1);
    }

    public void clear() {
        m.fill(0);
    }

    public void set(Quadratic other) {
        m.copyFrom(other.m);
    }

    void setSum(Quadratic first, Quadratic second) {
        kernels.add(states, first.m, 1, second.m, m);
    }

    public void add(Quadratic other, double weight) {
        kernels.add(states, m, weight, other.m, m);
    }

    void addConstant(double cost) {
        addAt(states, states, cost);
    }

    /** Sets an entry of the curvature, and its mirror image. */
    public void setCurvature(int i, int j, double value) {
        m.put(0, place(i, j), value);
    }

    /** Adds weight·|T·[s; 1]|², where T has so many rows, and lies column after column. */
    void addSquares(double[] columns, int rows, double weight) {
        kernels.addSquares(states, columns, rows, weight, m);
    }

    /** Adds the knowledge that one state is normal with this mean and variance. */
    public void addNormal(int k, double mean, double variance) {
        addAt(k, k, 1 / variance);
        addAt(states, k, -mean / variance);
        addConstant(mean * mean / variance);
    }

    /** Lets the state move by a normal amount along a direction. */
    void blur(double[] direction, double variance) {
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
        kernels.blur(states, column, curvature, variance, m);
        if (counts) {
            flatten(1 + variance * Math.max(curvature, 0));
        }
    }

    /** Lets each state move by a normal amount. */
    public void blurEach(double[] variances) {
        kernels.blurEach(states, variances, column, m, result);
        for (int k = 0; counts && k < states; k++) {
            flatten(result.at(0, k));
        }
    }

    /** Makes this keep its {@link #logFlattening}, which a likelihood needs and a filter does not. */
    public Quadratic counting() {
        counts = true;
        return this;
    }

    /** What all blurs so far have added to −2 ln p beside the cost, by spreading the density out. */
    public double logFlattening() {
        return logFlattening + StrictMath.log(flattening);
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

    double curvature(int k) {
        return at(k, k);
    }

    public double costAtZero() {
        return at(states, states);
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
    public double invert(double[] mean) {
        kernels.invert(states, column, m);
        return readSolution(mean);
    }

    public double covariance(int i, int j) {
        return -at(i, j);
    }

    private void flatten(double factor) {
        flattening *= factor;
        if (flattening > 1e100) {
            logFlattening += StrictMath.log(flattening);
            flattening = 1;
        }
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
}
