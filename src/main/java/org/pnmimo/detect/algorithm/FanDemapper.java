package org.pnmimo.detect.algorithm;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pnmimo.detect.soft.Demapper;
import org.pnmimo.detect.soft.StreamGaps;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.FanState;
import org.pnmimo.kernel.state.Streams;
import org.pnmimo.kernel.template.RivalKernels;
import org.pnmimo.tile.Tile;
import org.pnmimo.tile.TileShape;

/**
 * The fan's LLRs. A bit's gap is that of its cheapest rival among the paths, unless they have all missed the sent vector. So
 * it is at most the gap of its stream's own Gaussian, plus the odds against such a miss.
 */
final class FanDemapper implements Demapper {
    /** In half nats: outweighs any LLR, and leaves a float its digits. */
    private static final double CERTAIN = 1e3;

    private final Kernels kernels;
    private final FanState state;
    private final Streams[] grids;
    private final StreamGaps own;
    private final boolean usesEllipse;
    private final boolean softens;
    private final double surest;
    private final double shareOfPoint;
    private final Matrix bestCodes;
    private final Matrix estimate;
    private final Matrix sortedRivals;
    private final Matrix rivals;
    private final Matrix odds;
    private final Matrix noPriors;

    FanDemapper(Tile tile, FanState state, PhaseStrength strength, Matrix bestCodes) {
        this.state = state;
        this.bestCodes = bestCodes;
        TileShape shape = tile.shape();
        kernels = shape.kernels();
        grids = shape.alphabet().grids();
        own = new StreamGaps(shape);
        usesEllipse = strength.leavesWindow() && shape.antennas() >= shape.streams();
        surest = strength.surest();
        softens = strength.hasHeavyTails();
        // With two streams and windows over the whole grid, the paths hold the cheapest vector for every symbol.
        boolean exhaustive = shape.streams() <= 2 && state.window == state.book.side;
        // A single stream's own Gaussian covers the whole grid. As an ellipse, or without phases, it is all there is to
        // know.
        boolean needless = shape.streams() == 1 && (usesEllipse || strength.isNone());
        shareOfPoint = exhaustive
                ? -CERTAIN
                : needless
                        ? CERTAIN
                        : Arrays.stream(grids)
                                .mapToDouble(FanDemapper::shareOfPoint)
                                .sum();
        estimate = shape.newSymbols();
        sortedRivals = shape.newBits();
        rivals = shape.newBits();
        odds = kernels.row(shape.streams());
        noPriors = kernels.matrix(0, 0);
    }

    @Override
    public double reach() {
        return surest;
    }

    @Override
    public boolean demap(Matrix decision, double reach, @Nullable Matrix priors, Matrix gaps) {
        RivalKernels fan = kernels.rivals();
        fan.rivals(state, bestCodes, sortedRivals);
        kernels.output().unsort(state.order, sortedRivals, rivals.columns, rivals);
        if (usesEllipse || priors != null) {
            fan.ownEllipses(state, own.parabolas());
            own.ofEllipses(priors, gaps, estimate);
        } else {
            fan.ownAxes(state, estimate, own.precisions());
            own.ofAxes(estimate, gaps);
        }
        Matrix given = priors == null ? noPriors : priors;
        fan.odds(state, shareOfPoint, given, odds);
        for (int i = 0; i < grids.length; i++) {
            fan.combine(grids[i], state.book.axisBits, rivals, odds, gaps, decision);
        }
        if (softens) {
            fan.soften(given, gaps);
        }
        return true;
    }

    /** Twice the logarithm of the Gaussian prior's peak over a point's probability, and of 2π, which a path's cost lacks. */
    private static double shareOfPoint(Streams grid) {
        int points = 1 << grid.book().bits;
        return (grid.end() - grid.first()) * 2 * StrictMath.log(12.0 * points / (points - 1));
    }
}
