package org.pnmimo.sim;

import java.util.Arrays;
import org.pnmimo.ofdm.Spectrum;
import org.pnmimo.ofdm.stage.Fft;

/** Draws an oscillator's phase at every sample of a slot, as white noise shaped by its spectrum. */
final class SpectralSource {
    private final Fft fft;
    private final double[] amplitudes;
    private final double[] wave;

    /** The FFT must have room for {@link #sizeFor} the samples. */
    SpectralSource(Spectrum spectrum, double sampleRateHz, int samples, Fft fft) {
        this.fft = fft;
        int size = sizeFor(samples);
        wave = new double[2 * size];
        amplitudes = new double[size / 2 + 1];
        double binHz = sampleRateHz / size;
        // Only the real part is kept, which has half of the power.
        Arrays.setAll(
                amplitudes, bin -> StrictMath.pow(10, spectrum.dbcPerHz(bin * binHz) / 20) * Math.sqrt(2 * binHz));
    }

    /** The draw repeats after this many samples, which is well beyond the slot. */
    static int sizeFor(int samples) {
        return 4 * Integer.highestOneBit(samples);
    }

    /** Writes e^jθ for each sample, where θ has a mean of 0 over the samples from {@code from} up to {@code to}. */
    void draw(RandomStream random, int from, int to, double[] turns) {
        int size = wave.length / 2;
        random.complexNormals(wave, 0, wave.length);
        for (int i = 0; i < wave.length; i++) {
            wave[i] *= amplitudes[Math.min(i / 2, size - i / 2)];
        }
        fft.toSamples(wave, size);
        double mean = 0;
        for (int n = from; n < to; n++) {
            mean += wave[2 * n] / (to - from);
        }
        for (int n = 0; 2 * n < turns.length; n++) {
            turns[2 * n] = Phasor.cos(wave[2 * n] - mean);
            turns[2 * n + 1] = Phasor.sin(wave[2 * n] - mean);
        }
    }
}
