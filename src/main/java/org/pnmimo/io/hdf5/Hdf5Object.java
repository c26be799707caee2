package org.pnmimo.io.hdf5;

import io.jhdf.dataset.DatasetReader;
import io.jhdf.object.message.AttributeMessage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.hdf5.GroupLinks.Target;

/**
 * The header of a group or a dataset (specification, IV.A). jHDF parses every message of every member of a group at once,
 * so that one that it does not know spoils the file. Here a message is parsed only when it is needed.
 */
final class Hdf5Object {
    static final int DATASPACE = 1;
    static final int LINK_INFO = 2;
    static final int DATATYPE = 3;
    static final int OLD_FILL_VALUE = 4;
    static final int FILL_VALUE = 5;
    static final int LINK = 6;
    static final int EXTERNAL_FILES = 7;
    static final int LAYOUT = 8;
    static final int GROUP_INFO = 10;
    static final int FILTERS = 11;
    static final int SYMBOL_TABLE = 17;

    private static final int ATTRIBUTE = 12;
    private static final int CONTINUATION = 16;
    private static final int SHARED_FLAG = 2;

    private record Message(int type, int flags, ByteBuffer body) {}

    private final Hdf5File file;
    private final List<Message> messages = new ArrayList<>();
    private @Nullable Map<String, Target> members;

    Hdf5Object(Hdf5File file, long address) throws IOException {
        this.file = file;
        ByteBuffer start = file.read(address, 6);
        boolean old = start.get(0) == 1;
        int flags = start.get(5);
        if (old) {
            readMessages(file.read(address + 16, Hdf5File.unsigned(file.read(address + 8, 4), 4)), true, 3);
        } else {
            // Four times and two limits for attributes are optional, and the width of the size varies.
            int prefix = 6 + ((flags & 0x20) == 0 ? 0 : 16) + ((flags & 0x10) == 0 ? 0 : 4);
            int width = 1 << (flags & 3);
            long size = Hdf5File.unsigned(file.read(address + prefix, width), width);
            readMessages(
                    file.block("OHDR", address, prefix + width + size).position(prefix + width),
                    false,
                    orderBytes(flags));
        }
        Set<Long> seen = new HashSet<>();
        for (int i = 0; i < messages.size(); i++) {
            if (messages.get(i).type == CONTINUATION) {
                long next = file.address(messages.get(i).body);
                long length = file.length(messages.get(i).body);
                if (!seen.add(next)) {
                    throw new Hdf5Fault("a header continues into itself");
                }
                ByteBuffer more =
                        old ? file.read(next, length) : file.block("OCHK", next, length - Hdf5File.CHECKSUM_BYTES);
                readMessages(more, old, old ? 3 : orderBytes(flags));
            }
        }
    }

    boolean has(int type) {
        return messages.stream().anyMatch(message -> message.type == type);
    }

    boolean isGroup() {
        return has(SYMBOL_TABLE) || has(LINK_INFO);
    }

    /** The body of a message that must be there. A shared one, such as a named datatype, is in another header. */
    ByteBuffer message(int type) throws IOException {
        Message found = messages.stream()
                .filter(message -> message.type == type)
                .findFirst()
                .orElseThrow(() -> new Hdf5Fault("a header lacks its message of type " + type));
        ByteBuffer body = body(found);
        if ((found.flags & SHARED_FLAG) == 0) {
            return body;
        }
        int version = body.get();
        int place = body.get();
        if (version != 2 && (version != 3 || place != 2)) {
            throw new Hdf5Fault.Unsupported("a table of shared messages");
        }
        return new Hdf5Object(file, file.address(body)).message(type);
    }

    /** The value of one of MATLAB's attributes, which are few enough to be in the header. */
    Optional<Object> attribute(String name) {
        return messages.stream()
                .filter(message -> message.type == ATTRIBUTE)
                .map(message -> new AttributeMessage(
                        body(message), file.storage(), BitSet.valueOf(new byte[] {(byte) message.flags})))
                .filter(attribute -> attribute.getName().equals(name))
                .findFirst()
                .map(attribute -> DatasetReader.readDataset(
                        attribute.getDataType(),
                        attribute.getDataBuffer(),
                        attribute.getDataSpace().getDimensions(),
                        file.storage()));
    }

    /** A group's members by name. */
    Map<String, Target> links() throws IOException {
        if (members == null) {
            members = GroupLinks.of(file, this);
        }
        return members;
    }

    /** The bodies of all messages of a type that is never shared. */
    List<ByteBuffer> messages(int type) {
        return messages.stream()
                .filter(message -> message.type == type)
                .map(Hdf5Object::body)
                .toList();
    }

    private void readMessages(ByteBuffer block, boolean old, int unusedBytes) {
        while (block.remaining() >= (old ? 5 : 4) + unusedBytes) {
            int type = (int) Hdf5File.unsigned(block, old ? 2 : 1);
            int size = block.getChar();
            int flags = block.get();
            messages.add(new Message(type, flags, Hdf5File.take(Hdf5File.skip(block, unusedBytes), size)));
        }
    }

    /** Each message says when it was made, if the header tracks that. */
    private static int orderBytes(int flags) {
        return (flags & 4) == 0 ? 0 : 2;
    }

    private static ByteBuffer body(Message message) {
        return message.body.duplicate().order(ByteOrder.LITTLE_ENDIAN);
    }
}
