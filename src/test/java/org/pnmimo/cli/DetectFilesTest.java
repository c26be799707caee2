package org.pnmimo.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.pnmimo.cli.CaptureRun.PLAIN;
import static org.pnmimo.cli.CaptureRun.RESOURCES;
import static org.pnmimo.cli.CaptureRun.capture;
import static org.pnmimo.cli.CaptureRun.cell;
import static org.pnmimo.cli.CaptureRun.complexes;
import static org.pnmimo.cli.CaptureRun.quietly;
import static org.pnmimo.cli.CaptureRun.refusal;
import static org.pnmimo.cli.CaptureRun.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pnmimo.io.ArrayFile;
import org.pnmimo.io.NumpyArrays;

class DetectFilesTest {
    private static final Path SHARED = Path.of("../shared/data");

    @TempDir
    Path folder;

    private Path detect(Path capture) {
        Path out = folder.resolve(capture.getFileName() + ".npz");
        quietly("detect @ --out @", capture, out);
        return out;
    }

    private static List<Path> captures(Path directory) throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            return files.filter(file -> !file.toString().endsWith(".md")).toList();
        }
    }

    private static void assumeShared() {
        if (!Files.isDirectory(SHARED)) {
            System.err.println("Skipping a test that needs " + SHARED);
        }
        assumeTrue(Files.isDirectory(SHARED));
    }

    @Test
    void everyWayToSaveACaptureGivesTheSameResults() throws IOException {
        Path expected = detect(PLAIN);
        assertThat(complexes(expected, "x")).containsExactly(complexes(PLAIN, "x"), within(1e-12));
        assertThat(captures(PLAIN.getParent()))
                .hasSize(11)
                .allSatisfy(file -> assertThat(detect(file)).hasSameBinaryContentAs(expected));
    }

    @ParameterizedTest
    @CsvSource({
        "H.npy,y.npy,Q.npy",
        "H.cf32,y.cf32,Q.txt",
        "H.csv,y.csv,Q.txt",
        "H.npy,y.cf32,../captures/workspace.mat"
    })
    void separateArraysGiveTheSameResults(String h, String y, String q) {
        Path arrays = RESOURCES.resolve("arrays");
        Path out = folder.resolve("separate.npz");
        quietly(
                "detect --channel @ --received @ --covariance @ --qam 16 --snr 30 --out @"
                        + (h.endsWith("cf32") ? " --tx 2 --rx 3" : ""),
                arrays.resolve(h),
                arrays.resolve(y),
                arrays.resolve(q),
                out);
        assertThat(out).hasSameBinaryContentAs(detect(PLAIN));
    }

    @Test
    void everySharedFormatGivesTheDecisionsOfTheCleanFile() throws IOException {
        assumeShared();
        double[] expected = complexes(detect(SHARED.resolve("formats/clean.npz")), "x");
        assertThat(captures(SHARED.resolve("formats")))
                .hasSizeGreaterThan(10)
                .allSatisfy(file -> assertThat(complexes(detect(file), "x")).isEqualTo(expected));
    }

    @ParameterizedTest
    @CsvSource({"siw,446", "naive-ml,4431", "lmmse,2784", "selection,1703", "siw --iterations 4,403", "aml,354"})
    void theWifiCaptureGivesTheOraclesErrors(String detector, String errors) {
        assumeShared();
        CaptureRun result = quietly("detect @ --format csv --detector " + detector, SHARED.resolve("wifi-capture.npz"));
        assertThat(cell(result, "vector_errors")).isEqualTo(errors);
        assertThat(cell(result, "vectors")).isEqualTo("16200");
    }

    @Test
    void everyGoldenFileGivesTheOraclesDecisionsAndNoWarning() throws IOException {
        Path out = folder.resolve("out.npz");
        for (Path golden : captures(RESOURCES.resolve("golden"))) {
            quietly("detect @ --detector siw --out @", golden, out);
            assertThat(complexes(out, "x")).as("%s", golden).containsExactly(complexes(golden, "siw"), within(1e-12));
        }
    }

    @Test
    void anAmbiguousMatlabFileAsksForTheBatchAxis() {
        Path file = RESOURCES.resolve("arrays/ambiguous.mat");
        assertThat(refusal("detect @", file)).contains("--batch-axis");
        CaptureRun first = run("detect @ --batch-axis first", file);
        CaptureRun last = run("detect @ --batch-axis last", file);
        assertThat(first.out()).contains("x_1_im").isNotEqualTo(last.out());
        assertThat(last.code()).isZero();
    }

    /** NumPy, SciPy and h5py read the samples; their content must keep its meaning. A name ends in its version. */
    @ParameterizedTest
    @CsvSource({
        "decisions-1.npz,detect --detector aml --soft,x bits score status llr format_version",
        "decisions-1.mat,detect --detector aml --soft,x bits score status llr format_version",
        "decisions-1.h5,detect --detector aml --soft,x bits score status llr format_version",
        "decisions-2.npz,detect --detector aml --soft --track --tx-phase-walk 0.1,"
                + "x bits score status llr phase lock format_version",
        "scores-1.npz,likelihood,score standard_error format_version"
    })
    void outputsAreAsInTheStoredSamples(String sample, String command, String names) throws IOException {
        Path out = folder.resolve(sample);
        assertThat(run(command + " @ --out @", PLAIN, out).code()).isZero();
        try (ArrayFile old = ArrayFile.open(RESOURCES.resolve("outputs").resolve(sample));
                ArrayFile written = ArrayFile.open(out)) {
            assertThat(written.names()).containsExactlyInAnyOrder(names.split(" ", -1));
            assertThat(written.get("format_version").scalar())
                    .isEqualTo(Integer.parseInt(sample.replaceAll(".*-|\\..*", "")));
            for (String name : written.names()) {
                assertThat(written.get(name).shape()).isEqualTo(old.get(name).shape());
                // A tracker's estimates are approximate, and may change with it. Its decisions here may not.
                double tolerance = !command.contains("--track")
                        ? 1e-8
                        : Map.of("score", 0.3, "phase", 0.005).getOrDefault(name, 1e-8);
                assertThat(written.get(name).complexes())
                        .containsExactly(old.get(name).complexes(), within(tolerance));
            }
        }
    }

    @Test
    void csvDecisionsAreAsInTheSampleOfVersionOne() throws IOException {
        Path sample = RESOURCES.resolve("outputs/decisions-1.csv");
        Path out = folder.resolve("out.csv");
        quietly("detect @ --detector aml --soft --out @", PLAIN, out);
        assertThat(Files.readAllLines(out).getFirst())
                .isEqualTo(Files.readAllLines(sample).getFirst());
        assertThat(complexes(out, "x"))
                .isEqualTo(complexes(sample, "x"))
                .containsExactly(complexes(PLAIN, "x"), within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(strings = {"npz", "mat", "h5"})
    void anEmptyBatchGivesEmptyArrays(String extension) throws IOException {
        double[] none = {};
        Path empty = new NumpyArrays()
                .complex("H", none, 0, 3, 2)
                .complex("y", none, 0, 3)
                .complex("x", none, 0, 2)
                .save(folder.resolve("empty.npz"));
        Path out = folder.resolve("out." + extension);
        assertThat(cell(quietly("detect @ --qam 16 --snr 9 --format csv --out @", empty, out), "ver"))
                .isEmpty();
        try (ArrayFile written = ArrayFile.open(out)) {
            assertThat(written.get("bits").shape()).containsExactly(0, 2, 4);
        }
    }

    @Test
    void anOutputNeverReplacesAnInputUnderAnyName() throws IOException {
        Path copy = Files.copy(PLAIN, folder.resolve("capture.npz"));
        Path link = Files.createLink(folder.resolve("link.npz"), copy);
        assertThat(refusal("detect @ --out @", copy, link)).contains("would overwrite");
        assertThat(refusal("likelihood @ --covariance @ --out @", PLAIN, copy, copy))
                .contains("would overwrite");
        assertThat(refusal("detect @ --out @", copy, folder.resolve("out.xlsx")))
                .contains(".npz, .mat, .h5 or .csv");
        assertThat(copy).hasSameBinaryContentAs(PLAIN);
        assertThat(folder.toFile().list()).hasSize(2);
    }
}
