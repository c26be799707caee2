package org.pnmimo.build;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/**
 * A step of the build: writes the scalar and the Vector API twin of each {@code @Lanewise} class. The twins run the same
 * operations in the same order, so the two back ends agree bit for bit by construction.
 */
public final class Vectorise {
    private Vectorise() {}

    /** Takes the folder of the templates, and the folder for their twins. */
    public static void main(String[] args) throws IOException {
        Path target = Files.createDirectories(Path.of(args[1]));
        Set<Path> stale = new HashSet<>(list(target));
        for (Path source : list(Path.of(args[0]))) {
            if (source.toString().endsWith(".java")
                    && Files.readString(source).lines().anyMatch("@Lanewise"::equals)) {
                Source template = parse(source);
                for (Dialect dialect : List.of(new ScalarDialect(), new VectorDialect(), new MasklessDialect())) {
                    Path twin = target.resolve(dialect.prefix() + source.getFileName());
                    String text = new TwinWriter(template, dialect)
                            .twin((ClassTree) template.unit().getTypeDecls().getFirst());
                    // An unchanged file keeps its time stamp, which spares a recompilation.
                    if (!stale.remove(twin) || !Files.readString(twin).equals(text)) {
                        Files.writeString(twin, text);
                    }
                }
            }
        }
        for (Path orphan : stale) {
            Files.delete(orphan);
        }
    }

    private static Source parse(Path source) throws IOException {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8)) {
            JavacTask task =
                    (JavacTask) compiler.getTask(null, files, null, null, null, files.getJavaFileObjects(source));
            CompilationUnitTree unit = task.parse().iterator().next();
            return new Source(
                    Files.readString(source), unit, Trees.instance(task).getSourcePositions());
        }
    }

    private static List<Path> list(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.toList();
        }
    }
}
