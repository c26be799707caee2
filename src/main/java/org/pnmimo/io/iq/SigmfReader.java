package org.pnmimo.io.iq;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pnmimo.io.ArrayFile;
import org.pnmimo.io.array.Container;
import org.pnmimo.io.array.Messages;
import org.pnmimo.io.array.Reporter;
import org.pnmimo.io.array.Resources;
import org.pnmimo.io.array.StoredArray;
import org.pnmimo.io.iq.SigmfFiles.Member;

/** SigMF: a recording by either of its two files; or an archive or a collection, whose recordings go by their names. */
public final class SigmfReader implements Container {
    private static final String META = ".sigmf-meta";
    private static final String DATA = ".sigmf-data";
    private static final String COLLECTION = ".sigmf-collection";

    private final Path file;
    private final SigmfFiles files;
    private final Resources resources;
    /** Each recording's name, and the path of its metadata. */
    private final Map<String, String> recordings = new LinkedHashMap<>();

    private @Nullable Member collection;

    private SigmfReader(Path file, SigmfFiles files, Resources resources) {
        this.file = file;
        this.files = files;
        this.resources = resources;
    }

    /** Whether the file's name is one of SigMF's. */
    public static boolean takes(Path file) {
        return Stream.of(META, DATA, COLLECTION, ".sigmf", ".sigmf.gz", ".sigmf.xz", ".sigmf.zip")
                .anyMatch(end -> endsWith(file, end));
    }

    public static Container open(Path file, Resources resources) throws IOException {
        String name = String.valueOf(file.getFileName());
        SigmfReader folder = new SigmfReader(file, new SigmfFiles.Folder(file, resources), resources);
        if (endsWith(file, META) || endsWith(file, DATA)) {
            return new Container.Single(
                    endsWith(file, META) ? folder.recording(name, null) : folder.recording(stem(name) + META, name));
        }
        if (endsWith(file, COLLECTION)) {
            folder.collection = folder.member(name);
            for (SigmfCollection.Stream stream : new SigmfCollection(folder.collection).streams()) {
                folder.recordings.put(stream.name(), stream.name() + META);
            }
            return folder;
        }
        SigmfFiles.Archive members = new SigmfFiles.Archive(file, resources);
        SigmfReader archive = new SigmfReader(file, members, resources);
        for (String path : members.paths(META)) {
            String bare = stem(ArrayFile.lastName(path));
            archive.recordings.put(archive.recordings.containsKey(bare) ? stem(path) : bare, path);
        }
        if (archive.recordings.isEmpty()) {
            throw new IllegalArgumentException(file + " holds no SigMF recording");
        }
        List<String> collections = members.paths(COLLECTION);
        archive.collection = collections.size() == 1 && archive.recordings.size() > 1
                ? archive.member(collections.getFirst())
                : null;
        return archive;
    }

    @Override
    public List<String> names() {
        return List.copyOf(recordings.keySet());
    }

    @Override
    public StoredArray array(String name) throws IOException {
        return recording(Objects.requireNonNull(recordings.get(name)), null);
    }

    @Override
    public Optional<StoredArray> whole() throws IOException {
        Member listing = collection;
        if (listing == null) {
            return Container.super.whole();
        }
        SigmfCollection together = new SigmfCollection(listing);
        List<StoredArray> arrays = new ArrayList<>();
        for (SigmfCollection.Stream stream : together.streams()) {
            String path = recordings.getOrDefault(
                    stream.name(), recordings.getOrDefault(ArrayFile.lastName(stream.name()), stream.name() + META));
            Member meta = member(path);
            // Annotating a recording changes this hash, and none of its samples.
            if (!stream.hash().isEmpty()
                    && !SigmfJson.hasHash(meta.content().load(), meta, stream.hash(), Reporter.SILENT)) {
                resources.reporter().warn(meta.label() + " has changed since " + listing.label() + " was made");
            }
            arrays.add(recording(path, null));
        }
        return Optional.of(together.join(arrays, resources));
    }

    private StoredArray recording(String metaPath, @Nullable String dataPath) throws IOException {
        Member meta = member(metaPath);
        SigmfMetadata metadata = new SigmfMetadata(meta);
        if (dataPath != null) {
            return metadata.array(member(dataPath), resources);
        }
        String usual = stem(metaPath) + DATA;
        String name = metadata.dataset().orElse(null);
        if (name != null && !name.matches("[^/\\\\\\p{Cntrl}]+")) {
            throw new IllegalArgumentException(
                    meta.label() + " must name a file beside it in core:dataset, found " + Messages.printable(name));
        }
        String named = name == null ? usual : ArrayFile.folder(metaPath) + name;
        Member data = files.find(named).orElse(null);
        if (data == null) {
            // sigmf-python gives the data the usual name in an archive, and leaves core:dataset as it was.
            data = files.find(usual)
                    .orElseThrow(() -> new IllegalArgumentException(meta.label()
                            + (metadata.isAlone() ? " says that it comes without samples" : " lacks its samples")
                            + ": there is no file " + Messages.printable(named)));
            resources
                    .reporter()
                    .note("took " + data.label() + " for the core:dataset " + Messages.printable(named)
                            + ", which is not there");
        }
        return metadata.array(data, resources);
    }

    private Member member(String path) throws IOException {
        if (files instanceof SigmfFiles.Folder && path.matches("(?s)/.*|(.*/)?\\.\\./.*|.*\\x00.*")) {
            throw new IllegalArgumentException(
                    file + " must name recordings in its own folder, found " + Messages.printable(path));
        }
        return files.find(path)
                .orElseThrow(() -> new IllegalArgumentException(
                        file + " needs " + Messages.printable(path) + ", which is not there"));
    }

    private static boolean endsWith(Path file, String end) {
        return file.toString().toLowerCase(Locale.ROOT).endsWith(end);
    }

    private static String stem(String name) {
        return name.substring(0, name.lastIndexOf('.'));
    }
}
