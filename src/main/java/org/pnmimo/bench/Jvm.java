package org.pnmimo.bench;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** This JVM's compiler flags, and fresh JVMs with other ones. */
public final class Jvm {
    /** Turns C2's auto-vectoriser off. */
    public static final String NO_SUPERWORD = "-XX:-UseSuperWord";

    private Jvm() {}

    /** Whether C2 may turn plain loops into SIMD here. */
    public static boolean autoVectorises() {
        try {
            HotSpotDiagnosticMXBean hotSpot = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            return hotSpot != null
                    && Boolean.parseBoolean(hotSpot.getVMOption("UseSuperWord").getValue());
        } catch (IllegalArgumentException _) {
            return false; // a JVM without C2 has no such flag
        }
    }

    /** A JVM like this one, with some more flags. */
    public static ProcessBuilder child(List<String> flags, Class<?> main, List<String> arguments) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(flags);
        command.addAll(List.of("--enable-native-access=ALL-UNNAMED", "-cp", System.getProperty("java.class.path")));
        command.add(main.getName());
        command.addAll(arguments);
        return new ProcessBuilder(command);
    }

    /** Runs a program to its end, and returns its standard output. Its messages go to our standard error. */
    public static String output(ProcessBuilder program) throws IOException {
        Process process = program.redirectError(Redirect.INHERIT).start();
        try {
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            if (process.waitFor() != 0) {
                throw new IOException(program.command().getFirst() + " failed with status " + process.exitValue());
            }
            return output;
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException(
                    "interrupted while waiting for " + program.command().getFirst());
        } finally {
            process.destroy();
        }
    }
}
