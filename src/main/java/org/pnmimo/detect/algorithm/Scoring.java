package org.pnmimo.detect.algorithm;

import org.pnmimo.tile.Interference;
import org.pnmimo.tile.Tile;

/** Gives the candidates of the tile at hand their f̂, and does no work that nobody asks for. */
public final class Scoring {
    private final Tile tile;
    private final Interference interference;
    private boolean prepared;
    private boolean wantsScores;

    public Scoring(Tile tile) {
        this.tile = tile;
        interference = new Interference(tile.shape(), tile);
    }

    /** W at the tile's own SNR. */
    public Interference interference() {
        return interference;
    }

    /** Call this when the tile has advanced. */
    public void begin(boolean wantsScores) {
        this.wantsScores = wantsScores;
        prepared = false;
    }

    /** Brings {@link #interference} up to date with the tile, which a detector that scores nothing is spared. */
    public void prepare() {
        if (!prepared) {
            interference.prepare(tile.noise());
            prepared = true;
        }
    }

    /** Gives a candidate its f̂. */
    public void score(Candidate candidate) {
        prepare();
        interference.score(candidate.symbols(), candidate.score());
    }

    /** The same for a decision, if the caller has a buffer for scores. */
    public void scoreIfWanted(Candidate best) {
        if (wantsScores) {
            score(best);
        }
    }
}
