package org.pnmimo.capi;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import org.jspecify.annotations.Nullable;
import org.pnmimo.capi.Header.Batch;
import org.pnmimo.detect.Detector;
import org.pnmimo.model.Constellation;
import org.pnmimo.model.Link;

/** What stands behind a {@code pnmimo_detector}. The C side lets in one thread at a time. */
final class NativeDetector {
    private final Struct<Batch> lastBatch = new Struct<>(Batch.values());
    private final Link link;
    private final boolean soft;
    private final Detector detector;
    private final @Nullable NativeLikelihood likelihood;
    private final BatchReader reader;
    private final BatchWriter writer;
    private final @Nullable NativeTracker tracker;
    private final NativeLearner learner;
    private final MemorySegment points;

    NativeDetector(OptionsReader options) {
        link = options.link();
        soft = options.soft();
        detector = options.detector().apply(link).build();
        likelihood = options.likelihood(link)
                .map(built -> new NativeLikelihood(built, link.streams()))
                .orElse(null);
        reader = new BatchReader(link);
        writer = new BatchWriter(link);
        tracker = options.tracker(link)
                .map(built -> new NativeTracker(built, link, options.vectorsPerStep(), soft))
                .orElse(null);
        learner = new NativeLearner(options.learner(link));
        Constellation constellation = link.constellation();
        points = Arena.ofAuto().allocate(ValueLayout.JAVA_DOUBLE, 2L * constellation.size());
        for (int symbol = 0; symbol < constellation.size(); symbol++) {
            points.setAtIndex(ValueLayout.JAVA_DOUBLE, 2L * symbol, constellation.real(symbol));
            points.setAtIndex(ValueLayout.JAVA_DOUBLE, 2L * symbol + 1, constellation.imaginary(symbol));
        }
    }

    int bitsPerSymbol() {
        return link.constellation().bitsPerSymbol();
    }

    /** Valid while this object is reachable. */
    long pointsAddress() {
        return points.address();
    }

    long delayVectors() {
        return tracker == null ? 0 : tracker.delayVectors();
    }

    /** A copy of a {@code pnmimo_batch}, until the next call. */
    Struct<Batch> batchAt(long address) {
        return lastBatch.readFrom(address);
    }

    void warmUp() {
        detector.warmUp();
    }

    void detect(Struct<Batch> batch) {
        int count = count(batch);
        requireSoftForLlrs(batch);
        if (batch.isSet(Batch.PILOTS)) {
            throw new IllegalArgumentException("pilots are for pnmimo_track and pnmimo_learn");
        }
        if (count > 0) {
            detector.detect(reader.of(batch, count), writer.of(batch, count));
        }
    }

    void track(Struct<Batch> batch) {
        if (tracker == null) {
            throw new IllegalArgumentException("tracking needs a detector that was created with tracking set");
        }
        requireSoftForLlrs(batch);
        tracker.track(batch, count(batch), reader);
    }

    void learn(Struct<Batch> batch) {
        learner.add(batch, count(batch), reader);
    }

    /** The address of a {@code pnmimo_link_fit}. */
    long fit() {
        return learner.fit();
    }

    void score(Struct<Batch> batch) {
        int count = count(batch);
        if (likelihood == null) {
            throw new IllegalArgumentException("scoring needs a detector that was created with likelihood set");
        }
        if (BatchReader.hasPriors(batch)) {
            throw new IllegalArgumentException("a likelihood takes no priors");
        }
        if (count > 0) {
            likelihood.score(reader.of(batch, count), batch);
        }
    }

    private void requireSoftForLlrs(Struct<Batch> batch) {
        if (!soft && (BatchWriter.hasLlrs(batch) || BatchReader.hasPriors(batch))) {
            throw new IllegalArgumentException("llrs and priors need a detector that was created with soft set");
        }
    }

    private static int count(Struct<Batch> batch) {
        return batch.count(Batch.COUNT);
    }
}
