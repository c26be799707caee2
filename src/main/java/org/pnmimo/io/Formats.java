package org.pnmimo.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.pnmimo.io.StoredArray.Form;

/** Tells the formats apart: by a file's first bytes, and by its extension where a format has no mark. */
final class Formats {
    private static final int HEAD_BYTES = 4096;
    private static final int MAT_BYTE_ORDER_AT = 126;
    private static final Set<String> RAW = Set.of("cf32", "fc32", "cfile", "c64");
    private static final Set<String> RAW_UNLESS_TEXT = Set.of("raw", "bin", "dat", "iq");
    private static final Set<String> MARKED = Set.of("npy", "npz", "mat", "h5", "hdf5");
    private static final Set<String> TEXT = Set.of("csv", "tsv", "txt");

    private Formats() {}

    static Container open(Path file, Resources resources) throws IOException {
        if (!Files.readAttributes(file, BasicFileAttributes.class).isRegularFile()) {
            throw new IllegalArgumentException(file + " must be a file, found a directory, a pipe or a device");
        }
        String extension = extension(file);
        String head;
        try (InputStream in = Files.newInputStream(file)) {
            head = new String(in.readNBytes(HEAD_BYTES), ISO_8859_1);
        }
        if (head.startsWith(NpyHeader.MAGIC)) {
            return npy(file, resources);
        }
        if (RAW.contains(extension)) {
            return raw(file, resources);
        }
        if (head.startsWith("PK\3\4") || head.startsWith("PK\5\6")) {
            return new NpzReader(file, resources);
        }
        if (IntStream.of(0, 512, 1024, 2048).anyMatch(at -> head.startsWith(Hdf5Reader.MAGIC, at))) {
            return new Hdf5Reader(file, resources, head.startsWith("MATLAB"));
        }
        if (head.startsWith("\0\1IM", MAT_BYTE_ORDER_AT - 2) || head.startsWith("\1\0MI", MAT_BYTE_ORDER_AT - 2)) {
            return new MatReader(file, resources);
        }
        if (head.startsWith("# Created by Octave") || head.startsWith("Octave-1-")) {
            throw new IllegalArgumentException(file + " is in Octave's own format: save it with save -v7");
        }
        if (head.isEmpty()) {
            throw new IllegalArgumentException(file + " is empty");
        }
        boolean text = head.chars().allMatch(c -> c >= ' ' || Character.isWhitespace(c));
        if (TEXT.contains(extension) || (text && !MARKED.contains(extension))) {
            return new CsvReader(file, resources);
        }
        if (RAW_UNLESS_TEXT.contains(extension)) {
            return raw(file, resources);
        }
        throw new IllegalArgumentException(file + " is damaged, or in no format that pnmimo reads: expected .npz,"
                + " .npy, .mat (version 5 or later), .h5, .csv or .cf32");
    }

    /** What follows the last dot of the name, in lower case; empty if there is no dot. */
    static String extension(Path file) {
        String name = String.valueOf(file.getFileName());
        int dot = name.lastIndexOf('.');
        return dot < 0 ? "" : name.substring(dot + 1).toLowerCase(Locale.ROOT);
    }

    private static Container npy(Path file, Resources resources) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return new Container.Single(
                    new NpyHeader(file.toString(), in).array(Files.size(file), () -> resources.read(file)));
        }
    }

    /** What GNU Radio's file sink writes: little-endian floats, real and imaginary parts in turn. */
    private static Container raw(Path file, Resources resources) throws IOException {
        Encoding encoding = Encoding.littleEndian(NumberType.FLOAT32, true);
        long bytes = Files.size(file);
        if (bytes % encoding.bytes() != 0) {
            throw new IllegalArgumentException(
                    file + " is truncated, or not cf32: a sample has 8 bytes, found " + bytes + " bytes");
        }
        long[] shape = {bytes / encoding.bytes()};
        return new Container.Single(
                new StoredArray(file.toString(), shape, Form.RAW, encoding, () -> resources.read(file)));
    }
}
