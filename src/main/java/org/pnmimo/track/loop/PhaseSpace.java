package org.pnmimo.track.loop;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;
import org.pnmimo.model.PhaseNoise;

/**
 * The states behind the antennas' phases, in radians: one for each oscillator that moves, however many antennas it
 * serves. Where the subcarriers' numbers are known, a last state is the turn that the sampling clock gives the outermost.
 */
public final class PhaseSpace {
    public final Link link;
    public final int streams;
    public final int antennas;
    /** The number of phases, nt + nr. */
    public final int size;
    /** The vectors in a step. */
    public final int width;

    public final int states;
    /** The states but for the clock's. */
    final int oscillators;
    /** Each phase's state, or −1 if it never moves. */
    final int[] stateOf;
    /** For each oscillator, a phase that it moves. */
    final int[] phaseOf;
    /** Each vector's share of the clock's turn; empty if that is not followed. */
    final double[] levers;

    final double outermostBin;
    /** The mean energy of a symbol. */
    public final double symbolEnergy;

    private final Quadratic.Workspace workspace;

    /** {@code bins} is empty, or has each vector's subcarrier. */
    public PhaseSpace(Link link, PhaseNoise walk, int width, int[] bins) {
        this.link = link;
        this.width = width;
        streams = link.streams();
        antennas = link.receiveAntennas();
        size = streams + antennas;
        double[][] steps = with(link, walk).phaseCovarianceRad2();
        double[][] white = link.phaseCovarianceRad2();
        stateOf = new int[size];
        int[] firsts = new int[size];
        int found = 0;
        for (int i = 0; i < size; i++) {
            int twin = i < streams ? 0 : streams;
            while (!Arrays.equals(steps[twin], steps[i]) || !Arrays.equals(white[twin], white[i])) {
                twin++;
            }
            if (steps[i][i] + white[i][i] == 0) {
                stateOf[i] = -1;
            } else if (twin < i) {
                stateOf[i] = stateOf[twin];
            } else {
                firsts[found] = i;
                stateOf[i] = found++;
            }
        }
        oscillators = found;
        phaseOf = Arrays.copyOf(firsts, found);
        outermostBin = Arrays.stream(bins)
                .mapToDouble(bin -> Math.abs((double) bin))
                .max()
                .orElse(0);
        levers = Arrays.stream(bins).distinct().count() < 2
                ? new double[0]
                : Arrays.stream(bins).mapToDouble(bin -> bin / outermostBin).toArray();
        states = oscillators + Math.min(levers.length, 1);
        symbolEnergy = meanEnergy(link.constellation());
        workspace = new Quadratic.Workspace(states);
    }

    /** The same link with other phase noise. */
    public static Link with(Link link, PhaseNoise phaseNoise) {
        Link other = Link.of(link.streams(), link.receiveAntennas(), link.constellation(), phaseNoise);
        if (link.hasMixedQams()) {
            other = other.withQams(IntStream.range(0, link.streams())
                    .map(stream -> link.constellation(stream).size())
                    .toArray());
        }
        return link.noiseCovariance().map(other::withNoiseCovariance).orElse(other);
    }

    public Quadratic newQuadratic() {
        return new Quadratic(workspace);
    }

    public double[] newState() {
        return new double[states];
    }

    public double phaseRad(int phase, double[] state) {
        return stateOf[phase] < 0 ? 0 : state[stateOf[phase]];
    }

    /** The state that comes nearest to one of another space. */
    public double[] nearest(PhaseSpace other, double[] state) {
        double[] nearest = newState();
        Arrays.setAll(
                nearest,
                k -> k == oscillators
                        ? state[other.oscillators]
                        : IntStream.range(0, size)
                                .filter(phase -> stateOf[phase] == k)
                                .mapToDouble(phase -> other.phaseRad(phase, state))
                                .average()
                                .orElseThrow());
        return nearest;
    }

    /** The turn that takes a point of mean energy half the way to the nearest pair's other point. */
    public double marginRad() {
        Constellation points = link.constellation();
        double least = Double.POSITIVE_INFINITY;
        for (int a = 0; a < (points.isSquareQam() ? 1 : points.size()); a++) {
            for (int b = a + 1; b < points.size(); b++) {
                double re = points.real(a) - points.real(b);
                double im = points.imaginary(a) - points.imaginary(b);
                least = Math.min(least, re * re + im * im);
            }
        }
        return 0.5 * Math.sqrt(least / symbolEnergy);
    }

    boolean transmits(int state) {
        return state < oscillators && phaseOf[state] < streams;
    }

    /** The mean variance of a path's phase, that of a stream plus that of an antenna, after {@link Quadratic#invert}. */
    double spreadRad2(Quadratic inverted) {
        double sum = levers.length == 0 ? 0 : inverted.covariance(oscillators, oscillators) / 3;
        for (int i = 0; i < size; i++) {
            sum += covariance(inverted, i, i) / (i < streams ? streams : antennas);
        }
        for (int k = 0; k < streams; k++) {
            for (int r = streams; r < size; r++) {
                sum += covariance(inverted, k, r) * (2.0 / (streams * antennas));
            }
        }
        return Math.max(sum, 0);
    }

    /** Writes the phases' Q, after {@link Quadratic#invert}. */
    void phaseCovariance(Quadratic inverted, double[] q) {
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                // Rounding must not make it indefinite.
                q[i * size + j] = covariance(inverted, i, j) * (i == j ? 1 + 1e-7 : 1);
                q[j * size + i] = q[i * size + j];
            }
        }
    }

    static double largestGap(double[] a, double[] b) {
        double gap = 0;
        for (int k = 0; k < a.length; k++) {
            double apart = Math.abs(a[k] - b[k]);
            gap = apart > gap ? apart : gap;
        }
        return gap;
    }

    static double energy(Constellation points, int symbol) {
        return points.real(symbol) * points.real(symbol) + points.imaginary(symbol) * points.imaginary(symbol);
    }

    private static double meanEnergy(Constellation points) {
        return IntStream.range(0, points.size())
                .mapToDouble(symbol -> energy(points, symbol))
                .average()
                .orElseThrow();
    }

    private double covariance(Quadratic inverted, int i, int j) {
        return stateOf[i] < 0 || stateOf[j] < 0 ? 0 : inverted.covariance(stateOf[i], stateOf[j]);
    }
}
