package org.pnmimo.ofdm.stage;

import org.pnmimo.fit.Phasor;

/**
 * One oscillator's common phase through the symbols of a slot. Where it has no pilots, the fourth powers of the data give the
 * phase but for a quarter turn, and the neighbouring symbols settle that.
 */
final class PhaseBridge {
    private static final double QUARTER = Math.PI / 2;
    /** A miss of this many standard deviations is no chance. */
    private static final double CLEAR = 3.5;

    final double[] rad;
    final double[] variances;
    final boolean[] piloted;

    private final double[] turn = new double[2];

    PhaseBridge(int mostSymbols) {
        rad = new double[mostSymbols];
        variances = new double[mostSymbols];
        piloted = new boolean[mostSymbols];
    }

    /** The turn from one symbol to the next that a frequency offset explains, or 0 if none shows. */
    double step(int count) {
        double re = 0;
        double im = 0;
        for (int s = 1; s < count; s++) {
            double weight = 1 / (variances[s] + variances[s - 1]);
            Phasor.set(4 * (rad[s] - rad[s - 1]), turn, 0);
            re += weight * turn[0];
            im += weight * turn[1];
        }
        double least = StrictMath.atan2(im, re) / 4;
        // The inner symbols' errors cancel from the sum of the steps, so it is as good as its two ends.
        double variance = 1 / Math.sqrt(re * re + im * im) / Math.max(1, count - 1);
        double best = least * least > CLEAR * CLEAR * variance ? least : 0;
        double first = best;
        for (int quarters = 1; quarters < 4; quarters++) {
            double other = first + quarters * QUARTER;
            best = agreement(other, count) > agreement(best, count) + 0.5 ? other : best;
        }
        return best;
    }

    /** Goes outwards from the symbols with pilots. Between two symbols, the phase wanders by a variance. */
    void unwrap(int count, double wanderRad2) {
        double step = step(count);
        int first = 0;
        while (first < count && !piloted[first]) {
            first++;
        }
        if (first == count) {
            first = 0;
            rad[0] = variances[0] < 1 ? Math.IEEEremainder(rad[0], QUARTER) : 0;
            variances[0] = Math.min(variances[0], 1);
        }
        for (int s = first + 1; s < count; s++) {
            follow(s, s - 1, step, wanderRad2);
        }
        for (int s = first - 1; s >= 0; s--) {
            follow(s, s + 1, -step, wanderRad2);
        }
    }

    private void follow(int symbol, int neighbour, double step, double wanderRad2) {
        if (piloted[symbol]) {
            return;
        }
        double expected = rad[neighbour] + step;
        double doubt = variances[neighbour] + wanderRad2;
        double miss = rad[symbol] - expected;
        miss -= QUARTER * Math.rint(miss / QUARTER);
        boolean jumped = miss * miss > CLEAR * CLEAR * (doubt + variances[symbol]);
        double gain = jumped ? 1 : doubt / (doubt + variances[symbol]);
        rad[symbol] = expected + gain * miss;
        variances[symbol] = jumped ? variances[symbol] : (1 - gain) * doubt;
    }

    /** How well a step carries each symbol with pilots to the next. */
    private double agreement(double step, int count) {
        double sum = 0;
        for (int s = 0, last = -1; s < count; s++) {
            if (piloted[s] && last >= 0) {
                Phasor.set(rad[s] - rad[last] - step * (s - last), turn, 0);
                sum += turn[0];
            }
            last = piloted[s] ? s : last;
        }
        return sum;
    }
}
