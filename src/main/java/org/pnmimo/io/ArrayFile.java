package org.pnmimo.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * An open file of arrays, in any format that we read. Names match in any letter case, and an exact match comes first.
 * Whatever is wrong with the content is an {@link IllegalArgumentException} that names the file.
 */
public final class ArrayFile implements Closeable {
    private final Path file;
    private final Resources resources;
    private final Container container;

    private ArrayFile(Path file, Resources resources, Container container) {
        this.file = file;
        this.resources = resources;
        this.container = container;
    }

    /** Opens a file, whose arrays can be read until it is closed. */
    public static ArrayFile open(Path file) throws IOException {
        Resources resources = new Resources();
        try {
            return new ArrayFile(file, resources, Formats.open(file, resources));
        } catch (IOException | RuntimeException failure) {
            resources.close();
            throw failure;
        }
    }

    /** The arrays' names; none if the file is one array without a name. */
    public List<String> names() {
        return container.names();
    }

    /** The array of that name, if there is one. */
    public Optional<StoredArray> find(String name) throws IOException {
        List<String> matches = names().contains(name)
                ? List.of(name)
                : names().stream().filter(name::equalsIgnoreCase).toList();
        if (matches.size() > 1) {
            throw new IllegalArgumentException(
                    file + " has several arrays that could be " + name + ": " + String.join(", ", matches));
        }
        return matches.isEmpty() ? Optional.empty() : Optional.of(container.array(matches.getFirst()));
    }

    /** The array of that name. */
    public StoredArray get(String name) throws IOException {
        return find(name).orElseThrow(() -> missing(name));
    }

    /** The array of that name, or else the file's only array, whatever its name. */
    public StoredArray getOrOnly(String name) throws IOException {
        Optional<StoredArray> named = find(name);
        return named.isPresent() ? named.get() : container.whole().orElseThrow(() -> missing(name));
    }

    @Override
    public void close() throws IOException {
        resources.close();
    }

    IllegalArgumentException missing(String name) {
        String held = names().isEmpty() ? "one array without a name" : Messages.printable(String.join(", ", names()));
        return new IllegalArgumentException(file + " has no array named " + name + ": it holds " + held);
    }
}
