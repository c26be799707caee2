package org.pnmimo.detect.algorithm;

import org.jspecify.annotations.Nullable;
import org.pnmimo.detect.soft.Demapper;
import org.pnmimo.detect.spec.DetectorSpec;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.state.CodeBook;
import org.pnmimo.kernel.state.FanState;
import org.pnmimo.kernel.template.PathKernels;
import org.pnmimo.model.Constellation;
import org.pnmimo.tile.Alphabet;
import org.pnmimo.tile.Tile;
import org.pnmimo.tile.TileShape;

/**
 * Follows a fixed number of paths, with no branch. Each stream is the root once. Its paths start at the W×W points
 * around its estimate, and decide the other streams in turn, the surest first. A stream adds
 * ½ rᵀV⁻¹r + ½ ln det V − |x|² to its path, where r is its miss of the mean and V its covariance with its phase's, both
 * given the path so far. A whole path then costs about −f̂. The cheapest is the decision, and the others give its LLRs.
 */
public final class Fan implements Stage, Demapper {
    /** The paths miss some rivals, so their costs are believed only so far. */
    private static final double TRUST = 0.88;

    private final Tile tile;
    private final Scoring scoring;
    private final Kernels kernels;
    private final PathKernels paths;
    private final CodeBook book;
    private final int streams;
    private final int pathsOfRoot;
    private final FanState state;
    private final Posterior posterior;
    private final Matrix levelPriors;
    private final Matrix guesses;
    private final Matrix scratch;
    private final Matrix leastCost;
    private boolean hasPriors;

    public Fan(DetectorSpec spec, Tile tile, Scoring scoring, Linear linear) {
        this.tile = tile;
        this.scoring = scoring;
        TileShape shape = tile.shape();
        Alphabet alphabet = shape.alphabet();
        kernels = tile.kernels();
        paths = kernels.paths();
        book = alphabet.codeBook();
        streams = shape.streams();
        int window = window(spec);
        pathsOfRoot = window * window;
        state = new FanState(kernels, streams, window, book, alphabet.meanEnergy());
        posterior = new Posterior(tile, linear, state);
        levelPriors = shape.newLevels();
        guesses = shape.newLevels();
        scratch = kernels.row(alphabet.side());
        leastCost = shape.newNumber();
    }

    public static int window(DetectorSpec spec) {
        Constellation qam = spec.link().constellation();
        int usual = spec.link().streams() <= 4 && qam.size() <= 64 ? 3 : 4;
        return Math.min(spec.window() > 0 ? spec.window() : usual, 1 << (qam.bitsPerSymbol() / 2));
    }

    @Override
    public double reach() {
        return APPROXIMATE_REACH;
    }

    @Override
    public Demapper newDemapper() {
        return this;
    }

    @Override
    public void detect(Candidate best, @Nullable Matrix priors) {
        hasPriors = priors != null;
        if (priors != null) {
            kernels.demap().levelPriors(priors, book, 1 / TRUST, levelPriors);
        }
        posterior.compute();
        for (int root = 0; root < streams; root++) {
            state.takeRoot(root);
            kernels.posterior().condition(state);
            followPaths();
        }
        if (hasPriors) {
            paths.chargePriors(state, levelPriors);
        }
        kernels.rivals().cheapest(state, best.symbols(), leastCost, tile.live());
        scoring.scoreIfWanted(best);
    }

    /** Each bit's gap is that of its cheapest rival, among the paths and the guesses for levels outside the windows. */
    @Override
    public void demap(Matrix decision, double reach, @Nullable Matrix priors, Matrix gaps) {
        kernels.rivals().guess(state, decision, guesses);
        if (hasPriors) {
            kernels.rivals().addPriorsToGuesses(state, decision, levelPriors, guesses);
        }
        kernels.demap().gapsOfLevels(guesses, book, TRUST, scratch, gaps);
        for (int stream = 0; stream < streams; stream++) {
            kernels.rivals().lowerGaps(state, stream, decision, leastCost, TRUST, gaps);
        }
    }

    private void followPaths() {
        paths.start(state);
        if (hasPriors) {
            paths.sliceByPriors(state, 0, 1, levelPriors);
        }
        paths.openWindow(state, hasPriors);
        paths.charge(state, 0);
        for (int depth = 1; depth < streams; depth++) {
            paths.predict(state, depth);
            if (hasPriors) {
                paths.sliceByPriors(state, depth, pathsOfRoot, levelPriors);
            } else {
                paths.slice(state, depth);
            }
            paths.charge(state, depth);
        }
    }
}
