package org.pnmimo.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.pnmimo.cli.CaptureRun.RESOURCES;
import static org.pnmimo.cli.CaptureRun.capture;
import static org.pnmimo.cli.CaptureRun.cell;
import static org.pnmimo.cli.CaptureRun.quietly;
import static org.pnmimo.cli.CaptureRun.reals;
import static org.pnmimo.cli.CaptureRun.refusal;
import static org.pnmimo.cli.CaptureRun.run;
import static org.pnmimo.cli.CaptureRun.trials;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.sim.Trials;

class LikelihoodCommandTest {
    private static final Path SQUARE = RESOURCES.resolve("golden/square-64.npz");
    private static final Path SISO = RESOURCES.resolve("golden/siso-256.npz");

    @TempDir
    Path folder;

    private Path score(Path capture, String flags) {
        Path out = folder.resolve(flags.replace(' ', '_') + ".npz");
        CaptureRun result = run("likelihood @ --out @ --method " + flags, capture, out);
        assertThat(result.code()).as(result.err()).isZero();
        return out;
    }

    @ParameterizedTest
    @ValueSource(strings = {"approximate", "laplace"})
    void theClosedFormsAreTheOracles(String method) throws IOException {
        Path out = score(SQUARE, method);
        assertThat(reals(out, "score")).containsExactly(reals(SQUARE, "sent_" + method), within(1e-6));
        assertThat(reals(out, "standard_error")).containsOnly(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "importance --draws 2e3"})
    void theExactLikelihoodIsTheOraclesWithinTheStandardErrors(String method) throws IOException {
        Path out = score(SISO, method);
        double[] found = reals(out, "score");
        double[] ours = reals(out, "standard_error");
        double[] expected = reals(SISO, "sent_exact");
        double[] theirs = reals(SISO, "sent_exact_error");
        for (int i = 0; i < expected.length; i++) {
            assertThat(found[i]).isCloseTo(expected[i], within(5 * Math.hypot(ours[i], theirs[i])));
        }
    }

    @Test
    void sampledScoresDependOnTheSeedAndNotOnThreadsOrChunks() throws IOException {
        Link link = Link.of(2, 2, Constellation.qam(16), PhaseNoise.independentDegrees(3, 1));
        // Enough vectors that the chunks of one thread and of three differ.
        Path file = capture(link, trials(link, 1000, 20), 20).save(folder.resolve("capture.npz"));
        double[] one = reals(score(file, "importance --draws 50 --threads 1"), "score");
        assertThat(reals(score(file, "importance --draws 50 --threads 3"), "score"))
                .isEqualTo(one);
        assertThat(reals(score(file, "importance --draws 50 --seed 2"), "score"))
                .isNotEqualTo(one);
    }

    @Test
    void monteCarloWarnsWhenAFewDrawsCarryTheSum() {
        assertThat(run("likelihood @ --method monte-carlo --draws 100", SQUARE).err())
                .contains("a few draws", "--method importance");
        quietly("likelihood @ --method importance --draws 1000 --out @", SISO, folder.resolve("out.h5"));
    }

    @Test
    void withoutAnOutputFileTheScoresArePrinted() throws IOException {
        CaptureRun result = run("likelihood @ --format csv", SQUARE);
        assertThat(result.out().lines()).hasSize(102);
        assertThat(Double.parseDouble(cell(result, "score")))
                .isCloseTo(reals(SQUARE, "sent_approximate")[0], within(1e-6));
    }

    @Test
    void whatCannotBeScoredIsRefused() throws IOException {
        Link link = Link.of(1, 1, Constellation.qam(4), PhaseNoise.none());
        Trials trials = trials(link, 9, 20);
        Path file = folder.resolve("capture.npz");
        assertThat(refusal(
                        "likelihood @", capture(link, trials, 20).without("x").save(file)))
                .contains("--sent");
        assertThat(refusal("likelihood @ --method exact", SQUARE)).contains("exact");
        trials.sent()[8] = Double.NaN;
        assertThat(refusal("likelihood @ --out @", capture(link, trials, 20).save(file), folder.resolve("out.npz")))
                .contains("1 of 9", "vector 4");
    }
}
