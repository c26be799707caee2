package org.pnmimo.detect.algorithm;

import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.Streams;
import org.pnmimo.tile.Interference;
import org.pnmimo.tile.Tile;

/** Gives the candidates of the tile at hand their f̂, and does no work that nobody asks for. */
public final class Scoring {
    private final Tile tile;
    private final Interference interference;
    private final Streams[] grids;
    private final Matrix onWidestGrid;
    private boolean prepared;

    public Scoring(Tile tile) {
        this.tile = tile;
        grids = tile.shape().alphabet().grids();
        onWidestGrid = tile.shape().newSymbols();
        interference = new Interference(tile.shape(), tile);
    }

    /** W at the tile's own SNR. */
    public Interference interference() {
        return interference;
    }

    /** Call this when the tile has advanced. */
    public void begin() {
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
        for (int i = 0; grids.length > 1 && i < grids.length; i++) {
            tile.kernels().symbols().rescale(candidate.symbols(), grids[i], 1 / grids[i].ratio(), onWidestGrid);
        }
        interference.score(grids.length > 1 ? onWidestGrid : candidate.symbols(), candidate.score());
    }
}
