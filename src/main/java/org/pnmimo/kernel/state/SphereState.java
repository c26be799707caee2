package org.pnmimo.kernel.state;

import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;

/** A sphere search's workspace: a few numbers for the whole search, a row for each level, and the steps taken. */
public final class SphereState {
    public static final int RADIUS = 0;
    public static final int LIMIT = 1;
    public static final int IN_HAND = 2;
    public static final int NODES = 3;

    public static final int DIAGONAL = 0;

    /** The span of steps that stay on the grid. */
    public static final int LOWEST = 1;

    public static final int HIGHEST = 2;
    public static final int CENTRE = 3;
    public static final int ABOVE = 4;

    /** The centre of the level below, if this level's step were 0. */
    public static final int BASE = 5;

    /** The span of steps up to and including the next sibling. */
    public static final int LOW = 6;

    public static final int HIGH = 7;
    public static final int NEXT = 8;
    public static final int NEXT_DISTANCE = 9;

    /** The centre of the level below, if all steps were 0. A spare row above the top holds the top's. */
    public static final int REST = 10;

    /** How far that centre moves with this level's step, and then with those of the next levels up; 0 past the top. */
    public static final int SLOPE = 11;

    /** Enough for four streams. */
    public static final int SLOPES = 7;

    public final Matrix search;
    public final Matrix levels;

    /** Ends in zeros, for the slopes past the top. */
    public final Matrix steps;

    /** A stack of the levels whose next sibling is inside the sphere of some lane. */
    public final int[] waiting;
    /** For each level, the sums over the steps beyond its slopes, from the top down to each. They end in a zero. */
    public final Matrix farSums;
    /** For each level, the highest step that has changed since its sums were made. Descents hand it down. */
    public final int[] stale;

    public SphereState(Kernels kernels, int order) {
        search = kernels.row(NODES + 1);
        levels = kernels.matrix(order + 1, SLOPE + SLOPES);
        steps = kernels.row(order + SLOPES - 1);
        waiting = new int[order];
        farSums = kernels.matrix(Math.max(order - SLOPES, 0), order + 1);
        stale = new int[order];
    }
}
