package org.pnmimo.ofdm.stage;

import java.util.function.DoubleUnaryOperator;
import org.pnmimo.fit.Phasor;
import org.pnmimo.kernel.slot.LagState;

/**
 * What is expected of each lag: the m-th Fourier coefficient of an oscillator's phase within one symbol, which leaks every
 * subcarrier into those m away. Lags are grouped in octaves, of which octave i starts at 2<sup>i</sup>.
 */
public final class LagTable {
    /** Far below any leak that counts, and 1 over it is a float. */
    static final double LEAST_RAD2 = 1e-12;
    /** Beyond this the phases are not small, and nothing can be received anyway. */
    private static final double MOST_RAD2 = 1;

    /** Within twice this many subcarriers of the carrier, a spectrum is too steep to be read off at the lags. */
    private static final int NEAR = 8;

    private static final int STEPS_PER_SUBCARRIER = 16;

    /** The rows that {@link LagState} describes. */
    final double[] rows;

    int count;

    private final Band band;
    private final double[] turn = new double[2];
    private int size;
    private int span;
    private int subcarriers;

    public LagTable(Band band) {
        this.band = band;

        rows = new double[LagState.COLUMNS * band.counting.length];
    }

    /**
     * Sets one end's variances from its density, in rad² for each subcarrier's width, at an offset in subcarriers. A symbol's
     * window spreads each frequency over the lags by a squared sinc.
     */
    public void setSpectrum(boolean transmit, DoubleUnaryOperator density) {
        double[] near = new double[2 * NEAR * STEPS_PER_SUBCARRIER];
        for (int i = 0; i < near.length; i++) {
            double offset = (i + 0.5) / STEPS_PER_SUBCARRIER;
            double sinc = StrictMath.sin(Math.PI * offset) / Math.PI;
            near[i] = density.applyAsDouble(offset) * nearness(offset) * sinc * sinc / STEPS_PER_SUBCARRIER;
        }
        for (int m = 0; m < band.counting.length; m++) {
            double power = m > NEAR ? density.applyAsDouble(m) * (1 - nearness(m)) : 0;
            for (int i = 0; i < near.length; i++) {
                double offset = (i + 0.5) / STEPS_PER_SUBCARRIER;
                power += near[i] * (1 / ((offset - m) * (offset - m)) + 1 / ((offset + m) * (offset + m)));
            }
            setVariance(transmit, m, m == 0 ? power : 2 * power);
        }
    }

    /** Follows the band. Until H is known, half of a receiver's leak is taken to be white. */
    public void start() {
        count = Math.min(band.size / 2, band.span);
        for (int m = 0; m < count; m++) {
            rows[m * LagState.COLUMNS + LagState.COHERENCE] = m == 0 ? 1 : 0.5;
        }
        if (size == band.size && span == band.span && subcarriers == band.subcarriers) {
            return;
        }
        size = band.size;
        span = band.span;
        subcarriers = band.subcarriers;
        for (int m = 0; m < count; m++) {
            double pairs = span - m + Math.max(0, span - (size - m));
            double filled = m == 0
                    ? 1
                    : Math.max((double) subcarriers / span, 1 - (double) m * (span - subcarriers) / subcarriers);
            rows[m * LagState.COLUMNS + LagState.OVERLAP] = filled * pairs / span;
            Phasor.set(Math.PI * m / size, turn, 0);
            rows[m * LagState.COLUMNS + LagState.RAMP] = m == 0 ? 0 : turn[0] / (turn[1] * size);
        }
    }

    public void follow(ChannelFit channel) {
        for (int first = 1; first < count; first *= 2) {
            double coherence = channel.coherence(first + first / 2);
            for (int m = first; m < Math.min(2 * first, count); m++) {
                rows[m * LagState.COLUMNS + LagState.COHERENCE] = coherence;
            }
        }
    }

    /** The share of the signal's power that an oscillator at each end leak together. */
    public double leak() {
        double leak = 0;
        for (int m = 1; m < count; m++) {
            leak += variance(true, m) + variance(false, m);
        }
        return leak;
    }

    public int count() {
        return count;
    }

    /** The power that a lag leaks to both sides together. */
    public double variance(boolean transmit, int lag) {
        return rows[lag * LagState.COLUMNS + column(transmit)];
    }

    void setVariance(boolean transmit, int lag, double rad2) {
        rows[lag * LagState.COLUMNS + column(transmit)] = Math.clamp(rad2, LEAST_RAD2, MOST_RAD2);
    }

    double coherence(int lag) {
        return rows[lag * LagState.COLUMNS + LagState.COHERENCE];
    }

    private static int column(boolean transmit) {
        return transmit ? LagState.TRANSMIT_VARIANCE : LagState.RECEIVE_VARIANCE;
    }

    private static double nearness(double offset) {
        return Math.clamp(2 - offset / NEAR, 0, 1);
    }
}
