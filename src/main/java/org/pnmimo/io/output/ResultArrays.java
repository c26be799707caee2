package org.pnmimo.io.output;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SequencedMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.AtomicOutput;
import org.pnmimo.io.Formats;
import org.pnmimo.io.array.Encoding;
import org.pnmimo.io.array.NumberType;
import org.pnmimo.io.array.Region;
import org.pnmimo.io.array.Reporter;
import org.pnmimo.io.array.Resources;
import org.pnmimo.io.array.Shapes;
import org.pnmimo.io.array.StoredArray;
import org.pnmimo.io.array.StoredArray.Form;
import org.pnmimo.io.capture.Chunk;
import org.pnmimo.io.hdf5.Hdf5Writer;
import org.pnmimo.io.layout.BatchGrid;
import org.pnmimo.io.matlab.MappedAllocator;
import org.pnmimo.io.matlab.MatWriter;
import org.pnmimo.io.numpy.NpzWriter;
import org.pnmimo.io.results.Table;

/**
 * Arrays with a row for each vector, in the shape of the capture's grid. Threads fill them in any order, in scratch files, and {@link #commit} makes the
 * output of them. {@code R} is a chunk's results.
 */
public final class ResultArrays<R> implements Closeable {
    /** Raise it, and those of the shared columns, when the meaning of a stored array changes. */
    private static final byte FORMAT_VERSION = 1;

    private static final long MAX_PRINTED_NUMBERS = 500_000;

    /** Puts one vector's elements of an array into a buffer. */
    interface RowEncoder<R> {
        void put(R results, int vector, ByteBuffer row);
    }

    record Column<R>(String name, Encoding encoding, List<Integer> item, RowEncoder<R> encoder) {
        long[] shape(long... batch) {
            return LongStream.concat(Arrays.stream(batch), item.stream().mapToLong(n -> n))
                    .toArray();
        }

        /** The same column, of results that hold an {@code R}. */
        <T> Column<T> within(Function<T, R> part) {
            return new Column<>(
                    name, encoding, item, (whole, vector, row) -> encoder.put(part.apply(whole), vector, row));
        }

        int rowBytes() {
            return (int) Shapes.size(shape()) * encoding.bytes();
        }
    }

    /**
     * Columns whose rows several vectors share, and which a table repeats for each of them.
     *
     * @param version the format's, with these columns
     * @param rowOf takes a vector's number to its row
     * @param leads whether the vector at this index of a chunk is the one that gives its row
     */
    record SharedColumns<R>(
            int version, List<Long> shape, LongUnaryOperator rowOf, IntPredicate leads, List<Column<R>> columns) {}

    private interface Format {
        void write(SequencedMap<String, StoredArray> arrays, OutputStream out) throws IOException;
    }

    private final Resources resources = new Resources(Reporter.SILENT);
    private final SequencedMap<String, StoredArray> arrays = new LinkedHashMap<>();
    private final List<Column<R>> columns;
    private final @Nullable SharedColumns<R> shared;
    private final byte version;
    private final @Nullable Path target;
    private final Path directory;
    private final int batchRank;

    /** Refuses at once what could not be written. With no target, the rows are kept for {@link #table}. */
    ResultArrays(
            @Nullable Path target,
            BatchGrid grid,
            List<Column<R>> vectorColumns,
            @Nullable SharedColumns<R> sharedColumns)
            throws IOException {
        this.target = target;
        boolean flat = target == null || Formats.extension(target).equals("csv");
        columns = flat && sharedColumns != null
                ? Stream.concat(vectorColumns.stream(), sharedColumns.columns.stream())
                        .toList()
                : vectorColumns;
        shared = flat ? null : sharedColumns;
        version = sharedColumns == null ? FORMAT_VERSION : (byte) sharedColumns.version;
        batchRank = grid.shape().length;
        directory = target == null ? Resources.temporaryDirectory() : AtomicOutput.directoryOf(target);
        for (Column<R> column : columns) {
            add(column.name, column.shape(grid.shape()), column.encoding, arrays);
        }
        if (shared != null) {
            for (Column<R> column : shared.columns) {
                add(
                        column.name,
                        column.shape(shared.shape.stream().mapToLong(n -> n).toArray()),
                        column.encoding,
                        arrays);
            }
        }
        if (target == null
                && arrays.values().stream().mapToLong(StoredArray::size).sum() > MAX_PRINTED_NUMBERS) {
            throw new IllegalArgumentException(
                    "the results of " + grid.vectors() + " vectors are too long to print: give --out");
        }
        if (target != null && Formats.extension(target).equals("mat")) {
            arrays.values().forEach(MatWriter::requireRoom);
        }
    }

    /** Refuses an output that has no format, cannot be written, or is one of the inputs. */
    public static void requireWritable(Path target, List<Path> inputs) throws IOException {
        AtomicOutput.requireDistinct(target, inputs);
        AtomicOutput.requireWritable(target);
        format(target, 1, new Resources(Reporter.SILENT));
    }

    /** Stores the rows of a chunk, which starts with a step if there are steps. Any thread may call it. */
    public void write(Chunk chunk, R results) throws IOException {
        int[] order = chunk.inFileOrder();
        write(columns, results, order, chunk::vector);
        if (shared != null) {
            LongUnaryOperator rowOf = shared.rowOf;
            int[] starts = Arrays.stream(order).filter(shared.leads).toArray();
            write(shared.columns, results, starts, index -> rowOf.applyAsLong(chunk.vector(index)));
        }
    }

    /** Writes the output, once all rows are stored. */
    public void commit() throws IOException {
        Path file = Objects.requireNonNull(target);
        SequencedMap<String, StoredArray> all = new LinkedHashMap<>(arrays);
        add("format_version", new long[0], Encoding.littleEndian(NumberType.UINT8, false), all)
                .data()
                .write(0, ByteBuffer.wrap(new byte[] {version}));
        AtomicOutput.write(file, out -> format(file, batchRank, resources).write(all, out));
    }

    /** All rows, to be printed. */
    public Table table() throws IOException {
        return new FlatRows(arrays, batchRank).table();
    }

    @Override
    public void close() throws IOException {
        resources.close();
    }

    private void write(List<Column<R>> some, R results, int[] order, IntToLongFunction rowOf) throws IOException {
        for (Column<R> column : some) {
            Region data = Objects.requireNonNull(arrays.get(column.name)).data();
            int rowBytes = column.rowBytes();
            ByteBuffer rows = ByteBuffer.allocate(order.length * rowBytes).order(ByteOrder.LITTLE_ENDIAN);
            for (int i = 0; i < order.length; i++) {
                column.encoder.put(results, order[i], rows);
                long next = rowOf.applyAsLong(order[i]) + 1;
                if (i + 1 == order.length || rowOf.applyAsLong(order[i + 1]) != next) {
                    data.write(next * rowBytes - rows.position(), rows.flip());
                    rows.clear();
                }
            }
        }
    }

    private StoredArray add(String name, long[] shape, Encoding encoding, Map<String, StoredArray> to) {
        StoredArray array = new StoredArray(name, shape, Form.ROW_MAJOR, encoding, () -> resources.scratch(directory));
        to.put(name, array);
        return array;
    }

    private static Format format(Path target, int batchRank, Resources resources) throws IOException {
        return switch (Formats.extension(target)) {
            case "npz" -> NpzWriter::write;
            case "mat" -> new MatWriter(new MappedAllocator(resources, AtomicOutput.directoryOf(target)))::write;
            case "h5", "hdf5" -> Hdf5Writer::write;
            case "csv" -> (arrays, out) -> new FlatRows(arrays, batchRank).writeCsv(out);
            default -> throw new IllegalArgumentException("--out must end in .npz, .mat, .h5 or .csv, found " + target);
        };
    }
}
