package org.pnmimo.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.NoiseCovariance;
import org.pnmimo.testing.BruteForce;
import org.pnmimo.testing.Capture;
import org.pnmimo.testing.Outcome;
import org.pnmimo.testing.TestedBackends;

/** Random sizes, constellations, Q, S and SNR, each judged by exhaustive search. */
class BruteForceTest {
    private static final int VECTORS = 9;
    private static final int MOST_BITS = 12;
    private static final List<Constellation> CONSTELLATIONS = List.of(
            Constellation.qam(4),
            Constellation.qam(16),
            Constellation.qam(16),
            Constellation.qam(64),
            Constellation.qam(64),
            Constellation.qam(1024),
            Constellation.qam(32),
            Constellation.psk(2),
            Constellation.psk(8),
            Constellation.of(new double[] {0, 0, 1.5, 0.2, -0.3, 1, -0.3, -0.9}, new int[] {2, 0, 3, 1}));

    private static final class Case {
        final SplittableRandom random;
        final Link link;
        final Backend backend;
        final Capture capture;
        final double[] noise;

        Case(int seed) {
            random = new SplittableRandom(seed);
            Constellation constellation = CONSTELLATIONS.get(random.nextInt(CONSTELLATIONS.size()));
            int nt = 1 + random.nextInt(Math.min(5, MOST_BITS / constellation.bitsPerSymbol()));
            int nr = 1 + random.nextInt(6);
            Link white = Link.of(nt, nr, constellation, Capture.randomPhaseNoise(random, nt, nr));
            noise = random.nextInt(4) == 0 ? colouredNoise(nr) : null;
            link = noise == null ? white : white.withNoiseCovariance(NoiseCovariance.of(noise));
            backend = TestedBackends.all().get(seed % TestedBackends.all().size());
            capture = Capture.rayleigh(link, random.nextDouble(-5, 60), VECTORS, seed);
        }

        Outcome run(Detector.Builder builder) {
            return Outcome.of(builder.backend(backend), capture.observations());
        }

        BruteForce judge(int vector) {
            return new BruteForce(capture, vector, noise);
        }

        /** Neighbouring antennas are correlated, with a phase between them. */
        private double[] colouredNoise(int nr) {
            double correlation = random.nextDouble(0.9);
            double[] s = new double[2 * nr * nr];
            for (int i = 0; i < nr * nr; i++) {
                int lag = i / nr - i % nr;
                s[2 * i] = Math.pow(correlation, Math.abs(lag)) * Math.cos(lag);
                s[2 * i + 1] = Math.pow(correlation, Math.abs(lag)) * Math.sin(lag);
            }
            return s;
        }
    }

    static IntStream seeds() {
        return IntStream.range(0, 90);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void amlAndNaiveMlAreTheMaxima(int seed) {
        Case test = new Case(seed);
        Outcome aml = test.run(Detector.aml(test.link));
        Outcome naive = test.run(Detector.naiveMl(test.link));
        for (int v = 0; v < VECTORS; v++) {
            BruteForce judge = test.judge(v);
            assertThat(aml.symbols(v)).isEqualTo(judge.argmax(judge::approximate));
            assertThat(naive.symbols(v)).isEqualTo(judge.argmax(judge::naive));
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void siwIsTheBestOfItsWhitenedSearches(int seed) {
        Case test = new Case(seed);
        Outcome selection = test.run(Detector.selection(test.link));
        Outcome siw = test.run(Detector.siw(test.link).iterations(2));
        for (int v = 0; v < VECTORS; v++) {
            BruteForce judge = test.judge(v);
            int[] point = selection.symbols(v);
            int[] best = point;
            for (int iteration = 0; iteration < 2; iteration++) {
                point = judge.whitenedNearest(point);
                best = judge.approximate(point) > judge.approximate(best) ? point : best;
            }
            assertThat(siw.symbols(v)).isEqualTo(best);
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyScoreIsTheApproximateLikelihoodOfItsDecision(int seed) {
        Case test = new Case(seed);
        for (String name : Variants.names(test.link)) {
            Outcome outcome = test.run(Detector.named(name, test.link));
            for (int v = 0; v < VECTORS; v++) {
                double expected = test.judge(v).approximate(outcome.symbols(v));
                assertThat(outcome.scores()[v]).as(name).isCloseTo(expected, within(1e-8 * (1 + Math.abs(expected))));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void exactLlrsIncludeThePriors(int seed) {
        Case test = new Case(seed);
        int length = test.link.streams() * test.link.constellation().bitsPerSymbol();
        double[] priors = Capture.gaussians(test.random, VECTORS * length, 2 * (seed % 4));
        double clip = seed % 2 == 0 ? 8 : 500;
        for (String name : List.of("aml", "naive-ml")) {
            Detector.Builder builder = Detector.named(name, test.link)
                    .backend(test.backend)
                    .soft(true)
                    .llrClip(clip);
            double[] llrs = Outcome.of(builder, test.capture.observations().priors(priors))
                    .llrs();
            for (int v = 0; v < VECTORS; v += 2) {
                BruteForce judge = test.judge(v);
                double[] own = Arrays.copyOfRange(priors, v * length, (v + 1) * length);
                assertThat(Arrays.copyOfRange(llrs, v * length, (v + 1) * length))
                        .as(name)
                        .containsExactly(
                                judge.llrs(name.equals("aml") ? judge::approximate : judge::naive, own, clip),
                                within(1e-6));
            }
        }
    }
}
