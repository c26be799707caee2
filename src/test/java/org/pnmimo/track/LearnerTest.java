package org.pnmimo.track;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.pnmimo.io.ArrayFile;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.PhaseNoise;

class LearnerTest {
    private static final Path IRIS = Path.of("../shared/data/iris-ofdm.npz");

    private static Link blank(Link link) {
        return Link.of(link.streams(), link.receiveAntennas(), link.constellation(), PhaseNoise.none());
    }

    private static Learner.Builder learner(Link link) {
        return Learner.of(blank(link)).detector(DriftingCapture::scalar);
    }

    /** Each vector gets a channel of its own. */
    private static DriftingCapture fading(Link link, double snrDb, int count) {
        DriftingCapture capture = new DriftingCapture(link, PhaseNoise.none(), snrDb, count, 1, 1);
        Random random = new Random(2);
        Arrays.setAll(capture.channels, _ -> random.nextGaussian() * Math.sqrt(0.5));
        return capture;
    }

    private static LinkFit fit(Learner.Builder builder, DriftingCapture capture) {
        Learner learner = builder.build();
        learner.add(Observations.of(blank(capture.link), capture.channels, capture.received()), capture.pilots);
        return learner.fit();
    }

    /** Within twice the interval's reach, which a right interval misses once in ten thousand. */
    private static void assertNear(LinkFit fit, Quantity quantity, double truth, double widest) {
        LinkFit.Estimate found = fit.estimates().get(quantity);
        assertThat(truth)
                .as(quantity + " " + found)
                .isBetween(2 * found.low() - found.value(), 2 * found.high() - found.value());
        assertThat(found.high() - found.low()).as(quantity + " " + found).isLessThan(widest);
    }

    @Test
    void findsTheSnrAndThePhaseNoiseAtEachEnd() {
        Link link = Link.of(2, 4, Constellation.qam(16), PhaseNoise.independentDegrees(3, 0));
        LinkFit fit = fit(learner(link), fading(link, 28, 1500));
        assertThat(fit.estimates()).hasSize(3);
        assertNear(fit, Quantity.SNR_DB, 28, 0.5);
        assertNear(fit, Quantity.TX_PHASE_NOISE, 3, 0.3);
        assertNear(fit, Quantity.RX_PHASE_NOISE, 0, 0.5);
        assertThat(fit.link().noiseCovariance()).isEmpty();
        assertThat(fit.caveats()).isEmpty();
    }

    @Test
    void findsTheWalksUnderAWhitePartDespiteASlipAndABadVector() {
        Link link = Link.of(2, 3, Constellation.qam(16), PhaseNoise.independentDegrees(1.5, 0));
        DriftingCapture capture =
                new DriftingCapture(link, PhaseNoise.independentDegrees(0.3, 0.8), 30, 1200, 1, 3).pilotEvery(20);
        Arrays.stream(capture.phases, 610, 1200).forEach(phases -> phases[0] += Math.PI / 2);
        capture.noise[999] = 40;
        LinkFit fit = fit(learner(link).tracking(true), capture);
        assertNear(fit, Quantity.SNR_DB, 30, 0.8);
        assertNear(fit, Quantity.TX_PHASE_NOISE, 1.5, 0.3);
        assertNear(fit, Quantity.TX_PHASE_WALK, 0.3, 0.3);
        assertNear(fit, Quantity.RX_PHASE_WALK, 0.8, 0.2);
    }

    @Test
    void saysThatOneAntennaPairTellsOnlyTheSumOfItsPhaseNoise() {
        Link link = Link.of(1, 1, Constellation.qam(16), PhaseNoise.independentDegrees(3, 0));
        DriftingCapture capture = fading(link, 35, 1500);
        LinkFit fit = fit(learner(link), capture);
        assertThat(fit.caveats()).singleElement().asString().contains("cannot tell tx_phase_noise from rx_phase_noise");
        assertThat(fit.estimates().get(Quantity.RX_PHASE_NOISE).low()).isZero();
        assertThat(fit.estimates().get(Quantity.TX_PHASE_NOISE).high()).isBetween(2.9, 3.3);

        LinkFit told = fit(learner(link).given(Quantity.RX_PHASE_NOISE, 0), capture);
        assertThat(told.estimates()).doesNotContainKey(Quantity.RX_PHASE_NOISE);
        assertNear(told, Quantity.TX_PHASE_NOISE, 3, 0.4);
    }

    @Test
    void findsTheCovarianceOfColouredNoise() {
        Link link = Link.of(1, 2, Constellation.qam(4), PhaseNoise.independentDegrees(1, 1));
        DriftingCapture capture = fading(link, 25, 1500);
        for (int i = 0; i < capture.noise.length; i += 4) {
            capture.noise[i + 2] = 0.5 * capture.noise[i + 2] - capture.noise[i + 1];
            capture.noise[i + 3] = 0.5 * capture.noise[i + 3] + capture.noise[i];
        }
        double scale = 1 / Math.sqrt(1.125);
        assertThat(fit(learner(link), capture)
                        .link()
                        .noiseCovariance()
                        .orElseThrow()
                        .normalisedRoot())
                .containsExactly(new double[] {scale, 0, 0, 0, 0, scale, 0.5 * scale, 0}, within(0.05));
    }

    @Test
    void aCaptureWithTooFewValidVectorsIsRefused() {
        Link link = Link.of(1, 1, Constellation.qam(4), PhaseNoise.none());
        DriftingCapture capture = fading(link, 20, 100);
        Arrays.fill(capture.noise, 10, 200, Double.NaN);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> fit(learner(link), capture))
                .withMessageContaining("found 5");
        assertThatIllegalArgumentException()
                .isThrownBy(learner(link).tracking(true).build()::fit)
                .withMessageContaining("found 0");
    }

    @Test
    void anOverTheAirRecordingIsDecodedFromHAlone() throws IOException {
        assumeTrue(Files.exists(IRIS), IRIS + " is not here");
        Link link = Link.of(2, 8, Constellation.qam(16), PhaseNoise.none());
        try (ArrayFile file = ArrayFile.open(IRIS)) {
            double[] h = file.get("H").complexes();
            double[] y = file.get("y").complexes();
            double[] x = file.get("x").complexes();
            double[] channels = IntStream.range(0, 44 * h.length)
                    .mapToDouble(i -> h[i % h.length])
                    .toArray();
            Learner learner = learner(link).tracking(true).vectorsPerStep(48).build();
            learner.add(Observations.of(link, channels, y), null);
            LinkFit fit = learner.fit();
            Tracker tracker = Tracker.of(fit.link(), fit.walk())
                    .detector(DriftingCapture::scalar)
                    .vectorsPerStep(48)
                    .soft(true)
                    .build();
            double snrDb = fit.estimates().get(Quantity.SNR_DB).value();
            List<int[]> decided = DriftingCapture.track(
                            tracker, fit.link(), snrDb, channels, y, new double[x.length], 500)
                    .symbols();
            long errors = IntStream.range(0, x.length / 2)
                    .filter(i ->
                            decided.get(i / 2)[i % 2] != link.constellation().nearest(x[2 * i], x[2 * i + 1]))
                    .count();
            assertThat(2.0 * errors / x.length).isLessThanOrEqualTo(0.022);
        }
    }
}
