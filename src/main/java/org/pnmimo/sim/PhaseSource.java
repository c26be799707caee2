package org.pnmimo.sim;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.pnmimo.model.Link;

/** Draws the complex gain of every antenna's oscillator, transmit side first. */
final class PhaseSource {
    /** The midpoint rule on this many steps gets both variances of the Wiener gain within 0.3%. */
    private static final int WIENER_STEPS = 32;

    private static final double WIENER_STEP = Math.sqrt(3.0 / WIENER_STEPS);
    private static final double WIENER_HALF_STEP = Math.sqrt(1.5 / WIENER_STEPS);

    private final PhaseModel model;
    private final double[] u;
    private final double[] gains;
    // L without its zeros: independent oscillators have one entry a row, and ideal ones have none.
    private final int[] noisyAntennas;
    private final int[] rowEnds;
    private final int[] columns;
    private final double[] entries;

    PhaseSource(PhaseModel model, Link link) {
        this.model = model;
        double[][] root = link.phaseRootRad();
        u = new double[root[0].length];
        gains = new double[2 * root.length];
        noisyAntennas = IntStream.range(0, root.length)
                .filter(antenna -> Arrays.stream(root[antenna]).anyMatch(entry -> entry != 0))
                .toArray();
        entries = Arrays.stream(root)
                .flatMapToDouble(Arrays::stream)
                .filter(entry -> entry != 0)
                .toArray();
        columns = new int[entries.length];
        rowEnds = new int[root.length + 1];
        int next = 0;
        for (int antenna = 0; antenna < root.length; antenna++) {
            gains[2 * antenna] = 1;
            for (int column = 0; column < u.length; column++) {
                if (root[antenna][column] != 0) {
                    columns[next++] = column;
                }
            }
            rowEnds[antenna + 1] = next;
        }
    }

    /** The next gains, interleaved, in an array that the next call overwrites. */
    double[] draw(RandomStream random) {
        if (model == PhaseModel.WIENER) {
            filterWienerPath(random);
            return gains;
        }
        for (int i = 0; i < u.length; i++) {
            u[i] = model == PhaseModel.GAUSSIAN ? random.normal() : random.uniform();
        }
        for (int antenna : noisyAntennas) {
            double theta = phaseRad(antenna);
            gains[2 * antenna] = Phasor.cos(theta);
            gains[2 * antenna + 1] = Phasor.sin(theta);
        }
        return gains;
    }

    private void filterWienerPath(RandomStream random) {
        Arrays.fill(u, 0);
        for (int antenna : noisyAntennas) {
            gains[2 * antenna] = 0;
            gains[2 * antenna + 1] = 0;
        }
        for (int step = 0; step < WIENER_STEPS; step++) {
            for (int i = 0; i < u.length; i++) {
                u[i] += (step == 0 ? WIENER_HALF_STEP : WIENER_STEP) * random.normal();
            }
            for (int antenna : noisyAntennas) {
                double theta = phaseRad(antenna);
                gains[2 * antenna] += Phasor.cos(theta) / WIENER_STEPS;
                gains[2 * antenna + 1] += Phasor.sin(theta) / WIENER_STEPS;
            }
        }
    }

    private double phaseRad(int antenna) {
        double theta = 0;
        for (int i = rowEnds[antenna]; i < rowEnds[antenna + 1]; i++) {
            theta += entries[i] * u[columns[i]];
        }
        return theta;
    }
}
