package org.pnmimo.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.pnmimo.io.array.Container;
import org.pnmimo.io.array.Messages;
import org.pnmimo.io.array.Reporter;
import org.pnmimo.io.array.Resources;
import org.pnmimo.io.array.StoredArray;

/**
 * An open file of arrays, in any format that we read. Names match in any letter case, and an exact match comes first.
 * Whatever is wrong with the content is an {@link IllegalArgumentException} that names the file.
 */
public final class ArrayFile implements Closeable {
    private final ArraySource source;
    private final Resources resources;
    private final Container container;

    private ArrayFile(ArraySource source, Resources resources, Container container) {
        this.source = source;
        this.resources = resources;
        this.container = container;
    }

    /** Opens a file, whose arrays can be read until it is closed. */
    public static ArrayFile open(Path file) throws IOException {
        return open(new ArraySource(file, null), Reporter.SILENT);
    }

    /** Opens the file that a flag names. */
    public static ArrayFile open(ArraySource source, Reporter reporter) throws IOException {
        Resources resources = new Resources(reporter);
        try {
            return new ArrayFile(source, resources, Formats.open(source, resources));
        } catch (IOException | RuntimeException failure) {
            resources.close();
            throw failure;
        }
    }

    public ArraySource source() {
        return source;
    }

    /** The names at the top level; none if the file is one array without a name. */
    public List<String> names() {
        return container.names();
    }

    /** The array of that name or path, if there is one. */
    public Optional<StoredArray> find(String name) throws IOException {
        Optional<String> path = locate(name);
        return path.isEmpty() ? Optional.empty() : Optional.of(container.array(path.get()));
    }

    /** The array of that name or path. */
    public StoredArray get(String name) throws IOException {
        return find(name).orElseThrow(() -> missing(name));
    }

    /** A name or path as the file spells it, if the file has it. */
    public Optional<String> locate(String name) throws IOException {
        Optional<String> top = only(name, names(), Function.identity());
        return top.isPresent() || !name.contains("/") ? top : only(name, container.nestedPaths(), Function.identity());
    }

    /** The path of the one array inside a group or struct that has this name. */
    public Optional<String> search(String name) throws IOException {
        return only(name, container.nestedPaths(), ArrayFile::lastName);
    }

    /** How many arrays inside groups and structs have this name. */
    public long countNested(String name) throws IOException {
        return container.nestedPaths().stream()
                .filter(path -> lastName(path).equalsIgnoreCase(name))
                .count();
    }

    /** The array that the flag names; or else the one of this name, at any depth; or else the file's only array. */
    public StoredArray getOrOnly(String name) throws IOException {
        Optional<String> path = source.name() == null ? anywhere(name) : chosenPath();
        return path.isPresent() ? container.array(path.get()) : unnamed(name);
    }

    /** The path of the array that the flag names. MATLAB's {@code capture.H} is {@code capture/H}. */
    public Optional<String> chosenPath() throws IOException {
        if (source.name() == null) {
            return Optional.empty();
        }
        String name = source.name().replaceAll("^/+|/+$", "");
        Optional<String> path = anywhere(name);
        return path.isPresent() ? path : locate(name.replace('.', '/'));
    }

    /** The path of the array of that name at the top level, or else at any depth. */
    public Optional<String> anywhere(String name) throws IOException {
        Optional<String> path = locate(name);
        return path.isPresent() ? path : search(name);
    }

    /** The array that has no path: a column or type that the flag names, or else the file's only array. */
    public StoredArray unnamed(String wanted) throws IOException {
        String name = source.name();
        return (name == null ? container.whole() : container.unlisted(name))
                .orElseThrow(() -> missing(name == null ? wanted : name));
    }

    /** The columns of a table under a heading that is no array of a capture. */
    public Optional<StoredArray> column(String heading) throws IOException {
        return container.unlisted(heading);
    }

    /** The refusal for a name that is not there, with what is. */
    public IllegalArgumentException missing(String name) {
        List<String> held = new ArrayList<>(names());
        try {
            held.addAll(container.nestedPaths());
        } catch (IOException | IllegalArgumentException _) {
            // The top level must do.
        }
        return new IllegalArgumentException(source.file() + " has no array named " + name + ": it holds "
                + (held.isEmpty() ? "one array without a name" : Messages.printable(String.join(", ", held))));
    }

    /** A path up to and with its last slash; empty at the top level. */
    public static String folder(String path) {
        return path.substring(0, path.lastIndexOf('/') + 1);
    }

    /** What follows the last slash of a path. */
    public static String lastName(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }

    @Override
    public void close() throws IOException {
        resources.close();
    }

    private Optional<String> only(String name, List<String> paths, Function<String, String> key) {
        List<String> exact =
                paths.stream().filter(path -> key.apply(path).equals(name)).toList();
        List<String> matches = exact.isEmpty()
                ? paths.stream()
                        .filter(path -> key.apply(path).equalsIgnoreCase(name))
                        .toList()
                : exact;
        // A group whose name starts with # counts only where nothing else matches.
        List<String> plain =
                matches.stream().filter(path -> !("/" + path).contains("/#")).toList();
        if (plain.size() == 1) {
            return Optional.of(plain.getFirst());
        }
        if (matches.size() > 1) {
            throw new IllegalArgumentException(source.file() + " has several arrays that could be " + name + ": "
                    + Messages.printable(String.join(", ", matches)) + "; name one as in " + source.file() + ":"
                    + Messages.printable(matches.getFirst()));
        }
        return matches.stream().findFirst();
    }
}
