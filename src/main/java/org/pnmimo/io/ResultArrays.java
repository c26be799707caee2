package org.pnmimo.io;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SequencedMap;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.StoredArray.Form;
import org.pnmimo.io.results.Table;

/**
 * Arrays with a row for each vector. Threads fill them in any order, in scratch files, and {@link #commit} makes the
 * output of them. {@code R} is a chunk's results.
 */
public final class ResultArrays<R> implements Closeable {
    /** Raise it when the meaning of a stored array changes. */
    private static final byte FORMAT_VERSION = 1;

    private static final long MAX_PRINTED_NUMBERS = 500_000;

    /** Puts one vector's elements of an array into a buffer. */
    interface RowEncoder<R> {
        void put(R results, int vector, ByteBuffer row);
    }

    record Column<R>(String name, Encoding encoding, List<Integer> item, RowEncoder<R> encoder) {
        long[] shape(long vectors) {
            return BatchAxis.FIRST.shape(
                    vectors, item.stream().mapToLong(n -> n).toArray());
        }

        int rowBytes() {
            return (int) Shapes.size(shape(1)) * encoding.bytes();
        }
    }

    private interface Format {
        void write(SequencedMap<String, StoredArray> arrays, OutputStream out) throws IOException;
    }

    private final Resources resources = new Resources();
    private final SequencedMap<String, StoredArray> arrays = new LinkedHashMap<>();
    private final List<Column<R>> columns;
    private final @Nullable Path target;
    private final Path directory;

    /** Refuses at once what could not be written. With no target, the rows are kept for {@link #table}. */
    ResultArrays(@Nullable Path target, long vectors, List<Column<R>> columns) throws IOException {
        this.target = target;
        this.columns = columns;
        directory = target == null ? Resources.temporaryDirectory() : AtomicOutput.directoryOf(target);
        for (Column<R> column : columns) {
            add(column.name, column.shape(vectors), column.encoding, arrays);
        }
        if (target == null
                && arrays.values().stream().mapToLong(StoredArray::size).sum() > MAX_PRINTED_NUMBERS) {
            throw new IllegalArgumentException(
                    "the results of " + vectors + " vectors are too long to print: give --out");
        }
        if (target != null && Formats.extension(target).equals("mat")) {
            arrays.values().forEach(MatWriter::requireRoom);
        }
    }

    /** Refuses an output that has no format, cannot be written, or is one of the inputs. */
    public static void requireWritable(Path target, List<Path> inputs) throws IOException {
        AtomicOutput.requireDistinct(target, inputs);
        AtomicOutput.requireWritable(target);
        format(target, new Resources());
    }

    /** Stores the rows of a chunk. Any thread may call it. */
    public void write(Chunk chunk, R results) throws IOException {
        int count = chunk.observations().count();
        for (Column<R> column : columns) {
            ByteBuffer rows = ByteBuffer.allocate(count * column.rowBytes()).order(ByteOrder.LITTLE_ENDIAN);
            for (int vector = 0; vector < count; vector++) {
                column.encoder.put(results, vector, rows);
            }
            Objects.requireNonNull(arrays.get(column.name))
                    .data()
                    .write(chunk.first() * column.rowBytes(), rows.flip());
        }
    }

    /** Writes the output, once all rows are stored. */
    public void commit() throws IOException {
        Path file = Objects.requireNonNull(target);
        SequencedMap<String, StoredArray> all = new LinkedHashMap<>(arrays);
        add("format_version", new long[0], Encoding.littleEndian(NumberType.UINT8, false), all)
                .data()
                .write(0, ByteBuffer.wrap(new byte[] {FORMAT_VERSION}));
        AtomicOutput.write(file, out -> format(file, resources).write(all, out));
    }

    /** All rows, to be printed. */
    public Table table() throws IOException {
        return new FlatRows(arrays).table();
    }

    @Override
    public void close() throws IOException {
        resources.close();
    }

    private StoredArray add(String name, long[] shape, Encoding encoding, Map<String, StoredArray> to) {
        StoredArray array = new StoredArray(name, shape, Form.ROW_MAJOR, encoding, () -> resources.scratch(directory));
        to.put(name, array);
        return array;
    }

    private static Format format(Path target, Resources resources) throws IOException {
        return switch (Formats.extension(target)) {
            case "npz" -> NpzWriter::write;
            case "mat" -> new MatWriter(new MappedAllocator(resources, AtomicOutput.directoryOf(target)))::write;
            case "h5", "hdf5" -> Hdf5Writer::write;
            case "csv" -> (arrays, out) -> new FlatRows(arrays).writeCsv(out);
            default -> throw new IllegalArgumentException("--out must end in .npz, .mat, .h5 or .csv, found " + target);
        };
    }
}
