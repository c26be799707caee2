package org.pnmimo.build;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A step of the build: writes the scalar and the Vector API twins of each {@code @Lanewise} class. The twins of one
 * precision run the same operations in the same order, so the back ends agree bit for bit by construction.
 *
 * <p>{@link Tracer} turns a kernel into steps, {@link Pruner} drops the needless ones, {@link Cutter} divides the rest
 * among methods, and {@link CopyWriter} spells them in a {@link Dialect}.
 */
public final class Vectorise {
    private Vectorise() {}

    /** Takes the folder of the templates, and the folder for their twins. */
    public static void main(String[] args) throws IOException {
        Path target = Files.createDirectories(Path.of(args[1]));
        Set<Path> stale = new HashSet<>(list(target));
        List<Source> library = new ArrayList<>();
        for (Path file : list(Path.of(args[0]))) {
            if (file.toString().endsWith(".java") && !file.endsWith("package-info.java")) {
                library.add(Source.parse(file));
            }
        }
        for (Source template : library) {
            for (Dialect dialect : dialects(template.text())) {
                Path twin = target.resolve("template").resolve(dialect.prefix() + template.name() + ".java");
                String text = new TwinWriter(template, library, dialect).twin();
                // An unchanged file keeps its time stamp, which spares a recompilation.
                if (!stale.remove(twin) || !Files.readString(twin).equals(text)) {
                    Files.createDirectories(twin.getParent());
                    Files.writeString(twin, text);
                }
            }
        }
        for (Path orphan : stale) {
            Files.delete(orphan);
        }
    }

    private static List<Dialect> dialects(String source) {
        List<Dialect> dialects = new ArrayList<>();
        if (source.contains("\n@Lanewise")) {
            dialects.addAll(
                    List.of(new ScalarDialect(Width.DOUBLE), new VectorDialect(Width.DOUBLE), new MasklessDialect()));
        }
        if (source.contains("\n@Lanewise(single = true")) {
            dialects.addAll(List.of(new ScalarDialect(Width.SINGLE), new VectorDialect(Width.SINGLE)));
        }
        if (source.contains("\n@Lanewise(single = true, wide = true)")) {
            dialects.add(new WideDialect());
        }
        return dialects;
    }

    private static List<Path> list(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(Files::isRegularFile).toList();
        }
    }
}
