package org.pnmimo.track;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.pnmimo.detect.Detector;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.PhaseNoise;

/** One frame, made straight from the model. Change its phases or its noise, and then track it. */
final class DriftingCapture {
    /** What a tracker gave for the whole frame, a row for each vector or step. */
    record Tracked(
            List<int[]> symbols,
            List<double[]> llrs,
            List<double[]> phases,
            List<Lock> locks,
            List<Double> noiseRatios) {}

    final Link link;
    final PhaseNoise walk;
    final double snrDb;
    final int width;
    final int streams;
    final int antennas;
    final double[][] phases;
    final double[] channels;
    final double[] noise;
    final double[] sent;
    final double[] pilots;
    private final int[] symbols;

    DriftingCapture(Link link, PhaseNoise walk, double snrDb, int steps, int width, long seed) {
        this.link = link;
        this.walk = walk;
        this.snrDb = snrDb;
        this.width = width;
        streams = link.streams();
        antennas = link.receiveAntennas();
        Random random = new Random(seed);
        double[] h = random.doubles(2L * width * antennas * streams)
                .map(_ -> random.nextGaussian() * Math.sqrt(0.5))
                .toArray();
        channels = IntStream.range(0, steps * h.length)
                .mapToDouble(i -> h[i % h.length])
                .toArray();
        double deviation = Math.sqrt(0.5 * Math.pow(10, -snrDb / 10));
        noise = random.doubles(2L * steps * width * antennas)
                .map(_ -> deviation * random.nextGaussian())
                .toArray();
        symbols = random.ints(
                        (long) steps * width * streams, 0, link.constellation().size())
                .toArray();
        sent = new double[2 * symbols.length];
        Arrays.setAll(
                sent,
                i -> i % 2 == 0
                        ? link.constellation().real(symbols[i / 2])
                        : link.constellation().imaginary(symbols[i / 2]));
        pilots = new double[sent.length];
        double[][] stepRoot =
                Link.of(streams, antennas, link.constellation(), walk).phaseRootRad();
        double[][] whiteRoot = link.phaseRootRad();
        phases = new double[steps][];
        double[] position = new double[streams + antennas];
        for (int step = 0; step < steps; step++) {
            position = moved(position, stepRoot, random);
            phases[step] = moved(position, whiteRoot, random);
        }
    }

    static Detector.Builder scalar(Link link) {
        return Detector.nearMl(link).backend(Backend.SCALAR);
    }

    /** Reveals the symbols whose place in (N, nt) passes. */
    DriftingCapture pilotsAt(IntPredicate isPilot) {
        Arrays.setAll(pilots, i -> isPilot.test(i / 2) ? sent[i] : 0);
        return this;
    }

    DriftingCapture pilotEvery(int steps) {
        return pilotsAt(at -> at / (streams * width) % steps == 0);
    }

    Tracker.Builder tracker() {
        return Tracker.of(link, walk).detector(DriftingCapture::scalar).vectorsPerStep(width);
    }

    double[] received() {
        double[] y = noise.clone();
        for (int row = 0; row < y.length / 2; row++) {
            int vector = row / antennas;
            double[] theta = phases[vector / width];
            for (int k = 0; k < streams; k++) {
                int h = 2 * (row * streams + k);
                int x = 2 * (vector * streams + k);
                double size = Math.hypot(channels[h], channels[h + 1]) * Math.hypot(sent[x], sent[x + 1]);
                double angle = Math.atan2(channels[h + 1], channels[h])
                        + Math.atan2(sent[x + 1], sent[x])
                        + theta[k]
                        + theta[streams + row % antennas];
                y[2 * row] += size * Math.cos(angle);
                y[2 * row + 1] += size * Math.sin(angle);
            }
        }
        return y;
    }

    Tracked track() {
        return track(tracker().soft(true).build(), Integer.MAX_VALUE);
    }

    /** The tracker must be soft. */
    Tracked track(Tracker tracker, int pieceVectors) {
        return track(tracker, link, snrDb, channels, received(), pilots, pieceVectors);
    }

    Tracked genie() {
        return track(
                tracker().soft(true).genie(true).build(), link, snrDb, channels, received(), sent, Integer.MAX_VALUE);
    }

    static Tracked track(
            Tracker tracker, Link link, double snrDb, double[] h, double[] y, double[] pilots, int pieceVectors) {
        int count = y.length / (2 * link.receiveAntennas());
        Tracked all = new Tracked(
                new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        Track track = tracker.newTrack(Math.min(pieceVectors, count));
        for (long from = 0; from < count; from += pieceVectors) {
            long to = Math.min(from + pieceVectors, count);
            Observations piece = Observations.of(link, part(h, count, from, to), part(y, count, from, to));
            tracker.track(piece.snrDb(snrDb), part(pilots, count, from, to), track);
            collect(track, link, all);
        }
        tracker.finish(track);
        collect(track, link, all);
        return all;
    }

    /** The wrong vectors in a range of steps. */
    long errors(Tracked tracked, int from, int to) {
        return IntStream.range(from * width, to * width)
                .filter(vector -> IntStream.range(0, streams)
                        .anyMatch(k -> !isPilot(vector * streams + k)
                                && tracked.symbols.get(vector)[k] != symbols[vector * streams + k]))
                .count();
    }

    long errors(Tracked tracked) {
        return errors(tracked, 0, phases.length);
    }

    /** Each data bit's LLR, positive where it is right. */
    double[] rightLlrs(Tracked tracked) {
        int bits = link.constellation().bitsPerSymbol();
        return IntStream.range(0, symbols.length * bits)
                .filter(i -> !isPilot(i / bits))
                .mapToDouble(i -> tracked.llrs.get(i / bits / streams)[i % (bits * streams)]
                        * (1 - 2 * (symbols[i / bits] >> (bits - 1 - i % bits) & 1)))
                .toArray();
    }

    /** Adds to an oscillator a phase at the start, and an offset. */
    DriftingCapture turn(int oscillator, double degrees, double degreesPerStep) {
        for (int step = 0; step < phases.length; step++) {
            phases[step][oscillator] += Math.toRadians(degrees + degreesPerStep * step);
        }
        return this;
    }

    int symbol(int vector, int stream) {
        return symbols[vector * streams + stream];
    }

    private boolean isPilot(int at) {
        return pilots[2 * at] != 0 || pilots[2 * at + 1] != 0;
    }

    private static double[] part(double[] values, int count, long from, long to) {
        int each = values.length / count;
        return Arrays.copyOfRange(values, (int) from * each, (int) to * each);
    }

    private static void collect(Track track, Link link, Tracked all) {
        int bits = link.constellation().bitsPerSymbol();
        IntStream.range(0, track.decisions().count()).forEach(vector -> {
            all.symbols.add(IntStream.range(0, link.streams())
                    .map(k -> track.decisions().symbol(vector, k))
                    .toArray());
            all.llrs.add(IntStream.range(0, link.streams() * bits)
                    .mapToDouble(i -> track.decisions().llr(vector, i / bits, i % bits))
                    .toArray());
        });
        IntStream.range(0, track.steps()).forEach(step -> {
            all.phases.add(IntStream.range(0, link.streams() + link.receiveAntennas())
                    .mapToDouble(i -> track.phaseRad(step, i))
                    .toArray());
            all.locks.add(track.lock(step));
            all.noiseRatios.add(track.noiseRatio(step));
        });
    }

    private static double[] moved(double[] from, double[][] root, Random random) {
        double[] to = from.clone();
        for (int column = 0; column < root[0].length; column++) {
            double u = random.nextGaussian();
            for (int i = 0; i < to.length; i++) {
                to[i] += root[i][column] * u;
            }
        }
        return to;
    }
}
