package org.pnmimo.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Tells the formats apart. */
final class Formats {
    private Formats() {}

    static Container open(Path file, Resources resources) throws IOException {
        if (!file.toString().endsWith(".npy")) {
            return new NpzReader(file, resources);
        }
        try (InputStream in = Files.newInputStream(file)) {
            return new Container.Single(
                    new NpyHeader(file.toString(), in).array(Files.size(file), () -> resources.read(file)));
        }
    }
}
