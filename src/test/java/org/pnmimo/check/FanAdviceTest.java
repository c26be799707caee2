package org.pnmimo.check;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.PhaseNoise;

class FanAdviceTest {
    private static Link link(int antennas, double degrees) {
        return Link.of(2, antennas, Constellation.qam(256), PhaseNoise.independentDegrees(degrees, degrees));
    }

    /** At 2.7° at each end, a deviation moves the outermost of 16 levels by half a spacing. */
    @Test
    void nearMlIsNamedForTooFewAntennasAndForStrongPhaseNoise() {
        assertThat(FanAdvice.warning("fan", link(1, 0)).orElseThrow()).contains("more streams", "near-ml");
        assertThat(FanAdvice.warning("fan", link(2, 2.8)).orElseThrow()).contains("phase noise", "near-ml");
        assertThat(FanAdvice.warning("fan", link(2, 2.6))).isEmpty();
        assertThat(FanAdvice.warning("near-ml", link(1, 5))).isEmpty();
    }
}
