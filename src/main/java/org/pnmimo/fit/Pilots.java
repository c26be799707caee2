package org.pnmimo.fit;

import org.jspecify.annotations.Nullable;

/** Which symbols the receiver knows. */
public final class Pilots {
    private Pilots() {}

    /** A place is known if its complex pilot is not 0, or if it is masked. So a masked 0 is known silence. */
    public static boolean isKnown(double[] pilots, boolean @Nullable [] mask, int place) {
        return pilots[2 * place] != 0 || pilots[2 * place + 1] != 0 || (mask != null && mask[place]);
    }
}
