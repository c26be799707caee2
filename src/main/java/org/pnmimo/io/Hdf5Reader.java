package org.pnmimo.io;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.CompoundDataType.CompoundDataMember;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.pnmimo.io.StoredArray.Form;

/** The datasets at the root of an HDF5 file, through jHDF. MATLAB's version 7.3 is one, with all axes reversed. */
final class Hdf5Reader implements Container {
    static final String MAGIC = "\u0089HDF\r\n\u001a\n";

    private final Path file;
    private final Resources resources;
    private final boolean matlab;
    private final HdfFile hdf;
    private final List<String> names;

    Hdf5Reader(Path file, Resources resources, boolean matlab) {
        this.file = file;
        this.resources = resources;
        this.matlab = matlab;
        hdf = Messages.parsing(file, () -> new HdfFile(file));
        resources.keep(hdf::close);
        if (hdf.size() < hdf.getHdfBackingStorage().getSuperblock().getEndOfFileAddress()) {
            throw new IllegalArgumentException(file + " is truncated: it is shorter than its header says");
        }
        // MATLAB keeps the contents of cells under names such as #refs#.
        names = Messages.parsing(
                file,
                () -> hdf.getChildren().keySet().stream()
                        .filter(name -> !name.startsWith("#"))
                        .toList());
        if (names.isEmpty()) {
            throw new IllegalArgumentException(file + " holds no arrays");
        }
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public StoredArray array(String name) throws IOException {
        String label = Messages.label(name, file);
        Node node = hdf.getChild(name);
        if (!(node instanceof Dataset dataset)) {
            throw new IllegalArgumentException(label + " must be an array, found a group, a struct or a link");
        }
        Encoding encoding = Messages.parsing(label, () -> encoding(dataset))
                .orElseThrow(() -> new IllegalArgumentException(
                        label + " must hold real numbers, or pairs of a real and an imaginary part"));
        long[] stored = Messages.parsing(label, dataset::getDimensionsAsLong);
        Form form = matlab ? Form.MATLAB : Form.ROW_MAJOR;
        if (matlab && dataset.getAttribute("MATLAB_empty") != null) {
            // MATLAB stores an empty array's shape in place of its data.
            double[] axes = new StoredArray(label, stored, form, encoding, () -> copy(dataset, label)).reals();
            long[] shape = Arrays.stream(axes).mapToLong(axis -> (long) axis).toArray();
            if (Shapes.size(shape) != 0) {
                throw new IllegalArgumentException(label + " is damaged: it is marked as empty, and is not");
            }
            return new StoredArray(label, shape, form, encoding, resources::scratch);
        }
        Region.Loader loader = loader(dataset, label, Shapes.size(stored) * encoding.bytes());
        return new StoredArray(label, matlab ? Shapes.reversed(stored) : stored, form, encoding, loader);
    }

    private Region.Loader loader(Dataset dataset, String label, long bytes) {
        if (bytes == 0) {
            return resources::scratch;
        }
        if (Messages.parsing(label, dataset::isEmpty)) {
            throw new IllegalArgumentException(label + " was created, but its data were never written to this file");
        }
        if (dataset instanceof ContiguousDataset contiguous) {
            long start = hdf.getUserBlockSize() + contiguous.getDataAddress();
            if (start < 0 || bytes > hdf.size() - start) {
                throw new IllegalArgumentException(label + " is truncated: it claims more bytes than the file holds");
            }
            return () -> resources.read(file).skip(start);
        }
        return () -> dataset instanceof ChunkedDataset chunked ? unpack(chunked, label) : copy(dataset, label);
    }

    private Region copy(Dataset dataset, String label) throws IOException {
        Region data = resources.scratch();
        data.write(0, Messages.parsing(label, () -> ((DatasetBase) dataset).getDataBuffer()));
        return data;
    }

    /** Lays the chunks out as one row-major array, holding one at a time. */
    private Region unpack(ChunkedDataset dataset, String label) throws IOException {
        Region data = resources.scratch();
        int[] shape = Messages.parsing(label, dataset::getDimensions);
        int[] chunk = Arrays.copyOf(dataset.getChunkDimensions(), shape.length);
        int elementBytes = dataset.getDataType().getSize();
        // The last axes, as far as a chunk spans them exactly, make one run with the axis before them.
        int runAxis = shape.length - 1;
        long innerBytes = elementBytes;
        while (runAxis > 0 && chunk[runAxis] == shape[runAxis]) {
            innerBytes *= shape[runAxis--];
        }
        int[] corner = new int[shape.length];
        int[] ones = new int[runAxis];
        Arrays.fill(ones, 1);
        do {
            byte[] bytes = Messages.parsing(label, () -> dataset.getDecompressedChunk(corner.clone()));
            if (bytes.length < Shapes.size(Arrays.stream(chunk).asLongStream().toArray()) * elementBytes
                    || Arrays.stream(chunk).anyMatch(length -> length == 0)) {
                throw new IllegalArgumentException(label + " is damaged: a chunk has the wrong size");
            }
            int[] extent = new int[runAxis + 1];
            Arrays.setAll(extent, axis -> Math.min(chunk[axis], shape[axis] - corner[axis]));
            int[] within = new int[runAxis + 1];
            do {
                long source = 0;
                long target = 0;
                for (int axis = 0; axis <= runAxis; axis++) {
                    source = source * chunk[axis] + within[axis];
                    target = target * shape[axis] + corner[axis] + within[axis];
                }
                ByteBuffer run =
                        ByteBuffer.wrap(bytes, (int) (source * innerBytes), (int) (extent[runAxis] * innerBytes));
                data.write(target * innerBytes, run);
            } while (advance(within, ones, extent));
        } while (advance(corner, chunk, shape));
        return data;
    }

    /** Steps an index like an odometer, over as many axes as there are steps; false once it has gone round. */
    private static boolean advance(int[] index, int[] steps, int[] ends) {
        for (int axis = steps.length - 1; axis >= 0; axis--) {
            if (ends[axis] - index[axis] > steps[axis]) {
                index[axis] += steps[axis];
                return true;
            }
            index[axis] = 0;
        }
        return false;
    }

    private static Optional<Encoding> encoding(Dataset dataset) {
        Attribute matlabClass = dataset.getAttribute("MATLAB_class");
        if (matlabClass != null && !String.valueOf(matlabClass.getData()).matches("double|single|logical|u?int\\d+")) {
            return Optional.empty();
        }
        if (!(dataset.getDataType() instanceof CompoundDataType compound)) {
            return encoding(dataset.getDataType(), false);
        }
        List<CompoundDataMember> parts = compound.getMembers();
        if (parts.size() != 2) {
            return Optional.empty();
        }
        CompoundDataMember real = parts.getFirst();
        CompoundDataMember imaginary = parts.getLast();
        return encoding(real.getDataType(), true)
                .filter(pair -> (real.getName() + " " + imaginary.getName()).matches("(?i)r(e|eal)? i(m|mag.*)?|i q")
                        && encoding(imaginary.getDataType(), true).equals(Optional.of(pair))
                        && imaginary.getOffset() == pair.type().bytes
                        && compound.getSize() == pair.bytes());
    }

    private static Optional<Encoding> encoding(DataType type, boolean complex) {
        char kind = switch (type) {
            case FloatingPoint _ -> 'f';
            case FixedPoint integer -> integer.isSigned() ? 'i' : 'u';
            default -> '?';
        };
        return NumberType.of(kind, type.getSize())
                .map(number -> new Encoding(number, ((OrderedDataType) type).getByteOrder(), complex));
    }
}
