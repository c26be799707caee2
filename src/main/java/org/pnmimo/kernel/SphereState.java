package org.pnmimo.kernel;

/** A sphere search's workspace: a few numbers for the whole search, a row for each level, and the steps taken. */
public final class SphereState {
    static final int RADIUS = 0;
    static final int LIMIT = 1;
    static final int IN_HAND = 2;
    static final int NODES = 3;

    static final int CENTRE = 0;
    static final int ABOVE = 1;

    /** The centre of the level below, if this level's step were 0. */
    static final int BASE = 2;

    /** The span of steps up to and including the next sibling. */
    static final int LOW = 3;

    static final int HIGH = 4;
    static final int NEXT = 5;
    static final int NEXT_DISTANCE = 6;

    final Matrix search;
    final Matrix levels;
    final Matrix steps;

    /** A stack of the levels whose next sibling is inside the sphere of some lane. */
    final int[] waiting;

    public SphereState(Kernels kernels, int order) {
        search = kernels.row(NODES + 1);
        levels = kernels.matrix(order, NEXT_DISTANCE + 1);
        steps = kernels.row(order);
        waiting = new int[order];
    }
}
