package org.pnmimo.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.lang.foreign.Arena;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.Status;
import org.pnmimo.testing.Capture;
import org.pnmimo.testing.Outcome;

/** The batch API's contract. */
class DetectorTest {
    private static final Link LINK = Capture.link(4, 4, 64, 3, 1);
    private static final Capture CAPTURE = Capture.rayleigh(LINK, 30, 70, 1);

    @ParameterizedTest
    @ValueSource(ints = {2, 14, 70})
    void aSharedChannelGivesWhatItsCopiesGive(int run) {
        Capture shared = new Capture(LINK, 30, Capture.rayleighChannels(LINK, 70 / run, 2), 70, 3);
        shared.received[8 * 15] = Double.NaN;
        double[] copies = new double[70 * 32];
        Arrays.setAll(copies, i -> shared.channels[shared.entry(i / 32, 0, 0) + i % 32]);
        double[] snrDb = IntStream.range(0, 70)
                .mapToDouble(v -> v < 40 ? 30 : 10 + v % 3)
                .toArray();
        for (Detector.Builder builder : Variants.all(LINK)) {
            assertSame(
                    Outcome.of(builder, shared.observations().snrDb(snrDb)),
                    Outcome.of(
                            builder,
                            Observations.of(LINK, copies, shared.received).snrDb(snrDb)));
        }
    }

    @Test
    void aVectorAloneGivesWhatItGivesInABatch() {
        for (Detector.Builder builder : Variants.all(LINK)) {
            Detector detector = builder.build();
            Outcome batch = Outcome.of(detector, CAPTURE.observations());
            for (int count : new int[] {1, 3, 1, 11}) {
                Outcome part = Outcome.of(detector, CAPTURE.observations().count(count));
                assertThat(part.scores()).isEqualTo(Arrays.copyOf(batch.scores(), count));
            }
        }
    }

    @Test
    void floatsAndSegmentsGiveWhatDoublesGive() {
        float[] h = floats(CAPTURE.channels);
        float[] y = floats(CAPTURE.received);
        double[] wideH = IntStream.range(0, h.length).mapToDouble(i -> h[i]).toArray();
        double[] wideY = IntStream.range(0, y.length).mapToDouble(i -> y[i]).toArray();
        Detector detector = Detector.siw(LINK).build();
        Outcome expected =
                Outcome.of(detector, Observations.of(LINK, wideH, wideY).snrDb(30));
        try (Arena arena = Arena.ofConfined()) {
            ValueLayout.OfFloat single = ValueLayout.JAVA_FLOAT;
            ValueLayout.OfDouble wide = ValueLayout.JAVA_DOUBLE;
            for (Observations other : new Observations[] {
                Observations.of(LINK, h, y),
                Observations.of(LINK, arena.allocateFrom(single, h), arena.allocateFrom(single, y), single),
                Observations.of(LINK, arena.allocateFrom(wide, wideH), arena.allocateFrom(wide, wideY), wide)
            }) {
                assertSame(Outcome.of(detector, other.snrDb(30)), expected);
            }
        }
    }

    @Test
    void theCeilingReplacesOnlyHigherSnrs() {
        Detector.Builder capped = Detector.siw(LINK).snrCeilingDb(25);
        for (double snrDb : new double[] {20, 60}) {
            assertSame(
                    Outcome.of(capped, CAPTURE.observations().snrDb(snrDb)),
                    Outcome.of(Detector.siw(LINK), CAPTURE.observations().snrDb(Math.min(snrDb, 25))));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"naive-ml", "siw", "aml", "near-ml"})
    void aSearchThatDiffersUnderABudgetSaysSo(String name) {
        Capture capture = Capture.rayleigh(LINK, 25, 400, 4);
        Outcome free = Outcome.of(Detector.named(name, LINK), capture.observations());
        Outcome tight = Outcome.of(
                Detector.named(name, LINK).maxNodes(name.equals("naive-ml") || name.equals("siw") ? 12 : 80),
                capture.observations());
        assertThat(free.statuses()).containsOnly(Status.OK);
        assertThat(tight.statuses()).containsOnly(Status.OK, Status.BUDGET);
        assertThat(tight.symbols()).doesNotContain(-1);
        for (int v = 0; v < capture.count; v++) {
            if (tight.statuses()[v] == Status.OK) {
                assertThat(tight.symbols(v)).isEqualTo(free.symbols(v));
            }
        }
    }

    @Test
    void aStartThatIsPlainlyNearestCostsNoNodes() {
        Capture clean = Capture.rayleigh(Capture.link(4, 4, 64, 0, 0), 80, 70, 6);
        Outcome outcome = Outcome.of(Detector.siw(clean.link).maxNodes(1), clean.observations());
        assertThat(outcome.statuses()).containsOnly(Status.OK);
        assertThat(outcome.symbols()).isEqualTo(clean.sent);
    }

    @Test
    void aHopelessSearchEndsAtItsBudget() {
        Capture capture = Capture.rayleigh(Capture.link(16, 2, 256, 1, 1), 60, 3, 5);
        for (String name : new String[] {"siw", "aml"}) {
            Detector.Builder builder =
                    Detector.named(name, capture.link).backend(Backend.SCALAR).maxNodes(5000);
            assertThat(Outcome.of(builder, capture.observations()).statuses())
                    .contains(Status.BUDGET)
                    .doesNotContain(Status.INVALID);
        }
    }

    @Test
    void warmingUpChangesNoDecision() {
        for (Backend backend : List.of(Backend.SCALAR, Backend.AUTO)) {
            Detector detector = Detector.siw(LINK).backend(backend).build();
            Outcome before = Outcome.of(detector, CAPTURE.observations());
            assertThat(detector.warmUp()).isPositive();
            assertSame(Outcome.of(detector, CAPTURE.observations()), before);
        }
    }

    @Test
    void misuseIsRefusedWithItsCause() {
        Detector detector = Detector.siw(LINK).build();
        Link other = Capture.link(2, 4, 64, 3, 1);
        Decisions decisions = Decisions.allocate(LINK, 70);
        assertThatIllegalArgumentException()
                .isThrownBy(
                        () -> detector.detect(Capture.rayleigh(other, 30, 2, 1).observations(), decisions))
                .withMessageContainingAll("4 streams", "found 2 streams");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> detector.detect(CAPTURE.observations(), Decisions.allocate(LINK, 69)))
                .withMessageContainingAll("69", "70");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> detector.detect(CAPTURE.observations().priors(new double[70 * 24]), decisions))
                .withMessageContaining("soft output");
        assertThatIllegalStateException()
                .isThrownBy(() -> detector.detect(Observations.of(LINK, CAPTURE.channels, CAPTURE.received), decisions))
                .withMessageContaining("SNR");
        assertThat(decisions.count()).isZero();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Detector.siw(Capture.link(2, 2, 32, 1, 1))
                        .search(Search.LLL)
                        .build())
                .withMessageContainingAll("square QAM", "32-QAM");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Detector.named("ml", LINK))
                .withMessageContaining("near-ml");
    }

    private static void assertSame(Outcome found, Outcome expected) {
        assertThat(found.symbols()).isEqualTo(expected.symbols());
        assertThat(found.scores()).isEqualTo(expected.scores());
    }

    private static float[] floats(double[] values) {
        float[] narrow = new float[values.length];
        for (int i = 0; i < values.length; i++) {
            narrow[i] = (float) values[i];
        }
        return narrow;
    }
}
