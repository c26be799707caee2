package org.pnmimo.build.c;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.pnmimo.build.trace.Unsupported;

/** Compiles generated C into libraries. An object file is kept under a digest of all that went into it. */
public final class Compiler {
    /** Java's arithmetic: no operation is fused or reordered unless the source says so. */
    private static final List<String> EXACT = List.of(
            "-std=gnu11",
            "-ffp-contract=off",
            "-fno-math-errno",
            "-fno-trapping-math",
            "-fno-tree-vectorize",
            "-fPIC",
            "-fvisibility=hidden",
            "-fno-stack-protector",
            "-U_FORTIFY_SOURCE",
            "-Wno-psabi",
            "-Werror=implicit-function-declaration");

    private static final String SYSTEM =
            System.getProperty("os.name").toLowerCase(Locale.ROOT).split(" ", -1)[0];

    private final Path headers;
    private final String headerText;
    private final Path objects;
    private final Executor cores;

    public Compiler(Path headers, String headerText, Path objects, Executor cores) throws IOException {
        this.headers = headers;
        this.headerText = headerText;
        this.objects = Files.createDirectories(objects);
        this.cores = cores;
    }

    /** Why nothing can be compiled for an instruction set; empty if it can. */
    public static Optional<String> whyNot(InstructionSet set) {
        if (SYSTEM.equals("windows")) {
            return Optional.of("it has no build for Windows");
        }
        try {
            run(List.of(command(set), "--version"));
            return Optional.empty();
        } catch (UncheckedIOException | Unsupported missing) {
            return Optional.of("the C compiler " + command(set) + " is missing");
        }
    }

    /** Starts on a library, which goes where NativeLibrary looks for it. */
    public CompletableFuture<Void> build(InstructionSet set, List<Path> sources, Path folder, String name) {
        return build(set, set.flags(), sources, folder, set + "-" + name);
    }

    /** The same for the code that asks the processor what it can do, and so must run on any. */
    public CompletableFuture<Void> buildProbe(InstructionSet set, Path folder) {
        return build(set, List.of("-O1"), List.of(headers.resolve("probe.c")), folder, "probe");
    }

    private CompletableFuture<Void> build(
            InstructionSet set, List<String> flags, List<Path> sources, Path folder, String name) {
        List<CompletableFuture<Path>> parts = sources.stream()
                .map(source -> CompletableFuture.supplyAsync(() -> compile(set, flags, source), cores))
                .toList();
        Path library = folder.resolve(SYSTEM + "-" + set.processor + "-" + name + ".so");
        return CompletableFuture.allOf(parts.toArray(CompletableFuture[]::new)).thenRun(() -> {
            List<String> link = new ArrayList<>(List.of(command(set), "-shared", "-o", library.toString()));
            parts.forEach(part -> link.add(part.join().toString()));
            if (SYSTEM.equals("linux")) {
                // It then names no C library, and takes its few functions from the one that Java runs on.
                link.addAll(List.of("-nostdlib", "-Wl,-z,noexecstack"));
            }
            run(link);
        });
    }

    private Path compile(InstructionSet set, List<String> flags, Path source) {
        List<String> line = new ArrayList<>(List.of(command(set)));
        line.addAll(EXACT);
        line.addAll(flags);
        try {
            byte[] input = (line + headerText + Files.readString(source)).getBytes(StandardCharsets.UTF_8);
            Path object = objects.resolve(UUID.nameUUIDFromBytes(input) + ".o");
            if (!Files.exists(object)) {
                Path partial = Files.createTempFile(objects, "partial", ".o");
                line.addAll(List.of("-I" + headers, "-c", source.toString(), "-o", partial.toString()));
                run(line);
                Files.move(partial, object, StandardCopyOption.ATOMIC_MOVE);
            }
            return object;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static String command(InstructionSet set) {
        return set.isOfHost() ? System.getenv().getOrDefault("PNMIMO_CC", "cc") : set.processor + "-linux-gnu-gcc";
    }

    private static void run(List<String> line) {
        try {
            Process process = new ProcessBuilder(line).redirectErrorStream(true).start();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            if (process.onExit().join().exitValue() != 0) {
                throw new Unsupported(String.join(" ", line) + "\n" + output);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
