package org.pnmimo.track;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pnmimo.detect.Detector;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.Oscillators;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.track.DriftingCapture.Tracked;

/** What real receivers meet, and the plain model lacks. */
class ImpairmentsTest {
    private static final PhaseNoise WALK = PhaseNoise.independentDegrees(0.3, 0.3);

    private static DriftingCapture capture(
            int streams, int antennas, int qam, double snrDb, int steps, int width, int seed) {
        Link link = Link.of(streams, antennas, Constellation.qam(qam), PhaseNoise.none());
        return new DriftingCapture(link, WALK, snrDb, steps, width, seed);
    }

    private static Tracker.Builder tracker(DriftingCapture capture) {
        return capture.tracker().detector(Detector::fan).soft(true);
    }

    private static Tracked track(DriftingCapture capture, Tracker.Builder tracker, double[] h, double[] y) {
        return DriftingCapture.track(tracker.build(), capture.link, capture.snrDb, h, y, capture.pilots, 1000);
    }

    private static Tracked track(DriftingCapture capture, double[] y) {
        return track(capture, tracker(capture), capture.channels, y);
    }

    private static Learner.Builder learner(DriftingCapture capture) {
        return Learner.of(capture.link).detector(Detector::fan).tracking(true).vectorsPerStep(capture.width);
    }

    private static LinkFit fit(DriftingCapture capture, Learner.Builder builder, double[] h, double[] y) {
        Learner learner = builder.build();
        learner.add(Observations.of(capture.link, h, y), capture.pilots);
        return learner.fit();
    }

    private static Tracker.Builder tracker(DriftingCapture capture, LinkFit fit) {
        return Tracker.of(fit)
                .detector(Detector::fan)
                .vectorsPerStep(capture.width)
                .soft(true);
    }

    private static double snrDb(LinkFit fit) {
        return fit.estimates().get(Quantity.SNR_DB).value();
    }

    /** The LLRs carry at least this much information, and few are sure and wrong. */
    private static void assertHonest(DriftingCapture capture, Tracked tracked, double leastGmi) {
        double[] llrs = capture.rightLlrs(tracked);
        double loss = Arrays.stream(llrs)
                .map(llr -> Math.log1p(Math.exp(-llr)))
                .average()
                .orElseThrow();
        assertThat(1 - loss / Math.log(2)).isGreaterThan(leastGmi);
        assertThat((double) Arrays.stream(llrs).filter(llr -> llr < -7).count()).isLessThan(0.003 * llrs.length);
    }

    @ParameterizedTest
    @CsvSource({"1,1,0", "2,4,0", "4,4,0", "1,1,5", "2,4,5"})
    void pilotsFindAnyPhasesAtTheStartAndLargeOffsets(int streams, int antennas, double maxOffset) {
        for (int seed = 0; seed < 4; seed++) {
            DriftingCapture capture =
                    capture(streams, antennas, 16, 34, 200, 1, seed).pilotsAt(at -> at / streams % 12 == 5);
            Random random = new Random(seed);
            for (int oscillator = 0; oscillator < streams + antennas; oscillator++) {
                capture.turn(oscillator, 360 * random.nextDouble(), maxOffset * (2 * random.nextDouble() - 1));
            }
            Tracker.Builder tracker = tracker(capture).maxOffsetDegrees(Math.max(maxOffset, 1));
            Tracked tracked = track(capture, tracker, capture.channels, capture.received());
            assertThat(capture.errors(tracked)).as("seed " + seed).isLessThan(3);
            assertThat(tracked.locks()).doesNotContain(Lock.LOST);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {22.5, -22.5, 45})
    void anOffsetThatThePilotsCannotSeeIsFoundByTheDataOrElseLost(double degreesPerStep) {
        DriftingCapture capture = capture(2, 4, 64, 26, 500, 1, 1)
                .pilotEvery(16)
                .turn(0, 0, degreesPerStep)
                .turn(1, 0, degreesPerStep);
        Tracked tracked = track(capture, capture.received());
        assertThat(tracked.locks().subList(1, 32)).containsOnly(Lock.LOST);
        assertHonest(capture, tracked, degreesPerStep < 45 ? 0.7 : -0.01);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 200})
    void stepsWithoutASignalAreLostAndHaveNoLlrs(int from) {
        DriftingCapture capture =
                capture(2, 4, 64, 26, 500, 1, 2).pilotEvery(16).turn(0, 40, 0);
        double[] y = capture.received();
        System.arraycopy(capture.noise, 8 * from, y, 8 * from, 8 * 100);
        Tracked tracked = track(capture, y);
        assertThat(tracked.locks().subList(from, from + 100)).containsOnly(Lock.LOST);
        assertThat(tracked.llrs().subList(from, from + 100))
                .allSatisfy(llrs -> assertThat(llrs).containsOnly(0));
        assertThat(tracked.locks().subList(from + 120, 490)).containsOnly(Lock.CONFIRMED);
        assertHonest(capture, tracked, 0.7);
    }

    @ParameterizedTest
    @CsvSource({"4, 8, 256, 34", "3, 5, 16, 22", "1, 2, 16, 22"})
    void aLongSilenceBeforeABurstCostsOnlyItsOwnSteps(int streams, int antennas, int qam, double snrDb) {
        DriftingCapture capture =
                capture(streams, antennas, qam, snrDb, 1000, 1, 2).pilotEvery(20);
        double[] y = capture.received();
        System.arraycopy(capture.noise, 0, y, 0, y.length / 2);
        LinkFit fit = fit(capture, learner(capture), capture.channels, y);
        assertThat(snrDb(fit)).isCloseTo(snrDb, within(0.5));
        Tracked tracked = track(capture, tracker(capture, fit), capture.channels, y);
        assertThat(tracked.locks().subList(0, 500)).containsOnly(Lock.LOST);
        assertThat(tracked.locks().subList(500, 1000)).doesNotContain(Lock.LOST);
        assertHonest(capture, tracked, 0.49);
    }

    @Test
    void aCaptureOnTheWrongScaleIsStillLearntFromAndClaimsNothing() {
        DriftingCapture capture = capture(2, 4, 16, 24, 100, 1, 2).pilotEvery(20);
        double[] y = Arrays.stream(capture.received()).map(part -> part / 32768).toArray();
        LinkFit fit = fit(capture, learner(capture), capture.channels, y);
        assertHonest(capture, track(capture, tracker(capture, fit), capture.channels, y), -0.01);
    }

    /** Nothing holds such an antenna's phase, which must not pass for phase noise at the others. */
    @ParameterizedTest
    @CsvSource({"0, 0", "0, 1", "1e-3, 1"})
    void anAntennaWithoutASignalLeavesTheLlrsSure(double gain, double noiseGain) {
        DriftingCapture capture = capture(2, 5, 256, 34, 800, 1, 3).pilotEvery(20);
        Arrays.setAll(capture.channels, i -> capture.channels[i] * (i / 4 % 5 == 2 ? gain : 1));
        Arrays.setAll(capture.noise, i -> capture.noise[i] * (i / 2 % 5 == 2 ? noiseGain : 1));
        assertHonest(capture, track(capture, capture.received()), 0.99);
    }

    @Test
    void aJumpThatChangesNoDecisionLosesNoStep() {
        Link link = Link.of(2, 4, Constellation.qam(16), PhaseNoise.none());
        DriftingCapture capture =
                new DriftingCapture(link, PhaseNoise.independentDegrees(0.01, 0.01), 30, 60, 16, 4).pilotEvery(6);
        IntStream.range(30, 60).forEach(step -> capture.phases[step][0] += Math.toRadians(3));
        Tracked tracked = track(capture, capture.received());
        assertThat(capture.errors(tracked)).isZero();
        assertThat(tracked.locks().subList(0, 30)).doesNotContain(Lock.LOST);
    }

    @ParameterizedTest
    @ValueSource(doubles = {50, 65, 80})
    void aVeryCleanCaptureKeepsItsLock(double snrDb) {
        DriftingCapture capture = capture(2, 4, 64, snrDb, 400, 1, 3).pilotEvery(16);
        Tracked tracked = track(capture, capture.received());
        assertThat(tracked.locks()).doesNotContain(Lock.LOST);
        assertHonest(capture, tracked, 0.99);
    }

    @Test
    void anEchoCountsAsNoiseAndAddsNoTurns() {
        DriftingCapture capture = capture(2, 2, 1024, 45, 700, 1, 4).pilotEvery(16);
        double[] clean = capture.received();
        double[] y = clean.clone();
        Arrays.setAll(y, i -> clean[i] + (i < 4 ? 0 : 0.03 * clean[i - 4]));
        Tracked tracked = track(capture, y);
        assertHonest(capture, tracked, 0.5);
        double power =
                Arrays.stream(clean).map(part -> 2 * part * part).average().orElseThrow();
        assertThat(tracked.noiseRatios().get(350) / (1 + 0.03 * 0.03 * power * Math.pow(10, 4.5)))
                .isBetween(0.5, 2.0);
        double[] last = tracked.phases().getLast();
        assertThat(last[0] + last[2]).isCloseTo(capture.phases[699][0] + capture.phases[699][2], within(0.15));
    }

    @Test
    void noiseBeyondWhatWasStatedIsBelievedWithoutPilotsToo() {
        DriftingCapture capture = capture(2, 4, 16, 32, 600, 1, 5);
        Arrays.setAll(capture.noise, i -> 3 * capture.noise[i]);
        Tracked tracked = track(capture, capture.received());
        assertThat(tracked.noiseRatios().stream()
                        .mapToDouble(ratio -> ratio)
                        .average()
                        .orElseThrow())
                .isBetween(7.0, 11.0);
        assertHonest(capture, tracked, 0.97);
    }

    /** It lies in the span of H, so that among eight antennas most residuals look as they should. */
    @Test
    void aTransmittersOwnNoiseMakesTheLlrsLessSure() {
        DriftingCapture capture = capture(1, 8, 16, 12, 30, 32, 6).pilotsAt(at -> at % 8 == 3);
        Random random = new Random(6);
        Arrays.setAll(capture.sent, i -> capture.sent[i] + 0.17 * random.nextGaussian());
        assertHonest(capture, track(capture, capture.received()), 0.75);
    }

    @Test
    void aSamplingClockThatIsOffIsFollowedGivenTheBins() {
        int[] bins = IntStream.rangeClosed(-13, 13)
                .filter(bin -> bin != 0)
                .map(bin -> 2 * bin)
                .toArray();
        DriftingCapture capture = capture(1, 2, 64, 32, 80, 26, 7).pilotsAt(at -> at % 26 % 7 == 2);
        double[] y = capture.received();
        for (int at = 0; at < y.length; at += 2) {
            int vector = at / 4;
            double angle = 2 * Math.PI * 1.25 * 30e-6 * bins[vector % 26] * Math.floorDiv(vector, 26);
            double real = y[at] * Math.cos(angle) - y[at + 1] * Math.sin(angle);
            y[at + 1] = y[at] * Math.sin(angle) + y[at + 1] * Math.cos(angle);
            y[at] = real;
        }
        assertThat(capture.errors(track(capture, tracker(capture).bins(bins), capture.channels, y)))
                .isLessThan(3);
        Tracked without = track(capture, y);
        assertThat(capture.errors(without)).isGreaterThan(200);
        assertHonest(capture, without, 0.3);
    }

    @Test
    void theErrorOfAPreamblesHIsLearntAndRemoved() {
        DriftingCapture capture = capture(2, 4, 64, 26, 40, 16, 8).pilotsAt(at -> at / 2 % 8 == 3);
        double[] errors = new Random(8).doubles(16 * 16, -0.08, 0.08).toArray();
        double[] h = capture.channels.clone();
        Arrays.setAll(h, i -> h[i] + errors[i % errors.length]);
        double[] y = capture.received();
        LinkFit fit = fit(capture, learner(capture), h, y);
        assertThat(fit.channelError() / (2 * 0.08 * 0.08 / 3)).isBetween(1 / 3.0, 3.0);
        assertThat(snrDb(fit)).isCloseTo(26, within(0.5));
        assertThat(5 * capture.errors(track(capture, tracker(capture, fit), h, y)))
                .isLessThan(capture.errors(track(capture, tracker(capture), h, y)));
    }

    @Test
    void aDriftingHIsFoundFromThePilotsAndFollowed() {
        DriftingCapture capture = capture(2, 3, 256, 38, 800, 1, 9).pilotsAt(at -> at < 32 || at / 2 % 16 == 0);
        Arrays.setAll(capture.channels, i -> capture.channels[i] * (1 + (i % 12 < 2 ? 3e-4 : -1e-4) * i / 12));
        double[] y = capture.received();
        double[] none = new double[capture.channels.length];
        LinkFit fit = fit(capture, learner(capture).withoutChannel(), none, y);
        assertThat(fit.channelDrift()).isPositive();
        assertThat(capture.errors(track(capture, tracker(capture, fit), none, y)))
                .isLessThan(4);
        assertThat(capture.errors(track(capture, tracker(capture).withoutChannel(), none, y)))
                .isGreaterThan(40);
    }

    @Test
    void withoutHSubcarriersThatHaveNoPilotsAreLostAndNotGuessed() {
        DriftingCapture capture = capture(2, 4, 16, 26, 14, 12, 12).pilotsAt(at -> at / 2 % 6 == 0);
        Tracker.Builder tracker = capture.tracker().soft(true).withoutChannel();
        Tracked tracked = track(capture, tracker, new double[capture.channels.length], capture.received());
        assertThat(tracked.locks()).containsOnly(Lock.LOST);
        assertThat(Arrays.stream(capture.rightLlrs(tracked))).allMatch(llr -> llr == 0);
    }

    @Test
    void knownSilenceAndADeadAntennaAreNotTakenForData() {
        DriftingCapture capture =
                capture(2, 4, 64, 26, 20, 24, 10).pilotsAt(at -> at / 2 % 6 == 1 && at % 2 == at / 12 % 2);
        boolean[] mask = new boolean[capture.sent.length / 2];
        for (int at = 0; at < mask.length; at++) {
            mask[at] = at / 2 % 6 == 1 || at / 2 % 24 < 4;
            if (mask[at]) {
                System.arraycopy(capture.pilots, 2 * at, capture.sent, 2 * at, 2);
            }
        }
        Arrays.setAll(capture.channels, i -> i / 4 % 4 == 2 ? 0 : capture.channels[i]);
        Arrays.setAll(capture.noise, i -> i / 2 % 4 == 2 ? 0 : capture.noise[i]);
        Observations observations = Observations.of(capture.link, capture.channels, capture.received());
        Learner learner = learner(capture).build();
        learner.add(observations, capture.pilots, mask);
        LinkFit fit = learner.fit();
        assertThat(snrDb(fit)).isCloseTo(26, within(0.5));
        assertThat(fit.link().noiseCovariance()).isEmpty();
        assertThat(fit.channelError() + fit.channelDrift()).isZero();
        Tracker tracker = tracker(capture, fit).build();
        Track track = tracker.newTrack(480);
        tracker.track(observations.snrDb(snrDb(fit)), capture.pilots, mask, track);
        tracker.finish(track);
        assertThat(IntStream.range(0, track.steps()).mapToObj(track::lock))
                .hasSize(20)
                .containsOnly(Lock.CONFIRMED);
    }

    @ParameterizedTest
    @EnumSource(Oscillators.class)
    void whichAntennasShareAnOscillatorIsLearnt(Oscillators sharing) {
        Link link = Link.of(2, 3, Constellation.qam(16), PhaseNoise.none());
        DriftingCapture capture =
                new DriftingCapture(link, PhaseNoise.degrees(0.7, 0.5, sharing), 28, 400, 1, 11).pilotEvery(20);
        assertThat(fit(capture, learner(capture), capture.channels, capture.received())
                        .oscillators())
                .isEqualTo(sharing);
    }
}
