package org.pnmimo.tile;

import org.pnmimo.kernel.move.Places;
import org.pnmimo.kernel.move.Slabs;

/**
 * Deals the vectors of a slab out to the lanes. Where short runs of vectors share a channel, each lane takes a run and
 * works through it, so that all that depends on H alone is computed once. Otherwise neighbours go side by side.
 */
final class Dealer {
    /** A longer run fills whole tiles by itself. */
    private static final int LONGEST_RUN = 64;
    /** The numbers of one lane's run that leave room in the cache. */
    private static final int RUN_NUMBERS = 4096;

    private final int lanes;
    private final int slab;
    private final int longestRun;
    private final Places vectors;

    private int slabStart;
    private int slabEnd;
    private int run;
    /** The end of the vectors that the lanes are working through. */
    private int dealt;
    /** The tiles that are left of them. */
    private int turns;

    Dealer(TileShape shape, Slabs slabs) {
        lanes = shape.lanes();
        int perVector =
                2 * shape.antennas() + shape.streams() * shape.alphabet().bits();
        slab = lanes * slabs.tiles(perVector + 2 * shape.antennas() * shape.streams());
        longestRun = lanes == 1 ? 1 : Math.clamp(RUN_NUMBERS / perVector, 1, LONGEST_RUN);
        vectors = new Places(lanes);
    }

    int mostVectors() {
        return Math.max(slab, lanes * longestRun);
    }

    /** A slab of runs has one for each lane, and one more if it starts in the middle of a run. */
    int mostChannels() {
        return slab + 1;
    }

    /** The runs that the lanes take, for vectors that come in runs of the given length. */
    int dealtRun(int run) {
        return run <= longestRun ? run : 1;
    }

    int slabLength(int dealtRun) {
        return Math.max(slab / (lanes * dealtRun), 1) * lanes * dealtRun;
    }

    void start(int from, int to, int dealtRun) {
        run = dealtRun;
        slabStart = from;
        slabEnd = to;
        dealt = from;
        turns = 0;
    }

    /** Moves to the next tile, and tells whether there is one. */
    boolean next() {
        if (turns > 0) {
            turns--;
            vectors.setEvenly(vectors.entry(0) + 1, run, lanes);
            return true;
        }
        if (dealt == slabEnd) {
            return false;
        }
        int stretch = slabEnd - dealt >= lanes * run ? run : 1;
        vectors.setEvenly(dealt, stretch, Math.min(lanes, slabEnd - dealt));
        dealt += vectors.used() * stretch;
        turns = stretch - 1;
        return true;
    }

    Places vectors() {
        return vectors;
    }

    int slabStart() {
        return slabStart;
    }
}
