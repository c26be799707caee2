package org.pnmimo.io;

import java.io.IOException;
import java.util.Arrays;

/** Reads the rows of an array of results in order, a block at a time. A scalar is one row. */
final class RowCursor {
    private final Batch rows;
    private final long[] item;
    private final boolean complex;
    private final int width;
    private final double[] block;
    private long blockStart;
    private int blockRows;

    RowCursor(StoredArray array) {
        long[] shape = array.shape();
        item = Arrays.copyOfRange(shape, Math.min(1, shape.length), shape.length);
        rows = new Batch(array, BatchAxis.FIRST, item);
        complex = array.encoding().complex();
        width = rows.itemSize() * array.encoding().parts();
        block = new double[Math.max(1, Region.BLOCK_BYTES / Double.BYTES / width) * width];
    }

    long rows() {
        return rows.count();
    }

    /** The shape of a row. */
    long[] item() {
        return item.clone();
    }

    /** The real numbers in a row. */
    int width() {
        return width;
    }

    double get(long row, int number) throws IOException {
        if (row >= blockStart + blockRows) {
            blockStart = row;
            blockRows = (int) Math.min(block.length / width, rows.count() - row);
            rows.read(row, blockRows, complex, block);
        }
        return block[(int) (row - blockStart) * width + number];
    }
}
