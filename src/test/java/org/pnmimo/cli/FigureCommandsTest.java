package org.pnmimo.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** plot and reproduce. */
class FigureCommandsTest {
    @TempDir
    Path folder;

    @Test
    void plotOfSeveralResultsNamesEachCurveByItsFile() throws IOException {
        Path chart = folder.resolve("both.svg");
        Path weak = simulated("weak.json", 1);
        Path strong = simulated("strong.json", 5);

        assertThat(CommandRun.of("plot", weak, strong, "--out", chart).code()).isZero();
        assertThat(chart).content().contains("weak: ", "strong: ");
    }

    @Test
    void plotOfOneResultIsTheChartThatSimulateDraws() throws IOException {
        Path results = simulated("one.json", 3);
        Path chart = folder.resolve("again.png");

        assertThat(CommandRun.of("plot", results, "--out", chart).code()).isZero();
        assertThat(chart).hasSameBinaryContentAs(folder.resolve("one.json.png"));
    }

    @Test
    void plotDrawsTheSameChartFromCsvAndSaysWhyItTakesNoRoundedTable() throws IOException {
        for (String name : new String[] {"same.json", "same.csv"}) {
            CommandRun run =
                    CommandRun.of("plot", simulated(name, 3), "--title", "T", "--out", folder.resolve(name + ".svg"));
            assertThat(run.code()).as(run.err()).isZero();
        }
        assertThat(folder.resolve("same.csv.svg")).hasSameTextualContentAs(folder.resolve("same.json.svg"));
        Path sheet = Files.writeString(
                folder.resolve("sheet.csv"),
                "sep=;\n"
                        + Files.readString(folder.resolve("same.csv"))
                                .replace(',', ';')
                                .replace('.', ','));
        CommandRun.of("plot", sheet, "--title", "T", "--out", folder.resolve("sheet.svg"));
        assertThat(folder.resolve("sheet.svg")).hasSameTextualContentAs(folder.resolve("same.json.svg"));
        assertThat(CommandRun.of("plot", simulated("same.txt", 3), "--out", folder.resolve("no.svg"))
                        .err())
                .contains("rounded table");
    }

    @Test
    void plotDrawsTheGmiThatSimulateDoesAndRefusesResultsWithoutOne() throws IOException {
        Path drawn = folder.resolve("drawn.svg");
        for (String name : List.of("slots.json", "slots.csv")) {
            Simulation.results(
                    "--ofdm --tx 1 --rx 1 --qam 16 --subcarriers 48 --spectrum 3gpp-a --subcarrier-spacing 120e3 --carrier 30e9"
                            + " --snr 10,20 --out @ --plot @",
                    folder.resolve(name),
                    drawn);
            CommandRun.of(
                    "plot", folder.resolve(name), "--gmi", "--title", "T", "--out", folder.resolve(name + ".svg"));
        }
        assertThat(folder.resolve("slots.csv.svg")).hasSameTextualContentAs(folder.resolve("slots.json.svg"));
        CommandRun.of("plot", folder.resolve("slots.json"), "--gmi", "--out", folder.resolve("again.svg"));
        assertThat(folder.resolve("again.svg")).hasSameTextualContentAs(drawn);

        CommandRun run = CommandRun.of("plot", simulated("hard.csv", 3), "--gmi", "--out", drawn);
        assertThat(run.code()).isEqualTo(2);
        assertThat(run.err()).contains("hard.csv has no GMI", "--soft");
    }

    @Test
    void plotRefusesWhatIsNoResultAndKeepsTheOldChart() throws IOException {
        Path other = Files.writeString(folder.resolve("other.json"), "{\"a\": 1}");
        Path chart = Files.writeString(folder.resolve("chart.png"), "old");

        CommandRun run = CommandRun.of("plot", other, "--out", chart);

        assertThat(run.code()).isEqualTo(2);
        assertThat(run.err()).contains("other.json").hasLineCount(1);
        assertThat(chart).hasContent("old");
    }

    @Test
    void reproduceWritesAPictureAndACsvForEachFigureOfAFamily() throws IOException {
        Path out = folder.resolve("new/figures");

        assertThat(CommandRun.of("reproduce", "siso", "--trials", "100", "--backend", "scalar", "--out", out)
                        .code())
                .isZero();
        assertThat(out.toFile().list()).hasSize(6);
        for (String name : List.of("siso-64", "siso-256", "siso-1024")) {
            assertThat(ImageIO.read(out.resolve(name + ".png").toFile()).getWidth())
                    .isGreaterThan(600);
            assertThat(out.resolve(name + ".csv"))
                    .content()
                    .startsWith("snr_db,detector,")
                    .contains(",near-ml,100,");
        }
    }

    @Test
    void reproduceListsTheFiguresWhenANameIsUnknown() {
        CommandRun run = CommandRun.of("reproduce", "sis", "--out", folder.resolve("none"));

        assertThat(run.code()).isEqualTo(2);
        assertThat(run.err()).contains("'sis'", "level-sets", "wiener");
        assertThat(folder).isEmptyDirectory();
    }

    private Path simulated(String name, int degrees) {
        Path file = folder.resolve(name);
        Simulation.results(
                "--tx 1 --rx 1 --qam 64 --snr 20,30 --detectors lmmse,siw --trials 500 --backend scalar"
                        + " --tx-phase-noise " + degrees + " --out @ --plot @",
                file,
                folder.resolve(name + ".png"));
        return file;
    }
}
