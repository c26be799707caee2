package org.pnmimo.io.iq;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.pnmimo.io.array.Encoding;
import org.pnmimo.io.array.NumberType;
import org.pnmimo.io.array.Region;
import org.pnmimo.io.array.Resources;
import org.pnmimo.io.array.StoredArray;
import org.pnmimo.io.array.StoredArray.Form;

/**
 * A WAV file whose channels are I and Q of each antenna in turn. The JDK's reader knows no RF64, which SDR programs write
 * for long recordings, and cannot read in place.
 */
public final class WavSamples {
    private static final int INTEGERS = 1;
    private static final int FLOATS = 3;
    private static final int EXTENSIBLE = 0xfffe;
    /** Where an extensible format says which it really is. */
    private static final int SUBFORMAT_AT = 24;
    /** The size of RF64's data, and of a recording that was written to a pipe. */
    private static final long UNSTATED = 0xffffffffL;

    private final Path file;
    private final Region bytes;
    private final long size;

    private WavSamples(Path file, Region bytes) throws IOException {
        this.file = file;
        this.bytes = bytes;
        size = bytes.channel().size();
    }

    /** Whether a file's first bytes are those of WAV. */
    public static boolean starts(String head) {
        return head.matches("(?s)(RIFF|RF64|BW64).{4}WAVE.*");
    }

    /** The samples: a list for one antenna, and else of shape (samples, antennas). */
    public static StoredArray read(Path file, Resources resources) throws IOException {
        return new WavSamples(file, resources.read(file)).findData(resources);
    }

    private StoredArray findData(Resources resources) throws IOException {
        ByteBuffer format = null;
        long longSize = UNSTATED;
        for (long at = 12; ; ) {
            ByteBuffer header = read(at, 8);
            long length = Integer.toUnsignedLong(header.getInt(4));
            at += 8;
            switch (StandardCharsets.ISO_8859_1.decode(header.slice(0, 4)).toString()) {
                case "fmt " -> format = read(at, length > SUBFORMAT_AT ? SUBFORMAT_AT + 2 : 16);
                case "ds64" -> longSize = read(at, 16).getLong(8);
                case "data" -> {
                    if (format == null) {
                        throw new IllegalArgumentException(file + " is damaged: its samples come before their format");
                    }
                    return samples(format, at, length == UNSTATED ? longSize : length, resources);
                }
                default -> {}
            }
            at += length + length % 2;
        }
    }

    private StoredArray samples(ByteBuffer format, long start, long stated, Resources resources) {
        int code = format.getChar(0) == EXTENSIBLE && format.limit() > SUBFORMAT_AT
                ? format.getChar(SUBFORMAT_AT)
                : format.getChar(0);
        int channels = format.getChar(2);
        if (channels == 0 || channels % 2 != 0) {
            throw new IllegalArgumentException(
                    file + " must have two channels for each antenna, I and then Q, found " + channels);
        }
        int frame = format.getChar(12);
        int width = frame / channels;
        // Only 8-bit samples are unsigned.
        NumberType type = NumberType.of(code == FLOATS ? 'f' : width == 1 ? 'o' : 'i', width)
                .filter(_ -> (code == INTEGERS || code == FLOATS) && frame % channels == 0)
                .orElseThrow(() -> new IllegalArgumentException(file + " has samples of format " + code + " and "
                        + (int) format.getChar(14) + " bits, which is unsupported: save it as PCM or floats"));
        long length = stated;
        if (stated == UNSTATED || (stated == 0 && start < size)) {
            length = (size - start) / frame * frame;
            resources.reporter().warn(file + " does not state its length, so it is read to its end");
        }
        if (length < 0 || length > size - start || length % frame != 0) {
            throw new IllegalArgumentException(file + " is truncated: it claims " + length + " bytes of samples, in"
                    + " frames of " + frame + ", and holds " + (size - start));
        }
        long samples = length / frame;
        return new StoredArray(
                file.toString(),
                channels == 2 ? new long[] {samples} : new long[] {samples, channels / 2},
                channels == 2 ? Form.RAW : Form.ROW_MAJOR,
                Encoding.littleEndian(type, true),
                () -> bytes.skip(start));
    }

    private ByteBuffer read(long at, int length) throws IOException {
        if (at + length > size) {
            throw new IllegalArgumentException(file + " is truncated: it ends before its samples");
        }
        ByteBuffer block = ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.read(at, block);
        return block;
    }
}
