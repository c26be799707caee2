package org.pnmimo.build;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import javax.lang.model.element.TypeElement;
import org.pnmimo.build.c.Compiler;
import org.pnmimo.build.c.Exports;
import org.pnmimo.build.c.InstructionSet;
import org.pnmimo.build.c.LibraryWriter;
import org.pnmimo.build.jvm.Dialect;
import org.pnmimo.build.jvm.StubWriter;
import org.pnmimo.build.jvm.TwinWriter;
import org.pnmimo.build.trace.Program;
import org.pnmimo.build.trace.Target;
import org.pnmimo.build.trace.Tracer;
import org.pnmimo.build.tree.Callee;
import org.pnmimo.build.tree.Routine;
import org.pnmimo.build.tree.Width;

/**
 * A step of the build: writes the twins of each {@code @Lanewise} class in Java and in C, and compiles the C. The twins of
 * one precision run the same operations in the same order, so the back ends agree bit for bit by construction.
 *
 * <p>The package {@code trace} turns source into the typed steps of {@code tree}, and {@code jvm} and {@code c} print them.
 */
public final class Generate {
    private final Program program;
    private final Exports exports = new Exports();
    private final Set<Path> written = new HashSet<>();

    private Generate(Program program) {
        this.program = program;
        kernels(Width.DOUBLE).forEach(exports::number);
    }

    /**
     * Takes the folder of the sources, their class path, and the folders for Java, for C and for the jar's resources. The
     * property pnmimo.native lists the instruction sets, and pnmimo.objects may name a folder for object files.
     */
    public static void main(String[] args) throws IOException {
        List<InstructionSet> sets = new ArrayList<>();
        for (InstructionSet set : InstructionSet.named(System.getProperty("pnmimo.native", "all"))) {
            Compiler.whyNot(set)
                    .ifPresentOrElse(
                            why -> System.err.println(
                                    "pnmimo: building without the native back end for " + set + ", because " + why),
                            () -> sets.add(set));
        }
        run(
                Path.of(args[0]),
                args[1],
                Path.of(args[2]),
                Path.of(args[3]),
                Path.of(args[4], "org/pnmimo/kernel/lib"),
                sets);
    }

    static void run(Path sources, String classPath, Path java, Path c, Path libraries, List<InstructionSet> sets)
            throws IOException {
        List<Path> roots = new ArrayList<>();
        for (Path file : list(sources)) {
            String text = file.toString().endsWith(".java") ? Files.readString(file) : "";
            if (text.contains("\n@Lanewise") || text.contains("implements SlabWork")) {
                roots.add(file);
            }
        }
        for (Path stale : list(Files.createDirectories(libraries))) {
            Files.delete(stale);
        }
        Generate generator = new Generate(new Program(roots, sources, classPath));
        List<CompletableFuture<Void>> compiling =
                generator.startLibraries(sources.resolve("../../build/c").normalize(), c, libraries, sets);
        generator.writeTwins(java);
        for (Path file : list(java)) {
            if (!generator.written.contains(file)) {
                Files.delete(file);
            }
        }
        compiling.forEach(CompletableFuture::join);
    }

    private List<CompletableFuture<Void>> startLibraries(
            Path headers, Path c, Path libraries, List<InstructionSet> sets) throws IOException {
        StringBuilder headerText = new StringBuilder();
        for (Path header : list(headers)) {
            headerText.append(Files.readString(header));
        }
        Executor cores = Executors.newFixedThreadPool(
                Runtime.getRuntime().availableProcessors(),
                Thread.ofPlatform().daemon().factory());
        Path objects = Path.of(
                System.getProperty("pnmimo.objects", c.resolve("objects").toString()));
        Compiler compiler = new Compiler(headers, headerText.toString(), objects, cores);
        Set<String> supplied = new HashSet<>(List.of(headerText.toString().split("\\W+", -1)));
        List<CompletableFuture<Void>> compiling = new ArrayList<>();
        for (Width precision : Width.values()) {
            String name = precision.name().toLowerCase(Locale.ROOT);
            LibraryWriter writer = new LibraryWriter(program, precision, supplied);
            List<Path> files = new ArrayList<>();
            for (Map.Entry<String, String> file :
                    writer.write(kernels(precision), exports).entrySet()) {
                files.add(write(c.resolve(name).resolve(file.getKey()), file.getValue()));
            }
            write(c.resolve(name).resolve("operations.txt"), writer.counts());
            sets.forEach(set -> compiling.add(compiler.build(set, files, libraries, name)));
        }
        sets.stream()
                .filter(set -> set == InstructionSet.AVX2 || set == InstructionSet.AVX512)
                .findFirst()
                .ifPresent(set -> compiling.add(compiler.buildProbe(set, libraries)));
        return compiling;
    }

    private void writeTwins(Path java) throws IOException {
        for (TypeElement template : program.templates()) {
            String inPackage = template.getEnclosingElement().toString();
            String name = template.getSimpleName().toString();
            Path folder = java.resolve(inPackage.replace('.', '/'));
            Map<Width, List<Routine>> traced = new EnumMap<>(Width.class);
            boolean oneLane = Program.asksFor(template, "oneLane");
            List<Dialect> dialects =
                    Dialect.all(Program.asksFor(template, "single"), Program.asksFor(template, "wide"));
            for (Dialect dialect : oneLane ? dialects.subList(0, 1) : dialects) {
                List<Routine> kernels = traced.computeIfAbsent(
                        dialect.precision(),
                        precision -> program.kernelsOf(template).stream()
                                .map(kernel -> Tracer.trace(program, new Target(precision, false), kernel))
                                .toList());
                write(
                        folder.resolve(dialect.prefix() + name + ".java"),
                        TwinWriter.twin(inPackage, name, kernels, dialect));
            }
            if (!oneLane) {
                write(
                        folder.resolve("Native" + name + ".java"),
                        StubWriter.twin(inPackage, name, traced.get(Width.DOUBLE), exports));
            }
        }
    }

    private List<Callee> kernels(Width precision) {
        return program.templates().stream()
                .filter(template -> !Program.asksFor(template, "oneLane"))
                .filter(template -> precision == Width.DOUBLE || Program.asksFor(template, "single"))
                .flatMap(template -> program.kernelsOf(template).stream())
                .toList();
    }

    /** An unchanged file keeps its time stamp, which spares a recompilation. */
    private Path write(Path file, String text) throws IOException {
        written.add(file);
        if (!Files.exists(file) || !Files.readString(file).equals(text)) {
            Files.createDirectories(file.getParent());
            Files.writeString(file, text);
        }
        return file;
    }

    private static List<Path> list(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(Files::isRegularFile).sorted().toList();
        }
    }
}
