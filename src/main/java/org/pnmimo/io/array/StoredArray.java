package org.pnmimo.io.array;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An array of numbers in an open file. Its shape is known at once; its data are read on demand. */
public final class StoredArray {
    /** What the format says about an array's shape and order. */
    public enum Form {
        ROW_MAJOR,
        COLUMN_MAJOR,
        /** Column-major, and with no habit as to where the batch axis goes. */
        MATLAB,
        /** Rows of text, each of which may be a whole matrix. */
        TABLE,
        /** Samples with no shape. */
        RAW
    }

    private final String label;
    private final long[] shape;
    private final long size;
    private final Form form;
    private final Encoding encoding;
    private final Region.Loader loader;
    private @Nullable Region data;
    private long[] breaks = {};

    public StoredArray(String label, long[] shape, Form form, Encoding encoding, Region.Loader loader) {
        this.label = label;
        this.shape = shape.clone();
        this.size = Shapes.size(shape);
        this.form = form;
        this.encoding = encoding;
        this.loader = loader;
    }

    /** The length of each axis; empty for a scalar. */
    public long[] shape() {
        return shape.clone();
    }

    /** Notes that samples were lost before each of these elements, which rise. */
    public StoredArray brokenAt(long[] elements) {
        breaks = elements.clone();
        return this;
    }

    /** The elements of a recording that do not follow on from the one before. */
    public long[] breaks() {
        return breaks.clone();
    }

    /** The whole array in row-major order, real and imaginary parts in turn. */
    public double[] complexes() throws IOException {
        return whole(true);
    }

    /** The whole array in row-major order. An imaginary part other than zero is refused. */
    public double[] reals() throws IOException {
        return whole(false);
    }

    /** The only element, which is real. */
    public double scalar() throws IOException {
        if (size != 1) {
            throw wrongShape("be one number");
        }
        return reals()[0];
    }

    /** A real matrix. */
    public double[][] matrix() throws IOException {
        if (shape.length != 2 || size == 0) {
            throw wrongShape("be a matrix");
        }
        return rows((int) shape[1]);
    }

    public double[][] rows(int columns) throws IOException {
        double[] values = reals();
        double[][] rows = new double[values.length / columns][];
        Arrays.setAll(rows, row -> Arrays.copyOfRange(values, row * columns, (row + 1) * columns));
        return rows;
    }

    /** The array's name and file, for messages. */
    @Override
    public String toString() {
        return label;
    }

    public long size() {
        return size;
    }

    public long bytes() {
        return size * encoding.bytes();
    }

    /** Copies the data as they are stored. */
    public void copyTo(OutputStream out) throws IOException {
        WritableByteChannel channel = Channels.newChannel(out);
        data().forEachBlock(bytes(), channel::write);
    }

    public Form form() {
        return form;
    }

    public Encoding encoding() {
        return encoding;
    }

    /** Where the elements lie in {@link #data}. */
    public Strides strides() {
        return stridesAs(shape);
    }

    /** The same for another shape of the same elements. */
    public Strides stridesAs(long... other) {
        return form == Form.COLUMN_MAJOR || form == Form.MATLAB ? Strides.columnMajor(other) : Strides.rowMajor(other);
    }

    public synchronized Region data() throws IOException {
        if (data == null) {
            data = loader.load();
        }
        return data;
    }

    /** Whether this is a table of plain numbers, whose columns may be real and imaginary parts in turn. */
    public boolean mayBePairs() {
        return form == Form.TABLE && !encoding.complex() && shape[shape.length - 1] % 2 == 0;
    }

    /** The complex reading of a table that {@link #mayBePairs}; any other array as it is. */
    public StoredArray paired() {
        if (!mayBePairs()) {
            return this;
        }
        long[] halved = shape();
        halved[halved.length - 1] /= 2;
        return new StoredArray(label, halved, form, new Encoding(encoding.type(), encoding.order(), true), this::data);
    }

    public IllegalArgumentException wrongShape(String expectation) {
        return new IllegalArgumentException(label + " must " + expectation + ", found " + describeShape());
    }

    public String describeShape() {
        return form == Form.RAW ? size + " samples" : "shape " + Shapes.text(shape);
    }

    /** Room for all of the array. */
    public double[] allocate(boolean complex) {
        // The values must leave room for the work itself.
        if (size > Math.min(Runtime.getRuntime().maxMemory() / 48, Integer.MAX_VALUE / 4)) {
            throw new IllegalArgumentException(label + " is too large to hold in memory, with " + describeShape());
        }
        return new double[(int) size * (complex ? 2 : 1)];
    }

    private double[] whole(boolean complex) throws IOException {
        double[] values = allocate(complex);
        new ItemReader(this, strides(), Strides.NONE).read(0, (int) size, complex, values);
        return values;
    }
}
