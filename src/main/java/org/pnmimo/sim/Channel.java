package org.pnmimo.sim;

import org.pnmimo.model.Link;

/** Where the matrices H come from. Immutable. */
public final class Channel {
    /** Writes the matrix with the given number into {@code h}: interleaved, row by row, from {@code at}. */
    interface Source {
        void draw(long number, RandomStream random, double[] h, int at);
    }

    private interface Model {
        Source sized(int rows, int columns);
    }

    private static final double CROSS_POLAR_GAIN = 0.1;

    private final Model model;

    private Channel(Model model) {
        this.model = model;
    }

    /** Independent entries of CN(0, 1). */
    public static Channel rayleigh() {
        return new Channel(
                (rows, columns) -> (_, random, h, at) -> random.complexNormals(h, at, at + 2 * rows * columns));
    }

    /**
     * H = √(K/(K+1))·1 + √(1/(K+1))·G, where 1 is the matrix of ones and G is Rayleigh.
     *
     * @param kFactor the power of the direct path over that of the scattered ones, as a ratio
     */
    public static Channel rician(double kFactor) {
        require(kFactor >= 0 && Double.isFinite(kFactor), "the Rician K-factor must be finite and at least 0", kFactor);
        double direct = Math.sqrt(kFactor / (kFactor + 1));
        double scattered = Math.sqrt(1 / (kFactor + 1));
        return new Channel((rows, columns) -> (_, random, h, at) -> {
            int end = at + 2 * rows * columns;
            random.complexNormals(h, at, end);
            for (int i = at; i < end; i += 2) {
                h[i] = direct + scattered * h[i];
                h[i + 1] *= scattered;
            }
        });
    }

    /** Rayleigh fading with E[H<sub>ik</sub> H*<sub>jl</sub>] = ρr<sup>|i−j|</sup>·ρt<sup>|k−l|</sup>. */
    public static Channel kronecker(double transmitCorrelation, double receiveCorrelation) {
        require(Math.abs(transmitCorrelation) <= 1, "the transmit correlation must be -1 to 1", transmitCorrelation);
        require(Math.abs(receiveCorrelation) <= 1, "the receive correlation must be -1 to 1", receiveCorrelation);
        return new Channel((rows, columns) -> (_, random, h, at) -> {
            int rowLength = 2 * columns;
            int end = at + rows * rowLength;
            random.complexNormals(h, at, end);
            for (int row = at; row < end; row += rowLength) {
                correlate(h, row, row + rowLength, 2, transmitCorrelation);
            }
            correlate(h, at, end, rowLength, receiveCorrelation);
        });
    }

    /**
     * The fixed 4 × 4 line-of-sight link. Each end has two sites, with two polarisations each. A path between unlike
     * sites lags by (π/2)·spacing², and a polarisation leaks into the other at −20 dB.
     *
     * @param spacing the distance between the sites, as a fraction of the one that makes H orthogonal
     */
    public static Channel lineOfSight(double spacing) {
        require(spacing >= 0 && spacing <= 1000, "the antenna spacing must be 0 to 1000", spacing);
        double[] h = new double[2 * 4 * 4];
        double copolar = Math.sqrt(1 - CROSS_POLAR_GAIN * CROSS_POLAR_GAIN);
        double[][] polarisations = {{copolar, CROSS_POLAR_GAIN}, {-CROSS_POLAR_GAIN, copolar}};
        for (int row = 0; row < 4; row++) {
            for (int column = 0; column < 4; column++) {
                double phaseRad = row / 2 == column / 2 ? 0 : -Math.PI / 2 * spacing * spacing;
                double gain = polarisations[row % 2][column % 2];
                h[2 * (4 * row + column)] = gain * StrictMath.cos(phaseRad);
                h[2 * (4 * row + column) + 1] = gain * StrictMath.sin(phaseRad);
            }
        }
        return inTurn("the line-of-sight link", 4, 4, h);
    }

    /**
     * The given matrices, used in turn and as they are.
     *
     * @param matrices complex and interleaved, of shape (N, nr, nt); they are copied
     */
    public static Channel of(int streams, int receiveAntennas, double[] matrices) {
        long length = 2L * streams * receiveAntennas;
        if (streams < 1 || receiveAntennas < 1 || matrices.length == 0 || matrices.length % length != 0) {
            throw new IllegalArgumentException("expected one or more complex (%d, %d) channels, found %d numbers"
                    .formatted(receiveAntennas, streams, matrices.length));
        }
        for (int i = 0; i < matrices.length; i++) {
            if (!Double.isFinite(matrices[i])) {
                throw new IllegalArgumentException(
                        "the channels must be finite, found " + matrices[i] + " in matrix " + i / length);
            }
        }
        return inTurn("the list of channels", streams, receiveAntennas, matrices.clone());
    }

    Source source(Link link) {
        return model.sized(link.receiveAntennas(), link.streams());
    }

    private static Channel inTurn(String name, int streams, int receiveAntennas, double[] matrices) {
        int length = 2 * streams * receiveAntennas;
        int count = matrices.length / length;
        return new Channel((rows, columns) -> {
            if (rows != receiveAntennas || columns != streams) {
                throw new IllegalArgumentException("%s has %d streams and %d receive antennas, asked for %d and %d"
                        .formatted(name, streams, receiveAntennas, columns, rows));
            }
            return (number, _, h, at) -> System.arraycopy(matrices, (int) (number % count) * length, h, at, length);
        });
    }

    /** A first-order recursion gives the correlation ρ^distance with no matrix root. */
    private static void correlate(double[] h, int from, int to, int stride, double rho) {
        double fresh = Math.sqrt(1 - rho * rho);
        for (int i = from + stride; i < to; i++) {
            h[i] = rho * h[i - stride] + fresh * h[i];
        }
    }

    private static void require(boolean holds, String rule, double found) {
        if (!holds) {
            throw new IllegalArgumentException(rule + ", found " + found);
        }
    }
}
