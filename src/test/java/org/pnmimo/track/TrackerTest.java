package org.pnmimo.track;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pnmimo.detect.Detector;
import org.pnmimo.detect.LlrSign;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.Oscillators;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.model.Precision;
import org.pnmimo.testing.Allocations;
import org.pnmimo.track.DriftingCapture.Tracked;

class TrackerTest {
    private static final PhaseNoise WALK = PhaseNoise.independentDegrees(0.5, 0.5);

    private static Link link(int streams, int antennas, int qam) {
        return Link.of(streams, antennas, Constellation.qam(qam), PhaseNoise.none());
    }

    private static DriftingCapture easy(int steps, long seed) {
        return new DriftingCapture(link(4, 5, 64), WALK, 30, steps, 1, seed);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 5})
    void resultsDependNeitherOnThePiecesNorOnEarlierFrames(int width) {
        Link link = Link.of(2, 2, Constellation.qam(64), PhaseNoise.independentDegrees(1, 0));
        DriftingCapture capture = new DriftingCapture(link, WALK, 22, 200, width, 1).pilotsAt(at -> at % 23 == 0);
        Tracker tracker = capture.tracker().soft(true).delaySteps(32).build();
        Tracked whole = capture.track(tracker, Integer.MAX_VALUE);
        assertThat(whole.symbols()).hasSize(200 * width);
        for (int piece : new int[] {1, 7, 64}) {
            assertThat(capture.track(tracker, piece)).usingRecursiveComparison().isEqualTo(whole);
        }
    }

    /** With all symbols known and a weak signal, the smoother is linear, and has a closed form. */
    @Test
    void phasesAreThoseOfTheExactGaussianPosteriorWithAnUnknownOffset() {
        int steps = 40;
        Link link = Link.of(1, 1, Constellation.qam(4), PhaseNoise.independentDegrees(0, 0.1));
        DriftingCapture capture =
                new DriftingCapture(link, PhaseNoise.independentDegrees(0.05, 0), 55, steps, 1, 2).pilotEvery(1);
        double[] y = capture.received();
        double gain = Math.hypot(capture.channels[0], capture.channels[1]);
        double own = Math.pow(Math.toRadians(0.1), 2) + 0.5 * Math.pow(10, -5.5) / (gain * gain);
        double[][] prior = new double[steps][steps];
        double[] seen = new double[steps];
        for (int n = 0; n < steps; n++) {
            double angle = Math.atan2(y[2 * n + 1], y[2 * n])
                    - Math.atan2(capture.sent[2 * n + 1], capture.sent[2 * n])
                    - Math.atan2(capture.channels[1], capture.channels[0]);
            seen[n] = Math.IEEEremainder(angle, 2 * Math.PI);
            for (int m = 0; m < steps; m++) {
                prior[n][m] = Math.pow(Math.toRadians(0.05), 2) * (Math.min(n, m) + 1)
                        + Math.pow(Math.toRadians(0.03), 2) / 3 * (n + 1) * (m + 1);
            }
        }
        double[] weights = new double[steps];
        for (int sweep = 0; sweep < 3000; sweep++) {
            for (int n = 0; n < steps; n++) {
                weights[n] += (seen[n] - dot(prior[n], weights) - own * weights[n]) / (prior[n][n] + own);
            }
        }
        Tracked tracked = capture.track(
                capture.tracker().soft(true).maxOffsetDegrees(0.03).build(), steps);
        for (int n = 0; n < steps; n++) {
            assertThat(tracked.phases().get(n)[0]).isCloseTo(dot(prior[n], weights), within(Math.toRadians(0.002)));
        }
    }

    @Test
    void errsLessThanTwiceAsOftenAsAGenie() {
        long errors = 0;
        long genie = 0;
        for (int seed = 0; seed < 8; seed++) {
            DriftingCapture capture = new DriftingCapture(link(2, 2, 256), WALK, 31, 300, 1, seed).pilotEvery(25);
            errors += capture.errors(capture.track());
            genie += capture.errors(capture.genie());
        }
        assertThat(genie).isGreaterThan(50);
        assertThat(errors).isBetween(genie, 2 * genie);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 12})
    void followsAnOffsetOfADegreeAStepOnEveryOscillatorWithoutPilots(int width) {
        int steps = 9000 / (width * width);
        DriftingCapture capture =
                new DriftingCapture(link(2, 3, 64), PhaseNoise.independentDegrees(0.1, 0.1), 30, steps, width, 3);
        double[] offsets = {1, -1, 1, -0.6, 0.2};
        for (int step = 0; step < steps; step++) {
            for (int i = 0; i < offsets.length; i++) {
                capture.phases[step][i] += Math.toRadians(offsets[i]) * (step + 1);
            }
        }
        Tracked tracked = capture.track();
        assertThat(capture.errors(tracked)).isLessThan(3);
        assertThat(tracked.locks()).containsOnly(Lock.UNCONFIRMED);
        double[] last = tracked.phases().getLast();
        assertThat(last[0] + last[2])
                .isCloseTo(capture.phases[steps - 1][0] + capture.phases[steps - 1][2], within(0.03));
    }

    /** The first step turns the signal by 2°, which is past the boundaries of the outer points. */
    @Test
    void denseConstellationsLockUnderOffsetsWithoutPilots() {
        int locked = 0;
        for (int seed = 0; seed < 12; seed++) {
            DriftingCapture capture =
                    new DriftingCapture(link(2, 2, 1024), PhaseNoise.independentDegrees(0.1, 0.1), 42, 60, 1, seed);
            for (int step = 0; step < 60; step++) {
                for (int i = 0; i < 4; i++) {
                    capture.phases[step][i] += Math.toRadians(i == 1 ? -1 : 1) * (step + 1);
                }
            }
            Tracker tracker = capture.tracker()
                    .detector(link -> Detector.fan(link).backend(Backend.SCALAR))
                    .soft(true)
                    .build();
            locked += capture.errors(capture.track(tracker, 60)) < 6 ? 1 : 0;
        }
        assertThat(locked).isGreaterThanOrEqualTo(11);
    }

    @ParameterizedTest
    @ValueSource(ints = {90, 35, 160})
    void relocksAtTheNextPilotsAfterASlipAndSaysWhere(int degrees) {
        for (int seed = 0; seed < 4; seed++) {
            DriftingCapture capture = easy(400, seed).pilotEvery(25);
            for (int step = 160; step < 400; step++) {
                capture.phases[step][seed] += Math.toRadians(degrees);
                capture.phases[step][6] -= degrees == 160 ? 1 : 0;
            }
            Tracked tracked = capture.track();
            assertThat(capture.errors(tracked, 0, 150) + capture.errors(tracked, 175, 400))
                    .isZero();
            assertThat(tracked.locks().subList(160, 175)).containsOnly(Lock.LOST);
            assertThat(tracked.llrs().get(170)).containsOnly(0);
            assertThat(tracked.locks().subList(0, 150)).containsOnly(Lock.CONFIRMED);
            assertThat(tracked.locks().subList(180, 376)).containsOnly(Lock.CONFIRMED);
        }
    }

    /** In about one frame in 5000, as in this one, a run of wrong decisions fits phases that are a little off. */
    @Test
    void aShortSlipBetweenPilotsIsUndone() {
        DriftingCapture capture = new DriftingCapture(
                        link(4, 4, 64), PhaseNoise.independentDegrees(1, 1), 28, 201, 1, 4043)
                .pilotEvery(25);
        assertThat(capture.errors(capture.track())).isZero();
    }

    /** Such detectors decide each stream on its own there, which leaves residuals far above the noise. */
    @ParameterizedTest
    @ValueSource(strings = {"fan", "lmmse-unbiased"})
    void aPoorChannelIsNotTakenForALossOfLock(String detector) {
        for (int seed = 0; seed < 6; seed++) {
            DriftingCapture capture = new DriftingCapture(link(2, 2, 64), WALK, 26, 201, 1, seed).pilotEvery(25);
            double[] h = capture.channels;
            Arrays.setAll(h, i -> i % 4 < 2 ? h[i] : 0.9 * h[i - 2] + 0.05 * h[i]);
            Tracker tracker = capture.tracker()
                    .detector(link -> Detector.named(detector, link).backend(Backend.SCALAR))
                    .soft(true)
                    .build();
            assertThat(capture.track(tracker, 201).locks()).as("seed " + seed).containsOnly(Lock.CONFIRMED);
        }
    }

    @Test
    void badVectorsAndBadPilotsHarmNoOther() {
        DriftingCapture capture = easy(300, 5).pilotEvery(25);
        double[] values = {Double.NaN, 1e300, 1e30, 5, 3, Double.NEGATIVE_INFINITY};
        int[] places = {10, 40, 60, 100, 130, 150};
        for (int i = 0; i < places.length; i++) {
            capture.noise[2 * capture.antennas * places[i]] = values[i];
        }
        Tracked tracked = capture.track();
        assertThat(tracked.symbols().get(10)).containsOnly(-1);
        assertThat(IntStream.range(0, 300)
                        .filter(step -> capture.errors(tracked, step, step + 1) > 0)
                        .boxed())
                .isSubsetOf(10, 40, 60, 130);
        assertThat(tracked.locks()).doesNotContain(Lock.LOST);
        assertThat(tracked.phases().stream().flatMapToDouble(Arrays::stream)).allMatch(Double::isFinite);
    }

    @ParameterizedTest
    @ValueSource(ints = {25, 1000})
    void aBurstOfNoiseIsReportedAndDerailsNothing(int pilotEvery) {
        for (int seed = 0; seed < 6; seed++) {
            DriftingCapture capture = easy(300, seed).pilotEvery(pilotEvery);
            for (int i = 2 * capture.antennas * 110; i < 2 * capture.antennas * 140; i++) {
                capture.noise[i] *= 30;
            }
            Tracked tracked = capture.track();
            assertThat(capture.errors(tracked, 0, 110) + capture.errors(tracked, 140, 300))
                    .isLessThan(2);
            assertThat(tracked.locks().subList(110, 140)).contains(Lock.LOST);
        }
    }

    @Test
    void pilotsOfAnyValueOnSomeStreamsAndSubcarriersConfirmAndRelock() {
        DriftingCapture capture = new DriftingCapture(link(2, 3, 64), WALK, 32, 80, 12, 7);
        for (int at = 0; at < capture.sent.length / 2; at += 7) {
            capture.sent[2 * at] = 0.6;
            capture.sent[2 * at + 1] = at % 3 == 0 ? 0.8 : -0.8;
        }
        capture.pilotsAt(at -> at % 7 == 0);
        Arrays.stream(capture.phases, 40, 80).forEach(phases -> phases[1] += Math.PI / 2);
        Tracked tracked = capture.track();
        assertThat(capture.errors(tracked)).isZero();
        assertThat(tracked.locks()).containsOnly(Lock.CONFIRMED);
    }

    @Test
    void manySubcarriersErrAsLittleAsAGenieInAnyPieces() {
        DriftingCapture capture =
                new DriftingCapture(link(4, 4, 64), PhaseNoise.independentDegrees(1, 1), 20, 40, 48, 2).pilotEvery(25);
        Tracker tracker = capture.tracker()
                .detector(link -> Detector.fan(link).backend(Backend.SCALAR))
                .soft(true)
                .delaySteps(16)
                .build();
        Tracked whole = capture.track(tracker, Integer.MAX_VALUE);
        long genie = capture.errors(capture.genie());
        assertThat(genie).isGreaterThan(30);
        assertThat(capture.errors(whole)).isLessThanOrEqualTo(genie * 5 / 4);
        Tracked cut = capture.track(tracker, 31);
        assertThat(cut.llrs()).containsExactlyElementsOf(whole.llrs());
    }

    @Test
    void badSubcarriersDoNotLeadTheOthersAstray() {
        DriftingCapture capture = new DriftingCapture(link(2, 3, 64), WALK, 30, 30, 32, 1);
        for (int vector = 10 * 32; vector < 20 * 32; vector += 8) {
            capture.noise[2 * capture.antennas * vector] = vector % 3 == 0 ? Double.NaN : 2;
        }
        Tracked tracked = capture.track();
        for (int vector = 0; vector < 30 * 32; vector++) {
            if (vector % 8 != 0) {
                assertThat(tracked.symbols().get(vector))
                        .containsExactly(capture.symbol(vector, 0), capture.symbol(vector, 1));
            }
        }
    }

    @Test
    void aStreamWithoutPilotsIsNeverConfirmed() {
        DriftingCapture capture = easy(100, 1).pilotsAt(at -> at % 4 == 0);
        Tracked tracked = capture.track();
        assertThat(capture.errors(tracked)).isZero();
        assertThat(tracked.locks()).containsOnly(Lock.UNCONFIRMED);
    }

    /** The loop has the gain of the steady Kalman filter for this channel. */
    @Test
    void aSlowCommonWalkIsFollowedAsWellAsByAWellTunedDecisionDirectedLoop() {
        int steps = 30_000;
        Link link = link(2, 2, 16);
        DriftingCapture capture =
                new DriftingCapture(link, PhaseNoise.degrees(0.06, 0, Oscillators.COMMON), 17, steps, 1, 4);
        double[] h = Arrays.copyOf(capture.channels, 8);
        double gain = Math.toRadians(0.06) * Math.sqrt(2 * Math.pow(10, 1.7) * dot(h, h));
        assertThat(capture.errors(capture.track()))
                .isPositive()
                .isLessThanOrEqualTo(loopErrors(capture, capture.received(), gain));
    }

    @Test
    void llrsAreAsSureAsTheyAreRightUnderAWhitePart() {
        Link link = Link.of(2, 2, Constellation.qam(64), PhaseNoise.independentDegrees(2, 1));
        DriftingCapture capture =
                new DriftingCapture(link, PhaseNoise.independentDegrees(1, 1), 24, 2000, 1, 4).pilotEvery(20);
        Tracked tracked = capture.track(
                capture.tracker().soft(true).llrSign(LlrSign.POSITIVE_ONE).build(), 500);
        double expected = 0;
        double wrong = 0;
        for (int vector = 0; vector < 2000; vector++) {
            for (int i = 0; i < 12 && vector % 20 != 0; i++) {
                double llr = tracked.llrs().get(vector)[i];
                expected += 1 / (1 + Math.exp(Math.abs(llr)));
                wrong += llr > 0 == ((capture.symbol(vector, i / 6) >> (5 - i % 6) & 1) == 1) ? 0 : 1;
            }
        }
        assertThat(wrong).isGreaterThan(100).isBetween(0.7 * expected, 1.4 * expected);
    }

    @Test
    void everyDetectorTracks() {
        DriftingCapture capture = new DriftingCapture(link(2, 4, 16), WALK, 30, 100, 1, 1).pilotsAt(at -> at % 9 == 0);
        Arrays.setAll(
                capture.phases,
                step -> Arrays.stream(capture.phases[step])
                        .map(rad -> rad + 0.005 * step)
                        .toArray());
        for (String name : Detector.names()) {
            Tracker tracker = capture.tracker()
                    .detector(link -> Detector.named(name, link).backend(Backend.SCALAR))
                    .soft(true)
                    .build();
            assertThat(capture.errors(capture.track(tracker, 100))).as(name).isZero();
        }
    }

    @Test
    void aStreamAllocatesNothingAndIsHeldBackNoLongerThanTheDelay() {
        DriftingCapture capture = easy(200, 1).pilotEvery(10);
        Tracker tracker = capture.tracker().delaySteps(64).build();
        Observations piece = Observations.of(capture.link, capture.channels, capture.received())
                .snrDb(30);
        Track track = tracker.newTrack(200);
        for (int pass = 1; pass <= 8; pass++) {
            tracker.track(piece, capture.pilots, track);
            assertThat(track.firstStep() + track.steps()).isBetween(200L * pass - 64, 200L * pass);
        }
        assertThat(Allocations.least(100, 4, () -> tracker.track(piece, capture.pilots, track)))
                .isZero();
    }

    @Test
    void theCallersFloatsAndBytesHoldWhatTheTrackersOwnBuffersDo() {
        DriftingCapture capture = new DriftingCapture(link(2, 3, 64), WALK, 24, 100, 1, 2).pilotEvery(10);
        Tracker.Builder builder = capture.tracker().detector(Detector::fan).soft(true);
        Tracked expected = capture.track(builder.build(), 100);
        Tracker tracker = builder.precision(Precision.SINGLE).build();
        byte[] llrs = new byte[100 * 12];
        double[] channels = new double[100 * 12];
        Track track = tracker.newTrack(Decisions.into(capture.link, 100).llrs(llrs, 6))
                .channels(channels);
        tracker.track(
                Observations.of(capture.link, floats(capture.channels), floats(capture.received()))
                        .snrDb(24),
                capture.pilots,
                track);
        tracker.finish(track);
        for (int i = 0; i < llrs.length; i++) {
            assertThat(llrs[i] / 6.0).isCloseTo(expected.llrs().get(i / 12)[i % 12], within(0.15));
        }
        double turn = Math.atan2(channels[99 * 12 + 1], channels[99 * 12])
                - Math.atan2(capture.channels[1], capture.channels[0]);
        assertThat(Math.IEEEremainder(turn - track.phaseRad(99, 0) - track.phaseRad(99, 2), 2 * Math.PI))
                .isCloseTo(0, within(1e-6));
    }

    @Test
    void aNarrowerStreamsLlrsEndInZerosAndLeaveItsDecisionsTrusted() {
        DriftingCapture capture = new DriftingCapture(link(2, 3, 64), WALK, 32, 300, 1, 3).turn(0, 0, 0.3);
        Constellation narrow = Constellation.qam(4);
        for (int vector = 0; vector < 300; vector++) {
            capture.sent[4 * vector] = narrow.real(capture.symbol(vector, 0) % 4);
            capture.sent[4 * vector + 1] = narrow.imaginary(capture.symbol(vector, 0) % 4);
        }
        Link mixed = capture.link.withQams(4, 64);
        Tracker tracker =
                Tracker.of(mixed, WALK).detector(Detector::fan).soft(true).build();
        Tracked tracked =
                DriftingCapture.track(tracker, mixed, 32, capture.channels, capture.received(), capture.pilots, 300);
        for (int vector = 0; vector < 300; vector++) {
            assertThat(tracked.symbols().get(vector))
                    .containsExactly(capture.symbol(vector, 0) % 4, capture.symbol(vector, 1));
            assertThat(Arrays.copyOfRange(tracked.llrs().get(vector), 2, 6)).containsOnly(0);
        }
    }

    @Test
    void badInputIsRefusedAndLeavesTheTrackerAsItWas() {
        DriftingCapture capture = easy(600, 1);
        Tracker tracker = capture.tracker().soft(true).build();
        Observations piece = Observations.of(capture.link, capture.channels, capture.received());
        Track track = tracker.newTrack(600);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> tracker.track(piece, null, track))
                .withMessageContaining("SNR");
        piece.snrDb(30);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> tracker.track(piece, new double[8], track))
                .withMessageContaining("(600, 4)");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> tracker.track(piece, null, tracker.newTrack(1)))
                .withMessageContaining("newTrack(600)");
        assertThat(capture.track(tracker, 600)).usingRecursiveComparison().isEqualTo(capture.track());
    }

    private static long loopErrors(DriftingCapture capture, double[] y, double gain) {
        double[][] images = new double[256][4];
        for (int pair = 0; pair < 256; pair++) {
            for (int i = 0; i < 4; i++) {
                int symbol = i % 2 == 0 ? pair / 16 : pair % 16;
                double re = capture.link.constellation().real(symbol);
                double im = capture.link.constellation().imaginary(symbol);
                images[pair][i / 2 * 2] += capture.channels[2 * i] * re - capture.channels[2 * i + 1] * im;
                images[pair][i / 2 * 2 + 1] += capture.channels[2 * i] * im + capture.channels[2 * i + 1] * re;
            }
        }
        double[] energies =
                Arrays.stream(images).mapToDouble(image -> dot(image, image)).toArray();
        double energy = Arrays.stream(energies).average().orElseThrow();
        double phase = 0;
        long errors = 0;
        for (int n = 0; n < y.length / 4; n++) {
            double[] z = new double[4];
            for (int i = 0; i < 4; i += 2) {
                z[i] = y[4 * n + i] * Math.cos(phase) + y[4 * n + i + 1] * Math.sin(phase);
                z[i + 1] = y[4 * n + i + 1] * Math.cos(phase) - y[4 * n + i] * Math.sin(phase);
            }
            int best = 0;
            double least = Double.POSITIVE_INFINITY;
            for (int pair = 0; pair < 256; pair++) {
                double cost = energies[pair] - 2 * dot(images[pair], z);
                best = cost < least ? pair : best;
                least = Math.min(least, cost);
            }
            double[] s = images[best];
            phase += gain * (z[1] * s[0] - z[0] * s[1] + z[3] * s[2] - z[2] * s[3]) / energy;
            errors += best == 16 * capture.symbol(n, 0) + capture.symbol(n, 1) ? 0 : 1;
        }
        return errors;
    }

    private static float[] floats(double[] values) {
        float[] floats = new float[values.length];
        IntStream.range(0, values.length).forEach(i -> floats[i] = (float) values[i]);
        return floats;
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
