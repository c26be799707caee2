package org.pnmimo.detect.algorithm;

import org.jspecify.annotations.Nullable;
import org.pnmimo.detect.soft.Demapper;
import org.pnmimo.detect.spec.DetectorSpec;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.FanState;
import org.pnmimo.kernel.state.Streams;
import org.pnmimo.kernel.template.PathKernels;
import org.pnmimo.kernel.template.RivalKernels;
import org.pnmimo.model.Constellation;
import org.pnmimo.tile.Tile;
import org.pnmimo.tile.TileShape;

/**
 * Follows a fixed number of paths, with no branch. Each stream is the root once. Its paths start at the W×W points
 * around its estimate, and decide the other streams in turn, the surest first. A stream adds
 * ½ rᵀV⁻¹r + ½ ln det V − |x|² to its path, where r is its miss of the mean and V its covariance with its phase's, both
 * given the path so far. A whole path then costs about −f̂. The cheapest is the decision, and the others give its LLRs.
 */
public final class Fan implements Stage {
    private final Tile tile;
    private final Kernels kernels;
    private final PathKernels paths;
    private final Streams[] grids;
    private final Posterior posterior;
    private final FanState state;
    private final PhaseStrength strength;
    private final boolean slicesTwice;
    private final Matrix naturalPriors;
    private final Matrix levelPriors;
    private final Matrix bestCodes;
    private final Matrix naturalCodes;

    public Fan(DetectorSpec spec, Tile tile) {
        this.tile = tile;
        TileShape shape = tile.shape();
        kernels = tile.kernels();
        paths = kernels.paths();
        grids = shape.alphabet().grids();
        posterior = new Posterior(spec.link(), tile, window(spec));
        state = posterior.state();
        strength = PhaseStrength.of(spec.link(), state.window, shape.phases().varies());
        slicesTwice = strength.leavesWindow() || posterior.sharesTransmitPhases();
        naturalPriors = shape.newLevels();
        levelPriors = shape.newLevels();
        bestCodes = kernels.row(shape.streams());
        naturalCodes = kernels.row(shape.streams());
    }

    public static int window(DetectorSpec spec) {
        Constellation qam = spec.link().constellation();
        int usual = spec.link().streams() <= 4 && qam.size() <= 64 ? 3 : 4;
        return Math.min(spec.window() > 0 ? spec.window() : usual, 1 << (qam.bitsPerSymbol() / 2));
    }

    @Override
    public Demapper newDemapper() {
        return new FanDemapper(tile, state, strength, bestCodes);
    }

    @Override
    public boolean detect(Candidate best, @Nullable Matrix priors) {
        posterior.compute();
        if (priors != null) {
            sortPriors(priors);
        }
        for (int root = 0; root < state.streams; root++) {
            paths.condition(state, root);
            for (int depth = 0; depth < state.streams; depth++) {
                if (priors == null) {
                    step(root, depth);
                } else {
                    stepByPriors(root, depth);
                }
                paths.charge(state, root, depth);
            }
        }
        kernels.rivals().cheapest(state, bestCodes, tile.live());
        kernels.output().unsort(state.order, bestCodes, 1, naturalCodes);
        kernels.rivals().decode(state.book, naturalCodes, best.symbols());
        return false;
    }

    private void step(int root, int depth) {
        if (depth == 0) {
            paths.openWindow(state, root, false);
        } else if (slicesTwice) {
            paths.sliceTwice(state, root, depth);
        } else {
            paths.slice(state, root, depth);
        }
    }

    private void stepByPriors(int root, int depth) {
        paths.sliceByPriors(state, root, depth, depth == 0 ? 1 : state.paths, levelPriors);
        if (depth == 0) {
            paths.openWindow(state, root, true);
        }
        paths.chargePriors(state, root, depth, levelPriors);
    }

    private void sortPriors(Matrix priors) {
        for (int i = 0; i < grids.length; i++) {
            kernels.demap().levelPriors(priors, grids[i], 1 / RivalKernels.TRUST, naturalPriors);
        }
        kernels.output().sort(state.order, naturalPriors, levelPriors);
    }
}
