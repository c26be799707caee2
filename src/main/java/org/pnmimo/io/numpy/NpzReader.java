package org.pnmimo.io.numpy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.pnmimo.io.array.Container;
import org.pnmimo.io.array.Messages;
import org.pnmimo.io.array.Resources;
import org.pnmimo.io.array.StoredArray;
import org.pnmimo.io.array.ZipMembers;

/** NumPy's {@code .npz}: a zip archive of {@code .npy} files. */
public final class NpzReader implements Container {
    private final Path file;
    private final ZipMembers zip;
    private final Map<String, ZipArchiveEntry> entries = new LinkedHashMap<>();

    public NpzReader(Path file, Resources resources) throws IOException {
        this.file = file;
        zip = new ZipMembers(file, resources);
        for (ZipArchiveEntry entry : zip.entries()) {
            // As in NumPy, the last entry of a name wins.
            entries.put(entry.getName().replaceFirst("\\.npy$", ""), entry);
        }
        if (entries.isEmpty()) {
            throw new IllegalArgumentException(file + " holds no arrays");
        }
    }

    @Override
    public List<String> names() {
        return List.copyOf(entries.keySet());
    }

    @Override
    public StoredArray array(String name) throws IOException {
        ZipArchiveEntry entry = Objects.requireNonNull(entries.get(name));
        String label = Messages.label(name, file);
        try (InputStream in = zip.open(entry, label)) {
            return new NpyHeader(label, in).array(entry.getSize(), () -> zip.load(entry, label));
        } catch (IOException failure) {
            throw Messages.damaged(label, failure);
        }
    }
}
