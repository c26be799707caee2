package org.pnmimo.kernel.state;

import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.move.NodePacker;
import org.pnmimo.kernel.template.TreeKernels;

/** The workspace of a search over streams, with a Kalman filter over their phases. Costs are in units of half a nat. */
public final class TreeState {
    /** Only paths that cost less than this are followed. */
    public static final int BOUND = 0;

    public static final int NODES = 1;
    /** This pass looks for a leaf that costs no more. −∞ in a lane that has finished. */
    public static final int LIMIT = 2;
    /** The cost of the cheapest leaf so far. */
    public static final int LEAST = 3;
    /** How much dearer than the cheapest a leaf can be and still matter. */
    public static final int MARGIN = 4;
    /** No leaf matters that costs this much. */
    public static final int CEILING = 5;
    /** 1 once the search has grown long enough for the bits' minima to be worth consulting. */
    public static final int LONG = 6;
    /** For a single pass: the limit of a second one, or the origin's cost if that is less. */
    public static final int WIDE_LIMIT = 7;

    // The child that the filter is absorbing. Its innovation and their covariance are split as L·D·Lᵀ.
    public static final int INNOVATION_0 = 0;
    public static final int INNOVATION_1 = 1;
    public static final int MINUS_PRECISION_0 = 2;
    public static final int MINUS_PRECISION_1 = 3;
    public static final int MINUS_LOWER = 4;
    /** How its own phase moves its two rows, and the covariance of those with the phase. */
    public static final int TURN_0 = 5;

    public static final int TURN_1 = 6;
    public static final int CROSS_0 = 7;
    public static final int CROSS_1 = 8;

    /** In shorter searches the minima prune a few paths in a hundred, which does not pay for reading them. */
    private static final double SHORT_SEARCH_NODES = 1000;

    /** More than the window of a greedy path holds. */
    private static final int GREEDY_CHILDREN = 25;

    private static final double[] VIRTUAL_SYMBOL = {1, 0};

    /** How the streams' phases are related. */
    public enum Phases {
        NONE,
        /** The prior is a row of standard deviations. */
        INDEPENDENT,
        /** The prior is a covariance matrix. */
        CORRELATED;

        int entriesPerStream() {
            return this == CORRELATED ? 3 : 2;
        }
    }

    public final int streams;
    public final Phases phases;
    /** The phases as a number, by which a kernel has a copy for each kind. */
    public final int kind;

    public final boolean hasPhases;
    public final boolean correlated;
    public final int width;
    public final CodeBook book;
    public final double budget;
    public final double patience;
    public final Matrix prior;
    public final Matrix search;
    public final Matrix pivot;
    public final Matrix gains;
    /** The real streams, the virtual ones, and then the root. */
    public final TreeLevel[] levels;

    public boolean anyLong;

    /** For {@code allStreams} levels, of which the lowest {@code streams} choose among the book's points. */
    public TreeState(
            Kernels kernels,
            int allStreams,
            int streams,
            CodeBook book,
            Phases phases,
            Matrix prior,
            double budget,
            boolean greedy) {
        this.streams = streams;
        this.book = book;
        this.phases = phases;
        kind = switch (phases) {
            case NONE -> TreeKernels.NO_PHASES;
            case INDEPENDENT -> TreeKernels.INDEPENDENT;
            case CORRELATED -> TreeKernels.CORRELATED;
        };
        this.prior = prior;
        this.budget = budget;
        patience = Math.min(SHORT_SEARCH_NODES, budget / 8);
        hasPhases = phases != Phases.NONE;
        correlated = phases == Phases.CORRELATED;
        width = phases.entriesPerStream();
        search = kernels.row(WIDE_LIMIT + 1);
        pivot = kernels.row(CROSS_1 + 1);
        gains = kernels.row(4 * width * allStreams);
        levels = new TreeLevel[allStreams + 1];
        levels[allStreams] = new TreeLevel(kernels, 0, Phases.NONE, 1, VIRTUAL_SYMBOL, null);
        double[] listed = book.side == 0 ? book.points : new double[0];
        int children = greedy && book.side > 0 ? Math.min(GREEDY_CHILDREN, 1 << book.bits) : 1 << book.bits;
        for (int index = allStreams - 1; index >= 0; index--) {
            TreeLevel inherited = index + 1 >= streams && index + 1 < allStreams ? levels[index + 1] : null;
            levels[index] = index < streams
                    ? new TreeLevel(kernels, index, phases, children, listed, inherited)
                    : new TreeLevel(kernels, index, phases, 1, VIRTUAL_SYMBOL, inherited);
        }
    }

    public TreeLevel level(int index) {
        return levels[index];
    }

    /** Whether a {@link NodePacker} has lanes to fill and levels to fill them, and a path fits in a long. */
    public boolean canBePacked() {
        return search.lanes > 1 && streams > 1 && streams * book.bits <= Long.SIZE;
    }

    /** Whether any lane's search has grown long. */
    public boolean isLong() {
        return anyLong;
    }
}
