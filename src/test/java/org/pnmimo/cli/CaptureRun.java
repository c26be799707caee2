package org.pnmimo.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import org.pnmimo.io.ArrayFile;
import org.pnmimo.io.NumpyArrays;
import org.pnmimo.model.Link;
import org.pnmimo.sim.Scenario;
import org.pnmimo.sim.Trials;
import picocli.CommandLine;

/** What {@code detect} or {@code likelihood} did when run in this JVM, and the captures to run them on. */
record CaptureRun(int code, String out, String err) {
    static final Path RESOURCES = Path.of("src/test/resources");
    static final Path PLAIN = RESOURCES.resolve("captures/plain.npz");

    /** Runs a command line, in which each {@code @} stands for the next of the files. */
    static CaptureRun run(String line, Path... files) {
        List<String> words = Simulation.arguments(line + " --backend scalar", files);
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        CommandLine command = Main.commandLine().setOut(new PrintWriter(out)).setErr(new PrintWriter(err));
        int code = command.execute(words.stream().skip(1).toArray(String[]::new));
        return new CaptureRun(code, out.toString(), err.toString());
    }

    /** Runs a command that must succeed without a message. */
    static CaptureRun quietly(String line, Path... files) {
        CaptureRun result = run(line, files);
        assertThat(result.err()).isEmpty();
        assertThat(result.code()).isZero();
        return result;
    }

    /** The message of a command that must be refused. */
    static String refusal(String line, Path... files) {
        CaptureRun result = run(line, files);
        assertThat(result.code()).as(result.err()).isEqualTo(2);
        assertThat(result.err().lines()).hasSizeLessThanOrEqualTo(2);
        return result.err();
    }

    /** A cell of a summary that was printed as CSV. */
    static String cell(CaptureRun result, String column) {
        List<List<String>> rows =
                result.out().lines().map(line -> List.of(line.split(",", -1))).toList();
        return rows.get(1).get(rows.getFirst().indexOf(column));
    }

    static double[] complexes(Path file, String name) throws IOException {
        try (ArrayFile arrays = ArrayFile.open(file)) {
            return arrays.get(name).complexes();
        }
    }

    static double[] reals(Path file, String name) throws IOException {
        try (ArrayFile arrays = ArrayFile.open(file)) {
            return arrays.get(name).reals();
        }
    }

    static Trials trials(Link link, int vectors, double snrDb) {
        Trials trials = Trials.allocate(Scenario.of(link), vectors).draw(7, 0);
        trials.observe(snrDb);
        return trials;
    }

    /** A capture of the trials, with all that describes it. */
    static NumpyArrays capture(Link link, Trials trials, double snrDb) {
        int vectors = trials.symbols().length / link.streams();
        return new NumpyArrays()
                .complex("H", trials.channels(), vectors, link.receiveAntennas(), link.streams())
                .complex("y", trials.received(), vectors, link.receiveAntennas())
                .complex("x", trials.sent(), vectors, link.streams())
                .matrix("Q", link.phaseCovarianceRad2())
                .scalar("qam", link.constellation().size())
                .scalar("snr_db", snrDb);
    }
}
