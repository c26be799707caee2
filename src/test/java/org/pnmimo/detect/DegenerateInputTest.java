package org.pnmimo.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.Oscillators;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.model.Status;
import org.pnmimo.testing.BruteForce;
import org.pnmimo.testing.Capture;
import org.pnmimo.testing.Outcome;
import org.pnmimo.testing.TestedBackends;

class DegenerateInputTest {
    private static final int VECTORS = 5;

    enum Defect {
        NONE,
        ZERO_COLUMN,
        REPEATED_COLUMN,
        RANK_ONE,
        ZERO_ROW,
        ALL_ZERO,
        WEAK_COLUMN;

        double[] applyTo(double[] h, Link link) {
            int row = 2 * link.streams();
            for (int i = 0; i < h.length; i++) {
                int stream = i % row / 2;
                h[i] = switch (this) {
                    case NONE -> h[i];
                    case ZERO_COLUMN -> stream == 1 ? 0 : h[i];
                    case REPEATED_COLUMN -> stream == 1 ? h[i - 2] : h[i];
                    case RANK_ONE -> stream > 0 ? 0.61 * h[i - 2] : h[i];
                    case ZERO_ROW -> i / row % link.receiveAntennas() == 0 ? 0 : h[i];
                    case ALL_ZERO -> 0;
                    case WEAK_COLUMN -> stream == 0 ? 1e-5 * h[i] : h[i];
                };
            }
            return h;
        }
    }

    static Stream<Arguments> defectsAndSnrs() {
        return Stream.of(Defect.values())
                .flatMap(defect -> Stream.of(-20, 25, 70, 120).map(snrDb -> Arguments.of(defect, snrDb)));
    }

    @ParameterizedTest
    @MethodSource("defectsAndSnrs")
    void exactDetectorsReachTheMaximumAndTheOthersAnswer(Defect defect, int snrDb) {
        List<Link> links = List.of(
                Capture.link(2, 2, 16, 3, 3),
                Capture.link(3, 2, 4, 4, 0),
                Capture.link(2, 5, 16, 0, 0),
                Link.of(3, 3, Constellation.qam(4), PhaseNoise.degrees(3, 3, Oscillators.COMMON)));
        for (Link link : links) {
            double[] channels = defect.applyTo(Capture.rayleighChannels(link, VECTORS, 1), link);
            Capture capture = new Capture(link, snrDb, channels, VECTORS, 2);
            List<Outcome> onScalar = answers(capture, Backend.SCALAR);
            for (Backend backend : TestedBackends.all()) {
                assertMaximal(capture, backend);
                List<Outcome> outcomes = backend == Backend.SCALAR ? onScalar : answers(capture, backend);
                for (int i = 0; backend != Backend.LAPACK && i < outcomes.size(); i++) {
                    assertThat(outcomes.get(i).symbols())
                            .isEqualTo(onScalar.get(i).symbols());
                    assertThat(outcomes.get(i).scores())
                            .isEqualTo(onScalar.get(i).scores());
                    assertThat(outcomes.get(i).llrs()).isEqualTo(onScalar.get(i).llrs());
                }
            }
        }
    }

    private static List<Outcome> answers(Capture capture, Backend backend) {
        List<Outcome> outcomes = Variants.on(backend, capture.link).stream()
                .map(builder -> Outcome.of(builder.backend(backend).soft(true), capture.observations()))
                .toList();
        for (Outcome outcome : outcomes) {
            assertThat(outcome.statuses()).containsOnly(Status.OK);
            assertThat(Arrays.stream(outcome.scores())).allMatch(Double::isFinite);
            assertThat(Arrays.stream(outcome.llrs())).allMatch(llr -> Math.abs(llr) <= Detector.DEFAULT_LLR_CLIP);
        }
        return outcomes;
    }

    /** Ties abound, so the objectives are compared. At 120 dB the judge's own W keeps only six digits. */
    private static void assertMaximal(Capture capture, Backend backend) {
        Outcome aml = Outcome.of(Detector.aml(capture.link).backend(backend), capture.observations());
        Outcome naive = Outcome.of(Detector.naiveMl(capture.link).backend(backend), capture.observations());
        double tolerance = 1e-9 + 1e-16 * Math.pow(10, capture.snrDb / 10);
        for (int v = 0; v < VECTORS; v++) {
            BruteForce judge = new BruteForce(capture, v);
            double best = judge.approximate(judge.argmax(judge::approximate));
            assertThat(judge.approximate(aml.symbols(v))).isCloseTo(best, within(tolerance * (1 - best)));
            assertThat(aml.scores()[v]).isCloseTo(best, within(10 * tolerance * (1 - best)));
            double nearest = judge.naive(judge.argmax(judge::naive));
            assertThat(judge.naive(naive.symbols(v))).isCloseTo(nearest, within(tolerance * (1 - nearest)));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-6, 1e6, 1e-30, 1e30})
    void scalingWithTheSnrToMatchChangesNothing(double scale) {
        Link link = Capture.link(4, 4, 64, 3, 2);
        Capture capture = Capture.rayleigh(link, 30, 100, 3);
        Observations scaled = Observations.of(link, times(capture.channels, scale), times(capture.received, scale))
                .snrDb(30 - 20 * Math.log10(scale));
        for (Detector.Builder builder : Variants.all(link)) {
            Outcome expected = Outcome.of(builder, capture.observations());
            Outcome found = Outcome.of(builder, scaled);
            assertThat(found.symbols()).isEqualTo(expected.symbols());
            assertThat(found.scores()).containsExactly(expected.scores(), within(1e-7));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, 1e200, 1e45})
    void aBadVectorIsInvalidAndAffectsNoOther(double bad) {
        Link link = Capture.link(3, 4, 16, 3, 2);
        Capture clean = Capture.rayleigh(link, 20, 20, 4);
        Capture spoilt = Capture.rayleigh(link, 20, 20, 4);
        double[] snrDb = new double[20];
        Arrays.fill(snrDb, 20);
        spoilt.channels[spoilt.entry(2, 1, 1)] = bad;
        spoilt.received[8 * 9 + 3] = bad;
        snrDb[17] = bad;
        for (Backend backend : TestedBackends.all()) {
            for (Detector.Builder builder : Variants.on(backend, link)) {
                Outcome expected = Outcome.of(builder.backend(backend), clean.observations());
                Outcome found = Outcome.of(builder, spoilt.observations().snrDb(snrDb));
                for (int v = 0; v < 20; v++) {
                    boolean invalid = v == 2 || v == 9 || v == 17;
                    assertThat(found.statuses()[v]).isEqualTo(invalid ? Status.INVALID : Status.OK);
                    assertThat(found.symbols(v)).isEqualTo(invalid ? new int[] {-1, -1, -1} : expected.symbols(v));
                    assertThat(found.scores()[v]).isEqualTo(invalid ? Double.NEGATIVE_INFINITY : expected.scores()[v]);
                }
            }
        }
    }

    @Test
    void unusedStreamsDoNotMultiplyTheSearch() {
        Link link = Capture.link(6, 12, 256, 1, 1);
        double[] channels = Capture.rayleighChannels(link, 10, 5);
        for (int i = 0; i < channels.length; i++) {
            channels[i] = i % 12 < 4 ? channels[i] : 0;
        }
        Capture capture = new Capture(link, 40, channels, 10, 6);
        for (Detector.Builder builder : Variants.inBothPrecisions(link)) {
            Outcome outcome = Outcome.of(builder.maxNodes(100_000), capture.observations());
            assertThat(outcome.statuses()).containsOnly(Status.OK);
            for (int v = 0; v < 10; v++) {
                assertThat(outcome.symbols(v)).startsWith(capture.sent[6 * v], capture.sent[6 * v + 1]);
            }
        }
    }

    @Test
    void anEmptyBatchGivesNoDecisions() {
        Link link = Capture.link(2, 2, 16, 1, 1);
        Observations empty = Observations.of(link, new double[0], new double[0]).snrDb(20);
        for (Detector.Builder builder : Variants.inBothPrecisions(link)) {
            assertThat(Outcome.of(builder, empty).symbols()).isEmpty();
        }
    }

    @Test
    void theLargestLinkIsDetected() {
        Link link = Capture.link(64, 256, 4096, 0.05, 0.05);
        Capture capture = Capture.rayleigh(link, 45, 2, 7);
        for (String name : List.of("lmmse", "siw", "near-ml")) {
            for (Backend backend : List.of(Backend.SCALAR, Backend.AUTO)) {
                Detector.Builder builder = Detector.named(name, link).backend(backend);
                assertThat(Outcome.of(builder, capture.observations()).symbols())
                        .isEqualTo(capture.sent);
            }
        }
    }

    private static double[] times(double[] values, double scale) {
        return Arrays.stream(values).map(value -> value * scale).toArray();
    }
}
