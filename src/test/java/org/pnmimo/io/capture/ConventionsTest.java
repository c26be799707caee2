package org.pnmimo.io.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.pnmimo.io.capture.Captures.NO_FLAGS;
import static org.pnmimo.io.capture.Captures.counting;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pnmimo.io.ArraySource;
import org.pnmimo.io.NumpyArrays;
import org.pnmimo.io.layout.LayoutFlags;
import org.pnmimo.model.Constellation;

/** Sionna's tensors, and complex numbers that were saved as two real ones. */
class ConventionsTest {
    private static final double[] USED = {1, 2, 4};
    /** Two streams of two symbols and three subcarriers, each with pilots at two places of its own. */
    private static final double[] MASK = {1, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 1};

    private final Captures captures = new Captures();

    @TempDir
    Path folder;

    private static NumpyArrays sionna(int receivers) {
        return new NumpyArrays()
                .complex("y", counting(2, receivers, 1, 2, 6), 2, receivers, 1, 2, 6)
                .complex("h_hat", counting(2, receivers, 1, 2, 1, 2, 3), 2, receivers, 1, 2, 1, 2, 3)
                .real("effective_subcarrier_ind", USED, 3)
                .real("pilot_mask", MASK, 2, 1, 2, 3)
                .complex("pilots", counting(2, 1, 2), 2, 1, 2)
                .complex("x", counting(2, 2, 1, 4), 2, 2, 1, 4);
    }

    private StoredCapture open(NumpyArrays arrays) throws IOException {
        return captures.open(arrays.save(folder.resolve("capture.npz")), NO_FLAGS);
    }

    private static double[] realParts(double[] complexes) {
        return IntStream.range(0, complexes.length / 2)
                .mapToDouble(at -> complexes[2 * at])
                .toArray();
    }

    @ParameterizedTest
    @ValueSource(strings = {"nothing", "h_hat"})
    void sionnasGuardCarriersGoAndItsPackedSymbolsFindTheirPlaces(String missing) throws IOException {
        try (StoredCapture capture = open(sionna(1).without(missing))) {
            assertThat(capture.grid().shape()).containsExactly(2, 2, 3);
            assertThat(capture.bins(3).orElseThrow()).containsExactly(-2, -1, 1);
            Chunk chunk = Captures.whole(capture);
            assertThat(realParts(chunk.received())).containsExactly(2, 3, 5, 8, 9, 11, 14, 15, 17, 20, 21, 23);
            assertThat(realParts(chunk.sent()))
                    .containsExactly(0, 5, 1, 0, 0, 6, 2, 7, 3, 8, 4, 0, 0, 13, 9, 0, 0, 14, 10, 15, 11, 16, 12, 0);
            assertThat(realParts(chunk.pilots()))
                    .containsExactly(1, 0, 0, 3, 2, 0, 0, 0, 0, 0, 0, 4, 1, 0, 0, 3, 2, 0, 0, 0, 0, 0, 0, 4);
            assertThat(captures.warnings).isEmpty();
        }
    }

    @Test
    void anXOverTheWholeFftLosesItsGuardCarriersToo() throws IOException {
        try (StoredCapture capture = open(sionna(1).complex("x", counting(2, 2, 1, 2, 6), 2, 2, 1, 2, 6))) {
            assertThat(realParts(Captures.whole(capture).sent())).startsWith(2, 14, 3, 15, 5, 17, 8, 20);
        }
    }

    @Test
    void anHOverTheWholeFftKeepsAllSubcarriersInTheOutputs() throws IOException {
        NumpyArrays arrays = sionna(1).without("x").complex("h_hat", counting(2, 2, 2, 6), 2, 1, 1, 2, 1, 2, 6);
        try (StoredCapture capture = open(arrays)) {
            assertThat(capture.grid().shape()).containsExactly(2, 2, 6);
        }
    }

    @Test
    void dataSymbolsWithoutAMaskAreLeftAsideWithAWarning() throws IOException {
        try (StoredCapture capture = open(sionna(1).without("pilot_mask"))) {
            assertThat(capture.hasSent()).isFalse();
            assertThat(captures.warnings).singleElement().asString().contains("pilot_mask");
        }
    }

    @Test
    void usedSubcarriersThatAreMissingOrWrongAreRefusedByName() {
        for (NumpyArrays arrays : new NumpyArrays[] {
            sionna(1).without("effective_subcarrier_ind"),
            sionna(1).real("effective_subcarrier_ind", new double[] {1, 2, 6}, 3),
            sionna(1).real("effective_subcarrier_ind", new double[] {1, 4, 2}, 3),
            sionna(1).real("effective_subcarrier_ind", new double[] {1, 2}, 2)
        }) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> open(arrays))
                    .withMessageContaining("effective_subcarrier_ind");
        }
    }

    @Test
    void aDownlinkWarnsOfTheOtherUsersStreams() throws IOException {
        open(sionna(2)).close();
        assertThat(captures.warnings).singleElement().asString().contains("other users' streams");
    }

    @Test
    void aNegativeChannelErrorIsCalledNegative() throws IOException {
        try (StoredCapture capture = open(sionna(1).real("err_var", new double[] {0.1, -20, 0.1}, 3))) {
            Captures.whole(capture);
            assertThat(captures.warnings).singleElement().asString().contains("err_var", "negative", "-20");
        }
    }

    @Test
    void aLastAxisOfTwoHoldsThePartsUnlessTheConstellationOrTheAxesSayOtherwise() throws IOException {
        Path file = new NumpyArrays()
                .real("H", counting(5, 2, 1), 5, 2, 1, 2)
                .real("y", counting(5, 2), 5, 2, 2)
                .real("x", counting(5, 1), 5, 1, 2)
                .save(folder.resolve("parts.npz"));
        try (StoredCapture capture = captures.open(file, NO_FLAGS)) {
            Chunk chunk = Captures.whole(capture);
            assertThat(chunk.channels).isEqualTo(counting(5, 2, 1));
            assertThat(chunk.received()).isEqualTo(counting(5, 2));
            assertThat(chunk.sent()).isEqualTo(counting(5, 1));
        }
        Path real = new NumpyArrays()
                .real("H", counting(5, 2), 5, 2, 2)
                .real("y", counting(5), 5, 2)
                .save(folder.resolve("real.npz"));
        try (StoredCapture bpsk = captures.open(real, NO_FLAGS, Constellation.psk(2));
                StoredCapture named = captures.open(real, new LayoutFlags(null, null, null, "nrt,nr"));
                StoredCapture qam = captures.open(real, NO_FLAGS)) {
            assertThat(bpsk.receiveAntennas()).isEqualTo(2);
            assertThat(named.receiveAntennas()).isEqualTo(2);
            assertThat(qam.vectors() * qam.receiveAntennas()).isEqualTo(5);
        }
    }

    @Test
    void partsInFortranOrderLieInTwoPlanes() throws IOException {
        byte[] header = NumpyArrays.header("<f4", true, 3, 2, 2);
        ByteBuffer y = ByteBuffer.allocate(header.length + 48).order(ByteOrder.LITTLE_ENDIAN);
        y.put(header).asFloatBuffer().put(new float[] {1, 3, 5, 2, 4, 6, -1, -3, -5, -2, -4, -6});
        CaptureFiles files = new CaptureFiles(
                null,
                ArraySource.of(Files.write(folder.resolve("H.npy"), NumpyArrays.npy("<f8", counting(2), 2, 1, 2))),
                ArraySource.of(Files.write(folder.resolve("y.npy"), y.array())),
                null,
                null,
                null,
                null);
        try (StoredCapture capture = StoredCapture.open(files, NO_FLAGS, Constellation.qam(4), captures)) {
            assertThat(Captures.whole(capture).received()).isEqualTo(counting(3, 2));
        }
    }
}
