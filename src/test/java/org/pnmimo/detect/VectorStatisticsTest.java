package org.pnmimo.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.pnmimo.likelihood.Likelihood;
import org.pnmimo.likelihood.Method;
import org.pnmimo.likelihood.Scores;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.NoiseCovariance;
import org.pnmimo.model.Observations;
import org.pnmimo.model.Oscillators;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.model.Precision;
import org.pnmimo.model.Status;
import org.pnmimo.testing.BruteForce;
import org.pnmimo.testing.Capture;
import org.pnmimo.testing.Outcome;

/** A batch whose vectors have a Q, an S or channel errors of their own. */
class VectorStatisticsTest {
    private static final double SNR_DB = 17;
    private static final int COUNT = 6;

    /** Each vector is drawn over a link of its own. The batch's link has phases that none of them has. */
    private static final class Mixture {
        final Link link;
        final List<Capture> parts;
        final double[][] s = new double[COUNT][];
        final double[] q;
        final double[] channels;

        Mixture(int nt, int nr, int vectorsPerChannel, long seed) {
            SplittableRandom random = new SplittableRandom(seed);
            link = Capture.link(nt, nr, 16, 9, 1);
            parts = IntStream.range(0, COUNT)
                    .mapToObj(v -> new Capture(
                            Link.of(nt, nr, link.constellation(), Capture.randomPhaseNoise(random, nt, nr)),
                            SNR_DB,
                            Capture.rayleighChannels(link, 1, seed + v / vectorsPerChannel),
                            1,
                            random.nextLong()))
                    .toList();
            Arrays.setAll(s, _ -> randomNoise(random, nr));
            q = join(parts.stream()
                    .map(part -> join(part.link.phaseCovarianceRad2()))
                    .toArray(double[][]::new));
            channels = join(IntStream.range(0, COUNT / vectorsPerChannel)
                    .mapToObj(run -> parts.get(run * vectorsPerChannel).channels)
                    .toArray(double[][]::new));
        }

        Observations plain() {
            return Observations.of(
                    link,
                    channels,
                    join(parts.stream().map(part -> part.received).toArray(double[][]::new)));
        }

        Observations own() {
            return plain().snrDb(SNR_DB).phaseCovariances(q).noiseCovariances(join(s));
        }

        Observations alone(int vector) {
            Capture part = parts.get(vector);
            return Observations.of(
                            part.link.withNoiseCovariance(NoiseCovariance.of(s[vector])), part.channels, part.received)
                    .snrDb(SNR_DB);
        }
    }

    @Test
    void amlEqualsBruteForceUnderEachVectorsOwnQAndS() {
        for (int seed = 0; seed < 6; seed++) {
            Mixture mixture = new Mixture(2, 1 + seed % 3, 1 + seed % 2, seed);
            boolean coloured = seed >= 3;
            Observations batch =
                    coloured ? mixture.own() : mixture.plain().snrDb(SNR_DB).phaseCovariances(mixture.q);
            Outcome outcome = Outcome.of(Detector.aml(mixture.link).soft(true), batch);
            for (int v = 0; v < COUNT; v++) {
                BruteForce judge = new BruteForce(mixture.parts.get(v), 0, coloured ? mixture.s[v] : null);
                assertThat(outcome.symbols(v)).isEqualTo(judge.argmax(judge::approximate));
                assertThat(outcome.scores()[v]).isCloseTo(judge.approximate(outcome.symbols(v)), within(1e-8));
                assertThat(Arrays.copyOfRange(outcome.llrs(), 8 * v, 8 * v + 8))
                        .containsExactly(judge.llrs(judge::approximate, new double[8], 20), within(1e-6));
            }
        }
    }

    @Test
    void everyDetectorTreatsAVectorAsALinkWithItsQAndSWould() {
        Mixture mixture = new Mixture(3, 4, 3, 7);
        for (String name : Detector.names()) {
            Outcome together =
                    Outcome.of(Detector.named(name, mixture.link).soft(true).backend(Backend.VECTOR), mixture.own());
            Outcome scalar =
                    Outcome.of(Detector.named(name, mixture.link).soft(true).backend(Backend.SCALAR), mixture.own());
            assertThat(together.llrs()).as(name).isEqualTo(scalar.llrs());
            assertThat(together.scores()).as(name).isEqualTo(scalar.scores());
            // The fan takes its form from the structure of a link's Q, and has a general one for a vector's own.
            for (int v = 0; v < COUNT && !name.equals("fan"); v++) {
                Observations one = mixture.alone(v);
                Outcome alone =
                        Outcome.of(Detector.named(name, one.link()).soft(true).backend(Backend.SCALAR), one);
                assertThat(together.symbols(v)).as(name).isEqualTo(alone.symbols());
                assertThat(Arrays.copyOfRange(together.llrs(), 12 * v, 12 * v + 12))
                        .as(name)
                        .containsExactly(alone.llrs(), within(1e-6));
            }
        }
    }

    @Test
    void theFanKnowsAsMuchFromEachVectorsOwnQAsFromTheLinks() {
        for (Oscillators sharing : Oscillators.values()) {
            Link link = Link.of(4, 4, Constellation.qam(64), PhaseNoise.degrees(3, 3, sharing));
            Capture capture = Capture.rayleigh(link, 24, 1000, 5);
            double[] q = join(link.phaseCovarianceRad2());
            Outcome own = Outcome.of(
                    Detector.fan(Capture.link(4, 4, 64, 0, 0)).soft(true),
                    capture.observations().phaseCovariances(q));
            assertThat(own.gmi(capture.sent))
                    .as(sharing.toString())
                    .isCloseTo(
                            Outcome.of(Detector.fan(link).soft(true), capture.observations())
                                    .gmi(capture.sent),
                            within(0.005));
        }
    }

    @Test
    void aVectorsOwnSGivesWhatTheLinksDoesInBothPrecisions() {
        double[] s = {0.02, 0, 0.006, 0.003, 0.006, -0.003, 0.01, 0};
        Link white = Capture.link(2, 2, 64, 3, 1);
        Capture capture = Capture.rayleigh(white, 20, 200, 6);
        Link coloured = white.withNoiseCovariance(NoiseCovariance.of(s));
        double[] each = IntStream.range(0, 200 * s.length)
                .mapToDouble(i -> s[i % s.length])
                .toArray();
        for (String name : List.of("lmmse-unbiased", "fan")) {
            double[] expected = Outcome.of(
                            Detector.named(name, coloured).soft(true),
                            Observations.of(coloured, capture.channels, capture.received))
                    .llrs();
            Observations own =
                    Observations.of(white, capture.channels, capture.received).noiseCovariances(each);
            Detector.Builder builder = Detector.named(name, white).soft(true);
            assertThat(Outcome.of(builder, own).llrs()).as(name).containsExactly(expected, within(1e-6));
            double[] single = Outcome.withoutScores(builder.precision(Precision.SINGLE), own)
                    .llrs();
            assertThat(single).as(name).containsExactly(expected, within(0.05));
            assertThat(Arrays.stream(single).filter(llr -> llr == (float) llr).count())
                    .isGreaterThan(single.length * 9L / 10);
        }
    }

    @Test
    void aVectorOnAFarScaleChangesNoBitOfItsNeighbours() {
        Capture capture = Capture.rayleigh(Capture.link(2, 2, 64, 3, 1), 20, 40, 6);
        double[] shape = {0.02, 0, 0.006, 0.003, 0.006, -0.003, 0.01, 0};
        Detector.Builder fan = Detector.fan(capture.link).soft(true).precision(Precision.SINGLE);
        List<double[]> llrs = new ArrayList<>();
        for (double scale : new double[] {1, 0x1p-30, 0x1p30}) {
            double[] h = capture.channels.clone();
            double[] y = capture.received.clone();
            double[] s = new double[40 * shape.length];
            Arrays.setAll(h, i -> h[i] * (i < 8 ? scale : 1));
            Arrays.setAll(y, i -> y[i] * (i < 4 ? scale : 1));
            Arrays.setAll(s, i -> shape[i % 8] * (i < 8 ? scale * scale : 1));
            llrs.add(Outcome.withoutScores(
                            fan, Observations.of(capture.link, h, y).noiseCovariances(s))
                    .llrs());
        }
        // A power of two changes no digit of the vector itself either.
        assertThat(llrs).allSatisfy(each -> assertThat(each).isEqualTo(llrs.getFirst()));
    }

    @Test
    void everyLikelihoodTreatsAVectorAsALinkWithItsQAndSWould() {
        for (Method method : Method.values()) {
            int size = method == Method.EXACT || method == Method.MONTE_CARLO ? 1 : 2;
            Mixture mixture = new Mixture(size, size, 1, 11);
            Scores together = Scores.allocate(COUNT);
            double[] sent = join(mixture.parts.stream().map(Capture::sentPoints).toArray(double[][]::new));
            Likelihood.of(method, mixture.link).draws(500).build().score(mixture.own(), sent, together);
            for (int v = 0; v < COUNT; v++) {
                Scores alone = Scores.allocate(1);
                Observations one = mixture.alone(v);
                Likelihood.of(method, one.link())
                        .draws(500)
                        .backend(Backend.SCALAR)
                        .build()
                        .score(one, mixture.parts.get(v).sentPoints(), alone);
                double scatter = 4 * Math.hypot(alone.standardError(0), together.standardError(v));
                assertThat(together.score(v)).as("%s", method).isCloseTo(alone.score(0), within(1e-8 + scatter));
            }
        }
    }

    @Test
    void channelErrorsAddTheirRowSumsToTheNoiseAtEachVectorsSnr() {
        Mixture mixture = new Mixture(2, 3, 6, 3);
        double[] errors = new SplittableRandom(1).doubles(2 * 6, 0, 0.03).toArray();
        double[] snrDb = {15, 15, 22, 22, 9, 30};
        double[][] sums = new double[COUNT][];
        for (int v = 0; v < COUNT; v++) {
            double noise = Math.pow(10, -snrDb[v] / 10);
            sums[v] = Arrays.stream(mixture.s[0]).map(entry -> noise * entry).toArray();
            for (int i = 0; i < 6; i++) {
                sums[v][8 * (i / 2)] += errors[v / 3 * 6 + i];
            }
        }
        Link coloured = mixture.link.withNoiseCovariance(NoiseCovariance.of(mixture.s[0]));
        for (String name : Detector.names()) {
            Outcome estimated = Outcome.of(
                    Detector.named(name, coloured).soft(true),
                    mixture.plain().snrDb(snrDb).channelErrors(errors));
            Outcome summed = Outcome.of(
                    Detector.named(name, mixture.link).soft(true),
                    mixture.plain().noiseCovariances(join(sums)));
            assertThat(estimated.llrs()).as(name).containsExactly(summed.llrs(), within(1e-6));
        }
    }

    @Test
    void oneChannelErrorLowersTheSnr() {
        Capture capture = Capture.rayleigh(Capture.link(3, 4, 16, 3, 2), 20, COUNT, 5);
        Detector detector = Detector.siw(capture.link).soft(true).build();
        assertThat(Outcome.of(detector, capture.observations().channelError(0.03))
                        .llrs())
                .containsExactly(
                        Outcome.of(detector, capture.observations().snrDb(10)).llrs(), within(1e-6));
    }

    @Test
    void withTheChannelErrorTheErrorRateDoesNotRiseWithTheSnr() {
        Link link = Capture.link(1, 2, 4096, 1, 1);
        double error = Math.pow(10, -4.2);
        Detector detector = Detector.nearMl(link).backend(Backend.SCALAR).build();
        long[] wrong = new long[3];
        for (int i = 0; i < wrong.length; i++) {
            Capture capture = Capture.rayleigh(link, i == 0 ? 45 : 80, 1000, 1);
            double[] noise = Capture.gaussians(new SplittableRandom(2), capture.channels.length, Math.sqrt(error / 2));
            Arrays.setAll(capture.channels, entry -> capture.channels[entry] + noise[entry]);
            wrong[i] = Outcome.of(detector, capture.observations().channelError(i < 2 ? error : 0))
                    .vectorErrors(capture.sent);
        }
        assertThat(wrong[1]).isLessThan(wrong[0]).isLessThan(wrong[2]);
    }

    @Test
    void badStatisticsMakeTheirOwnVectorInvalid() {
        double[][] badQ = {
            {Double.NaN, 0, 0, 1e-3},
            {1e-3, 1e-4, 0, 1e-3},
            {1e-3, 2e-3, 2e-3, 1e-3},
            {-1e-3, 0, 0, 0},
            {0, 1e-3, 1e-3, 0}
        };
        for (double[] bad : badQ) {
            assertOnlySecondIsInvalid(
                    1,
                    batch -> batch.phaseCovariances(join(new double[4], bad, new double[] {1e-3, 1e-3, 1e-3, 1e-3})));
        }
        double[] white = {1, 0, 0, 0, 0, 0, 1, 0};
        double[][] badS = {
            {1, 0, 1, 0, 1, 0, 1, 0},
            {1, 0, 0, 0.1, 0, 0.1, 1, 0},
            {-1, 0, 0, 0, 0, 0, -1, 0},
            {1, 0, Double.NaN, 0, 0, 0, 1, 0},
            new double[8]
        };
        for (double[] bad : badS) {
            assertOnlySecondIsInvalid(2, batch -> batch.noiseCovariances(join(white, bad, white)));
        }
        for (double bad : new double[] {-1e-9, Double.NaN, Double.POSITIVE_INFINITY}) {
            assertOnlySecondIsInvalid(1, batch -> batch.channelErrors(new double[] {0, bad, 1e-3}));
        }
    }

    @Test
    void statisticsOfTheWrongLengthAreRefused() {
        Link link = Link.of(1, 2, Constellation.qam(4), PhaseNoise.none());
        Observations batch = Capture.rayleigh(link, 10, 3, 1).observations();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> batch.phaseCovariances(new double[18]))
                .withMessageContaining("(3, 3)");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> batch.noiseCovariances(new double[4]))
                .withMessageContaining("complex (2, 2)");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> batch.channelErrors(new double[0]))
                .withMessageContaining("real (2, 1)");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> batch.channelError(-1))
                .withMessageContaining("variance");
    }

    private static void assertOnlySecondIsInvalid(int antennas, UnaryOperator<Observations> change) {
        Capture capture = Capture.rayleigh(Capture.link(1, antennas, 16, 2, 2), 20, 3, 1);
        for (String name : Detector.names()) {
            assertThat(Outcome.of(Detector.named(name, capture.link).soft(true), change.apply(capture.observations()))
                            .statuses())
                    .as(name)
                    .containsExactly(Status.OK, Status.INVALID, Status.OK);
        }
    }

    /** AAᴴ for a wide random A, scaled to a mean variance of 1. */
    private static double[] randomNoise(SplittableRandom random, int size) {
        int width = 2 * (size + 2);
        double[] a = Capture.gaussians(random, size * width, 1);
        double weight = size / Arrays.stream(a).map(part -> part * part).sum();
        double[] s = new double[2 * size * size];
        for (int entry = 0; entry < size * size; entry++) {
            for (int k = 0; k < width; k += 2) {
                int i = entry / size * width + k;
                int j = entry % size * width + k;
                s[2 * entry] += weight * (a[i] * a[j] + a[i + 1] * a[j + 1]);
                s[2 * entry + 1] += weight * (a[i + 1] * a[j] - a[i] * a[j + 1]);
            }
        }
        return s;
    }

    private static double[] join(double[]... parts) {
        return Arrays.stream(parts).flatMapToDouble(Arrays::stream).toArray();
    }
}
