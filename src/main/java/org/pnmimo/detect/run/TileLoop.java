package org.pnmimo.detect.run;

import org.jspecify.annotations.Nullable;
import org.pnmimo.detect.Search;
import org.pnmimo.detect.algorithm.Aml;
import org.pnmimo.detect.algorithm.Candidate;
import org.pnmimo.detect.algorithm.Fallback;
import org.pnmimo.detect.algorithm.Fan;
import org.pnmimo.detect.algorithm.Linear;
import org.pnmimo.detect.algorithm.NaiveMl;
import org.pnmimo.detect.algorithm.NearMl;
import org.pnmimo.detect.algorithm.Scoring;
import org.pnmimo.detect.algorithm.Selection;
import org.pnmimo.detect.algorithm.Siw;
import org.pnmimo.detect.algorithm.Stage;
import org.pnmimo.detect.search.KBestSearch;
import org.pnmimo.detect.search.LllSearch;
import org.pnmimo.detect.search.NearestSearch;
import org.pnmimo.detect.search.PointSearch;
import org.pnmimo.detect.search.SphereSearch;
import org.pnmimo.detect.soft.Demapper;
import org.pnmimo.detect.spec.DetectorSpec;
import org.pnmimo.kernel.Matrix;
import org.pnmimo.kernel.SlabWork;
import org.pnmimo.tile.BatchCursor;
import org.pnmimo.tile.Recorder;
import org.pnmimo.tile.Tile;

/** An algorithm's work on a slab, tile by tile. It returns how many vectors have no decision. */
final class TileLoop implements SlabWork {
    private final DetectorSpec spec;
    private final BatchCursor cursor;
    private final Recorder recorder;
    private final Scoring scoring;
    private final Linear linear;
    private final Stage stage;
    private final boolean searchesInFloats;
    private final @Nullable Fallback fallback;
    private final @Nullable Demapper demapper;
    private final Candidate best;
    private final Matrix gaps;
    private final double llrSign;
    private final double reach;

    TileLoop(DetectorSpec spec, BatchCursor cursor, Recorder recorder) {
        this.spec = spec;
        this.cursor = cursor;
        this.recorder = recorder;
        Tile tile = cursor.tile();
        scoring = new Scoring(tile);
        best = Candidate.on(tile);
        linear = new Linear(spec, tile);
        stage = switch (spec.algorithm()) {
            case ZF, LMMSE, LMMSE_UNBIASED -> linear;
            case NAIVE_ML -> new NaiveMl(spec, tile, linear, search(spec, tile));
            case SELECTION -> new Selection(spec, tile, scoring, linear, search(spec, tile));
            case SIW -> new Siw(spec, tile, scoring, linear, search(spec, tile));
            case AML -> new Aml(spec, tile, scoring, linear);
            case NEAR_ML -> new NearMl(spec, tile, linear);
            case FAN -> new Fan(spec, tile);
        };
        searchesInFloats = tile.kernels().isSingle() && spec.algorithm().searches();
        fallback = spec.algorithm().searches() && !searchesInFloats ? new Fallback(spec, tile, scoring, linear) : null;
        demapper = spec.soft() ? stage.newDemapper() : null;
        gaps = tile.shape().newBits();
        llrSign = spec.llrFactor();
        reach = demapper == null ? 0 : Math.min(spec.llrClip(), demapper.reach());
    }

    @Override
    public int run(int from, int to, boolean first) {
        cursor.start(from, to, first);
        while (cursor.advance()) {
            Matrix priors = cursor.loadPriors(llrSign);
            scoring.begin();
            boolean scored = stage.detect(best, priors);
            if (fallback != null) {
                fallback.improve(best);
            }
            if (searchesInFloats) {
                linear.vouchForSearch();
            }
            double within = priors == null ? reach : spec.llrClip();
            boolean moved = demapper != null && demapper.demap(best.symbols(), within, priors, gaps);
            if (recorder.wantsScores() && (moved || !scored)) {
                scoring.score(best);
            }
            recorder.record(best.symbols(), best.score(), gaps, within);
        }
        return recorder.finish();
    }

    private static NearestSearch search(DetectorSpec spec, Tile tile) {
        boolean grid = tile.shape().alphabet().isGrid();
        if (!grid && spec.search() != Search.SPHERE) {
            throw new IllegalArgumentException(
                    "the %s search needs square QAM, found %s; the sphere search takes any constellation"
                            .formatted(spec.search(), spec.link().constellation()));
        }
        return switch (spec.search()) {
            case SPHERE -> grid ? new SphereSearch(spec, tile) : new PointSearch(spec, tile);
            case K_BEST -> new KBestSearch(spec, tile);
            case LLL -> new LllSearch(spec, tile);
        };
    }
}
