package org.pnmimo.detect;

import java.util.Optional;
import org.pnmimo.model.Backend;

/** What this JVM and this machine can run. */
public final class Backends {
    private Backends() {}

    /** Why a back end cannot run here, with the remedy; empty if it can. */
    public static Optional<String> whyUnavailable(Backend backend) {
        throw new UnsupportedOperationException("not implemented yet");
    }

    /** The width of {@link Backend#VECTOR}'s registers in bits, or 0 if it cannot run. */
    public static int vectorBits() {
        throw new UnsupportedOperationException("not implemented yet");
    }
}
