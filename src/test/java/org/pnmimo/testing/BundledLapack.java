package org.pnmimo.testing;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Unpacks the OpenBLAS of the test class path, so that the lapack back end is tested on a machine that has none. */
public final class BundledLapack {
    private static Path library;

    private BundledLapack() {}

    public static synchronized Path path() {
        if (library == null) {
            try {
                library = unpack();
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
        return library;
    }

    private static Path unpack() throws IOException {
        Path jar = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .map(Path::of)
                .filter(entry -> String.valueOf(entry.getFileName()).startsWith("openblas-"))
                .findFirst()
                .orElseThrow(() -> new IOException("org.bytedeco:openblas is not on the class path"));
        Path folder = Files.createDirectories(Path.of("target", jar.getFileName() + ".unpacked"));
        Path found = null;
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            for (ZipEntry entry : zip.stream().toList()) {
                String name = entry.getName().substring(entry.getName().lastIndexOf('/') + 1);
                Path file = folder.resolve(name);
                if (name.matches("lib(?!jni).*\\.(so.*|dylib|dll)")) {
                    if (!Files.exists(file) || Files.size(file) != entry.getSize()) {
                        try (InputStream in = zip.getInputStream(entry)) {
                            // Another JVM of the tests may be loading it.
                            Path draft = Files.write(Files.createTempFile(folder, "draft", ""), in.readAllBytes());
                            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
                        }
                    }
                    found = name.startsWith("libopenblas.") ? file.toAbsolutePath() : found;
                }
            }
        }
        if (found == null) {
            throw new IOException("no OpenBLAS in " + jar);
        }
        return found;
    }
}
