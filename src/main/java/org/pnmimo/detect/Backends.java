package org.pnmimo.detect;

import java.util.Optional;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.model.Backend;

/** What this JVM and this machine can run. */
public final class Backends {
    private Backends() {}

    /** Why a back end cannot run here, with the remedy; empty if it can. */
    public static Optional<String> whyUnavailable(Backend backend) {
        return Kernels.whyUnavailable(backend);
    }

    /** What {@link Backend#NATIVE} runs on: AVX2, AVX-512 or NEON; empty if it cannot run. */
    public static Optional<String> instructionSet() {
        return whyUnavailable(Backend.NATIVE).isPresent() ? Optional.empty() : Optional.of(Kernels.instructionSet());
    }

    /** The width of {@link Backend#VECTOR}'s registers in bits, or 0 if it cannot run. */
    public static int vectorBits() {
        return whyUnavailable(Backend.VECTOR).isPresent()
                ? 0
                : Kernels.of(Backend.VECTOR).lanes() * Double.SIZE;
    }
}
