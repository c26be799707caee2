package org.pnmimo.kernel.move;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pnmimo.buffer.Carrier;
import org.pnmimo.buffer.Entries;
import org.pnmimo.buffer.Numbers;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;

/**
 * The port of the back ends in Java. It has a window that is small enough for the cache, in the buffer's own layout and the
 * back end's precision. Bulk copies fill and empty it, so that one code serves every type, in arrays and in segments.
 * An array that already has that precision is its own window.
 */
public final class Staging extends Port {
    private final Mover mover;
    private final Carrier precision;
    private final int length;
    private final int room;
    /** A window for each type that has been needed. */
    private final Map<Carrier, Numbers> windows = new EnumMap<>(Carrier.class);

    private @Nullable Entries buffer;
    /** The window's numbers, or the buffer's own. */
    private double[] doubles = {};

    private float[] singles = {};
    private boolean inPlace;
    private int first;
    private int count;
    private boolean planar;

    /** For up to {@code capacity} entries of {@code length} numbers. */
    public Staging(Kernels kernels, int length, int capacity) {
        this.length = length;
        mover = kernels.mover();
        room = Math.multiplyExact(length, capacity);
        precision = kernels.isSingle() ? Carrier.FLOAT : Carrier.DOUBLE;
    }

    @Override
    public void open(@Nullable Entries buffer, int from, int to) {
        this.buffer = buffer;
        if (buffer == null) {
            return;
        }
        inPlace = buffer.numbers().isArray() && buffer.numbers().carrier() == precision;
        first = inPlace ? 0 : from;
        count = inPlace ? buffer.count() : to - from;
        Object array = inPlace ? buffer.numbers().array() : window(precision);
        if (array instanceof float[] floats) {
            singles = floats;
        } else {
            doubles = (double[]) array;
        }
        planar = buffer.planar() || length == 1;
    }

    @Override
    public void read(@Nullable Entries buffer, int from, int to) {
        open(buffer, from, to);
        if (buffer == null || inPlace) {
            return;
        }
        Object window = window(buffer.numbers().carrier());
        for (int plane = 0; plane < (planar ? length : 1); plane++) {
            buffer.numbers().copyTo(buffer.index(first, plane), window, plane * count, planar ? count : count * length);
        }
        if (buffer.numbers().carrier() != precision) {
            Casts.cast(mover, window, window(precision), count * length);
        }
    }

    @Override
    public void flush() {
        if (buffer == null || inPlace) {
            return;
        }
        Object window = window(buffer.numbers().carrier());
        if (buffer.numbers().carrier() != precision) {
            Casts.cast(mover, window(precision), window, count * length);
        }
        for (int plane = 0; plane < (planar ? length : 1); plane++) {
            buffer.numbers()
                    .copyFrom(window, plane * count, buffer.index(first, plane), planar ? count : count * length);
        }
    }

    @Override
    public boolean isOpen() {
        return buffer != null;
    }

    @Override
    public double get(int entry, int element) {
        return Objects.requireNonNull(buffer).get(entry, element);
    }

    @Override
    void toLane(int entry, int lane, Matrix matrix) {
        for (int row = 0; row < matrix.rows; row++) {
            int from = start(entry) + row * matrix.columns * elementStep();
            copyIn(from, matrix, row * matrix.stride * matrix.lanes + lane, matrix.columns);
        }
    }

    @Override
    void gather(int entry, int step, int used, int element, int elements, Matrix matrix, int at) {
        int lanes = matrix.lanes;
        int from = start(entry) + element * elementStep();
        int to = at * lanes;
        if (isWhole(step, used, lanes) && !planar) {
            if (matrix.single) {
                mover.transpose(singles, from, step * length, matrix.singles, to, lanes, lanes, elements);
            } else {
                mover.transpose(doubles, from, step * length, matrix.data, to, lanes, lanes, elements);
            }
        } else if (isWhole(step, used, lanes) && step == 1) {
            if (matrix.single) {
                mover.copyRows(singles, from, count, matrix.singles, to, lanes, elements, lanes);
            } else {
                mover.copyRows(doubles, from, count, matrix.data, to, lanes, elements, lanes);
            }
        } else {
            for (int lane = 0; lane < used; lane++) {
                copyIn(start(entry + lane * step) + element * elementStep(), matrix, to + lane, elements);
            }
        }
    }

    @Override
    void scatter(int entry, int step, int used, Matrix matrix) {
        int lanes = matrix.lanes;
        int to = start(entry);
        if (isWhole(step, used, lanes) && !planar) {
            if (matrix.single) {
                mover.transpose(matrix.singles, 0, lanes, singles, to, step * length, length, lanes);
            } else {
                mover.transpose(matrix.data, 0, lanes, doubles, to, step * length, length, lanes);
            }
        } else if (isWhole(step, used, lanes) && step == 1) {
            if (matrix.single) {
                mover.copyRows(matrix.singles, 0, lanes, singles, to, count, length, lanes);
            } else {
                mover.copyRows(matrix.data, 0, lanes, doubles, to, count, length, lanes);
            }
        } else {
            for (int lane = 0; lane < used; lane++) {
                if (matrix.single) {
                    Mover.copy(matrix.singles, lane, lanes, singles, start(entry + lane * step), elementStep(), length);
                } else {
                    Mover.copy(matrix.data, lane, lanes, doubles, start(entry + lane * step), elementStep(), length);
                }
            }
        }
    }

    private void copyIn(int from, Matrix matrix, int to, int elements) {
        if (matrix.single) {
            Mover.copy(singles, from, elementStep(), matrix.singles, to, matrix.lanes, elements);
        } else {
            Mover.copy(doubles, from, elementStep(), matrix.data, to, matrix.lanes, elements);
        }
    }

    /** Whether several lanes are all in use, on entries that differ. */
    private static boolean isWhole(int step, int used, int lanes) {
        return lanes > 1 && used == lanes && step > 0;
    }

    private int start(int entry) {
        return planar ? entry - first : (entry - first) * length;
    }

    private int elementStep() {
        return planar ? count : 1;
    }

    private Object window(Carrier carrier) {
        Numbers window = windows.get(carrier);
        if (window == null) {
            window = Numbers.allocate(carrier, room);
            windows.put(carrier, window);
        }
        return window.array();
    }
}
