package org.pnmimo.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.pnmimo.cli.CaptureRun.PLAIN;
import static org.pnmimo.cli.CaptureRun.RESOURCES;
import static org.pnmimo.cli.CaptureRun.cell;
import static org.pnmimo.cli.CaptureRun.complexes;
import static org.pnmimo.cli.CaptureRun.quietly;
import static org.pnmimo.cli.CaptureRun.reals;
import static org.pnmimo.cli.CaptureRun.refusal;
import static org.pnmimo.cli.CaptureRun.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pnmimo.io.ArrayFile;
import org.pnmimo.io.NumpyArrays;

/** Captures under their owners' names, in their owners' containers. */
class UsersFilesTest {
    private static final Path SHARED = Path.of("../shared/data");
    private static final Path USERS = RESOURCES.resolve("users");

    @TempDir
    Path folder;

    private static void assumeShared() {
        if (!Files.isDirectory(SHARED)) {
            System.err.println("Skipping a test that needs " + SHARED);
        }
        assumeTrue(Files.isDirectory(SHARED));
    }

    /** Runs {@code detect}, with each word that starts with {@code ~} as a path from a folder. */
    private CaptureRun detect(String arguments, Path from) {
        Stream<Path> files = Arrays.stream(arguments.split(" ", -1))
                .filter(word -> word.startsWith("~"))
                .map(word -> from.resolve(word.substring(1)));
        return run(
                "detect --format csv " + arguments.replaceAll("~\\S+", "@") + " --out @",
                Stream.concat(files, Stream.of(out())).toArray(Path[]::new));
    }

    private Path out() {
        return folder.resolve("out.npz");
    }

    private NumpyArrays plain(String h, String y) throws IOException {
        return new NumpyArrays().complex(h, complexes(PLAIN, "H"), 7, 3, 2).complex(y, complexes(PLAIN, "y"), 7, 3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ~struct.mat | took run/data/H as H
            ~struct.mat --channel ~struct.mat:run.data.H | took run/Q as Q
            ~struct-7.3.mat | took run/Q as Q
            ~sparse.mat | ''
            ~version-4.mat --channel ~../arrays/H.npy | ''
            ~runs.h5:first | took first/snr_db as snr_db
            ~runs.h5 --channel ~runs.h5:/first/H --received ~runs.h5:first/y | took first/snr_db as snr_db
            ~../captures/plain.npz --covariance ~struct.mat:Q | ''
            """)
    void everyContainerGivesThePlainCapturesResults(String arguments, String note) {
        Path expected = folder.resolve("expected.npz");
        quietly("detect @ --out @", PLAIN, expected);
        CaptureRun result = detect(arguments, USERS);
        assertThat(result.err()).contains(note).doesNotContain("warning", "second");
        assertThat(out()).hasSameBinaryContentAs(expected);
    }

    @Test
    void twoRunsInOneFileAreRefusedWithTheirPaths() {
        assertThat(refusal("detect @", USERS.resolve("runs.h5"))).contains("first/H, second/H", "runs.h5:first/H");
    }

    @ParameterizedTest
    @CsvSource({"toolbox.mat,2", "toolbox-one-layer.mat,1"})
    void aToolboxGridIsKnownByItsNames(String file, long streams) throws IOException {
        CaptureRun result = detect("--qam 4 ~" + file, USERS);
        assertThat(result.err()).contains("took Hest as H", "took rxGrid as y", "took nVar as noise_var");
        assertThat(cell(result, "ser")).isEqualTo("0");
        try (ArrayFile written = ArrayFile.open(out())) {
            assertThat(written.get("bits").shape()).containsExactly(5, 3, streams, 2);
        }
    }

    @Test
    void equalMatricesInMatlabNameTheDoubtThatTheyAreOneAntennasGrid() throws IOException {
        CaptureRun list = detect("~one-antenna.mat --qam 4 --snr 40", USERS);
        assertThat(list.err()).contains("--axes fs,fs");
        assertThat(cell(list, "rx")).isEqualTo("2");
        assertThat(detect("~one-antenna.mat --qam 4 --snr 40 --rx 2", USERS).err())
                .doesNotContain("--axes");
        assertThat(detect("~one-antenna.mat --qam 4 --snr 40 --axes fs,fs", USERS)
                        .code())
                .isZero();
        assertThat(complexes(out(), "x"))
                .containsExactly(complexes(USERS.resolve("one-antenna.mat"), "sent"), within(1e-6));
    }

    @Test
    void theTrueChannelBesideItsEstimateIsNamedAsADoubt() throws IOException {
        plain("h", "y").complex("h_hat", new double[84], 7, 3, 2).save(folder.resolve("both.npz"));
        assertThat(detect("~both.npz --qam 16 --snr 25", folder).err()).contains("--channel", "both.npz:h_hat");
        assertThat(complexes(out(), "x")).containsExactly(complexes(PLAIN, "x"), within(1e-12));
        assertThat(detect("~both.npz --qam 16 --snr 25 --channel ~both.npz:h", folder)
                        .err())
                .doesNotContain("h_hat");
    }

    @Test
    void otherNamesCountOnlyWhereTheUsualOneIsMissing() throws IOException {
        plain("H", "y").scalar("rx", 3).scalar("no", -1).scalar("snr_db", 25).save(folder.resolve("a.npz"));
        assertThat(detect("~a.npz --qam 16", folder).err()).isEmpty();
        plain("H", "rx").scalar("no", 0.01).scalar("sigma2", 0.1).save(folder.resolve("b.npz"));
        assertThat(detect("~b.npz --qam 16", folder).err()).contains("took rx as y", "no, sigma2");
    }

    @Test
    void sentSymbolsNamedSAreNoCovariance() throws IOException {
        plain("H", "y").complex("s", complexes(PLAIN, "x"), 7, 2).save(folder.resolve("s.npz"));
        assertThat(detect("~s.npz --qam 16 --snr 25", folder).err()).contains("left s aside");
        assertThat(complexes(out(), "x")).containsExactly(complexes(PLAIN, "x"), within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(strings = {"ordinary", "recordings"})
    void everyListedCaseHolds(String cases) throws IOException {
        assumeShared();
        Path ordinary = SHARED.resolve(cases);
        double[] sent;
        try (ArrayFile file = ArrayFile.open(ordinary.resolve("sent.npy"))) {
            sent = file.getOrOnly("x").complexes();
        }
        List<String> rows = Files.readAllLines(ordinary.resolve("cases.csv"));
        assertThat(rows.subList(1, rows.size())).hasSizeGreaterThan(10).allSatisfy(row -> {
            String expected = row.substring(row.lastIndexOf(',') + 1);
            String arguments = row.substring(0, row.lastIndexOf(',')).replace("\"", "");
            CaptureRun result = detect(arguments.replaceAll("\\S+\\.[a-z]\\S+", "~$0"), ordinary);
            if (expected.equals("sent")) {
                assertThat(result.code()).as(result.err()).isZero();
                assertThat(complexes(out(), "x")).containsExactly(sent, within(1e-6));
            } else {
                assertThat(result.code()).isEqualTo(2);
                assertThat(result.err().replace("bad-" + expected, "")).contains(expected);
            }
        });
    }

    @Test
    void sionnasGridGivesSionnasLlrs() throws IOException {
        assumeShared();
        CaptureRun result = detect(
                "~sionna-grid.npz --channel ~sionna-grid.npz:h_hat --qam 64 --detector lmmse-unbiased --soft --llr-sign positive-one",
                SHARED);
        assertThat(result.err()).doesNotContain("warning");
        assertThat(cell(result, "compared")).isEqualTo("" + 2 * 12 * 72);
        Path answers = SHARED.resolve("sionna-grid-answers.npz");
        double[] expected = reals(answers, "llr");
        double[] data = reals(answers, "data");
        double[] found = reals(out(), "llr");
        double clip = Arrays.stream(found).max().orElseThrow();
        assertThat(IntStream.range(0, expected.length)
                        .filter(at -> data[at / 24 % data.length] != 0)
                        .mapToDouble(at -> Math.abs(found[at] - Math.clamp(expected[at], -clip, clip)))
                        .max()
                        .orElseThrow())
                .isLessThan(0.02);
    }
}
