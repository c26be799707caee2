package org.pnmimo.io.layout;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pnmimo.io.array.ItemReader;
import org.pnmimo.io.array.Shapes;
import org.pnmimo.io.array.Sizes;
import org.pnmimo.io.array.StoredArray;
import org.pnmimo.io.array.StoredArray.Form;
import org.pnmimo.io.array.Strides;

/**
 * Lines an array up with a grid, given a letter for each of its axes. Besides the grid's letters there are {@code r} and
 * {@code R} for antennas, {@code t} for streams, {@code T} for transmitters if these have an axis of their own, and
 * {@code B} for bits. Any other letter must have length 1.
 */
record Alignment(BatchGrid grid, Sizes sizes, long transmitters, int bits) {
    Alignment(BatchGrid grid, Sizes sizes, long transmitters) {
        this(grid, sizes, transmitters, 1);
    }

    /** The first of the candidate spellings whose every axis has its full length. */
    Optional<ItemReader> exact(StoredArray array, String item, String... candidates) {
        return Arrays.stream(candidates)
                .flatMap(letters -> align(array, letters, item, false).stream())
                .findFirst();
    }

    /** The first that fits with axes of length 1 repeated; or else the first that does as in NumPy, by its last letters. */
    Optional<ItemReader> broadcast(StoredArray array, String item, String... candidates) {
        int rank = array.shape().length;
        Stream<String> ends =
                Arrays.stream(candidates).map(letters -> letters.substring(Math.max(0, letters.length() - rank)));
        return Stream.concat(Arrays.stream(candidates), ends)
                .flatMap(letters -> align(array, letters, item, true).stream())
                .findFirst();
    }

    /** The shape with {@code rank} axes, if it has as many or is MATLAB's, which adds and drops last axes of length 1. */
    static Optional<long[]> shape(StoredArray array, int rank) {
        long[] shape = array.shape();
        boolean loose = array.form() == Form.MATLAB || array.form() == Form.TABLE;
        if (shape.length != rank && (!loose || Shapes.trimmed(shape).length > rank)) {
            return Optional.empty();
        }
        return Optional.of(IntStream.range(0, rank)
                .mapToLong(axis -> axis < shape.length ? shape[axis] : 1)
                .toArray());
    }

    private Optional<ItemReader> align(StoredArray array, String letters, String item, boolean repeats) {
        boolean split = letters.contains("T");
        return shape(array, letters.length())
                .filter(shape -> IntStream.range(0, shape.length)
                        .allMatch(axis ->
                                shape[axis] == length(letters.charAt(axis), split) || (repeats && shape[axis] == 1)))
                .map(array::stridesAs)
                .map(stored -> new ItemReader(
                        array,
                        pick(stored, letters, grid.letters()),
                        pick(stored, letters, split ? item.replace("t", "Tt") : item)));
    }

    private Strides pick(Strides stored, String letters, String wanted) {
        Strides picked = Strides.NONE;
        for (int i = 0; i < wanted.length(); i++) {
            int axis = letters.indexOf(wanted.charAt(i));
            picked = picked.and(
                    length(wanted.charAt(i), letters.contains("T")),
                    axis < 0 || stored.length(axis) == 1 ? 0 : stored.step(axis));
        }
        return picked;
    }

    private long length(char letter, boolean split) {
        return switch (letter) {
            case 'r', 'R' -> sizes.receiveAntennas();
            case 't' -> split ? sizes.streams() / transmitters : sizes.streams();
            case 'T' -> transmitters;
            case 'B' -> bits;
            default ->
                grid.letters().indexOf(letter) < 0
                        ? 1
                        : grid.shape()[grid.letters().indexOf(letter)];
        };
    }
}
