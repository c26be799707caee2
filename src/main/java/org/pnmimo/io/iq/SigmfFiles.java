package org.pnmimo.io.iq;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarFile;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.pnmimo.io.Formats;
import org.pnmimo.io.array.Messages;
import org.pnmimo.io.array.Region;
import org.pnmimo.io.array.ReportingStream;
import org.pnmimo.io.array.Resources;
import org.pnmimo.io.array.ZipMembers;

/** Where SigMF's files are: in a folder, or in an archive. */
interface SigmfFiles {
    /** One file, and what messages call it. */
    record Member(String label, long size, Region.Loader content) {}

    /** The plain file at a path, if there is one. */
    Optional<Member> find(String path) throws IOException;

    /** The files beside this one. */
    record Folder(Path file, Resources resources) implements SigmfFiles {
        @Override
        public Optional<Member> find(String path) throws IOException {
            Path found = file.resolveSibling(path);
            return Files.isRegularFile(found)
                    ? Optional.of(new Member(found.toString(), Files.size(found), () -> resources.read(found)))
                    : Optional.empty();
        }
    }

    /** A zip archive, or a tar archive that may be packed with gzip or xz. */
    final class Archive implements SigmfFiles {
        private final Map<String, Member> members = new LinkedHashMap<>();

        Archive(Path file, Resources resources) throws IOException {
            if (Formats.extension(file).equals("zip")) {
                ZipMembers zip = new ZipMembers(file, resources);
                for (ZipArchiveEntry entry : zip.entries()) {
                    String label = Messages.label(entry.getName(), file);
                    members.put(entry.getName(), new Member(label, entry.getSize(), () -> zip.load(entry, label)));
                }
                return;
            }
            Region tar = Formats.extension(file).equals("sigmf") ? resources.read(file) : unpacked(file, resources);
            long size = tar.channel().size();
            for (TarArchiveEntry entry : Messages.parsing(
                    file, () -> resources.keep(new TarFile(tar.channel())).getEntries())) {
                String label = Messages.label(entry.getName(), file);
                members.put(entry.getName(), new Member(label, entry.getSize(), () -> {
                    if (entry.isSparse()) {
                        throw new IllegalArgumentException(label + " is stored as a sparse file, which is unsupported");
                    }
                    if (entry.getSize() > size - entry.getDataOffset()) {
                        throw new IllegalArgumentException(label + " is truncated");
                    }
                    return tar.skip(entry.getDataOffset());
                }));
                if (entry.isLink() || entry.isSymbolicLink()) {
                    members.remove(entry.getName());
                }
            }
        }

        /** The paths with this ending, but for the ._ file that macOS adds beside each. */
        List<String> paths(String ending) {
            return members.keySet().stream()
                    .filter(path -> path.endsWith(ending) && !("/" + path).matches("(?s).*/\\._[^/]*"))
                    .toList();
        }

        @Override
        public Optional<Member> find(String path) {
            return Optional.ofNullable(members.get(path));
        }

        private static Region unpacked(Path file, Resources resources) throws IOException {
            Region target = resources.scratch();
            return Messages.parsing(file, () -> {
                try (InputStream packed = new BufferedInputStream(
                                new ReportingStream(file, resources.reporter()), Region.BLOCK_BYTES);
                        InputStream in = Formats.extension(file).equals("xz")
                                ? XZCompressorInputStream.builder()
                                        .setInputStream(packed)
                                        .setDecompressConcatenated(true)
                                        .get()
                                : new GZIPInputStream(packed, Region.BLOCK_BYTES)) {
                    byte[] block = new byte[Region.BLOCK_BYTES];
                    long done = 0;
                    for (int length = in.read(block); length >= 0; done += length, length = in.read(block)) {
                        target.write(done, ByteBuffer.wrap(block, 0, length));
                    }
                }
                return target;
            });
        }
    }
}
