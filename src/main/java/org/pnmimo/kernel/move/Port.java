package org.pnmimo.kernel.move;

import org.jspecify.annotations.Nullable;
import org.pnmimo.buffer.Entries;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.Supplied;

/** The way between the lanes and some consecutive entries of a caller's buffer, whatever its type and layout. */
public abstract sealed class Port permits Staging, NativePort {
    Port() {}

    /** Moves to the entries from {@code from} up to {@code to}, to be written. Without a buffer, it closes. */
    public abstract void open(@Nullable Entries buffer, int from, int to);

    /** The same for entries that are to be read. */
    public abstract void read(@Nullable Entries buffer, int from, int to);

    /** Completes the writing. All entries must have come from the lanes. */
    public abstract void flush();

    @Supplied
    public abstract boolean isOpen();

    /** One number, with all the digits that the buffer has. */
    @Supplied
    public abstract double get(int entry, int element);

    /** Gives each lane in use its entry, row by row. The idle lanes keep what they hold. */
    public final void toLanes(Places places, Matrix matrix) {
        if (places.step == Places.SCATTERED) {
            for (int lane = 0; lane < places.used(); lane++) {
                toLane(places.entry(lane), lane, matrix);
            }
        } else if (matrix.stride == matrix.columns) {
            gather(places.first, places.step, places.used(), 0, matrix.rows * matrix.columns, matrix, 0);
        } else {
            for (int row = 0; row < matrix.rows; row++) {
                gather(
                        places.first,
                        places.step,
                        places.used(),
                        row * matrix.columns,
                        matrix.columns,
                        matrix,
                        row * matrix.stride);
            }
        }
    }

    /** Takes the entry of each lane in use, from a matrix that has no padding. The places are evenly spaced. */
    public final void fromLanes(Matrix matrix, Places places) {
        scatter(places.first, places.step, places.used(), matrix);
    }

    @Supplied
    abstract void toLane(int entry, int lane, Matrix matrix);

    /** Moves {@code count} numbers of each entry, from {@code element} on, to the matrix from its element {@code at} on. */
    @Supplied
    abstract void gather(int entry, int step, int used, int element, int count, Matrix matrix, int at);

    @Supplied
    abstract void scatter(int entry, int step, int used, Matrix matrix);
}
