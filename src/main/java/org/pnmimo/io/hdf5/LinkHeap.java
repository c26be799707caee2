package org.pnmimo.io.hdf5;

import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * The fractal heap that holds a large group's links (specification, III.G). Its space is a table of blocks whose rows
 * double in size, and a block above some size is such a table itself. jHDF fails on those inner tables.
 */
final class LinkHeap {
    private final Hdf5File file;
    private final int width;
    private final long firstBlockBytes;
    private final long maxDirectBytes;
    private final int offsetBytes;
    private final int lengthBytes;
    private final long root;
    private final int rootRows;

    LinkHeap(Hdf5File file, long address) throws IOException {
        this.file = file;
        if (file.read(address + 7, 2).getShort() != 0) {
            throw new Hdf5Fault.Unsupported("a group with filters");
        }
        int table = 14 + 10 * file.getSizeOfLengths() + 2 * file.getSizeOfOffsets();
        ByteBuffer header =
                file.block("FRHP", address, table + 8L + 2L * file.getSizeOfLengths() + file.getSizeOfOffsets());
        long maxObjectBytes = Hdf5File.unsigned(header.position(10), 4);
        width = header.position(table).getChar();
        firstBlockBytes = file.length(header);
        maxDirectBytes = file.length(header);
        offsetBytes = Math.ceilDiv(header.getChar(), Byte.SIZE);
        lengthBytes = Math.min(Math.ceilDiv(log2(maxDirectBytes), Byte.SIZE), log2(maxObjectBytes) / Byte.SIZE + 1);
        root = file.address(Hdf5File.skip(header, 2));
        rootRows = header.getChar();
    }

    /** The object that an identifier stands for. */
    ByteBuffer get(ByteBuffer id) throws IOException {
        int kind = id.get();
        // A tiny object is kept in its identifier, after its length.
        if (kind >> 4 == 2) {
            return Hdf5File.take(id, (kind & 0xf) + 1);
        }
        if (kind != 0) {
            throw new Hdf5Fault.Unsupported("a link that is kept outside its group's heap");
        }
        long offset = Hdf5File.unsigned(id, offsetBytes);
        return file.read(
                rootRows == 0 ? root + offset : find(root, rootRows, offset), Hdf5File.unsigned(id, lengthBytes));
    }

    private long find(long table, int rows, long offset) throws IOException {
        int prefix = 5 + file.getSizeOfOffsets() + offsetBytes;
        ByteBuffer blocks = file.block("FHIB", table, prefix + (long) rows * width * file.getSizeOfOffsets());
        // The first two rows have the same size, so that each later one starts at its own size.
        long firstRowBytes = width * firstBlockBytes;
        int row = offset < firstRowBytes ? 0 : log2(offset / firstRowBytes) + 1;
        long blockBytes = firstBlockBytes << Math.max(row - 1, 0);
        long within = row == 0 ? offset : offset - width * blockBytes;
        long block = file.address(
                blocks.position(prefix + (row * width + (int) (within / blockBytes)) * file.getSizeOfOffsets()));
        return blockBytes <= maxDirectBytes
                ? block + within % blockBytes
                : find(block, log2(blockBytes / firstRowBytes) + 1, within % blockBytes);
    }

    private static int log2(long value) {
        return Long.SIZE - 1 - Long.numberOfLeadingZeros(value);
    }
}
