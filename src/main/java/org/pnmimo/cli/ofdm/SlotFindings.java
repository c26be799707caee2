package org.pnmimo.cli.ofdm;

import org.jspecify.annotations.Nullable;
import org.pnmimo.ofdm.SlotReceiver;

/** What the receivers found of the noise and the leak, as means in dB over the slots. Any thread may add to it, in any order. */
final class SlotFindings {
    /** Sums of whole steps do not depend on their order. */
    private static final double STEPS_PER_DB = 1000;

    private long slots;
    private long snrSteps;
    private long leakSteps;
    private long overstated;

    synchronized void add(SlotReceiver receiver, boolean snrWasOverstated) {
        if (Double.isFinite(receiver.snrDb()) && Double.isFinite(receiver.leakDb())) {
            slots++;
            snrSteps += Math.round(receiver.snrDb() * STEPS_PER_DB);
            leakSteps += Math.round(receiver.leakDb() * STEPS_PER_DB);
        }
        overstated += snrWasOverstated ? 1 : 0;
    }

    /** Null if every slot was lost. */
    synchronized @Nullable Double snrDb() {
        return mean(snrSteps);
    }

    synchronized @Nullable Double leakDb() {
        return mean(leakSteps);
    }

    /** The slots whose pilots showed far more noise than was stated. */
    synchronized long overstated() {
        return overstated;
    }

    private @Nullable Double mean(long steps) {
        return slots == 0 ? null : Math.rint((double) steps / slots) / STEPS_PER_DB;
    }
}
