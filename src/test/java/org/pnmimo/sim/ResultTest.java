package org.pnmimo.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigDecimal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResultTest {
    @Test
    void eachEndOfTheIntervalLeavesTwoAndAHalfPercentOfTheBinomial() {
        Result result = result(7, 50);
        assertThat(binomialAtMost(7, 50, result.verHigh())).isCloseTo(0.025, within(1e-6));
        assertThat(1 - binomialAtMost(6, 50, result.verLow())).isCloseTo(0.025, within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 1000, 5_000_000_000L, 1_000_000_000_000_000L})
    void noErrorsStillGiveAnUpperEnd(long trials) {
        assertThat(result(0, trials).verLow()).isZero();
        assertThat(result(0, trials).verHigh())
                .isCloseTo(-Math.expm1(Math.log(0.025) / trials), withinPercentage(1e-3));
        assertThat(result(trials, trials).verHigh()).isOne();
    }

    @Test
    void intervalIsNormalForCountsPast32Bits() {
        Result result = result(100_000_000_000L, 1_000_000_000_000L);
        assertThat(result.verLow()).isCloseTo(0.1 - 1.96 * 3e-7, within(1.1e-7));
        assertThat(result.verHigh()).isCloseTo(0.1 + 1.96 * 3e-7, within(1.1e-7));
    }

    private static Result result(long errors, long trials) {
        Counts counts = new Counts(trials, errors, errors, errors, 0, 0, BigDecimal.ZERO);
        return new Result(30, "siw", counts, Workload.UPLINK.link(), false);
    }

    private static double binomialAtMost(int errors, int trials, double p) {
        double term = Math.pow(1 - p, trials);
        double sum = term;
        for (int k = 1; k <= errors; k++) {
            term *= (trials - k + 1.0) / k * p / (1 - p);
            sum += term;
        }
        return sum;
    }
}
