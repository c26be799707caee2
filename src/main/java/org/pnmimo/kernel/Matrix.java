package org.pnmimo.kernel;

import java.util.Arrays;

/**
 * One real matrix for each lane, stored element by element, so that an element of all lanes is one SIMD load. A complex
 * matrix has two columns for each of its own, the real part first. A single index is for a row, or for a complex column.
 */
public final class Matrix {
    /** The numbers are in one of these two, and the other is empty. */
    public final double[] data;

    public final float[] singles;
    public final boolean single;
    public final int rows;
    public final int columns;
    public final int stride;
    public final int lanes;

    Matrix(int rows, int columns, int lanes, boolean single) {
        // Rows of a multiple of 1 KB would all fall into the same few cache sets. The massive workload shows it.
        // The generator counts on narrower rows having no padding.
        stride = lanes > 1 && rows > 1 && columns % 32 == 0 ? columns + 1 : columns;
        int length = Math.multiplyExact(rows * stride, lanes);
        data = new double[single ? 0 : length];
        singles = new float[single ? length : 0];
        this.single = single;
        this.rows = rows;
        this.columns = columns;
        this.lanes = lanes;
    }

    public double at(int lane, int index) {
        return single ? singles[index * lanes + lane] : data[index * lanes + lane];
    }

    public double at(int lane, int row, int column) {
        return at(lane, row * stride + column);
    }

    public void put(int lane, int index, double value) {
        if (single) {
            singles[index * lanes + lane] = (float) value;
        } else {
            data[index * lanes + lane] = value;
        }
    }

    public void put(int lane, int row, int column, double value) {
        put(lane, row * stride + column, value);
    }

    /** Sets an element in all lanes. */
    public void putAll(int row, int column, double value) {
        for (int lane = 0; lane < lanes; lane++) {
            put(lane, row, column, value);
        }
    }

    /** Makes a single number 1 in the first lanes, and 0 in the others. */
    public void markFirstLanes(int count) {
        for (int lane = 0; lane < lanes; lane++) {
            put(lane, 0, lane < count ? 1 : 0);
        }
    }

    public int lanes() {
        return lanes;
    }

    public void fill(double value) {
        if (single) {
            Arrays.fill(singles, (float) value);
        } else {
            Arrays.fill(data, value);
        }
    }

    public void clear(int lane) {
        for (int i = 0; i < rows * stride; i++) {
            put(lane, i, 0);
        }
    }

    /** Takes the first elements of another matrix, as many as both have. */
    public void copyFrom(Matrix other) {
        if (single) {
            System.arraycopy(other.singles, 0, singles, 0, Math.min(singles.length, other.singles.length));
        } else {
            System.arraycopy(other.data, 0, data, 0, Math.min(data.length, other.data.length));
        }
    }

    public boolean isSameAs(Matrix other) {
        return single ? Arrays.equals(singles, other.singles) : Arrays.equals(data, other.data);
    }

    public void copyLane(int lane, Matrix other, int otherLane) {
        for (int i = 0; i < rows * stride; i++) {
            put(lane, i, other.at(otherLane, i));
        }
    }

    // The four below are for Lanewise kernels, whose scalar form has one lane.

    public double get(int index) {
        return data[index];
    }

    public double get(int row, int column) {
        return data[row * stride + column];
    }

    public void set(int index, double value) {
        data[index] = value;
    }

    public void set(int row, int column, double value) {
        data[row * stride + column] = value;
    }
}
