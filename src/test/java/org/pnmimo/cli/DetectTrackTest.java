package org.pnmimo.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.pnmimo.cli.CaptureRun.cell;
import static org.pnmimo.cli.CaptureRun.complexes;
import static org.pnmimo.cli.CaptureRun.quietly;
import static org.pnmimo.cli.CaptureRun.reals;
import static org.pnmimo.cli.CaptureRun.refusal;
import static org.pnmimo.cli.CaptureRun.run;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pnmimo.io.ArrayFile;
import org.pnmimo.io.NumpyArrays;

class DetectTrackTest {
    private static final String TRACK = "detect @ --track --snr 25 --tx-phase-walk 1.5";

    @TempDir
    Path folder;

    private Path in(String name) {
        return folder.resolve(name);
    }

    private static double[] transmitPhases(Path decisions) throws IOException {
        double[] phases = reals(decisions, "phase");
        return IntStream.range(0, phases.length)
                .filter(at -> at % 5 < 2)
                .mapToDouble(at -> phases[at])
                .toArray();
    }

    @Test
    void aFrameLongerThanAPieceIsFollowedThroughWholeTurns() throws IOException {
        Drift drift = new Drift(1, 4500, 1);
        Path capture = drift.withPilots(4500).save(in("c.npz"));
        CaptureRun result = quietly(TRACK + " --out @ --format csv", capture, in("d.npz"));
        assertThat(Drift.symbolErrorRate(in("d.npz"), drift.sent)).isLessThan(0.001);
        assertThat(drift.phasesRad[8999]).isGreaterThan(4 * Math.PI);
        assertThat(transmitPhases(in("d.npz"))).containsExactly(drift.phasesRad, within(Math.toRadians(7)));
        assertThat(cell(result, "lost")).isEqualTo("0");
        assertThat(cell(result, "unconfirmed")).isEqualTo("9");
    }

    @ParameterizedTest
    @ValueSource(strings = {"npz", "mat", "h5"})
    void filesOfVersionTwoHaveAPhaseAndALockForEachStep(String format) throws IOException {
        Drift drift = new Drift(3, 30, 4);
        Path out = in("d." + format);
        quietly(
                TRACK + " --axes rt,bsfr --soft --out @",
                drift.withPilots(3, 30, 4).save(in("c.npz")),
                out);
        try (ArrayFile file = ArrayFile.open(out)) {
            assertThat(file.names())
                    .containsExactlyInAnyOrder(
                            "x", "bits", "score", "status", "llr", "phase", "lock", "format_version");
            assertThat(file.get("format_version").scalar()).isEqualTo(2);
            assertThat(file.get("phase").shape()).containsExactly(3, 30, 5);
            assertThat(file.get("lock").shape()).containsExactly(3, 30);
        }
        assertThat(transmitPhases(out)).containsExactly(drift.phasesRad, within(Math.toRadians(4)));
        assertThat(Drift.symbolErrorRate(out, drift.sent)).isZero();
    }

    @Test
    void neitherThreadsNorXChangeAResult() throws IOException {
        Drift drift = new Drift(5, 40, 2);
        double[] wrong = Arrays.stream(drift.sent).map(value -> -value).toArray();
        String detect = TRACK + " --axes rt,bsfr --soft --format csv --out @ --plot @ --threads ";
        quietly(detect + 1, drift.withPilots(5, 40, 2).save(in("c.npz")), in("a.csv"), in("a.svg"));
        Path misled =
                drift.withPilots(5, 40, 2).complex("x", wrong, 5, 40, 2, 2).save(in("x.npz"));
        CaptureRun result = quietly(detect + 3, misled, in("b.csv"), in("b.svg"));
        assertThat(in("b.csv")).hasSameBinaryContentAs(in("a.csv"));
        assertThat(in("b.svg")).hasSameBinaryContentAs(in("a.svg")).content().contains("The first of 5 frames");
        assertThat(cell(result, "compared")).isEqualTo("360");
        assertThat(cell(result, "vector_errors")).isEqualTo("360");
        List<String> rows = Files.readAllLines(in("a.csv"));
        assertThat(rows).hasSize(401);
        assertThat(rows.getFirst()).endsWith("phase_4,lock,format_version");
    }

    @Test
    void theOrderOfTheAxesAndBlocksInPlaceOfSubcarriersChangeNoPhase() throws IOException {
        Drift drift = new Drift(1, 30, 4);
        run(TRACK + " --axes rt,sfr --out @", drift.capture(30, 4).save(in("c.npz")), in("grid.npz"));
        run(TRACK + " --block 4 --out @", drift.capture(120).save(in("c.npz")), in("blocks.npz"));
        double[] y = drift.received.clone();
        Arrays.setAll(drift.received, at -> y[(at / 6 % 30 * 4 + at / 6 / 30) * 6 + at % 6]);
        run(TRACK + " --axes rt,fsr --out @", drift.capture(4, 30).save(in("c.npz")), in("turned.npz"));
        assertThat(reals(in("grid.npz"), "phase"))
                .hasSize(150)
                .containsExactly(reals(in("blocks.npz"), "phase"))
                .containsExactly(reals(in("turned.npz"), "phase"));
    }

    @Test
    void theLastBlockMayBeShort() throws IOException {
        Drift drift = new Drift(2, 50, 1);
        run(TRACK + " --axes rt,bsr --block 3 --out @", drift.capture(2, 50).save(in("c.npz")), in("d.npz"));
        assertThat(reals(in("d.npz"), "lock")).hasSize(2 * 17).containsOnly(1);
        assertThat(complexes(in("d.npz"), "x")).containsExactly(drift.sent, within(1e-9));
    }

    @Test
    void aSlipIsReportedWhereItIsAndWithoutPilotsItsChanceIs() throws IOException {
        Drift drift = new Drift(2, 200, 1);
        for (int at = 6 * 305; at < drift.received.length; at += 2) {
            double real = drift.received[at];
            drift.received[at] = -drift.received[at + 1];
            drift.received[at + 1] = real;
        }
        String detect = TRACK + " --axes rt,bsr --out @";
        CaptureRun seen = run(detect, drift.withPilots(2, 200).save(in("c.npz")), in("d.npz"));
        assertThat(seen.code()).isZero();
        assertThat(seen.err())
                .containsPattern(
                        "lock was lost in \\d+ of 400 steps, counted from 0: 101 to 1[01]\\d of frame 1; .*--learn");
        double[] locks = reals(in("d.npz"), "lock");
        assertThat(locks[305]).isEqualTo(2);
        assertThat(Arrays.copyOf(locks, 191)).containsOnly(0);
        assertThat(run(detect, drift.capture(2, 200).save(in("c.npz")), in("d.npz"))
                        .err())
                .contains("without pilots", "quarter turn");
    }

    @Test
    void aBadVectorIsInvalidAndDerailsNothing() throws IOException {
        Drift drift = new Drift(1, 100, 1);
        drift.received[6 * 33] = Double.NaN;
        CaptureRun result =
                run(TRACK + " --out @ --plot @", drift.withPilots(100).save(in("c.npz")), in("d.npz"), in("p.png"));
        assertThat(result.code()).isEqualTo(2);
        assertThat(result.err()).contains("vector 33");
        assertThat(Drift.symbolErrorRate(in("d.npz"), drift.sent)).isEqualTo(0.01);
    }

    @Test
    void aVarianceForEachAntennaIsOneCovariance() throws IOException {
        Drift drift = new Drift(1, 100, 1);
        Path capture = drift.withPilots(100)
                .real("noise_var", new double[] {0.003, 0.004, 0.003}, 3)
                .save(in("c.npz"));
        assertThat(run("detect @ --track --tx-phase-walk 1.5 --out @", capture, in("d.npz"))
                        .code())
                .isZero();
        assertThat(Drift.symbolErrorRate(in("d.npz"), drift.sent)).isZero();
    }

    /** Zero forcing leaves σ²·(HᴴH)⁻¹, whose diagonal for this H is 0.6288 and 0.6897. */
    @Test
    void theEvmIsThatOfZeroForcingOnceThePhasesAreRemoved() throws IOException {
        Drift drift = new Drift(1, 60, 32);
        Path file = drift.withPilots(60, 32).complex("x", drift.sent, 60, 32, 2).save(in("c.npz"));
        CaptureRun tracked = quietly(TRACK + " --axes rt,sfr --evm --format csv", file);
        double sigma = 100 * Math.pow(10, -Drift.SNR_DB / 20);
        assertThat(Double.parseDouble(cell(tracked, "evm_percent_0")))
                .isCloseTo(sigma * Math.sqrt(0.6288), withinPercentage(4));
        assertThat(Double.parseDouble(cell(tracked, "evm_percent_1")))
                .isCloseTo(sigma * Math.sqrt(0.6897), withinPercentage(4));

        Drift white = new Drift(600, 1, 1);
        Path own = white.capture(600).complex("x", white.sent, 600, 2).save(in("w.npz"));
        String detect = "detect @ --snr 25 --evm --format csv --tx-phase-noise ";
        assertThat(Double.parseDouble(cell(run(detect + 0, own), "evm_percent_0")))
                .isCloseTo(Math.hypot(sigma * Math.sqrt(0.6288), 100 * Math.toRadians(1.53)), withinPercentage(6));
        assertThat(Double.parseDouble(cell(run(detect + 1.5, own), "evm_percent_0")))
                .isCloseTo(sigma * Math.sqrt(0.6288), withinPercentage(12));
    }

    @Test
    void withoutHThePilotsGiveItAndTooHighAnSnrDrawsAWarning() throws IOException {
        Drift drift = new Drift(1, 300, 1);
        Arrays.setAll(drift.pilots, at -> at < 4 * 12 ? drift.sent[at] : drift.pilots[at]);
        Path file = new NumpyArrays()
                .complex("y", drift.received, 300, 3)
                .complex("pilots", drift.pilots, 300, 2)
                .scalar("qam", 16)
                .save(in("c.npz"));
        quietly(TRACK + " --out @", file, in("d.npz"));
        assertThat(Drift.symbolErrorRate(in("d.npz"), drift.sent)).isZero();
        assertThat(refusal("detect @ --snr 25", file)).contains("H");
        assertThat(run(
                                TRACK.replace("25", "33") + " --out @",
                                drift.withPilots(300).save(in("c.npz")),
                                in("d.npz"))
                        .err())
                .containsPattern("about [789] dB more noise than was stated.*echo");
    }

    @Test
    void aJumpThatSigmfDeclaresStartsANewFrame() throws IOException {
        Drift drift = new Drift(2, 150, 1);
        ByteBuffer samples = ByteBuffer.allocate(4 * drift.received.length).order(ByteOrder.LITTLE_ENDIAN);
        Arrays.stream(drift.received).forEach(part -> samples.putFloat((float) part));
        Files.write(in("y.sigmf-data"), samples.array());
        Files.writeString(in("y.sigmf-meta"), """
                {"global": {"core:datatype": "cf32_le", "core:version": "1.2.0", "core:num_channels": 3},
                 "captures": [{"core:sample_start": 0, "core:global_index": 0},
                              {"core:sample_start": 150, "core:global_index": 9000}],
                 "annotations": []}""");
        Path channel = drift.capture(300).save(in("c.npz"));
        assertThat(run(TRACK + " --received @ --out @", channel, in("y.sigmf-meta"), in("d.npz"))
                        .code())
                .isZero();
        assertThat(transmitPhases(in("d.npz"))).containsExactly(drift.phasesRad, within(Math.toRadians(7)));
    }

    @ParameterizedTest
    @CsvSource({
        "--track --snr 25,add --learn",
        "--snr 25 --tx-phase-walk 1,need --track",
        "--learn --block 2,need --track",
        "--track --learn,which of y's 2 batch axes is time",
        "'--track --learn --axes rt,sfr --block 3',share their phases already",
        "'--track --learn --axes rt,bsr --block 0',--block must be 1 to",
        "'--track --axes rt,sfr --rx-phase-walk -1 --snr 25',--rx-phase-walk must be",
        "'--track --axes rt,sfr --rx-phase-walk 1',detect --learn",
        "--snr 25 --max-offset 5,needs --track",
        "--track --learn --max-offset 200,--max-offset must be",
        "--snr 25 --plot p.jpg,.png or .svg"
    })
    void whatCannotBeDoneIsRefusedWithItsCause(String flags, String cause) throws IOException {
        assertThat(refusal(
                        "detect @ " + flags, new Drift(1, 10, 4).capture(10, 4).save(in("c.npz"))))
                .contains(cause);
    }
}
