package org.pnmimo.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.pnmimo.testing.Capture;

class LinkTest {
    private static final Constellation QPSK = Constellation.qam(4);

    @Test
    void sharedOscillatorsGiveARootOfRankTwo() {
        assertThat(Link.of(4, 8, QPSK, PhaseNoise.degrees(3, 1, Oscillators.COMMON))
                        .phaseRootRad())
                .hasDimensions(12, 2);
    }

    @Test
    void aSingularCovarianceSavedInSinglePrecisionIsAcceptedAndFactored() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 300; trial++) {
            double[][] q =
                    Link.of(4, 6, QPSK, Capture.randomPhaseNoise(random, 4, 6)).phaseCovarianceRad2();
            for (int i = 0; i < 100; i++) {
                q[i / 10][i % 10] = (float) q[i / 10][i % 10];
            }
            double[][] root = Link.of(4, 6, QPSK, PhaseNoise.covariance(q)).phaseRootRad();
            for (int i = 0; i < 100; i++) {
                double product = 0;
                for (int c = 0; c < root[0].length; c++) {
                    product += root[i / 10][c] * root[i % 10][c];
                }
                assertThat(product).isCloseTo(q[i / 10][i % 10], within(1e-7));
            }
        }
    }

    @Test
    void badCovariancesAreRefusedWithWhatWasFound() {
        assertRefused(() -> PhaseNoise.covariance(new double[][] {{1, 0.5}, {0.2, 1}}), "symmetric", "0.5", "0.2");
        assertRefused(() -> PhaseNoise.covariance(new double[][] {{1, 2}, {2, 1}}), "semi-definite");
        assertRefused(() -> PhaseNoise.covariance(new double[][] {{0, 1e-4}, {1e-4, 0}}), "semi-definite");
        assertRefused(() -> PhaseNoise.covariance(new double[][] {{1, 0}, {0, -0.01}}), "semi-definite");
        assertRefused(() -> PhaseNoise.covariance(new double[][] {{Double.NaN}}), "finite", "NaN");
        assertRefused(() -> Link.of(2, 2, QPSK, PhaseNoise.covariance(new double[3][3])), "(4, 4)", "(3, 3)");
        assertRefused(() -> PhaseNoise.independentDegrees(-1, 0), "transmit", "-1");
        assertRefused(() -> NoiseCovariance.of(new double[] {1, 0, 0, 1, 0, 1, 1, 0}), "Hermitian");
        assertRefused(() -> NoiseCovariance.of(new double[] {1, 0, 1, 0, 1, 0, 1, 0}), "positive definite");
    }

    @Test
    void badShapesAreRefusedWithWhatWasFound() {
        assertRefused(() -> Link.of(65, 2, QPSK, PhaseNoise.none()), "64", "65");
        assertRefused(() -> Link.of(2, 257, QPSK, PhaseNoise.none()), "256", "257");
        Link link = Link.of(2, 3, QPSK, PhaseNoise.none());
        assertRefused(() -> Observations.of(link, new double[12], new double[7]), "(N, 3)", "7");
        assertRefused(() -> Observations.of(link, new double[24], new double[18]), "(3, 2)", "24");
        assertRefused(() -> Observations.of(link, new double[12], new double[6]).snrDb(new double[2]), "1 values", "2");
    }

    private static void assertRefused(ThrowingCallable call, String... words) {
        assertThatIllegalArgumentException().isThrownBy(call).withMessageContainingAll(words);
    }
}
