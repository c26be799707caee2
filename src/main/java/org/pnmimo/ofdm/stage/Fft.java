package org.pnmimo.ofdm.stage;

import org.pnmimo.fit.Phasor;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.slot.Circle;
import org.pnmimo.kernel.slot.FourierKernels;

/** Transforms of any power of two up to a size, of the signals of a grid that has {@code width} of them at each place. */
public final class Fft {
    final FourierKernels kernels;
    /** Room for the samples of one signal. */
    final Matrix wave;

    private final Circle circle;

    public Fft(Kernels backend, int mostSize) {
        kernels = backend.twin(FourierKernels.class);
        wave = backend.row(2 * mostSize);
        double[] turns = new double[2 * mostSize];
        for (int i = 0; i < mostSize; i++) {
            Phasor.set(2 * Math.PI * ((double) i / mostSize), turns, 2 * i);
        }
        circle = new Circle(turns);
    }

    /** s(n) = Σ X<sub>k</sub> e<sup>j2πkn/N</sup> for one interleaved signal, in place and in the natural order. */
    public void toSamples(double[] signal, int size) {
        for (int i = 0; i < 2 * size; i++) {
            wave.put(0, i, signal[i]);
        }
        kernels.toSamples(wave, size, circle);
        for (int n = 0; n < size; n++) {
            int place = 2 * placeOf(n, size);
            signal[2 * n] = wave.at(0, place);
            signal[2 * n + 1] = wave.at(0, place + 1);
        }
    }

    /** The same with the other sign. */
    public void toSpectrum(double[] signal, int size) {
        for (int n = 0; n < size; n++) {
            int place = 2 * placeOf(n, size);
            wave.put(0, place, signal[2 * n]);
            wave.put(0, place + 1, signal[2 * n + 1]);
        }
        kernels.toSpectrum(wave, size, circle);
        for (int i = 0; i < 2 * size; i++) {
            signal[i] = wave.at(0, i);
        }
    }

    /** The samples of a signal whose first places lie on the given bins. */
    void toSamples(Matrix grid, int width, int signal, int[] bins, int count, Matrix samples, int size) {
        kernels.scatter(grid, width, signal, bins, count, samples, size);
        kernels.toSamples(samples, size, circle);
    }

    /** The reverse, which uses the samples up. A scale of 1 over the size makes it the inverse. */
    void toGrid(Matrix samples, int size, double scale, int[] bins, int count, Matrix grid, int width, int signal) {
        kernels.toSpectrum(samples, size, circle);
        kernels.gather(samples, size, scale, bins, count, grid, width, signal);
    }

    /** Where a sample lies in the digit-reversed order. */
    static int placeOf(int sample, int size) {
        int rest = sample & (size - 1);
        int place = 0;
        for (int length = size; length >= 4; length >>= 2, rest >>= 2) {
            place += (rest & 3) * (length >> 2);
        }
        return place + rest;
    }
}
