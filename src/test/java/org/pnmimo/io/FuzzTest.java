package org.pnmimo.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Jazzer, seeded. For a longer hunt, set {@code -Dpnmimo.fuzzRuns} and {@code -Dpnmimo.fuzzSeed}. */
class FuzzTest {
    private static final int RUNS = Integer.getInteger("pnmimo.fuzzRuns", 3000);

    /** Reads the input in every way that the commands do. A refusal is the only failure allowed. */
    public static final class Target {
        private static final Path FILE = Path.of(System.getProperty("fuzz.file", ""));

        private Target() {}

        public static void fuzzerTestOneInput(byte[] input) throws IOException {
            Files.write(FILE, input);
            attempt(file -> {
                try (ArrayFile arrays = ArrayFile.open(file)) {
                    arrays.getOrOnly("H").paired().complexes();
                }
            });
            attempt(LinkFiles::constellation);
            attempt(LinkFiles::noiseCovariance);
            attempt(file -> ChannelMatrices.read(file, null, null, null));
            attempt(file -> {
                CaptureFiles files = new CaptureFiles(file, file, file, null, null);
                try (Capture capture = Capture.open(files, new LayoutFlags(null, null, null))) {
                    capture.constellation();
                    capture.phaseCovarianceRad2();
                }
            });
        }

        private static void attempt(AtomicOutput.Content<Path> reader) throws IOException {
            try {
                reader.writeTo(FILE);
            } catch (IllegalArgumentException refusal) {
                // A subclass, such as NumberFormatException, is a parser's own slip.
                if (refusal.getClass() != IllegalArgumentException.class || refusal.getMessage() == null) {
                    throw refusal;
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"npy", "npz", "csv"})
    void anyInputIsReadOrRefused(String extension, @TempDir Path folder) throws IOException, InterruptedException {
        Path corpus = Files.createDirectory(folder.resolve("corpus"));
        for (String samples : List.of("arrays", "captures")) {
            try (Stream<Path> files = Files.list(Path.of("src/test/resources", samples))) {
                for (Path file : files.filter(path -> path.toString().endsWith(extension))
                        .toList()) {
                    Files.copy(file, corpus.resolve(file.getFileName()));
                }
            }
        }
        Files.writeString(corpus.resolve("named"), "title\nh1;y_re;y_im;qam\n\"1,5+2i\";1;2;4\n");
        ChildJvm fuzzer = ChildJvm.run(List.of(
                "-Xmx256m",
                "-XX:TieredStopAtLevel=1",
                "-Dfuzz.file=" + folder.resolve("input." + extension),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + Target.class.getName(),
                "--instrumentation_includes=org.pnmimo.io.**",
                "--reproducer_path=" + folder,
                "-artifact_prefix=" + folder + "/",
                "-seed=" + Integer.getInteger("pnmimo.fuzzSeed", 1),
                "-runs=" + RUNS,
                "-reload=0",
                "-timeout=120",
                corpus.toString()));
        assertThat(fuzzer.code()).as(fuzzer.output()).isZero();
        assertThat(fuzzer.output()).contains("Instrumented org.pnmimo.io.Formats", "Done " + RUNS + " runs");
    }
}
