package org.pnmimo.io;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;

/** Open files and scratch files that are closed together. */
final class Resources implements Closeable {
    private final Deque<Closeable> open = new ArrayDeque<>();

    synchronized <T extends Closeable> T keep(T resource) {
        open.push(resource);
        return resource;
    }

    static Path temporaryDirectory() {
        return Path.of(System.getProperty("java.io.tmpdir"));
    }

    Region read(Path file) throws IOException {
        return new Region(keep(FileChannel.open(file)), 0);
    }

    /** An empty file in the temporary directory. */
    Region scratch() throws IOException {
        return scratch(temporaryDirectory());
    }

    /** An empty file. On POSIX systems it loses its name at once, so that not even a kill leaves it behind. */
    Region scratch(Path directory) throws IOException {
        Path file = Files.createTempFile(directory, ".pnmimo-", ".scratch");
        return new Region(keep(FileChannel.open(file, READ, WRITE, DELETE_ON_CLOSE)), 0);
    }

    @Override
    public synchronized void close() throws IOException {
        while (!open.isEmpty()) {
            open.pop().close();
        }
    }
}
