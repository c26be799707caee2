package org.pnmimo.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.PhaseNoise;

class ChannelTest {
    @Test
    void rayleighEntriesAreUncorrelatedWithUnitPowerAndExponentialTails() {
        double[] h = draw(Channel.rayleigh(), 2, 3, 20_000, 0);
        for (int a = 0; a < 6; a++) {
            for (int b = 0; b <= a; b++) {
                Moments.assertCorrelation(h, 6, a, b, a == b ? 1 : 0, 0);
            }
        }
        for (double power : new double[] {0.01, 1, 6}) {
            Moments.of(h.length / 2, i -> h[2 * i] * h[2 * i] + h[2 * i + 1] * h[2 * i + 1] > power ? 1 : 0)
                    .assertMean(Math.exp(-power));
        }
    }

    @Test
    void ricianSplitsUnitPowerByItsKFactor() {
        double[] h = draw(Channel.rician(3), 2, 2, 20_000, 0);
        Moments.of(h.length / 2, i -> h[2 * i]).assertMean(Math.sqrt(0.75));
        Moments.of(h.length / 2, i -> h[2 * i + 1]).assertMean(0);
        Moments.assertCorrelation(h, 4, 1, 1, 1, 0);
        Moments.assertCorrelation(h, 4, 0, 3, 0.75, 0);
    }

    @Test
    void kroneckerCorrelationIsTheProductOfBothSides() {
        double[] h = draw(Channel.kronecker(0.8, -0.5), 3, 4, 10_000, 0);
        for (int a = 0; a < 12; a++) {
            for (int b = 0; b <= a; b++) {
                double expected = Math.pow(0.8, Math.abs(a % 3 - b % 3)) * Math.pow(-0.5, Math.abs(a / 3 - b / 3));
                Moments.assertCorrelation(h, 12, a, b, expected, 0);
            }
        }
    }

    @Test
    void lineOfSightColumnsOverlapByTheCosineOfThePathLag() {
        for (double spacing : new double[] {0, 0.33, 0.7, 1}) {
            double[] h = draw(Channel.lineOfSight(spacing), 4, 4, 1, 0);
            for (int a = 0; a < 4; a++) {
                for (int b = 0; b < 4; b++) {
                    double gram = 0;
                    for (int row = 0; row < 32; row += 8) {
                        gram += h[row + 2 * a] * h[row + 2 * b] + h[row + 2 * a + 1] * h[row + 2 * b + 1];
                    }
                    double expected = a == b ? 2 : a % 2 == b % 2 ? 2 * Math.cos(Math.PI / 2 * spacing * spacing) : 0;
                    assertThat(gram).isCloseTo(expected, within(1e-14));
                }
            }
        }
    }

    @Test
    void givenMatricesAreUsedInTurnAcrossBlocks() {
        Channel three = Channel.of(1, 1, new double[] {1, -1, 2, -2, 3, -3});
        assertThat(draw(three, 1, 1, 4, 0)).containsExactly(1, -1, 2, -2, 3, -3, 1, -1);
        assertThat(draw(three, 1, 1, 4, 1)).containsExactly(2, -2, 3, -3, 1, -1, 2, -2);
    }

    @Test
    void impossibleChannelsAreRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> draw(Channel.lineOfSight(1), 2, 4, 1, 0))
                .withMessageContaining("asked for 2 and 4");
        assertThatIllegalArgumentException().isThrownBy(() -> Channel.rician(-1));
        assertThatIllegalArgumentException().isThrownBy(() -> Channel.kronecker(0, 1.1));
        assertThatIllegalArgumentException().isThrownBy(() -> Channel.lineOfSight(Double.NaN));
        assertThatIllegalArgumentException().isThrownBy(() -> Channel.of(2, 2, new double[6]));
        assertThatIllegalArgumentException().isThrownBy(() -> Channel.of(1, 1, new double[] {1, Double.NaN}));
    }

    private static double[] draw(Channel channel, int streams, int antennas, int count, long block) {
        Link link = Link.of(streams, antennas, Constellation.qam(4), PhaseNoise.none());
        return Trials.allocate(Scenario.of(link).withChannel(channel), count)
                .draw(1, block)
                .channels();
    }
}
