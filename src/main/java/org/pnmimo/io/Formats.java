package org.pnmimo.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Locale;
import java.util.Set;
import org.pnmimo.io.array.Container;
import org.pnmimo.io.array.Resources;
import org.pnmimo.io.hdf5.Hdf5Reader;
import org.pnmimo.io.iq.RawSamples;
import org.pnmimo.io.iq.SigmfReader;
import org.pnmimo.io.iq.WavSamples;
import org.pnmimo.io.matlab.Mat4Reader;
import org.pnmimo.io.matlab.MatReader;
import org.pnmimo.io.numpy.NpyHeader;
import org.pnmimo.io.numpy.NpzReader;
import org.pnmimo.io.text.CsvReader;

/** Tells the formats apart: by a file's first bytes, and by its extension where a format has no mark. */
public final class Formats {
    private static final int HEAD_BYTES = 4096;
    private static final int MAT_BYTE_ORDER_AT = 126;
    private static final Set<String> RAW_UNLESS_TEXT = Set.of("raw", "bin", "dat", "iq");
    private static final Set<String> MARKED = Set.of("npy", "npz", "mat", "h5", "hdf5", "wav");
    private static final Set<String> TEXT = Set.of("csv", "tsv", "txt");

    private Formats() {}

    /** What follows the last dot of the name, in lower case; empty if there is no dot. */
    public static String extension(Path file) {
        String name = String.valueOf(file.getFileName());
        int dot = name.lastIndexOf('.');
        return dot < 0 ? "" : name.substring(dot + 1).toLowerCase(Locale.ROOT);
    }

    /** In a file with no mark, the source's name may be the type of its samples. */
    static Container open(ArraySource source, Resources resources) throws IOException {
        Path file = source.file();
        if (!Files.readAttributes(file, BasicFileAttributes.class).isRegularFile()) {
            throw new IllegalArgumentException(file + " must be a file, found a directory, a pipe or a device");
        }
        String extension = extension(file);
        String head;
        try (InputStream in = Files.newInputStream(file)) {
            head = new String(in.readNBytes(HEAD_BYTES), ISO_8859_1);
        }
        if (head.startsWith(NpyHeader.MAGIC)) {
            return new Container.Single(NpyHeader.read(file, resources));
        }
        if (!MARKED.contains(extension) && !TEXT.contains(extension)) {
            if (source.name() != null && RawSamples.isType(source.name())) {
                return new Container.Single(RawSamples.read(file, source.name(), resources), source.name());
            }
            if (RawSamples.isType(extension)) {
                return new Container.Single(RawSamples.read(file, extension, resources));
            }
            if (SigmfReader.takes(file)) {
                return SigmfReader.open(file, resources);
            }
        }
        if (WavSamples.starts(head)) {
            return new Container.Single(WavSamples.read(file, resources));
        }
        if (head.startsWith("PK\3\4") || head.startsWith("PK\5\6")) {
            return new NpzReader(file, resources);
        }
        long superblock = Hdf5Reader.findSuperblock(file);
        if (superblock >= 0) {
            return new Hdf5Reader(file, superblock, head.startsWith("MATLAB"), resources);
        }
        if (head.startsWith("\0\1IM", MAT_BYTE_ORDER_AT - 2) || head.startsWith("\1\0MI", MAT_BYTE_ORDER_AT - 2)) {
            return new MatReader(file, resources);
        }
        return unmarked(file, extension, head, resources);
    }

    private static Container unmarked(Path file, String extension, String head, Resources resources)
            throws IOException {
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
            return new Container.Single(RawSamples.ofUnknownType(file, resources));
        }
        if (Mat4Reader.starts(head.getBytes(ISO_8859_1))) {
            return new Mat4Reader(file, resources);
        }
        throw new IllegalArgumentException(file + " is damaged, or in no format that pnmimo reads: expected .npz,"
                + " .npy, .mat, .h5, .csv, SigMF, .wav, .cf32 or .sc16");
    }
}
