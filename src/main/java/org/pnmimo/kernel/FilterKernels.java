package org.pnmimo.kernel;

import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.max;
import static org.pnmimo.kernel.Lane.sqrt;

/**
 * The Kalman filter over the streams' phases along a path of the tree. Level k's two rows observe the phases through
 * the sensitivity G, whose column j is R<sub>kj</sub>·(j·x<sub>j</sub>), in noise of unit variance.
 */
@Lanewise
public class FilterKernels {
    FilterKernels() {}

    /** Starts a search at the root, with no bound yet. */
    public void begin(Matrix noise, TreeState state) {
        Matrix search = state.search;
        search.set(TreeState.SCALE, sqrt(2 / noise.get(0)));
        search.set(TreeState.BOUND, Lane.INFINITY);
        search.set(TreeState.NODES, 0);
    }

    /** Takes the path's symbols and the expected effect of their phases off a level's rows. */
    public void enter(Lattice lattice, TreeState state, int level) {
        Matrix r = lattice.triangle().r();
        Matrix target = lattice.target();
        Matrix origin = lattice.origin();
        Matrix search = state.search;
        Matrix nodes = state.nodes;
        Matrix path = state.path;
        Matrix sensitivity = state.sensitivity;
        Matrix means = state.means;
        int row = 2 * level;
        double scale = search.get(TreeState.SCALE);
        double known0 = 0;
        double known1 = 0;
        for (int j = 2 * state.streams - 2; j > row; j -= 2) {
            double re = path.get(j);
            double im = path.get(j + 1);
            double mean = means.get(level + 1, j >> 1);
            double stepRe = fma(-mean, im, re - origin.get(j));
            double stepIm = fma(mean, re, im - origin.get(j + 1));
            double r00 = r.get(row, j);
            double r01 = r.get(row, j + 1);
            double r10 = r.get(row + 1, j);
            double r11 = r.get(row + 1, j + 1);
            known0 += fma(r00, stepRe, r01 * stepIm);
            known1 += fma(r10, stepRe, r11 * stepIm);
            re *= scale;
            im *= -scale;
            sensitivity.set(j, fma(r00, im, r01 * re));
            sensitivity.set(j + 1, fma(r10, im, r11 * re));
        }
        nodes.set(level, TreeState.REST_0, scale * (target.get(row) - known0));
        nodes.set(level, TreeState.REST_1, scale * (target.get(row + 1) - known1));
        nodes.set(level, TreeState.R_00, scale * r.get(row, row));
        nodes.set(level, TreeState.R_01, scale * r.get(row, row + 1));
        nodes.set(level, TreeState.R_11, scale * r.get(row + 1, row + 1));
        nodes.set(level, TreeState.MEAN, means.get(level + 1, level));
    }

    /** Starts a level's spread PGᵀ, and the column of P for its own phase, from an independent prior. */
    public void spreadIndependentPrior(TreeState state, int level) {
        Matrix deviations = state.prior;
        Matrix sensitivity = state.sensitivity;
        Matrix spread = state.spread;
        Matrix ownSpread = state.ownSpread;
        double own = deviations.get(level);
        ownSpread.set(level, level, own * own);
        for (int j = level + 1; j < state.streams; j++) {
            double deviation = deviations.get(j);
            double variance = deviation * deviation;
            spread.set(level, 2 * j, variance * sensitivity.get(2 * j));
            spread.set(level, 2 * j + 1, variance * sensitivity.get(2 * j + 1));
        }
    }

    /** The same from a correlated prior, under which the levels above tell of this level's phase too. */
    public void spreadCorrelatedPrior(TreeState state, int level) {
        Matrix prior = state.prior;
        Matrix sensitivity = state.sensitivity;
        Matrix spread = state.spread;
        Matrix ownSpread = state.ownSpread;
        Matrix gains = state.gains;
        for (int i = 0; i < state.streams; i++) {
            double first = 0;
            double second = 0;
            double own = prior.get(i, level);
            for (int j = level + 1; j < state.streams; j++) {
                double covariance = prior.get(i, j);
                first = fma(covariance, sensitivity.get(2 * j), first);
                second = fma(covariance, sensitivity.get(2 * j + 1), second);
                own -= fma(
                        gains.get(j, 2 * i),
                        gains.get(j, 2 * level),
                        gains.get(j, 2 * i + 1) * gains.get(j, 2 * level + 1));
            }
            spread.set(level, 2 * i, first);
            spread.set(level, 2 * i + 1, second);
            ownSpread.set(level, i, own);
        }
    }

    /** Takes what the levels above have learnt off a level's spread. */
    public void condition(TreeState state, int level) {
        Matrix sensitivity = state.sensitivity;
        Matrix spread = state.spread;
        Matrix gains = state.gains;
        int end = 2 * state.streams;
        for (int above = level + 1; above < state.streams; above++) {
            int first = state.phases == TreeState.Phases.CORRELATED ? 0 : 2 * above;
            double a00 = 0;
            double a01 = 0;
            double a10 = 0;
            double a11 = 0;
            for (int j = Math.max(first, 2 * level + 2); j < end; j += 2) {
                double g0 = -sensitivity.get(j);
                double g1 = -sensitivity.get(j + 1);
                double w0 = gains.get(above, j);
                double w1 = gains.get(above, j + 1);
                a00 = fma(g0, w0, a00);
                a01 = fma(g0, w1, a01);
                a10 = fma(g1, w0, a10);
                a11 = fma(g1, w1, a11);
            }
            for (int j = first; j < end; j += 2) {
                double w0 = gains.get(above, j);
                double w1 = gains.get(above, j + 1);
                spread.set(level, j, fma(w0, a00, fma(w1, a01, spread.get(level, j))));
                spread.set(level, j + 1, fma(w0, a10, fma(w1, a11, spread.get(level, j + 1))));
            }
        }
    }

    /** The innovation covariance I + GPGᵀ that a level's children share. */
    public void predict(TreeState state, int level) {
        Matrix nodes = state.nodes;
        Matrix sensitivity = state.sensitivity;
        Matrix spread = state.spread;
        Matrix ownSpread = state.ownSpread;
        double s00 = 1;
        double s01 = 0;
        double s11 = 1;
        for (int j = 2 * level + 2; j < 2 * state.streams; j += 2) {
            double g0 = sensitivity.get(j);
            double second = spread.get(level, j + 1);
            s00 = fma(g0, spread.get(level, j), s00);
            s01 = fma(g0, second, s01);
            s11 = fma(sensitivity.get(j + 1), second, s11);
        }
        double variance = ownSpread.get(level, level);
        nodes.set(level, TreeState.S_00, s00);
        nodes.set(level, TreeState.S_01, s01);
        nodes.set(level, TreeState.S_11, s11);
        nodes.set(level, TreeState.CROSS_0, spread.get(level, 2 * level));
        nodes.set(level, TreeState.CROSS_1, spread.get(level, 2 * level + 1));
        nodes.set(level, TreeState.VARIANCE, max(variance, 0));
    }

    /** Updates the filter with the rows of a level whose symbol is now on the path. */
    public void absorb(Lattice lattice, TreeState state, int level) {
        Matrix origin = lattice.origin();
        Matrix nodes = state.nodes;
        Matrix path = state.path;
        Matrix spread = state.spread;
        Matrix ownSpread = state.ownSpread;
        Matrix gains = state.gains;
        Matrix means = state.means;
        double re = path.get(2 * level);
        double im = path.get(2 * level + 1);
        double r00 = nodes.get(level, TreeState.R_00);
        double r01 = nodes.get(level, TreeState.R_01);
        double r11 = nodes.get(level, TreeState.R_11);
        double v0 = fma(r01, re, -r00 * im);
        double v1 = r11 * re;
        double mean = nodes.get(level, TreeState.MEAN);
        double stepIm = im - origin.get(2 * level + 1);
        double e0 =
                nodes.get(level, TreeState.REST_0) - fma(r00, re - origin.get(2 * level), fma(r01, stepIm, mean * v0));
        double e1 = nodes.get(level, TreeState.REST_1) - fma(r11, stepIm, mean * v1);
        double cross0 = nodes.get(level, TreeState.CROSS_0);
        double cross1 = nodes.get(level, TreeState.CROSS_1);
        double variance = nodes.get(level, TreeState.VARIANCE);
        double q0 = fma(variance, v0, cross0);
        double q1 = fma(variance, v1, cross1);
        double s00 = fma(q0 + cross0, v0, nodes.get(level, TreeState.S_00));
        double inverse0 = 1 / sqrt(max(s00, 1));
        double lower = fma(q0, v1, fma(cross1, v0, nodes.get(level, TreeState.S_01))) * inverse0;
        double s11 = fma(-lower, lower, fma(q1 + cross1, v1, nodes.get(level, TreeState.S_11)));
        double inverse1 = 1 / sqrt(max(s11, 1));
        e0 *= inverse0;
        e1 = fma(-lower, e0, e1) * inverse1;
        for (int j = state.phases == TreeState.Phases.CORRELATED ? 0 : level; j < state.streams; j++) {
            double own = ownSpread.get(level, j);
            double w0 = fma(own, v0, spread.get(level, 2 * j)) * inverse0;
            double w1 = fma(-lower, w0, fma(own, v1, spread.get(level, 2 * j + 1))) * inverse1;
            gains.set(level, 2 * j, w0);
            gains.set(level, 2 * j + 1, w1);
            means.set(level, j, fma(w0, e0, fma(w1, e1, means.get(level + 1, j))));
        }
    }
}
