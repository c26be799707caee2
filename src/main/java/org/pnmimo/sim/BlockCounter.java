package org.pnmimo.sim;

import java.util.function.IntConsumer;

/** Draws a campaign's blocks, and counts its detectors' errors on them. It owns its workspace. */
interface BlockCounter {
    /** Draws a block, of whose trials the first so many count. */
    void draw(long block, int counted);

    /** Adds the noise of an SNR to the block. The listener hears of the trials that each later count has done. */
    void observe(double snrDb, IntConsumer onTrials);

    /** The errors of the detector at a place in the campaign's list. */
    Counts count(int detector);
}
