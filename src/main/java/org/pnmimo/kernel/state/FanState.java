package org.pnmimo.kernel.state;

import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.Scratch;

/**
 * The fan's workspace. A position is a stream's place once they are sorted, the surest first. A depth is its place along
 * the paths of the root at hand. Costs are in half nats.
 */
public final class FanState {
    // For each stream, and for each position: its mean, the variance of the phase on its paths, its grid's edge, and
    // the precision of
    // its Gaussian prior on one axis.
    public static final int MEAN = 0;
    public static final int PHASE = 2;
    public static final int EDGE = 3;
    public static final int PRIOR = 4;
    public static final int SORTED_FACTS = 5;

    // For each stream alone: the variances of the phase that it shares, and of the phase whose square moves it inwards.
    public static final int SHARED_PHASE = 5;
    public static final int TAIL_PHASE = 6;
    /** Its mean within the grid, before the shared phases are taken out. */
    public static final int POINT = 7;
    /** What the phases add to the variance of each axis, beyond the first order at that point. */
    public static final int ADDED = 9;
    /** Its covariance: of each axis, and then between them. */
    public static final int VARIANCE = 11;

    public static final int COVARIANCE = 13;
    /** The variance of its phase, if it shares that with no other. */
    public static final int LONE_PHASE = 14;

    // For each depth: its mean before any decision, what frees that of bias, and how the second axis follows the first.
    public static final int BOOST = 2;
    public static final int SLOPE = 3;
    /** The precision of the first axis, and that of the second given the first, with the phase taken at the mean. */
    public static final int WEIGHT = 5;
    /** The grid's lowest and highest levels, plus the rounder. */
    public static final int LOWEST = 7;

    public static final int HIGHEST = 8;
    /** The adjugate of the covariance without the phase, as the three terms of a quadratic form. */
    public static final int ADJUGATE = 9;
    /** Its determinant. This, the adjugate and the next are over the determinant with the phase at the mean. */
    public static final int DETERMINANT = 12;

    public static final int RELATIVE_PHASE = 13;
    public static final int OWN_PHASE = 14;
    /** How each earlier axis's miss moves the two means. */
    public static final int GAINS = 15;

    // For each path of the root: its latest symbol, and the misses of all its axes, each given the earlier ones.
    public static final int SYMBOL = 0;
    public static final int MISSES = 2;

    // For the whole fan.
    public static final int LEAST_COST = 0;
    public static final int LOG_DETERMINANT = 1;
    /** About −2 ln of the chance that all roots miss the sent vector. */
    public static final int REACH = 2;

    public final int streams;
    public final int window;
    /** Of one root. */
    public final int paths;
    /** Of the widest grid. */
    public final CodeBook book;
    /** 1 if any stream has a phase of its own. Otherwise all paths have the same covariance. */
    public final int phased;

    /** The upper triangle of the posterior's covariance, over the symbols' axes and then the shared phases. */
    public final Matrix covariance;

    public final Matrix means;
    public final Matrix byStream;
    public final Matrix byPosition;
    public final Matrix sorted;
    /** The stream at each position. */
    public final Matrix order;

    public final Matrix depths;
    public final Matrix steps;
    public final Matrix summary;

    // For the paths of all roots.
    /** By position, each symbol's code plus the rounder. */
    public final Matrix codes;

    public final Matrix costs;
    /** The products of the paths' determinants, each over the one at the mean. */
    public final Matrix determinants;

    @Scratch
    public final Matrix conditional;

    @Scratch
    public final Matrix column;

    /** With so many shared phases in the posterior. */
    public FanState(Kernels kernels, int streams, int sharedPhases, int window, CodeBook book, boolean phased) {
        this.streams = streams;
        this.window = window;
        this.book = book;
        this.phased = phased ? 1 : 0;
        paths = window * window;
        int size = 2 * streams + sharedPhases;
        covariance = kernels.matrix(size, size);
        means = kernels.row(size);
        byStream = kernels.matrix(streams, LONE_PHASE + 1);
        byPosition = kernels.matrix(streams, SORTED_FACTS);
        sorted = kernels.matrix(2 * streams, 2 * streams);
        order = kernels.row(streams);
        depths = kernels.matrix(streams, GAINS + 4 * (streams - 1));
        steps = kernels.matrix(paths, MISSES + 2 * streams);
        summary = kernels.row(REACH + 1);
        codes = kernels.matrix(streams, streams * paths);
        costs = kernels.row(streams * paths);
        determinants = kernels.row(streams * paths);
        conditional = kernels.matrix(2 * streams, 2 * streams);
        column = kernels.row(2 * size);
    }
}
