package org.pnmimo.io.hdf5;

import io.jhdf.ObjectHeader;
import io.jhdf.Superblock;
import io.jhdf.checksum.ChecksumUtils;
import io.jhdf.storage.HdfBackingStorage;
import io.jhdf.storage.HdfFileChannel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.pnmimo.io.array.Region;

/** An HDF5 file's superblock (specification, II.A), and checked reads of the blocks that its addresses point to. */
final class Hdf5File extends Superblock {
    static final String MAGIC = "\u0089HDF\r\n\u001a\n";
    static final long NOWHERE = -1;
    static final int CHECKSUM_BYTES = 4;

    private static final int MAX_BLOCK_BYTES = 32 << 20;

    private final Region bytes;
    private final long size;
    private final int version;
    private final int offsetBytes;
    private final int lengthBytes;
    private final long root;

    /** Addresses count from where the superblock is, whatever it says: a user block may have been put in later. */
    Hdf5File(Region file, long start) throws IOException {
        bytes = file.skip(start);
        size = file.channel().size() - start;
        ByteBuffer fixed = read(0, 16);
        version = fixed.get(8);
        if (version < 0 || version > 3) {
            throw new Hdf5Fault.Unsupported("a superblock of version " + version);
        }
        offsetBytes = fixed.get(version < 2 ? 13 : 9);
        lengthBytes = fixed.get(version < 2 ? 14 : 10);
        if (!List.of(2, 4, 8).containsAll(List.of(offsetBytes, lengthBytes))) {
            throw new Hdf5Fault.Unsupported("addresses of " + offsetBytes + " bytes and lengths of " + lengthBytes);
        }
        ByteBuffer addresses = version < 2
                ? read(24 + 4L * version, 5L * offsetBytes + lengthBytes)
                : verified(read(0, 12 + 4L * offsetBytes + CHECKSUM_BYTES)).position(12);
        long base = address(addresses);
        address(addresses);
        long end = address(addresses);
        if (version < 2) {
            if (address(addresses) != NOWHERE) {
                throw new Hdf5Fault.Unsupported("a driver that spreads it over several files");
            }
            length(addresses);
        }
        root = address(addresses);
        if (end - base > size) {
            throw new Hdf5Fault("it is shorter than its header says");
        }
    }

    long root() {
        return root;
    }

    /** The file as jHDF's parsers want it. */
    HdfBackingStorage storage() {
        return new HdfFileChannel(bytes.channel(), this);
    }

    /** The bytes from an address on, of which there must be {@code length}. */
    Region region(long address, long length) {
        if (address < 0 || length < 0 || length > size - address) {
            throw new Hdf5Fault("it claims more bytes than the file holds");
        }
        return bytes.skip(address);
    }

    ByteBuffer read(long address, long length) throws IOException {
        Region region = region(address, length);
        if (length > MAX_BLOCK_BYTES) {
            throw new Hdf5Fault.Unsupported("a block of " + length + " bytes of metadata");
        }
        ByteBuffer block = ByteBuffer.allocate((int) length).order(ByteOrder.LITTLE_ENDIAN);
        region.read(0, block);
        return block.flip();
    }

    /** A block of {@code length} bytes that starts with a signature and is followed by a checksum, after the signature. */
    ByteBuffer block(String signature, long address, long length) throws IOException {
        return signed(signature, verified(read(address, length + CHECKSUM_BYTES)));
    }

    static ByteBuffer signed(String signature, ByteBuffer block) {
        for (int i = 0; i < signature.length(); i++) {
            if (block.get() != signature.charAt(i)) {
                throw new Hdf5Fault("a block lacks its signature " + signature);
            }
        }
        return block;
    }

    long address(ByteBuffer block) {
        return unlessUndefined(block, offsetBytes);
    }

    /** A number, or −1 if all of its bits are set. */
    static long unlessUndefined(ByteBuffer block, int bytes) {
        long value = unsigned(block, bytes);
        return value == -1L >>> (Long.SIZE - Byte.SIZE * bytes) ? -1 : value;
    }

    long length(ByteBuffer block) {
        return unsigned(block, lengthBytes);
    }

    static long unsigned(ByteBuffer block, int bytes) {
        long value = 0;
        for (int i = 0; i < bytes; i++) {
            value |= Byte.toUnsignedLong(block.get()) << (Byte.SIZE * i);
        }
        return value;
    }

    /** The fewest bytes that hold a number. */
    static int bytesFor(long most) {
        return (Long.SIZE - 1 - Long.numberOfLeadingZeros(most)) / Byte.SIZE + 1;
    }

    /** The next bytes as a name. Writers mark UTF-8 as ASCII, so the bytes decide; what is no UTF-8 is Latin-1. */
    static String text(ByteBuffer block, int bytes) {
        ByteBuffer name = take(block, bytes);
        try {
            return StandardCharsets.UTF_8.newDecoder().decode(name.duplicate()).toString();
        } catch (CharacterCodingException _) {
            return StandardCharsets.ISO_8859_1.decode(name).toString();
        }
    }

    /** A name up to a zero byte, which is passed too. */
    static String terminatedText(ByteBuffer block) {
        int length = 0;
        while (block.get(block.position() + length) != 0) {
            length++;
        }
        String name = text(block, length);
        skip(block, 1);
        return name;
    }

    static ByteBuffer skip(ByteBuffer block, int bytes) {
        return block.position(block.position() + bytes);
    }

    /** The next bytes as a block of their own. */
    static ByteBuffer take(ByteBuffer block, int bytes) {
        ByteBuffer part = block.slice(block.position(), bytes).order(ByteOrder.LITTLE_ENDIAN);
        skip(block, bytes);
        return part;
    }

    @Override
    public int getVersionOfSuperblock() {
        return version;
    }

    @Override
    public int getSizeOfOffsets() {
        return offsetBytes;
    }

    @Override
    public int getSizeOfLengths() {
        return lengthBytes;
    }

    @Override
    public long getBaseAddressByte() {
        return bytes.start();
    }

    @Override
    public long getEndOfFileAddress() {
        return bytes.start() + size;
    }

    @Override
    public Optional<ObjectHeader> getExtension() {
        return Optional.empty();
    }

    private static ByteBuffer verified(ByteBuffer block) {
        int length = block.limit() - CHECKSUM_BYTES;
        byte[] content = new byte[length];
        block.get(0, content);
        if (ChecksumUtils.checksum(content) != block.getInt(length)) {
            throw new Hdf5Fault("the checksum of its metadata is wrong");
        }
        return block.limit(length);
    }
}
