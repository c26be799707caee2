package org.pnmimo.kernel.move;

import java.util.Arrays;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Lane;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.BitState;
import org.pnmimo.kernel.state.CodeBook;
import org.pnmimo.kernel.state.TreeLevel;
import org.pnmimo.kernel.state.TreeState;

/**
 * Packs the nodes of one vector's tree into the lanes. Each level has a queue of one tile. A node travels with its
 * parent's filter state, and with its path as the bits in which that differs from the origin.
 */
public final class NodePacker {
    /** Past so many scored children, a vector is left to the search, whose minima then prune. */
    private static final double MOST_NODES = 100_000;
    /** A vector that is finished here must be far from meeting its budget in the search, which one lane would run. */
    private static final double SHARE_OF_BUDGET = 0.01;

    private final Kernels kernels;
    private final TreeState source;
    private final TreeState state;
    private final PathMinima minima;
    private final Matrix before;
    private final CodeBook book;

    private final int top;
    private final double mostNodes;

    // By level.
    private final TreeLevel[] queues;
    private final Matrix[] determinants;
    private final int[] waiting;
    private final long[][] paths;
    /** Each entry is a place in the level's list of children, times the lanes, plus a lane. A matrix takes it for a lane. */
    private final int[][] listed;

    private int vector = -1;
    private double bound;

    /** Takes its vectors from the lanes of {@code source}, and leaves their minima in {@code bits}. */
    public NodePacker(Kernels kernels, TreeState source, BitState bits) {
        this.source = source;
        this.kernels = kernels;
        book = source.book;

        int streams = source.streams;
        top = streams - 1;
        mostNodes = Math.min(MOST_NODES, SHARE_OF_BUDGET * source.budget);
        state = new TreeState(kernels, streams, streams, book, source.phases, source.prior, source.budget, false);
        minima = new PathMinima(bits);
        before = kernels.row(source.search.columns);
        queues = new TreeLevel[streams];
        Arrays.setAll(queues, level -> new TreeLevel(kernels, state.levels[level]));
        determinants = new Matrix[streams];
        Arrays.setAll(determinants, _ -> kernels.row(1));
        waiting = new int[streams];
        paths = new long[streams + 1][before.lanes];
        listed = new int[streams][(before.lanes << book.bits) + 1];
    }

    /** The tree whose lanes hold the nodes. */
    public TreeState state() {
        return state;
    }

    /** Call this before the source's top level is scored. */
    public void start() {
        before.copyFrom(source.search);
    }

    /** Moves to the source's next lane that is searching, and tells whether there is one. After the last it starts afresh. */
    public boolean nextVector() {
        do {
            vector++;
        } while (vector < before.lanes && source.search.at(vector, TreeState.LIMIT) == -Lane.INFINITY);
        if (vector == before.lanes) {
            vector = -1;
            return false;
        }
        for (int level = 0; level <= top; level++) {
            TreeLevel from = source.levels[level];
            spread(from.node, TreeLevel.ORIGIN_RE, TreeLevel.MEAN, queues[level].node);
            spread(from.columns, 0, from.columns.columns, queues[level].columns);
            waiting[level] = 0;
        }
        setBound(source.search.at(vector, TreeState.BOUND));
        state.search.putAll(0, TreeState.NODES, 0);
        state.search.put(0, TreeState.NODES, source.search.at(vector, TreeState.NODES));
        // If the search must start after all, it does so with its own count.
        source.search.put(vector, TreeState.NODES, before.at(vector, TreeState.NODES));

        minima.start(vector);
        return true;
    }

    /** Hands the minima over and ends the lane's search, unless the cheapest leaf is beyond its limit. */
    public boolean finishVector() {
        if (!(minima.least() <= source.search.at(vector, TreeState.WIDE_LIMIT)) || isTooLarge()) {
            return false;
        }
        minima.finish(vector);
        source.search.put(vector, TreeState.LIMIT, -Lane.INFINITY);
        return true;
    }

    /** Lists the children that may be within the bound, of those that were last scored on a level, and returns their number. */
    public int listChildren(int level) {
        TreeLevel parents = parents(level);
        Matrix costs = parents.childCosts;

        int[] list = listed[level];
        int step = level == top ? before.lanes : 1;
        long limit = Double.doubleToRawLongBits(Math.max(bound, 0));
        int count = 0;
        for (int i = level == top ? vector : 0; i < parents.children * before.lanes; i += step) {
            // No branch, which would be mispredicted half the time. Costs are ordered as their bits are.
            list[count] = i;
            count += (int) ((Double.doubleToRawLongBits(costs.at(i, 0)) - limit) >>> 63);
        }
        return count;
    }

    /** Queues listed children from {@code first} on, until they end or the queue is full, and returns the next. */
    public int queue(int level, int first, int end) {
        TreeLevel parents = parents(level);
        TreeLevel queue = queues[level];
        // Only correlated phases reach the top level's covariance.
        boolean ownCovariance = state.hasPhases && (level < top || state.correlated);
        int slot = waiting[level];
        int child = first;
        for (; child < end && slot < before.lanes; child++, slot++) {
            int i = listed[level][child];
            int lane = i & (before.lanes - 1);
            int code = (int) parents.childCodes.at(i, 0);
            queue.node.put(slot, TreeLevel.COST, parents.childCosts.at(i, 0));
            determinants[level].put(slot, 0, parents.childLogs.at(i, 0));
            queue.node.put(slot, TreeLevel.RE, book.points[2 * code]);
            queue.node.put(slot, TreeLevel.IM, book.points[2 * code + 1]);
            paths[level][slot] = paths[level + 1][lane] | minima.flips(level, code);
            queue.rest.copyLane(slot, parents.rest, lane);
            if (ownCovariance) {
                queue.covariance.copyLane(slot, parents.covariance, lane);
            }
        }
        waiting[level] = slot;
        return child;
    }

    public boolean hasWaiting(int level) {
        return waiting[level] > 0;
    }

    public boolean isFull(int level) {
        return waiting[level] == before.lanes;
    }

    /** Empties a level's queue, and completes the costs. Until more are queued, the result holds its nodes. */
    public TreeLevel takeQueue(int level) {
        TreeLevel queue = queues[level];
        if (state.hasPhases) {
            kernels.elementary().log(determinants[level], 1);
        }
        for (int slot = 0; slot < before.lanes; slot++) {
            double cost = queue.node.at(slot, TreeLevel.COST) + determinants[level].at(slot, 0);
            queue.node.put(slot, TreeLevel.COST, slot < waiting[level] ? cost : Lane.INFINITY);
        }
        waiting[level] = 0;
        if (state.correlated) {
            kernels.filter().readOwnPhase(queue);
        }
        return queue;
    }

    /** Lowers the minima by the leaves that were last scored, whose costs must be complete. */
    public void collectLeaves() {
        TreeLevel parents = parents(0);
        int count = listChildren(0);
        for (int leaf = 0; leaf < count; leaf++) {
            int i = listed[0][leaf];
            long path = paths[1][i & (before.lanes - 1)] | minima.flips(0, (int) parents.childCodes.at(i, 0));
            double cost = parents.childCosts.at(i, 0) + parents.childLogs.at(i, 0);
            if (cost < bound) {
                minima.lower(path, cost);
            }
        }
        double ceiling = minima.least() + source.search.at(vector, TreeState.MARGIN);
        if (ceiling < bound) {
            setBound(ceiling);
        }
    }

    public boolean isTooLarge() {
        double nodes = 0;
        for (int lane = 0; lane < before.lanes; lane++) {
            nodes += state.search.at(lane, TreeState.NODES);
        }
        return nodes >= mostNodes;
    }

    private TreeLevel parents(int level) {
        return (level == top ? source : state).levels[level];
    }

    private void setBound(double bound) {
        this.bound = bound;
        state.search.putAll(0, TreeState.BOUND, bound);
    }

    /** Gives all lanes the present vector's elements of a row, from {@code first} up to {@code end}. */
    private void spread(Matrix from, int first, int end, Matrix to) {
        for (int i = first; i < end; i++) {
            to.putAll(0, i, from.at(vector, i));
        }
    }
}
