package org.pnmimo.detect;

import java.util.Locale;

/** How {@code naive-ml}, {@code selection} and {@code siw} look for the nearest point. */
public enum Search {
    /** Exact, by depth-first search, for any constellation. */
    SPHERE,
    /** Breadth-first with a fixed number of survivors, and so a fixed latency. Approximate; needs square QAM. */
    K_BEST,
    /** Lattice reduction with successive cancellation. Approximate; needs square QAM. */
    LLL;

    /** The name as the command line spells it. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
