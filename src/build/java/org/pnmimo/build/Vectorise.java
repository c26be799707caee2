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
 * A step of the build: writes the Vector API twin of each {@code @Lanewise} class. A twin runs the same operations in
 * the same order with a problem in each lane, so the two back ends agree bit for bit by construction.
 */
public final class Vectorise {
    private Vectorise() {}

    /** Takes the folder of the scalar kernels, and the folder for their twins. */
    public static void main(String[] args) throws IOException {
        Path target = Files.createDirectories(Path.of(args[1]));
        Set<Path> stale = new HashSet<>(list(target));
        for (Path source : list(Path.of(args[0]))) {
            if (source.toString().endsWith(".java")
                    && Files.readString(source).lines().anyMatch("@Lanewise"::equals)) {
                Path twin = target.resolve("Vector" + source.getFileName());
                String text = twinOf(source);
                // An unchanged file keeps its time stamp, which spares a recompilation.
                if (!stale.remove(twin) || !Files.readString(twin).equals(text)) {
                    Files.writeString(twin, text);
                }
            }
        }
        for (Path orphan : stale) {
            Files.delete(orphan);
        }
    }

    private static String twinOf(Path source) throws IOException {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8)) {
            JavacTask task =
                    (JavacTask) compiler.getTask(null, files, null, null, null, files.getJavaFileObjects(source));
            CompilationUnitTree unit = task.parse().iterator().next();
            Source text = new Source(
                    Files.readString(source), unit, Trees.instance(task).getSourcePositions());
            return new TwinWriter(text).twin((ClassTree) unit.getTypeDecls().getFirst());
        }
    }

    private static List<Path> list(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.toList();
        }
    }
}
