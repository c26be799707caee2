package org.pnmimo.compare;

import java.util.Arrays;
import java.util.Locale;

/** The parts of a run. Each can run alone. */
enum Section {
    PEERS,
    SIMD,
    KERNELS,
    LATENCY,
    AUTO,
    BATCHES,
    SIMULATE,
    WARM_UP,
    ALLOCATION,
    MATRIX,
    STUDY;

    static Section named(String name) {
        return Arrays.stream(values())
                .filter(section -> section.toString().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "unknown section '" + name + "': expected one of " + Arrays.toString(values())));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
