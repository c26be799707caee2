package org.pnmimo.kernel;

/** A sphere search's workspace: a few numbers for the whole search, a row for each level, and the steps taken. */
public record SphereState(Matrix search, Matrix levels, Matrix steps) {
    static final int RADIUS = 0;
    static final int LIMIT = 1;
    static final int IN_HAND = 2;
    static final int NODES = 3;

    static final int CENTRE = 0;
    static final int LOW = 1;
    static final int HIGH = 2;
    static final int NEXT = 3;
    static final int NEXT_DISTANCE = 4;
    static final int ABOVE = 5;

    public static SphereState allocate(Kernels kernels, int order) {
        return new SphereState(kernels.row(NODES + 1), kernels.matrix(order, ABOVE + 1), kernels.row(order));
    }
}
