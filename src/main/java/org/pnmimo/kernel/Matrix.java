package org.pnmimo.kernel;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pnmimo.kernel.backend.Imaged;
import org.pnmimo.kernel.backend.NativeMemory;

/**
 * One real matrix for each lane, stored element by element, so that an element of all lanes is one SIMD load. A complex
 * matrix has two columns for each of its own, the real part first. A single index is for a row, or for a complex column.
 */
public final class Matrix implements Imaged {
    /** The numbers are in one of these two arrays, or else in native memory. */
    public final double[] data;

    public final float[] singles;
    public final boolean single;
    public final int rows;
    public final int columns;
    public final int stride;
    public final int lanes;

    private final @Nullable MemorySegment memory;
    private final long image;

    Matrix(int rows, int columns, int lanes, boolean single, @Nullable NativeMemory home) {
        // Rows of a multiple of 1 KB would all fall into the same few cache sets. The massive workload shows it.
        // The generator counts on narrower rows having no padding.
        stride = lanes > 1 && rows > 1 && columns % 32 == 0 ? columns + 1 : columns;
        int length = Math.multiplyExact(rows * stride, lanes);
        data = new double[single || home != null ? 0 : length];
        singles = new float[single && home == null ? length : 0];
        memory = home == null
                ? null
                : home.matrix(rows, columns, stride, (long) length * (single ? Float.BYTES : Double.BYTES));
        image = memory == null ? 0 : memory.address() - NativeMemory.HEAD_BYTES;
        this.single = single;
        this.rows = rows;
        this.columns = columns;
        this.lanes = lanes;
    }

    @Override
    public long image() {
        return image;
    }

    @Supplied
    public double at(int lane, int index) {
        if (memory != null) {
            long place = (long) index * lanes + lane;
            return single ? memory.getAtIndex(JAVA_FLOAT, place) : memory.getAtIndex(JAVA_DOUBLE, place);
        }
        return single ? singles[index * lanes + lane] : data[index * lanes + lane];
    }

    public double at(int lane, int row, int column) {
        return at(lane, row * stride + column);
    }

    @Supplied
    public void put(int lane, int index, double value) {
        if (memory != null && single) {
            memory.setAtIndex(JAVA_FLOAT, (long) index * lanes + lane, (float) value);
        } else if (memory != null) {
            memory.setAtIndex(JAVA_DOUBLE, (long) index * lanes + lane, value);
        } else if (single) {
            singles[index * lanes + lane] = (float) value;
        } else {
            data[index * lanes + lane] = value;
        }
    }

    public void put(int lane, int row, int column, double value) {
        put(lane, row * stride + column, value);
    }

    /** Sets an element in all lanes. */
    @Supplied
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

    @Supplied
    public void fill(double value) {
        if (memory != null && Double.doubleToRawLongBits(value) == 0) {
            memory.fill((byte) 0);
        } else if (memory != null) {
            for (int i = 0; i < rows * stride; i++) {
                putAll(0, i, value);
            }
        } else if (single) {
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
    @Supplied
    public void copyFrom(Matrix other) {
        if (memory != null && other.memory != null) {
            MemorySegment.copy(other.memory, 0, memory, 0, Math.min(memory.byteSize(), other.memory.byteSize()));
        } else if (single) {
            System.arraycopy(other.singles, 0, singles, 0, Math.min(singles.length, other.singles.length));
        } else {
            System.arraycopy(other.data, 0, data, 0, Math.min(data.length, other.data.length));
        }
    }

    @Supplied
    public boolean isSameAs(Matrix other) {
        if (memory != null && other.memory != null) {
            return memory.mismatch(other.memory) < 0;
        }
        return single ? Arrays.equals(singles, other.singles) : Arrays.equals(data, other.data);
    }

    /** The other is no shorter. */
    @Supplied
    public void copyLane(int lane, Matrix other, int otherLane) {
        if (data.length > 0) {
            double[] to = data;
            double[] from = other.data;
            int step = lanes;
            int i = 0;
            // C2 does not unroll a loop whose step it does not know.
            for (; i + 3 * step < to.length; i += 4 * step) {
                to[i + lane] = from[i + otherLane];
                to[i + step + lane] = from[i + step + otherLane];
                to[i + 2 * step + lane] = from[i + 2 * step + otherLane];
                to[i + 3 * step + lane] = from[i + 3 * step + otherLane];
            }
            for (; i < to.length; i += step) {
                to[i + lane] = from[i + otherLane];
            }
            return;
        }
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
