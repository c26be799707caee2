package org.pnmimo.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Makes NumPy files for tests, with none of the code under test. */
public final class NumpyArrays {
    private final Map<String, byte[]> entries = new LinkedHashMap<>();

    public static byte[] header(String type, boolean fortran, long... shape) {
        String text = "{'descr': '" + type + "', 'fortran_order': " + (fortran ? "True" : "False") + ", 'shape': ("
                + Arrays.stream(shape).mapToObj(length -> length + ",").collect(Collectors.joining()) + ")}\n";
        return ("\u0093NUMPY\1\0" + (char) text.length() + "\0" + text).getBytes(ISO_8859_1);
    }

    public static byte[] npy(String type, double[] values, long... shape) {
        byte[] header = header(type, false, shape);
        ByteBuffer bytes = ByteBuffer.allocate(header.length + Double.BYTES * values.length);
        bytes.order(ByteOrder.LITTLE_ENDIAN).put(header).asDoubleBuffer().put(values);
        return bytes.array();
    }

    public NumpyArrays complex(String name, double[] values, long... shape) {
        entries.put(name, npy("<c16", values, shape));
        return this;
    }

    public NumpyArrays real(String name, double[] values, long... shape) {
        entries.put(name, npy("<f8", values, shape));
        return this;
    }

    public NumpyArrays scalar(String name, double value) {
        return real(name, new double[] {value});
    }

    public NumpyArrays matrix(String name, double[][] rows) {
        return real(name, Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray(), rows.length, rows[0].length);
    }

    public NumpyArrays without(String name) {
        entries.remove(name);
        return this;
    }

    public Path save(Path file) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
                zip.putNextEntry(new ZipEntry(entry.getKey() + ".npy"));
                zip.write(entry.getValue());
            }
        }
        return file;
    }
}
