package org.pnmimo.ofdm.stage;

import java.util.Arrays;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.SlotShape;
import org.pnmimo.kernel.template.PilotKernels;

/** The common phases that best explain one symbol's pilots: y<sub>r</sub> = b·Σ a·H<sub>rt</sub>x<sub>t</sub>, for each oscillator's a or b. */
final class PilotPhases {
    /** Sweeps with gains of any size come first, since they have no false optimum. */
    private static final int FREE_SWEEPS = 12;

    private static final int UNIT_SWEEPS = 4;

    private final SlotShape shape;
    private final int senders;
    /** Complex: between each two transmitters, and between each oscillator and each transmitter. */
    private final double[] gram;

    private final double[] products;
    private final double[] gains;
    private double energy;

    PilotPhases(SlotShape shape) {
        this.shape = shape;
        senders = shape.transmitters;
        gram = new double[2 * senders * senders];
        products = new double[2 * shape.oscillators * senders];
        gains = new double[2 * shape.oscillators];
    }

    /** Solves for one lane of the sums of {@link PilotKernels#correlate}. The first receiver's phase is 0. */
    void solve(Matrix sums, int lane) {
        read(sums, lane);
        boolean coupled = shape.oscillators > 2;
        for (int o = 0; o < shape.oscillators; o++) {
            gains[2 * o] = o == senders ? 1 : 0;
            gains[2 * o + 1] = 0;
        }
        for (int sweep = coupled ? -FREE_SWEEPS : UNIT_SWEEPS - 1; sweep < UNIT_SWEEPS; sweep++) {
            for (int u = 0; u < senders; u++) {
                fitTransmitter(u, sweep >= 0);
            }
            for (int q = senders + 1; q < shape.oscillators; q++) {
                fitReceiver(q);
            }
            if (shape.oscillators > senders + 1) {
                fitReceiver(senders);
            }
        }
    }

    double rad(int oscillator) {
        double first = StrictMath.atan2(gains[2 * senders + 1], gains[2 * senders]);
        double own = StrictMath.atan2(gains[2 * oscillator + 1], gains[2 * oscillator]);
        return oscillator < senders ? own + first : own - first;
    }

    /** 1 over the variance of that phase; 0 for an oscillator without pilots. */
    double information(int oscillator) {
        double all = 0;
        for (int u = 0; u < senders; u++) {
            all += oscillator == u || oscillator >= senders ? gram[2 * u * (senders + 1)] : 0;
        }
        return 2 * all * (oscillator < senders ? 1 : shape.shares[oscillator]);
    }

    /** The weighted energy that the phases leave unexplained. */
    double misfit() {
        double misfit = energy;
        for (int u = 0; u < senders; u++) {
            for (int o = 0; o < shape.oscillators; o++) {
                double[] sums = o < senders ? gram : products;
                int at = 2 * (o * senders + u);
                double sign = o < senders ? 1 : -1;
                double re = gains[2 * o] * gains[2 * u] + sign * gains[2 * o + 1] * gains[2 * u + 1];
                double im = gains[2 * o + 1] * gains[2 * u] - sign * gains[2 * o] * gains[2 * u + 1];
                misfit += (o < senders ? 1 : -2) * (re * sums[at] + im * sums[at + 1]);
            }
        }
        return Math.max(misfit, 0);
    }

    private void read(Matrix sums, int lane) {
        int nt = shape.streams;
        Arrays.fill(gram, 0);
        Arrays.fill(products, 0);
        energy = sums.at(lane, 1);
        for (int t = 0; t < nt; t++) {
            for (int u = 0; u < nt; u++) {
                int at = 2 * (shape.owners[t] * senders + shape.owners[u]);
                gram[at] += sums.at(lane, 2 + Math.max(t, u) * nt + Math.min(t, u));
                gram[at + 1] += Integer.signum(t - u) * sums.at(lane, 2 + Math.min(t, u) * nt + Math.max(t, u));
            }
            for (int r = 0; r < shape.antennas; r++) {
                int at = 2 * (shape.owners[nt + r] * senders + shape.owners[t]);
                products[at] += sums.at(lane, 2 + nt * nt + 2 * (r * nt + t));
                products[at + 1] += sums.at(lane, 3 + nt * nt + 2 * (r * nt + t));
            }
        }
    }

    private void fitTransmitter(int u, boolean unit) {
        double re = 0;
        double im = 0;
        for (int q = senders; q < shape.oscillators; q++) {
            int at = 2 * (q * senders + u);
            re += gains[2 * q] * products[at] + gains[2 * q + 1] * products[at + 1];
            im += gains[2 * q] * products[at + 1] - gains[2 * q + 1] * products[at];
        }
        for (int v = 0; v < senders; v++) {
            int at = 2 * (u * senders + v);
            re -= v == u ? 0 : gram[at] * gains[2 * v] - gram[at + 1] * gains[2 * v + 1];
            im -= v == u ? 0 : gram[at] * gains[2 * v + 1] + gram[at + 1] * gains[2 * v];
        }
        setGain(u, re, im, unit ? Math.sqrt(re * re + im * im) : gram[2 * u * (senders + 1)]);
    }

    private void fitReceiver(int q) {
        double re = 0;
        double im = 0;
        for (int u = 0; u < senders; u++) {
            int at = 2 * (q * senders + u);
            re += gains[2 * u] * products[at] + gains[2 * u + 1] * products[at + 1];
            im += gains[2 * u] * products[at + 1] - gains[2 * u + 1] * products[at];
        }
        setGain(q, re, im, Math.sqrt(re * re + im * im));
    }

    private void setGain(int oscillator, double re, double im, double divisor) {
        gains[2 * oscillator] = divisor > 0 ? re / divisor : 1;
        gains[2 * oscillator + 1] = divisor > 0 ? im / divisor : 0;
    }
}
