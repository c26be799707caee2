package org.pnmimo.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.NoiseCovariance;
import org.pnmimo.model.Observations;
import org.pnmimo.model.Oscillators;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.testing.Capture;
import org.pnmimo.testing.Outcome;

class FanTest {
    @ParameterizedTest
    @CsvSource({"4, 64, 4, 0, 20, 6000, 0.006", "4, 256, 2, 2, 31, 6000, 0.010", "8, 64, 2, 2, 17, 700, 0.012"})
    void itsInformationIsCloseToNearMls(int n, int qam, double tx, double rx, double snrDb, int count, double gap) {
        Capture capture = Capture.rayleigh(Capture.link(n, n, qam, tx, rx), snrDb, count, 1);
        assertThat(gmi(Detector.fan(capture.link), capture))
                .isGreaterThan(gmi(Detector.nearMl(capture.link), capture) - gap);
    }

    @Test
    void withWindowsOverTheWholeGridTwoStreamsGetTheExactLlrs() {
        // The cheapest vector with a given symbol of one stream is that root's path, since the other is sliced.
        Capture capture = Capture.rayleigh(Capture.link(2, 3, 16, 0, 0), 9, 300, 2);
        Outcome exact = Outcome.of(Detector.naiveMl(capture.link).soft(true).llrClip(1000), capture.observations());
        Outcome fan = Outcome.of(Detector.fan(capture.link).window(4).soft(true), capture.observations());
        double[] trusted = Arrays.stream(exact.llrs())
                .map(llr -> Math.clamp(0.92 * llr, -12, 12))
                .toArray();
        // Each of a path's two logarithms is up to 0.06 low, and counts half.
        assertThat(fan.llrs()).containsExactly(trusted, within(0.92 * 0.06));
    }

    @Test
    void oneStreamWithoutPhaseNoiseGetsTheExactLlrsBeyondTheWindowToo() {
        Capture capture = Capture.rayleigh(Capture.link(1, 2, 256, 0, 0), 12, 300, 2);
        Outcome exact = Outcome.of(Detector.naiveMl(capture.link).soft(true).llrClip(12), capture.observations());
        Outcome fan = Outcome.of(Detector.fan(capture.link).soft(true), capture.observations());
        assertThat(fan.llrs()).containsExactly(exact.llrs(), within(1e-3));
    }

    @Test
    void everyStructureOfQAndColouredNoiseKeepsThreeQuartersOfTheGainOverLmmse() {
        NoiseCovariance colour =
                NoiseCovariance.of(new double[] {1, 0, .6, .3, 0, 0, .6, -.3, 1, 0, .2, 0, 0, 0, .2, 0, 1, 0});
        SplittableRandom random = new SplittableRandom(3);
        List<Oscillators> structures = List.of(Oscillators.values());
        for (int i = 0; i < 8; i++) {
            PhaseNoise phases =
                    i < 4 ? PhaseNoise.degrees(4, 3, structures.get(i)) : Capture.randomPhaseNoise(random, 3, 3);
            Link link = Link.of(3, 3, Constellation.qam(64), phases);
            // The traffic's noise is white, and lies 10 dB below the weakest direction of the coloured one.
            Capture capture = Capture.rayleigh(link, i % 2 == 0 ? 24 : 40, 1200, i);
            Link told = i % 2 == 0 ? link : link.withNoiseCovariance(colour);
            Observations observations =
                    Observations.of(told, capture.channels, capture.received).snrDb(24);
            double linear = Outcome.of(Detector.unbiasedLmmse(told).soft(true), observations)
                    .gmi(capture.sent);
            double best =
                    Outcome.of(Detector.nearMl(told).soft(true), observations).gmi(capture.sent);
            assertThat(Outcome.of(Detector.fan(told).soft(true), observations).gmi(capture.sent))
                    .as("case " + i)
                    .isGreaterThan(best - 0.25 * (best - linear));
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 4096", "2, 9, 1024", "5, 5, 4", "7, 8, 16", "16, 24, 256", "40, 64, 64"})
    void aQuietLinkOfAnySizeIsDecidedRightly(int streams, int antennas, int qam) {
        Capture capture = Capture.rayleigh(Capture.link(streams, antennas, qam, 0.05, 0.05), 65, 20, 4);
        assertThat(Outcome.of(Detector.fan(capture.link), capture.observations())
                        .symbols())
                .isEqualTo(capture.sent);
    }

    @Test
    void priorsAddAsMuchToItsInformationAsToNearMls() {
        Capture capture = Capture.rayleigh(Capture.link(4, 4, 64, 4, 0), 17, 1500, 5);
        double[] noise = Capture.gaussians(new SplittableRandom(6), 1500 * 24, 2);
        // A Gaussian LLR is consistent if its mean is half its variance.
        double[] priors = IntStream.range(0, noise.length)
                .mapToDouble(i -> noise[i] + 2 - 4 * (capture.sent[i / 6] >> (5 - i % 6) & 1))
                .toArray();
        Observations observations = capture.observations().priors(priors);
        double best = Outcome.of(Detector.nearMl(capture.link).soft(true), observations)
                .gmi(capture.sent);
        assertThat(best).isGreaterThan(gmi(Detector.nearMl(capture.link), capture) + 0.05);
        assertThat(Outcome.of(Detector.fan(capture.link).soft(true), observations)
                        .gmi(capture.sent))
                .isGreaterThan(best - 0.012);
    }

    @Test
    void offASquareGridItRefusesByName() {
        assertThatThrownBy(() -> Detector.fan(Capture.link(2, 2, 32, 1, 1)).build())
                .hasMessageContaining("fan needs square QAM, found 32-QAM");
    }

    private static double gmi(Detector.Builder builder, Capture capture) {
        return Outcome.of(builder.soft(true), capture.observations()).gmi(capture.sent);
    }
}
