package org.pnmimo.bench;

import org.pnmimo.detect.Detector;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Observations;

/** One thread's detector, which goes round and round a list of equal batches. */
public final class Load {
    private final Detector detector;
    private final Observations[] batches;
    private final Decisions decisions;
    private int next;

    public Load(Detector detector, Observations[] batches) {
        this.detector = detector;
        this.batches = batches;
        decisions = Decisions.allocate(batches[0].link(), batchSize());
    }

    public Detector detector() {
        return detector;
    }

    public Observations[] batches() {
        return batches;
    }

    public int batchSize() {
        return batches[0].count();
    }

    public int batchCount() {
        return batches.length;
    }

    public void detectNextBatch() {
        detector.detect(batches[next], decisions);
        next = next + 1 == batches.length ? 0 : next + 1;
    }

    /** Detects every vector once. */
    public void pass() {
        for (int i = 0; i < batches.length; i++) {
            detectNextBatch();
        }
    }

    /** The symbols decided for the first batches, of shape (N, nt). */
    public int[] decide(int batchCount) {
        int streams = decisions.link().streams();
        int[] symbols = new int[batchCount * batchSize() * streams];
        next = 0;
        for (int at = 0; at < symbols.length; ) {
            detectNextBatch();
            for (int vector = 0; vector < decisions.count(); vector++) {
                for (int stream = 0; stream < streams; stream++) {
                    symbols[at++] = decisions.symbol(vector, stream);
                }
            }
        }
        return symbols;
    }
}
