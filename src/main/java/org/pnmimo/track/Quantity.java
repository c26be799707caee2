package org.pnmimo.track;

import java.util.Locale;

/** What a {@link Learner} estimates. All but the SNR are standard deviations in degrees. */
public enum Quantity {
    /** The SNR of each stream; under coloured noise, that of white noise of the same power. */
    SNR_DB,
    /** The white phase noise of a transmit oscillator. */
    TX_PHASE_NOISE,
    /** The white phase noise of a receive oscillator. */
    RX_PHASE_NOISE,
    /** A step of a transmit oscillator's walk. */
    TX_PHASE_WALK,
    /** A step of a receive oscillator's walk. */
    RX_PHASE_WALK;

    /** The name as summaries spell it, such as {@code tx_phase_noise}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
