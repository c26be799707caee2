package org.pnmimo.io.hdf5;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A group's members by name. jHDF takes old groups' names for ASCII, and their lengths to be as wide as addresses. */
final class GroupLinks {
    private static final int HARD_LINK = 0;
    private static final int SOFT_LINK = 1;
    private static final int SOFT_LINK_ENTRY = 2;

    /** Where a name leads: to an address, or else along a path, or else to another file. */
    record Target(long address, @Nullable String path) {}

    private final Hdf5File file;
    private final Map<String, Target> links = new LinkedHashMap<>();
    private final Set<Long> nodes = new HashSet<>();

    private GroupLinks(Hdf5File file) {
        this.file = file;
    }

    static Map<String, Target> of(Hdf5File file, Hdf5Object group) throws IOException {
        GroupLinks reader = new GroupLinks(file);
        if (group.has(Hdf5Object.SYMBOL_TABLE)) {
            ByteBuffer table = group.message(Hdf5Object.SYMBOL_TABLE);
            reader.tree(file.address(table), reader.localHeap(file.address(table)));
            return reader.links;
        }
        ByteBuffer info = group.message(Hdf5Object.LINK_INFO);
        long heap = file.address(info.position((info.get(1) & 1) == 0 ? 2 : 10));
        if (heap == Hdf5File.NOWHERE) {
            group.messages(Hdf5Object.LINK).forEach(reader::link);
        } else {
            LinkHeap bodies = new LinkHeap(file, heap);
            // A record is the hash of a name, and then its link's place in the heap.
            RecordTree.visit(file, file.address(info), entry -> reader.link(bodies.get(Hdf5File.skip(entry, 4))));
        }
        return reader.links;
    }

    /** A link message (specification, IV.A.2.g). Its flags say which of type, order and character set it has. */
    private void link(ByteBuffer body) {
        int flags = Hdf5File.skip(body, 1).get();
        int type = (flags & 8) == 0 ? HARD_LINK : body.get();
        Hdf5File.skip(body, ((flags & 4) == 0 ? 0 : 8) + ((flags & 16) == 0 ? 0 : 1));
        String name = Hdf5File.text(body, (int) Hdf5File.unsigned(body, 1 << (flags & 3)));
        links.put(
                name,
                new Target(
                        type == HARD_LINK ? file.address(body) : Hdf5File.NOWHERE,
                        type == SOFT_LINK ? Hdf5File.text(body, body.getChar()) : null));
    }

    /** The names of an old group (III.D). */
    private ByteBuffer localHeap(long address) throws IOException {
        ByteBuffer header =
                Hdf5File.signed("HEAP", file.read(address, 8 + 2L * file.getSizeOfLengths() + file.getSizeOfOffsets()));
        long size = file.length(header.position(8));
        return file.read(file.address(Hdf5File.skip(header, file.getSizeOfLengths())), size);
    }

    /** A B-tree of version 1 (III.A.1), in which keys and children alternate. */
    private void tree(long address, ByteBuffer names) throws IOException {
        ByteBuffer header = Hdf5File.signed("TREE\0", node(address));
        boolean leaf = header.get() == 0;
        long entryBytes = (long) file.getSizeOfLengths() + file.getSizeOfOffsets();
        ByteBuffer entries = file.read(address + 8 + 2L * file.getSizeOfOffsets(), header.getChar() * entryBytes);
        while (entries.hasRemaining()) {
            long child = file.address(Hdf5File.skip(entries, file.getSizeOfLengths()));
            if (leaf) {
                symbols(child, names);
            } else {
                tree(child, names);
            }
        }
    }

    /** A node of a symbol table (III.B and C). */
    private void symbols(long address, ByteBuffer names) throws IOException {
        int count = Hdf5File.signed("SNOD", node(address)).getChar(6);
        int entryBytes = file.getSizeOfLengths() + file.getSizeOfOffsets() + 24;
        ByteBuffer entries = file.read(address + 8, (long) count * entryBytes);
        while (entries.hasRemaining()) {
            ByteBuffer entry = Hdf5File.take(entries, entryBytes);
            String name = Hdf5File.terminatedText(names.position(Math.toIntExact(file.length(entry))));
            long target = file.address(entry);
            links.put(
                    name,
                    entry.getInt() == SOFT_LINK_ENTRY
                            ? new Target(
                                    Hdf5File.NOWHERE,
                                    Hdf5File.terminatedText(names.position(
                                            Hdf5File.skip(entry, 4).getInt())))
                            : new Target(target, null));
        }
    }

    private ByteBuffer node(long address) throws IOException {
        if (!nodes.add(address)) {
            throw new Hdf5Fault("a group's tree holds a node twice");
        }
        return file.read(address, 8);
    }
}
