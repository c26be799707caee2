package org.pnmimo.detect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.Precision;
import org.pnmimo.testing.Capture;
import org.pnmimo.testing.Outcome;
import org.pnmimo.testing.TestedBackends;

/** The LLRs of streams that each have their own QAM, against a search of every point. */
class StreamLlrsTest {
    private static final int COUNT = 150;

    /** Traffic whose streams may have different QAMs. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Traffic(Link link, double[] h, double[] y, int[] sent, double snrDb) {
        static Traffic over(Link link, double[] h, double snrDb) {
            SplittableRandom random = new SplittableRandom(7);
            int nt = link.streams();
            int nr = link.receiveAntennas();
            int count = h.length / (2 * nt * nr);
            double[] y = Capture.gaussians(random, 2 * count * nr, Math.sqrt(0.5 * Math.pow(10, -snrDb / 10)));
            int[] sent = new int[count * nt];
            for (int i = 0; i < sent.length; i++) {
                Constellation qam = link.constellation(i % nt);
                sent[i] = random.nextInt(qam.size());
                double size = Math.hypot(qam.real(sent[i]), qam.imaginary(sent[i]));
                double angle = Math.atan2(qam.imaginary(sent[i]), qam.real(sent[i]))
                        + random.nextGaussian() * Math.sqrt(link.phaseCovarianceRad2()[0][0]);
                for (int r = i / nt * nr; r < (i / nt + 1) * nr; r++) {
                    int entry = 2 * (r * nt + i % nt);
                    y[2 * r] += size * (h[entry] * Math.cos(angle) - h[entry + 1] * Math.sin(angle));
                    y[2 * r + 1] += size * (h[entry] * Math.sin(angle) + h[entry + 1] * Math.cos(angle));
                }
            }
            return new Traffic(link, h, y, sent, snrDb);
        }

        Observations observations() {
            return Observations.of(link, h, y).snrDb(snrDb);
        }

        double gmi(Outcome outcome) {
            double nats = 0;
            int total = 0;
            for (int i = 0; i < sent.length; i++) {
                int bits = link.constellation(i % link.streams()).bitsPerSymbol();
                for (int bit = 0; bit < bits; bit++, total++) {
                    double llr = outcome.decisions().llr(i / link.streams(), i % link.streams(), bit);
                    nats += Math.log1p(Math.exp(llr * (2 * (sent[i] >> (bits - 1 - bit) & 1) - 1)));
                }
            }
            return 1 - nats / total / Math.log(2);
        }
    }

    /** Under H = I, a stream's error is the noise and its own phase along j·y: an ellipse, or without phase noise a circle. */
    @ParameterizedTest
    @CsvSource({
        "64, 64, 4, 22",
        "256, 256, 0, 24",
        "4096, 1024, 1, 38",
        "16, 256, 3, 20",
        "4096, 4, 0, 10",
        "4, 16, 8, 9"
    })
    void aLinearDetectorsLlrsAreThoseOfTheCheapestPoints(int first, int second, double degrees, double snrDb) {
        Link link = Capture.link(2, 2, 4, degrees, 0).withQams(first, second);
        double[] identities = IntStream.range(0, 8 * COUNT)
                .mapToDouble(i -> i % 8 == 0 || i % 8 == 6 ? 1 : 0)
                .toArray();
        Traffic traffic = Traffic.over(link, identities, snrDb);
        Outcome outcome = Outcome.of(Detector.unbiasedLmmse(link).soft(true).llrClip(1e9), traffic.observations());
        for (int i = 0; i < 2 * COUNT; i++) {
            Constellation qam = link.constellation(i % 2);
            double re = traffic.y()[2 * i];
            double im = traffic.y()[2 * i + 1];
            int nearest = qam.nearest(re, im);
            assertThat(outcome.decisions().symbol(i / 2, i % 2)).isEqualTo(nearest);
            double[] costs = costs(qam, re, im, 0.5 * Math.pow(10, -snrDb / 10), Math.pow(Math.toRadians(degrees), 2));
            for (int bit = 0; bit < link.constellation().bitsPerSymbol(); bit++) {
                int place = qam.bitsPerSymbol() - 1 - bit;
                double gap = place < 0 ? 0 : cheapest(costs, place, 1) - cheapest(costs, place, 0);
                // An LLR never contradicts the decision.
                double expected = place >= 0 && gap < 0 != ((nearest >> place & 1) == 1) ? 0 : gap;
                assertThat(outcome.decisions().llr(i / 2, i % 2, bit))
                        .isCloseTo(expected, within(1e-6 * (1 + Math.abs(gap))));
            }
        }
    }

    @Test
    void theFansLlrsOfTwoQamsAreThoseOfAllPairsOfPoints() {
        Link link = Capture.link(2, 3, 4, 0, 0).withQams(4, 16);
        Traffic traffic = Traffic.over(link, Capture.rayleighChannels(link, COUNT, 1), 7);
        Outcome fan = Outcome.of(Detector.fan(link).window(4).soft(true), traffic.observations());
        for (int v = 0; v < COUNT; v++) {
            double[] costs = new double[64];
            for (int pair = 0; pair < 64; pair++) {
                for (int r = 3 * v; r < 3 * v + 3; r++) {
                    double re = traffic.y()[2 * r];
                    double im = traffic.y()[2 * r + 1];
                    for (int k = 0; k < 2; k++) {
                        int symbol = k == 0 ? pair >> 4 : pair & 15;
                        double xRe = link.constellation(k).real(symbol);
                        double xIm = link.constellation(k).imaginary(symbol);
                        re -= traffic.h()[4 * r + 2 * k] * xRe - traffic.h()[4 * r + 2 * k + 1] * xIm;
                        im -= traffic.h()[4 * r + 2 * k] * xIm + traffic.h()[4 * r + 2 * k + 1] * xRe;
                    }
                    costs[pair] += Math.pow(10, 0.7) * (re * re + im * im);
                }
            }
            assertThat(fan.decisions().score(v))
                    .isCloseTo(-Arrays.stream(costs).min().orElseThrow(), within(1e-6));
            for (int bit = 0; bit < 6; bit++) {
                double gap = cheapest(costs, 5 - bit, 1) - cheapest(costs, 5 - bit, 0);
                assertThat(fan.decisions().llr(v, bit < 2 ? 0 : 1, bit < 2 ? bit : bit - 2))
                        .isCloseTo(Math.clamp(0.92 * gap, -12, 12), within(1e-4));
            }
            assertThat(new double[] {
                        fan.decisions().llr(v, 0, 2), fan.decisions().llr(v, 0, 3)
                    })
                    .containsOnly(0.0);
        }
    }

    @Test
    void onFourQamsTheFanBeatsLmmseWithTheSameBitsOnEveryBackEnd() {
        Link link = Capture.link(4, 4, 4, 2, 0).withQams(16, 256, 4, 64);
        Traffic traffic = Traffic.over(link, Capture.rayleighChannels(link, 600, 2), 22);
        double linear = traffic.gmi(Outcome.of(Detector.unbiasedLmmse(link).soft(true), traffic.observations()));
        Detector.Builder fan = Detector.fan(link).soft(true).precision(Precision.SINGLE);
        double alone = traffic.gmi(Outcome.of(fan, traffic.observations()));
        assertThat(alone).isGreaterThan(linear + 0.04);

        double[] priors = new double[600 * 4 * 8];
        for (int i = 0; i < priors.length; i++) {
            int place = link.constellation(i / 8 % 4).bitsPerSymbol() - 1 - i % 8;
            priors[i] = place >= 0 && i / 8 % 4 == 1 ? 30 - 60 * (traffic.sent()[i / 8] >> place & 1) : 0;
        }
        assertThat(traffic.gmi(Outcome.of(fan, traffic.observations().priors(priors))))
                .isGreaterThan(0.99)
                .isGreaterThan(alone);

        Observations few = traffic.observations().count(19);
        double[] scalar = Outcome.of(fan.backend(Backend.SCALAR), few).llrs();
        for (Backend backend : TestedBackends.exact()) {
            assertThat(Outcome.of(fan.backend(backend), few).llrs()).isEqualTo(scalar);
        }
    }

    @Test
    void aSearchRefusesAQamForEachStreamByName() {
        assertThatThrownBy(() -> Detector.nearMl(Capture.link(2, 2, 4, 1, 1).withQams(16, 64))
                        .build())
                .hasMessageContaining("near-ml needs one constellation for all streams");
    }

    /** ½ rᵀV⁻¹r for each point, where V = variance·I + phase·ttᵀ and t = j·y. */
    private static double[] costs(Constellation qam, double re, double im, double variance, double phase) {
        double a = variance + phase * im * im;
        double b = -phase * re * im;
        double c = variance + phase * re * re;
        return IntStream.range(0, qam.size())
                .mapToDouble(symbol -> {
                    double u = qam.real(symbol) - re;
                    double v = qam.imaginary(symbol) - im;
                    return 0.5 * (c * u * u - 2 * b * u * v + a * v * v) / (a * c - b * b);
                })
                .toArray();
    }

    private static double cheapest(double[] costs, int place, int value) {
        return IntStream.range(0, costs.length)
                .filter(label -> (label >> place & 1) == value)
                .mapToDouble(label -> costs[label])
                .min()
                .orElseThrow();
    }
}
