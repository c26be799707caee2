package org.pnmimo.kernel.slot;

import static org.pnmimo.kernel.Lane.fma;

import org.pnmimo.kernel.Lanewise;
import org.pnmimo.kernel.Matrix;

/**
 * The FFT of a complex wave in each lane, in place, and what is done to its samples. The samples stay in digit-reversed
 * order, since all work on them is one sample at a time. A grid has {@code width} complex signals at each of its places.
 */
@Lanewise(single = true)
public class FourierKernels {
    /** Blocks of this many samples are finished one by one, while they are in the L1 cache. */
    static final int BLOCK = 256;

    FourierKernels() {}

    /** Makes a wave of one signal of a grid: each number goes to its place, modulo the size, and the rest are 0. */
    public void scatter(Matrix grid, int width, int signal, int[] places, int count, Matrix wave, int size) {
        for (int i = 0; i < 2 * size; i++) {
            wave.set(i, 0);
        }
        for (int k = 0; k < count; k++) {
            int from = 2 * (k * width + signal);
            int to = 2 * (places[k] & (size - 1));
            wave.set(to, grid.get(from));
            wave.set(to + 1, grid.get(from + 1));
        }
    }

    /** The reverse, times a scale. */
    public void gather(
            Matrix wave, int size, double scale, int[] places, int count, Matrix grid, int width, int signal) {
        for (int k = 0; k < count; k++) {
            int from = 2 * (places[k] & (size - 1));
            int to = 2 * (k * width + signal);
            grid.set(to, scale * wave.get(from));
            grid.set(to + 1, scale * wave.get(from + 1));
        }
    }

    /**
     * s(n) = Σ X<sub>k</sub> e<sup>j2πkn/N</sup>, by decimation in frequency.
     */
    public void toSamples(Matrix wave, int size, Circle circle) {
        int block = size;
        for (; block > BLOCK; block >>= 2) {
            split(wave, 0, size, block, circle);
        }
        for (int start = 0; start < size; start += block) {
            int length = block;
            for (; length >= 4; length >>= 2) {
                split(wave, start, start + block, length, circle);
            }
            if (length == 2) {
                pair(wave, start, start + block);
            }
        }
    }

    /** X<sub>k</sub> = Σ s(n) e<sup>−j2πkn/N</sup>: the same steps backwards. */
    public void toSpectrum(Matrix wave, int size, Circle circle) {
        int block = size;
        while (block > BLOCK) {
            block >>= 2;
        }
        int shortest = (size & 0x55555555) == 0 ? 8 : 4;
        for (int start = 0; start < size; start += block) {
            if (shortest == 8) {
                pair(wave, start, start + block);
            }
            for (int length = shortest; length <= block; length <<= 2) {
                join(wave, start, start + block, length, circle);
            }
        }
        for (int length = block << 2; length <= size; length <<= 2) {
            join(wave, 0, size, length, circle);
        }
    }

    /** Multiplies the samples by the turns, or with a sign of −1 by their conjugates. The copy gets the result too. */
    public void turn(Matrix samples, Matrix turns, double sign, Matrix copy, int size) {
        for (int i = 0; i < 2 * size; i += 2) {
            double re = samples.get(i);
            double im = samples.get(i + 1);
            double cos = turns.get(i);
            double sin = sign * turns.get(i + 1);
            double turnedRe = fma(re, cos, -im * sin);
            double turnedIm = fma(re, sin, im * cos);
            samples.set(i, turnedRe);
            samples.set(i + 1, turnedIm);
            copy.set(i, turnedRe);
            copy.set(i + 1, turnedIm);
        }
    }

    /** Writes the mean of the samples as a complex entry. It sums by blocks, so that floats keep their digits. */
    public void average(Matrix samples, int size, Matrix means, int entry) {
        double re = 0;
        double im = 0;
        for (int start = 0; start < 2 * size; start += 64) {
            double partRe = 0;
            double partIm = 0;
            for (int i = start; i < start + 64; i += 2) {
                partRe += samples.get(i);
                partIm += samples.get(i + 1);
            }
            re += partRe;
            im += partIm;
        }
        means.set(2 * entry, re / size);
        means.set(2 * entry + 1, im / size);
    }

    /** Sets every sample to a real number. */
    public void hold(Matrix samples, double value, int size) {
        for (int i = 0; i < 2 * size; i += 2) {
            samples.set(i, value);
            samples.set(i + 1, 0);
        }
    }

    public void realParts(Matrix wave, Matrix parts, int size) {
        for (int n = 0; n < size; n++) {
            parts.set(n, wave.get(2 * n));
        }
    }

    /** What small angles, the real parts of a wave, add to the samples: j·θ·s. */
    public void perturb(Matrix samples, Matrix angles, Matrix out, int size) {
        for (int i = 0; i < 2 * size; i += 2) {
            double angle = angles.get(i);
            double re = samples.get(i);
            double im = samples.get(i + 1);
            out.set(i, -angle * im);
            out.set(i + 1, angle * re);
        }
    }

    /** Its transpose: adds Im(s*·pull) to the real parts of the angles. */
    public void correlate(Matrix samples, Matrix pull, Matrix angles, int size) {
        for (int i = 0; i < 2 * size; i += 2) {
            angles.set(
                    i, Products.cross(samples.get(i), samples.get(i + 1), pull.get(i), pull.get(i + 1), angles.get(i)));
        }
    }

    /** Splits each run of a length into four that can be transformed alone. */
    static void split(Matrix wave, int from, int to, int length, Circle circle) {
        int quarter = length >> 1;
        int stride = circle.turns.length / length;
        for (int j = 0; 2 * j < quarter; j++) {
            int at = j * stride;
            double cos1 = circle.turns[at];
            double sin1 = circle.turns[at + 1];
            double cos2 = circle.turns[2 * at];
            double sin2 = circle.turns[2 * at + 1];
            double cos3 = circle.turns[3 * at];
            double sin3 = circle.turns[3 * at + 1];
            for (int a = 2 * (from + j); a < 2 * to; a += 2 * length) {
                int b = a + quarter;
                int c = b + quarter;
                int d = c + quarter;
                double evenRe = wave.get(a) + wave.get(c);
                double evenIm = wave.get(a + 1) + wave.get(c + 1);
                double gapRe = wave.get(a) - wave.get(c);
                double gapIm = wave.get(a + 1) - wave.get(c + 1);
                double oddRe = wave.get(b) + wave.get(d);
                double oddIm = wave.get(b + 1) + wave.get(d + 1);
                double crossRe = wave.get(d + 1) - wave.get(b + 1);
                double crossIm = wave.get(b) - wave.get(d);
                wave.set(a, evenRe + oddRe);
                wave.set(a + 1, evenIm + oddIm);
                setTurned(wave, b, gapRe + crossRe, gapIm + crossIm, cos1, sin1);
                setTurned(wave, c, evenRe - oddRe, evenIm - oddIm, cos2, sin2);
                setTurned(wave, d, gapRe - crossRe, gapIm - crossIm, cos3, sin3);
            }
        }
    }

    static void join(Matrix wave, int from, int to, int length, Circle circle) {
        int quarter = length >> 1;
        int stride = circle.turns.length / length;
        for (int j = 0; 2 * j < quarter; j++) {
            int at = j * stride;
            double cos1 = circle.turns[at];
            double sin1 = circle.turns[at + 1];
            double cos2 = circle.turns[2 * at];
            double sin2 = circle.turns[2 * at + 1];
            double cos3 = circle.turns[3 * at];
            double sin3 = circle.turns[3 * at + 1];
            for (int a = 2 * (from + j); a < 2 * to; a += 2 * length) {
                int b = a + quarter;
                int c = b + quarter;
                int d = c + quarter;
                double bRe = fma(cos1, wave.get(b), sin1 * wave.get(b + 1));
                double bIm = fma(cos1, wave.get(b + 1), -(sin1 * wave.get(b)));
                double cRe = fma(cos2, wave.get(c), sin2 * wave.get(c + 1));
                double cIm = fma(cos2, wave.get(c + 1), -(sin2 * wave.get(c)));
                double dRe = fma(cos3, wave.get(d), sin3 * wave.get(d + 1));
                double dIm = fma(cos3, wave.get(d + 1), -(sin3 * wave.get(d)));
                double evenRe = wave.get(a) + cRe;
                double evenIm = wave.get(a + 1) + cIm;
                double gapRe = wave.get(a) - cRe;
                double gapIm = wave.get(a + 1) - cIm;
                double oddRe = bRe + dRe;
                double oddIm = bIm + dIm;
                double crossRe = bIm - dIm;
                double crossIm = dRe - bRe;
                wave.set(a, evenRe + oddRe);
                wave.set(a + 1, evenIm + oddIm);
                wave.set(b, gapRe + crossRe);
                wave.set(b + 1, gapIm + crossIm);
                wave.set(c, evenRe - oddRe);
                wave.set(c + 1, evenIm - oddIm);
                wave.set(d, gapRe - crossRe);
                wave.set(d + 1, gapIm - crossIm);
            }
        }
    }

    static void pair(Matrix wave, int from, int to) {
        for (int a = 2 * from; a < 2 * to; a += 4) {
            double re = wave.get(a);
            double im = wave.get(a + 1);
            double nextRe = wave.get(a + 2);
            double nextIm = wave.get(a + 3);
            wave.set(a, re + nextRe);
            wave.set(a + 1, im + nextIm);
            wave.set(a + 2, re - nextRe);
            wave.set(a + 3, im - nextIm);
        }
    }

    static void setTurned(Matrix wave, int at, double re, double im, double cos, double sin) {
        wave.set(at, fma(re, cos, -(im * sin)));
        wave.set(at + 1, fma(re, sin, im * cos));
    }
}
