package org.pnmimo.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.condition.OS;

/** Runs a test's main class in a JVM with other flags. */
public final class ChildJvm {
    public static final String VECTOR_MODULE = "--add-modules=jdk.incubator.vector";
    public static final String NATIVE_ACCESS = "--enable-native-access=ALL-UNNAMED";
    /** For a child that ends before the optimising compiler would repay its work. */
    public static final String BRIEF = "-XX:TieredStopAtLevel=1";

    private ChildJvm() {}

    /** Returns the lines of both outputs, less the JVM's own notices. The child must succeed. */
    public static List<String> run(List<String> flags, Class<?> main, String... arguments)
            throws IOException, InterruptedException {
        return run(List.of(), flags, main, arguments);
    }

    /** As {@link #run}, through a shell that forks: on Unix, a direct child reports our peak memory as its own. */
    public static List<String> runWithItsOwnPeakMemory(List<String> flags, Class<?> main, String... arguments)
            throws IOException, InterruptedException {
        return run(
                OS.WINDOWS.isCurrentOs() ? List.of() : List.of("sh", "-c", "\"$@\"; exit $?", "sh"),
                flags,
                main,
                arguments);
    }

    private static List<String> run(List<String> launcher, List<String> flags, Class<?> main, String... arguments)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(launcher);
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        // It starts soonest, and has no threads that would compete with the other tests.
        command.add("-XX:+UseSerialGC");
        command.addAll(flags);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
        command.addAll(List.of(arguments));
        Process child = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(child.waitFor()).as(output).isZero();
        return output.lines()
                .filter(line -> !line.startsWith("WARNING: Using incubator") && !line.startsWith("Picked up"))
                .toList();
    }
}
