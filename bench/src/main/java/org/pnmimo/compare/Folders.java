package org.pnmimo.compare;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Where things are under bench/, which bench/run names in the property {@code pnmimo.bench}. */
final class Folders {
    private static final Path BENCH = Path.of(System.getProperty("pnmimo.bench", "bench"));

    private Folders() {}

    static Path peerSources() {
        return BENCH.resolve("peers");
    }

    /** The built peers and IT++'s best radii, which outlast a run. */
    static Path peers() throws IOException {
        return Files.createDirectories(BENCH.resolve("target/peers"));
    }

    /** Inputs and decisions, which bench/run clears before each run. */
    static Path scratch() throws IOException {
        return Files.createDirectories(BENCH.resolve("target/scratch"));
    }

    static Path results() {
        return BENCH.resolve("target/results");
    }
}
