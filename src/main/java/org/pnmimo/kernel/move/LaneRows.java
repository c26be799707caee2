package org.pnmimo.kernel.move;

import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;

/** Room for each lane's part of a matrix of doubles, one after another, for a caller that gathers them itself. */
public final class LaneRows {
    private final Mover mover;
    private final Matrix matrix;
    private final double[] numbers;

    public LaneRows(Kernels kernels, Matrix matrix) {
        this.matrix = matrix;
        mover = kernels.mover();
        numbers = new double[start(matrix.lanes)];
    }

    public double[] numbers() {
        return numbers;
    }

    public int start(int lane) {
        return lane * matrix.rows * matrix.columns;
    }

    public void toLanes() {
        int lanes = matrix.lanes;
        for (int row = 0; row < matrix.rows; row++) {
            int to = row * matrix.stride * lanes;
            mover.transpose(numbers, row * matrix.columns, start(1), matrix.data, to, lanes, lanes, matrix.columns);
        }
    }
}
