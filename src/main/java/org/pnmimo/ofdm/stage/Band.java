package org.pnmimo.ofdm.stage;

import java.util.stream.IntStream;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.slot.FourierKernels;

/** The subcarriers of the slot at hand, and the FFT between them and their samples. */
public final class Band {
    /** A smaller FFT would space its taps too widely to tell how short the prefix is. */
    private static final int LEAST_SIZE = 128;

    final Fft fft;
    final FourierKernels fourier;
    final int mostSize;
    /** 0, 1, 2 and so on, up to half of that size. */
    final int[] counting;

    final int[] bins;
    int subcarriers;
    int span;
    int size;

    public Band(Kernels kernels, int mostSubcarriers, int mostSpan) {
        mostSize = sizeFor(mostSpan);
        fft = new Fft(kernels, mostSize);
        fourier = fft.kernels;
        counting = IntStream.range(0, mostSize / 2).toArray();
        bins = new int[mostSubcarriers];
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
        fft.toSamples(grid, width, signal, bins, subcarriers, samples, size);
    }

    /** The reverse, which uses the samples up. */
    void toGrid(Matrix samples, Matrix grid, int width, int signal) {
        fft.toGrid(samples, size, 1.0 / size, bins, subcarriers, grid, width, signal);
    }

    /** The usual FFT of an OFDM modem: a power of two, with a guard band. */
    public static int sizeFor(int span) {
        return Math.max(LEAST_SIZE, Integer.highestOneBit(span + span / 8) * 2);
    }
}
