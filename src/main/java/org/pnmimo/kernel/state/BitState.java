package org.pnmimo.kernel.state;

import java.util.Arrays;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;

/**
 * For each bit, the least cost of a leaf that has the origin's value there, its kin, and of one that has the other, its
 * rival. Each position has a row, in which the bits stand as in the {@link CodeBook}'s word.
 */
public final class BitState {
    public static final int ORIGIN_CODE = 0;
    public static final int DEAREST_KIN = 1;
    /** A bit's rival, and then its kin. */
    public static final int FIRST_BIT = 2;

    public final CodeBook book;
    public final Matrix[] minima;
    public final Matrix zero;

    public BitState(Kernels kernels, int streams, CodeBook book) {
        this.book = book;
        minima = new Matrix[streams];
        Arrays.setAll(minima, _ -> kernels.row(FIRST_BIT + 2 * book.bits));
        zero = kernels.row(1);
    }
}
