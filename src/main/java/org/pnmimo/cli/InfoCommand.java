package org.pnmimo.cli;

import java.io.PrintWriter;
import java.util.List;
import org.pnmimo.cli.shared.LapackOption;
import org.pnmimo.detect.Backends;
import org.pnmimo.model.Backend;
import org.pnmimo.sim.Platform;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "info",
        description = "Show the JDK, the CPU, the vector width and the back ends, and why any is missing.",
        footer = {"  pnmimo info", "  pnmimo info --lapack-library /opt/openblas/lib/libopenblas.so"})
final class InfoCommand implements Runnable {
    @Spec
    CommandSpec spec;

    @Mixin
    LapackOption lapack;

    @Override
    public void run() {
        int bits = Backends.vectorBits();
        print("pnmimo", Platform.version());
        print("JDK", Platform.jdk());
        print("system", System.getProperty("os.name") + " on " + System.getProperty("os.arch"));
        print("CPU", Platform.cpu());
        print("cores", Runtime.getRuntime().availableProcessors());
        print("vector width", bits == 0 ? "none" : bits + " bits (" + bits / Double.SIZE + " lanes)");
        for (Backend backend : List.of(Backend.NATIVE, Backend.VECTOR, Backend.SCALAR, Backend.LAPACK)) {
            print(backend + " back end", state(backend));
        }
    }

    private static String state(Backend backend) {
        return Backends.whyUnavailable(backend)
                .map(why -> "missing: " + why)
                .orElseGet(() -> backend == Backend.NATIVE
                        ? "available: " + Backends.instructionSet().orElseThrow()
                        : "available");
    }

    private void print(String name, Object value) {
        PrintWriter out = spec.commandLine().getOut();
        out.printf("%-17s%s%n", name, value);
        out.flush();
    }
}
