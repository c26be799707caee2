package org.pnmimo.io.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pnmimo.sim.Counts;

class CheckpointTest {
    private static final Map<String, Object> SETTINGS = Map.of("seed", Long.MAX_VALUE);
    private static final List<Counts> COUNTS =
            List.of(new Counts(5_000_000_000L, 3, 4, 5, 1, 2, new BigDecimal(1e-9 / 3)));

    private Path file;

    @BeforeEach
    void save(@TempDir Path folder) throws IOException {
        file = folder.resolve("run.ckpt");
        try (Checkpoint checkpoint = Checkpoint.open(file, SETTINGS)) {
            assertThat(checkpoint.load()).isEmpty();
            checkpoint.save(COUNTS);
        }
    }

    @Test
    void countsComeBackExactly() throws IOException {
        assertThat(load(SETTINGS)).isEqualTo(COUNTS);
    }

    @Test
    void everyTruncationAndEveryFlippedBitIsRefused() throws IOException {
        byte[] whole = Files.readAllBytes(file);
        for (int at = 0; at < whole.length - 1; at++) {
            Files.write(file, Arrays.copyOf(whole, at));
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> load(SETTINGS))
                    .withMessageContaining("damaged");
            byte[] flipped = whole.clone();
            flipped[at] = (byte) (flipped[at] ^ (1 << (at % 8)));
            Files.write(file, flipped);
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> load(SETTINGS))
                    .withMessageContaining("run.ckpt");
            assertThat(file).hasBinaryContent(flipped);
        }
    }

    @Test
    void otherSettingsAreRefusedByName() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> load(Map.of("seed", Long.MAX_VALUE - 1)))
                .withMessageContaining("seed is 9223372036854775807 there, and 9223372036854775806 here");
        assertThatIllegalArgumentException().isThrownBy(() -> load(Map.of())).withMessageContaining("not set here");
    }

    @Test
    void anEarlierRevisionCarriesOnAndIsRememberedWhereItsDetectorHasChanged() throws IOException {
        assertThat(revisionsAfterResuming(1, Map.of("detectors", List.of("siw", "lmmse"))))
                .isEmpty();
        assertThat(revisionsAfterResuming(1, Map.of("detectors", List.of("siw", "fan"))))
                .containsExactly(1, 2);
        assertThat(revisionsAfterResuming(1, Map.of("detectors", List.of("siw"), "frame", 100)))
                .containsExactly(1, 2);
        assertThat(revisionsAfterResuming(2, Map.of("detectors", List.of("fan"))))
                .isEmpty();
        assertThat(revisionsAfterResuming(3, SETTINGS)).containsExactly(2, 3);
    }

    /** Resumes twice, so that what the first resumption saved counts too. */
    private List<Integer> revisionsAfterResuming(int revision, Map<String, Object> settings) throws IOException {
        try (Checkpoint checkpoint = Checkpoint.open(file, settings)) {
            checkpoint.save(COUNTS);
        }
        JsonObject root = Json.GSON.fromJson(Files.readString(file), JsonObject.class);
        root.remove("sha256");
        root.addProperty("revision", revision);
        root.addProperty("sha256", Sha256.of(root.toString()));
        Files.writeString(file, root.toString());
        try (Checkpoint checkpoint = Checkpoint.open(file, settings)) {
            assertThat(checkpoint.load()).contains(COUNTS);
            checkpoint.save(COUNTS);
        }
        try (Checkpoint checkpoint = Checkpoint.open(file, settings)) {
            assertThat(checkpoint.load()).contains(COUNTS);
            return checkpoint.spannedRevisions();
        }
    }

    @Test
    void twoRunsCannotShareOne() throws IOException {
        try (Checkpoint first = Checkpoint.open(file, SETTINGS)) {
            first.save(COUNTS);
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> load(SETTINGS))
                    .withMessageContaining("in use");
        }
    }

    @Test
    void aLinkToACheckpointThatDoesNotExistYetStaysALinkAndSharesItsLock() throws IOException {
        Files.delete(file);
        Path link = Files.createSymbolicLink(file.resolveSibling("link"), file.getFileName());
        try (Checkpoint checkpoint = Checkpoint.open(link, SETTINGS)) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> load(SETTINGS))
                    .withMessageContaining("in use");
            checkpoint.save(COUNTS);
        }
        assertThat(link).isSymbolicLink();
        assertThat(load(SETTINGS)).isEqualTo(COUNTS);
    }

    @Test
    void jsonThatWouldFillTheHeapIsRefusedWithTheLimit() throws IOException {
        Files.writeString(file, "[" + "{},".repeat(500_000) + "0]");
        assertThatIllegalArgumentException().isThrownBy(() -> load(SETTINGS)).withMessageContaining("at most 800000");
        Files.write(file, new byte[17 << 20]);
        assertThatIllegalArgumentException().isThrownBy(() -> load(SETTINGS)).withMessageContaining("at most 16 MB");
    }

    private List<Counts> load(Map<String, Object> settings) throws IOException {
        try (Checkpoint checkpoint = Checkpoint.open(file, settings)) {
            return checkpoint.load().orElseThrow();
        }
    }
}
