package org.pnmimo.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.pnmimo.io.StoredArray.Form;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.format.Mat5Reader.EntryFilter;
import us.hebi.matlab.mat.format.Mat5Reader.EntryHeader;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;

/** MATLAB's {@code .mat}, versions 5 to 7, through MFL. A variable is unpacked only when its data are read. */
final class MatReader implements Container {
    private static final int TAG_BYTES = 8;
    private static final List<MatlabType> NOT_NUMBERS = List.of(
            MatlabType.Cell,
            MatlabType.Structure,
            MatlabType.Object,
            MatlabType.Character,
            MatlabType.Function,
            MatlabType.Opaque);

    private final Path file;
    private final Resources resources;
    private final Map<String, EntryHeader> headers = new LinkedHashMap<>();

    MatReader(Path file, Resources resources) throws IOException {
        this.file = file;
        this.resources = resources;
        requireComplete(resources.read(file));
        read(header -> {
            headers.put(header.getName(), header);
            return false;
        });
        if (headers.isEmpty()) {
            throw new IllegalArgumentException(file + " holds no arrays");
        }
    }

    @Override
    public List<String> names() {
        return List.copyOf(headers.keySet());
    }

    @Override
    public StoredArray array(String name) {
        EntryHeader header = Objects.requireNonNull(headers.get(name));
        String label = Messages.label(name, file);
        if (NOT_NUMBERS.contains(header.getType())) {
            throw new IllegalArgumentException(label + " must hold numbers, found the class " + header.getType());
        }
        long[] shape = Arrays.stream(header.getDimensions()).asLongStream().toArray();
        return new StoredArray(label, shape, Form.MATLAB, DoubleSink.encoding(header.isComplex()), () -> load(name));
    }

    private Region load(String name) throws IOException {
        MatFile variables = read(header -> header.getName().equals(name));
        Matrix matrix = Messages.parsing(file, () -> variables.getMatrix(name));
        DoubleSink sink = new DoubleSink(resources);
        int size = matrix.getNumElements();
        for (int i = 0; i < size; i++) {
            sink.put(matrix.getDouble(i));
            if (matrix.isComplex()) {
                sink.put(matrix.getImaginaryDouble(i));
            }
        }
        return sink.flush();
    }

    private MatFile read(EntryFilter wanted) {
        return Messages.parsing(file, () -> {
            try (Source source = Sources.openStreamingFile(file.toFile())) {
                return Mat5.newReader(source)
                        .disableSubsystemProcessing()
                        .setBufferAllocator(new MappedAllocator(resources, Resources.temporaryDirectory()))
                        .setEntryFilter(wanted)
                        .readMat();
            }
        });
    }

    /** MFL takes the end of the file inside a tag, or inside a variable that it skips, for a proper end. */
    private void requireComplete(Region bytes) throws IOException {
        ByteBuffer tag = ByteBuffer.allocate(TAG_BYTES);
        bytes.read(Mat5.FILE_HEADER_SIZE - TAG_BYTES, tag);
        tag.order(tag.get(TAG_BYTES - 1) == 'M' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        long size = bytes.channel().size();
        long end = Mat5.FILE_HEADER_SIZE;
        while (end + TAG_BYTES <= size) {
            bytes.read(end, tag.clear());
            if (tag.getInt(0) == 0) {
                throw new IllegalArgumentException(file + " is damaged: no variable starts at byte " + end);
            }
            end += TAG_BYTES + Integer.toUnsignedLong(tag.getInt(Integer.BYTES));
        }
        if (end != size) {
            throw new IllegalArgumentException(file + " is truncated: it ends inside a variable");
        }
    }
}
