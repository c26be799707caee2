package org.pnmimo.detect;

import java.util.Locale;

/** Which bit a positive log-likelihood ratio stands for, in output and in priors alike. */
public enum LlrSign {
    /** ln P(0)/P(1), as in 3GPP and IT++. */
    POSITIVE_ZERO,
    /** ln P(1)/P(0), as in Sionna. */
    POSITIVE_ONE;

    /** The name as the command line spells it. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
