package org.pnmimo.kernel;

import static org.pnmimo.kernel.Lane.INFINITY;
import static org.pnmimo.kernel.Lane.abs;
import static org.pnmimo.kernel.Lane.any;
import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.max;
import static org.pnmimo.kernel.Lane.min;
import static org.pnmimo.kernel.Lane.round;
import static org.pnmimo.kernel.Lane.sqrt;

/**
 * The children of a node in the search over streams. A child costs eᵀS⁻¹e + ln det S, with e its innovation and S the
 * covariance of that. As in {@link SphereKernels}, the lanes stand on the same level, each with its own children.
 */
@Lanewise
public class TreeKernels {
    /** Widens a window past its rounding errors. */
    static final double SLACK = 1e-6;

    TreeKernels() {}

    /** Writes for each of the first levels the det S of a symbol of the given energy, from its own phase alone. */
    public void typicalDeterminants(Lattice lattice, double energy, TreeState state, int count) {
        Matrix r = lattice.triangle().r();
        Matrix search = state.search;
        Matrix deviations = state.prior;
        Matrix determinants = state.determinants;
        for (int level = 0; level < count; level++) {
            int row = 2 * level;
            double weight = search.get(TreeState.SCALE) * deviations.get(level);
            double r00 = r.get(row, row);
            double r01 = r.get(row, row + 1);
            double r11 = r.get(row + 1, row + 1);
            determinants.set(level, fma(0.5 * energy * weight * weight, fma(r00, r00, fma(r01, r01, r11 * r11)), 1));
        }
    }

    /** Sums the logarithms of those determinants, and a misfit for each level, into what lies below each level. */
    public void anticipate(double misfit, TreeState state, int count) {
        Matrix nodes = state.nodes;
        Matrix logs = state.determinants;
        double below = 0;
        for (int level = 0; level < count; level++) {
            below += logs.get(level) + misfit;
            nodes.set(level + 1, TreeState.BELOW, below);
        }
    }

    /**
     * Finds the rectangle of a square grid outside which no child can be within the bound. It uses that (aᵀe)² is at
     * most aᵀSa times the cost, for the two vectors a that isolate the symbol's real and imaginary parts.
     */
    public void frame(Lattice lattice, double edge, TreeState state, int level) {
        Matrix origin = lattice.origin();
        Matrix search = state.search;
        Matrix nodes = state.nodes;
        Matrix window = state.window;
        double room =
                search.get(TreeState.BOUND) - nodes.get(level, TreeState.BELOW) - nodes.get(level + 1, TreeState.COST);
        double mean = nodes.get(level, TreeState.MEAN);
        double shrink = 1 / fma(mean, mean, 1);
        double inverse00 = 1 / nodes.get(level, TreeState.R_00);
        double inverse11 = 1 / nodes.get(level, TreeState.R_11);
        double inverse01 = -nodes.get(level, TreeState.R_01) * inverse00 * inverse11;
        for (int axis = 0; axis < 2; axis++) {
            // The axis's row of the rotation that undoes the mean phase.
            double ofRe = shrink * fma(-axis, mean, 1 - axis);
            double ofIm = shrink * fma(1 - axis, mean, axis);
            double a0 = ofRe * inverse00;
            double a1 = fma(ofRe, inverse01, ofIm * inverse11);
            double centre = fma(a0, nodes.get(level, TreeState.REST_0), a1 * nodes.get(level, TreeState.REST_1))
                    + fma(ofRe, origin.get(2 * level), ofIm * origin.get(2 * level + 1));
            double shared = fma(
                    a0,
                    fma(a0, nodes.get(level, TreeState.S_00), 2 * a1 * nodes.get(level, TreeState.S_01)),
                    a1 * a1 * nodes.get(level, TreeState.S_11));
            double cross =
                    2 * abs(fma(a0, nodes.get(level, TreeState.CROSS_0), a1 * nodes.get(level, TreeState.CROSS_1)));
            // The symbol's own phase moves it along this axis by at most `lever` a radian.
            double lever = edge * (abs(ofRe) + abs(ofIm));
            double reach = sqrt(room * fma(lever, fma(lever, nodes.get(level, TreeState.VARIANCE), cross), shared));
            reach = fma(SLACK, reach + abs(centre), reach + SLACK);
            double from = max(centre - reach, -edge);
            double to = min(centre + reach, edge);
            window.set(2 * axis, room > 0 ? round(min(from, edge + 1) - SLACK) + 0.5 : INFINITY);
            window.set(2 * axis + 1, to);
        }
    }

    /** Lists the grid points in the windows, and returns how many places the longest list takes. */
    public int listWindow(TreeState state, double budget, int list) {
        Matrix search = state.search;
        Matrix window = state.window;
        Matrix costs = state.childCosts;
        Matrix points = state.childPoints;
        double firstRe = window.get(TreeState.FIRST_RE);
        double lastRe = window.get(TreeState.LAST_RE);
        double firstIm = window.get(TreeState.FIRST_IM);
        double lastIm = window.get(TreeState.LAST_IM);
        double visited = search.get(TreeState.NODES);
        double re = firstIm <= lastIm && visited < budget ? firstRe : INFINITY;
        double im = firstIm;
        int count = 0;
        for (; any(re <= lastRe); count++) {
            boolean listed = re <= lastRe;
            points.set(list, 2 * count, listed ? re : 0);
            points.set(list, 2 * count + 1, listed ? im : 0);
            costs.set(list, count, listed ? 0 : INFINITY);
            visited = listed ? visited + 1 : visited;
            im += 1;
            boolean wraps = im > lastIm;
            im = wraps ? firstIm : im;
            re = wraps ? re + 1 : re;
        }
        search.set(TreeState.NODES, visited);
        return count;
    }

    /** Lists the given points for the lanes whose path is within the bound, and returns their number. */
    public int listPoints(double[] all, TreeState state, double budget, int level, int list) {
        Matrix search = state.search;
        Matrix nodes = state.nodes;
        Matrix costs = state.childCosts;
        Matrix points = state.childPoints;
        boolean open = nodes.get(level + 1, TreeState.COST) < search.get(TreeState.BOUND)
                && search.get(TreeState.NODES) < budget;
        double cost = open ? 0 : INFINITY;
        int count = all.length / 2;
        for (int i = 0; i < count; i++) {
            points.set(list, 2 * i, all[2 * i]);
            points.set(list, 2 * i + 1, all[2 * i + 1]);
            costs.set(list, i, cost);
        }
        search.set(TreeState.NODES, search.get(TreeState.NODES) + (open ? count : 0));
        return count;
    }

    /**
     * Gives the listed children their costs but for ln det S, writes each det S, and drops those that are beyond the
     * bound in all lanes. Returns how many remain.
     */
    public int score(Lattice lattice, TreeState state, int level, int list, int count) {
        Matrix origin = lattice.origin();
        Matrix search = state.search;
        Matrix nodes = state.nodes;
        Matrix costs = state.childCosts;
        Matrix points = state.childPoints;
        Matrix determinants = state.determinants;
        double bound = search.get(TreeState.BOUND) - nodes.get(level, TreeState.BELOW);
        double above = nodes.get(level + 1, TreeState.COST);
        double originRe = origin.get(2 * level);
        double originIm = origin.get(2 * level + 1);
        double rest0 = nodes.get(level, TreeState.REST_0);
        double rest1 = nodes.get(level, TreeState.REST_1);
        double r00 = nodes.get(level, TreeState.R_00);
        double r01 = nodes.get(level, TreeState.R_01);
        double r11 = nodes.get(level, TreeState.R_11);
        double mean = nodes.get(level, TreeState.MEAN);
        double cross0 = nodes.get(level, TreeState.CROSS_0);
        double cross1 = nodes.get(level, TreeState.CROSS_1);
        double variance = nodes.get(level, TreeState.VARIANCE);
        double shared00 = nodes.get(level, TreeState.S_00);
        double shared01 = nodes.get(level, TreeState.S_01);
        double shared11 = nodes.get(level, TreeState.S_11);
        int kept = 0;
        for (int i = 0; i < count; i++) {
            double re = points.get(list, 2 * i);
            double im = points.get(list, 2 * i + 1);
            double v0 = r01 * re - r00 * im;
            double v1 = r11 * re;
            double stepIm = im - originIm;
            double e0 = rest0 - fma(r00, re - originRe, fma(r01, stepIm, mean * v0));
            double e1 = rest1 - fma(r11, stepIm, mean * v1);
            double q0 = fma(variance, v0, cross0);
            double q1 = fma(variance, v1, cross1);
            double s00 = fma(q0 + cross0, v0, shared00);
            s00 = max(s00, 1);
            double s01 = fma(q0, v1, fma(cross1, v0, shared01));
            double determinant = s00 * fma(q1 + cross1, v1, shared11) - s01 * s01;
            // S is at least I, which rounding must not undo.
            determinant = max(determinant, s00);
            double across = s00 * e1 - s01 * e0;
            double cost =
                    fma(e0 * e0, determinant, across * across) / (s00 * determinant) + (above + costs.get(list, i));
            points.set(list, 2 * kept, re);
            points.set(list, 2 * kept + 1, im);
            costs.set(list, kept, cost);
            determinants.set(kept, determinant);
            kept = any(cost < bound) ? kept + 1 : kept;
        }
        state.childCounts[list] = kept;
        return kept;
    }

    /** Completes the costs of a list, once the logarithms of its determinants are taken. */
    public void addLogDeterminants(TreeState state, int list) {
        Matrix costs = state.childCosts;
        Matrix logs = state.determinants;
        for (int i = 0; i < state.childCounts[list]; i++) {
            costs.set(list, i, costs.get(list, i) + logs.get(i));
        }
    }

    /** Moves each lane's cheapest remaining child to its path, and tells whether any is within its bound. */
    public boolean take(TreeState state, int level, int list) {
        Matrix search = state.search;
        Matrix nodes = state.nodes;
        Matrix path = state.path;
        Matrix costs = state.childCosts;
        Matrix points = state.childPoints;
        int count = state.childCounts[list];
        double least = search.get(TreeState.BOUND) - nodes.get(level, TreeState.BELOW);
        double chosen = -1;
        double place = 0;
        for (int i = 0; i < count; i++) {
            double cost = costs.get(list, i);
            boolean better = cost < least;
            least = better ? cost : least;
            chosen = better ? place : chosen;
            place += 1;
        }
        boolean found = chosen >= 0;
        nodes.set(level, TreeState.COST, found ? least : INFINITY);
        if (!any(found)) {
            return false;
        }
        double re = 0;
        double im = 0;
        for (int i = 0; i < count; i++) {
            boolean here = chosen == 0;
            re = here ? points.get(list, 2 * i) : re;
            im = here ? points.get(list, 2 * i + 1) : im;
            costs.set(list, i, here ? INFINITY : costs.get(list, i));
            chosen -= 1;
        }
        path.set(2 * level, re);
        path.set(2 * level + 1, im);
        return true;
    }
}
