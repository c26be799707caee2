package org.pnmimo.ofdm.stage;

import java.util.Arrays;
import org.pnmimo.fit.ChiSquare;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.slot.PilotKernels;
import org.pnmimo.kernel.slot.SlotShape;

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
    private final double[] last;
    private final double[] near;
    private double energy;

    PilotPhases(SlotShape shape) {
        this.shape = shape;
        senders = shape.transmitters;
        gram = new double[2 * senders * senders];
        products = new double[2 * shape.oscillators * senders];
        gains = new double[2 * shape.oscillators];
        last = new double[gains.length];
        near = new double[gains.length];
    }

    /** Takes the symbol before the next one to be at the phases of H. */
    void start() {
        for (int o = 0; o < shape.oscillators; o++) {
            setGain(o, 1, 0, 1);
        }
    }

    /**
     * Solves for one lane of the sums of {@link PilotKernels#correlate}, which cover so many complex numbers. A few pilots may
     * fit many phases of several oscillators, so those near the last symbol's win unless others fit clearly better.
     */
    void solve(Matrix sums, int lane, double numbers, double wanderRad2) {
        read(sums, lane);
        System.arraycopy(gains, 0, last, 0, gains.length);
        if (shape.oscillators == 2) {
            sweep(1, true, 0);
            return;
        }
        sweep(FREE_SWEEPS, true, 0.5 / wanderRad2);
        double nearMisfit = misfit();
        System.arraycopy(gains, 0, near, 0, gains.length);
        Arrays.fill(gains, 0);
        gains[2 * senders] = 1;
        sweep(FREE_SWEEPS, false, 0);
        sweep(UNIT_SWEEPS, true, 0);
        double freeMisfit = misfit();
        double chance = ChiSquare.limit(shape.oscillators) * Math.max(1, freeMisfit / Math.max(numbers, 1));
        if (nearMisfit <= freeMisfit + chance) {
            System.arraycopy(near, 0, gains, 0, gains.length);
        }
    }

    /** With a weight that pulls each gain towards the last symbol's. */
    private void sweep(int times, boolean unit, double pull) {
        for (int time = 0; time < times; time++) {
            for (int u = 0; u < senders; u++) {
                fitTransmitter(u, unit, pull);
            }
            for (int q = shape.oscillators - 1; q >= senders && shape.oscillators > senders + 1; q--) {
                fitReceiver(q, pull);
            }
        }
    }

    /** The first receiver's phase is 0. */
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

    private void fitTransmitter(int u, boolean unit, double pull) {
        double re = pull * last[2 * u];
        double im = pull * last[2 * u + 1];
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

    private void fitReceiver(int q, double pull) {
        double re = pull * last[2 * q];
        double im = pull * last[2 * q + 1];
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
