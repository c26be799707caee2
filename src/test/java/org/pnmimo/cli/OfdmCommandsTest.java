package org.pnmimo.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.pnmimo.cli.CaptureRun.cell;
import static org.pnmimo.cli.CaptureRun.quietly;
import static org.pnmimo.cli.CaptureRun.reals;
import static org.pnmimo.cli.CaptureRun.refusal;
import static org.pnmimo.cli.CaptureRun.run;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pnmimo.check.ZeroForcing;
import org.pnmimo.io.ArrayFile;
import org.pnmimo.io.NumpyArrays;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Precision;
import org.pnmimo.ofdm.Air;
import org.pnmimo.ofdm.Spectrum;

class OfdmCommandsTest {
    private static final String SLOTS =
            "--format csv --ofdm --tx 2 --qam 64 --subcarriers 96 --symbols 6 --snr 30 --precision single"
                    + " --spectrum 3gpp-c --carrier 90e9 --subcarrier-spacing 120e3";

    @TempDir
    Path folder;

    private final Air air = new Air();

    private NumpyArrays capture() {
        air.bins = IntStream.range(-30, 31).filter(bin -> bin != 0).toArray();
        air.send(3);
        return new NumpyArrays()
                .complex("y", air.y, 14, 60, 2)
                .complex("pilots", air.pilots, 14, 60, 2)
                .real(
                        "pilot_mask",
                        IntStream.range(0, air.mask.length)
                                .mapToDouble(i -> air.mask[i])
                                .toArray(),
                        14,
                        60,
                        2)
                .real("bins", Arrays.stream(air.bins).asDoubleStream().toArray(), 60)
                .complex("x", air.x, 14, 60, 2)
                .scalar("qam", 64);
    }

    @Test
    void detectGivesTheLlrsOfTheLibraryWithOrWithoutX() throws IOException {
        Path table = Files.writeString(folder.resolve("sheet.csv"), "offset_hz,dbc_hz\n1e5,-85\n1e7,-120\n");
        Path out = folder.resolve("out.npz");
        String line = "detect @ --ofdm --snr 28 --spectrum @ --subcarrier-spacing 120e3 --rounds 2 --soft --out @";
        quietly(line, capture().save(folder.resolve("with.npz")), table, out);
        double[] expected = new double[air.places() * 12];
        air.untold()
                .spectrum(Spectrum.table(new double[] {1e5, 1e7}, new double[] {-85, -120}))
                .precision(Precision.DOUBLE)
                .rounds(2)
                .build()
                .receive(air.slot(), Decisions.into(air.link(), air.places()).llrs(expected));
        assertThat(reals(out, "llr")).containsExactly(expected, within(1e-4));
        quietly(line, capture().without("x").save(folder.resolve("without.npz")), table, out);
        assertThat(reals(out, "llr")).containsExactly(expected, within(1e-4));
        try (ArrayFile file = ArrayFile.open(out)) {
            assertThat(file.get("H").shape()).containsExactly(60, 2, 2);
        }
    }

    @Test
    void learningNeedsOnlyTheGridAndDrawsIt() throws IOException {
        Path picture = folder.resolve("slot.png");
        CaptureRun result = quietly(
                "detect @ --ofdm --learn --subcarrier-spacing 120e3 --format csv --plot @",
                capture().save(folder.resolve("c.npz")),
                picture);
        assertThat(cell(result, "detector")).isEqualTo("fan");
        assertThat(Double.parseDouble(cell(result, "snr_db"))).isCloseTo(air.snrDb, within(1.5));
        assertThat(Double.parseDouble(cell(result, "leak_db"))).isCloseTo(air.leakDb(), within(2.0));
        BufferedImage image = ImageIO.read(picture.toFile());
        assertThat((double) image.getWidth() / image.getHeight())
                .as("three square panels")
                .isCloseTo(3, within(0.3));
    }

    @Test
    void theEvmIsAboutThatOfZeroForcingWithIdealOscillators() throws IOException {
        CaptureRun result =
                quietly("detect @ --ofdm --learn --evm --format csv", capture().save(folder.resolve("c.npz")));
        for (int stream = 0; stream < 2; stream++) {
            double error = 0;
            double energy = 0;
            for (int place = 0; place < air.places(); place++) {
                double[] ideal = ZeroForcing.equalise(
                        Arrays.copyOfRange(air.channels, 8 * place, 8 * place + 8),
                        Arrays.copyOfRange(air.idealY, 4 * place, 4 * place + 4));
                for (int i = 2 * stream; i < 2 * stream + 2 && air.mask[2 * place] == 0; i++) {
                    error += Math.pow(ideal[i] - air.x[4 * place + i], 2);
                    energy += Math.pow(air.x[4 * place + i], 2);
                }
            }
            assertThat(Double.parseDouble(cell(result, "evm_percent_" + stream)) / (100 * Math.sqrt(error / energy)))
                    .isBetween(0.95, 1.25);
        }
    }

    @Test
    void anSnrThatThePilotsContradictGetsAWarning() throws IOException {
        assertThat(run("detect @ --ofdm --spectrum none --snr 50", capture().save(folder.resolve("c.npz")))
                        .err())
                .contains("pilots show more noise");
    }

    @ParameterizedTest
    @CsvSource({
        "--ofdm --snr 28, give --spectrum",
        "--ofdm --learn --spectrum none, one or the other",
        "--ofdm --snr 28 --spectrum 3gpp-c --carrier 30e9, --subcarrier-spacing",
        "--ofdm --snr 28 --spectrum 3gpp-c --subcarrier-spacing 120e3, --carrier",
        "--ofdm --snr 28 --spectrum 3gpp --subcarrier-spacing 120e3, 3gpp-a",
        "--ofdm --learn --tx-phase-noise 3, does not apply with --ofdm",
        "--ofdm --learn --track, does not apply with --ofdm",
        "--ofdm --learn --tx-oscillators 0, each of the 2 streams",
        "--snr 28 --rounds 2, needs --ofdm"
    })
    void slipsAreRefusedByName(String flags, String reason) throws IOException {
        assertThat(refusal("detect @ " + flags, capture().save(folder.resolve("c.npz"))))
                .contains(reason);
    }

    @Test
    void aCampaignOfSlotsLiesBetweenItsYardsticksAndSurvivesThreadsAndACheckpoint() {
        String flags = SLOTS + " --trials 1500";
        String alone = Simulation.results(flags + " --threads 1");
        List<String[]> rows =
                alone.lines().skip(1).map(line -> line.split(",", -1)).toList();
        assertThat(rows)
                .extracting(row -> row[1] + " " + row[2])
                .containsExactly("fan 1500", "textbook 1500", "no-phase-noise 1500");
        double[] gmis =
                rows.stream().mapToDouble(row -> Double.parseDouble(row[11])).toArray();
        assertThat(gmis[0]).isStrictlyBetween(gmis[1] + 0.03, gmis[2]);
        Path checkpoint = folder.resolve("slots.ckpt");
        assertThat(Simulation.results(flags + " --threads 3 --checkpoint @", checkpoint))
                .isEqualTo(alone);
        assertThat(Simulation.run(flags + " --rounds 2 --checkpoint @", checkpoint)
                        .err())
                .contains("rounds is 3 there");
    }

    @Test
    void eachStreamsOwnQamIsDrawnAndCounted() {
        String[] row = Simulation.results("--format csv --tx 2 --qam 4,256 --snr -100 --detectors zf --trials 4000")
                .lines()
                .toList()
                .get(1)
                .split(",", -1);
        assertThat(Double.parseDouble(row[7])).isCloseTo((3 / 4.0 + 255 / 256.0) / 2, within(0.015));
        assertThat(Double.parseDouble(row[8])).isCloseTo(0.5, within(0.015));
    }

    @Test
    void aListOfOscillatorsEqualsTheNameForTheSameSharing() {
        String flags =
                "--format csv --tx 2 --qam 64 --snr 30 --tx-phase-noise 4 --rx-phase-noise 2 --detectors siw --trials 500 ";
        assertThat(Simulation.results(flags + "--tx-oscillators 7,7"))
                .isEqualTo(Simulation.results(flags + "--oscillators common-tx"))
                .isNotEqualTo(Simulation.results(flags + "--tx-oscillators 0,1"));
    }
}
