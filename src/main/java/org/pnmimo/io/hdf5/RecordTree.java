package org.pnmimo.io.hdf5;

import java.io.IOException;
import java.nio.ByteBuffer;

/** Walks a B-tree of version 2 (specification, III.A.2), holding one path of it at a time. */
final class RecordTree {
    /** A node's signature, version and type. */
    private static final int PREFIX_BYTES = 6;

    interface Visitor {
        void visit(ByteBuffer entry) throws IOException;
    }

    private final Hdf5File file;
    private final Visitor visitor;
    private final int recordBytes;
    private final int countBytes;
    /** For each depth, the size of a pointer to a child: its address, its records, and those below it. */
    private final int[] pointerBytes;

    private RecordTree(Hdf5File file, Visitor visitor, long nodeBytes, int recordBytes, int depth) {
        this.file = file;
        this.visitor = visitor;
        this.recordBytes = recordBytes;
        // The widths are not stored: they are the least that hold what full nodes would.
        long room = nodeBytes - PREFIX_BYTES - Hdf5File.CHECKSUM_BYTES;
        long below = room / recordBytes;
        countBytes = Hdf5File.bytesFor(below);
        pointerBytes = new int[depth + 1];
        for (int level = 1; level <= depth; level++) {
            pointerBytes[level] = file.getSizeOfOffsets() + countBytes + (level > 1 ? Hdf5File.bytesFor(below) : 0);
            long records = (room - pointerBytes[level]) / (recordBytes + pointerBytes[level]);
            below = (records + 1) * below + records;
        }
    }

    static void visit(Hdf5File file, long address, Visitor visitor) throws IOException {
        ByteBuffer header = file.block("BTHD", address, 18L + file.getSizeOfOffsets() + file.getSizeOfLengths());
        long nodeBytes = Hdf5File.unsigned(header.position(PREFIX_BYTES), 4);
        int recordBytes = header.getChar();
        int depth = header.getChar();
        long root = file.address(Hdf5File.skip(header, 2));
        if (root != Hdf5File.NOWHERE) {
            new RecordTree(file, visitor, nodeBytes, recordBytes, depth).node(root, header.getChar(), depth);
        }
    }

    private void node(long address, long records, int depth) throws IOException {
        long length = PREFIX_BYTES + records * recordBytes + (records + 1) * pointerBytes[depth];
        ByteBuffer node =
                file.block(depth == 0 ? "BTLF" : "BTIN", address, length).position(PREFIX_BYTES);
        for (long i = 0; i < records; i++) {
            visitor.visit(Hdf5File.take(node, recordBytes));
        }
        while (node.hasRemaining()) {
            ByteBuffer pointer = Hdf5File.take(node, pointerBytes[depth]);
            node(file.address(pointer), Hdf5File.unsigned(pointer, countBytes), depth - 1);
        }
    }
}
