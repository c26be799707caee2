package org.pnmimo.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Observations;
import org.pnmimo.testing.GoldenCase;

class GoldenLikelihoodTest {
    private static final String CASES = "org.pnmimo.testing.GoldenCase#onEveryBackend";

    @ParameterizedTest
    @MethodSource(CASES)
    void closedFormsMatchTheOracle(GoldenCase golden, Backend backend) {
        assertThat(scoresOf(score(golden, Method.APPROXIMATE, backend)))
                .containsExactly(golden.reals("sent_approximate"), within(1e-6));
        assertThat(scoresOf(score(golden, Method.LAPLACE, backend)))
                .containsExactly(golden.reals("sent_laplace"), within(1e-6));
    }

    @ParameterizedTest
    @MethodSource(CASES)
    void exactLikelihoodMatchesTheOracleWithinTheStandardErrors(GoldenCase golden, Backend backend) {
        assertWithinErrors(golden, score(golden, Method.IMPORTANCE, backend));
        if (golden.link().streams() + golden.link().receiveAntennas() == 2) {
            assertWithinErrors(golden, score(golden, Method.EXACT, backend));
        }
    }

    private static void assertWithinErrors(GoldenCase golden, Scores scores) {
        double[] exact = golden.reals("sent_exact");
        double[] error = golden.reals("sent_exact_error");
        double squares = 0;
        for (int v = 0; v < exact.length; v++) {
            double deviations = (scores.score(v) - exact[v]) / (Math.hypot(error[v], scores.standardError(v)) + 1e-9);
            assertThat(deviations).as("vector %d", v).isBetween(-5.0, 5.0);
            assertThat(scores.standardError(v)).isLessThan(0.05);
            assertThat(scores.isDominatedByFewDraws(v)).isFalse();
            squares += deviations * deviations;
        }
        assertThat(squares / exact.length).isLessThan(1.6);
    }

    private static Scores score(GoldenCase golden, Method method, Backend backend) {
        Observations observations = golden.observations();
        Scores scores = Scores.allocate(observations.count());
        Likelihood.of(method, golden.link())
                .backend(backend)
                .draws(2000)
                .build()
                .score(observations, golden.complexes("x"), scores);
        return scores;
    }

    static double[] scoresOf(Scores scores) {
        return IntStream.range(0, scores.count()).mapToDouble(scores::score).toArray();
    }
}
