package org.pnmimo.kernel;

/**
 * The workspace of a search over streams, with a Kalman filter over their phases. Costs are in units of half a nat.
 *
 * <p>The filter's covariance P is never stored. It is the prior less WWᵀ for the gain W of each level above, so a
 * level needs two rows, not a matrix.
 */
public final class TreeState {
    static final int SCALE = 0;
    static final int BOUND = 1;
    static final int NODES = 2;

    /** The cost of the path down to and including this level. */
    static final int COST = 0;

    /** What the level's rows hold before its own symbol is taken off. */
    static final int REST_0 = 1;

    static final int REST_1 = 2;

    /** The innovation covariance without the level's own phase. */
    static final int S_00 = 3;

    static final int S_01 = 4;
    static final int S_11 = 5;

    /** The level's own phase: its covariance with the innovation, its variance and its mean. */
    static final int CROSS_0 = 6;

    static final int CROSS_1 = 7;
    static final int VARIANCE = 8;
    static final int MEAN = 9;

    /** The level's diagonal block of R, in units of the noise. */
    static final int R_00 = 10;

    static final int R_01 = 11;
    static final int R_11 = 12;

    /** What the levels below are taken to add. It is 0 in an exact search. */
    static final int BELOW = 13;

    static final int FIRST_RE = 0;
    static final int LAST_RE = 1;
    static final int FIRST_IM = 2;
    static final int LAST_IM = 3;

    /** How the streams' phases are related. */
    public enum Phases {
        NONE,
        /** The prior is a row of standard deviations. */
        INDEPENDENT,
        /** The prior is a covariance matrix. */
        CORRELATED
    }

    final int streams;
    final Phases phases;
    final Matrix prior;
    final Matrix search;
    final Matrix nodes;
    final Matrix path;
    final Matrix window;
    final Matrix sensitivity;
    final Matrix spread;
    final Matrix ownSpread;
    final Matrix gains;
    final Matrix means;
    final Matrix childCosts;
    final Matrix childPoints;
    final Matrix determinants;
    final int[] childCounts;

    /** For {@code streams} levels, of which the lowest {@code searched} choose among up to {@code points} children. */
    public TreeState(Kernels kernels, int streams, int searched, int points, Phases phases, Matrix prior) {
        this.streams = streams;
        this.phases = phases;
        this.prior = prior;
        search = kernels.row(NODES + 1);
        nodes = kernels.matrix(streams + 1, BELOW + 1);
        path = kernels.row(2 * streams);
        window = kernels.row(LAST_IM + 1);
        sensitivity = kernels.row(2 * streams);
        spread = kernels.matrix(streams, 2 * streams);
        ownSpread = kernels.matrix(streams, streams);
        gains = kernels.matrix(streams, 2 * streams);
        means = kernels.matrix(streams + 1, streams);
        childCosts = kernels.matrix(searched + 1, points);
        childPoints = kernels.matrix(searched + 1, 2 * points);
        determinants = kernels.row(Math.max(points, searched));
        childCounts = new int[searched + 1];
        // Without phases the filter never runs, and S stays I.
        for (int level = 0; level < streams; level++) {
            nodes.putAll(level, S_00, 1);
            nodes.putAll(level, S_11, 1);
        }
    }

    /** The determinants of the children last scored, whose logarithms complete their costs. */
    public Matrix determinants() {
        return determinants;
    }

    /** The symbols of the current path. */
    public Matrix path() {
        return path;
    }

    /** The cost of a lane's path down to and including a level; infinite if the lane has no child there. */
    public double cost(int lane, int level) {
        return nodes.at(lane, level, COST);
    }

    public void setCost(int lane, int level, double cost) {
        nodes.put(lane, level, COST, cost);
    }

    /** Only paths that cost less than this are followed. */
    public void setBound(int lane, double bound) {
        search.put(lane, BOUND, bound);
    }

    public double nodesVisited(int lane) {
        return search.at(lane, NODES);
    }
}
