package org.pnmimo.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.pnmimo.likelihood.GoldenLikelihoodTest.scoresOf;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Link;
import org.pnmimo.model.NoiseCovariance;
import org.pnmimo.model.Observations;
import org.pnmimo.model.Status;
import org.pnmimo.testing.Capture;

class LikelihoodTest {
    @ParameterizedTest
    @CsvSource({"-20, 3", "10, 40", "30, 3", "30, 150", "55, 1", "55, 0.001"})
    void quadratureEqualsAVeryFineSum(double snrDb, double degrees) {
        Capture capture = Capture.rayleigh(Capture.link(1, 1, 16, degrees, degrees), snrDb, 4, 1);
        double[] x = capture.sentPoints();
        x[0] = -x[0];
        Scores scores = score(Likelihood.of(Method.EXACT, capture.link), capture.observations(), x);
        for (int v = 0; v < capture.count; v++) {
            double expected = fineSum(capture, v, x, Math.sqrt(2) * Math.toRadians(degrees));
            assertThat(scores.score(v)).isCloseTo(expected, within(1e-11 * (1 + Math.abs(expected))));
        }
    }

    @ParameterizedTest
    @CsvSource({"120, 2", "200, 2", "500, 2", "120, 1e-6", "400, 1e-9"})
    void quadratureTendsToLaplaceAndEndsAtAnySnr(double snrDb, double degrees) {
        Capture capture = Capture.rayleigh(Capture.link(1, 1, 16, degrees, 0), Math.min(snrDb, 120), 50, 2);
        Likelihood.Builder exact = Likelihood.of(Method.EXACT, capture.link);
        double[] laplace = scoresOf(
                score(Likelihood.of(Method.LAPLACE, capture.link), capture.observations(), capture.sentPoints()));
        assertThat(scoresOf(score(exact, capture.observations(), capture.sentPoints())))
                .containsExactly(laplace, within(1e-2));
        double[] opposite =
                Arrays.stream(capture.sentPoints()).map(part -> -part).toArray();
        assertThat(Arrays.stream(scoresOf(score(exact, capture.observations().snrDb(snrDb), opposite))))
                .allMatch(value -> Double.isFinite(value) && value < -1000);
    }

    @Test
    void bothSamplersAgreeUnderColouredNoise() {
        NoiseCovariance noise = NoiseCovariance.of(new double[] {1, 0, 0.5, 0.4, 0.5, -0.4, 2, 0});
        Capture capture = Capture.rayleigh(Capture.link(2, 2, 16, 4, 4).withNoiseCovariance(noise), 18, 8, 3);
        Scores plain = score(Method.MONTE_CARLO, capture, 20_000);
        Scores importance = score(Method.IMPORTANCE, capture, 2000);
        for (int v = 0; v < capture.count; v++) {
            double error = Math.hypot(plain.standardError(v), importance.standardError(v));
            assertThat(error).isBetween(1e-4, 0.1);
            assertThat(plain.score(v)).isCloseTo(importance.score(v), within(4.5 * error));
        }
        assertThat(scoresOf(score(Method.LAPLACE, capture, 2))).containsExactly(scoresOf(importance), within(0.15));
    }

    @Test
    void plainMonteCarloOwnsUpWhenAFewDrawsCarryTheSum() {
        Scores hard = score(Method.MONTE_CARLO, Capture.rayleigh(Capture.link(6, 6, 64, 4, 4), 60, 5, 4), 2000);
        Scores easy = score(Method.MONTE_CARLO, Capture.rayleigh(Capture.link(1, 1, 64, 2, 2), 20, 5, 4), 2000);
        assertThat(IntStream.range(0, 5)).allMatch(hard::isDominatedByFewDraws).noneMatch(easy::isDominatedByFewDraws);
        assertThat(Arrays.stream(scoresOf(hard))).allMatch(value -> Double.isFinite(value) && value < -800);
    }

    @Test
    void drawsDependOnThePlaceInTheSequenceAlone() {
        Capture capture = Capture.rayleigh(Capture.link(1, 1, 16, 3, 3), 20, 12, 5);
        Observations tail = Observations.of(
                        capture.link,
                        Arrays.copyOfRange(capture.channels, 10, 24),
                        Arrays.copyOfRange(capture.received, 10, 24))
                .snrDb(20);
        Scores scores = Scores.allocate(7);
        Likelihood.of(Method.MONTE_CARLO, capture.link)
                .draws(50)
                .build()
                .score(tail, Arrays.copyOfRange(capture.sentPoints(), 10, 24), 5, scores);
        assertThat(scoresOf(scores))
                .isEqualTo(Arrays.copyOfRange(scoresOf(score(Method.MONTE_CARLO, capture, 50)), 5, 12));
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void badInputIsInvalidAndANullChannelIsNot(Method method) {
        Capture capture = Capture.rayleigh(Capture.link(1, 1, 16, 3, 3), 20, 4, 6);
        double[] x = capture.sentPoints();
        x[0] = Double.NaN;
        capture.received[2] = Double.POSITIVE_INFINITY;
        Arrays.fill(capture.channels, 4, 6, 0);
        Scores scores = score(Likelihood.of(method, capture.link).draws(50), capture.observations(), x);
        assertThat(IntStream.range(0, 4).mapToObj(scores::status))
                .containsExactly(Status.INVALID, Status.INVALID, Status.OK, Status.OK);
    }

    @Test
    void quadratureIsRefusedBeyondSiso() {
        Link link = Capture.link(1, 2, 16, 3, 3);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Likelihood.of(Method.EXACT, link).build())
                .withMessageContaining("importance");
    }

    private static double fineSum(Capture capture, int v, double[] x, double deviation) {
        int steps = 400_000;
        double reach = Math.max(12 * deviation, Math.min(4, 2000 * deviation));
        double[] h = capture.channels;
        double re = h[2 * v] * x[2 * v] - h[2 * v + 1] * x[2 * v + 1];
        double im = h[2 * v] * x[2 * v + 1] + h[2 * v + 1] * x[2 * v];
        double gamma = Math.pow(10, capture.snrDb / 10);
        double[] exponents = IntStream.range(0, steps)
                .mapToDouble(i -> reach * (2.0 * i / steps - 1))
                .map(phase -> -phase * phase / (2 * deviation * deviation)
                        - gamma * Math.pow(capture.received[2 * v] - re * Math.cos(phase) + im * Math.sin(phase), 2)
                        - gamma
                                * Math.pow(
                                        capture.received[2 * v + 1] - im * Math.cos(phase) - re * Math.sin(phase), 2))
                .toArray();
        double largest = Arrays.stream(exponents).max().orElseThrow();
        double sum = Arrays.stream(exponents)
                .map(exponent -> Math.exp(exponent - largest))
                .sum();
        return largest + Math.log(sum * 2 * reach / steps / (deviation * Math.sqrt(2 * Math.PI)));
    }

    private static Scores score(Method method, Capture capture, int draws) {
        return score(Likelihood.of(method, capture.link).draws(draws), capture.observations(), capture.sentPoints());
    }

    private static Scores score(Likelihood.Builder builder, Observations observations, double[] x) {
        Scores scores = Scores.allocate(observations.count());
        builder.backend(Backend.SCALAR).build().score(observations, x, scores);
        return scores;
    }
}
