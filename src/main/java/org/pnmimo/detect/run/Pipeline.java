package org.pnmimo.detect.run;

import org.jspecify.annotations.Nullable;
import org.pnmimo.buffer.OutputBuffers;
import org.pnmimo.detect.algorithm.Fan;
import org.pnmimo.detect.spec.Algorithm;
import org.pnmimo.detect.spec.DetectorSpec;
import org.pnmimo.kernel.Kernels;
import org.pnmimo.kernel.move.Slabs;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;
import org.pnmimo.tile.BatchCursor;
import org.pnmimo.tile.Recorder;
import org.pnmimo.tile.TileShape;
import org.pnmimo.tile.Varying;

/** Runs an algorithm on one back end: slab by slab, from the caller's observations to the caller's buffers. */
final class Pipeline {
    /** Floats count no further than this with ease. A longer search is left to doubles. */
    private static final long MOST_SINGLE_NODES = 100_000;

    private final boolean soft;
    private final Slabs slabs;
    private final BatchCursor cursor;
    private final Recorder recorder;
    private final TileLoop tiles;
    /** For the vectors that floats cannot vouch for. Vector code that ran so seldom would never be compiled. */
    private final @Nullable Pipeline inDoubles;

    Pipeline(DetectorSpec asked, Kernels kernels, Varying varying) {
        DetectorSpec spec = kernels.isSingle() ? asked.withMaxNodes(MOST_SINGLE_NODES) : asked;
        if (spec.link().hasMixedQams() && spec.algorithm().searches()) {
            throw new IllegalArgumentException(spec.algorithm() + " needs one constellation for all streams, found "
                    + spec.link() + "; fan and the linear detectors take a QAM for each stream");
        }
        soft = spec.soft();
        TileShape shape = TileShape.of(kernels, spec.link(), varying);
        slabs = new Slabs(kernels, vectorWork(spec, shape));
        cursor = new BatchCursor(shape, slabs, spec.algorithm().searches(), spec.snrCeiling());
        recorder = new Recorder(cursor, slabs, spec.llrFactor(), spec.llrClip());
        tiles = new TileLoop(spec, cursor, recorder);
        slabs.prepare(tiles);
        Backend seldom = kernels.backend() == Backend.NATIVE ? Backend.NATIVE : Backend.SCALAR;
        inDoubles = kernels.isSingle() ? new Pipeline(asked, Kernels.of(seldom), varying) : null;
    }

    /** Detects the vectors from {@code from} up to {@code to}. */
    void detect(Observations observations, int from, int to, OutputBuffers out) {
        int length = cursor.describe(observations);
        for (int start = from, end; start < to; start = end) {
            end = start + Math.min(length, to - start);
            cursor.open(observations, start, end);
            recorder.open(out, soft, start, end);
            int invalid = slabs.run(tiles, start, end, start == from);
            recorder.flush();
            for (int i = 0; inDoubles != null && i < invalid; i++) {
                int vector = recorder.invalidVector(i);
                inDoubles.detect(observations, vector, vector + 1, out);
            }
        }
    }

    /** A rough bound on one vector's operations, in units of about ten. */
    private static long vectorWork(DetectorSpec spec, TileShape shape) {
        if (spec.algorithm().searches()) {
            return Long.MAX_VALUE;
        }
        Link link = spec.link();
        long streams = shape.allStreams();
        int window = spec.algorithm() == Algorithm.FAN ? Fan.window(spec) : 0;
        long paths = (long) link.streams() * window * window;
        long whitening =
                shape.isColoured() ? (long) shape.antennas() * shape.antennas() * (streams + shape.antennas() / 4) : 0;
        return streams * streams * (streams + shape.antennas())
                + whitening
                + link.streams() * (paths + link.constellation().size() / 8);
    }
}
