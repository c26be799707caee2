package org.pnmimo.tile;

import org.pnmimo.kernel.move.Places;

/**
 * Deals vectors out to the lanes, a slab at a time. A slab is as many consecutive vectors as are staged together. Where
 * short runs of vectors share a channel, each lane takes a run and works through it, so that all that depends on H alone
 * is computed once. Otherwise neighbours go side by side.
 */
final class Dealer {
    /** A longer run fills whole tiles by itself. */
    private static final int LONGEST_RUN = 64;
    /** The numbers in a slab that leave room in the first cache. */
    private static final int SLAB_NUMBERS = 4096;

    private static final int LONGEST_SLAB = 64;

    private final int lanes;
    private final int slab;
    private final int longestRun;
    private final Places vectors;
    private int end;
    private int run;
    private int slabStart;
    private int slabEnd;
    /** How far apart the lanes' vectors are. */
    private int stretch;
    /** The tiles of this slab that have been dealt, and all of them. */
    private int turn;

    private int turns;

    Dealer(TileShape shape) {
        lanes = shape.lanes();
        int perVector =
                2 * shape.antennas() + shape.streams() * shape.alphabet().bits();
        int perChannel = 2 * shape.antennas() * shape.streams();
        int tiles = Math.clamp(SLAB_NUMBERS / (perVector + perChannel) / lanes, 1, Math.ceilDiv(LONGEST_SLAB, lanes));
        slab = tiles * lanes;
        longestRun = lanes == 1 ? 1 : Math.clamp(SLAB_NUMBERS / perVector, 1, LONGEST_RUN);
        vectors = new Places(lanes);
    }

    int mostVectors() {
        return Math.max(slab, lanes * longestRun);
    }

    /** A slab of runs has one for each lane, and one more if it starts in the middle of a run. */
    int mostChannels() {
        return slab + 1;
    }

    /** For the vectors from {@code from} up to {@code to}, which come in runs of the given length. */
    void start(int from, int to, int run) {
        this.run = run <= longestRun ? run : 1;
        end = to;
        slabEnd = from;
        turn = 0;
        turns = 0;
    }

    /** Moves to the next tile, and tells whether there is one. */
    boolean next() {
        if (turn == turns) {
            if (slabEnd == end) {
                return false;
            }
            slabStart = slabEnd;
            stretch = end - slabStart >= lanes * run ? run : 1;
            slabEnd += stretch > 1 ? lanes * stretch : Math.min(slab, end - slabStart);
            turns = Math.ceilDiv(slabEnd - slabStart, lanes);
            turn = 0;
        }
        int first = slabStart + (stretch > 1 ? turn : turn * lanes);
        vectors.setEvenly(first, stretch, Math.min(lanes, slabEnd - first));
        turn++;
        return true;
    }

    Places vectors() {
        return vectors;
    }

    int slabStart() {
        return slabStart;
    }

    int slabEnd() {
        return slabEnd;
    }

    boolean opensSlab() {
        return turn == 1;
    }

    boolean closesSlab() {
        return turn == turns;
    }
}
