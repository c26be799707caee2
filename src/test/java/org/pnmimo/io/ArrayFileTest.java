package org.pnmimo.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pnmimo.io.array.Reporter;
import org.pnmimo.io.array.Sizes;
import org.pnmimo.io.capture.LinkFiles;
import org.pnmimo.io.layout.Fit;
import org.pnmimo.io.layout.ListLayout;
import org.pnmimo.model.Constellation;

class ArrayFileTest {
    private static final Path CAPTURES = Path.of("src/test/resources/captures");
    private static final Path ARRAYS = Path.of("src/test/resources/arrays");

    @TempDir
    Path folder;

    private static double[] read(Path file, String name) throws IOException {
        try (ArrayFile arrays = ArrayFile.open(file)) {
            return arrays.getOrOnly(name).complexes();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain.npz", "batch-first.mat", "workspace.mat", "contiguous.h5", "version-7.3.mat"})
    void aTruncatedFileIsRefusedOrStillHoldsTheSameNumbers(String name) throws IOException {
        byte[] whole = Files.readAllBytes(CAPTURES.resolve(name));
        double[] expected = read(CAPTURES.resolve(name), "y");
        int refused = 0;
        int cuts = 0;
        for (int length = 0; length < whole.length; length += whole.length / 37, cuts++) {
            Path cut = Files.write(folder.resolve(name), Arrays.copyOf(whole, length));
            try {
                assertThat(read(cut, "y")).isEqualTo(expected);
            } catch (IllegalArgumentException refusal) {
                assertThat(refusal).hasMessageContaining(name);
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(cuts - 3);
    }

    @Test
    void aFlippedBitInAnArchiveIsFoundByItsChecksum() throws IOException {
        byte[] bytes = Files.readAllBytes(CAPTURES.resolve("plain.npz"));
        bytes[400] ^= 1;
        Path file = Files.write(folder.resolve("flipped.npz"), bytes);
        assertThatIllegalArgumentException().isThrownBy(() -> read(file, "H")).withMessageContaining("checksum");
    }

    @Test
    void aHeaderThatClaimsMoreThanTheFileHoldsIsRefused() throws IOException {
        Path file = Files.write(folder.resolve("H.npy"), NumpyArrays.header("<c16", false, 1L << 40, 4, 4));
        assertThatIllegalArgumentException().isThrownBy(() -> read(file, "H")).withMessageContaining("truncated");
        Files.write(file, NumpyArrays.header("<c16", false, 1L << 32, 1L << 32));
        assertThatIllegalArgumentException().isThrownBy(() -> read(file, "H")).withMessageContaining("damaged");
    }

    @Test
    void whatIsNotNumbersIsRefusedByItsKind() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(ARRAYS.resolve("pickled.npy"), "H"))
                .withMessageContaining("never unpickled");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(CAPTURES.resolve("workspace.mat"), "config"))
                .withMessageContaining("must hold numbers");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(CAPTURES.resolve("contiguous.h5"), "note"))
                .withMessageContaining("must hold real numbers");
    }

    @Test
    void anExactNameWinsAndTwoInexactOnesAreRefused() throws IOException {
        Path file = new NumpyArrays().scalar("snr", 1).scalar("SNR", 2).save(folder.resolve("a.npz"));
        assertThat(read(file, "SNR")).containsExactly(2, 0);
        assertThatIllegalArgumentException().isThrownBy(() -> read(file, "Snr")).withMessageContaining("several");
    }

    @Test
    void anyRangeOfItemsIsReadRightInEveryOrderAndAxis() throws IOException {
        Random random = new Random(1);
        for (int trial = 0; trial < 40; trial++) {
            int count = 1 + random.nextInt(trial % 10 == 0 ? 50_000 : 9);
            int rows = 1 + random.nextInt(3);
            int columns = 1 + random.nextInt(3);
            boolean fortran = random.nextBoolean();
            BatchAxis axis = random.nextBoolean() ? BatchAxis.FIRST : BatchAxis.LAST;
            // Each element is its own place in the file.
            double[] places = new double[count * rows * columns];
            Arrays.setAll(places, place -> place);
            long[] shape = axis.shape(count, rows, columns);
            byte[] bytes = NumpyArrays.npy("<f8", places, shape);
            String text = new String(bytes, ISO_8859_1);
            Path file = Files.writeString(
                    folder.resolve("a.npy"), fortran ? text.replaceFirst("False", "True ") : text, ISO_8859_1);
            int first = random.nextInt(count);
            double[] found = new double[(count - first) * rows * columns];
            try (ArrayFile arrays = ArrayFile.open(file)) {
                new ListLayout(new Sizes(count, rows, columns), arrays.getOrOnly("a"), false, axis, axis, Fit.EXACT)
                        .channels()
                        .read(first, count - first, false, found);
            }
            double[] expected = new double[found.length];
            Arrays.setAll(expected, at -> {
                long[] i = axis.shape(first + at / (rows * columns), at / columns % rows, at % columns);
                return (double)
                        (fortran
                                ? i[0] + shape[0] * (i[1] + shape[1] * i[2])
                                : i[2] + shape[2] * (i[1] + shape[1] * i[0]));
            });
            assertThat(found).isEqualTo(expected);
        }
    }

    @Test
    void channelsAreTheSameFromEveryFormat() throws IOException {
        double[] expected = read(ARRAYS.resolve("H.npy"), "H");
        for (Path file : new Path[] {
            ARRAYS.resolve("H.cf32"),
            ARRAYS.resolve("H.csv"),
            CAPTURES.resolve("workspace.mat"),
            CAPTURES.resolve("chunked.h5")
        }) {
            assertThat(ChannelMatrices.read(file, 2, 3, null).values()).isEqualTo(expected);
        }
        ChannelMatrices documented = ChannelMatrices.read(ARRAYS.resolve("H.npy"), null, null, null);
        assertThat(new int[] {documented.receiveAntennas(), documented.streams()})
                .containsExactly(3, 2);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ChannelMatrices.read(CAPTURES.resolve("workspace.mat"), null, null, null))
                .withMessageContaining("--batch-axis");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ChannelMatrices.read(ARRAYS.resolve("H.npy"), 4, 4, null))
                .withMessageContaining("(7, 3, 2)");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1+0i\n0+1i\n0-1i\n-1+0i",
                "1,0\n0,1\n0,-1\n-1,0",
                "-1,0,3\n0,1,1\n1,0,0\n0,-1,2",
                "label;Q;I\n3;0;-1\n1;1;0\n0;0;1\n2;-1;0",
                "point,label\n-1+0j,3\n1j,1\n1,0\n-1j,2"
            })
    void aConstellationsLabelsGoWithItsPoints(String text) throws IOException {
        Constellation points = LinkFiles.constellation(
                ArraySource.of(Files.writeString(folder.resolve("points.csv"), text)), Reporter.SILENT);
        double[] byLabel = new double[8];
        Arrays.setAll(byLabel, at -> 0.0 + (at % 2 == 0 ? points.real(at / 2) : points.imaginary(at / 2)));
        assertThat(byLabel).containsExactly(1, 0, 0, 1, 0, -1, -1, 0);
    }

    @Test
    void aFailedWriteLeavesTheOldFileAndNothingElse() throws IOException {
        Path file = Files.writeString(folder.resolve("out.txt"), "old");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> AtomicOutput.write(file, out -> {
                    out.write(new byte[1 << 20]);
                    throw new IllegalArgumentException();
                }));
        assertThat(file).hasContent("old");
        assertThat(folder.toFile().list()).containsExactly("out.txt");
    }

    @Test
    void aRowBeyondTheLimitIsRefusedWithIt() throws IOException {
        Path file = Files.writeString(folder.resolve("a.csv"), "1,2\n\"" + "7\n".repeat(2_100_000));
        assertThatIllegalArgumentException().isThrownBy(() -> read(file, "H")).withMessageContaining("at most 4000000");
    }

    @Test
    void aFullDiskIsReportedWithThePath() {
        Path file = folder.resolve("out.txt");
        assertThatIOException()
                .isThrownBy(() -> AtomicOutput.write(file, _ -> {
                    throw new IOException("No space left on device");
                }))
                .withMessage("cannot write " + file + ": No space left on device");
    }

    @Test
    void aMistypedFirstRowBelowAHeaderIsNoTitle() throws IOException {
        Path file = Files.writeString(folder.resolve("a.csv"), "re,im\nn/a,1\n1,0\n0,1\n");
        assertThatIllegalArgumentException().isThrownBy(() -> read(file, "y")).withMessageContaining("'n/a' in line 2");
    }
}
