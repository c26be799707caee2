package org.pnmimo.io;

import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;

/** The SNR of each vector of a capture. */
interface SnrSource {
    /** How far {@code snr_db} and {@code noise_var} may differ through rounding. */
    double AGREEMENT_DB = 0.01;

    /** Fills the start of {@code snrDb} for {@code count} vectors from {@code first} on. */
    void read(long first, int count, double[] snrDb) throws IOException;

    static SnrSource constant(Object source, double valueDb) {
        if (!Double.isFinite(valueDb)) {
            throw new IllegalArgumentException(source + " must give a finite SNR, found " + valueDb + " dB");
        }
        return (_, count, snrDb) -> Arrays.fill(snrDb, 0, count, valueDb);
    }

    /** From {@code snr_db} or {@code noise_var}. If the capture has both, they must agree. */
    static SnrSource of(Capture capture) throws IOException {
        Optional<SnrSource> decibels = stored(capture, "snr_db", false);
        Optional<SnrSource> variance = stored(capture, "noise_var", true);
        if (decibels.isEmpty() || variance.isEmpty()) {
            return decibels.or(() -> variance)
                    .orElseThrow(() -> new IllegalArgumentException(
                            "no SNR: give --snr, or save snr_db or noise_var in the capture"));
        }
        return (first, count, snrDb) -> {
            double[] other = new double[count];
            decibels.get().read(first, count, snrDb);
            variance.get().read(first, count, other);
            for (int i = 0; i < count; i++) {
                if (Math.abs(snrDb[i] - other[i]) > AGREEMENT_DB) {
                    throw new IllegalArgumentException("snr_db says " + snrDb[i] + " dB and noise_var says " + other[i]
                            + " dB: keep one of them, or give --snr");
                }
            }
        };
    }

    private static Optional<SnrSource> stored(Capture capture, String name, boolean isVariance) throws IOException {
        StoredArray array = capture.find(name, null).orElse(null);
        if (array == null) {
            return Optional.empty();
        }
        if (array.size() == 1) {
            double value = array.scalar();
            if (isVariance && !(value > 0)) {
                throw new IllegalArgumentException(array + " must be positive, found " + value);
            }
            return Optional.of(constant(array, isVariance ? toSnrDb(value) : value));
        }
        Batch values = capture.layout()
                .batch(array)
                .orElseThrow(
                        () -> array.wrongShape("be one number, or one for each of " + capture.vectors() + " vectors"));
        return Optional.of((first, count, snrDb) -> {
            values.read(first, count, false, snrDb);
            for (int i = 0; isVariance && i < count; i++) {
                snrDb[i] = toSnrDb(snrDb[i]);
            }
        });
    }

    private static double toSnrDb(double noiseVariance) {
        return -10 * StrictMath.log10(noiseVariance);
    }
}
