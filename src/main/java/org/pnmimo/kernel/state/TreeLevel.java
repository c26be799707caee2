package org.pnmimo.kernel.state;

import org.jspecify.annotations.Nullable;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Lane;
import org.pnmimo.kernel.Matrix;

/**
 * One stream's level of the tree, which holds one node of each lane at a time.
 *
 * <p>The filter's state at a level covers this stream and those below. Each has two entries for its rows of R, and a
 * third for its phase if phases are correlated. This stream's come last.
 */
public final class TreeLevel {
    /** The cost of the path down to and including this level; infinite in a lane that has no child here. */
    public static final int COST = 0;
    /** The symbol on the path. */
    public static final int RE = 1;

    public static final int IM = 2;
    public static final int ORIGIN_RE = 3;
    public static final int ORIGIN_IM = 4;
    /** The level's diagonal block of R, in units of the noise, and the block's inverse. */
    public static final int R_00 = 5;

    public static final int R_01 = 6;
    public static final int R_11 = 7;
    public static final int INVERSE_00 = 8;
    public static final int INVERSE_01 = 9;
    public static final int INVERSE_11 = 10;
    /** The stream's own phase: its covariance with the two rows, its variance and its mean. */
    public static final int CROSS_0 = 11;

    public static final int CROSS_1 = 12;
    public static final int VARIANCE = 13;
    public static final int MEAN = 14;
    /** What the levels below are taken to add. It is 0 in an exact search. */
    public static final int BELOW = 15;
    /** The rectangle of the grid that holds the children. */
    public static final int FIRST_RE = 16;

    public static final int LAST_RE = 17;
    public static final int FIRST_IM = 18;
    public static final int LAST_IM = 19;
    /** How many of a lane's children have not been taken. */
    public static final int WAITING = 20;
    /** What taking one of them adds to the count of nodes. */
    public static final int CHARGE = 21;

    /** So many entries of a list or of the filter take about as long as a node, and the budget counts them as one. */
    public static final int ENTRIES_PER_NODE = 32;

    public final int index;
    public final Matrix node;
    /** The code of the symbol on the path. */
    public final Matrix code;
    /** The least cost of a leaf under that symbol, which the level's bits have not yet been told. */
    public final Matrix found;

    /** The stream's two columns of R beside each entry below, in units of the noise. */
    public final Matrix columns;
    /** What the rows hold once the path above is taken off; for a phase, minus its mean. */
    public final Matrix rest;
    /** The covariance of that: the lower triangle, row by row. */
    public final Matrix covariance;
    /** The first of this stream's entries, and where that entry's row of the covariance starts. */
    public final int head;

    public final int headRow;
    /** Where the covariance of the stream's own two rows stands: entry (0, 0), and then (1, 0) before (1, 1). */
    public final int corner;

    public final int underCorner;

    /** The points that are all scored; none on a grid. */
    public final double[] points;
    /** What going below a child adds to the count of nodes. */
    public final int descentNodes;
    // A child costs the sum of its entries in the first two.
    public final Matrix childCosts;
    public final Matrix childLogs;
    public final Matrix childCodes;
    public int children;

    /** A level that is never returned to hands its filter on in place, as {@code inherited}. */
    public TreeLevel(
            Kernels kernels,
            int index,
            TreeState.Phases phases,
            int mostChildren,
            double[] points,
            @Nullable TreeLevel inherited) {
        this.index = index;
        this.points = points;
        node = kernels.row(CHARGE + 1);
        code = kernels.row(1);
        found = kernels.row(1);
        int width = phases.entriesPerStream();
        head = width * index;
        int covered = phases == TreeState.Phases.NONE ? 0 : head;
        headRow = covered * (covered + 1) / 2;
        corner = headRow + covered;
        underCorner = corner + covered + 1;
        columns = kernels.row(2 * head);
        rest = inherited == null ? kernels.row(head + width) : inherited.rest;
        covariance =
                inherited == null ? kernels.row((covered + width) * (covered + width + 1) / 2) : inherited.covariance;
        // Only correlated phases ever change the top level's covariance, and without phases nothing changes any.
        for (int i = 0; i < covered + width; i++) {
            covariance.putAll(0, i * (i + 3) / 2, 1);
        }
        descentNodes = mostChildren == 1 ? 0 : (head + headRow) / ENTRIES_PER_NODE;
        childCosts = kernels.row(mostChildren);
        childLogs = kernels.row(mostChildren);
        childCodes = kernels.row(mostChildren);
    }

    /** A second filter state for a level, with all else shared. */
    public TreeLevel(Kernels kernels, TreeLevel shared) {
        index = shared.index;
        node = shared.node;
        code = shared.code;
        found = shared.found;
        columns = shared.columns;
        rest = kernels.row(shared.rest.columns);
        covariance = kernels.row(shared.covariance.columns);
        covariance.copyFrom(shared.covariance);
        head = shared.head;
        headRow = shared.headRow;
        corner = shared.corner;
        underCorner = shared.underCorner;
        points = shared.points;
        descentNodes = shared.descentNodes;
        childCosts = shared.childCosts;
        childLogs = shared.childLogs;
        childCodes = shared.childCodes;
    }

    /** Whether the children are a window of a square grid, and not a list. */
    public boolean isOnGrid() {
        return points.length == 0;
    }

    /** Empties the list of children, and returns its new length. */
    public int dropChildren() {
        children = 0;
        return children;
    }

    /** Leaves no lane with a symbol on this level. */
    public void close() {
        node.putAll(0, COST, Lane.INFINITY);
    }

    /** The determinants of the children just scored, whose logarithms complete their costs. */
    public Matrix childDeterminants() {
        return childLogs;
    }
}
