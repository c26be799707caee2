package org.pnmimo.model;

import java.util.Locale;

/** Which antennas share an oscillator, and so a phase. The two ends of a link never share one. */
public enum Oscillators {
    /** Every antenna has its own. */
    INDEPENDENT,
    /** The transmit antennas share one. */
    COMMON_TX,
    /** The receive antennas share one. */
    COMMON_RX,
    /** Each end has one. */
    COMMON;

    /** The name as the command line spells it. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
