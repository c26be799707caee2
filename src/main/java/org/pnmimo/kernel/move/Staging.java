package org.pnmimo.kernel.move;

import java.util.EnumMap;
import java.util.Map;
import org.pnmimo.buffer.Carrier;
import org.pnmimo.buffer.Entries;
import org.pnmimo.buffer.Numbers;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;

/**
 * A window on a caller's buffer, small enough for the cache: some consecutive entries in the buffer's own layout and the
 * back end's precision. Bulk copies fill and empty it, so that one code serves every type, in arrays and in segments.
 * An array that already has that precision is its own window.
 */
public final class Staging {
    private final Mover mover;
    private final int length;
    private final int room;
    private final Numbers working;
    /** For each other type of buffer met so far, a window of that type. */
    private final Map<Carrier, Numbers> uncast = new EnumMap<>(Carrier.class);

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
        working = Numbers.allocate(kernels.isSingle() ? Carrier.FLOAT : Carrier.DOUBLE, room);
    }

    /** Moves the window to the entries from {@code from} up to {@code to}, and copies nothing. */
    public void open(Entries buffer, int from, int to) {
        inPlace = buffer.numbers().isArray() && buffer.numbers().carrier() == working.carrier();
        first = inPlace ? 0 : from;
        count = inPlace ? buffer.count() : to - from;
        Object array = (inPlace ? buffer.numbers() : working).array();
        if (array instanceof float[] floats) {
            singles = floats;
        } else {
            doubles = (double[]) array;
        }
        planar = buffer.planar() || length == 1;
    }

    /** Moves the window, and fills it. */
    public void read(Entries buffer, int from, int to) {
        open(buffer, from, to);
        if (inPlace) {
            return;
        }
        Object window = windowFor(buffer).array();
        for (int plane = 0; plane < (planar ? length : 1); plane++) {
            buffer.numbers().copyTo(buffer.index(first, plane), window, plane * count, planar ? count : count * length);
        }
        if (buffer.numbers().carrier() != working.carrier()) {
            Casts.cast(mover, window, working.array(), count * length);
        }
    }

    /** Empties the window, all of whose entries must have come from the lanes. */
    public void write(Entries buffer) {
        if (inPlace) {
            return;
        }
        Object window = windowFor(buffer).array();
        if (buffer.numbers().carrier() != working.carrier()) {
            Casts.cast(mover, working.array(), window, count * length);
        }
        for (int plane = 0; plane < (planar ? length : 1); plane++) {
            buffer.numbers()
                    .copyFrom(window, plane * count, buffer.index(first, plane), planar ? count : count * length);
        }
    }

    /** Gives each lane in use its entry, row by row. The idle lanes keep what they hold. */
    public void toLanes(Places places, Matrix matrix) {
        if (matrix.stride == matrix.columns) {
            toLanes(places, 0, length, matrix, 0);
            return;
        }
        for (int row = 0; row < matrix.rows; row++) {
            toLanes(places, row * matrix.columns, matrix.columns, matrix, row * matrix.stride * matrix.lanes);
        }
    }

    /** Takes the entry of each lane in use, from a matrix that has no padding. */
    public void fromLanes(Matrix matrix, Places places) {
        int lanes = matrix.lanes;
        int to = start(places.first);
        if (isWhole(places, lanes) && !planar) {
            int step = places.step * length;
            if (matrix.single) {
                mover.transpose(matrix.singles, 0, lanes, singles, to, step, length, lanes);
            } else {
                mover.transpose(matrix.data, 0, lanes, doubles, to, step, length, lanes);
            }
        } else if (isWhole(places, lanes) && places.step == 1) {
            if (matrix.single) {
                mover.copyRows(matrix.singles, 0, lanes, singles, to, count, length, lanes);
            } else {
                mover.copyRows(matrix.data, 0, lanes, doubles, to, count, length, lanes);
            }
        } else {
            for (int lane = 0; lane < places.used(); lane++) {
                if (matrix.single) {
                    Mover.copy(matrix.singles, lane, lanes, singles, start(places.entry(lane)), elementStep(), length);
                } else {
                    Mover.copy(matrix.data, lane, lanes, doubles, start(places.entry(lane)), elementStep(), length);
                }
            }
        }
    }

    private void toLanes(Places places, int element, int elements, Matrix matrix, int to) {
        int lanes = matrix.lanes;
        int skipped = element * elementStep();
        int from = start(places.first) + skipped;
        if (isWhole(places, lanes) && !planar) {
            int step = places.step * length;
            if (matrix.single) {
                mover.transpose(singles, from, step, matrix.singles, to, lanes, lanes, elements);
            } else {
                mover.transpose(doubles, from, step, matrix.data, to, lanes, lanes, elements);
            }
        } else if (isWhole(places, lanes) && places.step == 1) {
            if (matrix.single) {
                mover.copyRows(singles, from, count, matrix.singles, to, lanes, elements, lanes);
            } else {
                mover.copyRows(doubles, from, count, matrix.data, to, lanes, elements, lanes);
            }
        } else {
            for (int lane = 0; lane < places.used(); lane++) {
                from = start(places.entry(lane)) + skipped;
                if (matrix.single) {
                    Mover.copy(singles, from, elementStep(), matrix.singles, to + lane, lanes, elements);
                } else {
                    Mover.copy(doubles, from, elementStep(), matrix.data, to + lane, lanes, elements);
                }
            }
        }
    }

    /** Whether several lanes are all in use, on entries that are evenly spaced. */
    private static boolean isWhole(Places places, int lanes) {
        return lanes > 1 && places.used() == lanes && places.step > 0;
    }

    private int start(int entry) {
        return planar ? entry - first : (entry - first) * length;
    }

    private int elementStep() {
        return planar ? count : 1;
    }

    private Numbers windowFor(Entries buffer) {
        Carrier carrier = buffer.numbers().carrier();
        Numbers window = carrier == working.carrier() ? working : uncast.get(carrier);
        if (window == null) {
            window = Numbers.allocate(carrier, room);
            uncast.put(carrier, window);
        }
        return window;
    }
}
