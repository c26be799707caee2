package org.pnmimo.io;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.Jazzer;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pnmimo.io.array.Reporter;
import org.pnmimo.io.capture.CaptureFiles;
import org.pnmimo.io.capture.LinkFiles;
import org.pnmimo.io.capture.StoredCapture;
import org.pnmimo.io.layout.LayoutFlags;
import org.pnmimo.testing.ChildJvm;

/** Jazzer, seeded. For a longer hunt, set {@code -Dpnmimo.fuzzRuns} and {@code -Dpnmimo.fuzzSeed}. */
class FuzzTest {
    private static final int RUNS = Integer.getInteger("pnmimo.fuzzRuns", 2000);

    /** Hooks that look for injection, which no parser here is open to. They slow every regular expression. */
    private static final String SLOW_HOOKS = Stream.of("RegexInjection", "RegexRoadblocks", "FilePathTraversal")
            .map(hook -> "com.code_intelligence.jazzer.sanitizers." + hook)
            .collect(Collectors.joining(File.pathSeparator));

    /** Reads the input in one of the ways that the commands do. A refusal is the only failure allowed. */
    public static final class Target {
        private static final Path FILE = Path.of(System.getProperty("fuzz.file", ""));
        private static final ArraySource SOURCE = new ArraySource(FILE, null);

        private Target() {}

        public static void fuzzerTestOneInput(byte[] input) throws IOException {
            Files.write(FILE, input);
            try {
                switch (Math.floorMod(Arrays.hashCode(input), 6)) {
                    case 0 -> LinkFiles.constellation(SOURCE, Reporter.SILENT);
                    case 1 -> LinkFiles.noiseCovariance(SOURCE, Reporter.SILENT);
                    case 2 -> ChannelMatrices.read(FILE, null, null, null);
                    case 3 -> readCapture();
                    default -> readArray();
                }
            } catch (IllegalArgumentException refusal) {
                // A subclass, such as NumberFormatException, is a parser's own slip.
                if (refusal.getClass() != IllegalArgumentException.class || refusal.getMessage() == null) {
                    throw refusal;
                }
            }
        }

        private static void readArray() throws IOException {
            try (ArrayFile arrays = ArrayFile.open(FILE)) {
                arrays.getOrOnly("H").paired().complexes();
            }
        }

        private static void readCapture() throws IOException {
            CaptureFiles files = new CaptureFiles(SOURCE, SOURCE, SOURCE, null, null, null, null);
            try (StoredCapture capture =
                    StoredCapture.open(files, new LayoutFlags(null, null, null, null), Reporter.SILENT)) {
                capture.constellation();
                capture.phaseCovarianceRad2();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"npy", "npz", "csv", "mat", "h5"})
    void anyInputIsReadOrRefused(String extension, @TempDir Path folder) throws IOException, InterruptedException {
        // These formats' inputs are larger, and slower to parse.
        int runs = extension.equals("mat") || extension.equals("h5") ? RUNS / 2 : RUNS;
        Path corpus = Files.createDirectory(folder.resolve("corpus"));
        for (String samples : List.of("arrays", "captures", "users", "hdf5")) {
            try (Stream<Path> files = Files.list(Path.of("src/test/resources", samples))) {
                for (Path file : files.filter(path -> path.toString().endsWith(extension))
                        .toList()) {
                    Files.copy(file, corpus.resolve(file.getFileName()));
                }
            }
        }
        Files.writeString(corpus.resolve("named"), "title\nh1;y_re;y_im;qam\n\"1,5+2i\";1;2;4\n");
        List<String> output = ChildJvm.runWithItsOwnPeakMemory(
                List.of("-Xmx256m", ChildJvm.BRIEF, "-Dfuzz.file=" + folder.resolve("input." + extension)),
                Jazzer.class,
                "--target_class=" + Target.class.getName(),
                "--instrumentation_includes=org.pnmimo.io.**",
                "--disabled_hooks=" + SLOW_HOOKS,
                "--reproducer_path=" + folder,
                "-artifact_prefix=" + folder + "/",
                "-seed=" + Integer.getInteger("pnmimo.fuzzSeed", 1),
                "-runs=" + runs,
                "-reload=0",
                "-max_len=" + (extension.equals("csv") ? 256 : extension.startsWith("np") ? 4096 : 16384),
                "-timeout=120",
                corpus.toString());
        assertThat(String.join("\n", output)).contains("Instrumented org.pnmimo.io.Formats", "Done " + runs + " runs");
    }
}
