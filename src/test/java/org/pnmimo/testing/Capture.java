package org.pnmimo.testing;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.model.Oscillators;
import org.pnmimo.model.PhaseNoise;

/** Seeded traffic over a link, drawn here so that the detectors' tests do not depend on the simulator. */
public final class Capture {
    public final Link link;
    public final double snrDb;
    public final int count;
    public final double[] channels;
    public final double[] received;
    public final int[] sent;

    public Capture(Link link, double snrDb, double[] channels, int count, long seed) {
        this.link = link;
        this.snrDb = snrDb;
        this.count = count;
        this.channels = channels;
        SplittableRandom random = new SplittableRandom(seed);
        sent = random.ints(
                        (long) count * link.streams(), 0, link.constellation().size())
                .toArray();
        received = gaussians(random, 2 * count * link.receiveAntennas(), Math.sqrt(0.5 / Math.pow(10, snrDb / 10)));
        double[][] root = link.phaseRootRad();
        for (int vector = 0; vector < count; vector++) {
            double[] u = gaussians(random, root[0].length, 1);
            addSignal(
                    vector, Arrays.stream(root).mapToDouble(row -> dot(row, u)).toArray());
        }
    }

    public static Capture rayleigh(Link link, double snrDb, int count, long seed) {
        return new Capture(link, snrDb, rayleighChannels(link, count, ~seed), count, seed);
    }

    public static double[] rayleighChannels(Link link, int count, long seed) {
        return gaussians(
                new SplittableRandom(seed), 2 * count * link.streams() * link.receiveAntennas(), Math.sqrt(0.5));
    }

    public static Link link(int streams, int antennas, int qam, double transmitDegrees, double receiveDegrees) {
        return Link.of(
                streams,
                antennas,
                Constellation.qam(qam),
                PhaseNoise.independentDegrees(transmitDegrees, receiveDegrees));
    }

    /** One of the structures of Q that the detectors treat differently. */
    public static PhaseNoise randomPhaseNoise(SplittableRandom random, int streams, int antennas) {
        int size = streams + antennas;
        int kind = random.nextInt(4);
        if (kind < 2) {
            return PhaseNoise.degrees(
                    3 * random.nextInt(3),
                    3 * random.nextInt(3),
                    List.of(Oscillators.values()).get(kind * random.nextInt(4)));
        }
        double[][] q = new double[size][size];
        int rank = 1 + random.nextInt(size);
        double[][] root = new double[size][];
        Arrays.setAll(root, _ -> gaussians(random, rank, 0.08 / Math.sqrt(rank)));
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                q[i][j] = kind == 2 || i == j ? dot(root[i], root[j]) : 0;
            }
        }
        return PhaseNoise.covariance(q);
    }

    public Observations observations() {
        return Observations.of(link, channels, received).snrDb(snrDb);
    }

    /** The sent points, interleaved. */
    public double[] sentPoints() {
        double[] points = new double[2 * sent.length];
        Constellation constellation = link.constellation();
        Arrays.setAll(points, i -> i % 2 == 0 ? constellation.real(sent[i / 2]) : constellation.imaginary(sent[i / 2]));
        return points;
    }

    /** The place of an entry's real part in {@link #channels}. */
    public int entry(int vector, int antenna, int stream) {
        int length = 2 * link.streams() * link.receiveAntennas();
        return vector / (count / (channels.length / length)) * length + 2 * (antenna * link.streams() + stream);
    }

    public static double[] gaussians(SplittableRandom random, int count, double deviation) {
        double[] values = new double[count];
        Arrays.setAll(values, _ -> deviation * random.nextGaussian());
        return values;
    }

    static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    private void addSignal(int vector, double[] phases) {
        int nt = link.streams();
        for (int i = 0; i < link.receiveAntennas(); i++) {
            for (int k = 0; k < nt; k++) {
                Complex term = Complex.at(channels, entry(vector, i, k))
                        .times(Complex.point(link.constellation(), sent[vector * nt + k]))
                        .times(new Complex(Math.cos(phases[k] + phases[nt + i]), Math.sin(phases[k] + phases[nt + i])));
                received[2 * (vector * link.receiveAntennas() + i)] += term.re();
                received[2 * (vector * link.receiveAntennas() + i) + 1] += term.im();
            }
        }
    }
}
