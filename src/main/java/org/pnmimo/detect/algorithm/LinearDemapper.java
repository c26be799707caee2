package org.pnmimo.detect.algorithm;

import org.jspecify.annotations.Nullable;
import org.pnmimo.detect.soft.Demapper;
import org.pnmimo.detect.soft.StreamGaps;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.Streams;
import org.pnmimo.kernel.template.DemapKernels;
import org.pnmimo.tile.Tile;
import org.pnmimo.tile.TileShape;

/**
 * LLRs for the linear detectors, stream by stream. The unbiased estimate is the symbol plus Gaussian error. The receive
 * phases add to that error like noise, and the stream's own phase stretches it along the tangent.
 */
final class LinearDemapper implements Demapper {
    private final Tile tile;
    private final DemapKernels demap;
    private final Streams[] grids;
    private final StreamGaps streams;
    private final boolean errorsAreRound;
    private final Matrix estimate;
    private final Matrix variances;

    /** Takes the unbiased estimate, and the variance of each stream's over the noise's. */
    LinearDemapper(Tile tile, Matrix estimate, Matrix variances) {
        this.tile = tile;
        this.estimate = estimate;
        this.variances = variances;
        TileShape shape = tile.shape();
        demap = tile.kernels().demap();
        grids = shape.alphabet().grids();
        streams = new StreamGaps(shape);
        errorsAreRound = shape.alphabet().isGrid() && !shape.phases().movesTransmitPhases();
    }

    @Override
    public double reach() {
        return Double.POSITIVE_INFINITY;
    }

    @Override
    public boolean demap(Matrix decision, double reach, @Nullable Matrix priors, Matrix gaps) {
        boolean round = errorsAreRound && priors == null;
        int antennas = tile.shape().antennas();
        for (int i = 0; i < grids.length; i++) {
            if (round) {
                demap.precisions(
                        variances,
                        tile.noise(),
                        tile.receivedEnergy(),
                        tile.phaseVariances(),
                        antennas,
                        grids[i],
                        streams.precisions());
            } else {
                demap.parabolas(
                        estimate,
                        variances,
                        tile.noise(),
                        tile.receivedEnergy(),
                        tile.phaseVariances(),
                        antennas,
                        grids[i],
                        streams.parabolas());
            }
        }
        if (round) {
            streams.ofAxes(estimate, gaps);
        } else {
            streams.ofEllipses(priors, gaps, decision);
        }
        return priors != null;
    }
}
