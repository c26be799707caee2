package org.pnmimo.detect;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.testing.Capture;
import org.pnmimo.testing.Outcome;

class LinearTest {
    @Test
    void withOneStreamUnbiasedLmmseAndZeroForcingAreMaximumLikelihood() {
        Capture capture = Capture.rayleigh(Capture.link(1, 2, 64, 0, 0), 5, 300, 1);
        int[] ml = Outcome.of(Detector.naiveMl(capture.link), capture.observations())
                .symbols();
        assertThat(Outcome.of(Detector.unbiasedLmmse(capture.link), capture.observations())
                        .symbols())
                .isEqualTo(ml);
        assertThat(Outcome.of(Detector.zf(capture.link), capture.observations()).symbols())
                .isEqualTo(ml);
        assertThat(Outcome.of(Detector.lmmse(capture.link), capture.observations())
                        .symbols())
                .isNotEqualTo(ml);
    }

    @Test
    void zeroForcingUndoesANoiselessChannelWhateverTheSnrClaims() {
        Capture capture = Capture.rayleigh(Capture.link(5, 5, 4096, 0, 0), 250, 200, 2);
        assertThat(Outcome.of(Detector.zf(capture.link), capture.observations().snrDb(0))
                        .symbols())
                .isEqualTo(capture.sent);
    }

    @Test
    void zeroForcingTakesTheSolutionOfLeastEnergy() {
        // H = h·[1, 2j], so that H⁺y = (y/h)·[1, −2j]/5.
        Link link = Capture.link(2, 1, 4096, 0, 0);
        Constellation qam = link.constellation();
        double[] h = {0.3, -0.7, 1.4, 0.6};
        double re = 1.234;
        double im = -2.345;
        double[] y = {0.3 * re + 0.7 * im, 0.3 * im - 0.7 * re};
        int[] expected = {qam.nearest(re / 5, im / 5), qam.nearest(2 * im / 5, -2 * re / 5)};
        assertThat(Outcome.of(Detector.zf(link), Observations.of(link, h, y).snrDb(10))
                        .symbols())
                .isEqualTo(expected);
        assertThat(Outcome.of(Detector.lmmse(link), Observations.of(link, h, y).snrDb(140))
                        .symbols())
                .isEqualTo(expected);
    }

    @Test
    void unbiasedLmmseRecoversAStreamThatIsSentAlone() {
        Link link = Capture.link(2, 2, 64, 0, 0);
        Constellation qam = link.constellation();
        double[] h = {1, 0, 0.5, 0.5, 0, 1, 1, 0};
        for (int symbol = 0; symbol < 64; symbol++) {
            double[] y = {qam.real(symbol), qam.imaginary(symbol), -qam.imaginary(symbol), qam.real(symbol)};
            Outcome outcome = Outcome.of(
                    Detector.unbiasedLmmse(link), Observations.of(link, h, y).snrDb(-3));
            assertThat(outcome.symbols()).startsWith(symbol);
        }
    }
}
