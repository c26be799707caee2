package org.pnmimo.ofdm.stage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.model.Backend;

class FftTest {
    @ParameterizedTest
    @ValueSource(ints = {4, 32, 256, 512, 1024, 2048})
    void bothWaysMatchTheSumsThatDefineThem(int size) {
        Fft fft = new Fft(Kernels.of(Backend.SCALAR), 2048);
        double[] signal = new Random(size).doubles(2L * size, -1, 1).toArray();
        double[] samples = signal.clone();
        double[] spectrum = signal.clone();
        fft.toSamples(samples, size);
        fft.toSpectrum(spectrum, size);
        for (int n = 1; n < size; n += 1 + size / 19) {
            double re = 0;
            double im = 0;
            for (int k = 0; k < size; k++) {
                double rad = 2 * Math.PI * k * n / size;
                re += signal[2 * k] * Math.cos(rad) - signal[2 * k + 1] * Math.sin(rad);
                im += signal[2 * k] * Math.sin(rad) + signal[2 * k + 1] * Math.cos(rad);
            }
            assertThat(new double[] {
                        samples[2 * n], samples[2 * n + 1], spectrum[2 * (size - n)], spectrum[2 * (size - n) + 1]
                    })
                    .containsExactly(new double[] {re, im, re, im}, within(1e-9));
        }
    }
}
