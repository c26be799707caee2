package org.pnmimo.ofdm.stage;

import org.pnmimo.fit.Phasor;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.template.FourierKernels;

/** The subcarriers of the slot at hand, and the FFT between them and their samples. */
public final class Band {
    /** A smaller FFT would space its taps too widely to tell how short the prefix is. */
    private static final int LEAST_SIZE = 128;

    final FourierKernels fourier;
    final int mostSize;
    /** Room for the samples of one signal. */
    final Matrix wave;

    final int[] bins;
    int subcarriers;
    int span;
    int size;

    private final double[] circle;

    public Band(Kernels kernels, int mostSubcarriers, int mostSpan) {
        fourier = kernels.twin(FourierKernels.class);
        mostSize = sizeFor(mostSpan);
        wave = kernels.row(2 * mostSize);
        bins = new int[mostSubcarriers];
        circle = new double[2 * mostSize];
        for (int i = 0; i < mostSize; i++) {
            Phasor.set(2 * Math.PI * ((double) i / mostSize), circle, 2 * i);
        }
    }

    public boolean hasRoomFor(SlotBuffers slot) {
        return sizeFor(slot.span) <= mostSize;
    }

    public void take(SlotBuffers slot) {
        subcarriers = slot.subcarriers;
        span = slot.span;
        size = sizeFor(span);
        System.arraycopy(slot.bins, 0, bins, 0, subcarriers);
    }

    /** The samples of one signal of a grid that has {@code width} signals on each subcarrier. */
    void toSamples(Matrix grid, int width, int signal, Matrix samples) {
        toSamples(grid, width, signal, bins, subcarriers, samples);
    }

    /** The same for numbers on other bins. */
    void toSamples(Matrix grid, int width, int signal, int[] places, int count, Matrix samples) {
        fourier.scatter(grid, width, signal, places, count, samples, size);
        fourier.toSamples(samples, size, circle);
    }

    /** The reverse, which uses the samples up. */
    void toGrid(Matrix samples, Matrix grid, int width, int signal) {
        toGrid(samples, 1.0 / size, bins, subcarriers, grid, width, signal);
    }

    void toGrid(Matrix samples, double scale, int[] places, int count, Matrix grid, int width, int signal) {
        fourier.toSpectrum(samples, size, circle);
        fourier.gather(samples, size, scale, places, count, grid, width, signal);
    }

    /** Where a sample lies in the FFT's digit-reversed order. */
    int placeOf(int sample) {
        int rest = sample & (size - 1);
        int place = 0;
        for (int length = size; length >= 4; length >>= 2, rest >>= 2) {
            place += (rest & 3) * (length >> 2);
        }
        return place + rest;
    }

    /** The usual FFT of an OFDM modem: a power of two, with a guard band. */
    private static int sizeFor(int span) {
        return Math.max(LEAST_SIZE, Integer.highestOneBit(span + span / 8) * 2);
    }
}
