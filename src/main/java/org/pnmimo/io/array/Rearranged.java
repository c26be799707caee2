package org.pnmimo.io.array;

import java.io.IOException;
import java.util.Arrays;
import java.util.function.LongUnaryOperator;
import org.pnmimo.io.array.StoredArray.Form;

/** Arrays made of another's elements. They are copied to a scratch file when they are first read. */
public final class Rearranged {
    /** The place of an element that is 0. */
    public static final long ZERO = -1;

    private static final int BLOCK_ELEMENTS = 1 << 14;

    private Rearranged() {}

    /** {@code source} takes a row-major place in the new shape to one in the old, or to {@link #ZERO}. */
    public static StoredArray of(StoredArray array, long[] shape, LongUnaryOperator source, Resources resources) {
        boolean complex = array.encoding().complex();
        return new StoredArray(
                array.toString(),
                shape,
                Form.ROW_MAJOR,
                DoubleSink.encoding(complex),
                () -> copy(array, array.strides(), Shapes.size(shape), source, resources));
    }

    /** The given places of the last axis. */
    public static StoredArray select(StoredArray array, int[] places, Resources resources) {
        long[] shape = array.shape();
        long width = shape[shape.length - 1];
        shape[shape.length - 1] = places.length;
        return of(array, shape, at -> at / places.length * width + places[(int) (at % places.length)], resources);
    }

    /** Whether an array is real, and its last axis could hold real and imaginary parts. Tables have their own rule. */
    public static boolean mayBeParts(StoredArray array) {
        long[] shape = array.shape();
        return !array.encoding().complex()
                && array.form() != Form.TABLE
                && array.form() != Form.RAW
                && shape.length > 0
                && shape[shape.length - 1] == 2;
    }

    /** The complex reading of an array that {@link #mayBeParts}. */
    public static StoredArray fromParts(StoredArray array, Resources resources) {
        long[] shape = Arrays.copyOf(array.shape(), array.shape().length - 1);
        Encoding part = array.encoding();
        if (array.form() == Form.ROW_MAJOR) {
            Encoding pair = new Encoding(part.type(), part.order(), true);
            return new StoredArray(array.toString(), shape, array.form(), pair, array::data);
        }
        long count = array.size() / 2;
        return new StoredArray(
                array.toString(),
                shape,
                array.form(),
                DoubleSink.encoding(true),
                () -> copy(array, Strides.rowMajor(2 * count), 2 * count, at -> at % 2 * count + at / 2, resources));
    }

    private static Region copy(
            StoredArray array, Strides places, long count, LongUnaryOperator source, Resources resources)
            throws IOException {
        ItemReader elements = new ItemReader(array, places, Strides.NONE);
        int parts = array.encoding().parts();
        DoubleSink sink = new DoubleSink(resources);
        double[] values = new double[parts * BLOCK_ELEMENTS];
        for (long done = 0; done < count; done += BLOCK_ELEMENTS) {
            long first = done;
            long[] wanted = new long[(int) Math.min(BLOCK_ELEMENTS, count - done)];
            Arrays.setAll(wanted, i -> source.applyAsLong(first + i));
            long[] stored = Arrays.stream(wanted).filter(at -> at != ZERO).toArray();
            elements.read(i -> stored[i], stored.length, parts == 2, values);
            int next = 0;
            for (long at : wanted) {
                for (int part = 0; part < parts; part++) {
                    sink.put(at == ZERO ? 0 : values[next++]);
                }
            }
            resources.reporter().reading(array.toString(), done + wanted.length, count);
        }
        return sink.flush();
    }
}
