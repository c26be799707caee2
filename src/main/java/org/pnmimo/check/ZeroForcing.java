package org.pnmimo.check;

/** Unsliced symbols, for the eye and for the EVM. */
public final class ZeroForcing {
    /** Keeps a singular channel's symbols finite. */
    private static final double RIDGE = 1e-9;

    private ZeroForcing() {}

    /** diag(e<sup>±jθr</sup>)·H·diag(e<sup>±jθt</sup>). */
    public static double[] turned(double[] channel, int antennas, double[] phasesRad, int sign) {
        int streams = phasesRad.length - antennas;
        double[] turned = new double[channel.length];
        for (int at = 0; at < channel.length; at += 2) {
            double angle = sign * (phasesRad[at / 2 % streams] + phasesRad[streams + at / 2 / streams]);
            turned[at] = channel[at] * Math.cos(angle) - channel[at + 1] * Math.sin(angle);
            turned[at + 1] = channel[at] * Math.sin(angle) + channel[at + 1] * Math.cos(angle);
        }
        return turned;
    }

    /** The least-squares x of y = Hx. */
    public static double[] equalise(double[] channel, double[] received) {
        int size = 2 * channel.length / received.length;
        // The normal equations of the real model, with their right-hand side in the last column.
        double[][] system = new double[size][size + 1];
        double[][] rows = new double[2][size + 1];
        for (int r = 0; r < received.length / 2; r++) {
            for (int k = 0; k < size; k += 2) {
                double re = channel[r * size + k];
                double im = channel[r * size + k + 1];
                rows[0][k] = re;
                rows[0][k + 1] = -im;
                rows[1][k] = im;
                rows[1][k + 1] = re;
            }
            for (int part = 0; part < 2; part++) {
                rows[part][size] = received[2 * r + part];
                for (int i = 0; i < size; i++) {
                    addMultiple(rows[part], rows[part][i], system[i]);
                }
            }
        }
        return solve(system);
    }

    private static double[] solve(double[][] system) {
        int size = system.length;
        double trace = Double.MIN_NORMAL;
        for (int i = 0; i < size; i++) {
            trace += system[i][i];
        }
        for (int pivot = 0; pivot < size; pivot++) {
            system[pivot][pivot] += RIDGE * trace;
            for (int i = 0; i < size; i++) {
                if (i != pivot) {
                    addMultiple(system[pivot], -system[i][pivot] / system[pivot][pivot], system[i]);
                }
            }
        }
        double[] x = new double[size];
        for (int i = 0; i < size; i++) {
            x[i] = system[i][size] / system[i][i];
        }
        return x;
    }

    private static void addMultiple(double[] row, double factor, double[] target) {
        for (int j = 0; j < row.length; j++) {
            target[j] += factor * row[j];
        }
    }
}
