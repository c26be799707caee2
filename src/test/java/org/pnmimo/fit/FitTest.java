package org.pnmimo.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import org.junit.jupiter.api.Test;

class FitTest {
    @Test
    void aPhasorIsTheCosineAndSineOverManyTurns() {
        double[] found = new double[2];
        for (double rad : new Random(1).doubles(1000, -500, 500).toArray()) {
            Phasor.set(rad, found, 0);
            assertThat(found).containsExactly(new double[] {Math.cos(rad), Math.sin(rad)}, within(1e-12));
        }
    }

    @Test
    void trustIsTheLeadOverTheNearestRival() {
        for (double llr = 0; llr < 20; llr += 0.173) {
            assertThat(Trust.of(llr)).isCloseTo(1 - 2 / (1 + Math.exp(llr)), within(1e-3));
        }
        assertThat(Trust.least(new double[] {0, 3, -2, 5, 1}, 1, 3)).isEqualTo(2);
    }

    @Test
    void theLimitsAreThoseOfTheTables() {
        assertThat(ChiSquare.limit(2)).isCloseTo(-2 * Math.log(0.001), withinPercentage(3));
        assertThat(ChiSquare.limit(100)).isCloseTo(149.449, withinPercentage(0.1));
    }

    @Test
    void aMaskedZeroIsKnown() {
        double[] pilots = {0, 1, 0, 0, 0, 0};
        boolean[] mask = {false, true, false};
        assertThat(Pilots.isKnown(pilots, null, 0)).isTrue();
        assertThat(Pilots.isKnown(pilots, mask, 1)).isTrue();
        assertThat(Pilots.isKnown(pilots, mask, 2)).isFalse();
    }
}
