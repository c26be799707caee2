package org.pnmimo.check;

import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoublePredicate;
import org.pnmimo.detect.Detector;
import org.pnmimo.io.array.Reporter;
import org.pnmimo.io.capture.CaptureStream;
import org.pnmimo.io.capture.PhaseOverride;
import org.pnmimo.likelihood.Likelihood;
import org.pnmimo.likelihood.Method;
import org.pnmimo.likelihood.Scores;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.sim.Channel;
import org.pnmimo.sim.Scenario;
import org.pnmimo.sim.Trials;

/**
 * Tests whether a capture looks as its link says it should.
 *
 * <p>A vector's misfit is how far f̂(x) falls short of its value at y = Hx, which is about γ·bᵀW⁻¹b. Here x is what was
 * sent, or else what {@code aml} decides. Deciding shrinks the misfit, and at a high SNR the linearisation adds to it,
 * so no table says what to expect. It is compared instead with trials that are simulated over the same channels.
 */
public final class ResidualCheck {
    private static final int MAX_VECTORS = 256;
    private static final int MIN_VECTORS = 32;
    /** Bounds vectors × nr × nt, and so the cost on a large link. */
    private static final int MAX_CHANNEL_ENTRIES = 1 << 15;

    /** A few vectors are too rough a sample to be worth many trials. */
    private static final int TRIALS_PER_VECTOR = 4;

    private static final int MIN_TRIALS = 64;
    private static final double NOISELESS_DB = 200;
    private static final int MAX_NODES = 2000;
    private static final double MAX_PLAUSIBLE_DEGREES = 25;

    /** The factor between medians that counts as far: about 5 dB. */
    private static final double FAR = 3;
    /** Misfits below this, in nats, are all alike. */
    private static final double NEGLIGIBLE = 0.25;

    private static final double TAIL_QUANTILE = 0.98;
    private static final double TAIL_SHARE = 0.12;

    private static final int PIECE_VECTORS = 16;
    private static final String ADVICE =
            "; detect --learn estimates the SNR and the phase noise, and --track follows phases that drift";

    private final Link link;
    private final Reporter reporter;
    private final int total;
    private int done;

    private ResidualCheck(Link link, Reporter reporter, int total) {
        this.link = link;
        this.reporter = reporter;
        this.total = total;
    }

    /** What is suspicious about the capture, if anything. */
    public static Optional<String> warning(CaptureStream capture, Reporter reporter) throws IOException {
        Link link = capture.link();
        double[][] q = link.phaseCovarianceRad2();
        double degrees = Math.max(
                PhaseOverride.meanDegrees(q, 0, link.streams()),
                PhaseOverride.meanDegrees(q, link.streams(), q.length));
        if (degrees > MAX_PLAUSIBLE_DEGREES) {
            return Optional.of(String.format(
                    Locale.ROOT,
                    "phase noise of %.0f degrees predicts residuals that no detector can work with;"
                            + " Q must be in rad^2, not degrees^2",
                    degrees));
        }
        if (link.hasMixedQams()) {
            // The trials and aml take one constellation for all streams.
            return Optional.empty();
        }
        int vectors =
                Math.clamp(MAX_CHANNEL_ENTRIES / (link.streams() * link.receiveAntennas()), MIN_VECTORS, MAX_VECTORS);
        ResidualSample sample = new ResidualSample(capture, vectors);
        int trials = Math.min(vectors, Math.max(MIN_TRIALS, TRIALS_PER_VECTOR * sample.count));
        return sample.count == 0
                ? Optional.empty()
                : new ResidualCheck(link, reporter, sample.count + trials).compare(sample, trials);
    }

    private Optional<String> compare(ResidualSample sample, int trialCount) {
        Channel channels = Channel.of(link.streams(), link.receiveAntennas(), sample.channels);
        Trials trials = Trials.allocate(Scenario.of(link).withChannel(channels), trialCount)
                .draw(1, 0);
        boolean ownNoise = sample.noise.length > 0;
        trials.observe(ownNoise ? NOISELESS_DB : 0);
        double[] received = ownNoise ? sample.withNoise(trials.received()) : trials.received();
        boolean known = sample.sent.length > 0;
        double[] found = sortedMisfits(sample, sample.channels, sample.received, sample.sent);
        double[] expected = sortedMisfits(sample, trials.channels(), received, known ? trials.sent() : sample.sent);
        if (found.length == 0 || expected.length == 0) {
            return Optional.empty();
        }
        double median = Math.max(expected[expected.length / 2], NEGLIGIBLE);
        double tail = Math.max(expected[(int) (TAIL_QUANTILE * expected.length)], 1);
        // Four standard deviations above the half that chance puts on either side of a median.
        double majority = found.length / 2.0 + 2 * Math.sqrt(found.length);
        if (count(found, misfit -> misfit > FAR * median) >= majority
                || count(found, misfit -> misfit > 1.5 * tail) >= 3 + TAIL_SHARE * found.length
                || count(found, misfit -> misfit > 10 * tail) > found.length / 2.0) {
            return Optional.of("the residuals are far larger than the SNR and phase noise predict; look for a"
                    + " transposed or conjugated H, y and H at different scales (integer samples are read as counts,"
                    + " where sigmf-python scales them to +-1), a constellation that is not at unit mean energy, radians given"
                    + " as degrees, too high an SNR, or an estimated H that needs --channel-error"
                    + (known ? ", and check that x belongs to y" : "") + ADVICE);
        }
        if (median > NEGLIGIBLE && count(found, misfit -> misfit < median / FAR) >= majority) {
            return Optional.of("the residuals are far smaller than the SNR and phase noise predict; look for a Q in"
                    + " degrees^2 instead of rad^2, or too low an SNR" + ADVICE);
        }
        return Optional.empty();
    }

    private static long count(double[] misfits, DoublePredicate test) {
        return Arrays.stream(misfits).filter(test).count();
    }

    /** The scalar back end, because the work is over before the JIT could compile another. */
    private double[] sortedMisfits(ResidualSample sample, double[] channels, double[] received, double[] sentIfKnown) {
        int count = received.length / (2 * link.receiveAntennas());
        Likelihood likelihood =
                Likelihood.of(Method.APPROXIMATE, link).backend(Backend.SCALAR).build();
        Detector detector = sentIfKnown.length > 0
                ? null
                : Detector.aml(link).backend(Backend.SCALAR).maxNodes(MAX_NODES).build();
        Scores actual = Scores.allocate(PIECE_VECTORS);
        Scores perfect = Scores.allocate(PIECE_VECTORS);
        double[] misfits = new double[count];
        for (int first = 0; first < count; first += PIECE_VECTORS) {
            reporter.reading("checking residuals", done, total);
            int end = Math.min(count, first + PIECE_VECTORS);
            double[] h = part(channels, count, first, end);
            Observations observed = sample.observe(h, part(received, count, first, end), first);
            double[] x = detector == null ? part(sentIfKnown, count, first, end) : decide(detector, observed);
            likelihood.score(observed, x, actual);
            likelihood.score(sample.observe(h, noiseless(h, x), first), x, perfect);
            for (int vector = first; vector < end; vector++) {
                misfits[vector] = perfect.score(vector - first) - actual.score(vector - first);
            }
            done += end - first;
        }
        return Arrays.stream(misfits).filter(Double::isFinite).sorted().toArray();
    }

    private static double[] part(double[] values, int vectors, int first, int end) {
        return Arrays.copyOfRange(values, values.length / vectors * first, values.length / vectors * end);
    }

    private double[] decide(Detector detector, Observations observed) {
        Decisions decisions = Decisions.allocate(link, observed.count());
        detector.detect(observed, decisions);
        double[] x = new double[2 * observed.count() * link.streams()];
        for (int at = 0; at < x.length / 2; at++) {
            int symbol = decisions.symbol(at / link.streams(), at % link.streams());
            x[2 * at] = symbol < 0 ? Double.NaN : link.constellation().real(symbol);
            x[2 * at + 1] = symbol < 0 ? Double.NaN : link.constellation().imaginary(symbol);
        }
        return x;
    }

    /** H·x for each vector. */
    private double[] noiseless(double[] channels, double[] x) {
        int rowLength = 2 * link.streams();
        double[] y = new double[2 * channels.length / rowLength];
        for (int row = 0; row < y.length / 2; row++) {
            for (int k = 0; k < rowLength; k += 2) {
                int h = row * rowLength + k;
                int s = row / link.receiveAntennas() * rowLength + k;
                y[2 * row] += channels[h] * x[s] - channels[h + 1] * x[s + 1];
                y[2 * row + 1] += channels[h] * x[s + 1] + channels[h + 1] * x[s];
            }
        }
        return y;
    }
}
