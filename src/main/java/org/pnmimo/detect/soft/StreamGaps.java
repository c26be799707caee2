package org.pnmimo.detect.soft;

import org.jspecify.annotations.Nullable;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.Streams;
import org.pnmimo.kernel.template.DemapKernels;
import org.pnmimo.tile.Alphabet;
import org.pnmimo.tile.TileShape;

/** The gaps of single streams, each of which is its symbol plus a Gaussian error. The caller describes the errors first. */
public final class StreamGaps {
    private final DemapKernels demap;
    private final Alphabet alphabet;
    private final Streams[] grids;
    private final Matrix precisions;
    private final Matrix parabolas;
    private final Matrix levelPriors;
    private final Matrix levelCosts;
    private final Matrix scratch;
    private final Matrix noPriors;
    private final Matrix unused;

    public StreamGaps(TileShape shape) {
        Kernels kernels = shape.kernels();
        demap = kernels.demap();
        alphabet = shape.alphabet();
        grids = alphabet.grids();
        precisions = shape.newSymbols();
        parabolas = kernels.row(2 * shape.streams() * DemapKernels.TERMS);
        levelPriors = shape.newLevels();
        levelCosts = shape.newLevels();
        scratch = kernels.row(Math.max(alphabet.side(), 2 * alphabet.bits()));
        noPriors = kernels.row(0);
        unused = shape.newSymbols();
    }

    /** Of each axis, for {@link #ofAxes}. */
    public Matrix precisions() {
        return precisions;
    }

    /** For {@link #ofEllipses}. */
    public Matrix parabolas() {
        return parabolas;
    }

    /** For errors whose axes are independent, on square grids. */
    public void ofAxes(Matrix estimate, Matrix gaps) {
        for (int i = 0; i < grids.length; i++) {
            demap.gapsOfAxes(estimate, precisions, grids[i], gaps);
        }
    }

    /** For any errors. With priors, it also writes each stream's cheapest point. */
    public void ofEllipses(@Nullable Matrix priors, Matrix gaps, Matrix cheapest) {
        if (!alphabet.isGrid()) {
            demap.gapsOfPoints(
                    parabolas,
                    alphabet.codeBook(),
                    priors == null ? noPriors : priors,
                    scratch,
                    gaps,
                    priors == null ? unused : cheapest);
            return;
        }
        for (int i = 0; i < grids.length; i++) {
            if (priors == null) {
                demap.gapsOnGrid(parabolas, grids[i], scratch, gaps);
            } else {
                demap.levelPriors(priors, grids[i], 1, levelPriors);
                demap.levelCosts(parabolas, levelPriors, grids[i], levelCosts, cheapest);
                demap.gapsOfLevels(levelCosts, grids[i], scratch, gaps);
            }
        }
    }
}
