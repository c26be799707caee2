package org.pnmimo.detect;

import org.pnmimo.model.Link;

/** A builder's checked choices, frozen. {@code snrCeiling} is a ratio, and infinite if there is none. */
record Settings(
        Algorithm algorithm,
        Link link,
        int iterations,
        double snrCeiling,
        long maxNodes,
        Search search,
        int survivors,
        boolean soft,
        double llrClip,
        LlrSign llrSign) {}
