package org.pnmimo.capi;

import org.jspecify.annotations.Nullable;
import org.pnmimo.capi.Header.Batch;
import org.pnmimo.capi.Header.JavaDetector;
import org.pnmimo.capi.Header.Options;
import org.pnmimo.detect.Detector;
import org.pnmimo.model.Link;

/** What stands behind a {@code pnmimo_detector}. The C side lets in one thread at a time. */
final class NativeDetector {
    private static final Batch[] NOT_FOR_DETECTION = {
        Batch.PILOTS, Batch.PILOTS_FLOAT, Batch.PILOT_MASK, Batch.NOISE_RATIOS, Batch.REFINED_CHANNELS
    };

    private final Struct<Batch> lastBatch = new Struct<>(Batch.values());
    private final Link link;
    private final boolean soft;
    private final Detector detector;
    private final @Nullable NativeLikelihood likelihood;
    private final BatchReader reader;
    private final BatchWriter writer;
    private final @Nullable NativeTracker tracker;
    private final NativeLearner learner;
    private final @Nullable NativeReceiver receiver;
    private final NativePoints points;

    NativeDetector(OptionsReader options) {
        LinkReader links = new LinkReader(options);
        link = links.link();
        DetectorSettings settings = new DetectorSettings(options);
        soft = settings.soft();
        detector = settings.apply(link).build();
        likelihood = options.isSet(Options.LIKELIHOOD) ? new NativeLikelihood(options, link) : null;
        reader = new BatchReader(link, false);
        writer = new BatchWriter(link);
        tracker = NativeTracker.of(options, links, settings);
        learner = new NativeLearner(options, links, settings);
        receiver = NativeReceiver.of(options, links, settings);
        points = new NativePoints(link);
    }

    /** What C answers by itself. Its pointers are valid while this object is reachable. */
    Struct<JavaDetector> description() {
        return new Struct<>(JavaDetector.values())
                .set(JavaDetector.STREAMS, link.streams())
                .set(JavaDetector.BITS_PER_SYMBOL, link.constellation().bitsPerSymbol())
                .set(JavaDetector.POINTS, points.widest())
                .set(JavaDetector.POINTS_BY_STREAM, points.byStream())
                .set(JavaDetector.DELAY_VECTORS, tracker == null ? 0 : tracker.delayVectors());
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
        batch.refuse(NOT_FOR_DETECTION, "is for pnmimo_track, pnmimo_learn or pnmimo_receive");
        if (count > 0) {
            detector.detect(reader.of(batch, count), writer.of(batch, count));
        }
    }

    void track(Struct<Batch> batch) {
        if (tracker == null) {
            throw new IllegalArgumentException("tracking needs a detector that was created with tracking set");
        }
        requireSoftForLlrs(batch);
        tracker.track(batch, count(batch));
    }

    void learn(Struct<Batch> batch) {
        learner.add(batch, count(batch));
    }

    /** The address of a {@code pnmimo_link_fit}. */
    long fit() {
        return learner.fit();
    }

    NativeReceiver receiver() {
        if (receiver == null) {
            throw new IllegalArgumentException(
                    "slots need a detector that was created with slot_symbols and slot_subcarriers set");
        }
        return receiver;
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
