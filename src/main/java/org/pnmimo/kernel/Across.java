package org.pnmimo.kernel;

/** Lets a {@link Lanewise} kernel read another lane's number, from a matrix that the kernel does not write. */
public final class Across {
    private Across() {}

    /** One lane's element, for all lanes: a broadcast load. */
    public static double at(Matrix matrix, int lane, int index) {
        return matrix.at(lane, index);
    }
}
