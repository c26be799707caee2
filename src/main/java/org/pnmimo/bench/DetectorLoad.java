package org.pnmimo.bench;

import org.pnmimo.detect.Detector;
import org.pnmimo.model.Backend;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.Observations;

/** A detector on the batches of some traffic. */
public final class DetectorLoad implements Load {
    private final Detector detector;
    private final Traffic traffic;
    private final Observations[] batches;
    private final Decisions decisions;

    public DetectorLoad(Detector detector, Traffic traffic, Observations[] batches, Buffers buffers) {
        this.detector = detector;
        this.traffic = traffic;
        this.batches = batches;
        decisions = buffers.decisions(batches[0].link(), batches[0].count());
    }

    @Override
    public int calls() {
        return batches.length;
    }

    @Override
    public int vectors() {
        return traffic.count();
    }

    @Override
    public void call(int index) {
        detector.detect(batches[index], decisions);
    }

    @Override
    public void warmUp() {
        detector.warmUp();
    }

    @Override
    public double ver() {
        return traffic.ver(decide());
    }

    @Override
    public Backend backend() {
        return detector.backend();
    }

    /** The symbols decided for all batches, of shape (N, nt). */
    int[] decide() {
        Link link = decisions.link();
        int[] batchSymbols = new int[batches[0].count() * link.streams()];
        Decisions decided = Decisions.into(link, batches[0].count()).symbols(batchSymbols);
        int[] symbols = new int[batches.length * batchSymbols.length];
        for (int i = 0; i < batches.length; i++) {
            detector.detect(batches[i], decided);
            System.arraycopy(batchSymbols, 0, symbols, i * batchSymbols.length, batchSymbols.length);
        }
        return symbols;
    }
}
