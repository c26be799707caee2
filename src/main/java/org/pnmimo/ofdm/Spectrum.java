package org.pnmimo.ofdm;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** An oscillator's phase noise, in dBc/Hz against the offset from its carrier. Immutable. */
public final class Spectrum {
    /** 3GPP's formulas grow without bound towards the carrier, where phase noise is a common phase anyway. */
    private static final double LEVEL_BELOW_HZ = 1e4;

    private static final double NEPERS_PER_DECIBEL = StrictMath.log(10) / 10;

    /** Each corner is a frequency in Hz, and the power of f beyond it: positive for a zero, negative for a pole. */
    private record Model(String name, double carrierHz, double dbcPerHz, List<Corner> corners) {}

    private record Corner(double hz, double power) {}

    private static final List<Model> MODELS = List.of(
            model("3gpp-a", 30e9, -79.4, 1.8e6, 2, 2.2e6, 2, 40e6, 2, 0.1e6, -2, 0.2e6, -2, 8e6, -2),
            model("3gpp-b", 60e9, -70, 0.02e6, 2, 6e6, 2, 10e6, 2, 0.005e6, -2, 0.4e6, -2, 0.6e6, -2),
            model("3gpp-c", 29.55e9, 32, 3e3, 2.37, 550e3, 2.7, 280e6, 2.53, 1, -3.3, 1.6e6, -3.3, 30e6, -1));

    private static final Spectrum NONE = new Spectrum("none", _ -> Double.NEGATIVE_INFINITY);

    private final String description;
    private final DoubleUnaryOperator dbcPerHz;

    private Spectrum(String description, DoubleUnaryOperator dbcPerHz) {
        this.description = description;
        this.dbcPerHz = dbcPerHz;
    }

    /** An ideal oscillator. */
    public static Spectrum none() {
        return NONE;
    }

    /** The names of the built-in spectra. */
    public static List<String> names() {
        return MODELS.stream().map(Model::name).toList();
    }

    /**
     * {@code 3gpp-a} or {@code 3gpp-b}, the sets of 3GPP R1-163984, or {@code 3gpp-c}, the model of TR 38.803. Each rises
     * with the square of the carrier, and is held level below 10 kHz.
     */
    public static Spectrum named(String name, double carrierHz) {
        Model model = MODELS.stream()
                .filter(each -> each.name.equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "unknown spectrum '%s': expected one of %s".formatted(name, String.join(", ", names()))));
        if (!(carrierHz >= 1e6 && carrierHz <= 1e13)) {
            throw new IllegalArgumentException("the carrier must be 1e6 to 1e13 Hz, such as 30e9, found " + carrierHz);
        }
        String gigahertz = BigDecimal.valueOf(carrierHz)
                .movePointLeft(9)
                .stripTrailingZeros()
                .toPlainString();
        return new Spectrum(name + " at " + gigahertz + " GHz", offsetHz -> {
            double held = Math.max(offsetHz, LEVEL_BELOW_HZ);
            double gain = carrierHz / model.carrierHz * (carrierHz / model.carrierHz);
            for (Corner corner : model.corners) {
                double factor = 1 + StrictMath.pow(held / corner.hz, Math.abs(corner.power));
                gain = corner.power > 0 ? gain * factor : gain / factor;
            }
            return model.dbcPerHz + StrictMath.log(gain) / NEPERS_PER_DECIBEL;
        });
    }

    /**
     * A data sheet's table of single-sideband phase noise at the carrier in use. Its points are joined by straight lines on
     * a logarithmic axis, and it is level beyond both ends.
     *
     * @param offsetsHz positive and rising
     * @param dbcPerHz from −300 to 100
     */
    public static Spectrum table(double[] offsetsHz, double[] dbcPerHz) {
        double[] offsets = offsetsHz.clone();
        double[] levels = dbcPerHz.clone();
        if (offsets.length == 0 || offsets.length != levels.length) {
            throw new IllegalArgumentException(
                    "a spectrum's table needs a level for each of 1 or more offsets, found %d offsets and %d levels"
                            .formatted(offsets.length, levels.length));
        }
        for (int i = 0; i < offsets.length; i++) {
            if (!(offsets[i] > (i == 0 ? 0 : offsets[i - 1]) && Double.isFinite(offsets[i]))) {
                throw new IllegalArgumentException(
                        "a spectrum's offsets must be positive and rise, found %s Hz in row %d"
                                .formatted(offsets[i], i + 1));
            }
            if (!(levels[i] >= -300 && levels[i] <= 100)) {
                throw new IllegalArgumentException("a spectrum's levels must be -300 to 100 dBc/Hz, found %s in row %d"
                        .formatted(levels[i], i + 1));
            }
        }
        return new Spectrum(
                "a table of " + offsets.length + " points", offsetHz -> interpolate(offsets, levels, offsetHz));
    }

    /** The phase's two-sided density at an offset of either sign, in dB of rad²/Hz; −∞ for {@link #none}. */
    public double dbcPerHz(double offsetHz) {
        return dbcPerHz.applyAsDouble(Math.abs(offsetHz));
    }

    @Override
    public String toString() {
        return description;
    }

    double rad2PerHz(double offsetHz) {
        return StrictMath.exp(dbcPerHz(offsetHz) * NEPERS_PER_DECIBEL);
    }

    private static double interpolate(double[] offsets, double[] levels, double offsetHz) {
        int found = Arrays.binarySearch(offsets, offsetHz);
        int above = found >= 0 ? found : -found - 1;
        if (above == 0 || above == offsets.length) {
            return levels[Math.max(above - 1, 0)];
        }
        double way =
                StrictMath.log(offsetHz / offsets[above - 1]) / StrictMath.log(offsets[above] / offsets[above - 1]);
        return levels[above - 1] + way * (levels[above] - levels[above - 1]);
    }

    private static Model model(String name, double carrierHz, double dbcPerHz, double... corners) {
        return new Model(
                name,
                carrierHz,
                dbcPerHz,
                IntStream.range(0, corners.length / 2)
                        .mapToObj(i -> new Corner(corners[2 * i], corners[2 * i + 1]))
                        .toList());
    }
}
