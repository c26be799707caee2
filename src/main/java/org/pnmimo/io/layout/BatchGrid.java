package org.pnmimo.io.layout;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.pnmimo.io.array.Strides;

/**
 * The axes along which a capture's vectors lie: y's, without its antennas. A vector's number is its place among them
 * in row-major order, and outputs have this shape.
 */
public final class BatchGrid {
    private final String letters;
    private final Strides numbers;

    BatchGrid(String letters, long... shape) {
        this.letters = letters;
        numbers = Strides.rowMajor(shape);
    }

    /** A letter for each axis: {@code s} is time, {@code f} subcarriers, and any other counts frames. */
    public String letters() {
        return letters;
    }

    public long[] shape() {
        return IntStream.range(0, numbers.rank()).mapToLong(numbers::length).toArray();
    }

    public long vectors() {
        return numbers.count();
    }

    /** The axis {@code s}, or else the only axis unless that is {@code f}; −1 if there is none. */
    public int timeAxis() {
        return letters.length() == 1 && frequencyAxis() < 0 ? 0 : letters.indexOf('s');
    }

    /** The axis {@code f}; −1 if there is none. */
    public int frequencyAxis() {
        return letters.indexOf('f');
    }

    /** The vectors' numbers in y's own order. */
    public Strides inOrder() {
        return numbers;
    }

    /** The vectors' numbers frame by frame, in each frame step by step, and in each step by subcarrier. */
    public Strides inTimeOrder() {
        Strides order = along(axis -> axis != timeAxis() && axis != frequencyAxis());
        for (int axis : new int[] {timeAxis(), frequencyAxis()}) {
            order = axis < 0 ? order.and(1, 0) : order.and(numbers.length(axis), numbers.step(axis));
        }
        return order;
    }

    /** The shape without time: one place for each frame and subcarrier. */
    public long[] shapeWithoutTime() {
        return IntStream.range(0, numbers.rank())
                .filter(axis -> axis != timeAxis())
                .mapToLong(numbers::length)
                .toArray();
    }

    /** The row-major place of a vector in {@link #shapeWithoutTime}. */
    public long placeWithoutTime(long vector) {
        long step = numbers.step(timeAxis());
        return vector / (step * numbers.length(timeAxis())) * step + vector % step;
    }

    /** The numbers of the vectors along some axes, at the start of the others. */
    public Strides along(IntPredicate axes) {
        Strides part = Strides.NONE;
        for (int axis = 0; axis < numbers.rank(); axis++) {
            part = axes.test(axis) ? part.and(numbers.length(axis), numbers.step(axis)) : part;
        }
        return part;
    }
}
