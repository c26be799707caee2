package org.pnmimo.io.hdf5;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.pnmimo.io.ArrayFile;
import org.pnmimo.io.array.StoredArray;

/** Against what h5py reads. {@code ci/hdf5-sweep} runs a larger sweep, and its script wrote the stored ones. */
class Hdf5SweepTest {
    @TempDir
    Path folder;

    static Stream<String> sweeps() {
        String given = System.getProperty("pnmimo.hdf5Sweep");
        return given != null
                ? Stream.of(given)
                : Stream.of("src/test/resources/hdf5/sweep.zip", "src/test/resources/hdf5/sweep-hdf5-2.zip");
    }

    @ParameterizedTest
    @MethodSource("sweeps")
    void everyDatasetIsReadAsByH5pyOrIsCalledUnsupported(String zip) throws IOException {
        int read = 0;
        int refused = 0;
        try (FileSystem sweep = FileSystems.newFileSystem(Path.of(zip))) {
            for (int number = 0; Files.exists(sweep.getPath(number + ".h5")); number++) {
                try (ArrayFile found = ArrayFile.open(unpack(sweep, number + ".h5"));
                        ArrayFile expected = ArrayFile.open(unpack(sweep, number + ".npz"))) {
                    for (String name : expected.names()) {
                        StoredArray array = found.get(name);
                        assertThat(array.shape())
                                .as("%s", array)
                                .isEqualTo(expected.get(name).shape());
                        assertThat(array.complexes())
                                .as("%s", array)
                                .isEqualTo(expected.get(name).complexes());
                        read++;
                    }
                    for (String name : found.names().stream()
                            .filter(name -> name.startsWith("refused"))
                            .toList()) {
                        assertThatIllegalArgumentException()
                                .isThrownBy(() -> found.get(name).complexes())
                                .withMessageContaining("unsupported")
                                .withMessageNotContaining("damaged");
                        refused++;
                    }
                }
            }
        }
        assertThat(read).isGreaterThan(200);
        assertThat(refused).isEqualTo(10);
    }

    @Test
    void aUserBlockThatWasPutInLaterMovesEveryAddress() throws IOException {
        Path original = Path.of("src/test/resources/captures/chunked.h5");
        Path moved = Files.write(folder.resolve("moved.h5"), new byte[4096]);
        Files.write(moved, Files.readAllBytes(original), StandardOpenOption.APPEND);
        try (ArrayFile found = ArrayFile.open(moved);
                ArrayFile expected = ArrayFile.open(original)) {
            assertThat(found.get("H").complexes()).isEqualTo(expected.get("H").complexes());
        }
    }

    @Test
    void aFlippedBitUnderFletcher32IsFound() throws IOException {
        byte[] bytes = Files.readAllBytes(Path.of("src/test/resources/hdf5/checksum.h5"));
        bytes[new String(bytes, StandardCharsets.ISO_8859_1).indexOf("payload")] ^= 1;
        try (ArrayFile file = ArrayFile.open(Files.write(folder.resolve("flipped.h5"), bytes))) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> file.get("a").reals())
                    .withMessageContaining("checksum");
        }
    }

    private Path unpack(FileSystem sweep, String name) throws IOException {
        return Files.copy(sweep.getPath(name), folder.resolve(name));
    }
}
