package org.pnmimo.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.PhaseNoise;

class BoundsTest {
    private static final Scenario UPLINK = Scenario.of(Workload.UPLINK.link());

    @Test
    void amlBoundIsAmlsOwnCountWhenEveryVectorIsANeighbour() {
        Link link = Link.of(1, 2, Constellation.psk(8), PhaseNoise.independentDegrees(12, 5));
        List<Long> errors = errors(Scenario.of(link), 15, "aml-bound", "aml");
        assertThat(errors.get(0)).isPositive().isEqualTo(errors.get(1));
    }

    @Test
    void amlBoundIsJustUnderAmlWhereTheApproximationHolds() {
        for (double snrDb : new double[] {25, 35, 40}) {
            List<Long> errors = errors(UPLINK, snrDb, "aml-bound", "aml");
            assertThat(errors.get(0)).isBetween(errors.get(1) * 9 / 10, errors.get(1));
        }
    }

    /** There f̂ also prefers distant vectors, which no neighbour shows, so the bound is loose. */
    @Test
    void amlBoundShowsTheApproximationFailingAt60Db() {
        List<Long> errors = errors(UPLINK, 60, "aml-bound", "aml", "near-ml");
        assertThat(errors.get(0)).isBetween(3 * errors.get(2), errors.get(1));
    }

    @Test
    void mismatchCostsTheDetectorButNotTheMlBound() {
        List<Long> matched = errors(UPLINK, 35, "ml-bound", "near-ml");
        for (Scenario mismatched : List.of(
                UPLINK.withAssumedPhaseNoise(PhaseNoise.independentDegrees(0.2, 0)),
                UPLINK.withEstimationErrorDb(-22))) {
            List<Long> errors = errors(mismatched, 35, "ml-bound", "near-ml");
            assertThat(errors.get(0)).isEqualTo(matched.get(0));
            assertThat(errors.get(1)).isGreaterThan(2 * matched.get(1));
        }
    }

    @Test
    void mlBoundIsRefusedWhereItWouldBeNoBound() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> errors(UPLINK.withPhaseModel(PhaseModel.UNIFORM), 35, "ml-bound"))
                .withMessageContaining("Gaussian");
    }

    private static List<Long> errors(Scenario scenario, double snrDb, String... detectors) {
        return Campaign.of(scenario).snrsDb(snrDb).detectors(detectors).trials(4000).build().run().stream()
                .map(result -> result.counts().vectorErrors())
                .toList();
    }
}
