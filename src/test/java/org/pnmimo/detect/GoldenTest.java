package org.pnmimo.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Link;
import org.pnmimo.model.Precision;
import org.pnmimo.model.Status;
import org.pnmimo.testing.GoldenCase;
import org.pnmimo.testing.Outcome;

class GoldenTest {
    private static final String CASES = "org.pnmimo.testing.GoldenCase#onEveryBackend";

    @ParameterizedTest
    @MethodSource(CASES)
    void everyDetectorGivesTheOraclesDecisions(GoldenCase golden, Backend backend) {
        assertDecisions(golden, backend, Precision.DOUBLE);
        if (backend != Backend.LAPACK) {
            assertDecisions(golden, backend, Precision.SINGLE);
        }
    }

    private static void assertDecisions(GoldenCase golden, Backend backend, Precision precision) {
        Link link = golden.link();
        Map.of(
                        "lmmse", Detector.lmmse(link),
                        "naive_ml", Detector.naiveMl(link),
                        "selection", Detector.selection(link),
                        "siw", Detector.siw(link),
                        "siw_4", Detector.siw(link).iterations(4),
                        "aml", Detector.aml(link))
                .forEach((answer, builder) -> {
                    Outcome outcome = Outcome.of(builder.backend(backend).precision(precision), golden.observations());
                    assertThat(outcome.statuses()).as(answer).containsOnly(Status.OK);
                    assertThat(outcome.points()).as(answer).containsExactly(golden.complexes(answer), within(1e-12));
                });
    }

    @ParameterizedTest
    @MethodSource(CASES)
    void siwGivesTheOraclesScore(GoldenCase golden, Backend backend) {
        Outcome outcome = Outcome.of(Detector.siw(golden.link()).backend(backend), golden.observations());
        assertThat(outcome.scores()).containsExactly(golden.reals("siw_score"), within(1e-8));
    }

    @ParameterizedTest
    @MethodSource(CASES)
    void amlGivesTheOraclesLlrsAtAnyClip(GoldenCase golden, Backend backend) {
        for (double clip : new double[] {3, Detector.DEFAULT_LLR_CLIP, 1e9}) {
            Detector.Builder builder =
                    Detector.aml(golden.link()).backend(backend).soft(true).llrClip(clip);
            double[] clipped = Arrays.stream(golden.reals("aml_llr"))
                    .map(llr -> Math.clamp(llr, -clip, clip))
                    .toArray();
            assertThat(Outcome.of(builder, golden.observations()).llrs()).containsExactly(clipped, within(1e-6));
        }
    }
}
