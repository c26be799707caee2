package org.pnmimo.sim;

import org.pnmimo.model.Observations;

/** Counts one detector's or one bound's errors on a block. It owns its workspace. */
interface Judge {
    /** A block at one SNR. {@code firstTrial} is its place in the campaign. */
    record Block(Trials trials, Observations observations, double snrDb, long firstTrial) {}

    Counts count(Block block);
}
