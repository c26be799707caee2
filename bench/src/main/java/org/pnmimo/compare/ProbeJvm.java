package org.pnmimo.compare;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.ProcessBuilder.Redirect;
import java.util.ArrayList;
import java.util.List;
import org.pnmimo.bench.Jvm;

/** A running {@link Probe}. Between tasks it is idle, and its code stays compiled. */
final class ProbeJvm implements AutoCloseable {
    private final Process process;
    private final PrintWriter tasks;
    private final BufferedReader answers;

    ProbeJvm(Flags flags, boolean thorough) throws IOException {
        process = Jvm.child(flags.options(), Probe.class, List.of(thorough ? "thorough" : "quick"))
                .redirectError(Redirect.INHERIT)
                .start();
        tasks = new PrintWriter(process.outputWriter(), true);
        answers = process.inputReader();
    }

    /** A task's readings, which include a failure if the JVM has died. */
    List<Reading> measure(Probe.Task task) throws IOException {
        tasks.println(task);
        List<Reading> readings = new ArrayList<>();
        for (String line = answers.readLine(); line != null; line = answers.readLine()) {
            if (line.isEmpty()) {
                return readings;
            }
            readings.add(Reading.parse(List.of(line.split(",", -1))));
        }
        readings.add(Reading.failure(task.cell()));
        return readings;
    }

    Turns.Contestant contestant(Probe.Task task) {
        return () -> measure(task);
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}
