package org.pnmimo.io.hdf5;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.apache.commons.compress.compressors.lz4.BlockLZ4CompressorInputStream;

/**
 * Undoes the bit shuffle. It takes elements in blocks, each of a multiple of 8, and stores a block one bit plane after
 * the other. Up to 7 last elements stay as they are. jHDF loses its place in a chunk that ends in a short block.
 */
final class BitShuffle {
    private static final int UNPACKED = 0;
    private static final int LZ4 = 2;
    private static final int DEFAULT_BLOCK_BYTES = 8192;
    private static final int LEAST_DEFAULT_BLOCK = 128;

    private BitShuffle() {}

    /** The parameters are two of version, the size of an element, that of a block, and the compressor. */
    static boolean packs(int[] parameters) {
        return parameters.length > 4 && parameters[4] != UNPACKED;
    }

    static byte[] decode(byte[] stored, int[] parameters, int size) throws IOException {
        int width = parameters[2];
        boolean packed = packs(parameters);
        if (packed && parameters[4] != LZ4) {
            throw new Hdf5Fault.Unsupported("the bit shuffle with a compressor other than LZ4");
        }
        ByteBuffer source = ByteBuffer.wrap(stored);
        long claimed = packed ? source.getLong() : stored.length;
        int block = packed ? source.getInt() / width : parameters.length > 3 ? parameters[3] : 0;
        block = block != 0 ? block : Math.max(DEFAULT_BLOCK_BYTES / width / 8 * 8, LEAST_DEFAULT_BLOCK);
        if (claimed != size || block < 0 || block % 8 != 0) {
            throw new Hdf5Fault("a bit-shuffled chunk has impossible sizes");
        }
        byte[] elements = new byte[size];
        int shuffled = size / width / 8 * 8;
        for (int first = 0; first < shuffled; first += block) {
            byte[] planes = new byte[Math.min(block, shuffled - first) * width];
            if (packed) {
                unpack(source, planes);
            } else {
                source.get(planes);
            }
            transpose(planes, width, elements, first * width);
        }
        source.get(elements, shuffled * width, size - shuffled * width);
        return elements;
    }

    private static void unpack(ByteBuffer source, byte[] planes) throws IOException {
        int length = source.getInt();
        try (InputStream in = new BlockLZ4CompressorInputStream(
                new ByteArrayInputStream(source.array(), source.arrayOffset() + source.position(), length))) {
            if (in.readNBytes(planes, 0, planes.length) < planes.length) {
                throw new Hdf5Fault("a bit-shuffled block is too short");
            }
        }
        Hdf5File.skip(source, length);
    }

    private static void transpose(byte[] planes, int width, byte[] elements, int start) {
        int planeBytes = planes.length / width / Byte.SIZE;
        for (int at = 0; at < planes.length; at++) {
            int plane = at / planeBytes;
            int target = start + at % planeBytes * Byte.SIZE * width + plane / Byte.SIZE;
            for (int bit = 0; bit < Byte.SIZE; bit++) {
                elements[target + bit * width] |= (byte) ((planes[at] >> bit & 1) << (plane % Byte.SIZE));
            }
        }
    }
}
