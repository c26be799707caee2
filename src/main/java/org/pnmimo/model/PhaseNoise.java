package org.pnmimo.model;

/**
 * The Gaussian phases of a link's oscillators: θ = [θt; θr] ~ N(0, Q), transmit phases first. Q may be singular, as
 * it is with noise on one side only or with a shared oscillator. Immutable.
 */
public final class PhaseNoise {
    private static final double MAX_DEGREES = 360;

    private interface Source {
        double[][] covarianceRad2(int streams, int receiveAntennas);
    }

    private final Source source;

    private PhaseNoise(Source source) {
        this.source = source;
    }

    /** Ideal oscillators: Q = 0. */
    public static PhaseNoise none() {
        return independentDegrees(0, 0);
    }

    /** An oscillator for each antenna, with the given standard deviations. */
    public static PhaseNoise independentDegrees(double transmitDegrees, double receiveDegrees) {
        return degrees(transmitDegrees, receiveDegrees, Oscillators.INDEPENDENT);
    }

    /** The given standard deviations, from 0 to 360, with oscillators shared as stated. */
    public static PhaseNoise degrees(double transmitDegrees, double receiveDegrees, Oscillators oscillators) {
        double transmit = varianceRad2("transmit", transmitDegrees);
        double receive = varianceRad2("receive", receiveDegrees);
        boolean commonTransmit = oscillators.equals(Oscillators.COMMON) || oscillators == Oscillators.COMMON_TX;
        boolean commonReceive = oscillators == Oscillators.COMMON || oscillators == Oscillators.COMMON_RX;
        return new PhaseNoise((streams, receiveAntennas) -> {
            int size = streams + receiveAntennas;
            double[][] q = new double[size][size];
            fillBlock(q, 0, streams, transmit, commonTransmit);
            fillBlock(q, streams, size, receive, commonReceive);
            return q;
        });
    }

    /**
     * Any covariance, of shape (nt + nr, nt + nr). It is copied.
     *
     * @throws IllegalArgumentException unless it is square, finite, symmetric and positive semi-definite
     */
    public static PhaseNoise covariance(double[][] covarianceRad2) {
        double[][] q = Covariances.checkedSymmetric("the phase-noise covariance Q", covarianceRad2);
        return new PhaseNoise((streams, receiveAntennas) -> {
            int size = streams + receiveAntennas;
            if (q.length != size) {
                throw new IllegalArgumentException(
                        "the phase-noise covariance Q must have shape (%d, %d) for %d streams and %d receive antennas, found (%d, %d)"
                                .formatted(size, size, streams, receiveAntennas, q.length, q.length));
            }
            return Covariances.copy(q);
        });
    }

    double[][] covarianceRad2(int streams, int receiveAntennas) {
        return source.covarianceRad2(streams, receiveAntennas);
    }

    private static double varianceRad2(String side, double degrees) {
        if (!(degrees >= 0 && degrees <= MAX_DEGREES)) {
            throw new IllegalArgumentException(
                    "the " + side + " phase noise must be a standard deviation of 0 to 360 degrees, found " + degrees);
        }
        double radians = Math.toRadians(degrees);
        return radians * radians;
    }

    private static void fillBlock(double[][] q, int from, int to, double variance, boolean common) {
        for (int i = from; i < to; i++) {
            for (int j = from; j < to; j++) {
                q[i][j] = common || i == j ? variance : 0;
            }
        }
    }
}
