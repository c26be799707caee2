package org.pnmimo.detect;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.Oscillators;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.model.Precision;
import org.pnmimo.testing.Capture;
import org.pnmimo.testing.Outcome;

/** The fan is never sure and wrong, on any link. The property pnmimo.test.links draws more of them. */
class FanSweepTest {
    private static final int[][] SIZES = {
        {1, 1}, {1, 2}, {2, 2}, {2, 4}, {3, 3}, {4, 4}, {4, 8}, {6, 6}, {8, 8}, {2, 1}, {3, 1}, {3, 2}, {4, 2}, {4, 3},
        {6, 4}
    };
    private static final double[] DEGREES = {0, 0, 0.5, 1, 2, 3, 4, 6, 8};
    private static final int BITS = 48_000;
    private static final double SURE = 11;

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("pnmimo.test.links", 60));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void onAnyLinkItKnowsAsMuchAsLmmseAndItsSureBitsAreRight(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int[] size = SIZES[random.nextInt(SIZES.length)];
        int bits = 2 + 2 * random.nextInt(6);
        Link link = Link.of(size[0], size[1], Constellation.qam(1 << bits), phases(random, size[0], size[1]));
        Capture capture = Capture.rayleigh(link, random.nextInt(81), BITS / bits / size[0], seed);
        String name = link + " at " + capture.snrDb + " dB";
        Outcome fan = soft(Detector.fan(link).precision(seed % 2 == 0 ? Precision.SINGLE : Precision.DOUBLE), capture);
        double linear = soft(Detector.unbiasedLmmse(link), capture).gmi(capture.sent);
        assertThat(fan.gmi(capture.sent)).as(name).isGreaterThan(Math.max(linear - 0.005, 0));
        assertSureBitsAreRight(fan, capture, name);
    }

    @Test
    void withThreeStreamsOnOneAntennaItKnowsMoreThanLmmse() {
        Capture capture = Capture.rayleigh(Capture.link(3, 1, 16, 0, 0), 40, 2000, 1);
        double linear = soft(Detector.unbiasedLmmse(capture.link), capture).gmi(capture.sent);
        assertThat(soft(Detector.fan(capture.link), capture).gmi(capture.sent)).isGreaterThan(linear + 0.3);
    }

    @Test
    void underOneReceiveOscillatorItsSureBitsAreRight() {
        Link link = Link.of(4, 4, Constellation.qam(256), PhaseNoise.degrees(3, 3, Oscillators.COMMON_RX));
        Capture capture = Capture.rayleigh(link, 32, 6000, 2);
        assertSureBitsAreRight(soft(Detector.fan(link), capture), capture, "a shared oscillator");
    }

    @ParameterizedTest
    @MethodSource("structures")
    void underAnyQItClosesMostOfTheGapFromLmmseToNearMl(PhaseNoise phases) {
        Capture capture = Capture.rayleigh(Link.of(4, 4, Constellation.qam(64), phases), 21, 2000, 3);
        double linear = soft(Detector.unbiasedLmmse(capture.link), capture).gmi(capture.sent);
        double best = soft(Detector.nearMl(capture.link), capture).gmi(capture.sent);
        assertThat(best).isBetween(0.8, 0.97);
        assertThat(soft(Detector.fan(capture.link), capture).gmi(capture.sent))
                .isGreaterThan(linear + 0.85 * (best - linear));
    }

    static List<PhaseNoise> structures() {
        return List.of(
                PhaseNoise.degrees(3, 3, Oscillators.INDEPENDENT),
                PhaseNoise.degrees(3, 3, Oscillators.COMMON),
                PhaseNoise.degrees(3, 3, Oscillators.COMMON_TX),
                PhaseNoise.degrees(3, 3, Oscillators.COMMON_RX),
                correlated(new SplittableRandom(4), 4, 4, 3, 3));
    }

    /** Under 3 in 10,000 are wrong, or else no more than twice near-ml's share. */
    private static void assertSureBitsAreRight(Outcome outcome, Capture capture, String name) {
        double share = wrongShareOfSureBits(outcome, capture);
        if (share >= 3e-4) {
            Outcome best = soft(Detector.nearMl(capture.link).maxNodes(20_000), capture);
            assertThat(share).as(name).isLessThanOrEqualTo(2 * wrongShareOfSureBits(best, capture));
        }
    }

    private static double wrongShareOfSureBits(Outcome outcome, Capture capture) {
        int bits = capture.link.constellation().bitsPerSymbol();
        double[] llrs = outcome.llrs();
        int[] sure = IntStream.range(0, llrs.length)
                .filter(i -> Math.abs(llrs[i]) >= SURE)
                .toArray();
        long wrong = IntStream.of(sure)
                .filter(i -> llrs[i] < 0 != ((capture.sent[i / bits] >> (bits - 1 - i % bits) & 1) == 1))
                .count();
        return wrong / Math.max(sure.length, 1.0);
    }

    private static PhaseNoise phases(SplittableRandom random, int streams, int antennas) {
        double transmit = DEGREES[random.nextInt(DEGREES.length)];
        double receive = DEGREES[random.nextInt(DEGREES.length)];
        int sharing = random.nextInt(Oscillators.values().length + 1);
        return sharing < Oscillators.values().length
                ? PhaseNoise.degrees(
                        transmit, receive, List.of(Oscillators.values()).get(sharing))
                : correlated(random, streams, antennas, transmit, receive);
    }

    /** All phases are mixtures of the same three. */
    private static PhaseNoise correlated(
            SplittableRandom random, int streams, int antennas, double transmit, double receive) {
        double[][] root = new double[streams + antennas][];
        double[][] q = new double[root.length][root.length];
        for (int i = 0; i < root.length; i++) {
            root[i] = Capture.gaussians(random, 3, Math.toRadians(i < streams ? transmit : receive) / Math.sqrt(3));
            for (int j = 0; j <= i; j++) {
                q[i][j] = root[i][0] * root[j][0] + root[i][1] * root[j][1] + root[i][2] * root[j][2];
                q[j][i] = q[i][j];
            }
        }
        return PhaseNoise.covariance(q);
    }

    private static Outcome soft(Detector.Builder builder, Capture capture) {
        return Outcome.withoutScores(builder.soft(true), capture.observations());
    }
}
