package org.pnmimo.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.PhaseNoise;

class PhaseModelTest {
    @ParameterizedTest
    @EnumSource
    void phasesHaveTheLinksCovarianceEvenIfItIsSingular(PhaseModel model) {
        double[][] q = {{4e-3, 2e-3, 0, 2e-3}, {2e-3, 2e-3, 0, 0}, {0, 0, 0, 0}, {2e-3, 0, 0, 2e-3}};
        PhaseSource source = new PhaseSource(model, Link.of(2, 2, Constellation.qam(4), PhaseNoise.covariance(q)));
        RandomStream random = new RandomStream(1, 0, RandomStream.Purpose.PHASES);
        double[][] gains =
                Stream.generate(() -> source.draw(random).clone()).limit(30_000).toArray(double[][]::new);
        for (int entry = 0; entry < 16; entry++) {
            int a = entry / 4;
            int b = entry % 4;
            Moments.of(gains.length, i -> phase(gains[i], a) * phase(gains[i], b))
                    .assertMean(q[a][b]);
        }
    }

    @Test
    void uniformPhasesFillRootThreeDeviationsAndNoMore() {
        double[] gains = PhaseModel.UNIFORM.gains(4, 20_000, 1);
        var degrees = IntStream.range(0, 20_000)
                .mapToDouble(i -> Math.toDegrees(phase(gains, i)))
                .summaryStatistics();
        assertThat(degrees.getMax()).isBetween(0.999 * 4 * Math.sqrt(3), 4 * Math.sqrt(3));
        assertThat(-degrees.getMin()).isBetween(0.999 * 4 * Math.sqrt(3), 4 * Math.sqrt(3));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 5})
    void wienerGainHasPhaseVarianceSOver3AndMagnitudeVarianceSSquaredOver180(double degrees) {
        int count = 200_000;
        double s = 3 * Math.pow(Math.toRadians(degrees), 2);
        double[] gains = PhaseModel.WIENER.gains(degrees, count, 1);
        assertThat(Moments.of(count, i -> phase(gains, i)).variance()).isCloseTo(s / 3, withinPercentage(1.5));
        assertThat(Moments.of(count, i -> Math.hypot(gains[2 * i], gains[2 * i + 1]))
                        .variance())
                .isCloseTo(s * s / 180, withinPercentage(3.5));
    }

    @Test
    void phasorAgreesWithStrictMathOnBothSidesOfItsSwitch() {
        for (int i = -20_000; i <= 20_000; i++) {
            double x = i * 1e-4;
            assertThat(Phasor.cos(x)).isCloseTo(StrictMath.cos(x), within(2.3e-16));
            assertThat(Phasor.sin(x)).isCloseTo(StrictMath.sin(x), within(2.3e-16));
        }
    }

    private static double phase(double[] gains, int index) {
        return Math.atan2(gains[2 * index + 1], gains[2 * index]);
    }
}
