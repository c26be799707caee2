package org.pnmimo.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.pnmimo.cli.Simulation.results;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pnmimo.io.results.ResultFile;
import org.pnmimo.sim.Campaign;
import org.pnmimo.sim.Run;

class SimulateCommandTest {
    /** The flags of the stored samples. */
    static final String SAMPLE = "--tx 2 --qam 16 --tx-phase-noise 5 --snr 20,30 --detectors lmmse,siw --trials 30000";

    static final Path RESOURCES = Path.of("src/test/resources");
    private static final String SMALL =
            "--qam 16 --tx-phase-noise 5 --snr 18 --detectors siw --trials 300 --format csv";

    @TempDir
    Path folder;

    @Test
    void csvHasTheContractsColumnsAndARowForEachSnrAndDetector() {
        List<String> lines = results(
                        "--tx 1 --qam 4 --snr -10:7.5:0,20 --detectors zf,ml-bound --trials 1e2 --soft --format csv")
                .lines()
                .toList();
        assertThat(lines.getFirst())
                .isEqualTo("snr_db,detector,trials,vector_errors,ver,ver_low,ver_high,ser,ber,budget,invalid,gmi");
        assertThat(lines).hasSize(7);
        assertThat(lines.get(1)).matches("-10,zf,100,.*\\d");
        assertThat(lines.get(4)).matches("-2.5,ml-bound,100,.*,");
        assertThat(lines.get(5)).startsWith("20,zf,100,");
    }

    @ParameterizedTest
    @CsvSource({
        "--tx 3 --rx 1 --qam 4 --detectors fan, more streams than antennas",
        "--tx 2 --qam 256 --tx-phase-noise 4 --detectors fan, past fan's paths",
        "--tx 2 --qam 256 --tx-phase-noise 3.6 --detectors fan,",
        "--tx 2 --qam 256 --tx-phase-noise 4 --detectors siw,"
    })
    void warnsOnlyWhereFanIsAPoorChoice(String link, String cause) {
        String err = Simulation.run(link + " --snr 30 --trials 10").err();
        if (cause == null) {
            assertThat(err).doesNotContain("near-ml");
        } else {
            assertThat(err).contains(cause, "use near-ml");
        }
    }

    @Test
    void rangesStepInDecimalsAndInEitherDirection() {
        assertThat(SnrList.parse("0:0.1:0.3")).containsExactly(0, 0.1, 0.2, 0.3);
        assertThat(SnrList.parse("40:-15:0, -3")).containsExactly(40, 25, 10, -3);
    }

    @Test
    void storedResultsOfVersionOneAreReadAndAreWhatTheSameFlagsGiveToday() throws IOException {
        Path out = folder.resolve("out.json");
        Path plot = folder.resolve("out.svg");
        assertThat(results(SAMPLE + " --out @ --plot @", out, plot)).isEmpty();
        ResultFile sample = ResultFile.read(RESOURCES.resolve("stored/results-1.json"));
        assertThat(sample.rows()).hasSize(4);
        assertThat(ResultFile.read(out)).isEqualTo(sample);
        assertThat(plot).content().contains("<svg");

        JsonObject json = JsonParser.parseString(Files.readString(out)).getAsJsonObject();
        assertThat(json.keySet()).contains("format_version", "version", "backend", "cpu");
        assertThat(json.getAsJsonObject("settings").get("seed").getAsLong()).isOne();
    }

    @Test
    void storedResultsThatAreNewerOrImpossibleAreRefused() throws IOException {
        String sample = Files.readString(RESOURCES.resolve("stored/results-1.json"));
        Map<String, String> causes = Map.of(
                sample.replace("\"format_version\": 1", "\"format_version\": 2"), "format version 2",
                sample.replace("\"ver\": ", "\"ver\": -"), "damaged",
                sample.replace("\"rows\"", "\"lines\""), "damaged");
        for (Map.Entry<String, String> cause : causes.entrySet()) {
            Path file = Files.writeString(folder.resolve("bad.json"), cause.getKey());
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> ResultFile.read(file))
                    .withMessageContaining(cause.getValue());
        }
    }

    @Test
    void checkpointOfVersionOneCarriesOnToTheCountsOfAnUnbrokenRun() throws IOException {
        Path checkpoint = Files.copy(RESOURCES.resolve("stored/checkpoint-1.json"), folder.resolve("run.ckpt"));
        Simulation resumed = Simulation.run(SAMPLE + " --backend scalar --threads 3 --checkpoint @", checkpoint);
        assertThat(resumed.err()).containsPattern("after [1-9][0-9]{3} trials");
        assertThat(resumed.out()).isEqualTo(results(SAMPLE)).isEqualTo(results(SAMPLE + " --checkpoint @", checkpoint));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--seed 2",
                "--tx 3",
                "--rx 5",
                "--rx-phase-noise 3",
                "--oscillators common",
                "--phase-model uniform",
                "--phase-model wiener",
                "--channel los",
                "--channel rician",
                "--channel kronecker --rx-correlation 0.5",
                "--assumed-tx-phase-noise 0",
                "--assumed-rx-phase-noise 20",
                "--estimation-error -20",
                "--soft",
                "--snr-ceiling 0",
                "--max-nodes 1",
                "--search lll",
                "--detectors zf"
            })
    void flagChangesTheResultsAndSoMakesACheckpointUnfit(String flag) throws IOException {
        Path checkpoint = folder.resolve("run.ckpt");
        assertThat(results(SMALL + " " + flag)).isNotEqualTo(results(SMALL + " --checkpoint @", checkpoint));
        String before = Files.readString(checkpoint);
        assertRefused(Simulation.run(SMALL + " " + flag + " --checkpoint @", checkpoint), "other settings");
        assertThat(checkpoint).hasContent(before);
    }

    @Test
    void inputFileCountsByItsContentAndNotByItsName() throws IOException {
        Path original = RESOURCES.resolve("golden/transmit-only.npz");
        Path copy = Files.copy(original, folder.resolve("channels.npz"));
        Path checkpoint = folder.resolve("run.ckpt");
        String flags = SMALL + " --channel @ --checkpoint @";
        assertThat(results(flags, original, checkpoint)).isEqualTo(results(flags, copy, checkpoint));
        Files.copy(RESOURCES.resolve("golden/receive-only.npz"), copy, StandardCopyOption.REPLACE_EXISTING);
        assertRefused(Simulation.run(flags, copy, checkpoint), "other settings");
        assertRefused(Simulation.run(SMALL + " --channel @ --checkpoint @", copy, copy), "overwrite");
    }

    @Test
    void campaignCanBeRebuiltWhereItsFilesHaveOtherPaths() throws IOException {
        Path real = RESOURCES.resolve("golden/full-covariance.npz");
        String flags = "--qam 16 --snr 15 --detectors siw --trials 300 --channel @ --covariance @ --format csv";
        List<String> arguments = Simulation.arguments(flags, Path.of("far/h.npz"), Path.of("far/q.npz"));
        Campaign campaign = SimulateCommand.campaign(arguments.subList(1, arguments.size()), _ -> real);
        Run run = campaign.start();
        run.execute(1);
        assertThat(results(flags, real, real))
                .contains("siw,300," + run.counts().getFirst().vectorErrors() + ",");
    }

    @Test
    void anyConstellationAndColouredNoiseAreSimulated() throws IOException {
        Path s = Files.writeString(folder.resolve("s.csv"), "0.01,0.0095\n0.0095,0.01\n");
        String flags = "--tx 2 --psk 16 --detectors near-ml --trials 2000 --format csv";
        String[] coloured = results(flags + " --noise-covariance @", s)
                .lines()
                .toList()
                .get(1)
                .split(",", -1);
        String[] white = results(flags + " --snr 20").lines().toList().get(1).split(",", -1);
        assertThat(coloured[0]).isEqualTo("20");
        // Strongly correlated noise leaves one direction almost clean.
        assertThat(Long.parseLong(coloured[3])).isBetween(1L, Long.parseLong(white[3]) / 2);
    }

    /** Each would otherwise run for years. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --snr 30 --detectors siw,sphere          | unknown detector 'sphere'
            --snr 30 --out no/such/folder/out.csv    | no directory
            --snr 30 --out out.xlsx                  | .csv, .json or .txt
            --snr 30 --plot out.pdf                  | .png or .svg
            --snr 30 --plot no/such/folder/out.png   | no directory
            --snr 30 --checkpoint no/such/folder/run | no directory
            --snr 30 --out a.json --checkpoint a.json | a file each
            --snr 30 --checkpoint-every 0            | 0.001
            --snr 30 --channel raleigh               | rayleigh, los
            --snr 30 --channel los --tx 2            | line-of-sight
            --snr 30 --spacing 0.5                   | --channel los
            --snr 30 --tx 65                         | 64 streams
            --snr 30 --min-errors 0                  | at least 1
            --snr 30 --min-errors 2.5                | whole number
            --snr 30 --min-errors 1e19               | whole number
            --snr 30 --estimation-error NaN          | estimation
            --snr 25:40                              | from:step:to
            --snr 40:5:25                            | from:step:to
            --snr 25:0:40                            | from:step:to
            --snr 0:1e-9:40                          | at most 1000
            --snr NaN                                | decibels
            --snr 1000                               | 300 dB
            --seed 1                                 | --snr
            """)
    void badFlagsAreRefusedBeforeTheRun(String flags, String cause) {
        assertRefused(Simulation.run("--qam 64 --trials 1e15 " + flags), cause);
    }

    private static void assertRefused(Simulation simulation, String cause) {
        assertThat(simulation.code()).as(simulation.err()).isEqualTo(2);
        assertThat(simulation.out()).isEmpty();
        assertThat(simulation.err()).contains(cause);
        assertThat(simulation.err().lines()).hasSizeLessThanOrEqualTo(2);
    }

    @Test
    void aMetBudgetIsWarnedOfWithItsCountAndARemedy() {
        String flags = "--tx 8 --qam 64 --snr 10 --detectors lmmse,naive-ml --trials 50 --backend scalar --format csv";
        Simulation tight = Simulation.run(flags + " --max-nodes 1");
        String count = tight.out().lines().toList().getLast().split(",", -1)[9];
        assertThat(tight.err()).contains(count + " of 50 decisions by naive-ml met the node budget", "--max-nodes");
        assertThat(Simulation.run(flags).err()).isEmpty();
    }
}
