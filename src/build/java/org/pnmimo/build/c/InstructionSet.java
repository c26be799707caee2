package org.pnmimo.build.c;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** What a native library can be compiled for. */
public enum InstructionSet {
    AVX2("x86_64", "-O2", "-mavx2", "-mfma", "-mbmi", "-mbmi2", "-mtune=znver2"),
    AVX512(
            "x86_64",
            "-O2",
            "-mavx512f",
            "-mavx512dq",
            "-mavx512vl",
            "-mavx512bw",
            "-mfma",
            "-mbmi",
            "-mbmi2",
            "-mtune=skylake-avx512"),
    NEON("aarch64", "-O2"),
    /** AVX-512's lanes in plain C, for tests on any processor. It compiles quickly, and runs slowly. */
    WIDE(hostProcessor(), "-Og", "-DPORTABLE");

    final String processor;
    private final String flags;

    InstructionSet(String processor, String... flags) {
        this.processor = processor;
        this.flags = String.join(" ", flags);
    }

    /** From a list of names. "all" stands for those of this kind of processor, "host" for this one's, and "none" for none. */
    public static List<InstructionSet> named(String names) throws IOException {
        List<String> asked = List.of(names.toLowerCase(Locale.ROOT).split(",", -1));
        boolean avx512 = asked.contains("host") && hasAvx512();
        return Arrays.stream(values())
                .filter(set -> asked.contains(set.toString())
                        || (set != WIDE && set.isOfHost() && asked.contains("all"))
                        || (set != WIDE && set.isOfHost() && asked.contains("host") && (set == AVX512) == avx512))
                .toList();
    }

    static String hostProcessor() {
        return System.getProperty("os.arch").replace("amd64", "x86_64");
    }

    boolean isOfHost() {
        return processor.equals(hostProcessor());
    }

    List<String> flags() {
        return List.of(flags.split(" ", -1));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    private static boolean hasAvx512() throws IOException {
        Path processors = Path.of("/proc/cpuinfo");
        return Files.isReadable(processors) && Files.readString(processors).contains(" avx512vl");
    }
}
