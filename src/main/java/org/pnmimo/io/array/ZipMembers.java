package org.pnmimo.io.array;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** The members of a zip archive, with their checksums verified. Stored ones are read in place, and others unpacked. */
public final class ZipMembers {
    /** Deflate cannot shrink anything by more than this. */
    private static final int MAX_DEFLATE_RATIO = 1032;

    private final Resources resources;
    private final Region bytes;
    private final ZipFile zip;

    public ZipMembers(Path file, Resources resources) throws IOException {
        this.resources = resources;
        bytes = resources.read(file);
        zip = resources.keep(Messages.parsing(
                file,
                () -> ZipFile.builder().setSeekableByteChannel(bytes.channel()).get()));
    }

    public List<ZipArchiveEntry> entries() {
        return Collections.list(zip.getEntries());
    }

    /** A member's bytes from its start, unverified. */
    public InputStream open(ZipArchiveEntry entry, String label) throws IOException {
        requireReadable(entry, label);
        return Messages.parsing(label, () -> zip.getInputStream(entry));
    }

    private void requireReadable(ZipArchiveEntry entry, String label) throws IOException {
        if (entry.getMethod() != ZipEntry.STORED && entry.getMethod() != ZipEntry.DEFLATED) {
            throw new IllegalArgumentException(
                    label + " is packed by a method other than deflate, which is unsupported");
        }
        long packed = entry.getCompressedSize();
        boolean fits = entry.getMethod() == ZipEntry.STORED
                ? entry.getSize() == packed
                : entry.getSize() / MAX_DEFLATE_RATIO <= packed;
        if (!fits || packed > bytes.channel().size() - entry.getDataOffset()) {
            throw new IllegalArgumentException(label + " is truncated: it claims more bytes than the file holds");
        }
    }

    public Region load(ZipArchiveEntry entry, String label) throws IOException {
        requireReadable(entry, label);
        CRC32 checksum = new CRC32();
        Region data;
        if (entry.getMethod() == ZipEntry.STORED) {
            long[] checked = {0};
            data = bytes.skip(entry.getDataOffset());
            data.forEachBlock(entry.getSize(), block -> {
                checked[0] += block.remaining();
                checksum.update(block);
                resources.reporter().reading(label, checked[0], entry.getSize());
            });
        } else {
            data = unpack(entry, label, checksum);
        }
        if (checksum.getValue() != entry.getCrc()) {
            throw new IllegalArgumentException(label + " is damaged: its checksum is wrong");
        }
        return data;
    }

    private Region unpack(ZipArchiveEntry entry, String label, CRC32 checksum) throws IOException {
        Region data = resources.scratch();
        byte[] block = new byte[(int) Math.min(Region.BLOCK_BYTES, entry.getSize())];
        try (InputStream in = open(entry, label)) {
            for (long done = 0; done < entry.getSize(); done += block.length) {
                int length = (int) Math.min(block.length, entry.getSize() - done);
                if (Messages.parsing(label, () -> in.readNBytes(block, 0, length)) < length) {
                    throw new IllegalArgumentException(label + " is truncated: it unpacks to less than it claims");
                }
                checksum.update(block, 0, length);
                data.write(done, ByteBuffer.wrap(block, 0, length));
                resources.reporter().reading(label, done + length, entry.getSize());
            }
        }
        return data;
    }
}
