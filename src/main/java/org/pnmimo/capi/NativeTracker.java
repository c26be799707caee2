package org.pnmimo.capi;

import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import org.jspecify.annotations.Nullable;
import org.pnmimo.capi.Header.Batch;
import org.pnmimo.capi.Header.Options;
import org.pnmimo.detect.LlrSign;
import org.pnmimo.model.Decisions;
import org.pnmimo.model.Link;
import org.pnmimo.model.PhaseNoise;
import org.pnmimo.model.Precision;
import org.pnmimo.track.Tracker;

/** What stands behind {@code pnmimo_track}. */
final class NativeTracker {
    private final Tracker tracker;
    private final BatchReader reader;
    private final Pilots pilots;
    private final BatchWriter writer;
    private final int vectorsPerStep;
    private final boolean soft;
    private final int[] symbols;
    private final double[] llrs;
    /** Writes to the caller's decisions. */
    private @Nullable NativeTrack inPlace;
    /** A tracker writes from index 0, so the end of a frame goes here first, and then behind the last piece. */
    private @Nullable NativeTrack end;

    private long heldVectors;

    private NativeTracker(Tracker tracker, Link link, OptionsReader options) {
        this.tracker = tracker;
        vectorsPerStep = vectorsPerStep(options);
        soft = options.isSet(Options.SOFT);
        reader = new BatchReader(link, options.isSet(Options.ESTIMATE_CHANNEL));
        pilots = new Pilots(link.streams());
        writer = new BatchWriter(link);
        symbols = new int[link.streams()];
        llrs = new double[symbols.length * link.constellation().bitsPerSymbol()];
    }

    /** Null for options without tracking. */
    static @Nullable NativeTracker of(OptionsReader options, LinkReader links, DetectorSettings detector) {
        PhaseNoise walk = links.degrees(Options.TX_PHASE_WALK_DEGREES, Options.RX_PHASE_WALK_DEGREES);
        if (!options.isSet(Options.TRACKING)) {
            if (options.real(Options.TX_PHASE_WALK_DEGREES) != 0 || options.real(Options.RX_PHASE_WALK_DEGREES) != 0) {
                throw new IllegalArgumentException("a walk needs tracking set");
            }
            options.refuse(
                    "needs tracking set",
                    Options.BINS,
                    Options.ESTIMATE_CHANNEL,
                    Options.INITIAL_CHANNEL_ERROR,
                    Options.CHANNEL_DRIFT);
            return null;
        }
        Link link = links.link();
        Tracker.Builder builder = Tracker.of(link, walk)
                .detector(detector)
                .vectorsPerStep(vectorsPerStep(options))
                .followChannel(options.real(Options.INITIAL_CHANNEL_ERROR), options.real(Options.CHANNEL_DRIFT))
                .soft(detector.soft());
        if (options.isSet(Options.ESTIMATE_CHANNEL)) {
            builder.withoutChannel();
        }
        options.integers(Options.BINS, vectorsPerStep(options)).ifPresent(builder::bins);
        options.choice(Options.PRECISION, Precision.values()).ifPresent(builder::precision);
        options.choice(Options.LLR_SIGN, LlrSign.values()).ifPresent(builder::llrSign);
        options.given(Options.DELAY_STEPS).map(options::integer).ifPresent(builder::delaySteps);
        options.realBehind(Options.MAX_OFFSET_DEGREES).ifPresent(builder::maxOffsetDegrees);
        return new NativeTracker(builder.build(), link, options);
    }

    static int vectorsPerStep(OptionsReader options) {
        return options.given(Options.VECTORS_PER_STEP).map(options::integer).orElse(1);
    }

    long delayVectors() {
        return (long) tracker.delaySteps() * vectorsPerStep;
    }

    void track(Struct<Batch> batch, int count) {
        int room = batch.isSet(Batch.ROOM) ? batch.count(Batch.ROOM) : count;
        if (room < heldVectors + count) {
            throw new IllegalArgumentException(
                    "room must be at least the count of %d plus the %d vectors held back, found %d"
                            .formatted(count, heldVectors, room));
        }
        if (!batch.isSet(Batch.FINISHED)) {
            throw new IllegalArgumentException("finished must not be NULL");
        }
        Decisions out = writer.of(batch, room);
        int finished = 0;
        if (count > 0) {
            if (inPlace == null || !inPlace.serves(out, batch)) {
                inPlace = new NativeTrack(tracker, out, room, batch);
            }
            tracker.track(
                    reader.of(batch, count), pilots.symbols(batch, count), pilots.mask(batch, count), inPlace.track());
            inPlace.writeSteps(batch, 0, 0);
            finished = out.count();
        }
        if (batch.isSet(Batch.ENDS_FRAME)) {
            finished += finish(batch, out, finished);
        }
        heldVectors += count - finished;
        Memory.ALL.set(JAVA_LONG_UNALIGNED, batch.word(Batch.FINISHED), finished);
    }

    /** Writes the end of the frame behind the vectors that are there, and returns its length. */
    private int finish(Struct<Batch> batch, Decisions out, int written) {
        if (end == null || !end.serves(end.track().decisions(), batch)) {
            int room = tracker.capacity(1);
            end = new NativeTrack(tracker, Decisions.allocate(out.link(), room), room, batch);
        }
        tracker.finish(end.track());
        end.writeSteps(batch, written / vectorsPerStep, written);
        Decisions last = end.track().decisions();
        out.begin(written + last.count(), soft);
        int bits = llrs.length / symbols.length;
        for (int vector = 0; vector < last.count(); vector++) {
            for (int stream = 0; stream < symbols.length; stream++) {
                symbols[stream] = last.symbol(vector, stream);
                for (int bit = 0; soft && bit < bits; bit++) {
                    llrs[stream * bits + bit] = last.llr(vector, stream, bit);
                }
            }
            out.set(written + vector, last.status(vector), last.score(vector), symbols, llrs);
        }
        return last.count();
    }
}
