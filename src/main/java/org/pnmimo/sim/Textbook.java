package org.pnmimo.sim;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.pnmimo.detect.Detector;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.Precision;
import org.pnmimo.ofdm.SlotReceiver;

/**
 * The usual receiver, as a yardstick. It fits the common phases and a short filter across the subcarriers to each symbol's
 * pilots, and then runs MMSE. It is flattered: it is told its true noise, and each slot gets the best of three filters.
 */
final class Textbook {
    private static final int[] REACHES = {0, 2, 4};

    private final SlotTrials trials;
    private final SlotModel model;
    private final int streams;
    private final int antennas;
    /** For each stream, its oscillator's place among the distinct ones. */
    private final int[] senders;

    private final int transmitters;
    private final SlotReceiver estimator;
    private final Detector detector;
    private final double[] estimate;
    private final double[] channels;
    private final double[] cleaned;
    private final Decisions decisions;

    Textbook(SlotTrials trials, Backend backend) {
        this.trials = trials;
        model = trials.model;
        Link link = trials.link;
        streams = link.streams();
        antennas = link.receiveAntennas();
        List<Integer> distinct = model.transmitOscillators().stream().distinct().toList();
        senders =
                model.transmitOscillators().stream().mapToInt(distinct::indexOf).toArray();
        transmitters = distinct.size();
        // After one round, a slot receiver's H is still that of the reference symbol alone.
        estimator = model.receiver(link, new SlotModel.Receiver(1, Precision.DOUBLE, false))
                .detector(Detector::unbiasedLmmse)
                .backend(backend)
                .build();
        detector = Detector.unbiasedLmmse(link).soft(true).backend(backend).build();
        estimate = new double[trials.channel.length];
        channels = new double[Math.multiplyExact(model.symbols(), estimate.length)];
        cleaned = new double[trials.received.length];
        decisions = Decisions.allocate(link, model.places()).withoutScores();
    }

    /** The decisions with the least loss. */
    Decisions best(double snrDb, Function<Decisions, BigDecimal> loss) {
        estimator.receive(trials.asSlot().snrDb(snrDb).refinedChannel(estimate), decisions);
        List<BigDecimal> losses = Arrays.stream(REACHES)
                .mapToObj(reach -> loss.apply(receive(reach)))
                .toList();
        return receive(REACHES[losses.indexOf(Collections.min(losses))]);
    }

    private Decisions receive(int reach) {
        for (int symbol = 0; symbol < model.symbols(); symbol++) {
            for (int oscillator : model.receiveOscillators().stream().distinct().toList()) {
                int[] served = IntStream.range(0, antennas)
                        .filter(r -> model.receiveOscillators().get(r) == oscillator)
                        .toArray();
                apply(fit(symbol, served, reach), symbol, served, reach);
            }
        }
        double snrDb = Math.clamp(-10 * StrictMath.log10(trueNoise()), -300, 300);
        detector.detect(Observations.of(trials.link, channels, cleaned).snrDb(snrDb), decisions);
        return decisions;
    }

    /** y ≈ Σ gain·H·pilot + Σ tap·(a neighbour's y). */
    private double[] fit(int symbol, int[] served, int reach) {
        int count = transmitters + 2 * reach;
        LeastSquares fit = new LeastSquares(count);
        double[] row = new double[2 * count + 2];
        for (int k = 0; k < model.subcarriers(); k++) {
            int place = symbol * model.subcarriers() + k;
            for (int i = 0; model.isPilot(place) && i < served.length; i++) {
                Arrays.fill(row, 0);
                for (int t = 0; t < streams; t++) {
                    int entry = 2 * ((k * antennas + served[i]) * streams + t);
                    SlotTrials.addProduct(
                            estimate, entry, trials.pilots, 2 * (place * streams + t), row, 2 * senders[t]);
                }
                for (int tap = 0; tap < 2 * reach; tap++) {
                    System.arraycopy(
                            trials.received,
                            neighbour(symbol, k, tap, reach, served[i]),
                            row,
                            2 * (transmitters + tap),
                            2);
                }
                System.arraycopy(trials.received, 2 * (place * antennas + served[i]), row, 2 * count, 2);
                fit.add(row);
            }
        }
        return fit.solve();
    }

    private void apply(double[] fit, int symbol, int[] served, int reach) {
        for (int u = 0; u < 2 * transmitters; u += 2) {
            double size = Math.sqrt(fit[u] * fit[u] + fit[u + 1] * fit[u + 1]) + Double.MIN_NORMAL;
            fit[u] /= size;
            fit[u + 1] /= size;
        }
        for (int i = 2 * transmitters; i < fit.length; i++) {
            fit[i] = -fit[i];
        }
        for (int k = 0; k < model.subcarriers(); k++) {
            for (int r : served) {
                int at = 2 * ((symbol * model.subcarriers() + k) * antennas + r);
                System.arraycopy(trials.received, at, cleaned, at, 2);
                for (int tap = 0; tap < 2 * reach; tap++) {
                    SlotTrials.addProduct(
                            fit,
                            2 * (transmitters + tap),
                            trials.received,
                            neighbour(symbol, k, tap, reach, r),
                            cleaned,
                            at);
                }
                Arrays.fill(channels, at * streams, (at + 2) * streams, 0);
                for (int t = 0; t < streams; t++) {
                    SlotTrials.addProduct(
                            fit,
                            2 * senders[t],
                            estimate,
                            2 * ((k * antennas + r) * streams + t),
                            channels,
                            at * streams + 2 * t);
                }
            }
        }
    }

    private int neighbour(int symbol, int subcarrier, int tap, int reach, int antenna) {
        int lag = tap < reach ? tap - reach : tap - reach + 1;
        return 2
                * ((symbol * model.subcarriers() + Math.floorMod(subcarrier + lag, model.subcarriers())) * antennas
                        + antenna);
    }

    private double trueNoise() {
        double energy = 0;
        double[] expected = new double[2];
        for (int place = 0; place < model.places(); place++) {
            for (int r = 0; !model.isPilot(place) && r < antennas; r++) {
                int at = 2 * (place * antennas + r);
                expected[0] = -cleaned[at];
                expected[1] = -cleaned[at + 1];
                for (int t = 0; t < streams; t++) {
                    SlotTrials.addProduct(
                            channels, at * streams + 2 * t, trials.sent, 2 * (place * streams + t), expected, 0);
                }
                energy += expected[0] * expected[0] + expected[1] * expected[1];
            }
        }
        return energy / model.dataPlaces() / antennas;
    }
}
