package org.pnmimo.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What {@code simulate} did when run in this JVM. */
record Simulation(int code, String out, String err) {
    /** Splits the flags at spaces. Each {@code @} stands for the next of the files. */
    static List<String> arguments(String flags, Path... files) {
        List<String> arguments = new ArrayList<>(List.of("simulate"));
        int next = 0;
        for (String word : flags.split(" ", -1)) {
            arguments.add(word.equals("@") ? files[next++].toString() : word);
        }
        return arguments;
    }

    static Simulation run(String flags, Path... files) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int code = Main.commandLine()
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(arguments(flags, files).toArray(String[]::new));
        return new Simulation(code, out.toString(), err.toString());
    }

    static String results(String flags, Path... files) {
        Simulation simulation = run(flags, files);
        assertThat(simulation.code).as(simulation.err).isZero();
        return simulation.out;
    }
}
