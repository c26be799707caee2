package org.pnmimo.sim;

import java.io.Serializable;
import java.math.BigDecimal;

/**
 * What one detector did at one SNR. Every field adds up exactly, so the grouping of blocks never shows.
 *
 * @param trials the vectors sent
 * @param vectorErrors those with any wrong symbol, invalid ones included
 * @param symbolErrors the wrong symbols
 * @param bitErrors the wrong bits
 * @param budget the vectors whose search met the node budget
 * @param invalid the vectors that could not be decided
 * @param informationLossBits the sum of log₂(1 + e<sup>∓LLR</sup>) over all bits; 0 without soft output
 */
public record Counts(
        long trials,
        long vectorErrors,
        long symbolErrors,
        long bitErrors,
        long budget,
        long invalid,
        BigDecimal informationLossBits)
        implements Serializable {
    static final Counts NONE = new Counts(0, 0, 0, 0, 0, 0, BigDecimal.ZERO);

    /** Refuses counts that no run can give. */
    public Counts {
        if (vectorErrors < 0
                || budget < 0
                || invalid < 0
                || trials < Math.max(vectorErrors, Math.max(budget, invalid))
                || symbolErrors < vectorErrors
                || bitErrors < 0
                || informationLossBits.signum() < 0) {
            throw new IllegalArgumentException("the counts contradict each other");
        }
    }

    Counts plus(Counts other) {
        return new Counts(
                trials + other.trials,
                vectorErrors + other.vectorErrors,
                symbolErrors + other.symbolErrors,
                bitErrors + other.bitErrors,
                budget + other.budget,
                invalid + other.invalid,
                informationLossBits.add(other.informationLossBits));
    }
}
