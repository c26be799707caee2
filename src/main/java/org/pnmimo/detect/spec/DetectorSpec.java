package org.pnmimo.detect.spec;

import org.pnmimo.detect.LlrSign;
import org.pnmimo.detect.Search;
import org.pnmimo.model.Link;
import org.pnmimo.model.Precision;

/** A builder's checked choices, frozen. {@code snrCeiling} is a ratio, and infinite if there is none. A window of 0 is the usual one. */
public record DetectorSpec(
        Algorithm algorithm,
        Link link,
        Precision precision,
        int window,
        int iterations,
        double snrCeiling,
        long maxNodes,
        Search search,
        int survivors,
        boolean soft,
        double llrClip,
        LlrSign llrSign) {

    /** 1 if a positive LLR means 0, or else −1. */
    public double llrFactor() {
        return llrSign == LlrSign.POSITIVE_ZERO ? 1 : -1;
    }

    public DetectorSpec withMaxNodes(long most) {
        return new DetectorSpec(
                algorithm,
                link,
                precision,
                window,
                iterations,
                snrCeiling,
                Math.min(maxNodes, most),
                search,
                survivors,
                soft,
                llrClip,
                llrSign);
    }
}
