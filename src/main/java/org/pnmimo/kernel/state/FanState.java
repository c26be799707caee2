package org.pnmimo.kernel.state;

import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;

/**
 * The fan's workspace. A position is a stream's place in the tile's order, and a depth its place along the paths of the
 * root at hand. Costs are in half nats. Each path has two columns, for its real and imaginary parts.
 */
public final class FanState {
    // For each position: its mean, its phase's variance, and what that phase adds to the covariance at the mean.
    public static final int MEAN = 0;
    public static final int PHASE = 2;
    public static final int SPREAD_00 = 3;
    public static final int SPREAD_01 = 4;
    public static final int SPREAD_11 = 5;
    /** The lowest point of its window. */
    public static final int CORNER = 6;

    // For each depth: what frees each part's mean of bias, the precision of the result, and how the second follows the
    // first.
    public static final int BOOST = 0;
    public static final int PRECISION = 2;
    public static final int SLOPE = 4;

    public final int streams;
    public final int window;
    /** Of one root. */
    public final int paths;

    public final CodeBook book;
    /** Of each real part of a symbol, under the Gaussian prior. */
    public final double priorPrecision;

    /** The position at each depth. */
    public final int[] order;

    public final Matrix covariance;
    public final Matrix positions;
    public final Matrix depths;
    /** By depth, each stream's covariance with itself and with the later ones, given the earlier ones. */
    public final Matrix conditional;

    /** At the depth at hand. */
    public final Matrix means;
    /** By depth, V⁻¹·(x − mean). */
    public final Matrix pulls;
    /** By position, for the paths of all roots. */
    public final Matrix symbols;

    public final Matrix costs;
    public final Matrix keys;

    public FanState(Kernels kernels, int streams, int window, CodeBook book, double symbolEnergy) {
        this.streams = streams;
        this.window = window;
        this.book = book;
        paths = window * window;
        priorPrecision = 2 / symbolEnergy;
        order = new int[streams];
        covariance = kernels.matrix(2 * streams, 2 * streams);
        positions = kernels.matrix(streams, CORNER + 2);
        depths = kernels.matrix(streams, SLOPE + 1);
        conditional = kernels.matrix(2 * streams, 2 * streams);
        means = kernels.row(2 * paths);
        pulls = kernels.matrix(streams, 2 * paths);
        symbols = kernels.matrix(streams, 2 * streams * paths);
        costs = kernels.row(streams * paths);
        keys = kernels.row(streams * paths);
    }

    /** Puts a position first, and the others after it, the surest first. */
    public void takeRoot(int root) {
        order[0] = root;
        for (int depth = 1; depth < streams; depth++) {
            order[depth] = streams - depth > root ? streams - depth : streams - depth - 1;
        }
    }
}
