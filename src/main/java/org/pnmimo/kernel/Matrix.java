package org.pnmimo.kernel;

import java.util.Arrays;

/**
 * One real matrix for each lane, stored element by element, so that an element of all lanes is one SIMD load. A complex
 * matrix has two columns for each of its own, the real part first. A single index counts elements row by row.
 */
public final class Matrix {
    final double[] data;
    final int rows;
    final int columns;
    final int lanes;

    Matrix(int rows, int columns, int lanes) {
        this.data = new double[Math.multiplyExact(rows * columns, lanes)];
        this.rows = rows;
        this.columns = columns;
        this.lanes = lanes;
    }

    /** Fills one lane, whose elements are {@code stride} apart from {@code offset}. */
    public interface Source {
        void copy(int item, double[] target, int offset, int stride);
    }

    public double at(int lane, int index) {
        return data[index * lanes + lane];
    }

    public double at(int lane, int row, int column) {
        return at(lane, row * columns + column);
    }

    public void put(int lane, int index, double value) {
        data[index * lanes + lane] = value;
    }

    public void put(int lane, int row, int column, double value) {
        put(lane, row * columns + column, value);
    }

    public void load(int lane, Source source, int item) {
        source.copy(item, data, lane, lanes);
    }

    /** Sets an element in all lanes. */
    public void putAll(int row, int column, double value) {
        for (int lane = 0; lane < lanes; lane++) {
            put(lane, row, column, value);
        }
    }

    public void fill(double value) {
        Arrays.fill(data, value);
    }

    public void clear(int lane) {
        for (int i = 0; i < rows * columns; i++) {
            put(lane, i, 0);
        }
    }

    /** Takes the first elements of another matrix, as many as both have. */
    public void copyFrom(Matrix other) {
        System.arraycopy(other.data, 0, data, 0, Math.min(data.length, other.data.length));
    }

    public void copyLane(int lane, Matrix other, int otherLane) {
        for (int i = 0; i < rows * columns; i++) {
            put(lane, i, other.at(otherLane, i));
        }
    }

    // The four below are for Lanewise kernels, whose scalar form has one lane.

    double get(int index) {
        return data[index];
    }

    double get(int row, int column) {
        return data[row * columns + column];
    }

    void set(int index, double value) {
        data[index] = value;
    }

    void set(int row, int column, double value) {
        data[row * columns + column] = value;
    }
}
