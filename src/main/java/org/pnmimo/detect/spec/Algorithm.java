package org.pnmimo.detect.spec;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The detectors that there are. */
public enum Algorithm {
    ZF,
    LMMSE,
    LMMSE_UNBIASED,
    NAIVE_ML,
    SELECTION,
    SIW,
    AML,
    NEAR_ML,
    FAN;

    public static List<String> names() {
        return Arrays.stream(values()).map(Algorithm::toString).toList();
    }

    public static Algorithm named(String name) {
        int index = names().indexOf(name);
        if (index < 0) {
            throw new IllegalArgumentException(
                    "unknown detector '" + name + "': expected one of " + String.join(", ", names()));
        }
        return values()[index];
    }

    public boolean isLinear() {
        return this == ZF || this == LMMSE || this == LMMSE_UNBIASED;
    }

    /** Whether its work depends on the noise, and has a budget. */
    public boolean searches() {
        return !isLinear() && this != FAN;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
