package org.pnmimo.sim;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;

/** What produced a result. */
public final class Platform {
    private Platform() {}

    /** The product's version. */
    public static String version() {
        return Objects.requireNonNullElse(Platform.class.getPackage().getImplementationVersion(), "unpackaged");
    }

    /** The processor's name, or its architecture where the system does not tell. */
    public static String cpu() {
        return linuxCpu()
                .or(Platform::macCpu)
                .or(() -> Optional.ofNullable(System.getenv("PROCESSOR_IDENTIFIER")))
                .map(String::strip)
                .filter(name -> !name.isEmpty())
                .orElse(System.getProperty("os.arch"));
    }

    /** The JVM's vendor, name and version. */
    public static String jdk() {
        return System.getProperty("java.vendor") + " " + System.getProperty("java.vm.name") + " " + Runtime.version();
    }

    private static Optional<String> linuxCpu() {
        try {
            return Files.readAllLines(Path.of("/proc/cpuinfo")).stream()
                    .filter(line -> line.startsWith("model name"))
                    .map(line -> line.substring(line.indexOf(':') + 1))
                    .findFirst();
        } catch (IOException _) {
            return Optional.empty();
        }
    }

    private static Optional<String> macCpu() {
        if (!System.getProperty("os.name").startsWith("Mac")) {
            return Optional.empty();
        }
        ProcessBuilder sysctl = new ProcessBuilder("/usr/sbin/sysctl", "-n", "machdep.cpu.brand_string");
        try (var output = sysctl.start().getInputStream()) {
            return Optional.of(new String(output.readAllBytes(), StandardCharsets.UTF_8));
        } catch (IOException _) {
            return Optional.empty();
        }
    }
}
