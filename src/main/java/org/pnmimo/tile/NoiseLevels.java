package org.pnmimo.tile;

import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.move.Places;
import org.pnmimo.kernel.template.AdmissionKernels;

/**
 * Each lane's 1/γ in working coordinates. For floats, also the power of two by which H and y are scaled to bring a noise
 * that is far from 1 near it. That changes no digit, and no likelihood.
 */
final class NoiseLevels {
    /** A noise within so many powers of two of 1 stays as it is. */
    private static final int RANGE = 20;
    /** Beyond this, the inputs that matter are no normal floats. */
    private static final int LARGEST_EXPONENT = 190;

    private final AdmissionKernels kernels;
    private final boolean single;
    private final double gridScale;
    private final double snrCeiling;
    private final Matrix noise;
    final Matrix channelScale;
    final Matrix receivedScale;
    private boolean scales;
    /** The γ that all lanes hold; NaN if they differ. */
    private double commonSnr = Double.NaN;

    NoiseLevels(TileShape shape, Matrix noise, double snrCeiling) {
        this.snrCeiling = snrCeiling;
        kernels = shape.kernels().admission();
        single = shape.kernels().isSingle();
        gridScale = shape.alphabet().scale();
        this.noise = noise;
        channelScale = shape.newNumber();
        receivedScale = shape.newNumber();
    }

    /** Whether any lane's channel must be scaled. */
    boolean scales() {
        return scales;
    }

    void setAll(double snr) {
        if (snr != commonSnr) {
            scales = false;
            for (int lane = 0; lane < noise.lanes; lane++) {
                set(lane, varianceAt(snr));
            }
            commonSnr = snr;
        }
    }

    void setEach(Places vectors, VectorStatistics statistics) {
        scales = false;
        commonSnr = Double.NaN;
        Matrix own = statistics.ownNoise();
        if (own != null && !kernels.takeNoise(own, gridScale * gridScale, varianceAt(snrCeiling), 1 << RANGE, noise)) {
            channelScale.fill(1);
            receivedScale.fill(gridScale);
            return;
        }
        // A lane must get the same noise whichever way its neighbours send it.
        for (int lane = 0; lane < vectors.used(); lane++) {
            set(lane, own != null ? noise.at(lane, 0) : varianceAt(statistics.snr(vectors.entry(lane), lane)));
        }
    }

    private double varianceAt(double snr) {
        return gridScale * gridScale / (snr > snrCeiling ? snrCeiling : snr);
    }

    private void set(int lane, double variance) {
        int exponent = Math.abs(Math.getExponent(variance));
        boolean far = single && exponent > RANGE && exponent < LARGEST_EXPONENT;
        double scale = far ? powerOfTwo(-Math.getExponent(variance) / 2) : 1;
        scales |= far;
        noise.put(lane, 0, variance * scale * scale);
        channelScale.put(lane, 0, scale);
        receivedScale.put(lane, 0, scale * gridScale);
    }

    private static double powerOfTwo(int exponent) {
        return Double.longBitsToDouble((long) (exponent + Double.MAX_EXPONENT) << 52);
    }
}
