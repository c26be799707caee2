package org.pnmimo.kernel.template;

import static org.pnmimo.kernel.Lane.INFINITY;
import static org.pnmimo.kernel.Lane.SINGLE;
import static org.pnmimo.kernel.Lane.abs;
import static org.pnmimo.kernel.Lane.any;
import static org.pnmimo.kernel.Lane.fma;
import static org.pnmimo.kernel.Lane.fromBits;
import static org.pnmimo.kernel.Lane.max;
import static org.pnmimo.kernel.Lane.min;
import static org.pnmimo.kernel.Lane.round;
import static org.pnmimo.kernel.Lane.sqrt;
import static org.pnmimo.kernel.Lane.toBits;
import static org.pnmimo.kernel.Lane.usually;

import org.pnmimo.kernel.Lanewise;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.TreeLevel;
import org.pnmimo.kernel.state.TreeState;

/**
 * The children of a node in the search over streams. A child costs eᵀS⁻¹e + ln det S, with e its innovation and S the
 * covariance of that. As in {@link SphereKernels}, the lanes stand on the same level, each with its own children.
 */
@Lanewise(single = true)
public class TreeKernels {
    /** Widens a window past its rounding errors. */
    static final double SLACK = SINGLE ? 1e-3 : 1e-6;
    /** A limit that doubles past this has met numbers that are not finite. */
    static final double HOPELESS = SINGLE ? 1e30 : 1e250;
    /** The half-width of the window in which a greedy path takes its child. */
    static final double GREEDY_REACH = 1.5;

    // A number's bits, read as an integer, are a piecewise linear logarithm that never exceeds the true one.
    static final long INTEGER_BITS = SINGLE ? 0x4b000000L : 0x4330000000000000L;
    static final double LOG_OF_ONE = SINGLE ? 0x1p23 + 127 * 0x1p14 : 0x1p52 + 1023 * 0x1p41;
    static final double LOG_STEP = 0.6931471805599453 * (SINGLE ? 0x1p-14 : 0x1p-41);
    static final int DROPPED_BITS = SINGLE ? 9 : 11;

    // The kinds of phases.
    public static final int NO_PHASES = 0;
    public static final int INDEPENDENT = 1;
    public static final int CORRELATED = 2;

    TreeKernels() {}

    /** out = weight·distance in the tree's units. */
    public void costOf(double weight, Matrix distance, Matrix noise, Matrix out) {
        out.set(0, 2 / noise.get(0) * weight * distance.get(0));
    }

    /** out = misfit + ln det W, which is given as the sum of two entries. */
    public void addMisfit(Matrix logDeterminant, double misfit, Matrix out) {
        out.set(0, logDeterminant.get(0) + logDeterminant.get(1) + misfit);
    }

    /**
     * Starts a search. Its first limit is the origin's cost, or one that the sent point seldom exceeds if that is less. A
     * lane that has been cut short before starts with some nodes forfeited.
     */
    public void begin(
            Matrix originCost,
            Matrix likelyCost,
            Matrix margin,
            Matrix live,
            Matrix cutShort,
            double forfeited,
            TreeState state) {
        Matrix search = state.search;
        // The slack lets the origin itself pass, although the tree adds up its cost in another order.
        // It is the same in floats: another first limit can spare a pass, and change which searches meet their budget.
        double inHand = max(originCost.get(0), 0) * (1 + 1e-6) + 1e-3;
        double limit = min(inHand, likelyCost.get(0));
        search.set(TreeState.WIDE_LIMIT, live.get(0) > 0 ? min(2 * limit + 1, inHand) : -INFINITY);
        search.set(TreeState.LIMIT, live.get(0) > 0 ? limit : -INFINITY);
        search.set(TreeState.BOUND, live.get(0) > 0 ? INFINITY : -INFINITY);
        search.set(TreeState.NODES, forfeited * cutShort.get(0));
        search.set(TreeState.LEAST, INFINITY);
        search.set(TreeState.MARGIN, margin.get(0));
        search.set(TreeState.CEILING, INFINITY);
        search.set(TreeState.LONG, 0);
    }

    /** Sets the bound of a pass from its limit, or from the wide one. */
    public void beginPass(TreeState state, boolean wide) {
        Matrix search = state.search;
        double limit = search.get(wide ? TreeState.WIDE_LIMIT : TreeState.LIMIT);
        double bound = min(limit + search.get(TreeState.MARGIN), search.get(TreeState.CEILING));
        search.set(TreeState.BOUND, limit > -INFINITY ? bound : -INFINITY);
    }

    /**
     * Doubles the limits that held no leaf, and tells whether there are any. Marks the lanes that ran out of nodes, and
     * takes those whose numbers are not finite out of {@code live}.
     */
    public boolean raiseLimits(TreeState state, Matrix cutShort, Matrix live) {
        Matrix search = state.search;
        double limit = search.get(TreeState.LIMIT);
        double least = search.get(TreeState.LEAST);
        boolean searching = limit != -INFINITY;
        boolean solvent = search.get(TreeState.NODES) < state.budget;
        boolean sane = limit < HOPELESS;
        cutShort.set(0, searching && !solvent ? 1 : cutShort.get(0));
        live.set(0, solvent && !sane ? 0 : live.get(0));
        boolean again = searching && solvent && sane && least > limit;
        search.set(TreeState.LIMIT, again ? min(2 * limit + 1, least) : -INFINITY);
        return any(again);
    }

    /** Writes the det S of a symbol of the given energy on each level but the top, from its own phase alone. */
    public void typicalDeterminants(TreeState state, double energy, Matrix determinants) {
        for (int index = 0; index < state.streams - 1; index++) {
            Matrix node = state.levels[index].node;
            double r00 = node.get(TreeLevel.R_00);
            double r01 = node.get(TreeLevel.R_01);
            double r11 = node.get(TreeLevel.R_11);
            double strength = 0.5 * energy * node.get(TreeLevel.VARIANCE);
            determinants.set(index, fma(strength, fma(r00, r00, fma(r01, r01, r11 * r11)), 1));
        }
    }

    /** Sums the logarithms of those determinants, and a misfit for each level, into what lies below each level. */
    public void anticipate(Matrix logs, double misfit, TreeState state) {
        double below = 0;
        for (int index = 1; index < state.streams; index++) {
            Matrix node = state.levels[index].node;
            below += logs.get(index - 1) + misfit;
            node.set(TreeLevel.BELOW, below);
        }
    }

    /**
     * Finds the rectangle of a square grid outside which no child can be within the bound, and tells whether any holds
     * a point. It uses that (aᵀe)² is at most aᵀSa times the cost, for the two rows a of the block's inverse.
     */
    public boolean frame(TreeState state, TreeLevel above, TreeLevel level, boolean greedy) {
        Matrix search = state.search;
        Matrix parent = above.node;
        Matrix node = level.node;
        Matrix rest = level.rest;
        Matrix covariance = level.covariance;
        int kind = usually(state.kind, NO_PHASES, INDEPENDENT, CORRELATED);
        double edge = state.book.edge;
        double room = search.get(TreeState.BOUND) - node.get(TreeLevel.BELOW) - parent.get(TreeLevel.COST);
        double a0 = node.get(TreeLevel.INVERSE_00);
        double a1 = node.get(TreeLevel.INVERSE_01);
        double b1 = node.get(TreeLevel.INVERSE_11);
        double rest1 = rest.get(level.head + 1);
        double re = fma(a0, rest.get(level.head), fma(a1, rest1, node.get(TreeLevel.ORIGIN_RE)));
        double im = fma(b1, rest1, node.get(TreeLevel.ORIGIN_IM));
        double s11 = covariance.get(level.underCorner + 1);
        double spreadRe = fma(
                a0,
                fma(a0, covariance.get(level.corner), (a1 + a1) * covariance.get(level.underCorner)),
                a1 * a1 * s11);
        double spreadIm = b1 * b1 * s11;
        double slackRe = SLACK;
        double slackIm = SLACK;
        if (kind == CORRELATED) {
            // The mean phase turns the centre, and the symbol's own phase covaries with the rows.
            double mean = node.get(TreeLevel.MEAN);
            double cross1 = node.get(TreeLevel.CROSS_1);
            spreadRe = fma(edge + edge, abs(fma(a0, node.get(TreeLevel.CROSS_0), a1 * cross1)), spreadRe);
            spreadIm = fma(edge + edge, abs(b1 * cross1), spreadIm);
            double shrink = 1 / fma(mean, mean, 1);
            double turnedRe = shrink * fma(mean, im, re);
            im = shrink * fma(-mean, re, im);
            re = turnedRe;
            double ownSpread = edge * edge * node.get(TreeLevel.VARIANCE);
            slackRe = fma(abs(mean), sqrt(room * (spreadIm + ownSpread)), SLACK);
            slackIm = fma(abs(mean), sqrt(room * (spreadRe + ownSpread)), SLACK);
        }
        if (kind != NO_PHASES) {
            // The own phase moves each part by the other, which a first, rough rectangle bounds: √q ≤ (q + 1)/2.
            double variance = node.get(TreeLevel.VARIANCE);
            double widest = edge * edge * variance;
            double half = 0.5 * room;
            double mostRe = fma(half, spreadRe + widest, abs(re) + (slackRe + 0.5));
            double mostIm = fma(half, spreadIm + widest, abs(im) + (slackIm + 0.5));
            mostRe = min(mostRe, edge);
            mostIm = min(mostIm, edge);
            spreadRe = fma(variance * mostIm, mostIm, spreadRe);
            spreadIm = fma(variance * mostRe, mostRe, spreadIm);
        }
        double reachRe = fma(sqrt(room * spreadRe), 1 + SLACK, fma(SLACK, abs(re), slackRe));
        double reachIm = fma(sqrt(room * spreadIm), 1 + SLACK, fma(SLACK, abs(im), slackIm));
        if (greedy) {
            re = max(re, -edge);
            im = max(im, -edge);
            re = min(re, edge);
            im = min(im, edge);
            reachRe = GREEDY_REACH;
            reachIm = GREEDY_REACH;
        }
        double fromRe = re - reachRe;
        double fromIm = im - reachIm;
        double firstRe = round(max(fromRe, -edge) - SLACK) + 0.5;
        double firstIm = round(max(fromIm, -edge) - SLACK) + 0.5;
        double toRe = re + reachRe;
        double toIm = im + reachIm;
        double lastRe = min(toRe, edge);
        double lastIm = min(toIm, edge);
        boolean open = room > 0 && firstRe <= lastRe && firstIm <= lastIm;
        node.set(TreeLevel.FIRST_RE, open ? firstRe : INFINITY);
        node.set(TreeLevel.LAST_RE, lastRe);
        node.set(TreeLevel.FIRST_IM, firstIm);
        node.set(TreeLevel.LAST_IM, lastIm);
        return any(open);
    }

    /** Off a grid, opens a level's whole list of points to the lanes whose path is within the bound, if there are any. */
    public boolean admit(TreeState state, TreeLevel above, TreeLevel level) {
        Matrix search = state.search;
        Matrix parent = above.node;
        Matrix node = level.node;
        boolean open = parent.get(TreeLevel.COST) < search.get(TreeState.BOUND);
        // The list is walked as a window of one row.
        node.set(TreeLevel.FIRST_RE, open ? 0 : INFINITY);
        node.set(TreeLevel.LAST_RE, 0);
        node.set(TreeLevel.FIRST_IM, 0);
        node.set(TreeLevel.LAST_IM, level.points.length / 2 - 1);
        return any(open);
    }

    /**
     * Lists the children in the window that may be within the bound, with their costs but for ln det S, and each det S.
     * Returns how many places the list takes.
     */
    public int score(TreeState state, TreeLevel above, TreeLevel level) {
        Matrix search = state.search;
        Matrix parent = above.node;
        Matrix node = level.node;
        Matrix rest = level.rest;
        Matrix covariance = level.covariance;
        Matrix costs = level.childCosts;
        Matrix determinants = level.childLogs;
        Matrix codes = level.childCodes;
        double[] points = level.points;
        int kind = usually(state.kind, NO_PHASES, INDEPENDENT, CORRELATED);
        int listLength = usually(points.length, 0);
        double side = state.book.side;
        double firstCode = listLength == 0 ? state.book.edge * (state.book.side + 1) : 0;
        double bound = search.get(TreeState.BOUND) - node.get(TreeLevel.BELOW);
        double before = parent.get(TreeLevel.COST);
        double originRe = node.get(TreeLevel.ORIGIN_RE);
        double originIm = node.get(TreeLevel.ORIGIN_IM);
        double rest0 = rest.get(level.head);
        double rest1 = rest.get(level.head + 1);
        double r00 = node.get(TreeLevel.R_00);
        double r01 = node.get(TreeLevel.R_01);
        double r11 = node.get(TreeLevel.R_11);
        double mean = node.get(TreeLevel.MEAN);
        double cross0 = node.get(TreeLevel.CROSS_0);
        double cross1 = node.get(TreeLevel.CROSS_1);
        double variance = node.get(TreeLevel.VARIANCE);
        double shared00 = covariance.get(level.corner);
        double shared01 = covariance.get(level.underCorner);
        double shared11 = covariance.get(level.underCorner + 1);
        double lastColumn = node.get(TreeLevel.LAST_RE);
        double firstRow = node.get(TreeLevel.FIRST_IM);
        double lastRow = node.get(TreeLevel.LAST_IM);
        double column = node.get(TreeLevel.FIRST_RE);
        double row = firstRow;
        double nodes = search.get(TreeState.NODES);
        double waiting = 0;
        int kept = 0;
        int point = 0;
        do {
            double re = column;
            double im = row;
            if (listLength > 0) {
                re = points[point];
                im = points[point + 1];
                point += 2;
            }
            double backIm = originIm - im;
            double e0 = fma(r00, originRe - re, fma(r01, backIm, rest0));
            double e1 = fma(r11, backIm, rest1);
            double cost = before;
            double floor = before;
            if (kind != NO_PHASES) {
                double v0 = r01 * re - r00 * im;
                double v1 = r11 * re;
                double q0 = variance * v0;
                double s00 = fma(q0, v0, shared00);
                double s01 = fma(q0, v1, shared01);
                double s11 = fma(variance * v1, v1, shared11);
                if (kind == CORRELATED) {
                    e0 -= mean * v0;
                    e1 -= mean * v1;
                    s00 = fma(cross0 + cross0, v0, s00);
                    s01 = fma(cross0, v1, fma(cross1, v0, s01));
                    s11 = fma(cross1 + cross1, v1, s11);
                }
                s00 = max(s00, 1);
                double determinant = s00 * s11 - s01 * s01;
                // S is at least I, which rounding must not undo.
                determinant = max(determinant, s00);
                double across = s00 * e1 - s01 * e0;
                cost += fma(e0 * e0, determinant, across * across) / (s00 * determinant);
                floor = fma(fromBits(toBits(determinant) >>> DROPPED_BITS | INTEGER_BITS) - LOG_OF_ONE, LOG_STEP, cost);
                determinants.set(kept, determinant);
            } else {
                cost = fma(e0, e0, fma(e1, e1, cost));
                floor = cost;
            }
            boolean listed = column <= lastColumn;
            boolean alive = listed && floor < bound;
            costs.set(kept, alive ? cost : INFINITY);
            codes.set(kept, fma(column, side, row + firstCode));
            kept = kept + (any(alive) ? 1 : 0);
            waiting = alive ? waiting + 1 : waiting;
            nodes = listed ? nodes + 1 : nodes;
            row += 1;
            boolean wraps = row > lastRow;
            row = wraps ? firstRow : row;
            column = wraps ? column + 1 : column;
        } while (any(column <= lastColumn));
        search.set(TreeState.NODES, nodes);
        node.set(TreeLevel.WAITING, waiting);
        // A long list takes as long to scan as many nodes, and a high level to absorb.
        node.set(TreeLevel.CHARGE, round(fma(waiting, 1.0 / TreeLevel.ENTRIES_PER_NODE, level.descentNodes - 0.499)));
        Matrix code = level.code;
        code.set(0, -1);
        level.children = kept;
        return kept;
    }

    /**
     * Moves each lane's cheapest remaining child to its path, and tells whether any is within its bound and its budget.
     * Off a grid, {@link #locate} must follow.
     */
    public boolean take(TreeState state, TreeLevel level) {
        Matrix search = state.search;
        Matrix node = level.node;
        Matrix code = level.code;
        Matrix found = level.found;
        Matrix costs = level.childCosts;
        Matrix logs = level.childLogs;
        Matrix codes = level.childCodes;
        double waiting = node.get(TreeLevel.WAITING);
        double nodes = search.get(TreeState.NODES);
        boolean open = waiting > 0 && nodes < state.budget;
        if (!any(open)) {
            return false;
        }
        double bound = open ? search.get(TreeState.BOUND) - node.get(TreeLevel.BELOW) : -INFINITY;
        double last = code.get(0);
        double least = bound;
        double chosen = 0;
        for (int i = 0; i != level.children; i++) {
            double child = codes.get(i);
            double cost = child == last ? INFINITY : costs.get(i);
            costs.set(i, cost);
            cost += logs.get(i);
            boolean better = cost < least;
            least = better ? cost : least;
            chosen = better ? child : chosen;
        }
        boolean taken = least < bound;
        if (!any(taken)) {
            return false;
        }
        nodes = taken ? nodes + node.get(TreeLevel.CHARGE) : nodes;
        search.set(TreeState.NODES, nodes);
        double isLong = taken && nodes > state.patience ? 1 : search.get(TreeState.LONG);
        search.set(TreeState.LONG, isLong);
        state.anyLong = any(isLong > 0);
        node.set(TreeLevel.WAITING, taken ? waiting - 1 : 0);
        node.set(TreeLevel.COST, taken ? least : INFINITY);
        code.set(0, chosen);
        found.set(0, INFINITY);
        if (level.points.length == 0) {
            int side = state.book.side;
            double column = round(fma(chosen, 1.0 / side, -0.499));
            node.set(TreeLevel.RE, column - state.book.edge);
            node.set(TreeLevel.IM, fma(column, -side, chosen) - state.book.edge);
        }
        return true;
    }

    /** Finds the point of the code on the path in a level's list. */
    public void locate(TreeLevel level) {
        Matrix node = level.node;
        Matrix code = level.code;
        double[] points = level.points;
        double wanted = code.get(0);
        double re = 0;
        double im = 0;
        for (int i = 0; i < points.length / 2; i++) {
            boolean here = wanted == i;
            re = here ? points[2 * i] : re;
            im = here ? points[2 * i + 1] : im;
        }
        node.set(TreeLevel.RE, re);
        node.set(TreeLevel.IM, im);
    }
}
