package org.pnmimo.kernel.move;

import org.pnmimo.kernel.Matrix;

/** Deals out the entries of lists, of which each lane has a different number, so that they fill the lanes of whole tiles. */
public final class Repacker {
    private final Matrix counts;
    private final int[] owners;
    private final int[] places;
    private int filled;
    private int nextOwner;
    private int nextPlace;

    /** The caller keeps the length of each lane's list in {@code counts}. */
    public Repacker(Matrix counts) {
        this.counts = counts;
        owners = new int[counts.lanes];
        places = new int[counts.lanes];
    }

    /** Moves to the next tile of entries, and tells whether there is one. After the last it starts afresh. */
    public boolean advance() {
        filled = 0;
        while (filled < owners.length && nextOwner < owners.length) {
            if (nextPlace < counts.at(nextOwner, 0)) {
                owners[filled] = nextOwner;
                places[filled++] = nextPlace++;
            } else {
                nextOwner++;
                nextPlace = 0;
            }
        }
        nextOwner = filled == 0 ? 0 : nextOwner;
        return filled > 0;
    }

    /** Gives each entry the matrix of the lane that it came from. */
    public void gather(Matrix source, Matrix packed) {
        for (int slot = 0; slot < filled; slot++) {
            packed.copyLane(slot, source, owners[slot]);
        }
    }

    /** Gives each entry the start of its own row of the lists. */
    public void gatherEntries(Matrix lists, Matrix packed) {
        for (int slot = 0; slot < filled; slot++) {
            for (int i = 0; i < packed.columns; i++) {
                packed.put(slot, i, lists.at(owners[slot], places[slot], i));
            }
        }
    }

    /** Returns each entry's number to its place in a row of the lane that it came from. */
    public void scatter(Matrix packed, Matrix byPlace) {
        for (int slot = 0; slot < filled; slot++) {
            byPlace.put(owners[slot], places[slot], packed.at(slot, 0));
        }
    }
}
