package org.pnmimo.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pnmimo.likelihood.Likelihood;
import org.pnmimo.likelihood.Method;
import org.pnmimo.likelihood.Scores;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.PhaseNoise;

/** With H = I and x = y = 1, the estimate from s draws has variance (vⁿ − 1)/s, where v = g(2γ)/g(γ)². */
class MonteCarloVarianceTest {
    private static final double DEGREES = 3;

    @Test
    void growthPerAntennaIsAboutSevenInThePapersExample() {
        assertThat(v(1e4)).isCloseTo(7, within(0.5));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4})
    void varianceGrowsExponentiallyWithTheAntennas(int n) {
        int repeats = 1500;
        int draws = 1000;
        Link link = Link.of(n, n, Constellation.psk(2), PhaseNoise.independentDegrees(DEGREES, DEGREES));
        double[] identity = new double[2 * n * n];
        for (int i = 0; i < n; i++) {
            identity[2 * i * (n + 1)] = 1;
        }
        double[] ones = new double[2 * n * repeats];
        for (int i = 0; i < ones.length; i += 2) {
            ones[i] = 1;
        }
        Scores scores = Scores.allocate(repeats);
        Likelihood.of(Method.MONTE_CARLO, link)
                .draws(draws)
                .build()
                .score(Observations.of(link, identity, ones).snrDb(30), ones, scores);

        double expected = (Math.pow(v(1e3), n) - 1) / draws;
        // A variance from 1500 samples has a standard error of 3.7%.
        assertThat(Moments.of(repeats, scores::score).variance()).isCloseTo(expected, withinPercentage(15));
        assertThat(Moments.of(repeats, i -> Math.pow(scores.standardError(i), 2))
                        .mean())
                .isCloseTo(expected, withinPercentage(5));
    }

    private static double v(double gamma) {
        return g(2 * gamma) / Math.pow(g(gamma), 2);
    }

    /** E exp(−γ|1 − e^{j(θt+θr)}|²), by the trapezoidal rule. */
    private static double g(double gamma) {
        double step = 1e-3;
        double sum = 0;
        for (int i = -8000; i <= 8000; i++) {
            double u = i * step;
            double theta = u * Math.sqrt(2) * Math.toRadians(DEGREES);
            sum += Math.exp(-u * u / 2 - gamma * (2 - 2 * Math.cos(theta)));
        }
        return sum * step / Math.sqrt(2 * Math.PI);
    }
}
