package org.pnmimo.detect.algorithm;

import org.pnmimo.detect.search.Shortlist;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.move.Repacker;
import org.pnmimo.kernel.template.LeafKernels;
import org.pnmimo.tile.Laplace;
import org.pnmimo.tile.Tile;
import org.pnmimo.tile.TileShape;

/**
 * Chooses from each lane's shortlist by the Laplace likelihood. Most lists have one entry and a few have many, so the
 * contested entries of all lanes are packed into a tile of their own.
 */
final class LaplaceJudge {
    /** Below (3°)², one update gives the error counts of four on the reference links, and above it two do. */
    private static final double STRONG_RAD2 = Math.toRadians(3) * Math.toRadians(3);

    private final LeafKernels leaves;
    private final Tile source;
    private final Tile packed;
    private final Laplace laplace;
    private final Matrix contested;
    private final Repacker entries;
    private final Matrix symbols;
    private final Matrix score;
    private final Matrix scores;

    LaplaceJudge(Tile tile, int capacity) {
        TileShape shape = tile.shape();
        leaves = tile.kernels().leaves();
        source = tile;
        packed = new Tile(shape);
        laplace = new Laplace(shape, packed);
        contested = shape.newNumber();
        entries = new Repacker(contested);
        symbols = shape.newSymbols();
        score = shape.newNumber();
        scores = tile.kernels().row(capacity);
    }

    /** Writes the choice of each lane whose list is not empty. */
    void choose(Shortlist shortlist, Matrix out) {
        shortlist.writeCheapest(out);
        if (shortlist.places() > 1) {
            judge(shortlist, 0, STRONG_RAD2, 1, out);
            judge(shortlist, STRONG_RAD2, Double.POSITIVE_INFINITY, 2, out);
        }
    }

    /** For the lanes whose σt² + σr² lies in the given range. */
    private void judge(Shortlist shortlist, double fromRad2, double toRad2, int updates, Matrix out) {
        Matrix list = shortlist.entries();
        if (!leaves.countContested(
                list, shortlist.places(), shortlist.margin(), source.phaseVariances(), fromRad2, toRad2, contested)) {
            return;
        }
        scores.fill(Double.NEGATIVE_INFINITY);
        while (entries.advance()) {
            packed.gather(entries, source);
            entries.gatherEntries(list, symbols);
            laplace.score(symbols, updates, score);
            entries.scatter(score, scores);
        }
        leaves.writeBest(list, shortlist.places(), scores, out);
    }
}
