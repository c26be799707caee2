package org.pnmimo.sim;

import java.io.Serial;
import java.io.Serializable;
import java.util.BitSet;

/** Consecutive blocks of a {@link Run}, to be done by a {@link Campaign#worker()} in this process or another. */
public final class Share implements Serializable {
    @Serial
    private static final long serialVersionUID = 1;

    final long firstBlock;
    final long endBlock;
    /** The points that still needed trials when this was claimed. */
    final BitSet openPoints;

    Share(long firstBlock, long endBlock, BitSet openPoints) {
        this.firstBlock = firstBlock;
        this.endBlock = endBlock;
        this.openPoints = openPoints;
    }

    /** What a share came to, for {@link Run#settle}. */
    public static final class Outcome implements Serializable {
        @Serial
        private static final long serialVersionUID = 1;

        final Share share;
        /** For each point, its counts in order, cut after every block at which the point might stop. */
        final Counts[][] steps;

        Outcome(Share share, Counts[][] steps) {
            this.share = share;
            this.steps = steps;
        }
    }
}
