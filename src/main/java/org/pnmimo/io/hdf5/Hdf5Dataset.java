package org.pnmimo.io.hdf5;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.array.Encoding;
import org.pnmimo.io.array.Region;
import org.pnmimo.io.array.Resources;
import org.pnmimo.io.array.Shapes;
import org.pnmimo.io.array.StoredArray;
import org.pnmimo.io.array.StoredArray.Form;

/** A dataset as an array: its shape, its numbers, and where its layout puts them. */
final class Hdf5Dataset {
    private static final int COMPACT = 0;
    private static final int CONTIGUOUS = 1;
    private static final int CHUNKED = 2;
    private static final int NEVER_FILLED = 1;
    private static final int NULL_DATASPACE = 2;

    private final Hdf5File file;
    private final Hdf5Object header;
    private final String label;
    private final Resources resources;

    Hdf5Dataset(Hdf5File file, Hdf5Object header, String label, Resources resources) {
        this.file = file;
        this.header = header;
        this.label = label;
        this.resources = resources;
    }

    /** MATLAB stores its axes in reverse. */
    StoredArray array(boolean matlab) {
        Encoding encoding = Hdf5Fault.parsing(label, () -> Hdf5Numbers.encoding(header.message(Hdf5Object.DATATYPE)))
                .orElseThrow(() -> notNumbers(label));
        long[][] space = Hdf5Fault.parsing(label, this::dataspace);
        long[] shape = space[0];
        Region.Loader loader = Hdf5Fault.parsing(label, () -> loader(shape, space[1], encoding.bytes()))
                .orElseThrow(() -> new IllegalArgumentException(
                        label + " was created, but its data were never written to this file"));
        return new StoredArray(
                label,
                matlab ? Shapes.reversed(shape) : shape,
                matlab ? Form.MATLAB : Form.ROW_MAJOR,
                encoding,
                loader);
    }

    static IllegalArgumentException notNumbers(String label) {
        return new IllegalArgumentException(
                label + " must hold real numbers, or pairs of a real and an imaginary part");
    }

    /** The shape and the maximum shape (specification, IV.A.2.b), in which an unlimited axis has the length −1. */
    private long[][] dataspace() throws IOException {
        ByteBuffer message = header.message(Hdf5Object.DATASPACE);
        int version = message.get(0);
        if (version < 1 || version > 2) {
            throw new Hdf5Fault.Unsupported("a dataspace of version " + version);
        }
        if (version == 2 && message.get(3) == NULL_DATASPACE) {
            return new long[][] {{0}, {0}};
        }
        long[] shape = new long[message.get(1)];
        message.position(version == 1 ? 8 : 4);
        Arrays.setAll(shape, _ -> file.length(message));
        long[] limits = shape.clone();
        if ((message.get(2) & 1) != 0) {
            Arrays.setAll(limits, _ -> Hdf5File.unlessUndefined(message, file.getSizeOfLengths()));
        }
        return new long[][] {shape, limits};
    }

    private Optional<Region.Loader> loader(long[] shape, long[] maxShape, int elementBytes) throws IOException {
        long bytes = Shapes.size(shape) * elementBytes;
        if (bytes == 0) {
            return Optional.of(resources::scratch);
        }
        if (header.has(Hdf5Object.EXTERNAL_FILES)) {
            throw new Hdf5Fault.Unsupported("data in external files");
        }
        ByteBuffer layout = header.message(Hdf5Object.LAYOUT);
        int version = layout.get();
        if (version < 1 || version > 5) {
            throw new Hdf5Fault.Unsupported("a layout of version " + version);
        }
        int kind = layout.get(version < 3 ? 2 : 1);
        layout.position(version < 3 ? 8 : 2);
        return switch (kind) {
            case COMPACT -> {
                requireSize(
                        version < 3 ? Hdf5File.skip(layout, 4 * layout.get(1)).getInt() : layout.getChar(), bytes);
                ByteBuffer content = Hdf5File.take(layout, (int) bytes);
                yield Optional.of(() -> {
                    Region data = resources.scratch();
                    data.write(0, content.duplicate());
                    return data;
                });
            }
            case CONTIGUOUS -> {
                long address = file.address(layout);
                if (address == Hdf5File.NOWHERE) {
                    yield Optional.empty();
                }
                requireSize(version < 3 ? bytes : file.length(layout), bytes);
                Region data = file.region(address, bytes);
                yield Optional.of(() -> data);
            }
            case CHUNKED -> {
                ChunkIndex index = new ChunkIndex(file, layout, version, maxShape, elementBytes);
                ChunkedData chunks = new ChunkedData(file, index, new ChunkFilters(header), shape, elementBytes);
                ByteBuffer fill = fillValue();
                yield index.isWritten() ? Optional.of(() -> chunks.unpack(label, fill, resources)) : Optional.empty();
            }
            default -> throw new Hdf5Fault.Unsupported("a virtual dataset");
        };
    }

    /** One element; empty for zeros; or null where HDF5 leaves unwritten chunks undefined (IV.A.2.e and f). */
    private @Nullable ByteBuffer fillValue() throws IOException {
        ByteBuffer zeros = ByteBuffer.allocate(0);
        if (!header.has(Hdf5Object.FILL_VALUE)) {
            return header.has(Hdf5Object.OLD_FILL_VALUE) ? sized(header.message(Hdf5Object.OLD_FILL_VALUE)) : zeros;
        }
        ByteBuffer message = header.message(Hdf5Object.FILL_VALUE);
        if (message.get(0) < 3) {
            return message.get(2) == NEVER_FILLED || message.get(3) == 0 ? null : sized(message.position(4));
        }
        int flags = message.get(1);
        if ((flags >> 2 & 3) == NEVER_FILLED || (flags & 0x10) != 0) {
            return null;
        }
        return (flags & 0x20) == 0 ? zeros : sized(message.position(2));
    }

    private static ByteBuffer sized(ByteBuffer message) {
        return Hdf5File.take(message, Math.max(message.getInt(), 0));
    }

    private static void requireSize(long held, long needed) {
        if (held < needed) {
            throw new Hdf5Fault("it holds fewer bytes than its shape needs");
        }
    }
}
