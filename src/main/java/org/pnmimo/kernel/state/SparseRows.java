package org.pnmimo.kernel.state;

import java.util.Arrays;

/** A real matrix that all lanes share, as its entries that are not zero, row after row. */
public final class SparseRows {
    /** Where each row's entries end. */
    public final int[] ends;

    public final int[] columns;
    public final double[] values;

    public SparseRows(double[][] rows) {
        values = Arrays.stream(rows)
                .flatMapToDouble(Arrays::stream)
                .filter(value -> value != 0)
                .toArray();
        columns = new int[values.length];
        ends = new int[rows.length];
        int entry = 0;
        for (int i = 0; i < rows.length; i++) {
            for (int j = 0; j < rows[i].length; j++) {
                if (rows[i][j] != 0) {
                    columns[entry++] = j;
                }
            }
            ends[i] = entry;
        }
    }
}
